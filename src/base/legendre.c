#include "base/legendre.h"

#include "base/scalar.h"

/* From the cosine guesses below, Newton's method reaches rounding in five steps. */
enum { NEWTON_STEPS = 6 };

void legendre_values(int degree, double x, double *values)
{
    values[0] = 1;
    if (degree > 0)
        values[1] = x;
    for (int j = 1; j < degree; j++)
        values[j + 1] = ((2 * j + 1) * x * values[j] - j * values[j - 1]) / (j + 1);
}

/* P_n(x) and its derivative, for n >= 1 and |x| < 1. */
static double legendre_with_slope(int n, double x, double *slope)
{
    double values[MAX_POINTS + 1] = {0};
    legendre_values(n, x, values);
    *slope = n * (values[n - 1] - x * values[n]) / (1 - x * x);
    return values[n];
}

static void set_mirrored(Rule *rule, int i, double x, double weight)
{
    const int mirror = rule->count - 1 - i;
    rule->point[mirror] = -x;
    rule->point[i] = i == mirror ? 0 : x;
    rule->weight[i] = rule->weight[mirror] = weight;
}

Rule gauss_rule(int count)
{
    Rule rule = {.count = count};
    for (int i = 0; 2 * i < count; i++) {
        double x = -cos(PI * (i + 0.75) / (count + 0.5)), slope = 0;
        for (int step = 0; step < NEWTON_STEPS; step++) {
            const double value = legendre_with_slope(count, x, &slope);
            x -= value / slope;
        }
        set_mirrored(&rule, i, x, 2 / ((1 - x * x) * slope * slope));
    }
    return rule;
}

/* The inner points are the zeros of P_n', whose derivative comes from Legendre's equation. */
Rule lobatto_rule(int count)
{
    const int n = count - 1;
    Rule rule = {.count = count};
    set_mirrored(&rule, 0, -1, 2.0 / (n * count));
    for (int i = 1; 2 * i < count; i++) {
        double x = -cos(PI * (i + 0.25) / (n + 0.5)), value = 0, slope = 0;
        for (int step = 0; step < NEWTON_STEPS; step++) {
            value = legendre_with_slope(n, x, &slope);
            x -= slope * (1 - x * x) / (2 * x * slope - n * count * value);
        }
        set_mirrored(&rule, i, x, 2 / (n * count * value * value));
    }
    return rule;
}

Rule point_rule(double x)
{
    return (Rule){.count = 1, .point = {x}, .weight = {1}};
}
