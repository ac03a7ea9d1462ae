/* The tables that describe the waveguide: [units], [domain], [[layer]] and [deform]. */
#include "base/number.h"
#include "io/case_builder.h"
#include "waveguide/coefficient.h"
#include "waveguide/graphene.h"

#include <string.h>

static Status build_units(Builder *builder, Units *units)
{
    static const struct {
        const char *typed, *name;
        double um;
    } lengths[] = {{"nm", "nm", 1e-3},     {"um", "um", 1},   {"\xc2\xb5m", "um", 1}, /* micro */
                   {"\xce\xbcm", "um", 1}, {"mm", "mm", 1e3}, {"m", "m", 1e6}};
    *units = (Units){.k0 = 1};
    if (!builder_has(builder, "units"))
        return SHEETMODE_OK;
    const char *length = NULL;
    double frequency_thz = 0;
    TRY(builder_text(builder, "units.length", &length));
    TRY(builder_real(builder, "units.wavelength_um", 1, POSITIVE, &units->wavelength_um));
    TRY(builder_real(builder, "units.frequency_thz", 1, POSITIVE, &frequency_thz));
    if (frequency_thz > 0)
        units->wavelength_um = LIGHT_SPEED_UM_THZ / frequency_thz;
    if (units->wavelength_um == 0)
        return REFUSE_KEY(builder, "units", "needs wavelength_um or frequency_thz");
    if (!length)
        return REFUSE_KEY(builder, "units", "needs length = \"nm\", \"um\", \"mm\" or \"m\"");
    for (size_t i = 0; i < LENGTH(lengths); i++)
        if (spelled_like(length, strlen(length), lengths[i].typed)) {
            units->length = lengths[i].name;
            units->k0 = 2 * PI * lengths[i].um / units->wavelength_um;
        }
    if (!units->length)
        return REFUSE_KEY(builder, "units.length",
                          "must be \"nm\", \"um\", \"mm\" or \"m\", not \"%.40s\"", length);
    if (!isnormal(units->k0))
        return REFUSE_KEY(builder, "units",
                          "the wavelength is too large or too small to work with");
    return SHEETMODE_OK;
}

/* Reads lengths in the case's unit, and gives them in 1/k0. */
static Status read_lengths(Builder *builder, const char *path, size_t count, double *lengths)
{
    TRY(builder_real(builder, path, count, POSITIVE, lengths));
    for (size_t i = 0; i < count && builder_has(builder, path); i++) {
        lengths[i] *= builder->problem->guide.units.k0;
        if (!isnormal(lengths[i]))
            return REFUSE_KEY(builder, path, "the length is too large or too small to work with");
    }
    return SHEETMODE_OK;
}

static Status read_material(Builder *builder, const char *path, Coefficient *material)
{
    TRY(builder_coefficient(builder, path, material));
    if (coefficient_is_constant(material) && material->constant == 0)
        return REFUSE_KEY(builder, path, "must not be zero");
    return SHEETMODE_OK;
}

static Coefficient by_default(const Waveguide *guide, double value)
{
    return (Coefficient){value, .k0 = guide->units.k0, .origin = {.file = guide->file}};
}

static Status build_domain(Builder *builder, Waveguide *guide)
{
    guide->outside = (Medium){by_default(guide, 1), by_default(guide, 1)};
    guide->pml_start = 0.8;
    guide->pml_strength = 1.5;
    guide->pml_strength_given = builder_has(builder, "domain.pml_strength");
    guide->radius_origin = builder_origin(builder, "domain.radius");
    TRY(read_material(builder, "domain.epsilon", &guide->outside.eps));
    TRY(read_material(builder, "domain.mu", &guide->outside.mu));
    TRY(read_lengths(builder, "domain.radius", 1, &guide->radius));
    TRY(builder_real(builder, "domain.pml_start", 1, FRACTION, &guide->pml_start));
    return builder_real(builder, "domain.pml_strength", 1, NOT_NEGATIVE, &guide->pml_strength);
}

/* Samples radius(theta), and checks that the curve meets itself where theta jumps from pi to -pi.
 */
static Status check_closed_curve(Builder *builder, const Layer *layer)
{
    const int samples = 360;
    double at_pi = 0, after_pi = 0;
    if (formula_uses(layer->radius.formula) != USES_THETA)
        return REFUSE(builder->error, layer->origin,
                      "a radius may depend on theta only, not on x, y or rho");
    for (int i = 1; i <= samples; i++)
        TRY(layer_radius(layer, PI * (2.0 * i / samples - 1), &at_pi, builder->error));
    TRY(layer_radius(layer, -PI + 1e-15, &after_pi, builder->error));
    if (fabs(at_pi - after_pi) > 1e-7 * at_pi)
        return REFUSE(builder->error, layer->origin,
                      "the curve does not close: the radius is %s at theta = -pi and %s at pi",
                      number_text(after_pi / layer->radius.k0, 8).text,
                      number_text(at_pi / layer->radius.k0, 8).text);
    return SHEETMODE_OK;
}

static Status build_curve(Builder *builder, Layer *layer)
{
    layer->is_ellipse = builder_has(builder, "layer.semi_axes");
    layer->origin = builder_origin(builder, layer->is_ellipse ? "layer.semi_axes" : "layer.radius");
    if (layer->is_ellipse)
        return read_lengths(builder, "layer.semi_axes", 2, layer->semi_axes);
    if (!builder_has(builder, "layer.radius"))
        return REFUSE_KEY(builder, "layer", "needs a radius or semi_axes");
    TRY(builder_coefficient(builder, "layer.radius", &layer->radius));
    if (layer->radius.formula)
        return check_closed_curve(builder, layer);
    double checked = 0;
    layer->radius.constant = creal(layer->radius.constant);
    return read_lengths(builder, "layer.radius", 1, &checked);
}

static Status build_graphene(Builder *builder, const Waveguide *guide, Sheet *sheet)
{
    if (!guide->units.length)
        return REFUSE_KEY(builder, "layer.graphene",
                          "needs a [units] table, with length and wavelength_um or frequency_thz");
    if (!builder_has(builder, "layer.graphene.fermi_ev"))
        return REFUSE_KEY(builder, "layer.graphene", "needs fermi_ev, the Fermi level in eV");
    if (!builder_has(builder, "layer.graphene.tau_ps"))
        return REFUSE_KEY(builder, "layer.graphene", "needs tau_ps, the relaxation time in ps");
    sheet->is_graphene = true;
    sheet->frequency_thz = LIGHT_SPEED_UM_THZ / guide->units.wavelength_um;
    sheet->temperature_k = by_default(guide, 300);
    TRY(builder_coefficient(builder, "layer.graphene.fermi_ev", &sheet->fermi_ev));
    TRY(builder_coefficient(builder, "layer.graphene.temperature_k", &sheet->temperature_k));
    TRY(builder_coefficient(builder, "layer.graphene.tau_ps", &sheet->tau_ps));
    sheet->sigma_z.origin = sheet->sigma_t.origin = builder_origin(builder, "layer.graphene");
    return sheet_settle(sheet, builder->error);
}

static Status build_sheet(Builder *builder, const Waveguide *guide, Sheet *sheet)
{
    if (builder_has(builder, "layer.graphene"))
        return build_graphene(builder, guide, sheet);
    TRY(builder_coefficient(builder, "layer.sigma", &sheet->sigma_z));
    sheet->sigma_t = sheet->sigma_z;
    TRY(builder_coefficient(builder, "layer.sigma_z", &sheet->sigma_z));
    return builder_coefficient(builder, "layer.sigma_t", &sheet->sigma_t);
}

static bool is_circle(const Layer *layer)
{
    return !layer->is_ellipse && !layer->radius.formula;
}

/* Circles only: whether other curves cross is for the mesher to find. */
static Status check_order(Builder *builder, const Waveguide *guide)
{
    const Layer *inner = NULL;
    for (const Layer *layer = guide->layers; layer < guide->layers + guide->layer_count; layer++) {
        if (!is_circle(layer))
            continue;
        if (inner && creal(layer->radius.constant) <= creal(inner->radius.constant))
            return REFUSE(builder->error, layer->origin,
                          "layers are listed innermost first, so %s must be larger than %s, the "
                          "radius of layer %d",
                          number_shortest(creal(layer->radius.constant)).text,
                          number_shortest(creal(inner->radius.constant)).text,
                          (int)(inner - guide->layers) + 1);
        inner = layer;
    }
    return SHEETMODE_OK;
}

static Status build_layers(Builder *builder, Waveguide *guide)
{
    guide->layer_count = case_tally(builder->input, "layer");
    if (guide->layer_count == 0)
        return REFUSE_KEY(
            builder, "layer",
            "the case has no [[layer]]; a waveguide needs at least one, with a radius");
    guide->layers = POOL_ARRAY(&builder->problem->pool, Layer, guide->layer_count);
    if (!guide->layers)
        return OUT_OF_MEMORY(builder->error);
    /* From the outside in, because a layer inherits the medium around it. */
    for (builder->number = guide->layer_count; builder->number > 0; builder->number--) {
        Layer *layer = &guide->layers[builder->number - 1];
        layer->medium = *waveguide_medium(guide, builder->number);
        TRY(build_curve(builder, layer));
        TRY(read_material(builder, "layer.epsilon", &layer->medium.eps));
        TRY(read_material(builder, "layer.mu", &layer->medium.mu));
        TRY(build_sheet(builder, guide, &layer->sheet));
    }
    return check_order(builder, guide);
}

static Status read_displacement(Builder *builder, const char *path, Coefficient *shift)
{
    Waveguide *guide = &builder->problem->guide;
    *shift = by_default(guide, 0);
    TRY(builder_coefficient(builder, path, shift));
    double constant = 0;
    if (coefficient_is_constant(shift))
        TRY(builder_real(builder, path, 1, ANY_REAL, &constant));
    guide->is_deformed |= !coefficient_is_constant(shift) || constant != 0;
    return SHEETMODE_OK;
}

Status case_build_guide(Builder *builder)
{
    Waveguide *guide = &builder->problem->guide;
    TRY(build_units(builder, &guide->units));
    TRY(build_domain(builder, guide));
    TRY(build_layers(builder, guide));
    TRY(read_displacement(builder, "deform.dx", &guide->dx));
    return read_displacement(builder, "deform.dy", &guide->dy);
}
