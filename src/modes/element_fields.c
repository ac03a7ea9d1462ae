#include "modes/element_fields.h"

#include "forms/probe.h"

Status element_field_at(const ElementFields *fields, size_t mode, Point point,
                        cplx field[FIELD_COMPONENTS], Error *error)
{
    Location location;
    cplx values[1][FIELD_COMPONENTS] = {{0}};
    if (locate(&fields->locator, point, &location)) {
        const Rule xi = point_rule(location.xi), eta = point_rule(location.eta);
        const Eigenpair *pair = &fields->modes[mode]->pair;
        Probe probe;
        probe_init(&probe, &fields->rung->system, &xi, &eta);
        TRY(probe_visit(&probe, location.cell, error));
        probe_fields(&probe, pair->value, pair->vector, values);
    }
    for (int i = 0; i < FIELD_COMPONENTS; i++)
        field[i] = values[0][i];
    return SHEETMODE_OK;
}

static Status field_at(const void *context, size_t mode, double x, double y,
                       cplx field[FIELD_COMPONENTS], Error *error)
{
    return element_field_at(context, mode, (Point){x, y}, field, error);
}

static void destroy(void *context)
{
    const ElementFields *fields = context;
    rung_destroy(fields->rung);
}

Status element_fields_attach(Rung *rung, Solution *solution, ElementFields **fields, Error *error)
{
    *fields = POOL_ARRAY(&rung->pool, ElementFields, 1);
    Candidate **modes = POOL_ARRAY(&rung->pool, Candidate *, rung->count);
    if (!*fields || !modes) {
        rung_destroy(rung);
        return OUT_OF_MEMORY(error);
    }
    **fields = (ElementFields){.rung = rung, .modes = modes};
    solution->fields = (FieldSource){*fields, field_at, destroy};
    return locator_init(&(*fields)->locator, &rung->system.mesh, &rung->pool, error);
}
