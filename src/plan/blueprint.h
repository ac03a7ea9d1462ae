/* A base mesh with its PML, from which the mesh of any degree and refinement is built. */
#ifndef PLAN_BLUEPRINT_H
#define PLAN_BLUEPRINT_H

#include "forms/pml.h"
#include "mesh/patchwork.h"
#include "mesh/polar.h"
#include "plan/corners.h"
#include "plan/forecast.h"

typedef struct {
    PolarLayout polar; /* for a guide of layers */
    Patchwork patches; /* for any other; it then has some */
    Pml pml;
    double gap, tail; /* from the guide to the PML, and to where a bound mode is cut off */
    Remainder remainder;
    int first_order; /* the lowest degree that resolves the band to a percent or better */
} Blueprint;

/* What a blueprint is drawn for. */
typedef struct {
    Band band;
    double wall_loss, corner_loss; /* relative, in k: what the wall and each corner may do */
    int sectors;                   /* 0 to have them chosen */
    bool has_cuts;                 /* whether the form needs the mesh cut along its interfaces */
} Brief;

Status blueprint_draw(const Survey *survey, const Brief *brief, Pool *pool, Blueprint *blueprint,
                      Error *error);

/* It is a double since it may be beyond all reason. */
double blueprint_cells(const Blueprint *blueprint, int refine);

/* The mesh for elements of a degree. */
Status blueprint_mesh(const Blueprint *blueprint, int refine, int order, Pool *pool, Mesh *mesh,
                      Error *error);

#endif
