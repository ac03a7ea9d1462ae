#include "modes/refinement.h"

#include "modes/budget.h"
#include "modes/design.h"
#include "modes/ladder.h"
#include "modes/pairing.h"
#include "modes/selection.h"

/* The share of the tolerance that goes to the degree; the wall and the corners have the rest. */
static const double mesh_share = 0.8;

/* Once there is an estimate, the degree is not raised past the first of these, nor are the cells
 * halved if degree 8 would then pass the second. */
static const double most_unknowns = 8e5, most_refined_unknowns = 4e5;

/* Changes below this that no longer fall are rounding. */
static const double noise = 1e-10;

enum { DEFAULT_ORDER = 4, LOWEST_OWN_LADDER = 5 };

/* The factor by which the error has yet to fall. */
static double shortfall(const Ladder *ladder)
{
    return ladder->worst / (mesh_share * ladder->task->request->tolerance);
}

static bool is_met(const Ladder *ladder)
{
    return ladder->is_steady && shortfall(ladder) <= 1;
}

static bool is_slow(const Ladder *ladder)
{
    return ladder->height >= 3 && ladder->slowness > 0.3;
}

static bool is_at_rounding(const Ladder *ladder)
{
    return ladder->is_steady && ladder->worst < (is_slow(ladder) ? noise : 2e-13);
}

static bool is_affordable(const Task *task, double cells, int order, double most)
{
    return budget_unknowns(task, cells, order) <= most &&
           budget_check(task, cells, order, NULL) == SHEETMODE_OK;
}

static bool can_halve(const Ladder *ladder)
{
    return is_affordable(ladder->task, blueprint_cells(ladder->blueprint, ladder->refine + 1), 8,
                         most_refined_unknowns);
}

static Status list_rejected(const Ladder *ladder, Solution *solution, Error *error)
{
    return solution ? selection_list_rejected(ladder->task, ladder->top, solution, error)
                    : SHEETMODE_OK;
}

/* The first rung, on a layout that suits the modes which it finds. */
static Status scout(Ladder *ladder, Design *design, Solution *solution, Error *error)
{
    enum { MOST_REVISIONS = 3 };
    for (int revision = 0;; revision++) {
        TRY(ladder_step(ladder, design->blueprint.first_order, error));
        bool revised = false;
        if (revision < MOST_REVISIONS)
            TRY(design_revise(design, ladder->task, ladder->top, &revised, error));
        if (!revised)
            return list_rejected(ladder, solution, error);
        ladder_release(ladder);
    }
}

/* Climbs until the tolerance is met or the degree has stopped paying. */
static Status climb(Ladder *ladder, Error *error)
{
    const double cells = blueprint_cells(ladder->blueprint, ladder->refine);
    for (int order = ladder->order + 1; order <= MAX_ORDER; order++) {
        if (is_met(ladder) || is_at_rounding(ladder))
            break;
        if (order > 8 && is_slow(ladder) && (can_halve(ladder) || shortfall(ladder) > 10))
            break;
        if (ladder->height >= 3 && !is_affordable(ladder->task, cells, order, most_unknowns))
            break;
        TRY(ladder_step(ladder, order, error));
    }
    return SHEETMODE_OK;
}

static Status adapt(Ladder *ladder, Ladder *finer, Design *design, Solution *solution, Error *error)
{
    TRY(scout(ladder, design, solution, error));
    TRY(climb(ladder, error));
    while (!is_met(ladder) && !is_at_rounding(ladder) && can_halve(ladder)) {
        *finer = (Ladder){
            .task = ladder->task, .blueprint = ladder->blueprint, .refine = ladder->refine + 1};
        TRY(ladder_step(finer, min_int(ladder->blueprint->first_order + 1, 5), error));
        TRY(climb(finer, error));
        if (ladder->is_steady && !(finer->is_steady && finer->worst < ladder->worst))
            break;
        /* At a corner each halving gains the same small factor, and two more would not do. */
        const double gain = ladder->worst / finer->worst;
        const bool is_hopeless = ladder->is_steady && shortfall(finer) > gain * gain;
        ladder_release(ladder);
        *ladder = *finer;
        finer->top = NULL;
        if (is_hopeless)
            break;
    }
    return SHEETMODE_OK;
}

/* Takes the top rung off a ladder. A mode that has not stayed in place is false. */
static Rung *take_top(Ladder *ladder)
{
    Rung *rung = ladder->top;
    ladder->top = NULL;
    rung->is_unsteady = !ladder->is_steady;
    for (Candidate *candidate = rung->candidates; candidate < rung->candidates + rung->count;
         candidate++)
        if (candidate->is_wanted && !(candidate->change[0] < 0.1))
            candidate->objection = "a false mode: it does not persist from one degree to the next";
    selection_mark(ladder->task, rung);
    return rung;
}

Status refinement_adapt(const Task *task, const Survey *survey, double spare, Solution *solution,
                        Rung **rung, Error *error)
{
    Design design;
    Ladder ladder = {.task = task, .blueprint = &design.blueprint}, finer = ladder;
    Status status = design_init(&design, task, survey, spare, error);
    if (status == SHEETMODE_OK)
        status = adapt(&ladder, &finer, &design, solution, error);
    *rung = status == SHEETMODE_OK ? take_top(&ladder) : NULL;
    ladder_release(&ladder);
    ladder_release(&finer);
    pool_release(&design.pool);
    return status;
}

static int fixed_order(const Request *request)
{
    return request->order > 0 ? request->order : DEFAULT_ORDER;
}

Status refinement_first_rung(const Task *task, const Survey *survey, Rung **rung, Error *error)
{
    Design design;
    *rung = NULL;
    Status status = design_init(&design, task, survey, 1, error);
    if (status == SHEETMODE_OK)
        status = rung_create(task, &design.blueprint, task->request->refine,
                             fixed_order(task->request), rung, error);
    pool_release(&design.pool);
    return status;
}

/* Gives each wanted mode its distance from a far better solution, plus that solution's error. Sets
 * `is_sharp` if the second is a small part of every sum. */
static Status measure_against(const Task *task, const Rung *reference, Rung *rung, Pool *pool,
                              bool *is_sharp, Error *error)
{
    Candidate **modes[2];
    cplx *values[2];
    size_t counts[2] = {0, 0};
    for (int side = 0; side < 2; side++) {
        const Rung *from = side ? reference : rung;
        modes[side] = POOL_ARRAY(pool, Candidate *, from->count);
        values[side] = POOL_ARRAY(pool, cplx, from->count);
        if (!modes[side] || !values[side])
            return OUT_OF_MEMORY(error);
        for (Candidate *candidate = from->candidates; candidate < from->candidates + from->count;
             candidate++)
            if (candidate->is_wanted) {
                modes[side][counts[side]] = candidate;
                values[side][counts[side]++] = candidate->pair.value;
            }
    }
    size_t *partner = POOL_ARRAY(pool, size_t, counts[0]);
    if (!partner)
        return OUT_OF_MEMORY(error);
    TRY(pair_values(values[0], counts[0], values[1], counts[1], partner, error));
    *is_sharp = true;
    for (size_t i = 0; i < counts[0]; i++) {
        if (partner[i] == NO_PARTNER) {
            modes[0][i]->objection = "a false mode: it does not persist at a higher degree";
            continue;
        }
        const Candidate *better = modes[1][partner[i]];
        const double distance = cabs(values[0][i] - better->pair.value) /
                                fmin(cabs(values[0][i]), cabs(better->pair.value));
        modes[0][i]->error = 1.1 * distance + better->error;
        *is_sharp &= better->error < distance;
    }
    selection_mark(task, rung);
    return SHEETMODE_OK;
}

/* A low degree has no two below it to be compared with. An adaptive solve in the same domain serves
 * instead, and costs little beside a fine mesh of low degree. */
static Status estimate_low_order(const Task *task, const Survey *survey, Rung *rung, Error *error)
{
    static const double tolerances[] = {1e-5, 1e-9}, widening = 1.15;
    Waveguide guide = *task->guide;
    Request request = *task->request;
    Task better = *task;
    better.guide = &guide;
    guide.radius = rung->system.pml.end;
    better.request = &request;
    request.count += 2;
    request.range[0] = fmax(request.range[0] / widening, (request.range[0] + task->floor) / 2);
    request.range[1] *= widening;
    better.min_eta /= widening;
    request.sectors = 0;

    Status status = SHEETMODE_OK;
    bool is_sharp = false;
    for (size_t i = 0; i < LENGTH(tolerances) && status == SHEETMODE_OK && !is_sharp; i++) {
        Rung *reference = NULL;
        Pool pool = {0};
        request.tolerance = tolerances[i];
        status = refinement_adapt(&better, survey, 1, NULL, &reference, error);
        if (status == SHEETMODE_OK)
            status = measure_against(task, reference, rung, &pool, &is_sharp, error);
        rung_destroy(reference);
        pool_release(&pool);
    }
    return status;
}

static Status climb_to_fixed(const Task *task, const Survey *survey, Solution *solution,
                             Rung **rung, Error *error)
{
    const int order = task->request->order;
    Design design;
    Ladder ladder = {.task = task, .blueprint = &design.blueprint, .refine = task->request->refine};
    Status status = design_init(&design, task, survey, 1, error);
    if (status == SHEETMODE_OK)
        status =
            budget_check(task, blueprint_cells(&design.blueprint, ladder.refine), order, error);
    if (status == SHEETMODE_OK)
        status = ladder_step(&ladder, order - 2, error);
    if (status == SHEETMODE_OK)
        status = list_rejected(&ladder, solution, error);
    for (int step = order - 1; step <= order && status == SHEETMODE_OK; step++)
        status = ladder_step(&ladder, step, error);
    *rung = status == SHEETMODE_OK ? take_top(&ladder) : NULL;
    ladder_release(&ladder);
    pool_release(&design.pool);
    return status;
}

Status refinement_fixed(const Task *task, const Survey *survey, Solution *solution, Rung **rung,
                        Error *error)
{
    const Request *request = task->request;
    if (request->estimate && request->order >= LOWEST_OWN_LADDER)
        return climb_to_fixed(task, survey, solution, rung, error);
    TRY(refinement_first_rung(task, survey, rung, error));
    Status status = rung_solve(task, &(Pursuit){.tolerance = rung_tolerance(task)}, *rung, error);
    if (status == SHEETMODE_OK && request->estimate)
        status = estimate_low_order(task, survey, *rung, error);
    if (status != SHEETMODE_OK) {
        rung_destroy(*rung);
        *rung = NULL;
    }
    return status;
}
