/* Element matrices for the tests: random complex elements on square, polar and random meshes. */
#ifndef TESTS_SPARSE_MESHES_H
#define TESTS_SPARSE_MESHES_H

#include "base/random.h"
#include "sparse/lu.h"

#include <stdlib.h>

typedef struct {
    Pool pool;
    ElementPattern pattern;
    size_t *start;
    int *unknown;
    uint64_t seed;
    double diagonal;      /* added to the diagonal of every element */
    int first_multiplier; /* entries between unknowns from here on are zero */
} TestMesh;

static inline TestMesh mesh_begin(size_t size, size_t elements, size_t largest)
{
    TestMesh mesh = {.pattern.size = size, .first_multiplier = (int)size};
    mesh.pattern.start = mesh.start = POOL_ARRAY(&mesh.pool, size_t, elements + 1);
    mesh.pattern.unknown = mesh.unknown = POOL_ARRAY(&mesh.pool, int, (elements * largest));
    if (mesh.pool.failed)
        abort();
    return mesh;
}

static inline void mesh_new_element(TestMesh *mesh)
{
    const size_t count = ++mesh->pattern.count;
    mesh->start[count] = mesh->start[count - 1];
}

static inline void mesh_add_node(TestMesh *mesh, int node, int fields)
{
    for (int c = 0; c < fields; c++)
        mesh->unknown[mesh->start[mesh->pattern.count]++] = node * fields + c;
}

/* The node at place `around` on the circle `out` nodes outside a square of side + 1 nodes a row. */
static inline int ring_node(int side, int out, int around)
{
    around %= 4 * side;
    if (out > 0)
        return (side + 1) * (side + 1) + (out - 1) * 4 * side + around;
    const int t = around % side;
    const int x[] = {t, side, side - t, 0}, y[] = {0, t, side, side - t};
    return y[around / side] * (side + 1) + x[around / side];
}

/* A core of n x n cells of degree p inside `rings` rings of 4 n cells. With `sheet`, thin elements
 * tie a multiplier to each unknown on the edge of the core. */
static inline TestMesh polar_mesh(int n, int rings, int p, int fields, bool sheet)
{
    const int side = n * p, nodes = (side + 1) * (side + 1) + 4 * side * rings * p;
    const int size = fields * (nodes + (sheet ? 4 * side : 0));
    const int elements = n * n + 4 * n * (rings + 1), largest = fields * (p + 1) * (p + 1);
    TestMesh mesh = mesh_begin((size_t)size, (size_t)elements, (size_t)largest);
    mesh.first_multiplier = fields * nodes;
    for (int cell = 0; cell < n * n + 4 * n * rings; cell++) {
        const int outer = cell - n * n;
        mesh_new_element(&mesh);
        for (int b = 0; b <= p; b++)
            for (int a = 0; a <= p; a++)
                mesh_add_node(
                    &mesh,
                    outer < 0 ? (cell / n * p + b) * (side + 1) + cell % n * p + a
                              : ring_node(side, outer / (4 * n) * p + b, outer % (4 * n) * p + a),
                    fields);
    }
    for (int edge = 0; sheet && edge < 4 * n; edge++) {
        mesh_new_element(&mesh);
        for (int a = edge * p; a <= edge * p + p; a++) {
            mesh_add_node(&mesh, ring_node(side, 0, a), fields);
            mesh_add_node(&mesh, nodes + a % (4 * side), fields);
        }
    }
    return mesh;
}

/* An ElementSource for a TestMesh. */
static inline void mesh_element(void *context, size_t element, int thread, cplx *matrix)
{
    (void)thread;
    const TestMesh *mesh = context;
    const int *unknown = mesh->unknown + mesh->start[element];
    const size_t size = mesh->start[element + 1] - mesh->start[element];
    Random random = {mesh->seed * 1000003 + element};
    for (size_t j = 0; j < size; j++)
        for (size_t i = 0; i < size; i++)
            *matrix++ = min_int(unknown[i], unknown[j]) >= mesh->first_multiplier
                            ? 0
                            : random_cplx(&random) + (i == j ? mesh->diagonal : 0);
}

/* The sum of the elements, in the mesh's pool. */
static inline SparseMatrix mesh_assemble(TestMesh *mesh)
{
    size_t count = 0;
    for (size_t e = 0; e < mesh->pattern.count; e++)
        count += (mesh->start[e + 1] - mesh->start[e]) * (mesh->start[e + 1] - mesh->start[e]);
    Pool scratch = {0};
    Triplet *triplets = POOL_ARRAY(&scratch, Triplet, count);
    cplx *values = POOL_ARRAY(&scratch, cplx, count);
    if (!triplets || !values)
        abort();
    Triplet *next = triplets;
    for (size_t e = 0; e < mesh->pattern.count; e++) {
        const cplx *value = values;
        mesh_element(mesh, e, 0, values);
        for (size_t j = mesh->start[e]; j < mesh->start[e + 1]; j++)
            for (size_t i = mesh->start[e]; i < mesh->start[e + 1]; i++)
                *next++ = (Triplet){mesh->unknown[i], mesh->unknown[j], *value++};
    }
    SparseMatrix matrix;
    if (sparse_from_triplets(mesh->pattern.size, triplets, count, &mesh->pool, &matrix, NULL))
        abort();
    pool_release(&scratch);
    return matrix;
}

#endif
