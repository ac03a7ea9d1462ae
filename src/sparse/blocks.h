/* A real matrix stored for fast products with complex vectors.
 *
 * Rows with the same columns, as the unknowns inside a finite element have, form a dense block. A
 * product then reads little more than 8 bytes an entry, and gathers x once a block. A complex
 * matrix is two of these, and one of them is often nearly empty. */
#ifndef SPARSE_BLOCKS_H
#define SPARSE_BLOCKS_H

#include "sparse/matrix.h"

typedef enum { PART_REAL, PART_IMAGINARY, PARTS } Part;

typedef struct {
    size_t first_column, first_value;
    int first_row, rows;
    int width; /* padded with zeros to whole vectors */
} Block;

typedef struct {
    Part part;
    Block *blocks; /* no row is in two, and an empty row is in none */
    size_t count;
    int *row, *column;
    double *value; /* block by block, and in a block row by row */
} BlockMatrix;

/* Stores one part of diag(row_scale) A diag(column_scale), where column i of `rows` is row i of A.
 */
Status blocks_build(const SparseMatrix *rows, Part part, const double *row_scale,
                    const double *column_scale, Pool *pool, BlockMatrix *matrix, Error *error);

/* y += B x, or i B x for an imaginary part, in the rows of blocks first .. end - 1. */
void blocks_multiply_add(const BlockMatrix *matrix, size_t first, size_t end, const cplx *x,
                         cplx *y);

#endif
