/* The loops take four columns at a time, in forms that compilers vectorise. A last group of fewer
 * columns repeats one to no effect. */
#include "eigen/kernels.h"

#include "base/run.h"

enum { GROUP = 4, LANES = 8 };

typedef struct {
    const cplx *column[GROUP];
    int count;
    size_t rows;
} Group;

static Group group_at(Tall block, int first)
{
    Group group = {.count = min_int(GROUP, block.columns - first), .rows = (size_t)block.rows};
    for (int j = 0; j < GROUP; j++)
        group.column[j] = block.entries + (size_t)(first + j % group.count) * block.stride;
    return group;
}

/* The weights of a group's columns in one sum. */
typedef struct {
    cplx of[GROUP];
} Weights;

static inline cplx add_row(cplx sum, const Group *group, size_t i, const Weights *weights)
{
    for (int j = 0; j < GROUP; j++)
        sum += group->column[j][i] * weights->of[j];
    return sum;
}

VECTORISED static void add_to_one(Group group, const Weights *restrict weights, cplx *restrict sum)
{
    for (size_t i = 0; i < group.rows; i++)
        sum[i] = add_row(sum[i], &group, i, weights);
}

VECTORISED static void add_to_four(Group group, const Weights *restrict weights, cplx *restrict a,
                                   cplx *restrict b, cplx *restrict c, cplx *restrict d)
{
    for (size_t i = 0; i < group.rows; i++) {
        a[i] = add_row(a[i], &group, i, weights);
        b[i] = add_row(b[i], &group, i, weights + 1);
        c[i] = add_row(c[i], &group, i, weights + 2);
        d[i] = add_row(d[i], &group, i, weights + 3);
    }
}

void tall_accumulate(Tall block, const cplx *weights, Tall sums)
{
    for (int done = 0, width; done < sums.columns; done += width) {
        width = sums.columns - done >= GROUP ? GROUP : 1;
        cplx *sum = sums.entries + (size_t)done * sums.stride;
        for (int first = 0; first < block.columns; first += GROUP) {
            const Group group = group_at(block, first);
            Weights tile[GROUP] = {0};
            for (int s = 0; s < width; s++)
                for (int j = 0; j < group.count; j++)
                    tile[s].of[j] = weights[(done + s) * block.columns + first + j];
            if (width == 1)
                add_to_one(group, tile, sum);
            else
                add_to_four(group, tile, sum, sum + sums.stride, sum + 2 * sums.stride,
                            sum + 3 * sums.stride);
        }
    }
}

/* Seen as real vectors, conj(a) . x = a . x + i a . (-i x). Each sum runs in several lanes. */
VECTORISED static void overlap_group(Group group, const double *x, const double *turned,
                                     cplx *overlaps)
{
    const size_t length = 2 * group.rows, whole = length - length % LANES;
    double re[GROUP][LANES] = {{0}}, im[GROUP][LANES] = {{0}};
    for (size_t i = 0; i < whole; i += LANES)
        for (int j = 0; j < GROUP; j++) {
            const double *a = (const double *)group.column[j];
            OMP(simd)
            for (size_t lane = 0; lane < LANES; lane++) {
                re[j][lane] += a[i + lane] * x[i + lane];
                im[j][lane] += a[i + lane] * turned[i + lane];
            }
        }
    for (int j = 0; j < group.count; j++) {
        overlaps[j] = 0;
        for (size_t lane = 0; lane < LANES; lane++)
            overlaps[j] += cplx_of(re[j][lane], im[j][lane]);
        for (size_t i = whole; i < length; i++)
            overlaps[j] += ((const double *)group.column[j])[i] * cplx_of(x[i], turned[i]);
    }
}

void tall_overlaps(Tall block, const cplx *x, cplx *overlaps)
{
    _Alignas(64) cplx turned[TALL_MOST_ROWS] = {0};
    for (int i = 0; i < block.rows; i++)
        turned[i] = cplx_of(cimag(x[i]), -creal(x[i]));
    for (int first = 0; first < block.columns; first += GROUP)
        overlap_group(group_at(block, first), (const double *)x, (const double *)turned,
                      overlaps + first);
}
