/* The tensor-product mesher for cross-sections of boxes and ribbons.
 *
 * Mesh lines run along every edge of a box and through every end of a ribbon, and cells grow away
 * from them. Beyond an open side of the window, whatever touches that side goes on through a margin
 * in which the modes decay, and then through the PML. */
#ifndef PLAN_PLANAR_H
#define PLAN_PLANAR_H

#include "plan/blueprint.h"

/* Sets the blueprint's PML, and makes the patchwork before its corners are graded. */
Status planar_design(const Survey *survey, const Brief *brief, Pool *pool, Blueprint *blueprint,
                     Patchwork *work, Error *error);

#endif
