/* The loops see a complex vector as its real and imaginary parts in turn, and keep their sums in
 * registers. While they compute, they ask for the rows that the pass will come to next. */
#include "eigen/kernels.h"

#include "base/prefetch.h"

enum { GROUP = 4, LANES = 8 };

/* `count` sums on `length` parts from `part` on. With a the block's column and w its weight,
 * a w = a Re w + i a Im w, and the factor i is applied once at the end. */
static ALWAYS_INLINE void add_parts(int count, int length, size_t part, Tall block,
                                    const cplx *weights, cplx *sums, size_t stride)
{
    double by_real[GROUP][LANES] = {{0}}, by_imaginary[GROUP][LANES] = {{0}};
    const double *a = (const double *)block.entries + part;
    for (int j = 0; j < block.columns; j++, a += 2 * block.stride) {
        if (count > 1) /* a single sum has no time to spare for it */
            read_soon(a, TALL_MOST_ROWS * sizeof(cplx));
        for (int s = 0; s < count; s++) {
            const cplx weight = weights[s * block.columns + j];
            OMP(simd)
            for (int i = 0; i < length; i++) {
                by_real[s][i] += a[i] * creal(weight);
                by_imaginary[s][i] += a[i] * cimag(weight);
            }
        }
    }
    for (int s = 0; s < count; s++) {
        double *restrict sum = (double *)(sums + (size_t)s * stride) + part;
        for (int i = 0; i < length; i += 2) {
            sum[i] += by_real[s][i] - by_imaginary[s][i + 1];
            sum[i + 1] += by_real[s][i + 1] + by_imaginary[s][i];
        }
    }
}

static ALWAYS_INLINE void add_sums(int count, Tall block, const cplx *weights, cplx *sums,
                                   size_t stride)
{
    size_t part = 0;
    for (; part + LANES <= 2 * (size_t)block.rows; part += LANES)
        add_parts(count, LANES, part, block, weights, sums, stride);
    for (; part < 2 * (size_t)block.rows; part += 2)
        add_parts(count, 2, part, block, weights, sums, stride);
}

VECTORISED static void accumulate(Tall block, const cplx *weights, Tall sums)
{
    for (int done = 0, width; done < sums.columns; done += width) {
        cplx *sum = sums.entries + (size_t)done * sums.stride;
        const cplx *weight = weights + done * block.columns;
        width = sums.columns - done >= GROUP ? GROUP : min_int(sums.columns - done, 2);
        if (width == GROUP)
            add_sums(GROUP, block, weight, sum, sums.stride);
        else if (width == 2)
            add_sums(2, block, weight, sum, sums.stride);
        else
            add_sums(1, block, weight, sum, sums.stride);
    }
}

void tall_accumulate(Tall block, const cplx *weights, Tall sums)
{
    accumulate(block, weights, sums);
}

/* Seen as real vectors, conj(a) . x = a . x + i a . (-i x). Takes up to GROUP columns; a last group
 * of fewer repeats one to no effect. */
VECTORISED static void overlap_group(Tall group, const double *x, const double *turned, size_t lead,
                                     cplx *overlaps)
{
    const size_t length = 2 * (size_t)group.rows, whole = length - length % LANES;
    const double *a[GROUP];
    for (int j = 0; j < GROUP; j++)
        a[j] = (const double *)(group.entries + (size_t)(j % group.columns) * group.stride);
    double re[GROUP][LANES] = {{0}}, im[GROUP][LANES] = {{0}};
    for (size_t i = 0; i < whole; i += LANES)
        for (int j = 0; j < GROUP; j++) {
            read_soon(a[j] + i, lead);
            OMP(simd)
            for (size_t lane = 0; lane < LANES; lane++) {
                re[j][lane] += a[j][i + lane] * x[i + lane];
                im[j][lane] += a[j][i + lane] * turned[i + lane];
            }
        }
    for (int j = 0; j < group.columns; j++) {
        overlaps[j] = 0;
        for (size_t lane = 0; lane < LANES; lane++)
            overlaps[j] += cplx_of(re[j][lane], im[j][lane]);
        for (size_t i = whole; i < length; i++)
            overlaps[j] += a[j][i] * cplx_of(x[i], turned[i]);
    }
}

void tall_overlaps(Tall block, const cplx *x, bool is_last_use, cplx *overlaps)
{
    const size_t lead = is_last_use ? TALL_MOST_ROWS * sizeof(cplx) : 0;
    _Alignas(64) cplx turned[TALL_MOST_ROWS] = {0};
    for (int i = 0; i < block.rows; i++)
        turned[i] = cplx_of(cimag(x[i]), -creal(x[i]));
    for (int first = 0; first < block.columns; first += GROUP) {
        const Tall group = {block.entries + (size_t)first * block.stride, block.stride, block.rows,
                            min_int(GROUP, block.columns - first)};
        overlap_group(group, (const double *)x, (const double *)turned, lead, overlaps + first);
    }
}
