#include "modes/design.h"

#include "modes/selection.h"

/* The forecast looks this much wider than the request. */
static const double forecast_margin = 0.05;

/* What the wall may do to a mode that is not expected, if the search is still to find it. */
static const double visible_loss = 1e-2;

static double choose_radius(const Design *design, const Task *task)
{
    if (task->guide->radius > 0)
        return task->guide->radius;
    return fmax(layout_radius(design->survey, design->band.k_low, design->loss),
                layout_radius(design->survey, design->band.k_searched, visible_loss));
}

static Status lay_out(Design *design, const Task *task, Error *error)
{
    return layout_design(design->survey, &design->band, choose_radius(design, task),
                         task->request->sectors, &design->pool, &design->layout, error);
}

static Status forecast(const Design *design, const Task *task, const Window *window, size_t count,
                       Band *band, Error *error)
{
    const Scope scope = {window->low, window->high, 1 / window->slope, task->aim.target, count};
    return forecast_band(design->survey, &scope, task->run, band, error);
}

Status design_init(Design *design, const Task *task, const Survey *survey, double loss,
                   Error *error)
{
    const Request *request = task->request;
    const Window window = selection_window(task, FLOOR_FACTOR * survey->max_index, forecast_margin);
    *design = (Design){.survey = survey, .loss = loss};
    TRY(forecast(design, task, &window, request->has_range ? 0 : request->count, &design->band,
                 error));
    return lay_out(design, task, error);
}

Status design_revise(Design *design, const Task *task, const Rung *rung, bool *revised,
                     Error *error)
{
    Band *band = &design->band;
    Window seen = selection_window(task, rung->floor, forecast_margin);
    seen.low = band->k_low;
    seen.high = band->k_high;
    for (const Candidate *candidate = rung->candidates; candidate < rung->candidates + rung->count;
         candidate++)
        if (candidate->is_wanted) {
            seen.low = fmin(seen.low, creal(candidate->pair.value));
            seen.high = fmax(seen.high, creal(candidate->pair.value));
        }
    const bool is_tight =
        task->guide->radius == 0 &&
        layout_radius(design->survey, seen.low, 10 * design->loss) > design->layout.shape.wall;
    *revised = is_tight || seen.high > 1.3 * band->k_high;
    if (!*revised)
        return SHEETMODE_OK;
    Band wider;
    TRY(forecast(design, task, &seen, 0, &wider, error));
    *band = (Band){seen.low, seen.high, fmin(band->k_searched, seen.low),
                   fmax(band->order, wider.order)};
    return lay_out(design, task, error);
}
