/* Substitution reads every entry of the factors once, so its speed is that of the memory. They are
 * therefore stored in the very order in which it reads them, with no gaps.
 *
 * A strip is up to HEIGHT rows, stored column after column; a column of it fills a vector register.
 * L is its strips from the top, with a new one starting at the border, and U is its strips from the
 * bottom. The strip of some pivots is followed by their own small triangle, row by row. */
#include "sparse/strips.h"

#include "base/run.h"

#include <string.h>

enum { HEIGHT = 4 };

/* The rows of the strip that starts at `row`, if the strips end before `end`. */
static inline int height_at(int row, int end)
{
    return min_int(HEIGHT, end - row);
}

/* The first row of the last strip among `count` rows; negative if there is none. */
static inline int last_strip(int count)
{
    return (count + HEIGHT - 1) / HEIGHT * HEIGHT - HEIGHT;
}

static ALWAYS_INLINE cplx *pack_strip(const DenseFront *front, int row, int height, int left,
                                      int right, cplx *out)
{
    for (int j = left; j < right; j++, out += height) {
        const cplx *column = dense_at(front, row, j);
        if (height == HEIGHT)
            memcpy(out, column, HEIGHT * sizeof *out);
        else
            for (int i = 0; i < HEIGHT - 1; i++)
                if (i < height)
                    out[i] = column[i];
    }
    return out;
}

VECTORISED static void pack(const DenseFront *front, int pivots, cplx *lower, cplx *upper)
{
    for (int row = 0; row < pivots; row += HEIGHT) {
        const int height = height_at(row, pivots);
        lower = pack_strip(front, row, height, 0, row, lower);
        for (int i = 1; i < height; i++)
            for (int j = 0; j < i; j++)
                *lower++ = *dense_at(front, row + i, row + j);
    }
    for (int row = pivots; row < front->size; row += HEIGHT)
        lower = pack_strip(front, row, height_at(row, front->size), 0, pivots, lower);
    for (int row = last_strip(pivots); row >= 0; row -= HEIGHT) {
        const int height = height_at(row, pivots);
        upper = pack_strip(front, row, height, row + height, front->size, upper);
        for (int i = height - 1; i >= 0; i--)
            for (int j = height - 1; j >= i; j--)
                *upper++ = *dense_at(front, row + i, row + j);
    }
}

/* y -= S x, as S Re(x) + i S Im(x), which needs no shuffling of parts inside the loop. */
static ALWAYS_INLINE void subtract_rows(int height, const cplx *strip, int width, const cplx *x,
                                        cplx *y)
{
    const double *part = (const double *)strip;
    double by_real[2 * HEIGHT] = {0}, by_imaginary[2 * HEIGHT] = {0};
    for (int j = 0; j < width; j++, part += 2 * height) {
        const double re = creal(x[j]), im = cimag(x[j]);
        READ_AHEAD(part);
        OMP(simd)
        for (int i = 0; i < 2 * height; i++) {
            by_real[i] += part[i] * re;
            by_imaginary[i] += part[i] * im;
        }
    }
    for (int i = 0; i < height; i++)
        y[i] -= cplx_of(by_real[2 * i] - by_imaginary[2 * i + 1],
                        by_real[2 * i + 1] + by_imaginary[2 * i]);
}

/* The same with the height a constant for the compiler. Returns the end of the strip. */
static ALWAYS_INLINE const cplx *subtract_strip(int height, const cplx *strip, int width,
                                                const cplx *x, cplx *y)
{
    if (height == HEIGHT)
        subtract_rows(HEIGHT, strip, width, x, y);
    else if (height == 3)
        subtract_rows(3, strip, width, x, y);
    else if (height == 2)
        subtract_rows(2, strip, width, x, y);
    else
        subtract_rows(1, strip, width, x, y);
    return strip + height * width;
}

VECTORISED static void solve_lower(const cplx *lower, int size, int pivots, cplx *x)
{
    for (int row = 0; row < pivots; row += HEIGHT) {
        const int height = height_at(row, pivots);
        lower = subtract_strip(height, lower, row, x, x + row);
        for (int i = 1; i < height; i++)
            for (int j = 0; j < i; j++)
                x[row + i] -= *lower++ * x[row + j];
    }
    for (int row = pivots; row < size; row += HEIGHT)
        lower = subtract_strip(height_at(row, size), lower, pivots, x, x + row);
}

VECTORISED static void solve_upper(const cplx *upper, int size, int pivots, cplx *x)
{
    for (int row = last_strip(pivots); row >= 0; row -= HEIGHT) {
        const int height = height_at(row, pivots);
        upper = subtract_strip(height, upper, size - row - height, x + row + height, x + row);
        for (int i = height - 1; i >= 0; i--) {
            cplx sum = x[row + i];
            for (int j = height - 1; j > i; j--)
                sum -= *upper++ * x[row + j];
            x[row + i] = sum * *upper++;
        }
    }
}

/* x -= S^T y for the strip S that ends at `end`. Returns its start. */
VECTORISED static const cplx *subtract_transposed(int height, const cplx *end, int width,
                                                  const cplx *y, cplx *x)
{
    for (int j = width - 1; j >= 0; j--) {
        end -= height;
        cplx sum = 0;
        for (int i = 0; i < height; i++)
            sum += end[i] * y[i];
        x[j] -= sum;
    }
    return end;
}

void strips_pack(const DenseFront *front, int pivots, cplx *lower, cplx *upper)
{
    pack(front, pivots, lower, upper);
}

void strips_solve_lower(const cplx *lower, int size, int pivots, cplx *x)
{
    solve_lower(lower, size, pivots, x);
}

void strips_solve_upper(const cplx *upper, int size, int pivots, cplx *x)
{
    solve_upper(upper, size, pivots, x);
}

/* The transposed solves take the same steps backwards. */

void strips_solve_upper_transposed(const cplx *upper, int size, int pivots, cplx *x)
{
    upper += lower_entries(size, pivots) + (size_t)pivots;
    for (int row = 0; row < pivots; row += HEIGHT) {
        const int height = height_at(row, pivots);
        for (int i = 0; i < height; i++) {
            x[row + i] *= *--upper;
            for (int j = i + 1; j < height; j++)
                x[row + j] -= *--upper * x[row + i];
        }
        upper = subtract_transposed(height, upper, size - row - height, x + row, x + row + height);
    }
}

void strips_solve_lower_transposed(const cplx *lower, int size, int pivots, cplx *x)
{
    lower += lower_entries(size, pivots);
    for (int row = pivots + last_strip(size - pivots); row >= pivots; row -= HEIGHT)
        lower = subtract_transposed(height_at(row, size), lower, pivots, x + row, x);
    for (int row = last_strip(pivots); row >= 0; row -= HEIGHT) {
        const int height = height_at(row, pivots);
        for (int i = height - 1; i > 0; i--)
            for (int j = i - 1; j >= 0; j--)
                x[row + j] -= *--lower * x[row + i];
        lower = subtract_transposed(height, lower, row, x + row, x);
    }
}
