/* The strategy. A sequence of steps runs from one start vector until no wanted Ritz value is left
 * unlocked. It finds one copy of each eigenvalue, and more only through rounding, so
 *
 *   1. sequences start from the guesses, if any, while those bring something new;
 *   2. a random sequence goes on until it certifies the wanted set but for the halos;
 *   3. further random sequences find the copies in the halos, or certify that there are none. */
#include "eigen/search.h"

#include "eigen/certificate.h"

enum {
    LEAST_ROOM = 28, /* active columns, beyond those for the wanted values */
    MOST_EXTRA_ROOM = 160,
    MOST_TIES = 32, /* copies of the last value that are sought beyond the count */
    MOST_RETUNINGS = 6,
    LONGEST_WAIT = 10, /* steps between checks */
    PATIENCE = 1000,   /* steps without a new wanted value */
    MOST_STEPS = 20000
};

static size_t steps_taken(const Search *search)
{
    return search->arnoldi.companion.evaluator->tally->steps;
}

/* How many values end an uncertified search; 0 if only the region does. */
static size_t quota(const EigenRequest *request)
{
    if (request->count > 0 && request->guess_count > 0)
        return min_size(request->count, request->guess_count);
    return max_size(request->count, request->guess_count);
}

/* A warm sequence holds little of what lies beyond the guesses, and does not wait for it. */
static Wanted horizon(const Search *search)
{
    const EigenRequest *request = search->request;
    double radius = search->warm ? 0 : INFINITY;
    for (size_t g = 0; g < request->guess_count; g++) {
        const cplx k = request->guess_values[g];
        radius = fmax(radius, 1.02 * cabs(k - request->target) + 0.01 * cabs(k));
    }
    return (Wanted){request, radius};
}

static Status start(Search *search, bool warm, Error *error)
{
    search->warm = warm;
    search->started = steps_taken(search);
    search->found_at_start = search->found;
    return arnoldi_start(&search->arnoldi, warm ? search->request : NULL, &search->random, error);
}

/* Rounding errors are relative to the largest theta, so a shift that is far nearer to one
 * eigenvalue than to the other wanted ones costs those their digits. So does a scale far from their
 * size. */
static bool is_mistuned(Search *search)
{
    const Companion *companion = &search->arnoldi.companion;
    const double scale = companion->scale, shift = cabs(companion->shift);
    double largest = 0;
    for (int i = 0; i < search->arnoldi.order; i++)
        largest = fmax(largest, cabs(schur_value(&search->schur, i)));
    const double nearest = scale / largest;
    const double extent = wanted_extent(search->survey.wanted, companion->shift);
    const double span = fmin(extent, scale);
    search->better_shift = companion->shift;
    search->better_scale = scale;
    if (search->retunings == MOST_RETUNINGS || largest == 0)
        return false;
    if (nearest < 3e-4 * span || search->schur.norm * span > 1e9 * scale)
        search->better_shift += 0.02 * (1 + search->retunings) * span * cplx_of(0.6, 0.8);
    else if (fmin(nearest, extent) > 30 * scale && search->survey.inside > 0)
        search->better_scale = fmin(nearest, extent);
    else if (shift + extent < scale / 30)
        search->better_scale = fmax(shift + extent, 1e-4 * scale);
    return search->better_shift != companion->shift || search->better_scale != scale;
}

static Status take_survey(Search *search, Error *error)
{
    return survey_take(&search->survey, &search->arnoldi, &search->schur, search->arnoldi.order,
                       horizon(search), &search->scratch, error);
}

/* The least wanted |theta|, within reason. Locking drops a residual, which must be small next to
 * this and not only next to its own theta. */
static double least_theta(const Search *search)
{
    const Companion *companion = &search->arnoldi.companion;
    double least = INFINITY;
    for (int i = 0; i < search->survey.inside; i++)
        least = fmin(least, cabs(schur_value(&search->schur, search->survey.values[i].index)));
    const double extent = wanted_extent(search->survey.wanted, companion->shift);
    return fmin(least, fmax(companion->scale / extent, 1));
}

static Status lock_converged(Search *search, Error *error)
{
    Arnoldi *arnoldi = &search->arnoldi;
    TRY(arnoldi_lock(arnoldi, &search->schur, search->tolerance, least_theta(search), error));
    TRY(take_survey(search, error));
    search->cleared =
        pool_resize(&arnoldi->pool, search->cleared, (size_t)arnoldi->locked, sizeof(bool));
    if (!search->cleared)
        return OUT_OF_MEMORY(error);
    for (int i = 0; i < search->survey.inside; i++) {
        const int index = search->survey.values[i].index;
        if (index >= search->cleared_count && index < arnoldi->locked)
            search->progressed = steps_taken(search);
    }
    while (search->cleared_count < arnoldi->locked)
        search->cleared[search->cleared_count++] = false;
    search->found = search->survey.inside - search->survey.pending;
    return SHEETMODE_OK;
}

/* The decades by which the slowest wanted residual has yet to fall. */
static double residual_shortfall(const Search *search)
{
    double worst = 0;
    for (int i = 0; i < search->survey.inside; i++)
        worst = fmax(worst, search->schur.residuals[search->survey.values[i].index]);
    return fmax(log10(worst / (search->tolerance * least_theta(search))), 1);
}

/* Clears what halos this sequence can. Returns the largest finite shortfall of the others; failing
 * that, infinity if any is left for a later sequence, and 0 if none is. */
static double clear_halos(Search *search, Certificate certificate)
{
    const Survey *survey = &search->survey;
    const size_t count = search->request->count;
    if (count > 0 && (size_t)survey->inside >= count + MOST_TIES) {
        const Ritz *last = &survey->values[count - 1];
        search->reach =
            fmax(last->distance - survey_tie(&search->arnoldi.companion, last->value), 0);
    }
    double worst = 0;
    bool deferred = false;
    for (const Ritz *ritz = survey->values; ritz < survey->values + survey->inside; ritz++) {
        if (search->cleared[ritz->index] || ritz->distance > search->reach)
            continue;
        const double shortfall = certificate_halo_shortfall(certificate, ritz->index);
        search->cleared[ritz->index] = shortfall <= 0;
        if (isfinite(shortfall))
            worst = fmax(worst, shortfall);
        else
            deferred = true;
    }
    return worst == 0 && deferred ? INFINITY : worst;
}

/* What the search still lacks, in decades: 0 if nothing, and infinity if it needs a new start. */
static double shortfall(Search *search)
{
    const Arnoldi *arnoldi = &search->arnoldi;
    const EigenRequest *request = search->request;
    const Survey *survey = &search->survey;
    const Evaluator *evaluator = arnoldi->companion.evaluator;
    search->reach = survey->wanted.radius;
    if (survey->pending > 0)
        return residual_shortfall(search);
    if (!request->certify && quota(request) > 0 && (size_t)search->found >= quota(request))
        return 0;
    if (search->warm) {
        const size_t needed = min_size(request->guess_count, LEAST_ROOM) + 2;
        const bool early = search->found == search->found_at_start && !arnoldi->invariant &&
                           steps_taken(search) - search->started < needed;
        return early ? 2 : INFINITY;
    }
    if ((size_t)arnoldi->locked == evaluator->size * (size_t)evaluator->degree)
        return 0;
    const Certificate certificate = {arnoldi, &search->schur,
                                     fmin(fmax(1e4 * search->tolerance, 1e-6), 1e-2)};
    if (!search->swept) {
        const double missing = certificate_set_shortfall(certificate, survey->wanted);
        if (missing > 0)
            return missing;
        search->swept = true;
    }
    /* Breakdown leaves the quota unmet when the values are few but multiple. */
    return request->certify || arnoldi->invariant ? clear_halos(search, certificate) : 0;
}

/* The order at which to restart. */
static int full_order(const Search *search)
{
    const Survey *survey = &search->survey;
    const int unwanted_locked = search->arnoldi.locked - (survey->inside - survey->pending);
    return unwanted_locked + survey->inside + survey->pending / 2 + LEAST_ROOM + search->extra_room;
}

/* The exact shifts are the worse half of the unwanted Ritz values. Those that have all but
 * converged stay: a QR step cannot remove them stably, and they will soon be locked. */
static Status restart(Search *search, Error *error)
{
    Arnoldi *arnoldi = &search->arnoldi;
    const Survey *survey = &search->survey;
    const int most = (arnoldi->order - arnoldi->locked - survey->pending) / 2;
    cplx *shifts = POOL_ARRAY(&search->scratch, cplx, (size_t)most);
    if (!shifts)
        return OUT_OF_MEMORY(error);
    int count = 0;
    for (int i = survey->count - 1; i >= survey->inside && count < most; i--) {
        const int index = survey->values[i].index;
        const cplx theta = schur_value(&search->schur, index);
        if (search->schur.residuals[index] > 1e-8 * cabs(theta))
            shifts[count++] = theta;
    }
    if (arnoldi->locked == search->locked_at_restart || count < most)
        search->extra_room = min_int(search->extra_room + LEAST_ROOM / 4, MOST_EXTRA_ROOM);
    search->locked_at_restart = arnoldi->locked;
    return count > 0 ? arnoldi_restart(arnoldi, shifts, count, error) : SHEETMODE_OK;
}

/* Looks at the Ritz values, acts on them, and says how many steps to take before the next look. */
static Status check(Search *search, int *wait, Error *error)
{
    Arnoldi *arnoldi = &search->arnoldi;
    pool_release(&search->scratch);
    TRY(arnoldi_schur(arnoldi, &search->scratch, &search->schur, error));
    TRY(take_survey(search, error));
    if (arnoldi->locked == 0 && is_mistuned(search)) {
        search->state = SEARCH_MISTUNED;
        return SHEETMODE_OK;
    }
    TRY(lock_converged(search, error));
    const double missing = shortfall(search);
    if (missing <= 0) {
        search->state = SEARCH_COMPLETE;
    } else if (steps_taken(search) > min_size(search->progressed + PATIENCE, MOST_STEPS)) {
        search->state = SEARCH_GAVE_UP;
    } else if (isinf(missing) || arnoldi->invariant) {
        *wait = LONGEST_WAIT / 2;
        const bool fruitful = search->warm && search->found > search->found_at_start;
        return start(search, fruitful && (size_t)search->found < quota(search->request), error);
    } else {
        /* A step seldom gains more than a decade. A check costs order^3, a step about size. */
        const double dearness =
            pow(arnoldi->order, 3) / (20 * (double)arnoldi->companion.basis.size);
        *wait = (int)ceil(fmin(fmax(missing, dearness), LONGEST_WAIT));
        if (arnoldi->order >= full_order(search))
            TRY(restart(search, error));
        *wait = max_int(min_int(*wait, full_order(search) - arnoldi->order), 1);
    }
    return SHEETMODE_OK;
}

Status search_run(Search *search, Error *error)
{
    Arnoldi *arnoldi = &search->arnoldi;
    const Evaluator *evaluator = arnoldi->companion.evaluator;
    search->progressed = steps_taken(search);
    search->locked_at_restart = -1;
    TRY(start(search, search->request->guess_count > 0, error));
    int wait = max_int(LONGEST_WAIT, 2 * evaluator->degree);
    while (search->state == SEARCH_GOES_ON) {
        for (int step = 0; step < wait && !arnoldi->invariant; step++) {
            /* The total is not known beforehand; it is typically about `usual`. */
            const double usual = 40 + 4 * (double)search->request->count;
            const double fraction = 1 - exp(-(double)steps_taken(search) / usual);
            TRY(run_report(evaluator->run, "finding eigenvalues", fraction, error));
            TRY(arnoldi_step(arnoldi, error));
        }
        TRY(check(search, &wait, error));
    }
    return SHEETMODE_OK;
}

void search_release(Search *search)
{
    pool_release(&search->scratch);
    arnoldi_release(&search->arnoldi);
}
