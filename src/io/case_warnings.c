/* Warnings about values that are allowed, but were more likely typed in another convention. */
#include "base/number.h"
#include "io/case_builder.h"
#include "waveguide/graphene.h"

/* A plasmon has k of about 2i / sigma, so below this sigma it would lie beyond k = 600. Graphene in
 * siemens stays below it from about 1 THz upward. */
#define LEAST_LIKELY_SIGMA 3e-3

#define CONJUGATE_ADVICE                                                                           \
    "fields here vary as exp(-iwt), so if the value was written for exp(+jwt), change the sign "   \
    "of its imaginary part"

enum { SAMPLES = 16 };

/* Appends the message of `note`. */
static Status add_warning(Builder *builder, const Error *note)
{
    Problem *problem = builder->problem;
    const char **warnings = (const char **)pool_grow(&problem->pool, (void *)problem->warnings,
                                                     &builder->warning_capacity,
                                                     problem->warning_count + 1, sizeof *warnings);
    if (!warnings)
        return OUT_OF_MEMORY(builder->error);
    problem->warnings = warnings;
    warnings[problem->warning_count++] = builder_keep_text(builder, note->message);
    return SHEETMODE_OK;
}

static Status warn(Builder *builder, const Coefficient *about, const char *text)
{
    Error note;
    error_record(&note, SHEETMODE_OK, about->origin, "%s", text);
    return add_warning(builder, &note);
}

/* The value of largest size on the layer's curve. A callback is not run before it is needed, and
 * counts as 0. */
static cplx largest_on(const Layer *layer, const Coefficient *coefficient)
{
    cplx largest = coefficient->constant;
    for (int i = 0; coefficient->formula && i < SAMPLES; i++) {
        const double theta = 2 * PI * (i + 0.3) / SAMPLES; /* off the axes of symmetry */
        double r = 0;
        cplx value = 0;
        if (layer_radius(layer, theta, &r, NULL) == SHEETMODE_OK &&
            coefficient_value(coefficient, r * cos(theta), r * sin(theta), &value, NULL) ==
                SHEETMODE_OK &&
            cabs(value) > cabs(largest))
            largest = value;
    }
    return largest;
}

/* Interband absorption makes Im sigma negative too, but only by some hundredths, and mostly where
 * it makes Re sigma about as large. */
static bool looks_conjugated(cplx sigma)
{
    return -cimag(sigma) > fabs(creal(sigma)) * (cimag(sigma) < -0.04 ? 1 : 5);
}

static Status check_sign(Builder *builder, const Coefficient *sigma, cplx value)
{
    if (looks_conjugated(value))
        return warn(builder, sigma,
                    "a sheet with a negative imaginary part carries no plasmon; " CONJUGATE_ADVICE);
    if (creal(value) < -1e-12 * cabs(value))
        return warn(builder, sigma,
                    "a negative real part means gain; a sheet that absorbs has a positive one");
    return SHEETMODE_OK;
}

static Status check_sheet(Builder *builder, const Layer *layer)
{
    const Sheet *sheet = &layer->sheet;
    if (sheet->frequency_thz > 0) /* graphene: the conductivity is not the user's */
        return SHEETMODE_OK;
    const cplx along = largest_on(layer, &sheet->sigma_z);
    const cplx across = largest_on(layer, &sheet->sigma_t);
    const double size = fmax(cabs(along), cabs(across));
    if (size > 0 && size < LEAST_LIKELY_SIGMA) {
        Error note;
        error_record(&note, SHEETMODE_OK, (along != 0 ? sheet->sigma_z : sheet->sigma_t).origin,
                     "a conductivity of size %s looks as if it were in siemens; sigma is "
                     "normalised, so multiply siemens by Z0 = %s",
                     number_text(size, 3).text, number_shortest(VACUUM_IMPEDANCE_OHM).text);
        TRY(add_warning(builder, &note));
    }
    TRY(check_sign(builder, &sheet->sigma_z, along));
    return across == along ? SHEETMODE_OK : check_sign(builder, &sheet->sigma_t, across);
}

/* Looks at a material on the curve of `layer`, if it is the case's own and not an inherited one. */
static Status check_material(Builder *builder, const char *path, const Coefficient *material,
                             const Layer *layer)
{
    const cplx value = builder_has(builder, path) ? largest_on(layer, material) : 0;
    if (cimag(value) < -1e-14 * cabs(value))
        return warn(builder, material, "a negative imaginary part means gain; " CONJUGATE_ADVICE);
    return SHEETMODE_OK;
}

Status case_build_warnings(Builder *builder)
{
    const Waveguide *guide = &builder->problem->guide;
    const Layer *outermost = &guide->layers[guide->layer_count - 1];
    TRY(check_material(builder, "domain.epsilon", &guide->outside.eps, outermost));
    TRY(check_material(builder, "domain.mu", &guide->outside.mu, outermost));
    for (const Layer *layer = guide->layers; layer <= outermost; layer++) {
        builder->number++;
        TRY(check_material(builder, "layer.epsilon", &layer->medium.eps, layer));
        TRY(check_material(builder, "layer.mu", &layer->medium.mu, layer));
        TRY(check_sheet(builder, layer));
    }
    builder->number = 0;
    return SHEETMODE_OK;
}
