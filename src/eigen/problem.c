/* Everything that calls the polynomial. */
#include "eigen/problem.h"

#include "base/random.h"
#include "eigen/dense.h"

enum { MOST_NUDGES = 3 };

/* |A x| / |x| for a random x is about the root mean square of A's singular values. As that is less
 * than |A|, the backward errors err on the large side. */
static Status estimate_norms(const Problem *problem, Error *error)
{
    Random random = {1};
    for (size_t i = 0; i < problem->size; i++)
        problem->work[i] = random_cplx(&random);
    const double length = dense_length(problem->work, problem->size);
    for (int j = 0; j <= problem->degree; j++) {
        problem->terms[j] = problem->work;
        problem->polynomial->apply(problem->polynomial->context, problem->terms, problem->residual);
        problem->terms[j] = NULL;
        problem->norms[j] = dense_length(problem->residual, problem->size) / length;
        if (!isfinite(problem->norms[j]))
            return FAIL(error, SHEETMODE_FAILED, "the matrix A%d has an entry that is not finite",
                        j);
    }
    return SHEETMODE_OK;
}

Status problem_prepare(Problem *problem, const Polynomial *polynomial, const Run *run,
                       EigenResult *tally, Pool *pool, Error *error)
{
    const size_t size = polynomial->size, degree = (size_t)polynomial->degree;
    *problem = (Problem){.polynomial = polynomial,
                         .size = size,
                         .degree = polynomial->degree,
                         .run = run,
                         .tally = tally,
                         .norms = POOL_ARRAY(pool, double, degree + 1),
                         .work = pool_take_raw(pool, degree, size * sizeof(cplx)),
                         .residual = pool_take_raw(pool, size, sizeof(cplx)),
                         .terms = POOL_ARRAY(pool, const cplx *, degree + 1)};
    if (pool->failed)
        return OUT_OF_MEMORY(error);
    return estimate_norms(problem, error);
}

Status problem_factor(Problem *problem, cplx *shift, double nudge, Error *error)
{
    const cplx asked = *shift;
    for (int attempt = 0; attempt <= MOST_NUDGES; attempt++) {
        *shift = asked + attempt * attempt * nudge * cexp(cplx_of(0, attempt));
        Error cause = {0};
        const double start = run_seconds();
        const Status status =
            problem->polynomial->factor(problem->polynomial->context, *shift, &cause);
        problem->tally->factor_seconds += run_seconds() - start;
        problem->tally->factorisations++;
        problem->tally->shift = *shift;
        if (status == SHEETMODE_OK)
            return status;
        if (status != SHEETMODE_FAILED)
            return FAIL(error, status, "%s", cause.message);
    }
    return FAIL(error, SHEETMODE_FAILED,
                "Q(k) is singular at k = %g%+gi and at every point tried near it, so it is "
                "probably singular for all k",
                creal(asked), cimag(asked));
}

void problem_solve(Problem *problem, cplx *x)
{
    problem->polynomial->solve(problem->polynomial->context, x);
    problem->tally->steps++;
}

void problem_apply_work(const Problem *problem, const cplx *first, cplx *sum)
{
    problem->terms[0] = first;
    for (int j = 0; j < problem->degree; j++)
        problem->terms[j + 1] = problem->work + (size_t)j * problem->size;
    problem->polynomial->apply(problem->polynomial->context, problem->terms, sum);
}

static void set_work(const Problem *problem, int index, cplx factor, const cplx *x)
{
    cplx *work = problem->work + (size_t)index * problem->size;
    for (size_t i = 0; i < problem->size; i++)
        work[i] = factor * x[i];
}

void problem_derivative(const Problem *problem, cplx k, const cplx *x, cplx *slope)
{
    cplx power = 1;
    for (int j = 1; j <= problem->degree; j++) {
        set_work(problem, j - 1, j * power, x);
        power *= k;
    }
    problem_apply_work(problem, NULL, slope);
}

double problem_backward_error(const Problem *problem, cplx k, const cplx *x)
{
    cplx power = 1;
    double norm = problem->norms[0];
    for (int j = 1; j <= problem->degree; j++) {
        power *= k;
        norm += cabs(power) * problem->norms[j];
        set_work(problem, j - 1, power, x);
    }
    problem_apply_work(problem, x, problem->residual);
    const double length = dense_length(problem->residual, problem->size);
    return length == 0 ? 0 : length / norm;
}

double problem_natural_scale(const Problem *problem)
{
    int lowest = 0;
    while (lowest < problem->degree && problem->norms[lowest] == 0)
        lowest++;
    double scale = INFINITY;
    for (int j = lowest + 1; j <= problem->degree; j++)
        if (problem->norms[j] > 0)
            scale =
                fmin(scale, pow(problem->norms[lowest] / problem->norms[j], 1.0 / (j - lowest)));
    return isfinite(scale) ? scale : 1;
}
