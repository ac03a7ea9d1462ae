/* Weighted graphs, and the graph of a matrix with its indistinguishable unknowns merged. */
#ifndef SPARSE_GRAPH_H
#define SPARSE_GRAPH_H

#include "sparse/lu.h"

/* Vertex v is joined to neighbour[start[v]] .. neighbour[start[v + 1] - 1]: distinct vertices other
 * than v, each of which lists v in turn. */
typedef struct {
    int size;
    size_t *start;
    int *neighbour;
    int *weight; /* the unknowns that each vertex stands for */
} Graph;

static inline int graph_degree(const Graph *graph, int v)
{
    return (int)(graph->start[v + 1] - graph->start[v]);
}

/* These functions allocate in `pool`, and return false if memory runs out. */

/* Room for `size` vertices of weight 0, whose lists of neighbours have `room` items in all. */
bool graph_take(int size, size_t room, Pool *pool, Graph *graph);

/* The subgraph on the vertices with side[v] == which, in their order. Its vertex i is vertex
 * (*origin)[i] of the graph. */
bool graph_extract(const Graph *graph, const unsigned char *side, int which, Pool *pool,
                   Graph *part, int **origin);

/* The graph in which unknowns with the same neighbours are one vertex: vertex_of[unknown]. */
bool graph_of_elements(const ElementPattern *pattern, Pool *pool, int *vertex_of, Graph *graph);
bool graph_of_matrix(const SparseMatrix *matrix, Pool *pool, int *vertex_of, Graph *graph);

#endif
