/* Polynomials of any size whose eigenvalues are known, and the check of a solve against them. */
#ifndef TESTS_SUPPORT_SPECTRUM_H
#define TESTS_SUPPORT_SPECTRUM_H

#include "eigen/eigen.h"

/* Q(k) = D(k) B: row i of the diagonal D is a polynomial with given roots, and B is bidiagonal, so
 * that the eigenvectors are not orthogonal. */
typedef struct {
    Polynomial polynomial; /* its context is this struct */
    cplx *roots;           /* `degree` for each row; an infinite one lowers the row's degree */
    cplx *coefficients;    /* degree + 1 for each row */
    cplx shift;
} Spectrum;

/* Keeps `roots`. Returns NULL if memory runs out. */
Spectrum *spectrum_create(Pool *pool, size_t size, int degree, cplx *roots);

/* A quartic like a waveguide's: each of `modes` values from 10 to 25 comes `copies` times, the
 * copies apart by 0 to 1e-4. The rest are their mirror images, a cluster at k = +-8, values at
 * 35 to 90 degrees from the real axis, and infinite ones. The modes are the first rows' first
 * roots.
 */
Spectrum *spectrum_of_guide(Pool *pool, size_t size, size_t modes, size_t copies, unsigned seed);

/* The corners of the trapezoid that holds those modes. */
extern const cplx guide_region[4];

/* A request with the paper's map, k -> (k - target) / (k + target), that asks for a certificate. */
EigenRequest request_near(cplx target, size_t count);

/* Checks the whole contract of a certified result against all the eigenvalues, which it must match
 * to tolerance * max(|k|, unit). */
void check_eigenvalues(const EigenRequest *request, const EigenResult *result, const cplx *exact,
                       size_t exact_count, double tolerance, double unit);

#endif
