#include "plan/forecast.h"

#include "exact/bounds.h"
#include "exact/search.h"

/* Curvature and grading can raise a mode above those of the stand-ins, but not by this factor. */
static const double headroom = 3;

/* A region whose medium differs between its two curves becomes two shells. */
static Status stand_in(const Survey *survey, int kind, Pool *pool, Concentric *guide, Error *error)
{
    const size_t layers = survey->guide->layer_count;
    Shell *shells = POOL_ARRAY(pool, Shell, 2 * layers);
    if (!shells)
        return OUT_OF_MEMORY(error);
    size_t count = 0;
    double radius = survey->curves[0].mean_radius;
    const Place *last = NULL;
    for (size_t l = 0; l < layers; l++) {
        const Place *place = &survey->curves[l].places[kind];
        if (last && (last->eps[1] != place->eps[0] || last->mu[1] != place->mu[0]))
            shells[count++] = (Shell){last->eps[1], last->mu[1], radius + place->gap / 2, 0, 0};
        radius += last ? place->gap : 0;
        shells[count++] =
            (Shell){place->eps[0], place->mu[0], radius, place->sigma_z, place->sigma_t};
        last = place;
    }
    const Place *outermost = &survey->curves[layers - 1].places[kind];
    shells[count] = (Shell){.eps = outermost->eps[1], .mu = outermost->mu[1]};
    *guide = (Concentric){shells, count};
    return SHEETMODE_OK;
}

/* The highest plasmon of order 0 on any one sheet, were it flat and alone. */
static double flat_plasmon(const Concentric *guide)
{
    double k = 0;
    for (const Shell *shell = guide->shells; shell < guide->shells + guide->circles; shell++)
        if (cimag(shell->sigma_z) > 0)
            k = fmax(k, cabs((shell[0].eps + shell[1].eps) / shell->sigma_z));
    return k;
}

static Status find_aim(const Survey *survey, const Request *request, const Run *run, Pool *pool,
                       Aim *aim, Error *error)
{
    Concentric guide;
    TRY(stand_in(survey, PLACE_TIGHT, pool, &guide, error));
    const Search search = {&guide, fmax(request->min_eta / 2, 1), run, pool};
    const double bound = bounds_largest_k(&guide, 1 / search.min_eta);
    const double fallback = fmax(flat_plasmon(&guide), 2 * survey->max_index);
    Roots roots = {0};
    if (isfinite(bound)) {
        TRY(search_nearest(&search, fmax(bound, fallback), 1, &roots, error));
        const cplx top = roots.count > 0 ? roots.items[0].k : 2 * survey->max_index;
        /* The focus stands a little off the mode, since a shift on it would drown the others. */
        aim->focus = 1.002 * top;
        aim->ceiling = headroom * fmax(creal(top), survey->max_index);
        aim->target = aim->ceiling;
    } else {
        aim->target = aim->focus = fallback;
    }
    if (request->has_target) {
        aim->target = request->target;
        if (!isfinite(bound) || creal(request->target) < creal(aim->focus))
            aim->focus = request->target;
    }
    if (isfinite(bound))
        return SHEETMODE_OK;
    const cplx start = fmax(creal(aim->target), 2 * survey->max_index);
    TRY(search_nearest(&search, start, request->count + 2, &roots, error));
    aim->ceiling = headroom * creal(start);
    for (size_t i = 0; i < roots.count; i++)
        aim->ceiling = fmax(aim->ceiling, headroom * creal(roots.items[i].k));
    return SHEETMODE_OK;
}

Status forecast_aim(const Survey *survey, const Request *request, const Run *run, Aim *aim,
                    Error *error)
{
    if (request->has_range) {
        const double low = fmax(request->range[0], survey->max_index);
        const double middle = sqrt(low * fmin(fmax(request->range[1], low), 100 * low));
        *aim = (Aim){middle, middle, request->range[1]};
        return SHEETMODE_OK;
    }
    Pool pool = {0};
    const Status status = find_aim(survey, request, run, &pool, aim, error);
    pool_release(&pool);
    return status;
}

static void widen(Band *band, const Roots *roots, double low)
{
    for (const Root *root = roots->items; root < roots->items + roots->count; root++)
        if (creal(root->k) >= low) {
            band->k_low = fmin(band->k_low, creal(root->k));
            band->k_high = fmax(band->k_high, creal(root->k));
            band->order = fmax(band->order, root->harmonic.family.m);
        }
}

/* Drops the roots beyond those of the `count` nearest modes above `low`. False if there are fewer.
 */
static bool keep_nearest(Roots *roots, double low, size_t count)
{
    size_t kept = 0, modes = 0;
    for (; kept < roots->count && modes < count; kept++)
        if (creal(roots->items[kept].k) >= low)
            modes += roots->items[kept].harmonic.family.m > 0 ? 2 : 1;
    roots->count = kept;
    return modes >= count;
}

Status forecast_band(const Survey *survey, double min_eta, double low, double high, cplx target,
                     size_t count, const Run *run, Band *band, Error *error)
{
    *band = (Band){HUGE_VAL, 0, count > 0 ? HUGE_VAL : low, 0};
    Status status = SHEETMODE_OK;
    for (int kind = survey->is_concentric; kind < PLACES && status == SHEETMODE_OK; kind++) {
        Pool pool = {0};
        Concentric guide;
        Roots roots = {0};
        const Search search = {&guide, min_eta, run, &pool};
        status = stand_in(survey, kind, &pool, &guide, error);
        if (status == SHEETMODE_OK && count > 0) {
            const cplx above = cplx_of(fmax(creal(target), low), cimag(target));
            status = search_nearest(&search, above, count, &roots, error);
            if (!keep_nearest(&roots, low, count))
                band->k_searched = low;
        } else if (status == SHEETMODE_OK && low < high) {
            status = search_range(&search, low, high, &roots, error);
        }
        widen(band, &roots, low);
        pool_release(&pool);
    }
    if (band->k_high == 0)
        band->k_low = band->k_high = fmax(low, count > 0 ? low : fmin(high, 2 * low));
    band->k_searched = fmin(band->k_searched, band->k_low);
    /* Where the guide varies around its axis, orders mix, and the highest modes gather in one spot
     * that is about sqrt(radius / k) wide. */
    double contrast = 0;
    for (size_t l = 0; l < survey->guide->layer_count; l++)
        contrast = fmax(contrast, survey->curves[l].contrast);
    if (!survey->is_concentric)
        band->order += (0.5 + 3 * contrast) * sqrt(band->k_high * survey_extent(survey));
    return status;
}
