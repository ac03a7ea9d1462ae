/* What `optimize --out` writes. */
#ifndef VIEW_OPTIMUM_PAGE_H
#define VIEW_OPTIMUM_PAGE_H

#include "explore/optimize.h"

Status save_optimum(const Optimum *optimum, const char *directory, Error *error);

#endif
