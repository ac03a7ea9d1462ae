#include "modes/rung.h"

#include "base/number.h"
#include "modes/budget.h"
#include "modes/selection.h"
#include "waveguide/traits.h"

bool candidates_coincide(const Candidate *a, const Candidate *b)
{
    const double doubt = fmin(fmax(fmax(a->error, b->error), 1e-9), 1e-7);
    return cabs(a->pair.value - b->pair.value) <= doubt * cabs(a->pair.value);
}

static Status refuse_fold(const Waveguide *guide, Point where, Error *error)
{
    const NumberText x = number_text(where.x / guide->units.k0, 4);
    const NumberText y = number_text(where.y / guide->units.k0, 4);
    if (guide->section == SECTION_MESH)
        return REFUSE(error, (Origin){.file = guide->file},
                      "an element of the mesh is folded near (%s, %s)", x.text, y.text);
    if (guide->is_deformed)
        return REFUSE(error, waveguide_deform_origin(guide),
                      "the mesh is folded near (%s, %s): the displacement must keep points in "
                      "their order, and leave room before the outer wall, which does not move",
                      x.text, y.text);
    return REFUSE(error, (Origin){.file = guide->file},
                  "the mesh is folded near (%s, %s): a curve there bends too sharply or comes too "
                  "near another; try more mesh.sectors",
                  x.text, y.text);
}

static Status keep_layout(const PolarLayout *layout, Rung *rung, Error *error)
{
    Ring *rings = POOL_ARRAY(&rung->pool, Ring, layout->ring_count);
    bool *is_cut = POOL_ARRAY(&rung->pool, bool, layout->shape.curve_count);
    if (!rings || !is_cut)
        return OUT_OF_MEMORY(error);
    for (size_t i = 0; i < layout->ring_count; i++)
        rings[i] = layout->rings[i];
    for (size_t l = 0; l < layout->shape.curve_count; l++)
        is_cut[l] = layout->is_cut[l];
    rung->polar = (PolarLayout){layout->shape, layout->sectors, rings, layout->ring_count, is_cut};
    return SHEETMODE_OK;
}

static Status build(const Task *task, const Blueprint *blueprint, Rung *rung, Error *error)
{
    System *system = &rung->system;
    TRY(blueprint_mesh(blueprint, rung->refine, system->order, &rung->pool, &system->mesh, error));
    TRY(keep_layout(&blueprint->polar, rung, error));
    Point fold;
    if (mesh_find_fold(&system->mesh, &fold))
        return refuse_fold(task->guide, fold, error);
    return system_number(system, &rung->pool, error);
}

Status rung_create(const Task *task, const Blueprint *blueprint, int refine, int order, Rung **rung,
                   Error *error)
{
    *rung = NULL;
    TRY(budget_check(task, blueprint_cells(blueprint, refine), order, error));
    const double start = run_seconds();
    Pool pool = {0};
    Rung *made = POOL_ARRAY(&pool, Rung, 1);
    if (!made)
        return OUT_OF_MEMORY(error);
    made->pool = pool;
    made->refine = refine;
    made->gap = blueprint->gap;
    made->remainder = blueprint->remainder;
    made->system.guide = task->guide;
    made->system.form = task->form;
    made->system.pml = blueprint->pml;
    made->system.order = order;
    made->system.typical_k = cabs(task->aim.focus);

    const Status status = build(task, blueprint, made, error);
    if (status == SHEETMODE_OK)
        *rung = made;
    else
        rung_destroy(made);
    task->seconds->assemble += run_seconds() - start;
    return status;
}

/* A thread with little to do spends its time waiting for the others, and on a busy machine that
 * makes a small solve several times slower. */
Run rung_run(const Rung *rung, const Run *run)
{
    enum { UNKNOWNS_A_THREAD = 25000 };
    const int useful = (int)(rung->system.size / UNKNOWNS_A_THREAD);
    return (Run){max_int(min_int(run->threads, useful), 1), run->progress, run->user};
}

double rung_tolerance(const Task *task)
{
    return fmin(fmax(1e-4 * task->request->tolerance, 5e-14), 1e-12);
}

void rung_destroy(Rung *rung)
{
    if (rung)
        pool_release(&rung->pool);
}

typedef struct {
    const Task *task;
    const Rung *rung;
    double doubt;
} Judge;

static bool counts(const void *context, const Eigenpair *pair)
{
    const Judge *judge = context;
    return selection_is_guided(judge->task, pair->value, judge->doubt) &&
           !selection_objection(judge->task, judge->rung, pair);
}

/* Narrows a query to a box around the contenders of the rung below, which become its guesses. */
static Status follow(const Task *task, const Pursuit *pursuit, const Rung *rung, Pool *pool,
                     Query *query, Error *error)
{
    const Rung *below = pursuit->below;
    Eigenpair *guesses = POOL_ARRAY(pool, Eigenpair, below->count);
    if (!guesses)
        return OUT_OF_MEMORY(error);
    Window box = window_empty();
    box.origin = query->window.origin;
    for (const Candidate *old = below->candidates; old < below->candidates + below->count; old++) {
        if (!selection_is_contender(task, below, old, pursuit->margin))
            continue;
        cplx *vector = POOL_ARRAY(pool, cplx, rung->system.size);
        if (!vector)
            return OUT_OF_MEMORY(error);
        system_transfer(&below->system, old->pair.vector, &rung->system, vector);
        const cplx k = old->pair.value;
        const double room =
            fmin(pursuit->margin * cabs(k), fabs(creal(k) - creal(task->outer_index)) / 2);
        guesses[query->guess_count++] = (Eigenpair){k, vector, 0};
        window_include(&box, k, room);
    }
    box.low = fmax(box.low, rung->floor);
    query->window = box;
    query->guesses = guesses;
    query->focus = window_centre(&box, box.low, box.high);
    query->count = query->count > 0 ? query->guess_count : 0;
    return SHEETMODE_OK;
}

static Status search(const Task *task, const Pursuit *pursuit, Rung *rung, const Operator *op,
                     Pool *scratch, Error *error)
{
    const Request *request = task->request;
    const Mobius mobius = {request->mobius[0], request->mobius[1], request->mobius[2],
                           request->mobius[3]};
    /* While the eigenvalues are in doubt, so is their order: two more are kept in view. */
    const size_t reserve = pursuit->margin > 0 ? 2 : 0;
    const Judge judge = {task, rung, pursuit->below ? 2 * pursuit->margin : -pursuit->margin};
    Query query = {.window = selection_window(task, rung->floor, pursuit->margin),
                   .count = request->has_range ? 0 : request->count + reserve,
                   .target = task->aim.target,
                   .focus = task->aim.focus,
                   .counts = counts,
                   .context = &judge,
                   .mobius = request->has_mobius ? &mobius : NULL,
                   .tolerance = pursuit->tolerance};
    if (pursuit->below)
        TRY(follow(task, pursuit, rung, scratch, &query, error));
    TRY(slices_search(&op->polynomial, &query, op->run, &rung->pool, &rung->found, error));
    task->seconds->factor += rung->found.factor_seconds;
    task->seconds->iterate += rung->found.iterate_seconds;
    return SHEETMODE_OK;
}

Status rung_list_candidates(const Task *task, Rung *rung, Error *error)
{
    rung->candidates = POOL_ARRAY(&rung->pool, Candidate, rung->found.count);
    if (!rung->candidates)
        return OUT_OF_MEMORY(error);
    rung->count = rung->found.count;
    for (size_t i = 0; i < rung->count; i++) {
        const Eigenpair *pair = &rung->found.pairs[i];
        rung->candidates[i] = (Candidate){.pair = *pair,
                                          .objection = selection_objection(task, rung, pair),
                                          .change = {NAN, NAN},
                                          .error = NAN};
    }
    selection_mark(task, rung);
    return SHEETMODE_OK;
}

Status rung_assemble(const Task *task, Rung *rung, const Run *run, Pool *matrices, Operator *op,
                     Error *error)
{
    const double start = run_seconds();
    Status status = system_assemble(&rung->system, run, matrices, error);
    if (status == SHEETMODE_OK)
        status = operator_init(op, &rung->system, run, error);
    task->seconds->assemble += run_seconds() - start;
    rung->floor = task->method == METHOD_EDGE ? task->floor
                                              : FLOOR_FACTOR * fmax(rung->system.max_index, 1e-3);
    return status;
}

Status rung_solve(const Task *task, const Pursuit *pursuit, Rung *rung, Error *error)
{
    const Run run = rung_run(rung, task->run);
    Pool matrices = {0};
    Operator op = {0};
    Status status = rung_assemble(task, rung, &run, &matrices, &op, error);
    if (status == SHEETMODE_OK)
        status = search(task, pursuit, rung, &op, &matrices, error);
    operator_release(&op);
    pool_release(&matrices);
    return status == SHEETMODE_OK ? rung_list_candidates(task, rung, error) : status;
}
