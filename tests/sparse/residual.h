/* Judges a factorisation by the backward error of its solves. */
#ifndef TESTS_SPARSE_RESIDUAL_H
#define TESTS_SPARSE_RESIDUAL_H

#include "base/random.h"
#include "sparse/lu.h"
#include "support/test.h"

#include <string.h>

/* |b - A x| / (|A| |x|) in the 1-norm of vectors, with |A| the largest entry, for a random b. */
static inline double solve_error(const SparseMatrix *a, LuNumeric *numeric, bool transposed)
{
    Pool pool = {0};
    cplx *b = POOL_ARRAY(&pool, cplx, 2 * a->size);
    if (!b)
        return NAN;
    cplx *x = b + a->size;
    Random random = {a->size};
    for (size_t i = 0; i < a->size; i++)
        x[i] = b[i] = random_cplx(&random);
    lu_solve(numeric, transposed, x);
    double largest = 0, residual = 0, length = 0;
    for (size_t j = 0; j < a->size; j++) {
        for (size_t k = a->start[j]; k < a->start[j + 1]; k++) {
            const size_t i = (size_t)a->row[k];
            b[transposed ? j : i] -= a->value[k] * x[transposed ? i : j];
            largest = fmax(largest, abs_squared(a->value[k]));
        }
    }
    for (size_t i = 0; i < a->size; i++) {
        residual += cabs(b[i]);
        length += cabs(x[i]);
    }
    pool_release(&pool);
    return a->size == 0 ? 0 : residual / (sqrt(largest) * length);
}

static inline void check_solves(const SparseMatrix *a, LuNumeric *numeric)
{
    CHECK_AT_MOST(solve_error(a, numeric, false), 1e-12);
    CHECK_AT_MOST(solve_error(a, numeric, true), 1e-12);
}

typedef struct {
    LuSymbolic *symbolic;
    LuNumeric *numeric;
    Error error;
} TestLu;

static inline void test_lu_destroy(TestLu *lu)
{
    lu_numeric_destroy(lu->numeric);
    lu_symbolic_destroy(lu->symbolic);
    *lu = (TestLu){0};
}

#endif
