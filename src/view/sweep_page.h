/* What `sweep --out` writes beside the points: the data, the plots and a page that shows them. */
#ifndef VIEW_SWEEP_PAGE_H
#define VIEW_SWEEP_PAGE_H

#include "explore/sweep.h"

Status save_sweep(const Sweep *sweep, const char *directory, Error *error);

#endif
