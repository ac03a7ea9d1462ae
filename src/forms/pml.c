#include "forms/pml.h"

Pml pml_none(void)
{
    return (Pml){.clear = {{-HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, HUGE_VAL}}, .thickness = 1};
}

Pml pml_round(double start, double end, double strength)
{
    return (Pml){.start = start, .end = end, .thickness = end - start, .strength = strength};
}

static double depth_along(const Pml *pml, int axis, double position)
{
    return fmax(fmax(pml->clear[axis][0] - position, position - pml->clear[axis][1]), 0);
}

bool pml_contains(const Pml *pml, Point point)
{
    if (pml->end > 0)
        return point.x * point.x + point.y * point.y > pml->start * pml->start;
    return depth_along(pml, 0, point.x) + depth_along(pml, 1, point.y) > 0;
}

static double absorption(const Pml *pml, double depth)
{
    return pml->strength * depth * depth / (pml->thickness * pml->thickness);
}

cplx pml_depth(const Pml *pml)
{
    return pml->thickness * cplx_of(1, pml->strength / 3);
}

Stretch pml_stretch(const Pml *pml, Point point)
{
    if (!pml_contains(pml, point))
        return (Stretch){{{1, 0}, {0, 1}}, 1};
    double c = 1, s = 0; /* the direction of d */
    cplx d, dbar;
    if (pml->end > 0) {
        const double rho = hypot(point.x, point.y), depth = rho - pml->start;
        c = point.x / rho;
        s = point.y / rho;
        d = cplx_of(1, absorption(pml, depth));
        dbar = cplx_of(1, absorption(pml, depth) * depth / (3 * rho));
    } else {
        d = cplx_of(1, absorption(pml, depth_along(pml, 0, point.x)));
        dbar = cplx_of(1, absorption(pml, depth_along(pml, 1, point.y)));
    }
    const cplx radial = dbar / d, around = d / dbar, mixed = (radial - around) * c * s;
    return (Stretch){
        {{radial * c * c + around * s * s, mixed}, {mixed, radial * s * s + around * c * c}},
        d * dbar};
}

/* The stretched length squared is d dbar (t . A^-1 t), and det A = 1. */
cplx stretch_along(const Stretch *stretch, Point direction)
{
    const double x = direction.x, y = direction.y;
    const cplx inverse =
        stretch->a[1][1] * x * x - 2 * stretch->a[0][1] * x * y + stretch->a[0][0] * y * y;
    return csqrt(stretch->volume * inverse / (x * x + y * y));
}
