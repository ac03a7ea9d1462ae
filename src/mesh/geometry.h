/* The map of a curved cell and its Jacobian, on a grid of reference points. */
#ifndef MESH_GEOMETRY_H
#define MESH_GEOMETRY_H

#include "mesh/mesh.h"

enum { MAX_GRID = MAX_POINTS * MAX_POINTS };

/* Functions of one variable at the points of a rule: at[derivative][point][function]. */
typedef struct {
    int points, functions;
    double at[2][MAX_POINTS][MAX_POINTS];
} Table;

/* The product of a rule along xi and a rule along eta, with xi running fastest. */
typedef struct {
    Rule rule[2];
    Table lagrange[2]; /* the mesh's interpolating polynomials */
} Grid;

typedef struct {
    Point at;
    Point tangent[2]; /* the derivatives along xi and eta: the columns of the Jacobian J */
} Frame;

void grid_init(Grid *grid, const Mesh *mesh, const Rule *along_xi, const Rule *along_eta);

/* The grid that lies on one side of a cell. */
void grid_init_side(Grid *grid, const Mesh *mesh, int side, const Rule *rule);

int grid_size(const Grid *grid);
double grid_weight(const Grid *grid, int point);

/* Fills in grid_size(grid) frames. */
void cell_frames(const Mesh *mesh, size_t cell, const Grid *grid, Frame *frames);

/* det J */
double frame_area(const Frame *frame);

/* The tangent along a side. */
Point frame_side_tangent(const Frame *frame, int side);

/* Looks for a point at which some cell's det J is not positive. */
bool mesh_find_fold(const Mesh *mesh, Point *where);

#endif
