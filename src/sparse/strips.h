/* The stored factors of one front, and substitution with them. */
#ifndef SPARSE_STRIPS_H
#define SPARSE_STRIPS_H

#include "base/pool.h"
#include "sparse/dense.h"

typedef struct {
    int size, pivots;
    int parts; /* as in the front */
    double *lower, *upper;
} Strips;

/* The entries of L: a trapezoid without its unit diagonal. */
static inline size_t lower_entries(int size, int pivots)
{
    return (size_t)pivots * (size_t)(2 * size - pivots - 1) / 2;
}

static inline size_t upper_entries(int size, int pivots)
{
    return lower_entries(size, pivots) + (size_t)pivots;
}

void strips_pack(const DenseFront *front, const Strips *strips);

/* These work in place on x = (x1, x2), of `size` entries with `pivots` in x1. */

/* x1 = L11^-1 x1, then x2 -= L21 x1. */
void strips_solve_lower(const Strips *strips, cplx *x);
/* x1 = U11^-1 (x1 - U12 x2). */
void strips_solve_upper(const Strips *strips, cplx *x);
/* x1 = U11^-T x1, then x2 -= U12^T x1. */
void strips_solve_upper_transposed(const Strips *strips, cplx *x);
/* x1 = L11^-T (x1 - L21^T x2). */
void strips_solve_lower_transposed(const Strips *strips, cplx *x);

#endif
