#include "plan/blueprint.h"

#include "plan/layout.h"
#include "plan/planar.h"

Status blueprint_draw(const Survey *survey, const Brief *brief, Pool *pool, Blueprint *blueprint,
                      Error *error)
{
    const Waveguide *guide = survey->guide;
    *blueprint = (Blueprint){.pml = pml_none(), .first_order = 4};
    if (guide->section == SECTION_LAYERS)
        return layout_design(survey, brief, pool, blueprint, error);

    Patchwork base = guide->patchwork;
    if (guide->section == SECTION_PLANAR) {
        TRY(planar_design(survey, brief, pool, blueprint, &base, error));
    } else {
        /* A mesh from a file is made for low degrees. */
        blueprint->first_order = 2;
        if (guide->radius > 0)
            blueprint->pml =
                pml_round(guide->pml_start * guide->radius, guide->radius, guide->pml_strength);
    }
    return corners_grade(guide, &base, brief->corner_loss, pool, &blueprint->patches,
                         &blueprint->remainder, error);
}

double blueprint_cells(const Blueprint *blueprint, int refine)
{
    return blueprint->patches.count > 0 ? ldexp((double)blueprint->patches.count, 2 * refine)
                                        : polar_cell_count(&blueprint->polar, refine);
}

Status blueprint_mesh(const Blueprint *blueprint, int refine, int order, Pool *pool, Mesh *mesh,
                      Error *error)
{
    /* With maps of one degree more than the fields, a curve's shape is a small part of the error.
     */
    return blueprint->patches.count > 0
               ? patchwork_mesh(&blueprint->patches, refine, pool, mesh, error)
               : polar_mesh(&blueprint->polar, refine, order + 1, pool, mesh, error);
}
