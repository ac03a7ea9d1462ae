#include "mesh/geometry.h"

#include "base/scalar.h"

static void tabulate_lagrange(const Rule *nodes, const Rule *rule, Table *table)
{
    table->points = rule->count;
    table->functions = nodes->count;
    for (int q = 0; q < rule->count; q++)
        for (int j = 0; j < nodes->count; j++) {
            double value = 1, slope = 0, scale = 1;
            for (int m = 0; m < nodes->count; m++) {
                if (m == j)
                    continue;
                const double offset = rule->point[q] - nodes->point[m];
                slope = slope * offset + value;
                value *= offset;
                scale *= nodes->point[j] - nodes->point[m];
            }
            table->at[0][q][j] = value / scale;
            table->at[1][q][j] = slope / scale;
        }
}

void grid_init(Grid *grid, const Mesh *mesh, const Rule *along_xi, const Rule *along_eta)
{
    grid->rule[0] = *along_xi;
    grid->rule[1] = *along_eta;
    for (int axis = 0; axis < 2; axis++)
        tabulate_lagrange(&mesh->node_rule, &grid->rule[axis], &grid->lagrange[axis]);
}

void grid_init_side(Grid *grid, const Mesh *mesh, int side, const Rule *rule)
{
    const Rule end = point_rule(side % 2 ? 1 : -1);
    grid_init(grid, mesh, side < 2 ? &end : rule, side < 2 ? rule : &end);
}

int grid_size(const Grid *grid)
{
    return grid->rule[0].count * grid->rule[1].count;
}

double grid_weight(const Grid *grid, int point)
{
    const int width = grid->rule[0].count;
    return grid->rule[0].weight[point % width] * grid->rule[1].weight[point / width];
}

static void add_scaled(Point *sum, double factor, Point term)
{
    sum->x += factor * term.x;
    sum->y += factor * term.y;
}

void cell_frames(const Mesh *mesh, size_t cell, const Grid *grid, Frame *frames)
{
    const int count = mesh->node_rule.count;
    const Point *nodes = mesh->nodes + cell * mesh_nodes_per_cell(mesh);
    const Table *xi = &grid->lagrange[0], *eta = &grid->lagrange[1];
    /* Offsets from the first node keep the Jacobian of a small cell free of cancellation. */
    const Point base = nodes[0];
    for (int i = 0; i < xi->points; i++) {
        Point line[MAX_POINTS], slope[MAX_POINTS];
        for (int b = 0; b < count; b++) {
            line[b] = slope[b] = (Point){0, 0};
            for (int a = 0; a < count; a++) {
                const Point node = nodes[a + count * b];
                const Point offset = {node.x - base.x, node.y - base.y};
                add_scaled(&line[b], xi->at[0][i][a], offset);
                add_scaled(&slope[b], xi->at[1][i][a], offset);
            }
        }
        for (int j = 0; j < eta->points; j++) {
            Frame frame = {.at = {0, 0}};
            for (int b = 0; b < count; b++) {
                add_scaled(&frame.at, eta->at[0][j][b], line[b]);
                add_scaled(&frame.tangent[0], eta->at[0][j][b], slope[b]);
                add_scaled(&frame.tangent[1], eta->at[1][j][b], line[b]);
            }
            add_scaled(&frame.at, 1, base);
            frames[i + xi->points * j] = frame;
        }
    }
}

double frame_area(const Frame *frame)
{
    return frame->tangent[0].x * frame->tangent[1].y - frame->tangent[0].y * frame->tangent[1].x;
}

Point frame_side_tangent(const Frame *frame, int side)
{
    return frame->tangent[side < 2];
}

bool mesh_find_fold(const Mesh *mesh, Point *where)
{
    const Rule rule = lobatto_rule(min_int(mesh->node_rule.count + 2, MAX_POINTS));
    Grid grid;
    Frame frames[MAX_GRID] = {{.at = {0, 0}}};
    grid_init(&grid, mesh, &rule, &rule);
    for (size_t cell = 0; cell < mesh->cell_count; cell++) {
        cell_frames(mesh, cell, &grid, frames);
        for (int q = 0; q < grid_size(&grid); q++)
            if (!(frame_area(&frames[q]) > 0)) {
                *where = frames[q].at;
                return true;
            }
    }
    return false;
}
