/* The fill-reducing order, and its parts. The functions that return bool fail only for memory. */
#ifndef SPARSE_ORDER_H
#define SPARSE_ORDER_H

#include "sparse/graph.h"

/* Lists the vertices in the order of their elimination, which does not depend on `threads`. */
bool order_graph(const Graph *graph, int threads, int *order);

/* The sides of a bisection. No edge joins LEFT to RIGHT. */
enum { LEFT, RIGHT, SEPARATOR };

/* Gives each vertex a side, so that the separator is light and, as a rule, the others even. */
bool find_separator(const Graph *graph, unsigned char *side);

enum { LEAF_VERTICES = 32 };

/* Sorts up to LEAF_VERTICES vertices, all of whose other neighbours are eliminated after them. */
void order_leaf(const Graph *graph, int *vertices, int count);

#endif
