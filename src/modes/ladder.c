#include "modes/ladder.h"

#include "modes/pairing.h"
#include "modes/selection.h"

static const double widest_margin = 0.05, narrowest_margin = 0.002;

/* The error on a rung, from the changes d1 into it and d0 before that.
 *
 * If the changes fall geometrically by a ratio r, the error is d1 r / (1 - r): far less than
 * the 1.5 d1 that we claim. Two rungs can agree by accident, so d1 counts as no less than a typical
 * fraction of d0. If they fall slowly, as p^-s does for data with a kink, the error is d1 p / s,
 * and the factor grows with r to cover that for every s >= 1. */
static double estimate_error(const Candidate *candidate, int order, double eigen_tolerance)
{
    const double rounding = 4e-14 + eigen_tolerance / 4; /* the least that is left in k */
    const double d1 = candidate->change[0], d0 = candidate->change[1];
    if (isnan(d0))
        return isnan(d1) ? 1 : order * d1 + rounding;
    const double ratio = d1 / (d0 + 20 * rounding);
    const double factor = ratio < 1 ? fmin(fmax(3 * ratio / (1 - ratio), 1.5), order) : order;
    return factor * fmax(d1, d0 / 50) + rounding;
}

static cplx *list_values(const Rung *rung, Pool *pool)
{
    cplx *values = POOL_ARRAY(pool, cplx, rung->count);
    for (size_t i = 0; values && i < rung->count; i++)
        values[i] = rung->candidates[i].pair.value;
    return values;
}

/* Sets the changes of `rung`, and `movement` to the largest change of a mode that is wanted on
 * either rung: infinite if one has no partner. */
static Status compare(const Rung *below, Rung *rung, Pool *pool, double *movement, Error *error)
{
    const cplx *values = list_values(rung, pool), *old_values = list_values(below, pool);
    size_t *partner = POOL_ARRAY(pool, size_t, rung->count);
    if (!values || !old_values || !partner)
        return OUT_OF_MEMORY(error);
    TRY(pair_values(values, rung->count, old_values, below->count, partner, error));

    size_t unmatched = 0;
    for (size_t i = 0; i < below->count; i++)
        unmatched += below->candidates[i].is_wanted;
    *movement = 0;
    for (size_t i = 0; i < rung->count; i++) {
        Candidate *candidate = &rung->candidates[i];
        if (partner[i] == NO_PARTNER) {
            *movement = candidate->is_wanted ? HUGE_VAL : *movement;
            continue;
        }
        const Candidate *old = &below->candidates[partner[i]];
        candidate->change[0] = cabs(values[i] - old->pair.value) / cabs(values[i]);
        candidate->change[1] = old->change[0];
        unmatched -= old->is_wanted;
        if (candidate->is_wanted || old->is_wanted)
            *movement = fmax(*movement, candidate->change[0]);
    }
    *movement = unmatched > 0 ? HUGE_VAL : *movement;
    return SHEETMODE_OK;
}

static void assess(Ladder *ladder, double movement)
{
    Rung *rung = ladder->top;
    ladder->is_steady = movement <= ladder->margin / 2 && !rung->found.gave_up;
    ladder->margin = ladder->is_steady ? fmax(2 * movement, narrowest_margin) : widest_margin;
    ladder->worst = ladder->slowness = 0;
    for (Candidate *candidate = rung->candidates; candidate < rung->candidates + rung->count;
         candidate++) {
        candidate->error =
            estimate_error(candidate, rung->system.order, rung_tolerance(ladder->task));
        if (candidate->is_wanted && candidate->error > ladder->worst) {
            ladder->worst = candidate->error;
            ladder->slowness = candidate->change[0] / candidate->change[1];
        }
    }
    if (ladder->height < 3)
        ladder->worst = HUGE_VAL;
}

Status ladder_step(Ladder *ladder, int order, Error *error)
{
    /* The first two rungs are never the answer, and need fewer digits. */
    const double last = rung_tolerance(ladder->task), tolerances[] = {1e-9, 10 * last, last};
    if (ladder->height == 0)
        ladder->margin = widest_margin;
    const bool follows = ladder->height == 1 ? !ladder->top->found.gave_up : ladder->is_steady;
    const Pursuit pursuit = {ladder->margin, tolerances[min_int(ladder->height, 2)],
                             follows ? ladder->top : NULL};
    Rung *rung = NULL;
    Pool pool = {0};
    double movement = HUGE_VAL;
    Status status =
        rung_create(ladder->task, ladder->blueprint, ladder->refine, order, &rung, error);
    if (status == SHEETMODE_OK)
        status = rung_solve(ladder->task, &pursuit, rung, error);
    if (status == SHEETMODE_OK && ladder->top)
        status = compare(ladder->top, rung, &pool, &movement, error);
    pool_release(&pool);
    if (status != SHEETMODE_OK) {
        rung_destroy(rung);
        return status;
    }
    rung_destroy(ladder->top);
    ladder->top = rung;
    ladder->height++;
    ladder->order = order;
    assess(ladder, movement);
    return SHEETMODE_OK;
}

void ladder_release(Ladder *ladder)
{
    rung_destroy(ladder->top);
    *ladder =
        (Ladder){.task = ladder->task, .blueprint = ladder->blueprint, .refine = ladder->refine};
}
