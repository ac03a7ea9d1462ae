/* The cost of a sweep of 50 points, in single solves. */
#ifndef TESTS_BENCH_SWEEP_H
#define TESTS_BENCH_SWEEP_H

#include "bench/rows.h"

/* The row's case must have a constant `a`, about 0.3. */
void sweep_row(const Row *row);

#endif
