/* Carries a rung's cells over to a guide that differs a little, so that the two share their
 * unknowns: a vector of one is a vector of the other. */
#ifndef MODES_MORPH_H
#define MODES_MORPH_H

#include "modes/rung.h"

/* Sets up `system`, numbered but not assembled, in `pool`. SHEETMODE_FAILED means that the guide
 * cannot have these cells: features that coincided have parted, or changed their order. Whether the
 * guide needs no other cuts than the rung has is for the caller to know. */
Status morph_system(const Rung *rung, const Waveguide *guide, Pool *pool, System *system,
                    Error *error);

#endif
