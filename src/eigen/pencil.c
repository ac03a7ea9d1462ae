/* Where each block stands in S and M. */
#include "eigen/pencil.h"

/* These count rows and columns in blocks. */
static const PencilEntry coefficient_blocks[] = {{PENCIL_S, 3, 0, 1},
                                                 {PENCIL_S, 1, 0, 1},
                                                 {PENCIL_M, 1, 0, 1},
                                                 {PENCIL_S, 0, 0, 1},
                                                 {PENCIL_M, 0, 0, 1}};
static const PencilEntry identity_blocks[] = {{PENCIL_S, 0, 2, -1}, {PENCIL_S, 1, 3, -1},
                                              {PENCIL_S, 2, 1, -1}, {PENCIL_M, 1, 1, 1},
                                              {PENCIL_M, 2, 2, 1},  {PENCIL_M, 3, 3, 1}};

static PencilEntry in_block(PencilEntry block, size_t n, size_t row, size_t column, cplx value)
{
    return (PencilEntry){block.matrix, block.row * n + row, block.column * n + column,
                         block.value * value};
}

PencilEntry pencil_coefficient_entry(size_t n, int power, size_t row, size_t column, cplx value)
{
    return in_block(coefficient_blocks[power], n, row, column, value);
}

size_t pencil_identity_count(size_t n)
{
    return LENGTH(identity_blocks) * n;
}

PencilEntry pencil_identity_entry(size_t n, size_t index)
{
    return in_block(identity_blocks[index / n], n, index % n, index % n, 1);
}
