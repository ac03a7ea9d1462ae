/* From a request to the blueprint of its mesh. */
#ifndef MODES_DESIGN_H
#define MODES_DESIGN_H

#include "modes/rung.h"

typedef struct {
    Pool pool;
    const Survey *survey;
    Brief brief;
    Blueprint blueprint;
} Design;

/* The band that a task's modes are expected in. */
Status design_forecast(const Task *task, const Survey *survey, Band *band, Error *error);

/* Draws the mesh for the forecast. `spare` multiplies the length of tail that it makes room for.
 * Release the design's pool whether or not this succeeds. */
Status design_init(Design *design, const Task *task, const Survey *survey, double spare,
                   Error *error);

/* Draws it again if a rung has found modes that it was not made for. */
Status design_revise(Design *design, const Task *task, const Rung *rung, bool *revised,
                     Error *error);

#endif
