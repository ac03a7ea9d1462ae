#include "modes/follow.h"

#include "forms/operator.h"
#include "mesh/geometry.h"
#include "modes/element_fields.h"
#include "modes/element_method.h"
#include "modes/morph.h"
#include "modes/selection.h"
#include "modes/task.h"

/* A mode is sought within this share of its move, and of its k, from where it is expected. */
static const double move_doubt = 0.5, least_doubt = 0.002;

static const Rung *rung_of(const Solution *solution)
{
    return ((const ElementFields *)solution->fields.context)->rung;
}

static bool suits_anchor(const Follower *follower, const Task *task, const Survey *survey)
{
    const Request *old = follower->request, *request = task->request;
    const Waveguide *old_guide = follower->anchor->guide, *guide = task->guide;
    if (task->method != follower->anchor->method || old->order != request->order ||
        old->refine != request->refine || old->sectors != request->sectors ||
        old->tolerance != request->tolerance || old_guide->pml_start != guide->pml_start ||
        old_guide->pml_strength != guide->pml_strength)
        return false;
    for (size_t l = 0; l < guide->layer_count && task->method != METHOD_EDGE; l++)
        if (survey->is_cut[l] != rung_of(follower->anchor)->polar.is_cut[l])
            return false;
    return true;
}

/* The spare copy of a double mode is not among the modes, and moves as its twin does. */
static cplx move_near(const Solution *last, const cplx *moves, cplx k)
{
    size_t nearest = 0;
    for (size_t j = 1; j < last->mode_count; j++)
        if (cabs(last->modes[j].k - k) < cabs(last->modes[nearest].k - k))
            nearest = j;
    return moves[nearest];
}

/* The guesses are extrapolated along the trail, unless that disagrees with the expected move. */
static Status aim(Follower *follower, const Task *task, const Solution *last, const cplx *moves,
                  const Rung *rung, Pool *pool, Query *query, Error *error)
{
    const Rung *before = rung_of(last);
    const size_t size = rung->system.size;
    Eigenpair *known = POOL_ARRAY(pool, Eigenpair, before->count);
    Eigenpair *guesses = POOL_ARRAY(pool, Eigenpair, before->count);
    cplx *vectors = pool_take_raw(pool, before->count, size * sizeof *vectors);
    if (pool->failed)
        return OUT_OF_MEMORY(error);
    *query = (Query){.window = window_empty(),
                     .target = task->aim.target,
                     .tolerance = 10 * rung_tolerance(task),
                     .guesses = guesses};
    query->window.origin = selection_window(task, rung->floor, 0).origin;
    for (const Candidate *old = before->candidates; old < before->candidates + before->count;
         old++) {
        if (!old->is_wanted && !old->is_spare)
            continue;
        const cplx move = move_near(last, moves, old->pair.value), k = old->pair.value + move;
        const double room = fmin(move_doubt * cabs(move) + least_doubt * cabs(k),
                                 fabs(creal(k - task->outer_index)) / 2);
        Eigenpair guess = {.vector = vectors + query->guess_count * size};
        trail_predict(&follower->trail, &old->pair, size, &guess);
        if (follower->trail.length == 0 || !(cabs(guess.value - k) < room / 2))
            guess = (Eigenpair){k, old->pair.vector, 0};
        known[query->guess_count] = old->pair;
        guesses[query->guess_count++] = guess;
        window_include(&query->window, k, room);
    }
    query->window.low = fmax(query->window.low, rung->floor);
    return trail_extend(&follower->trail, known, query->guess_count, size, error);
}

static bool any_counts(const void *context, const Eigenpair *pair)
{
    (void)context;
    (void)pair;
    return true;
}

static Status search(Follower *follower, const Task *task, const Solution *last, const cplx *moves,
                     Rung *rung, Error *error)
{
    const Run run = rung_run(rung, task->run);
    Pool matrices = {0};
    Operator op = {0};
    Query query;
    Status status = rung_assemble(task, rung, &run, &matrices, &op, error);
    if (status == SHEETMODE_OK)
        status = aim(follower, task, last, moves, rung, &matrices, &query, error);
    if (status == SHEETMODE_OK) {
        query.counts = any_counts;
        op.symbolic = follower->symbolic;
        op.numeric = follower->numeric;
        status = slices_search(&op.polynomial, &query, &run, &rung->pool, &rung->found, error);
        if (op.symbolic && !follower->symbolic) {
            follower->symbolic = op.symbolic;
            follower->pattern = op.pool;
            op.pool = (Pool){0};
        }
        follower->numeric = op.numeric;
        op.symbolic = NULL;
        op.numeric = NULL;
    }
    operator_release(&op);
    pool_release(&matrices);
    return status;
}

static Status solve_rung(Follower *follower, const Task *task, const Solution *last,
                         const cplx *moves, Rung *rung, Error *error)
{
    const Rung *anchor = rung_of(follower->anchor);
    rung->refine = anchor->refine;
    rung->polar = anchor->polar;
    rung->gap = anchor->gap;
    TRY(morph_system(anchor, task->guide, &rung->pool, &rung->system, error));
    Point fold;
    if (rung->system.size != anchor->system.size || mesh_find_fold(&rung->system.mesh, &fold))
        return FAIL(error, SHEETMODE_FAILED, "the cells cannot be carried over to this guide");
    for (int family = 0; family < FAMILIES; family++)
        if (rung->system.families[family].count != anchor->system.families[family].count)
            return FAIL(error, SHEETMODE_FAILED, "a sheet has appeared or vanished");
    TRY(search(follower, task, last, moves, rung, error));
    if (rung->found.gave_up)
        return FAIL(error, SHEETMODE_FAILED, "the eigensolver did not converge");
    TRY(rung_list_candidates(task, rung, error));
    for (size_t i = 0; i < rung->count; i++)
        rung->candidates[i].error = 0;
    return SHEETMODE_OK;
}

static Status follow_task(Follower *follower, const Task *task, const Solution *last,
                          const cplx *moves, Solution *solution, Error *error)
{
    Pool pool = {0};
    Rung *rung = POOL_ARRAY(&pool, Rung, 1);
    if (!rung)
        return OUT_OF_MEMORY(error);
    rung->pool = pool;
    const Status status = solve_rung(follower, task, last, moves, rung, error);
    if (status != SHEETMODE_OK) {
        rung_destroy(rung);
        return status;
    }
    solution->method = task->method;
    return element_method_describe(task, rung, solution, error);
}

Status follow_modes(Follower *follower, const Solution *last, const cplx *moves,
                    const Waveguide *guide, const Request *request, const Run *run,
                    Solution **solution, Error *error)
{
    TRY(solution_create(guide, solution, error));
    Pool pool = {0};
    Task task;
    Survey survey;
    Status status =
        task_prepare(guide, request, run, &(*solution)->seconds, &pool, &task, &survey, error);
    if (status == SHEETMODE_OK && !suits_anchor(follower, &task, &survey))
        status = FAIL(error, SHEETMODE_FAILED, "this guide needs another discretisation");
    if (status == SHEETMODE_OK)
        status = follow_task(follower, &task, last, moves, *solution, error);
    pool_release(&pool);
    if (status != SHEETMODE_OK) {
        solution_destroy(*solution);
        *solution = NULL;
    }
    return status;
}

void follower_release(Follower *follower)
{
    lu_numeric_destroy(follower->numeric);
    lu_symbolic_destroy(follower->symbolic);
    pool_release(&follower->pattern);
    trail_release(&follower->trail);
    *follower = (Follower){0};
}
