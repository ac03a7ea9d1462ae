#include "modes/element_method.h"

#include "base/number.h"
#include "modes/integrals.h"
#include "modes/phase.h"
#include "modes/refinement.h"
#include "modes/selection.h"

/* Lists the wanted and the spare candidates by rising Re k. */
static size_t list_modes(const Rung *rung, Candidate **modes)
{
    size_t count = 0;
    for (Candidate *candidate = rung->candidates; candidate < rung->candidates + rung->count;
         candidate++) {
        if (!candidate->is_wanted && !candidate->is_spare)
            continue;
        size_t at = count++;
        for (; at > 0 && creal(modes[at - 1]->pair.value) > creal(candidate->pair.value); at--)
            modes[at] = modes[at - 1];
        modes[at] = candidate;
    }
    return count;
}

static Status describe_modes(const Task *task, ElementFields *fields, Solution *solution,
                             Error *error)
{
    const size_t listed = list_modes(fields->rung, fields->modes);
    int *orders = POOL_ARRAY(&fields->rung->pool, int, listed);
    if (!orders)
        return OUT_OF_MEMORY(error);
    TRY(phase_fix(&fields->rung->system, fields->modes, listed, orders, error));
    TRY(solution_allot_modes(solution, listed, error));
    solution->mode_count = 0;
    for (size_t i = 0; i < listed; i++) {
        Candidate *candidate = fields->modes[i];
        if (!candidate->is_wanted)
            continue;
        Mode *mode = &solution->modes[solution->mode_count];
        fields->modes[solution->mode_count++] = candidate;
        mode->k = candidate->pair.value;
        mode->residual = candidate->pair.backward_error;
        mode->error = candidate->error + fields->rung->remainder.error;
        mode->azimuthal_order = orders[i];
    }
    const Run run = rung_run(fields->rung, task->run);
    return integrals_normalise(fields, task->outer_index, &run, solution, error);
}

/* The largest errors of the modes. */
typedef struct {
    double total, wall;
} Shortfall;

static Status add_truncation(const Task *task, const ElementFields *fields, Solution *solution,
                             Shortfall *shortfall, Error *error)
{
    *shortfall = (Shortfall){0, 0};
    for (size_t j = 0; j < solution->mode_count; j++) {
        Mode *mode = &solution->modes[j];
        double truncation = 0;
        if (!isnan(mode->error))
            TRY(integrals_truncation(fields, task->outer_index, j, &truncation, error));
        mode->error += truncation;
        *shortfall =
            (Shortfall){fmax(shortfall->total, mode->error), fmax(shortfall->wall, truncation)};
    }
    return SHEETMODE_OK;
}

static Status describe(const Task *task, Rung *rung, Solution *solution, Shortfall *shortfall,
                       Error *error)
{
    ElementFields *fields = NULL;
    TRY(element_fields_attach(rung, solution, &fields, error));
    solution->unknowns = rung->system.size;
    solution->cells = rung->system.mesh.cell_count;
    solution->order = rung->system.order;
    solution->refine = rung->refine;
    solution->sectors = rung->polar.sectors;
    solution->radius = rung->system.pml.end;
    TRY(describe_modes(task, fields, solution, error));
    return add_truncation(task, fields, solution, shortfall, error);
}

Status element_method_describe(const Task *task, Rung *rung, Solution *solution, Error *error)
{
    Shortfall shortfall;
    TRY(describe(task, rung, solution, &shortfall, error));
    return selection_warn(task, rung, solution, error);
}

static Status solve_once(const Task *task, const Survey *survey, double spare, Solution *solution,
                         Shortfall *shortfall, Error *error)
{
    Rung *rung = NULL;
    TRY(task->request->fixed_mesh ? refinement_fixed(task, survey, solution, &rung, error)
                                  : refinement_adapt(task, survey, spare, solution, &rung, error));
    return describe(task, rung, solution, shortfall, error);
}

static Status judge(const Task *task, const Rung *rung, Shortfall shortfall, Error *error)
{
    const Request *request = task->request;
    if (rung->found.gave_up)
        return FAIL(error, SHEETMODE_INACCURATE,
                    "the eigensolver did not converge, so modes may be missing");
    if (request->fixed_mesh && !request->tolerance_given)
        return SHEETMODE_OK;
    if (shortfall.total > request->tolerance) {
        const char *advice =
            shortfall.wall > shortfall.total / 2
                ? "most of it is from the finite domain, so make its radius larger"
            : request->fixed_mesh ? "raise mesh.order or mesh.refine, or leave the mesh out"
            : shortfall.total < 1e-10
                ? "rounding allows no more"
                : "the modes converge slowly, as they do at a corner or in a rough medium";
        return FAIL(
            error, SHEETMODE_INACCURATE, "the tolerance %s was not met: the error is up to %s; %s",
            number_text(request->tolerance, 3).text, number_text(shortfall.total, 2).text, advice);
    }
    if (rung->is_unsteady)
        return FAIL(error, SHEETMODE_INACCURATE,
                    "the set of modes still changed at the last degree, so some may be missing");
    return SHEETMODE_OK;
}

Status element_method_solve(const Task *task, const Survey *survey, Solution *solution,
                            Error *error)
{
    const Request *request = task->request;
    Shortfall shortfall;
    TRY(solve_once(task, survey, 1, solution, &shortfall, error));
    /* A tail can be longer than forecast where the medium outside is graded. */
    if (!request->fixed_mesh && task->guide->radius == 0 && task->guide->section != SECTION_MESH &&
        shortfall.total > request->tolerance &&
        shortfall.wall > fmax(shortfall.total / 10, 1e-13)) {
        solution->fields.destroy(solution->fields.context);
        solution->fields = (FieldSource){0};
        solution->rejected_count = 0;
        TRY(solve_once(task, survey, 2, solution, &shortfall, error));
    }
    const Rung *rung = ((const ElementFields *)solution->fields.context)->rung;
    TRY(selection_list_rejected(task, rung, solution, error));
    TRY(selection_warn(task, rung, solution, error));
    return judge(task, rung, shortfall, error);
}
