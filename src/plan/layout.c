#include "plan/layout.h"

#include "plan/path.h"

/* A field falls by exp(-first_cell) across the ring next to a curve. From there on, and away from
 * the origin, each ring may be exp(growth) times as far out as the last. */
static const double first_cell = 2.5, growth = 0.9;

/* The roughness that a cell may have, where the field is not small. */
static const double smooth_enough = 3e-5;

enum { FEWEST_SECTORS = 16, MOST_SECTORS_FOR_SMOOTHNESS = 64, MOST_SPLITS = 3, TEST_RAYS = 12 };

typedef struct {
    const Survey *survey;
    const Band *band;
    PolarLayout *layout;
    Pool *pool;
    size_t capacity;
    double decay; /* the slowest rate at which a field falls away from a curve */
} Designer;

static double decay_rate(const Survey *survey, double k)
{
    const Place *outermost = survey->curves[survey->guide->layer_count - 1].places;
    double rate = HUGE_VAL;
    for (const Place *place = outermost; place < outermost + PLACES; place++)
        rate = fmin(rate, creal(csqrt(k * k - place->eps[1] * place->mu[1])));
    return fmax(rate, 1e-3 * k);
}

double layout_radius(const Survey *survey, double k, double loss)
{
    const double extent = survey_extent(survey), tail = -log(loss) / (2 * decay_rate(survey, k));
    return fmax(extent + tail, (extent + tail / 2) / survey->guide->pml_start);
}

/* The phase that the highest order goes through in the longest of `sectors` edges. */
static double sector_phase(const Survey *survey, const Band *band, int sectors)
{
    double unevenness = 1;
    for (size_t l = 0; l < survey->guide->layer_count; l++)
        unevenness = fmax(unevenness, survey->curves[l].top_speed / survey->curves[l].mean_radius);
    return 2 * PI * band->order * unevenness / sectors;
}

int layout_first_order(const Survey *survey, const Band *band, const PolarLayout *layout)
{
    return sector_phase(survey, band, layout->sectors) > 2.2 ? 6 : 4;
}

/* The greatest thickness of a zone, and its least distance from the origin. */
typedef struct {
    double thickest, start;
} ZoneSize;

static Status measure_zone(const PolarShape *shape, size_t zone, ZoneSize *size, Error *error)
{
    enum { RAYS = 64 };
    *size = (ZoneSize){0, HUGE_VAL};
    for (int i = 0; i < RAYS; i++) {
        double span[2] = {0};
        TRY(polar_span(shape, zone, 2 * PI * i / RAYS, span, error));
        *size = (ZoneSize){fmax(size->thickest, span[1] - span[0]), fmin(size->start, span[0])};
    }
    return SHEETMODE_OK;
}

/* Raises `worst` to the roughness of the quantities `first` .. `last` on a path, times a weight. */
static Status note_roughness(const Path *path, Quantity first, Quantity last, double weight,
                             double *worst, Error *error)
{
    for (Quantity quantity = first; quantity <= last; quantity++) {
        double roughness = 0;
        TRY(path_roughness(path, quantity, &roughness, error));
        *worst = fmax(*worst, weight * roughness);
    }
    return SHEETMODE_OK;
}

/* The roughness of the sectors on a curve, and at a few decay lengths outside it. */
static Status roughness_around(const Designer *designer, size_t curve, int sectors, double *worst,
                               Error *error)
{
    const PolarShape *shape = &designer->layout->shape;
    ZoneSize size;
    TRY(measure_zone(shape, curve + 1, &size, error));
    for (int i = 0; i < sectors; i++) {
        Path arc = {designer->survey->guide,
                    shape,
                    curve,
                    {1, 1},
                    {2 * PI * i / sectors, 2 * PI * (i + 1) / sectors}};
        TRY(note_roughness(&arc, ALONG_SPEED, ALONG_SIGMA_T, 1, worst, error));
        arc.zone++;
        for (int lengths = 0; lengths <= 4; lengths += 2) {
            arc.s[0] = arc.s[1] = fmin(lengths / (designer->decay * size.thickest), 1);
            TRY(note_roughness(&arc, ALONG_EPS, ALONG_MU, exp(-lengths), worst, error));
        }
    }
    return SHEETMODE_OK;
}

static Status choose_sectors(const Designer *designer, int *sectors, Error *error)
{
    /* High orders are cheaper on few cells of high degree, since the core grows as sectors^2. */
    const double phase = fmin(1.7 + 0.075 * designer->band->order, 3.2);
    const double needed = sector_phase(designer->survey, designer->band, 1) / phase;
    *sectors = max_int(8 * (int)ceil(fmin(needed, 1e6) / 8), FEWEST_SECTORS);
    for (; *sectors < MOST_SECTORS_FOR_SMOOTHNESS && !designer->survey->is_concentric;
         *sectors += 8) {
        double worst = 0;
        for (size_t l = 0; l < designer->survey->guide->layer_count; l++)
            TRY(roughness_around(designer, l, *sectors, &worst, error));
        if (worst <= smooth_enough)
            break;
    }
    return SHEETMODE_OK;
}

/* The thickness of the rings next to a curve, before any displacement. On a cut it is also no more
 * than an edge is long, which keeps the false modes below 1.2 max n. */
static double first_thickness(const Designer *designer, size_t l)
{
    const CurveSurvey *curve = &designer->survey->curves[l];
    const Band *band = designer->band;
    double thickness = first_cell / hypot(band->k_high, (band->order + 1.5) / curve->mean_radius);
    if (designer->survey->is_cut[l])
        thickness = fmin(thickness, 2 * PI * curve->mean_radius / designer->layout->sectors);
    return thickness / fmax(curve->stretch, 0.25);
}

/* How the wanted thickness of a ring varies across a zone. */
typedef struct {
    ZoneSize size;
    double first[2]; /* next to the curves at its two ends; HUGE_VAL where there is none */
    double offset;   /* from the last curve to the zone's start */
} Grading;

static double distance_to_curve(const Grading *grading, int end, double s)
{
    const double thickness = grading->size.thickest;
    if (grading->first[end] == HUGE_VAL)
        return HUGE_VAL;
    return end ? (1 - s) * thickness : grading->offset + s * thickness;
}

/* The thickness wanted at s, as a fraction of the zone. */
static double wanted_step(const Grading *grading, double s)
{
    double step = growth * (grading->size.start + s * grading->size.thickest);
    for (int end = 0; end < 2; end++)
        step = fmin(step, fmax(grading->first[end], growth * distance_to_curve(grading, end, s)));
    return step / grading->size.thickest;
}

/* Walks through a zone for the given number of rings, or to its end. Returns the rings passed. */
static double walk(const Grading *grading, double rings, double *s)
{
    const double stride = 1.0 / 32;
    double passed = 0;
    *s = 0;
    for (;;) {
        const double step = wanted_step(grading, *s + stride / 2 * wanted_step(grading, *s));
        const double part = fmin(stride, fmin(rings - passed, (1 - *s) / step));
        *s += part * step;
        passed += part;
        if (part < stride)
            return passed;
    }
}

/* Adds a ring, in halves if the medium is too rough across it. */
static Status add_ring(Designer *designer, const Grading *grading, Ring ring, int splits,
                       Error *error)
{
    PolarLayout *layout = designer->layout;
    const double distance =
        fmin(distance_to_curve(grading, 0, ring.from), distance_to_curve(grading, 1, ring.to));
    double worst = 0;
    for (int i = 0; i < TEST_RAYS && splits < MOST_SPLITS; i++) {
        const double t = 2 * PI * (i + 0.37) / TEST_RAYS;
        const Path ray = {
            designer->survey->guide, &layout->shape, ring.zone, {ring.from, ring.to}, {t, t}};
        TRY(note_roughness(&ray, ALONG_EPS, ALONG_MU, exp(-designer->decay * distance), &worst,
                           error));
    }
    if (worst > smooth_enough) {
        const double middle = (ring.from + ring.to) / 2;
        TRY(add_ring(designer, grading, (Ring){ring.zone, ring.from, middle}, splits + 1, error));
        return add_ring(designer, grading, (Ring){ring.zone, middle, ring.to}, splits + 1, error);
    }
    Ring *rings = pool_grow(designer->pool, layout->rings, &designer->capacity,
                            layout->ring_count + 1, sizeof *rings);
    if (!rings)
        return OUT_OF_MEMORY(error);
    layout->rings = rings;
    rings[layout->ring_count++] = ring;
    return SHEETMODE_OK;
}

static Status add_zone(Designer *designer, size_t zone, Error *error)
{
    const PolarShape *shape = &designer->layout->shape;
    const size_t curves = shape->curve_count;
    Grading grading = {.first = {HUGE_VAL, HUGE_VAL}};
    TRY(measure_zone(shape, zone, &grading.size, error));
    if (zone > 0)
        grading.first[0] = first_thickness(designer, min_size(zone, curves) - 1);
    if (zone < curves)
        grading.first[1] = first_thickness(designer, zone);
    if (zone > curves)
        grading.offset = shape->inner_circle - survey_extent(designer->survey);

    double from = 0, to = 0;
    const double exact = walk(&grading, HUGE_VAL, &to);
    const int count = max_int((int)ceil(exact - 0.1), 1);
    for (int i = 1; i <= count; i++, from = to) {
        to = 1;
        if (i < count)
            walk(&grading, exact * i / count, &to);
        TRY(add_ring(designer, &grading, (Ring){zone, from, to}, 0, error));
    }
    return SHEETMODE_OK;
}

Status layout_design(const Survey *survey, const Band *band, double radius, int sectors, Pool *pool,
                     PolarLayout *layout, Error *error)
{
    *layout = (PolarLayout){.shape = survey->shape, .sectors = sectors, .is_cut = survey->is_cut};
    layout->shape.wall = radius;
    layout->shape.inner_circle = radius * survey->guide->pml_start;
    TRY(survey_check_domain(survey, &layout->shape, error));

    Designer designer = {survey, band, layout, pool, 0, decay_rate(survey, band->k_low)};
    if (sectors == 0)
        TRY(choose_sectors(&designer, &layout->sectors, error));
    for (size_t zone = 0; zone < layout->shape.curve_count + 2; zone++)
        TRY(add_zone(&designer, zone, error));
    return SHEETMODE_OK;
}
