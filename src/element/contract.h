/* The one step of sum factorisation: a small matrix applied along one index of an array. */
#ifndef ELEMENT_CONTRACT_H
#define ELEMENT_CONTRACT_H

#include <stdbool.h>

enum { LANES = 8 };

/* Real numbers that all undergo the same, in the lanes of the processor's vectors. */
typedef struct {
    double part[2 * LANES];
} Lanes;

/* A matrix of 1 to MAX_POINTS columns. */
typedef struct {
    const double *entry;
    int rows, columns, row_step, column_step;
} Factor;

/* Applies the factor along the fast index (axis 0) or the slow one (axis 1) of an array whose other
 * index takes `others` values. Adds to `out`, or overwrites it. */
void contract(Factor factor, int axis, int others, const Lanes *in, bool add, Lanes *out);

#endif
