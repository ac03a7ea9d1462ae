#include "waveguide/traits.h"

bool waveguide_is_graded(const Waveguide *guide)
{
    for (size_t region = 0; region <= guide->layer_count; region++) {
        const Medium *medium = waveguide_medium(guide, region);
        if (!coefficient_is_constant(&medium->eps) || !coefficient_is_constant(&medium->mu))
            return true;
    }
    return false;
}

Origin waveguide_deform_origin(const Waveguide *guide)
{
    return guide->dx.origin.key ? guide->dx.origin : guide->dy.origin;
}
