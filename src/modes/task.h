/* Settles what a request leaves open: the method, and where to look. */
#ifndef MODES_TASK_H
#define MODES_TASK_H

#include "modes/rung.h"

/* Refuses a guide that the requested method does not model. The survey is taken from `pool`. */
Status task_prepare(const Waveguide *guide, const Request *request, const Run *run,
                    Seconds *seconds, Pool *pool, Task *task, Survey *survey, Error *error);

#endif
