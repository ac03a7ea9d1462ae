/* Partial factorisation of a front, with S = F22 - L21 U12:
 *
 *     P [F11 F12] Q = [L11 0] [U11 U12]
 *       [F21 F22]     [L21 I] [ 0   S ]
 *
 * The columns are halved recursively, so that nearly all the work is in matrix products. A pivot
 * must come from a complete row, and be at least THRESHOLD times the largest entry of its column.
 * A column that has none is put last, and left to the parent front if it still has none then. */
#include "sparse/dense.h"

#include "base/blas.h"
#include "base/run.h"

/* clang does not vectorise a maximum of doubles, and would warn that it was asked to. */
#ifdef __clang__
#pragma clang diagnostic ignored "-Wpass-failed"
#endif

static const double THRESHOLD = 0.01;
static const double DIAGONAL_PREFERENCE = 0.5; /* this near the best, it saves an exchange */

enum {
    NARROW = 4,  /* so few pivots are applied by plain loops */
    PANEL = 192, /* columns that one thread updates at a time */
    TILE = 64,   /* rows and columns of a real factor that are copied at a time */
};

/* The loops below see a complex vector as its real and imaginary parts in turn. */

/* The largest magnitude of a real or imaginary part; NaN if any is not finite. */
static inline double largest_part(const cplx *x, int count)
{
    const double *part = (const double *)x;
    double largest = 0, poison = 0;
    OMP(simd reduction(max : largest) reduction(+ : poison))
    for (int i = 0; i < 2 * count; i++) {
        largest = fabs(part[i]) > largest ? fabs(part[i]) : largest;
        poison += 0 * part[i];
    }
    return largest + poison;
}

static inline void scale(cplx *x, int count, cplx factor)
{
    double *part = (double *)x;
    for (int i = 0; i < 2 * count; i += 2) {
        const double re = part[i], im = part[i + 1];
        part[i] = re * creal(factor) - im * cimag(factor);
        part[i + 1] = im * creal(factor) + re * cimag(factor);
    }
}

static void exchange(cplx *a, cplx *b, int count, size_t step, int *label_a, int *label_b)
{
    for (size_t i = 0; i < (size_t)count * step; i += step) {
        const cplx kept = a[i];
        a[i] = b[i];
        b[i] = kept;
    }
    const int label = *label_a;
    *label_a = *label_b;
    *label_b = label;
}

/* Makes column j a column of L if it has a stable pivot. Returns 1 if so, 0 if not, or a fault. */
VECTORISED static int take_pivot(const DenseFront *front, int j)
{
    cplx *column = dense_at(front, 0, j);
    const double best = largest_part(column + j, front->summed - j);
    const double outside = largest_part(column + front->summed, front->size - front->summed);
    if (isnan(best) || isnan(outside))
        return FRONT_NOT_FINITE;
    if (best == 0 && outside == 0)
        return FRONT_SINGULAR;
    if (best == 0 || best < THRESHOLD * outside)
        return 0;
    const double diagonal = fmax(fabs(creal(column[j])), fabs(cimag(column[j])));
    if (diagonal <= DIAGONAL_PREFERENCE * best || diagonal < THRESHOLD * outside) {
        int i = j;
        while (fabs(creal(column[i])) < best && fabs(cimag(column[i])) < best)
            i++;
        exchange(dense_at(front, i, 0), dense_at(front, j, 0), front->size, (size_t)front->size,
                 &front->rows[i], &front->rows[j]);
    }
    column[j] = 1 / column[j];
    if (!cplx_is_finite(column[j]))
        return FRONT_SINGULAR;
    scale(column + j + 1, front->size - j - 1, column[j]);
    return 1;
}

/* Applies `width` columns of L, from the diagonal at `lower` down `height` rows, to the same rows
 * of `count` columns from `target`. */
static inline void apply_columns(int width, const cplx *lower, cplx *target, size_t step,
                                 int height, int count)
{
    const double *restrict l = (const double *)lower;
    for (int j = 0; j < count; j++, target += step) {
        cplx u[NARROW];
        for (int p = 0; p < width; p++) {
            u[p] = target[p];
            for (int q = 0; q < p; q++)
                u[p] -= lower[(size_t)q * step + (size_t)p] * u[q];
            target[p] = u[p];
        }
        double *restrict y = (double *)target;
        for (size_t i = 2 * (size_t)width; i < 2 * (size_t)height; i += 2) {
            double by_real[2] = {y[i], y[i + 1]}, by_imaginary[2] = {-0.0, -0.0};
            for (size_t p = 0; p < (size_t)width; p++) {
                for (size_t k = 0; k < 2; k++) {
                    by_real[k] -= l[2 * p * step + i + k] * creal(u[p]);
                    by_imaginary[k] += l[2 * p * step + i + k] * cimag(u[p]);
                }
            }
            y[i] = by_real[0] + by_imaginary[1];
            y[i + 1] = by_real[1] - by_imaginary[0];
        }
    }
}

/* With the width a constant, the compiler unrolls the loops over it. */
VECTORISED static void apply_narrow(int width, const cplx *lower, cplx *target, size_t step,
                                    int height, int count)
{
    if (width == 1)
        apply_columns(1, lower, target, step, height, count);
    else if (width == 2)
        apply_columns(2, lower, target, step, height, count);
    else if (width == 3)
        apply_columns(3, lower, target, step, height, count);
    else if (width == NARROW)
        apply_columns(NARROW, lower, target, step, height, count);
}

static bool is_real(const cplx *block, int rows, int columns, size_t step)
{
    for (int j = 0; j < columns; j++, block += step)
        for (int i = 0; i < rows; i++)
            if (cimag(block[i]) != 0)
                return false;
    return true;
}

/* C -= A B, where C is m x n and A is m x k. If B is real, A and C pass for real matrices with
 * twice the rows, which halves the work. */
static void subtract_product(int m, int n, int k, const cplx *a, const cplx *b, cplx *c, int step)
{
    const size_t stride = (size_t)step;
    if (m == 0 || !is_real(b, k, n, stride)) {
        blas_gemm('N', 'N', m, n, k, -1, a, step, b, step, 1, c, step);
        return;
    }
    const int rows = 2 * m, real_step = 2 * step;
    const double minus_one = -1, one = 1;
    double tile[TILE * TILE];
    for (int left = 0; left < n; left += TILE)
        for (int top = 0; top < k; top += TILE) {
            const int width = min_int(TILE, n - left), height = min_int(TILE, k - top);
            for (int j = 0; j < width; j++)
                for (int i = 0; i < height; i++)
                    tile[j * height + i] =
                        creal(b[(size_t)(left + j) * stride + (size_t)(top + i)]);
            dgemm_("N", "N", &rows, &width, &height, &minus_one,
                   (const double *)(a + (size_t)top * stride), &real_step, tile, &height, &one,
                   (double *)(c + (size_t)left * stride), &real_step, 1, 1);
        }
}

/* Near half of `count`, which is at least 2, and a multiple of NARROW where it can be. */
static int first_half(int count)
{
    return count <= NARROW ? count / 2 : (count / 2 + NARROW - 1) / NARROW * NARROW;
}

/* Applies the pivots first .. end - 1 to the rows above `bottom` of `count` columns from `column`:
 * U = L11^-1 F on the pivots' rows, and F -= L21 U below them. */
static void apply_pivots(const DenseFront *front, int first, int end, int bottom, int column,
                         int count)
{
    const int width = end - first, step = front->size;
    if (width <= NARROW) {
        apply_narrow(width, dense_at(front, first, first), dense_at(front, first, column),
                     (size_t)step, bottom - first, count);
    } else if (bottom == end) {
        const int middle = first + first_half(width);
        apply_pivots(front, first, middle, end, column, count);
        apply_pivots(front, middle, end, end, column, count);
    } else {
        apply_pivots(front, first, end, end, column, count);
        subtract_product(bottom - end, count, width, dense_at(front, end, first),
                         dense_at(front, first, column), dense_at(front, end, column), step);
    }
}

/* Brings the columns left .. right - 1 up to date with the pivots first .. end - 1. The panels are
 * the same whoever works on them. */
static void update(const DenseFront *front, int first, int end, int left, int right)
{
    if (first == end || left == right)
        return;
    const int pairs = (right - left + PANEL) / (2 * PANEL);
    if (pairs == 0) {
        apply_pivots(front, first, end, front->size, left, right - left);
        return;
    }
    const int width = (right - left - 1) / (2 * pairs) + 1;
    for (int column = left; column < right; column += width) {
        OMP(task if (front->parallel))
        apply_pivots(front, first, end, front->size, column, min_int(width, right - column));
    }
    OMP(taskwait)
}

/* Tries each of the columns first .. end - 1 once, as the pivots from `first` on. Returns how many
 * succeed, or a fault. The others follow them, up to date with them. */
static int try_columns(const DenseFront *front, int first, int end)
{
    if (end - first == 1)
        return take_pivot(front, first);
    const int middle = first + first_half(end - first);
    const int early = try_columns(front, first, middle);
    if (early < 0)
        return early;
    const int next = first + early, failed = middle - next;
    update(front, first, next, middle, end);
    for (int i = 0; i < min_int(failed, end - middle); i++)
        exchange(dense_at(front, 0, next + i), dense_at(front, 0, end - 1 - i), front->size, 1,
                 &front->columns[next + i], &front->columns[end - 1 - i]);
    const int late = try_columns(front, next, end - failed);
    if (late < 0)
        return late;
    update(front, next, next + late, end - failed, end);
    return early + late;
}

int dense_eliminate(const DenseFront *front)
{
    int pivots = 0;
    while (pivots < front->summed) {
        const int found = try_columns(front, pivots, front->summed);
        if (found < 0)
            return found;
        if (found == 0)
            break;
        pivots += found;
    }
    update(front, 0, pivots, front->summed, front->size);
    return pivots;
}
