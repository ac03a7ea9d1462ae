/* The eigenpairs at the last few points of a walk with equal steps, and from them a guess at the
 * next. With P(t) the projection on an eigenspace at the point t, and x a vector of it at t = 0,
 *
 *     P(1) x = 4 x - 6 P(-1) x + 4 P(-2) x - P(-3) x + O(step^4).
 *
 * Unlike the eigenvectors themselves, P has no arbitrary phase, and does not care how the copies of
 * a double mode are mixed. */
#ifndef MODES_TRAIL_H
#define MODES_TRAIL_H

#include "eigen/eigen.h"

enum { TRAIL_LENGTH = 3 };

typedef struct {
    Pool pool;
    Eigenpair *pairs; /* of unit length, with the copies of a value made orthogonal */
    size_t count;
} Footprint;

/* Starts as all zero. */
typedef struct {
    Footprint points[TRAIL_LENGTH]; /* the latest first */
    int length;
} Trail;

/* Keeps a copy of a point's pairs, whose vectors have `size` entries, and forgets the oldest. */
Status trail_extend(Trail *trail, const Eigenpair *pairs, size_t count, size_t size, Error *error);

/* Extrapolates a pair of the point after the latest by one more step. `next` has room for the
 * vector. */
void trail_predict(const Trail *trail, const Eigenpair *pair, size_t size, Eigenpair *next);

void trail_release(Trail *trail);

#endif
