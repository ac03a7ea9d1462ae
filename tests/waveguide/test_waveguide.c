#include "support/test.h"
#include "waveguide/waveguide.h"

static Coefficient coefficient_of(Pool *pool, const char *text, double k0)
{
    Coefficient coefficient = {.k0 = k0, .origin = {"a.toml", 3, "key"}};
    CHECK(formula_compile(pool, text, NULL, coefficient.origin, &coefficient.formula, NULL) ==
          SHEETMODE_OK);
    return coefficient;
}

static void x_squared_plus_iy(void *user, double x, double y, sheetmode_complex *value,
                              sheetmode_complex gradient[2])
{
    (void)user;
    *value = (sheetmode_complex){x * x, y};
    gradient[0] = (sheetmode_complex){2 * x, 0};
    gradient[1] = (sheetmode_complex){0, 1};
}

TEST(formulas_and_callbacks_take_positions_in_the_unit_of_the_case)
{
    Pool pool = {0};
    Error error;
    const Coefficient both[] = {coefficient_of(&pool, "x^2 + i*y", 0.5),
                                {.callback = x_squared_plus_iy, .k0 = 0.5}};
    for (size_t i = 0; i < LENGTH(both); i++) {
        Dual f;
        REQUIRE_OK(coefficient_at(&both[i], 1.5, 2, &f, &error), error);
        CHECK(f.value == cplx_of(9, 4) && f.dx == 12 && f.dy == cplx_of(0, 2));
    }
    const Waveguide guide = {
        .is_deformed = true, .dx = coefficient_of(&pool, "x*y", 0.5), .dy = {3, .k0 = 0.5}};
    double shift[2];
    REQUIRE_OK(waveguide_displacement(&guide, 1.5, 2, shift, &error), error);
    CHECK(shift[0] == 6 && shift[1] == 1.5);
    pool_release(&pool);
}

TEST(a_formula_takes_its_limit_on_an_axis_only_if_it_has_one)
{
    static const char *const with_limit[] = {"sin(rho)/rho + 2*x", "sin(y)/y + 2*x",
                                             "1 + 2*x + (rho/2 + rho^2*sin(2*pi/rho))"};
    static const char *const without[] = {
        "1/rho",     "log(rho)",   "x/rho",
        "x*y/rho^2", "sin(1/rho)", "(1 - cos(rho))/rho^2" /* all rounding near 0 */};
    Pool pool = {0};
    Error error;
    Dual f;
    for (size_t i = 0; i < LENGTH(with_limit); i++) {
        const Coefficient coefficient = coefficient_of(&pool, with_limit[i], 1);
        REQUIRE_OK(coefficient_at(&coefficient, 0, 0, &f, &error), error);
        CHECK_CLOSE(f.value, 1, 1e-15);
        CHECK_AT_MOST(cabs(f.dx - 2) + cabs(f.dy), 1e-8);
    }
    for (size_t i = 0; i < LENGTH(without); i++) {
        const Coefficient coefficient = coefficient_of(&pool, without[i], 1);
        test_context("%s", without[i]);
        CHECK(coefficient_at(&coefficient, 0, 0, &f, &error) == SHEETMODE_BAD_INPUT);
    }
    pool_release(&pool);
}

TEST(a_bad_value_is_refused_with_its_origin_and_its_point)
{
    Pool pool = {0};
    Error error;
    Dual f;
    cplx value = 0;
    double real[2];
    const Coefficient pole = coefficient_of(&pool, "1/(x - 3)", 0.5);
    CHECK(coefficient_value(&pole, 1.5, 1, &value, &error) == SHEETMODE_BAD_INPUT);
    CHECK_CONTAINS(error.message,
                   "a.toml:3: key: the value is not finite (NaN or infinite) at x = 3, y = 2");

    const Coefficient root = coefficient_of(&pool, "sqrt(x - 1)", 1);
    CHECK(coefficient_value(&root, 1, 1, &value, &error) == SHEETMODE_OK);
    CHECK(coefficient_at(&root, 1, 1, &f, &error) == SHEETMODE_BAD_INPUT);
    CHECK_CONTAINS(error.message, "the derivative is not finite");

    const Waveguide guide = {.is_deformed = true, .dx = root};
    CHECK(waveguide_displacement(&guide, 0.5, 1, real, &error) == SHEETMODE_BAD_INPUT);
    CHECK_CONTAINS(error.message, "must be real, but is complex at x = 0.5, y = 1");

    const Layer layer = {.radius = coefficient_of(&pool, "cos(theta)", 1)};
    CHECK(layer_radius(&layer, 2, real, &error) == SHEETMODE_BAD_INPUT);
    CHECK_CONTAINS(error.message, "the radius must be positive, but is not at theta = 2");
    pool_release(&pool);
}

TEST(the_radius_of_a_layer_reaches_its_curve)
{
    Pool pool = {0};
    Error error;
    const Layer ellipse = {.is_ellipse = true, .semi_axes = {3, 2}};
    const Layer flower = {.radius = coefficient_of(&pool, "4 + cos(3*theta) + abs(theta)", 0.5)};
    for (int i = -9; i <= 9; i++) {
        const double theta = i * PI / 9;
        double r = 0;
        REQUIRE_OK(layer_radius(&ellipse, theta, &r, &error), error);
        CHECK_CLOSE(hypot(r * cos(theta) / 3, r * sin(theta) / 2), 1, 1e-15);
        REQUIRE_OK(layer_radius(&flower, theta + 2 * PI, &r, &error), error);
        CHECK_CLOSE(r, (4 + cos(3 * theta) + fabs(theta)) / 2, 1e-14);
    }
    pool_release(&pool);
}

TEST(coefficients_are_the_same_only_if_they_are_the_same_function)
{
    Pool pool = {0};
    const Coefficient a = coefficient_of(&pool, "2*sin(x)", 1);
    const Coefficient respelled = coefficient_of(&pool, "(1 + 1) * sin( x )", 1);
    const Coefficient others[] = {coefficient_of(&pool, "2*cos(x)", 1),
                                  coefficient_of(&pool, "3*sin(x)", 1),
                                  coefficient_of(&pool, "2*sin(y)", 1),
                                  coefficient_of(&pool, "2*sin(x)", 2),
                                  {.constant = 0},
                                  {.callback = x_squared_plus_iy}};
    CHECK(coefficient_same(&a, &respelled));
    for (size_t i = 0; i < LENGTH(others); i++)
        CHECK(coefficient_same(&others[i], &others[i]) && !coefficient_same(&a, &others[i]) &&
              !coefficient_same(&others[i], &a));
    pool_release(&pool);
}

TEST(doping_may_vary_along_a_sheet)
{
    Pool pool = {0};
    Error error;
    Sheet sheet = {.is_graphene = true,
                   .fermi_ev = coefficient_of(&pool, "0.25 + 0.25*sin(theta)", 1),
                   .temperature_k = {.constant = 300},
                   .tau_ps = {.constant = 0.5},
                   .frequency_thz = 30};
    cplx sigma_z = 0, sigma_t = 0;
    REQUIRE_OK(sheet_settle(&sheet, &error), error);
    CHECK(sheet_conducts(&sheet) && sheet_conducts_across(&sheet) && !sheet_is_uniform(&sheet));
    REQUIRE_OK(sheet_conductivity(&sheet, 0, 1, &sigma_z, &sigma_t, &error), error);
    CHECK_CLOSE(sigma_z, cplx_of(0.00124798328, 0.11578228182), 1e-9);
    CHECK(sigma_t == sigma_z);
    pool_release(&pool);
}
