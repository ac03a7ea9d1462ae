/* Finds each mode's dominant azimuthal order, and brings its field to the standard phase. The
 * convention is stated with the type Mode. */
#ifndef MODES_PHASE_H
#define MODES_PHASE_H

#include "modes/rung.h"

/* The modes come by rising Re k. Their vectors are changed in place. */
Status phase_fix(const System *system, Candidate *const *modes, size_t count, int *orders,
                 Error *error);

#endif
