/* Finds the cell that holds a point, and the point's reference coordinates in it. */
#ifndef MESH_LOCATE_H
#define MESH_LOCATE_H

#include "mesh/mesh.h"

typedef struct {
    Point low, high;
} Box;

/* A binary tree of bounding boxes over runs of cells, stored as a heap. */
typedef struct {
    const Mesh *mesh;
    Box *boxes;
    size_t first_leaf;
} Locator;

typedef struct {
    size_t cell;
    double xi, eta;
} Location;

Status locator_init(Locator *locator, const Mesh *mesh, Pool *pool, Error *error);

/* False if the point lies outside the mesh. */
bool locate(const Locator *locator, Point point, Location *location);

#endif
