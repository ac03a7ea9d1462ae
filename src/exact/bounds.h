/* Where a concentric guide has no modes: at high azimuthal order, and at high k. */
#ifndef EXACT_BOUNDS_H
#define EXACT_BOUNDS_H

#include "exact/concentric.h"

typedef enum {
    ORDER_POSSIBLE,
    ORDER_EMPTY,    /* but a higher one may not be */
    ORDER_PAST_LAST /* empty, as every higher one is */
} OrderVerdict;

/* Whether order m can have a mode with |k| <= k_size and |Im k| <= slope Re k. */
OrderVerdict bounds_judge_order(const Concentric *guide, int m, double k_size, double slope);

/* No mode with |Im k| <= slope Re k has a larger Re k. INFINITY if they go on without end. */
double bounds_largest_k(const Concentric *guide, double slope);

#endif
