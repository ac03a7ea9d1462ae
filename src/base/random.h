/* Seeded pseudo-random numbers (the SplitMix64 generator), the same on every platform. */
#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include "base/scalar.h"

#include <stdint.h>

typedef struct {
    uint64_t state; /* any seed will do */
} Random;

static inline uint64_t random_bits(Random *random)
{
    uint64_t z = random->state += 0x9e3779b97f4a7c15u;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9u;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebu;
    return z ^ (z >> 31);
}

/* Uniform in [low, high). */
static inline double random_between(Random *random, double low, double high)
{
    return low + (high - low) * (double)(random_bits(random) >> 11) * 0x1p-53;
}

/* Uniform in 0 .. count - 1. */
static inline size_t random_below(Random *random, size_t count)
{
    return (size_t)(random_bits(random) % count);
}

/* Uniform in the square with corners -1 - i and 1 + i. */
static inline cplx random_cplx(Random *random)
{
    const double re = random_between(random, -1, 1);
    return cplx_of(re, random_between(random, -1, 1));
}

#endif
