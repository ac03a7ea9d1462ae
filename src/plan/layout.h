/* Designs the base mesh and the domain for a band of modes.
 *
 * The aim is that every cell gains about the same factor, some 25, from each further degree. Then
 * raising the degree is all that is needed to reach a tolerance. */
#ifndef PLAN_LAYOUT_H
#define PLAN_LAYOUT_H

#include "plan/blueprint.h"

/* For a guide of layers. */
Status layout_design(const Survey *survey, const Brief *brief, Pool *pool, Blueprint *blueprint,
                     Error *error);

#endif
