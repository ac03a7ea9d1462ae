#include "mesh/mesh.h"

const int side_vertices[4][2] = {{0, 2}, {1, 3}, {0, 1}, {2, 3}};

bool side_is_reversed(const Cell *cell, int side)
{
    return cell->vertex[side_vertices[side][0]] > cell->vertex[side_vertices[side][1]];
}

size_t mesh_nodes_per_cell(const Mesh *mesh)
{
    return (size_t)mesh->node_rule.count * (size_t)mesh->node_rule.count;
}

Point mesh_inner_point(const Mesh *mesh, size_t cell)
{
    const size_t count = (size_t)mesh->node_rule.count;
    return mesh->nodes[cell * count * count + count / 2 * (count + 1)];
}

/* The edges that start at one vertex form a list. Links are edge numbers plus one; 0 ends it. */
typedef struct {
    int end, next;
} EdgeLink;

Status mesh_connect(Mesh *mesh, Error *error)
{
    Pool pool = {0};
    int *first = POOL_ARRAY(&pool, int, mesh->vertex_count);
    EdgeLink *links = POOL_ARRAY(&pool, EdgeLink, 4 * mesh->cell_count + 1);
    if (!first || !links) {
        pool_release(&pool);
        return OUT_OF_MEMORY(error);
    }
    int count = 0;
    for (size_t c = 0; c < mesh->cell_count; c++) {
        Cell *cell = &mesh->cells[c];
        for (int side = 0; side < 4; side++) {
            const bool reversed = side_is_reversed(cell, side);
            const int start = cell->vertex[side_vertices[side][reversed]];
            const int end = cell->vertex[side_vertices[side][!reversed]];
            int link = first[start];
            while (link && links[link].end != end)
                link = links[link].next;
            if (!link) {
                link = ++count;
                links[link] = (EdgeLink){end, first[start]};
                first[start] = link;
            }
            cell->edge[side] = link - 1;
        }
    }
    mesh->edge_count = (size_t)count;
    pool_release(&pool);
    return SHEETMODE_OK;
}
