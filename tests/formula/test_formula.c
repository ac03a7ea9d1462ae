#include "formula/formula.h"
#include "support/mutate.h"
#include "support/test.h"

#include <stdio.h>
#include <string.h>

static const Origin origin = {"a.toml", 7, "epsilon"};

/* NaN, with a failed check, if the text does not compile. */
static Dual dual_of(const char *text, double x, double y)
{
    Pool pool = {0};
    Error error = {0};
    const Formula *formula = NULL;
    Dual result = {NAN, NAN, NAN};
    test_context("%.80s at (%g, %g)", text, x, y);
    if (formula_compile(&pool, text, NULL, origin, &formula, &error) == SHEETMODE_OK) {
        result = formula_at(formula, x, y);
        CHECK(!cplx_is_finite(result.value) || formula_value(formula, x, y) == result.value);
    } else {
        test_fail(__FILE__, __LINE__, "%s", error.message);
    }
    pool_release(&pool);
    return result;
}

static void check_refused(const char *text, const char *message)
{
    Pool pool = {0};
    Error error = {0};
    const Formula *formula = NULL;
    test_context("%.80s", text);
    CHECK(formula_compile(&pool, text, NULL, origin, &formula, &error) == SHEETMODE_BAD_INPUT);
    CHECK_CONTAINS(error.message, "a.toml:7: epsilon: ");
    CHECK_CONTAINS(error.message, message);
    pool_release(&pool);
}

TEST(formulas_follow_the_rules_of_arithmetic_exactly)
{
    static const struct {
        const char *text;
        double re, im;
    } cases[] = {{"1 + 2*3 - 4/8", 6.5, 0},
                 {"8/4/2 - 1 - 1", -1, 0},
                 {"-x^2", -4, 0},
                 {"-2**2", -4, 0},
                 {"2^-1", 0.5, 0},
                 {"2^3^2", 512, 0},
                 {"x^-x*8", 2, 0},
                 {"- -+x", 2, 0},
                 {"(-2)^2", 4, 0},
                 {"y^x", 16, 0},
                 {"(-1)^101", -1, 0},
                 {"sqrt(-4)", 0, 2},
                 {"sqrt(y)", 0, 2},
                 {"sqrt(-(x^2))", 0, 2},
                 {"y^0.5", 0, 2},
                 {"y^1.5", 0, -8},
                 {"y^-0.5", 0, -0.5},
                 {"log(-1)", 0, PI},
                 {"0^2 + 0^0 + 0^(1 + i)", 1, 0},
                 {"i^2", -1, 0},
                 {"0.002 + 0.2i", 0.002, 0.2},
                 {"(1 + 2j) *\n (3 - 1e0i)", 5, 5},
                 {"1/2i", 0, -0.5},
                 {"abs(3 + 4i) + sign(y) + sign(0) + sign(2i)", 4, 1},
                 {"min(3, x, 5) + max(y, -7)", -2, 0},
                 {"atan2(-0, -1)", PI, 0}};
    for (size_t i = 0; i < LENGTH(cases); i++)
        CHECK_CLOSE(dual_of(cases[i].text, 2, -4).value, cplx_of(cases[i].re, cases[i].im), 0);
}

TEST(each_function_is_that_of_the_c_library_on_and_off_the_real_axis)
{
    static const struct {
        const char *name;
        cplx (*function)(cplx);
    } functions[] = {{"sin", csin},   {"cos", ccos},   {"tan", ctan},   {"asin", casin},
                     {"acos", cacos}, {"atan", catan}, {"sinh", csinh}, {"cosh", ccosh},
                     {"tanh", ctanh}, {"exp", cexp},   {"log", clog},   {"sqrt", csqrt}};
    static const double points[][2] = {{0.3, 0}, {-0.6, 0}, {2.5, 0}, {-3, 0}, {0, 2}, {0.4, -1}};
    for (size_t f = 0; f < LENGTH(functions); f++)
        for (size_t p = 0; p < LENGTH(points); p++) {
            char text[40];
            snprintf(text, sizeof text, "%s(x + i*y)", functions[f].name);
            CHECK_CLOSE(dual_of(text, points[p][0], points[p][1]).value,
                        functions[f].function(cplx_of(points[p][0], points[p][1])), 1e-15);
        }
}

TEST(theta_lies_above_minus_pi_and_up_to_pi)
{
    CHECK(dual_of("theta", -1, -0.0).value == PI);
    CHECK(dual_of("theta", -1, -1e-300).value == PI);
    CHECK(dual_of("theta", -0.0, 0).value == 0);
    CHECK_CLOSE(dual_of("theta", -1, -1).value, -3 * PI / 4, 1e-15);
}

/* The difference of fourth order along (dx, dy). */
static cplx difference(const char *text, double x, double y, double dx, double dy)
{
    static const double weights[] = {1, -8, 0, 8, -1};
    cplx sum = 0;
    for (int i = -2; i <= 2; i++)
        sum += weights[i + 2] * dual_of(text, x + i * dx, y + i * dy).value;
    return sum / (12 * (dx + dy));
}

TEST(derivatives_agree_with_differences)
{
    static const char *const texts[] = {
        "1.2 + 0.5*sin(rho^2*sin(2*theta)/0.04)*exp(-(rho - 0.2)^2/0.04)",
        "cos(x*y) - tan(x + 0.3i*y) + cos(i*x + y)*sin(x - 2i*y)",
        "asin(x*y) + 2*acos(x/2 + y/3) + atan(x/y) + atan(x + 0.1i*y)",
        "asin(3 + x) + 2*acos(-3 + y) + 3*asin(x + i*y) + 5*acos(y - i*x)",
        "sinh(x)*cosh(y) + tanh(x - y) + sinh(i*x + y)/cosh(x + i*y)",
        "log(x) + sqrt(y) + log(x + i*y)*sqrt(y - i*x)",
        "x^3 - y^-2 + x^0 + rho^2.5 + x^0.3 + (1 + i)^x + rho^y + (x + i)^(y - i)",
        "abs(x) + abs(x + i*y^2) + sign(y)*x + sign(x + 2i*y)",
        "atan2(y, x^2) + min(x, y, 0.2) - 2*max(x*y, -y)",
        "-(x - y)/(2 + i*x*y)"};
    Random random = {2};
    for (size_t i = 0; i < LENGTH(texts); i++)
        for (int trial = 0; trial < 20; trial++) {
            const double x = random_between(&random, 0.1, 0.9) * (trial & 1 ? -1 : 1);
            const double y = random_between(&random, 0.1, 0.9) * (trial & 2 ? -1 : 1);
            const Dual f = dual_of(texts[i], x, y);
            const double size = 1 + cabs(f.dx) + cabs(f.dy);
            CHECK_AT_MOST(cabs(f.dx - difference(texts[i], x, y, 1e-5, 0)) / size, 1e-9);
            CHECK_AT_MOST(cabs(f.dy - difference(texts[i], x, y, 0, 1e-5)) / size, 1e-9);
        }
}

TEST(smooth_and_kinked_formulas_have_derivatives_at_the_origin)
{
    static const struct {
        const char *text;
        double value, dx;
    } cases[] = {{"x^2 + x^1 + y^0", 1, 1},   {"rho^2", 0, 0},
                 {"exp(-rho^2)", 1, 0},       {"rho", 0, 0},
                 {"rho^1.5 + rho^0.5", 0, 0}, {"abs(x) + sign(y)", 0, 0},
                 {"sqrt(x^2 + y^2)", 0, 0},   {"x*sqrt(abs(x))", 0, 0},
                 {"exp(-1/rho^2)", 0, 0},     {"rho^2*cos(2*theta)", 0, 0},
                 {"max(x, 0)", 0, 0.5},       {"x*atan2(y, x)", 0, 0},
                 {"max(0, x - 1)^0.5", 0, 0}, {"abs(x)^(2 + y)", 0, 0}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const Dual f = dual_of(cases[i].text, 0, 0);
        CHECK(f.value == cases[i].value && f.dx == cases[i].dx && f.dy == 0);
    }
}

TEST(what_has_no_value_is_not_given_one)
{
    static const char *const texts[] = {
        "1/x",           "x/x",       "x*(1/x)",         "min(1, x/x)",
        "max(x + i, 0)", "sign(x/x)", "atan2(1, x + i)", "x^(i - 1)"};
    for (size_t i = 0; i < LENGTH(texts); i++)
        CHECK(!cplx_is_finite(dual_of(texts[i], 0, 0).value));
}

TEST(a_bad_formula_is_refused_with_its_column_and_cause)
{
    static const char *const cases[][2] = {
        {" ", "the formula is empty"},
        {"1 + ", "column 5 of the formula: it ends where"},
        {"2*(x + 1", "column 3 of the formula: this '(' is never closed"},
        {"x + 1)", "column 6 of the formula: this ')' closes nothing"},
        {"2pi", "column 2 of the formula: an operator, such as *, is missing before 'pi'"},
        {"x(1 + y)", "is missing before '('"},
        {"0,5", "write decimals with a point"},
        {"1 + * 2", "column 5 of the formula: expected a number, a name or '(', not '*'"},
        {"2 \xc3\x97 x", "unexpected '\xc3\x97'"},
        {"1 + sqr(x)", "column 5 of the formula: unknown name 'sqr'; did you mean 'sqrt'?"},
        {"Theta", "did you mean 'theta'?"},
        {"ln(2)", "did you mean 'log'?"},
        {"width", "unknown name 'width'; define it under [constants]"},
        {"sin x", "sin is a function, and needs brackets"},
        {"sin(1, 2)", "sin takes 1 argument, not 2"},
        {"atan2(x)", "atan2 takes 2 arguments, not 1"},
        {"max(x, 2i)", "max takes real arguments"},
        {"x + 1/0", "column 6 of the formula: '/' gives a value that is not finite"},
        {"1e999", "not finite"},
        {"log(0)", "'log' gives a value that is not finite"}};
    for (size_t i = 0; i < LENGTH(cases); i++)
        check_refused(cases[i][0], cases[i][1]);
}

/* `count` times `opening`, then x, then `count` times `closing`. */
static const char *wrapped(const char *opening, const char *closing, size_t count)
{
    static char text[2 * MAX_FORMULA_LENGTH];
    size_t length = 0;
    for (size_t i = 0; i <= 2 * count; i++) {
        const char *part = i < count ? opening : i == count ? "x" : closing;
        length += (size_t)snprintf(text + length, sizeof text - length, "%s", part);
    }
    return text;
}

TEST(formulas_work_up_to_their_limits_and_are_refused_beyond)
{
    CHECK(dual_of(wrapped("x+x*(", ")", MAX_FORMULA_NESTING), 1, 0).value == 101);
    CHECK(dual_of(wrapped("x+", "", 30000), 1, 0).dx == 30001);
    check_refused(wrapped("(", ")", MAX_FORMULA_NESTING + 1), "nested more than 100 deep");
    check_refused(wrapped("-", "", 50000), "nested more than 100 deep");
    check_refused(wrapped("x^", "", 30000), "nested more than 100 deep");
    check_refused(wrapped("max(x,x+x*", ")", 90), "more than 256 unfinished");
    check_refused(wrapped("x+", "", 40000), "longer than 65536 bytes");
}

TEST(a_damaged_formula_is_evaluated_or_refused)
{
    const char *sample = "1.2 + max(x, -y, 2e-1)*sin(rho**2*atan2(y, x)/0.04i)^-2 - abs(theta)^0.5";
    Random random = {3};
    int compiled = 0;
    for (int trial = 0; trial < 20000; trial++) {
        char text[200];
        mutate_text(&random, sample, "xyi0129+-*/^(),. e", text, sizeof text);
        Pool pool = {0};
        Error error = {0};
        const Formula *formula = NULL;
        test_context("%s", text);
        if (formula_compile(&pool, text, NULL, origin, &formula, &error) == SHEETMODE_OK) {
            const cplx value = formula_value(formula, 0.3, -0.2);
            CHECK(!cplx_is_finite(value) ||
                  cabs(formula_at(formula, 0.3, -0.2).value - value) <= 1e-9 * cabs(value));
            compiled++;
        } else {
            CHECK_CONTAINS(error.message, "a.toml:7: epsilon: ");
        }
        pool_release(&pool);
    }
    CHECK(compiled > 1000);
}
