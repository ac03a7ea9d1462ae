/* Products with a tall, thin block of columns, the inner loops of each pass over the basis. A BLAS
 * would copy the block first, which for so few right-hand sides costs more than the product. */
#ifndef EIGEN_KERNELS_H
#define EIGEN_KERNELS_H

#include "base/scalar.h"

enum { TALL_MOST_ROWS = 256 };

typedef struct {
    cplx *entries;
    size_t stride; /* between columns */
    int rows, columns;
} Tall;

/* sums += block weights, where a column of weights has one entry for each column of the block. */
void tall_accumulate(Tall block, const cplx *weights, Tall sums);

/* overlaps = block^H x. The rows below are fetched meanwhile only at the block's last use: a
 * product that follows has more arithmetic to hide the wait behind. */
void tall_overlaps(Tall block, const cplx *x, bool is_last_use, cplx *overlaps);

#endif
