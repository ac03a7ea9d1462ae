/* I_m and K_m against mpmath, and against identities that their computation does not use. */
#include "base/random.h"
#include "exact/bessel.h"
#include "support/test.h"
#include "table.h"

/* Relative to the larger of the two orders, since either has zeros on the imaginary axis. Where
 * the functions do not oscillate, relative to each. */
static double distance_from_row(Bessel actual, TableRow *row, bool oscillates)
{
    const cplx value = table_complex(row), neighbour = table_complex(row);
    const int shift = actual.exponent - (int)table_real(row);
    const double least = oscillates ? fmax(cabs(value), cabs(neighbour)) : 0;
    return cabs(cplx_ldexp(actual.value, shift) - value) / fmax(cabs(value), least) +
           cabs(cplx_ldexp(actual.neighbour, shift) - neighbour) / fmax(cabs(neighbour), least);
}

TEST(bessel_functions_match_mpmath_to_13_digits)
{
    FILE *file = fopen("data/reference/bessel_functions.txt", "r");
    REQUIRE(file);
    int rows = 0;
    for (TableRow row; table_read_row(file, &row); rows++) {
        const int m = (int)table_real(&row);
        const cplx z = table_complex(&row);
        const bool oscillates = cabs(z) > m + 1 && creal(z) < 1;
        test_context("m = %d, z = %g%+gi", m, creal(z), cimag(z));
        const double i_error =
            distance_from_row(bessel_i(m, creal(z) < 0 ? -z : z), &row, oscillates);
        const double k_error = distance_from_row(bessel_k(m, z), &row, oscillates);
        CHECK_AT_MOST(i_error, 1e-13);
        CHECK_AT_MOST(k_error, 1e-13);
    }
    CHECK(rows > 200);
    fclose(file);
}

static cplx random_argument(Random *random, double largest)
{
    const double size = exp(random_between(random, log(1e-3), log(largest)));
    const double angle = random_between(random, -PI / 2, PI / 2);
    return random_below(random, 4) ? size * cexp(I * angle) : cplx_of(0, copysign(size, angle));
}

/* I_m K_(m+1) + I_(m+1) K_m = 1 / z, with each factor from a computation of another order. */
TEST(bessel_functions_of_neighbouring_orders_keep_their_wronskian)
{
    Random random = {1};
    for (int trial = 0; trial < 3000; trial++) {
        const int m = 1 + (int)random_below(&random, trial % 10 ? 100 : 5000);
        const cplx z = random_argument(&random, 5000);
        test_context("m = %d, z = %g%+gi", m, creal(z), cimag(z));
        const Bessel lower = bessel_i(m - 1, z), upper = bessel_i(m + 1, z), k = bessel_k(m + 1, z);
        CHECK_CLOSE(cplx_ldexp(lower.neighbour * k.value, lower.exponent + k.exponent) +
                        cplx_ldexp(upper.value * k.neighbour, upper.exponent + k.exponent),
                    1 / z, 1e-13);
    }
}

/* exp(z) = I_0 + 2 (I_1 + I_2 + ...) for Re z >= 0. */
TEST(bessel_i_of_all_orders_add_up_to_the_exponential)
{
    Random random = {2};
    for (int trial = 0; trial < 200; trial++) {
        const cplx z = random_argument(&random, 100);
        test_context("z = %g%+gi", creal(z), cimag(z));
        cplx sum = 0;
        for (int m = 30 + (int)(1.5 * cabs(z)); m >= 0; m--) {
            const Bessel i = bessel_i(m, z);
            sum += cplx_ldexp(i.value, i.exponent + (m > 0));
        }
        CHECK_CLOSE(sum, cexp(z), 1e-13);
    }
}
