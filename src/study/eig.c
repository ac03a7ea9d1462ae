#include "study/eig.h"

#include "base/number.h"
#include "eigen/assembled.h"

#include <stdlib.h>

/* Where no tolerance is given, a larger backward error than this is still reported as a failure. */
#define LOOSEST_DEFAULT 1e-10

/* The eigensolver polishes a pair whose backward error is this many times its own tolerance. */
#define POLISH_RATIO 20

static Status check_request(size_t terms, EigRequest request, Error *error)
{
    if (terms < 2)
        return FAIL(error, SHEETMODE_BAD_INPUT,
                    "a polynomial needs at least two matrices, A0 and A1");
    if (!cplx_is_finite(request.target))
        return FAIL(error, SHEETMODE_BAD_INPUT, "the target is not finite");
    if (request.count < 1 || request.count > MOST_EIGENVALUES)
        return FAIL(error, SHEETMODE_BAD_INPUT, "the count must lie between 1 and %d",
                    MOST_EIGENVALUES);
    if (!(request.tolerance >= 0 && request.tolerance < 1))
        return FAIL(error, SHEETMODE_BAD_INPUT, "the tolerance must lie between 0 and 1");
    return SHEETMODE_OK;
}

static bool is_zero(const SparseMatrix *matrix)
{
    for (size_t k = 0; k < matrix->start[matrix->size]; k++)
        if (matrix->value[k] != 0)
            return false;
    return true;
}

static int by_real_part(const void *first, const void *second)
{
    const cplx a = ((const Eigenpair *)first)->value, b = ((const Eigenpair *)second)->value;
    if (creal(a) != creal(b))
        return creal(a) < creal(b) ? -1 : 1;
    return (cimag(a) > cimag(b)) - (cimag(a) < cimag(b));
}

static Status judge(Eigenvalues *result, bool converged, Error *error)
{
    const EigRequest *request = &result->request;
    if (!converged)
        return FAIL(error, SHEETMODE_INACCURATE,
                    "the eigensolver did not converge, so eigenvalues nearer to the target may be "
                    "missing; try a target nearer to those that are wanted");
    if (result->count < request->count)
        snprintf(result->warning, sizeof result->warning,
                 "the polynomial has only %zu finite eigenvalue%s, and the count is %zu",
                 result->count, result->count == 1 ? "" : "s", request->count);
    const double tolerance = request->tolerance > 0 ? request->tolerance : LOOSEST_DEFAULT;
    for (const Eigenpair *pair = result->pairs; pair < result->pairs + result->count; pair++)
        if (!(pair->backward_error <= tolerance))
            return FAIL(error, SHEETMODE_INACCURATE,
                        "the tolerance %s was not met: eigenvalue %td has a backward error of %s",
                        number_text(tolerance, 3).text, pair - result->pairs + 1,
                        number_text(pair->backward_error, 2).text);
    return SHEETMODE_OK;
}

static Status find(Assembled *assembled, Pool *pool, Eigenvalues *result, Error *error)
{
    const cplx target = result->request.target;
    const EigenRequest request = {.mobius = {1, -target, 0, 1},
                                  .target = target,
                                  .count = result->request.count,
                                  .tolerance = result->request.tolerance / POLISH_RATIO,
                                  .certify = true};
    EigenResult found;
    const Status status =
        eigen_solve(&assembled->polynomial, &request, assembled->run, pool, &found, error);
    if (status == SHEETMODE_OK || status == SHEETMODE_FAILED)
        TRY(assembled_check_regular(assembled, error));
    TRY(status);
    result->pairs = found.pairs;
    result->count = min_size(found.count, request.count);
    result->solves = found.steps;
    result->factorisations = found.factorisations;
    result->seconds.factor = found.factor_seconds;
    for (size_t i = 0; i < result->count; i++)
        assembled_unbalance(assembled, &result->pairs[i]);
    qsort(result->pairs, result->count, sizeof(Eigenpair), by_real_part);
    return judge(result, found.converged, error);
}

Status eig_solve(const SparseMatrix *rows, size_t terms, EigRequest request, const Run *run,
                 Pool *pool, Eigenvalues *result, Error *error)
{
    enum { ENTRIES_A_THREAD = 2000000 }; /* with fewer, it waits more than it works */
    TRY(check_request(terms, request, error));
    const double start = run_seconds();
    *result = (Eigenvalues){.request = request, .size = rows[0].size, .degree = (int)terms - 1};
    int degree = result->degree;
    while (degree > 1 && is_zero(&rows[degree]))
        degree--;
    size_t entries = 0;
    for (int j = 0; j <= degree; j++)
        entries += rows[j].start[rows[j].size] + 10 * rows[j].size;
    Run shared = *run;
    shared.threads = (int)min_size((size_t)run->threads, max_size(entries / ENTRIES_A_THREAD, 1));

    Assembled assembled;
    Status status = assembled_init(&assembled, rows, degree, request.target, &shared, error);
    Seconds *seconds = &result->seconds;
    seconds->assemble = run_seconds() - start;
    if (status == SHEETMODE_OK)
        status = find(&assembled, pool, result, error);
    assembled_release(&assembled);
    result->is_inaccurate = status == SHEETMODE_INACCURATE;
    seconds->total = run_seconds() - start;
    seconds->iterate = seconds->total - seconds->assemble - seconds->factor;
    return status;
}
