/* Products with the matrices of a family, a batch of elements at a time: interpolate the channels
 * to the points, multiply by the coefficients, and integrate against the test functions. */
#include "base/run.h"
#include "element/family.h"

#include <string.h>

/* A table of functions as a matrix, or as its transpose. */
typedef struct {
    const double *entry;
    int rows, columns, row_step, column_step;
} Factor;

static Factor to_points(const Table *table, int derivative)
{
    return (Factor){table->at[derivative][0], table->points, table->functions, MAX_POINTS, 1};
}

static Factor to_functions(const Table *table, int derivative)
{
    return (Factor){table->at[derivative][0], table->functions, table->points, 1, MAX_POINTS};
}

/* `count` rows of a product at once, so that their sums stay in registers and do not wait for each
 * other. `step` is the distance between successive items, in the source and in the target. */
static ALWAYS_INLINE void contract_rows(int count, Factor factor, int first, int step,
                                        const Lanes *restrict source, bool add,
                                        Lanes *restrict target)
{
    enum { MOST_ROWS = 4 };
    double sum[MOST_ROWS][2 * LANES];
    for (int row = 0; row < count; row++) {
        OMP(simd)
        for (int lane = 0; lane < 2 * LANES; lane++)
            sum[row][lane] = add ? target[(first + row) * step].part[lane] : 0;
    }
    const double *entry = factor.entry + first * factor.row_step;
    for (int column = 0; column < factor.columns; column++, entry += factor.column_step)
        for (int row = 0; row < count; row++) {
            OMP(simd)
            for (int lane = 0; lane < 2 * LANES; lane++)
                sum[row][lane] += entry[row * factor.row_step] * source[column * step].part[lane];
        }
    for (int row = 0; row < count; row++) {
        OMP(simd)
        for (int lane = 0; lane < 2 * LANES; lane++)
            target[(first + row) * step].part[lane] = sum[row][lane];
    }
}

/* Applies the factor along one index of a two-index array, and adds to `out` or overwrites it.
 * Along xi the other index is the slow one, and along eta the fast one. */
VECTORISED static void contract(Factor factor, int axis, int others, const Lanes *restrict in,
                                bool add, Lanes *restrict out)
{
    const int step = axis ? others : 1;
    for (int other = 0; other < others; other++) {
        const Lanes *source = in + (axis ? other : other * factor.columns);
        Lanes *target = out + (axis ? other : other * factor.rows);
        int row = 0;
        for (; row + 4 <= factor.rows; row += 4)
            contract_rows(4, factor, row, step, source, add, target);
        if (factor.rows - row == 3)
            contract_rows(3, factor, row, step, source, add, target);
        else if (factor.rows - row == 2)
            contract_rows(2, factor, row, step, source, add, target);
        else if (factor.rows - row == 1)
            contract_rows(1, factor, row, step, source, add, target);
    }
}

/* sum = sign a b, plus what it held if `add`. */
VECTORISED static void multiply(int count, double sign, const Lanes *restrict a,
                                const Lanes *restrict b, bool add, Lanes *restrict sum)
{
    for (int q = 0; q < count; q++) {
        READ_AHEAD(a[q].part);
        READ_AHEAD(a[q].part + LANES);
        OMP(simd)
        for (int re = 0; re < LANES; re++) {
            const int im = LANES + re;
            const double real = a[q].part[re] * b[q].part[re] - a[q].part[im] * b[q].part[im];
            const double imaginary = a[q].part[re] * b[q].part[im] + a[q].part[im] * b[q].part[re];
            sum[q].part[re] = sign * real + (add ? sum[q].part[re] : 0);
            sum[q].part[im] = sign * imaginary + (add ? sum[q].part[im] : 0);
        }
    }
}

static int batch_width(const Family *family, size_t batch)
{
    return (int)min_size(LANES, family->count - batch * LANES);
}

static void gather(const Family *family, size_t batch, const cplx *vector, Lanes *local)
{
    const int size = element_size(&family->element), width = batch_width(family, batch);
    if (width < LANES)
        memset(local, 0, (size_t)size * sizeof *local);
    for (int lane = 0; lane < width; lane++) {
        const Link *links = family_links(family, batch * LANES + (size_t)lane);
        for (int i = 0; i < size; i++) {
            const cplx value = (double)links[i].weight * vector[max_int(links[i].unknown, 0)];
            local[i].part[lane] = creal(value);
            local[i].part[LANES + lane] = cimag(value);
        }
    }
}

void family_scatter(const Family *family, size_t batch, const Lanes *part, cplx *sum)
{
    const int size = element_size(&family->element);
    for (int lane = 0; lane < batch_width(family, batch); lane++) {
        const Link *links = family_links(family, batch * LANES + (size_t)lane);
        for (int i = 0; i < size; i++)
            if (links[i].unknown != NO_UNKNOWN)
                sum[links[i].unknown] += (double)links[i].weight *
                                         cplx_of(part[i].part[lane], part[i].part[LANES + lane]);
    }
}

/* Channels of one field with the same derivative along xi share their contraction along xi, if
 * they are listed next to each other. */
static bool share_xi(const Channel *a, const Channel *b)
{
    return a->field == b->field && a->derivative[0] == b->derivative[0];
}

static void interpolate(const Element *element, const bool *needed, const Lanes *local, Lanes *half,
                        Lanes *values)
{
    const Channel *held = NULL;
    for (int c = 0; c < element->type->channel_count; c++) {
        if (!needed[c])
            continue;
        const Channel *channel = &element->type->channels[c];
        const Table *xi = element_table(element, channel->field, 0);
        const Table *eta = element_table(element, channel->field, 1);
        if (!held || !share_xi(held, channel))
            contract(to_points(xi, channel->derivative[0]), 0, eta->functions,
                     local + element->offset[channel->field], false, half);
        held = channel;
        contract(to_points(eta, channel->derivative[1]), 1, xi->points, half, false,
                 values + c * element->points);
    }
}

static void integrate(const Element *element, const Lanes *fluxes, Lanes *half, Lanes *part)
{
    bool has_part[MAX_FIELDS] = {false};
    const int count = element->type->channel_count;
    for (int c = 0; c < count; c++) {
        const Channel *channel = &element->type->channels[c];
        const Table *xi = element_table(element, channel->field, 0);
        const Table *eta = element_table(element, channel->field, 1);
        contract(to_functions(eta, channel->derivative[1]), 1, xi->points,
                 fluxes + c * element->points, c > 0 && share_xi(channel - 1, channel), half);
        if (c + 1 < count && share_xi(channel, channel + 1))
            continue;
        contract(to_functions(xi, channel->derivative[0]), 0, eta->functions, half,
                 has_part[channel->field], part + element->offset[channel->field]);
        has_part[channel->field] = true;
    }
}

void family_apply(const Family *family, size_t batch, const cplx *const w[MAX_POWER + 1],
                  void *scratch, Lanes *part)
{
    const Element *element = &family->element;
    const int points = element->points, all_points = element->type->channel_count * points;
    Lanes *local = scratch, *values = local + element_size(element);
    Lanes *fluxes = values + all_points, *half = fluxes + all_points;
    bool has_flux[MAX_CHANNELS] = {false};

    for (int first = 0, end = 0; first < family->term_count; first = end) {
        const int power = family->terms[first].power;
        bool needed[MAX_CHANNELS] = {false};
        for (; end < family->term_count && family->terms[end].power == power; end++)
            needed[family->terms[end].trial] = true;
        if (!w[power])
            continue;
        gather(family, batch, w[power], local);
        interpolate(element, needed, local, half, values);
        for (const Term *term = family->terms + first; term < family->terms + end; term++) {
            multiply(points, term->sign, family_coefficients(family, batch, term->slot),
                     values + term->trial * points, has_flux[term->test],
                     fluxes + term->test * points);
            has_flux[term->test] = true;
        }
    }
    for (int c = 0; c < element->type->channel_count; c++)
        if (!has_flux[c])
            memset(fluxes + c * points, 0, (size_t)points * sizeof *fluxes);
    integrate(element, fluxes, half, part);
}
