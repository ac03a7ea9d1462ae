/* The modified Bessel functions I_m(z) and K_m(z) of integer order m >= 0 and complex argument,
 * 1e-100 <= |z| <= 1e8. The work grows as m + |z|. */
#ifndef EXACT_BESSEL_H
#define EXACT_BESSEL_H

#include "base/scalar.h"

/* Two orders of one function, with a common power of two taken out so that nothing overflows:
 *
 *     I_m = value 2^exponent,  I_(m+1) = neighbour 2^exponent,   z I_m' =   m I_m + z I_(m+1)
 *     K_m = value 2^exponent,  K_(m-1) = neighbour 2^exponent,   z K_m' = -(m K_m + z K_(m-1))
 *
 * The larger of the two is near 1 in size. */
typedef struct {
    cplx value, neighbour;
    int exponent;
} Bessel;

/* For Re z >= 0. */
Bessel bessel_i(int m, cplx z);

/* The principal branch, in the whole plane. */
Bessel bessel_k(int m, cplx z);

/* Both for the price of I alone, for Re z >= 0. */
void bessel_both(int m, cplx z, Bessel *i, Bessel *k);

/* z 2^exponent. */
static inline cplx cplx_ldexp(cplx z, int exponent)
{
    return cplx_of(ldexp(creal(z), exponent), ldexp(cimag(z), exponent));
}

/* |Re z| + |Im z|, a cheap measure of size. */
static inline double cplx_size(cplx z)
{
    return fabs(creal(z)) + fabs(cimag(z));
}

#endif
