/* Chooses the domain, the mesh and the degree, and returns the rung that is the answer. */
#ifndef MODES_REFINEMENT_H
#define MODES_REFINEMENT_H

#include "modes/rung.h"

/* Raises the degree, and then halves the cells, until every wanted mode meets the tolerance or more
 * work would not help. `spare` multiplies the length of tail that an automatic radius leaves. What
 * the search meets that is no mode is listed in the solution, if there is one. */
Status refinement_adapt(const Task *task, const Survey *survey, double spare, Solution *solution,
                        Rung **rung, Error *error);

/* Solves on the mesh that the request fixes, with an estimate of the error if it asks for one. */
Status refinement_fixed(const Task *task, const Survey *survey, Solution *solution, Rung **rung,
                        Error *error);

/* The mesh that the request fixes or, if it fixes none, the one that an adaptive solve starts on.
 */
Status refinement_first_rung(const Task *task, const Survey *survey, Rung **rung, Error *error);

#endif
