/* A number for each pair of vertices, in a hash table of fixed size. */
#ifndef MESH_EDGE_TABLE_H
#define MESH_EDGE_TABLE_H

#include "base/error.h"
#include "base/pool.h"

#include <stdint.h>

typedef struct {
    uint64_t key; /* 0 in an empty slot */
    int value;
} EdgeSlot;

typedef struct {
    EdgeSlot *slots;
    size_t size; /* a power of two */
} EdgeTable;

Status edge_table_init(EdgeTable *table, size_t most_edges, Pool *pool, Error *error);

/* The number of the pair, in either order. It is -1 until it is set. */
int *edge_table_at(const EdgeTable *table, int a, int b);

#endif
