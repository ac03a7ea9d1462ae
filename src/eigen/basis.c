/* Passes over the basis, in chunks of rows that stay in the cache. The chunks do not depend on the
 * number of threads and their sums are added in order, so neither does any result. */
#include "eigen/basis.h"

#include "base/blas.h"
#include "base/run.h"

#include <float.h>
#include <string.h>

enum { CHUNK = 512, MOST_ROUNDS = 4 };

static int chunk_count(const Basis *basis)
{
    return (int)((basis->size + CHUNK - 1) / CHUNK);
}

static int chunk_rows(const Basis *basis, int chunk)
{
    return (int)min_size(CHUNK, basis->size - (size_t)chunk * CHUNK);
}

Status basis_reserve(Basis *basis, int capacity, Error *error)
{
    if (capacity <= basis->triangle.columns)
        return SHEETMODE_OK;
    capacity += capacity / 2;
    Pool *pool = &basis->pool;
    basis->columns =
        pool_resize(pool, basis->columns, (size_t)capacity, basis->size * sizeof(cplx));
    basis->weights = pool_resize(pool, basis->weights, (size_t)capacity, sizeof(cplx));
    if (pool->failed)
        return OUT_OF_MEMORY(error);
    TRY(dense_enlarge(pool, &basis->sums, capacity, chunk_count(basis), error));
    return dense_enlarge(pool, &basis->triangle, capacity, capacity, error);
}

cplx *basis_next(const Basis *basis)
{
    return basis->columns + (size_t)basis->rank * basis->size;
}

/* Multiplies by R^-1 (trans 'N') or R^-H (trans 'C'). */
static void divide_by_triangle(const Basis *basis, char trans, Dense matrix)
{
    blas_trsm('L', 'U', trans, 'N', basis->rank, matrix.columns, basis->triangle.entries,
              basis->triangle.rows, matrix.entries, matrix.rows);
}

/* One pass for the next vector w: first w -= W weights, if there are any, then overlaps = U^H w.
 * Returns |w|^2. */
static double project(const Basis *basis, const cplx *weights, cplx *overlaps)
{
    const int rank = basis->rank, stride = (int)basis->size, chunks = chunk_count(basis);
    OMP(parallel for schedule(static) num_threads(basis->threads) if (chunks > 4))
    for (int chunk = 0; chunk < chunks; chunk++) {
        const int rows = chunk_rows(basis, chunk);
        const cplx *block = basis->columns + (size_t)chunk * CHUNK;
        cplx *w = basis_next(basis) + (size_t)chunk * CHUNK;
        if (weights)
            blas_gemv('N', rows, rank, -1, block, stride, weights, 1, w);
        blas_gemv('C', rows, rank + 1, 1, block, stride, w, 0, dense_at(basis->sums, 0, chunk));
    }
    for (int j = 0; j <= rank; j++) {
        overlaps[j] = 0;
        for (int chunk = 0; chunk < chunks; chunk++)
            overlaps[j] += *dense_at(basis->sums, j, chunk);
    }
    divide_by_triangle(basis, 'C', (Dense){overlaps, rank, 1});
    return creal(overlaps[rank]);
}

bool basis_absorb(Basis *basis, cplx *coordinates)
{
    const int rank = basis->rank;
    cplx *overlaps = dense_at(basis->triangle, 0, rank);
    const double whole = project(basis, NULL, overlaps);
    if (!isfinite(whole))
        return false;
    memcpy(coordinates, overlaps, (size_t)rank * sizeof(cplx));
    for (int round = 0; round < MOST_ROUNDS && (size_t)rank < basis->size; round++) {
        memcpy(basis->weights, overlaps, (size_t)rank * sizeof(cplx));
        divide_by_triangle(basis, 'N', (Dense){basis->weights, rank, 1});
        const double left = project(basis, basis->weights, overlaps);
        for (int j = 0; j < rank; j++)
            coordinates[j] += overlaps[j];
        if (left <= DBL_EPSILON * DBL_EPSILON * whole)
            break;
        const double inside = dense_length(overlaps, (size_t)rank);
        if (inside * inside <= 1e-4 * left) {
            coordinates[rank] = overlaps[rank] = sqrt(left - inside * inside);
            basis->rank++;
            break;
        }
    }
    return true;
}

void basis_combine(const Basis *basis, Dense coordinates, cplx *vectors)
{
    const int stride = (int)basis->size, chunks = chunk_count(basis);
    divide_by_triangle(basis, 'N', coordinates);
    OMP(parallel for schedule(static) num_threads(basis->threads) if (chunks > 4))
    for (int chunk = 0; chunk < chunks; chunk++) {
        const size_t first = (size_t)chunk * CHUNK;
        blas_gemm('N', 'N', chunk_rows(basis, chunk), coordinates.columns, basis->rank, 1,
                  basis->columns + first, stride, coordinates.entries, coordinates.rows, 0,
                  vectors + first, stride);
    }
}

Status basis_compress(Basis *basis, Dense kept, Error *error)
{
    const int stride = (int)basis->size, chunks = chunk_count(basis);
    const Dense buffers = dense_zero(&basis->pool, CHUNK * kept.columns, basis->threads);
    if (!buffers.entries)
        return OUT_OF_MEMORY(error);
    divide_by_triangle(basis, 'N', kept);
    OMP(parallel for schedule(static) num_threads(basis->threads) if (chunks > 4))
    for (int chunk = 0; chunk < chunks; chunk++) {
        const int rows = chunk_rows(basis, chunk);
        cplx *block = basis->columns + (size_t)chunk * CHUNK;
        cplx *buffer = dense_at(buffers, 0, run_thread());
        blas_gemm('N', 'N', rows, kept.columns, basis->rank, 1, block, stride, kept.entries,
                  kept.rows, 0, buffer, CHUNK);
        for (size_t j = 0; j < (size_t)kept.columns; j++)
            memcpy(block + j * basis->size, buffer + j * CHUNK, (size_t)rows * sizeof(cplx));
    }
    pool_drop(&basis->pool, buffers.entries);
    basis->rank = kept.columns;
    dense_set_identity(basis->triangle);
    return SHEETMODE_OK;
}
