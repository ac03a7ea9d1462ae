#include "base/legendre.h"
#include "support/test.h"

/* The integral of (1 + x)^degree over [-1, 1] is 2^(degree + 1) / (degree + 1). */
static double relative_miss(const Rule *rule, int degree)
{
    double sum = 0;
    for (int q = 0; q < rule->count; q++)
        sum += rule->weight[q] * pow(1 + rule->point[q], degree);
    return fabs(sum * (degree + 1) / ldexp(2, degree) - 1);
}

TEST(quadrature_rules_are_exact_up_to_their_degree)
{
    for (int count = 2; count <= MAX_POINTS; count++) {
        test_context("%d points", count);
        const Rule gauss = gauss_rule(count), lobatto = lobatto_rule(count);
        CHECK(lobatto.point[0] == -1 && lobatto.point[count - 1] == 1);
        for (int degree = 0; degree < 2 * count; degree++) {
            CHECK_AT_MOST(relative_miss(&gauss, degree), 1e-14);
            if (degree < 2 * count - 2)
                CHECK_AT_MOST(relative_miss(&lobatto, degree), 1e-14);
        }
    }
}
