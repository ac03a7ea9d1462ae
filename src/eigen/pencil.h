/* The paper's companion pencil of a quartic, (S + k M) z = 0:
 *
 *     S = | A3  0 -I  0 |     M = | A4 0 0 0 |     z = |      k x          |
 *         | A1  0  0 -I |         | A2 I 0 0 |         | k^2 (A3 + k A4) x |
 *         |  0 -I  0  0 |         |  0 0 I 0 |         |  k (A3 + k A4) x  |
 *         | A0  0  0  0 |         |  0 0 0 I |         |      -A0 x        |
 *
 * Where Q(k) x = 0, -A0 x = k (A1 + k A2 + k^2 A3 + k^3 A4) x, so z = k T y with
 *
 *     T = | I   0   0   0  |     y = (x, k x, k^2 x, k^3 x).
 *         | 0   A3  A4  0  |
 *         | A3  A4  0   0  |
 *         | A1  A2  A3  A4 |
 *
 * T carries the first companion form's shift-inverted operator C, on which the solver works, into
 * the paper's: (S - t M')^-1 M' T = T C, with M' = -M. */
#ifndef EIGEN_PENCIL_H
#define EIGEN_PENCIL_H

#include "base/scalar.h"

typedef enum { PENCIL_S, PENCIL_M } PencilMatrix;

typedef struct {
    PencilMatrix matrix;
    size_t row, column;
    cplx value;
} PencilEntry;

/* Each entry of an n x n coefficient A_power, power = 0 .. 4, is one entry of the pencil. */
PencilEntry pencil_coefficient_entry(size_t n, int power, size_t row, size_t column, cplx value);

/* The other entries are those of the identity blocks: this many, of which half are in S. */
size_t pencil_identity_count(size_t n);
PencilEntry pencil_identity_entry(size_t n, size_t index);

#endif
