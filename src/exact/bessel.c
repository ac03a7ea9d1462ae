/* I_m and K_m from the recurrence that (-1)^n I_n and K_n share,
 *
 *     y_(n+1) = y_(n-1) + (2n / z) y_n.
 *
 * K grows with n, so it is carried upward from K_0 and K_1. I falls, so the ratio I_(m+1) / I_m is
 * carried downward, and the Wronskian I_m K_(m+1) + I_(m+1) K_m = 1 / z fixes its size. */
#include "exact/bessel.h"

#define EULER_GAMMA 0.57721566490153286061

/* 2 / z = head + tail, where head is so short that n head is exact. Rounding 2 / z just once would
 * shift z by the same amount in every step, and cost |z| roundings near the imaginary axis. */
typedef struct {
    cplx head, tail;
} TwoOverZ;

static TwoOverZ two_over(cplx z)
{
    const long double x = creal(z), y = cimag(z), scale = 2 / (x * x + y * y);
    const long double re = x * scale, im = -y * scale;
    const double head_re = rint((double)re * 0x1p32) * 0x1p-32;
    const double head_im = rint((double)im * 0x1p32) * 0x1p-32;
    return (TwoOverZ){cplx_of(head_re, head_im),
                      cplx_of((double)(re - head_re), (double)(im - head_im))};
}

static cplx recurrence_factor(TwoOverZ ratio, int n)
{
    return (double)n * ratio.head + (double)n * ratio.tail;
}

static Bessel normalised(Bessel f)
{
    int shift = 0;
    (void)frexp(cplx_size(f.value) + cplx_size(f.neighbour), &shift);
    const double scale = ldexp(1, -shift);
    return (Bessel){f.value * scale, f.neighbour * scale, f.exponent + shift};
}

/* K_0 and K_1 for |z| <= 2. With t_n = (z/2)^2n / n!^2 and c_n = 1 + ... + 1/n - gamma - log(z/2),
 * K_0 = sum of t_n c_n, and z K_1 = -z K_0' = sum of t_n (1 - 2n c_n). */
static Bessel k0_by_series(cplx z)
{
    const cplx quarter_square = z * z / 4;
    cplx term = 1, c = -EULER_GAMMA - cplx_of(log(abs_squared(z) / 4) / 2, carg(z));
    cplx k0 = c, z_k1 = 1;
    for (int n = 1; cplx_size(term) > 1e-18; n++) {
        term *= quarter_square * (1.0 / (n * n));
        c += 1.0 / n;
        k0 += term * c;
        z_k1 += term * (1 - 2.0 * n * c);
    }
    return (Bessel){k0, z_k1 / z, 0};
}

/* K_0 and K_1 for |z| > 2, by Temme's method. The falling solution of
 *
 *     (n - 1/2)^2 / n  u_(n-1) = 2 (n + z) u_n - (n + 1) u_(n+1)
 *
 * gives K_0 = sqrt(pi / 2z) exp(-z) u_0 / sum of u_n, and K_1 = K_0 (z + 1/2 - u_1 / u_0) / z.
 * The number of terms follows from u_n ~ exp(-2 sqrt(2 n z)). */
static Bessel k0_by_recurrence(cplx z)
{
    cplx u = 1, above = 0, sum = 1;
    for (int n = 14 + (int)(420 / (sqrt(abs_squared(z)) + creal(z))); n > 0; n--) {
        const double weight = n / ((n - 0.5) * (n - 0.5));
        const cplx below = 2 * weight * (n + z) * u - weight * (n + 1) * above;
        above = u;
        u = below;
        sum += u;
    }
    /* exp(-z) = 2^-halvings exp(-rest), with log 2 in two parts to keep the digits of the rest. */
    const double log2_head = 0x1.62e42fp-1, log2_tail = 0x1.df473de6af279p-26;
    const double halvings = rint(creal(z) / log2_head);
    const cplx rest = z - halvings * log2_head - halvings * log2_tail;
    const cplx k0 = csqrt(PI / 2 / z) * cexp(-rest) * (u / sum);
    return (Bessel){k0, k0 * (z + 0.5 - above / u) / z, -(int)halvings};
}

static Bessel k_upward(int m, cplx z, TwoOverZ ratio)
{
    Bessel k = abs_squared(z) <= 4 ? k0_by_series(z) : k0_by_recurrence(z);
    for (int n = 0; n < m; n++) {
        k = (Bessel){k.neighbour + recurrence_factor(ratio, n) * k.value, k.value, k.exponent};
        if (cplx_size(k.value) > 0x1p200)
            k = normalised(k);
    }
    return normalised(k);
}

/* I_m and I_(m+1) but for a common factor. Starting where a growing solution has gained a factor
 * g on order m leaves an error of 1 / g^2. */
static Bessel i_downward(int m, TwoOverZ ratio)
{
    int n = m;
    for (cplx below = 0, y = 1; cplx_size(y) < 1e10;) {
        const cplx above = below + recurrence_factor(ratio, ++n) * y;
        below = y;
        y = above;
    }
    Bessel i = {1, 0, 0};
    for (n++; n > m; n--)
        i = (Bessel){i.neighbour + recurrence_factor(ratio, n) * i.value, i.value, 0};
    return normalised(i);
}

void bessel_both(int m, cplx z, Bessel *i, Bessel *k)
{
    const TwoOverZ ratio = two_over(z);
    *k = k_upward(m, z, ratio);
    const Bessel shape = i_downward(m, ratio);
    const cplx z_k_above = z * k->neighbour + 2.0 * m * k->value;
    const cplx size = 1 / (shape.value * z_k_above + z * shape.neighbour * k->value);
    *i = normalised((Bessel){size * shape.value, size * shape.neighbour, -k->exponent});
}

Bessel bessel_i(int m, cplx z)
{
    Bessel i, k;
    bessel_both(m, z, &i, &k);
    return i;
}

/* In the left half-plane K_m(z) = (-1)^m K_m(-z) - sign(Im z) i pi I_m(-z). */
Bessel bessel_k(int m, cplx z)
{
    if (creal(z) >= 0)
        return k_upward(m, z, two_over(z));
    Bessel i, k;
    bessel_both(m, -z, &i, &k);
    const int exponent = max_int(i.exponent, k.exponent);
    const double k_weight = ldexp(m % 2 ? -1 : 1, k.exponent - exponent);
    const cplx i_weight = cplx_of(0, ldexp(-copysign(PI, cimag(z)), i.exponent - exponent));
    const cplx i_below = i.neighbour - 2.0 * m / z * i.value;
    return normalised((Bessel){k_weight * k.value + i_weight * i.value,
                               -k_weight * k.neighbour + i_weight * i_below, exponent});
}
