/* The finite-element methods, from a request to a solution. */
#ifndef MODES_ELEMENT_METHOD_H
#define MODES_ELEMENT_METHOD_H

#include "modes/rung.h"

/* Fills in a created solution. */
Status element_method_solve(const Task *task, const Survey *survey, Solution *solution,
                            Error *error);

#endif
