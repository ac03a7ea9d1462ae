#include "modes/design.h"

#include "modes/selection.h"
#include "plan/outside.h"

/* The forecast looks this much wider than the request. */
static const double forecast_margin = 0.05;

/* The shares of the tolerance that go to the wall and to the corners. */
static const double wall_share = 0.01, corner_share = 0.1;

static Status forecast(const Task *task, const Survey *survey, const Window *window, size_t count,
                       Band *band, Error *error)
{
    const Scope scope = {window->low, window->high, 1 / window->slope, task->aim.target, count};
    return forecast_band(survey, &scope, task->run, band, error);
}

Status design_forecast(const Task *task, const Survey *survey, Band *band, Error *error)
{
    const Window window = selection_window(task, task->floor, forecast_margin);
    return forecast(task, survey, &window, task->request->has_range ? 0 : task->request->count,
                    band, error);
}

Status design_init(Design *design, const Task *task, const Survey *survey, double spare,
                   Error *error)
{
    const double tolerance = fmin(fmax(task->request->tolerance, 1e-13), 1e-4);
    *design = (Design){.survey = survey,
                       .brief = {.wall_loss = pow(wall_share * tolerance, spare),
                                 .corner_loss = corner_share * tolerance,
                                 .sectors = task->request->sectors,
                                 .has_cuts = task->form->cut != NULL}};
    TRY(design_forecast(task, survey, &design->brief.band, error));
    return blueprint_draw(survey, &design->brief, &design->pool, &design->blueprint, error);
}

/* Whether the domain was ours to choose, and is too small for a mode of this Re k. */
static bool is_tight(const Design *design, double k)
{
    const Survey *survey = design->survey;
    if (survey->guide->radius > 0 || survey->outer_index == 0 ||
        outside_is_radiating(survey, &design->brief.band))
        return false;
    return exp(-2 * outside_decay(survey, k) * design->blueprint.tail) >
           10 * design->brief.wall_loss;
}

Status design_revise(Design *design, const Task *task, const Rung *rung, bool *revised,
                     Error *error)
{
    Band *band = &design->brief.band;
    Window seen = selection_window(task, rung->floor, forecast_margin);
    seen.low = band->k_low;
    seen.high = band->k_high;
    for (const Candidate *candidate = rung->candidates; candidate < rung->candidates + rung->count;
         candidate++)
        if (candidate->is_wanted) {
            seen.low = fmin(seen.low, creal(candidate->pair.value));
            seen.high = fmax(seen.high, creal(candidate->pair.value));
        }
    *revised = task->guide->section != SECTION_MESH &&
               (is_tight(design, seen.low) || seen.high > 1.3 * band->k_high);
    if (!*revised)
        return SHEETMODE_OK;
    Band wider;
    TRY(forecast(task, design->survey, &seen, 0, &wider, error));
    *band = (Band){seen.low, seen.high, fmin(band->k_searched, seen.low),
                   fmax(band->order, wider.order), false};
    return blueprint_draw(design->survey, &design->brief, &design->pool, &design->blueprint, error);
}
