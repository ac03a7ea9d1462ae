/* Lays out the cells of the polar mesh. In a ring, xi points outward and eta anticlockwise. */
#include "mesh/polar.h"

#include "base/scalar.h"

typedef struct {
    const PolarLayout *layout;
    Mesh *mesh;
    int sectors, side; /* cells around a ring, and along a side of the core */
    int *rim;  /* the vertices on which the next ring stands, anticlockwise from t = -pi/4 */
    int rings; /* so far */
} Builder;

double polar_cell_count(const PolarLayout *layout, int refine)
{
    const double sectors = layout->sectors;
    return ldexp(sectors * sectors / 16 + sectors * (double)layout->ring_count, 2 * refine);
}

/* Where node `index` of a cell lies between `from` and `to`. */
static double node_between(const Mesh *mesh, int index, double from, double to)
{
    const double fraction = (1 + mesh->node_rule.point[index]) / 2;
    return (1 - fraction) * from + fraction * to;
}

/* The ray at which a sector starts. */
static double sector_start(const Builder *builder, int sector)
{
    return 2 * PI * sector / builder->sectors - PI / 4;
}

static Point *add_cell(Mesh *mesh, Cell cell)
{
    mesh->cells[mesh->cell_count] = cell;
    return mesh->nodes + mesh->cell_count++ * mesh_nodes_per_cell(mesh);
}

/* The core's lines are spaced as tan t, so that they end on the rays. */
static Status add_core_cell(Builder *builder, int i, int j, Error *error)
{
    Mesh *mesh = builder->mesh;
    const PolarShape *shape = &builder->layout->shape;
    const int row = builder->side + 1, corner = i + row * j;
    Point *node =
        add_cell(mesh, (Cell){.vertex = {corner, corner + 1, corner + row, corner + row + 1},
                              .place = {i + 1, j + 1}});
    for (int b = 0; b < mesh->node_rule.count; b++)
        for (int a = 0; a < mesh->node_rule.count; a++) {
            const double u =
                node_between(mesh, a, sector_start(builder, i), sector_start(builder, i + 1));
            const double v =
                node_between(mesh, b, sector_start(builder, j), sector_start(builder, j + 1));
            const Point at = {shape->core * shape->aspect * tan(u),
                              shape->core / shape->aspect * tan(v)};
            Point shift = {0, 0};
            if (shape->displace)
                TRY(shape->displace(shape->context, at, &shift, error));
            *node++ = (Point){at.x + shift.x, at.y + shift.y};
        }
    return SHEETMODE_OK;
}

static Status add_core(Builder *builder, Error *error)
{
    const int side = builder->side, row = side + 1;
    for (int j = 0; j < side; j++)
        for (int i = 0; i < side; i++)
            TRY(add_core_cell(builder, i, j, error));
    builder->mesh->vertex_count = (size_t)row * (size_t)row;
    for (int i = 0; i < side; i++) {
        builder->rim[i] = side + row * i;
        builder->rim[side + i] = side - i + row * side;
        builder->rim[2 * side + i] = row * (side - i);
        builder->rim[3 * side + i] = i;
    }
    return SHEETMODE_OK;
}

static void renew_rim(Builder *builder)
{
    for (int i = 0; i < builder->sectors; i++)
        builder->rim[i] = (int)builder->mesh->vertex_count++;
}

/* The core's lines of constant x run on as rays, above it and below. Counts those to the left of a
 * sector; a quarter turn back does the same for y. */
static int line_across(const Builder *builder, int sector)
{
    const int side = builder->side, i = sector % side;
    const int lines[4] = {side + 1, side - i, 0, i + 1};
    return lines[sector / side % 4];
}

static Status add_ring(Builder *builder, Ring ring, Error *error)
{
    Mesh *mesh = builder->mesh;
    const PolarShape *shape = &builder->layout->shape;
    const int outer = (int)mesh->vertex_count, count = mesh->node_rule.count;
    double s[MAX_POINTS];
    for (int a = 0; a < count; a++)
        s[a] = node_between(mesh, a, ring.from, ring.to);
    for (int i = 0; i < builder->sectors; i++) {
        const int next = (i + 1) % builder->sectors;
        Point *node = add_cell(
            mesh,
            (Cell){.vertex = {builder->rim[i], outer + i, builder->rim[next], outer + next},
                   .region = (int)min_size(ring.zone, shape->curve_count),
                   .place = {line_across(builder, i), line_across(builder, i + 3 * builder->side),
                             builder->rings + 1}});
        for (int b = 0; b < count; b++) {
            const double t =
                node_between(mesh, b, sector_start(builder, i), sector_start(builder, i + 1));
            TRY(polar_points(shape, ring.zone, s, count, t, node + b * count, error));
        }
    }
    builder->rings++;
    renew_rim(builder);
    return SHEETMODE_OK;
}

/* The outer side of cell i of the ring that was added last. */
static CellSide outer_side(const Builder *builder, int i)
{
    return (CellSide){(int)builder->mesh->cell_count - builder->sectors + i, 1};
}

static void add_curve(Builder *builder, size_t curve)
{
    Mesh *mesh = builder->mesh;
    const bool is_cut = builder->layout->is_cut[curve];
    for (int i = 0; i < builder->sectors; i++)
        mesh->curve_edges[mesh->curve_edge_count++] =
            (CurveEdge){outer_side(builder, i), {(int)mesh->cell_count + i, 0}, (int)curve, is_cut};
    if (is_cut)
        renew_rim(builder);
}

Status polar_mesh(const PolarLayout *layout, int refine, int degree, Pool *pool, Mesh *mesh,
                  Error *error)
{
    const int parts = 1 << refine, sectors = layout->sectors * parts;
    const size_t cells = (size_t)polar_cell_count(layout, refine);
    *mesh = (Mesh){.is_structured = true, .node_rule = lobatto_rule(degree + 1)};
    mesh->cells = POOL_ARRAY(pool, Cell, cells);
    mesh->nodes = POOL_ARRAY(pool, Point, mesh_nodes_per_cell(mesh) * cells);
    mesh->curve_edges = POOL_ARRAY(pool, CurveEdge, (size_t)sectors * layout->shape.curve_count);
    mesh->walls = POOL_ARRAY(pool, CellSide, (size_t)sectors);
    Builder builder = {layout, mesh, sectors, sectors / 4, POOL_ARRAY(pool, int, (size_t)sectors),
                       0};
    if (pool->failed)
        return OUT_OF_MEMORY(error);

    TRY(add_core(&builder, error));
    for (size_t r = 0; r < layout->ring_count; r++) {
        const Ring ring = layout->rings[r];
        if (r > 0 && ring.zone != layout->rings[r - 1].zone &&
            ring.zone <= layout->shape.curve_count)
            add_curve(&builder, ring.zone - 1);
        const double step = (ring.to - ring.from) / parts;
        for (int part = 0; part < parts; part++) {
            const double to = part + 1 < parts ? ring.from + (part + 1) * step : ring.to;
            TRY(add_ring(&builder, (Ring){ring.zone, ring.from + part * step, to}, error));
        }
    }
    for (int i = 0; i < sectors; i++)
        mesh->walls[mesh->wall_count++] = outer_side(&builder, i);
    return mesh_connect(mesh, error);
}
