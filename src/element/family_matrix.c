/* An element's matrix by sum factorisation. With test functions T_a(xi) T_b(eta), trial functions
 * U_c(xi) U_d(eta) and coefficients C at the points (i, j),
 *
 *     M[ab][cd] = sum_j T_b(j) U_d(j) X_j[a][c],     X_j[a][c] = sum_i C(i, j) T_a(i) U_c(i),
 *
 * which costs p^5 operations, not p^6. */
#include "base/run.h"
#include "element/family.h"

#include <string.h>

enum { TOGETHER = 4, HELD = 8 };

/* The factors by which some rows add to a few others. */
typedef struct {
    int sources, targets;
    double factor[MAX_POINTS][TOGETHER];
} Mixture;

typedef struct {
    const Family *family;
    const Element *element;
    size_t index;
    const cplx *factor;
    cplx *weights; /* C */
    cplx *lines;   /* X */
} Work;

/* Sums the terms that join two channels into C. False if there are none. */
static bool combine_powers(const Work *work, int test, int trial)
{
    const size_t lane = work->index % LANES;
    bool any = false;
    for (int t = 0; t < work->family->term_count; t++) {
        const Term *term = &work->family->terms[t];
        if (term->test != test || term->trial != trial)
            continue;
        const RealLanes *re = family_coefficients(work->family, 0, work->index / LANES, term->slot);
        const RealLanes *im = family_coefficients(work->family, 1, work->index / LANES, term->slot);
        const cplx factor = term->sign * work->factor[term->power];
        for (int q = 0; q < work->element->points; q++)
            work->weights[q] =
                (any ? work->weights[q] : 0) +
                factor * cplx_of(re[q].lane[lane], work->family->is_complex[work->index / LANES]
                                                       ? im[q].lane[lane]
                                                       : 0);
        any = true;
    }
    return any;
}

/* The next function's work on `width` doubles of each row, whose sums stay in registers. */
static ALWAYS_INLINE void add_columns(int width, const Mixture *mixture, int step,
                                      const double *restrict in, double *restrict out)
{
    double sum[TOGETHER][HELD];
    for (int b = 0; b < TOGETHER; b++) {
        OMP(simd)
        for (int i = 0; i < width; i++)
            sum[b][i] = mixture->factor[0][b] * in[i];
    }
    for (int j = 1; j < mixture->sources; j++)
        for (int b = 0; b < TOGETHER; b++) {
            OMP(simd)
            for (int i = 0; i < width; i++)
                sum[b][i] += mixture->factor[j][b] * in[j * step + i];
        }
    for (int b = 0; b < TOGETHER; b++)
        if (b < mixture->targets) {
            OMP(simd)
            for (int i = 0; i < width; i++)
                out[b * step + i] += sum[b][i];
        }
}

/* Row b of `out` += sum over j of factor[j][b] * (row j of `rows`), for rows of `length` numbers.
 */
VECTORISED static void add_rows(const Mixture *mixture, int length, const cplx *restrict rows,
                                cplx *restrict out)
{
    const double *in = (const double *)rows;
    double *sum = (double *)out;
    int done = 0;
    for (; done + HELD <= 2 * length; done += HELD)
        add_columns(HELD, mixture, 2 * length, in + done, sum + done);
    for (; done < 2 * length; done += 2)
        add_columns(2, mixture, 2 * length, in + done, sum + done);
}

/* Adds the X of one pair of channels, stored as [j][c][a]. */
VECTORISED static void add_lines(const Work *work, const Channel *test, const Channel *trial,
                                 cplx *restrict lines)
{
    const Table *rows = element_table(work->element, test->field, 0);
    const Table *columns = element_table(work->element, trial->field, 0);
    const int width = rows->points, height = work->element->points / width;
    for (int j = 0; j < height; j++)
        for (int c = 0; c < columns->functions; c++) {
            double re[MAX_POINTS] = {0}, im[MAX_POINTS] = {0};
            for (int i = 0; i < width; i++) {
                const cplx weight =
                    work->weights[i + width * j] * columns->at[trial->derivative[0]][i][c];
                OMP(simd)
                for (int a = 0; a < MAX_POINTS; a++) {
                    re[a] += creal(weight) * rows->at[test->derivative[0]][i][a];
                    im[a] += cimag(weight) * rows->at[test->derivative[0]][i][a];
                }
            }
            for (int a = 0; a < rows->functions; a++)
                *lines++ += cplx_of(re[a], im[a]);
        }
}

/* Adds to the block of two fields, stored as [d][b][c][a], the terms with given derivatives along
 * eta. */
static void add_to_block(const Work *work, const int field[2], const int derivative[2], cplx *block)
{
    const Element *element = work->element;
    const Channel *channels = element->type->channels;
    const Table *rows = element_table(element, field[0], 1);
    const Table *columns = element_table(element, field[1], 1);
    const int length = element_table(element, field[0], 0)->functions *
                       element_table(element, field[1], 0)->functions;
    bool any = false;
    for (int test = 0; test < element->type->channel_count; test++)
        for (int trial = 0; trial < element->type->channel_count; trial++) {
            if (channels[test].field != field[0] || channels[test].derivative[1] != derivative[0] ||
                channels[trial].field != field[1] ||
                channels[trial].derivative[1] != derivative[1] ||
                !combine_powers(work, test, trial))
                continue;
            if (!any)
                memset(work->lines, 0, (size_t)(length * rows->points) * sizeof(cplx));
            any = true;
            add_lines(work, &channels[test], &channels[trial], work->lines);
        }
    for (int d = 0; any && d < columns->functions; d++)
        for (int b = 0; b < rows->functions; b += TOGETHER) {
            Mixture mixture = {rows->points, min_int(TOGETHER, rows->functions - b), {{0}}};
            for (int j = 0; j < mixture.sources; j++)
                for (int i = 0; i < mixture.targets; i++)
                    mixture.factor[j][i] =
                        rows->at[derivative[0]][j][b + i] * columns->at[derivative[1]][j][d];
            add_rows(&mixture, length, work->lines, block + (d * rows->functions + b) * length);
        }
}

/* Writes a block to the rows and columns that `place` gives its functions, with their weights. */
static void place_block(const Work *work, const int field[2], const cplx *block, const int *place,
                        int size, cplx *matrix)
{
    const Element *element = work->element;
    const Link *links = family_links(work->family, work->index);
    const int row_width = element_table(element, field[0], 0)->functions;
    const int column_width = element_table(element, field[1], 0)->functions;
    for (int d = element->offset[field[1]]; d < element->offset[field[1] + 1]; d += column_width)
        for (int b = element->offset[field[0]]; b < element->offset[field[0] + 1]; b += row_width)
            for (int column = d; column < d + column_width; column++)
                for (int row = b; row < b + row_width; row++, block++)
                    if (place[row] >= 0 && place[column] >= 0)
                        matrix[place[row] + size * place[column]] =
                            (double)(links[row].weight * links[column].weight) * *block;
}

void family_matrix(const Family *family, size_t element, const cplx factor[MAX_POWER + 1],
                   void *scratch, cplx *matrix)
{
    cplx *weights = scratch, *lines = weights + MAX_GRID, *block = lines + MAX_GRID * MAX_POINTS;
    const Work work = {family, &family->element, element, factor, weights, lines};
    const int *offset = family->element.offset;
    const Link *links = family_links(family, element);
    int place[MAX_ELEMENT_SIZE] = {0}, size = 0;
    for (int i = 0; i < element_size(&family->element); i++)
        place[i] = links[i].unknown == NO_UNKNOWN ? -1 : size++;

    for (int test = 0; test < family->element.type->field_count; test++)
        for (int trial = 0; trial < family->element.type->field_count; trial++) {
            const int field[2] = {test, trial};
            const int entries =
                (offset[test + 1] - offset[test]) * (offset[trial + 1] - offset[trial]);
            memset(block, 0, (size_t)entries * sizeof *block);
            for (int pair = 0; pair < 4; pair++)
                add_to_block(&work, field, (const int[]){pair / 2, pair % 2}, block);
            place_block(&work, field, block, place, size, matrix);
        }
}
