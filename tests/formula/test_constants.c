#include "formula/formula.h"
#include "support/test.h"

#include <stdio.h>

static void check_refused(Constant *items, size_t count, const char *message)
{
    Pool pool = {0};
    Error error = {0};
    CHECK(constants_compile(&pool, &(Constants){items, count}, &error) == SHEETMODE_BAD_INPUT);
    CHECK_CONTAINS(error.message, message);
    pool_release(&pool);
}

TEST(constants_use_each_other_in_any_order_and_may_depend_on_position)
{
    Constant items[] = {{"bump", .text = "A*(x + w)^2"},
                        {"A", .text = "a + w2"},
                        {"w2", .text = "w^2"},
                        {"a", .number = -1},
                        {"w", .number = 3}};
    Constants constants = {items, LENGTH(items)};
    Pool pool = {0};
    Error error;
    const Formula *fixed = NULL, *varying = NULL;
    REQUIRE_OK(constants_compile(&pool, &constants, &error), error);
    REQUIRE_OK(formula_compile(&pool, "A/a", &constants, (Origin){0}, &fixed, &error), error);
    REQUIRE_OK(formula_compile(&pool, "y - bump*y", &constants, (Origin){0}, &varying, &error),
               error);
    CHECK(formula_is_constant(fixed) && formula_value(fixed, 0, 0) == -8);
    CHECK(formula_uses(varying) == (USES_X | USES_Y));
    const Dual f = formula_at(varying, 1, 2);
    CHECK(f.value == 2 - 128 * 2 && f.dx == -64 * 2 && f.dy == 1 - 128);
    pool_release(&pool);
}

TEST(a_bad_constant_is_refused_where_it_stands)
{
    Constant cycle[] = {{"a", "2*b", .origin = {"f", 1, "a"}},
                        {"b", "c + 1", .origin = {"f", 2, "b"}},
                        {"c", "b", .origin = {"f", 3, "c"}}};
    check_refused(cycle, 3, "f:2: b: the constant is defined by itself: b -> c -> b");
    Constant typo[] = {{"width", .number = 1}, {"b", "2*widht", .origin = {"f", 2, "b"}}};
    check_refused(typo, 2,
                  "f:2: b: column 3 of the formula: unknown name 'widht'; did you mean 'width'?");
    check_refused(&(Constant){"rho", .number = 1}, 1, "'rho' already has a meaning");
    check_refused(&(Constant){"a-b", .number = 1}, 1, "a constant's name has only");
    check_refused(&(Constant){"", .number = 1}, 1, "a constant's name has only");
    check_refused(&(Constant){"a", .number = NAN}, 1, "not finite");
}

TEST(constants_that_double_the_work_at_each_step_are_refused)
{
    enum { COUNT = 60 };
    char names[COUNT][16], texts[COUNT][32];
    Constant items[COUNT];
    for (int i = 0; i < COUNT; i++) {
        snprintf(names[i], sizeof names[i], "c%d", i);
        snprintf(texts[i], sizeof texts[i], "c%d + c%d", i + 1, i + 1);
        items[i] = (Constant){names[i], .text = i + 1 < COUNT ? texts[i] : "x"};
    }
    check_refused(items, COUNT, "more than 100000 operations");
}
