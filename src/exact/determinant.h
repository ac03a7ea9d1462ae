/* The jump conditions on all circles as one linear system M(k) a = 0 for the waves' amplitudes. */
#ifndef EXACT_DETERMINANT_H
#define EXACT_DETERMINANT_H

#include "base/error.h"
#include "base/pool.h"
#include "exact/concentric.h"

/* The field in one region: the sum of amplitude 2^-exponent times wave. */
typedef struct {
    Region region;
    cplx amplitudes[WAVE_KINDS][2];
    int exponents[WAVE_KINDS];
} Expansion;

/* Room for the system of any guide with a given number of circles. */
typedef struct {
    size_t width, size; /* waves of a kind, and unknowns */
    cplx *band, *solution;
    Expansion *expansions;
} Matching;

Status matching_create(Pool *pool, size_t circles, Matching *matching, Error *error);

/* log D(k), where D is a multiple of det M that is analytic on either side of the line
 * Re k = Re n, and zero at the modes only. */
cplx matching_log_determinant(Matching *matching, const Concentric *guide, Harmonic harmonic);

/* At a zero of D, writes the mode's expansion in every region, at an arbitrary scale. Returns the
 * backward error max |M a| / max (|M| |a|). */
double matching_solve(Matching *matching, const Concentric *guide, Harmonic harmonic,
                      Expansion *expansions);

#endif
