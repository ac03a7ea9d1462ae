/* From a request to the layout of its mesh. */
#ifndef MODES_DESIGN_H
#define MODES_DESIGN_H

#include "modes/rung.h"
#include "plan/layout.h"

typedef struct {
    Pool pool;
    const Survey *survey;
    Band band;
    double loss; /* relative, in k: what an automatic radius lets the wall do to a mode */
    PolarLayout layout;
} Design;

/* Lays out the mesh for the forecast. Release the design's pool whether or not this succeeds. */
Status design_init(Design *design, const Task *task, const Survey *survey, double loss,
                   Error *error);

/* Lays it out again if a rung has found modes that it was not made for. */
Status design_revise(Design *design, const Task *task, const Rung *rung, bool *revised,
                     Error *error);

#endif
