#include "forms/pml.h"

bool pml_contains(const Pml *pml, Point point)
{
    return point.x * point.x + point.y * point.y > pml->start * pml->start;
}

static double absorption(const Pml *pml, double rho)
{
    const double depth = fmax(rho - pml->start, 0) / (pml->end - pml->start);
    return pml->strength * depth * depth;
}

cplx pml_radius(const Pml *pml, double rho)
{
    return cplx_of(rho, absorption(pml, rho) * (rho - pml->start) / 3);
}

Stretch pml_stretch(const Pml *pml, Point point)
{
    if (!pml_contains(pml, point))
        return (Stretch){{{1, 0}, {0, 1}}, 1};
    const double rho = hypot(point.x, point.y), c = point.x / rho, s = point.y / rho;
    const cplx d = cplx_of(1, absorption(pml, rho)), dbar = pml_radius(pml, rho) / rho;
    const cplx radial = dbar / d, around = d / dbar, mixed = (radial - around) * c * s;
    return (Stretch){
        {{radial * c * c + around * s * s, mixed}, {mixed, radial * s * s + around * c * c}},
        d * dbar};
}
