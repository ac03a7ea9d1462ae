/* The finite-element methods, from a request to a solution. */
#ifndef MODES_ELEMENT_METHOD_H
#define MODES_ELEMENT_METHOD_H

#include "modes/rung.h"

/* Fills in a created solution. */
Status element_method_solve(const Task *task, const Survey *survey, Solution *solution,
                            Error *error);

/* Fills it in from a solved rung, which it takes over even if this fails. */
Status element_method_describe(const Task *task, Rung *rung, Solution *solution, Error *error);

#endif
