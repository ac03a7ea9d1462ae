/* A polynomial of assembled sparse matrices as the eigensolver sees it, balanced:
 *
 *     B(k) = R Q(k) C,    Q(k) x = 0  <=>  B(k) C^-1 x = 0.
 *
 * The diagonal R and C are powers of two that bring the sum of each row and column of
 * sum |k|^j |A_j| near to 1, so that no equation or unknown is lost beside the others. */
#ifndef EIGEN_ASSEMBLED_H
#define EIGEN_ASSEMBLED_H

#include "eigen/eigen.h"
#include "sparse/blocks.h"
#include "sparse/lu.h"

typedef struct {
    Pool pool;
    const SparseMatrix *rows; /* the transposes of A_0 .. A_degree */
    const Run *run;
    Polynomial polynomial; /* its context is this struct, which must therefore stay in place */
    double *row_scale, *column_scale;
    double *norms;       /* the root mean square of the singular values of each A_j */
    double modulus;      /* the |k| of the balance */
    BlockMatrix *blocks; /* of R A_j C, as [j][part], if its rows are long */
    SparseMatrix sum;    /* the transpose of B(shift), whose values go once it is factored */
    double sum_norm;
    LuSymbolic *symbolic;
    LuNumeric *numeric;
    bool is_factored;
    cplx *work; /* two long vectors */
} Assembled;

/* The |k| at which the first and the last term are of one size; 1 if no row has both. */
double assembled_natural_modulus(const SparseMatrix *rows, int degree);

/* Balances for eigenvalues of that modulus. Release the result whether or not this succeeds. */
Status assembled_init(Assembled *assembled, const SparseMatrix *rows, int degree, double modulus,
                      const Run *run, Error *error);
void assembled_release(Assembled *assembled);

/* Turns an eigenpair of B into one of Q, with the larger of the two backward errors. That in Q
 * alone is small for any k if a few rows dwarf the rest. */
void assembled_unbalance(Assembled *assembled, Eigenpair *pair);

/* Fails if Q(k) is singular to rounding for every k, for then every number passes for an
 * eigenvalue. It costs two solves if the last factorisation shows that it is not. */
Status assembled_check_regular(Assembled *assembled, Error *error);

#endif
