/* Sinkhorn's iteration: divide the columns by their sums, then the rows by theirs, and repeat. */
#include "sparse/balance.h"

#include <string.h>

enum { FEWEST_SWEEPS = 30, MOST_SWEEPS = 5000, ENTRIES_IN_ALL = 500000000 };

#define NEAR_ENOUGH 0.1

/* An empty line keeps its scale, and so does one whose scale would leave the range of doubles, as
 * happens when the pattern is singular. */
static double reciprocal(double sum, double old)
{
    return sum > 0x1p-900 && sum < 0x1p900 ? 1 / sum : old;
}

/* Returns how far from 1 the sum of a row was. */
static double sweep(const SparseMatrix *sizes, double *row_scale, double *column_scale,
                    double *row_sum)
{
    memset(row_sum, 0, sizes->size * sizeof *row_sum);
    for (size_t j = 0; j < sizes->size; j++) {
        double sum = 0;
        for (size_t k = sizes->start[j]; k < sizes->start[j + 1]; k++)
            sum += row_scale[sizes->row[k]] * creal(sizes->value[k]);
        const double scale = column_scale[j] = reciprocal(sum, column_scale[j]);
        for (size_t k = sizes->start[j]; k < sizes->start[j + 1]; k++)
            row_sum[sizes->row[k]] += creal(sizes->value[k]) * scale;
    }
    double worst = 0;
    for (size_t i = 0; i < sizes->size; i++) {
        const double scale = reciprocal(row_sum[i], row_scale[i]);
        worst = fmax(worst, fabs(row_scale[i] / scale - 1));
        row_scale[i] = scale;
    }
    return worst;
}

void sparse_balance(const SparseMatrix *sizes, double *row_scale, double *column_scale,
                    double *work)
{
    const size_t affordable = ENTRIES_IN_ALL / (sizes->start[sizes->size] + 1);
    for (size_t i = 0; i < sizes->size; i++)
        row_scale[i] = column_scale[i] = 1;
    size_t left = min_size(max_size(affordable, FEWEST_SWEEPS), MOST_SWEEPS);
    while (left > 0 && sweep(sizes, row_scale, column_scale, work) > NEAR_ENOUGH)
        left--;
    for (size_t i = 0; i < sizes->size; i++) {
        row_scale[i] = exp2(round(log2(row_scale[i])));
        column_scale[i] = exp2(round(log2(column_scale[i])));
    }
}
