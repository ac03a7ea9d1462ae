/* Designs the base mesh and the domain for a band of modes.
 *
 * The aim is that every cell gains about the same factor, some 25, from each further degree. Then
 * raising the degree is all that is needed to reach a tolerance. */
#ifndef PLAN_LAYOUT_H
#define PLAN_LAYOUT_H

#include "plan/forecast.h"

/* The radius R at which a mode of this Re k loses no more than `loss`, relatively, to the wall. */
double layout_radius(const Survey *survey, double k, double loss);

/* `sectors` is 0 to have it chosen. */
Status layout_design(const Survey *survey, const Band *band, double radius, int sectors, Pool *pool,
                     PolarLayout *layout, Error *error);

/* The lowest degree at which the layout resolves the band to a percent or better. */
int layout_first_order(const Survey *survey, const Band *band, const PolarLayout *layout);

#endif
