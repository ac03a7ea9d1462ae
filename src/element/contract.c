#include "element/contract.h"

#include "base/legendre.h"
#include "base/run.h"

/* target = factor source, plus what it held if `add`. `step` is the distance between successive
 * items, in the source and in the target. */
static ALWAYS_INLINE void contract_line(int columns, Factor factor, int step,
                                        const Lanes *restrict source, bool add,
                                        Lanes *restrict target)
{
    const double *entry = factor.entry;
    for (int row = 0; row < factor.rows; row++, entry += factor.row_step, target += step) {
        OMP(simd)
        for (int lane = 0; lane < 2 * LANES; lane++) {
            double sum = add ? target->part[lane] : -0.0;
            UNROLLED
            for (int column = 0; column < columns; column++)
                sum += entry[column * factor.column_step] * source[column * step].part[lane];
            target->part[lane] = sum;
        }
    }
}

static ALWAYS_INLINE void contract_lines(int columns, Factor factor, int axis, int others,
                                         const Lanes *restrict in, bool add, Lanes *restrict out)
{
    const int step = axis ? others : 1;
    for (int other = 0; other < others; other++) {
        const Lanes *source = in + (axis ? other : other * columns);
        Lanes *target = out + (axis ? other : other * factor.rows);
        if (add)
            contract_line(columns, factor, step, source, true, target);
        else
            contract_line(columns, factor, step, source, false, target);
    }
}

/* With the number of columns a constant, a line of the source stays in registers. */
VECTORISED static void contract_any(const Factor *factor, int axis, int others,
                                    const Lanes *restrict in, bool add, Lanes *restrict out)
{
    _Static_assert(MAX_POINTS == 16, "each number of columns needs its case");
#define CASE(columns)                                                                              \
    case columns:                                                                                  \
        contract_lines(columns, *factor, axis, others, in, add, out);                              \
        break
    switch (factor->columns) {
        CASE(1);
        CASE(2);
        CASE(3);
        CASE(4);
        CASE(5);
        CASE(6);
        CASE(7);
        CASE(8);
        CASE(9);
        CASE(10);
        CASE(11);
        CASE(12);
        CASE(13);
        CASE(14);
        CASE(15);
        CASE(16);
    }
#undef CASE
}

void contract(Factor factor, int axis, int others, const Lanes *in, bool add, Lanes *out)
{
    contract_any(&factor, axis, others, in, add, out);
}
