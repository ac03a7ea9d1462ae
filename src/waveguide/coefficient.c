/* A constant, a formula or a callback at a point, checked and in units of 1/k0. */
#include "waveguide/coefficient.h"

#include "base/number.h"

bool coefficient_is_constant(const Coefficient *coefficient)
{
    return !coefficient->callback && !coefficient->formula;
}

bool coefficient_same(const Coefficient *a, const Coefficient *b)
{
    if (coefficient_is_constant(a) && coefficient_is_constant(b))
        return a->constant == b->constant;
    if (coefficient_k0(a) != coefficient_k0(b))
        return false;
    if (a->callback || b->callback)
        return a->callback == b->callback && a->user == b->user;
    return a->formula && b->formula && formula_same(a->formula, b->formula);
}

Status coefficient_refuse(const Coefficient *coefficient, double x, double y, const char *cause,
                          Error *error)
{
    if (coefficient_is_constant(coefficient))
        return REFUSE(error, coefficient->origin, "%s", cause);
    const double k0 = coefficient_k0(coefficient);
    return REFUSE(error, coefficient->origin, "%s at x = %s, y = %s", cause,
                  number_text(x / k0, 6).text, number_text(y / k0, 6).text);
}

static cplx from_public(sheetmode_complex z)
{
    return cplx_of(z.re, z.im);
}

static Dual evaluate(const Coefficient *coefficient, double x, double y, bool derive)
{
    const double k0 = coefficient_k0(coefficient);
    if (coefficient->callback) {
        sheetmode_complex value = {0, 0}, gradient[2] = {{0, 0}, {0, 0}};
        coefficient->callback(coefficient->user, x / k0, y / k0, &value, gradient);
        return (Dual){from_public(value), from_public(gradient[0]) / k0,
                      from_public(gradient[1]) / k0};
    }
    if (!coefficient->formula)
        return (Dual){coefficient->constant, 0, 0};
    if (!derive)
        return (Dual){formula_value(coefficient->formula, x / k0, y / k0), 0, 0};
    const Dual f = formula_at(coefficient->formula, x / k0, y / k0);
    return (Dual){f.value, f.dx / k0, f.dy / k0};
}

/* Meshes and line cuts have points exactly on the axes, where sin(x) / x or rho^2 sin(1 / rho) has
 * a limit but no value. The limit is taken only if the formula tends to it from all four diagonal
 * directions, both at a distance that rounding cannot see and at one where it does no harm. */
static bool limit_on_axis(const Coefficient *coefficient, double x, double y, Dual *limit)
{
    const double unseen = 1e-40, near = 1e-7;
    if (!coefficient->formula || (x != 0 && y != 0))
        return false;
    *limit = (Dual){evaluate(coefficient, x + unseen, y + unseen, false).value, 0, 0};
    const double size = fmax(1, cabs(limit->value));
    for (int corner = 0; corner < 4; corner++) {
        const double sx = corner & 1 ? -1 : 1, sy = corner & 2 ? -1 : 1;
        const cplx close = evaluate(coefficient, x + sx * unseen, y + sy * unseen, false).value;
        const cplx apart = evaluate(coefficient, x + sx * near, y + sy * near, false).value;
        if (!(cabs(close - limit->value) / size < 1e-14 && cabs(apart - close) / size < 1e-3))
            return false;
        limit->dx += sx * (apart - close) / (4 * near);
        limit->dy += sy * (apart - close) / (4 * near);
    }
    return true;
}

static Status evaluate_checked(const Coefficient *coefficient, double x, double y, bool derive,
                               Dual *result, Error *error)
{
    *result = evaluate(coefficient, x, y, derive);
    if (!cplx_is_finite(result->value) && !limit_on_axis(coefficient, x, y, result))
        return coefficient_refuse(coefficient, x, y, "the value is not finite (NaN or infinite)",
                                  error);
    if (derive && !(cplx_is_finite(result->dx) && cplx_is_finite(result->dy)))
        return coefficient_refuse(coefficient, x, y, "the derivative is not finite", error);
    return SHEETMODE_OK;
}

Status coefficient_at(const Coefficient *coefficient, double x, double y, Dual *result,
                      Error *error)
{
    return evaluate_checked(coefficient, x, y, true, result, error);
}

Status coefficient_value(const Coefficient *coefficient, double x, double y, cplx *value,
                         Error *error)
{
    Dual result;
    const Status status = evaluate_checked(coefficient, x, y, false, &result, error);
    *value = result.value;
    return status;
}

Status coefficient_real(const Coefficient *coefficient, double x, double y, double *value,
                        Error *error)
{
    cplx z = 0;
    TRY(coefficient_value(coefficient, x, y, &z, error));
    *value = creal(z);
    return is_nearly_real(z) ? SHEETMODE_OK
                             : coefficient_refuse(coefficient, x, y,
                                                  "the value must be real, but is complex", error);
}
