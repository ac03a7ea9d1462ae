/* The polynomial as one solve uses it: its callbacks, counted and timed, and the backward error
 *
 *     |Q(k) x| / (|A_0| + |k| |A_1| + ... + |k|^degree |A_degree|)    for |x| = 1. */
#ifndef EIGEN_PROBLEM_H
#define EIGEN_PROBLEM_H

#include "eigen/eigen.h"

typedef struct {
    const Polynomial *polynomial;
    size_t size;
    int degree;
    const Run *run;
    EigenResult *tally; /* receives the counts of solves and factorisations */
    double *norms;      /* estimates of |A_j|, from below */
    cplx *work;         /* `degree` long vectors */
    cplx *residual;     /* one more */
    const cplx **terms;
} Problem;

/* Takes the work space from `pool`, and estimates the norms. */
Status problem_prepare(Problem *problem, const Polynomial *polynomial, const Run *run,
                       EigenResult *tally, Pool *pool, Error *error);

/* Factors Q(*shift). Where that is singular, the shift moves by `nudge` or a few times as far. */
Status problem_factor(Problem *problem, cplx *shift, double nudge, Error *error);

void problem_solve(Problem *problem, cplx *x);

/* sum = A_0 first + A_1 work_0 + ... + A_degree work_(degree-1); `first` may be NULL. */
void problem_apply_work(const Problem *problem, const cplx *first, cplx *sum);

/* slope = Q'(k) x. */
void problem_derivative(const Problem *problem, cplx k, const cplx *x, cplx *slope);

/* Also leaves Q(k) x in `residual`. */
double problem_backward_error(const Problem *problem, cplx k, const cplx *x);

/* The modulus of k at which a higher term of Q first matches the lowest; 1 if there is no such. */
double problem_natural_scale(const Problem *problem);

#endif
