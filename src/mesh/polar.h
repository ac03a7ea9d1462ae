/* The structured mesher: a regular core of n x n cells, and rings of 4 n cells around it.
 *
 * The rings lie in zones. Zone 0 runs from the core to curve 0, zone l from curve l - 1 to curve l,
 * the next from the last curve to an inner circle, and the last from there to the wall. A point of
 * a zone has the coordinates (s, t): the fraction s of the way out along the ray of parameter t. */
#ifndef MESH_POLAR_H
#define MESH_POLAR_H

#include "mesh/mesh.h"

typedef struct {
    size_t curve_count;
    const void *context;
    Status (*radius)(const void *context, size_t curve, double theta, double *radius, Error *error);
    /* NULL if the mesh is not deformed. On the wall it may fail, which counts as no shift. */
    Status (*displace)(const void *context, Point point, Point *shift, Error *error);

    /* The ray t points along (aspect cos t, sin t / aspect), which suits elongated curves. */
    double aspect;
    double core; /* the core's half-sides are core * aspect and core / aspect */
    double inner_circle, wall;
} PolarShape;

typedef struct {
    size_t zone;
    double from, to; /* in s */
} Ring;

typedef struct {
    PolarShape shape;
    int sectors; /* a multiple of 8, so that the axes and diagonals are mesh lines */
    Ring *rings; /* outward; each zone has at least one */
    size_t ring_count;
    const bool *is_cut; /* for each curve */
} PolarLayout;

/* Chooses the aspect and the core for the curves. */
Status polar_fit(PolarShape *shape, Error *error);

/* The polar angle of ray t, in (-pi, pi]. */
double polar_angle(const PolarShape *shape, double t);

/* How far from the origin a zone starts and ends along ray t, before any displacement. */
Status polar_span(const PolarShape *shape, size_t zone, double t, double span[2], Error *error);

/* The point (s, t) of a zone, displaced. In zone 0, s = -1 .. 0 runs from the origin to the core's
 * edge. */
Status polar_point(const PolarShape *shape, size_t zone, double s, double t, Point *point,
                   Error *error);

/* The same for several s on one ray. */
Status polar_points(const PolarShape *shape, size_t zone, const double *s, int count, double t,
                    Point *points, Error *error);

/* The cells after `refine` halvings of each. It is a double since it may be beyond all reason. */
double polar_cell_count(const PolarLayout *layout, int refine);

/* Builds that mesh in `pool`, with maps of the given degree. A cell's region is its zone, and the
 * last two zones are one region. */
Status polar_mesh(const PolarLayout *layout, int refine, int degree, Pool *pool, Mesh *mesh,
                  Error *error);

#endif
