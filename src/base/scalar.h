/* Complex numbers and the few scalar helpers that every module wants. */
#ifndef BASE_SCALAR_H
#define BASE_SCALAR_H

#include <complex.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

typedef double complex cplx;

#define PI 3.14159265358979323846
#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))

/* re + i im, also where a part is not finite. Not every C library has CMPLX. */
static inline cplx cplx_of(double re, double im)
{
    const union {
        double part[2];
        cplx whole;
    } z = {{re, im}};
    return z.whole;
}

static inline double abs_squared(cplx z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

static inline bool cplx_is_finite(cplx z)
{
    return isfinite(creal(z)) && isfinite(cimag(z));
}

static inline int min_int(int a, int b)
{
    return a < b ? a : b;
}

static inline int max_int(int a, int b)
{
    return a > b ? a : b;
}

static inline size_t min_size(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t max_size(size_t a, size_t b)
{
    return a > b ? a : b;
}

#endif
