/* Improving a vertex separator by local moves. */
#ifndef SPARSE_REFINE_H
#define SPARSE_REFINE_H

#include "sparse/order.h"

/* Scratch space, good for any graph up to the size it was taken for. */
typedef struct {
    int *members; /* of the separator */
    int *gain;
    int *heap;
    int *place; /* in the heap */
    int *log;
} Refiner;

bool refiner_take(int size, Pool *pool, Refiner *refiner);

/* Improves the bisection `side`, and returns its cost, of which less is better. */
double refine_separator(const Refiner *refiner, const Graph *graph, unsigned char *side);

#endif
