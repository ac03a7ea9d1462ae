/* Building, multiplying and scaling matrices in compressed columns. */
#include "sparse/matrix.h"

#include "base/prefetch.h"
#include "sparse/buckets.h"

#include <float.h>
#include <limits.h>
#include <string.h>

static bool take_entries(SparseMatrix *matrix, size_t count, Pool *pool)
{
    matrix->row = pool_take_raw(pool, count, sizeof(int));
    matrix->value = pool_take_raw(pool, count, sizeof(cplx));
    return matrix->row && matrix->value;
}

/* Filing the triplets by row, and then in that order by column, sorts every column. */
static bool file_triplets(const Triplet *triplets, size_t count, Pool *scratch,
                          SparseMatrix *matrix)
{
    size_t *row_start = POOL_ARRAY(scratch, size_t, matrix->size + 1);
    size_t *by_row = POOL_ARRAY(scratch, size_t, count);
    if (!row_start || !by_row)
        return false;
    for (size_t t = 0; t < count; t++) {
        row_start[triplets[t].row + 1]++;
        matrix->start[triplets[t].column + 1]++;
    }
    buckets_open(row_start, matrix->size);
    buckets_open(matrix->start, matrix->size);
    for (size_t t = 0; t < count; t++)
        by_row[row_start[triplets[t].row + 1]++] = t;
    for (size_t t = 0; t < count; t++) {
        const Triplet *triplet = &triplets[by_row[t]];
        const size_t k = matrix->start[triplet->column + 1]++;
        matrix->row[k] = triplet->row;
        matrix->value[k] = triplet->value;
    }
    return true;
}

static void sum_duplicates(SparseMatrix *matrix)
{
    size_t kept = 0;
    size_t k = 0;
    for (size_t j = 0; j < matrix->size; j++) {
        for (; k < matrix->start[j + 1]; k++) {
            if (kept > matrix->start[j] && matrix->row[kept - 1] == matrix->row[k]) {
                matrix->value[kept - 1] += matrix->value[k];
            } else {
                matrix->row[kept] = matrix->row[k];
                matrix->value[kept++] = matrix->value[k];
            }
        }
        matrix->start[j + 1] = kept;
    }
}

Status sparse_from_triplets(size_t size, const Triplet *triplets, size_t count, Pool *pool,
                            SparseMatrix *matrix, Error *error)
{
    if (size >= INT_MAX)
        return FAIL(error, SHEETMODE_BAD_INPUT, "a matrix of %zu rows is too large", size);
    for (size_t t = 0; t < count; t++) {
        const int i = triplets[t].row, j = triplets[t].column;
        if (min_int(i, j) < 0 || max_int(i, j) >= (int)size)
            return FAIL(error, SHEETMODE_BAD_INPUT,
                        "entry (%d, %d), counted from 0, lies outside a matrix of %zu rows", i, j,
                        size);
    }
    *matrix = (SparseMatrix){.size = size, .start = POOL_ARRAY(pool, size_t, size + 1)};
    Pool scratch = {0};
    const bool filed = matrix->start && take_entries(matrix, count, pool) &&
                       file_triplets(triplets, count, &scratch, matrix);
    pool_release(&scratch);
    if (!filed)
        return OUT_OF_MEMORY(error);
    sum_duplicates(matrix);
    return SHEETMODE_OK;
}

/* Merges the terms column by column; next[t] is the first entry of term t that is not yet merged.
 * While the sum has no room for entries, they are only counted. */
static void merge_terms(const SparseMatrix *term, const cplx *weight, size_t count, size_t *next,
                        SparseMatrix *sum)
{
    memset(next, 0, count * sizeof *next);
    size_t k = 0;
    for (size_t j = 0; j < sum->size; j++) {
        for (int row = -1; row < INT_MAX;) {
            int following = INT_MAX;
            cplx value = 0;
            for (size_t t = 0; t < count; t++) {
                const size_t end = term[t].start[j + 1];
                if (next[t] < end && term[t].row[next[t]] == row)
                    value += weight[t] * term[t].value[next[t]++];
                if (next[t] < end)
                    following = min_int(following, term[t].row[next[t]]);
            }
            if (row >= 0 && sum->row) {
                sum->row[k] = row;
                sum->value[k] = value;
            }
            k += row >= 0;
            row = following;
        }
        sum->start[j + 1] = k;
    }
}

Status sparse_combine(const SparseMatrix *term, const cplx *weight, size_t count, Pool *pool,
                      SparseMatrix *sum, Error *error)
{
    const size_t size = term[0].size;
    *sum = (SparseMatrix){.size = size, .start = POOL_ARRAY(pool, size_t, size + 1)};
    size_t *next = POOL_ARRAY(pool, size_t, count);
    if (!sum->start || !next)
        return OUT_OF_MEMORY(error);
    merge_terms(term, weight, count, next, sum);
    if (!take_entries(sum, sum->start[size], pool))
        return OUT_OF_MEMORY(error);
    merge_terms(term, weight, count, next, sum);
    pool_drop(pool, next);
    return SHEETMODE_OK;
}

/* a b without the care for infinities that some compilers take, at the price of a call. */
static inline cplx product(cplx a, cplx b)
{
    return cplx_of(creal(a) * creal(b) - cimag(a) * cimag(b),
                   creal(a) * cimag(b) + cimag(a) * creal(b));
}

void sparse_multiply_add(const SparseMatrix *matrix, bool transposed, cplx alpha, const cplx *x,
                         cplx *y)
{
    const int *row = matrix->row;
    const cplx *value = matrix->value;
    for (size_t j = 0; j < matrix->size; j++) {
        const size_t end = matrix->start[j + 1];
        if (transposed) {
            cplx sum = 0;
            for (size_t k = matrix->start[j]; k < end; k++)
                sum += product(value[k], x[row[k]]);
            y[j] += alpha * sum;
        } else {
            const cplx factor = alpha * x[j];
            for (size_t k = matrix->start[j]; k < end; k++)
                y[row[k]] += product(value[k], factor);
        }
    }
}

/* With a an entry, a x = Re a x + i Im a x, and the factor i is applied once a row. */
VECTORISED static void multiply_rows(const SparseMatrix *rows, const double *row_scale,
                                     const double *column_scale, size_t first, size_t end,
                                     const cplx *restrict x, cplx *restrict y)
{
    for (size_t i = first; i < end; i++) {
        double by_real[2] = {0, 0}, by_imaginary[2] = {0, 0};
        read_once(rows->row + rows->start[i], PAGE);
        for (size_t k = rows->start[i]; k < rows->start[i + 1]; k += CACHE_LINE / sizeof(cplx))
            read_once(rows->value + k, PAGE);
        for (size_t k = rows->start[i]; k < rows->start[i + 1]; k++) {
            const int j = rows->row[k];
            OMP(simd)
            for (int part = 0; part < 2; part++) {
                const double scaled = column_scale[j] * ((const double *)(x + j))[part];
                by_real[part] += creal(rows->value[k]) * scaled;
                by_imaginary[part] += cimag(rows->value[k]) * scaled;
            }
        }
        y[i] += row_scale[i] * cplx_of(by_real[0] - by_imaginary[1], by_real[1] + by_imaginary[0]);
    }
}

void sparse_rows_multiply_add(const SparseMatrix *rows, const double *row_scale,
                              const double *column_scale, size_t first, size_t end, const cplx *x,
                              cplx *y)
{
    multiply_rows(rows, row_scale, column_scale, first, end, x, y);
}

/* The power of two near 1 / sqrt(largest), or 1 if there is none. */
static double correction(double largest)
{
    return largest > 0 && largest <= DBL_MAX ? ldexp(1, -ilogb(largest) / 2) : 1;
}

/* Ruiz's iteration: divide every row and column by the square root of its largest entry. Each sweep
 * halves the exponents, and a symmetric matrix stays symmetric. */
void sparse_equilibrate(const SparseMatrix *matrix, double *row_scale, double *column_scale,
                        double *work)
{
    enum { MOST_SWEEPS = 12 };
    double *row_largest = work;
    for (size_t i = 0; i < matrix->size; i++)
        row_scale[i] = column_scale[i] = 1;
    bool changed = true;
    for (int sweep = 0; sweep < MOST_SWEEPS && changed; sweep++) {
        changed = false;
        memset(row_largest, 0, matrix->size * sizeof *row_largest);
        for (size_t j = 0; j < matrix->size; j++) {
            double largest = 0;
            for (size_t k = matrix->start[j]; k < matrix->start[j + 1]; k++) {
                const int i = matrix->row[k];
                const double size = fabs(creal(matrix->value[k])) + fabs(cimag(matrix->value[k]));
                const double scaled = row_scale[i] * size * column_scale[j];
                largest = scaled > largest ? scaled : largest;
                row_largest[i] = scaled > row_largest[i] ? scaled : row_largest[i];
            }
            const double factor = correction(largest);
            column_scale[j] *= factor;
            changed |= factor > 2 || factor < 0.5;
        }
        for (size_t i = 0; i < matrix->size; i++) {
            const double factor = correction(row_largest[i]);
            row_scale[i] *= factor;
            changed |= factor > 2 || factor < 0.5;
        }
    }
}
