/* The spaces of a system: which elements there are, and which unknowns each of them has. */
#include "forms/system.h"

#include <string.h>

/* p + 1 points keep the order h^2p. */
Rule system_rule(int order)
{
    return gauss_rule(order + 1);
}

const CurveForm *system_curve_form(const System *system, int family)
{
    return family == FAMILY_SHEETS ? system->form->sheet : system->form->cut;
}

static Status start_field(const System *system, int field, int *count, Numbering *numbering,
                          Pool *pool, Error *error)
{
    const Mesh *mesh = &system->mesh;
    TRY(numbering_init(numbering, mesh, system->form->element.shapes[field].along[0], system->order,
                       count, pool, error));
    if (system->form->vanishes_on_walls[field])
        for (size_t i = 0; i < mesh->wall_count; i++)
            numbering_fix_side(numbering, mesh->walls[i]);
    if (system->form->is_lowered_on_cuts[field])
        for (size_t i = 0; i < mesh->curve_edge_count; i++)
            if (mesh->curve_edges[i].is_cut) {
                numbering_lower_side(numbering, mesh->curve_edges[i].inner);
                numbering_lower_side(numbering, mesh->curve_edges[i].outer);
            }
    return SHEETMODE_OK;
}

static Status allot_links(Family *family, Pool *pool, Error *error)
{
    family->links = POOL_ARRAY(pool, Link, (size_t)element_size(&family->element) * family->count);
    return family->links ? SHEETMODE_OK : OUT_OF_MEMORY(error);
}

static Status number_cells(System *system, Numbering *fields, Pool *pool, Error *error)
{
    Family *family = &system->families[FAMILY_CELLS];
    const Rule rule = system_rule(system->order);
    element_init(&family->element, &system->form->element, system->order, &rule, &rule);
    family->count = system->mesh.cell_count;
    TRY(allot_links(family, pool, error));
    for (size_t cell = 0; cell < family->count; cell++)
        for (int field = 0; field < system->form->element.field_count; field++) {
            /* The component along eta shares its edges' unknowns with that along xi before it. */
            const Shape shape = system->form->element.shapes[field];
            numbering_link_cell(&fields[field - (shape.along[1] == BASIS_SLOPE)], cell, shape,
                                family_links(family, cell) + family->element.offset[field]);
        }
    return SHEETMODE_OK;
}

static Status choose_edges(System *system, int kind, Pool *pool, Error *error)
{
    const Mesh *mesh = &system->mesh;
    system->edges[kind] = POOL_ARRAY(pool, const CurveEdge *, mesh->curve_edge_count);
    if (!system->edges[kind])
        return OUT_OF_MEMORY(error);
    for (size_t i = 0; i < mesh->curve_edge_count; i++) {
        const CurveEdge *edge = &mesh->curve_edges[i];
        const bool conducts = sheet_conducts(waveguide_sheet(system->guide, (size_t)edge->curve));
        if (edge->is_cut ? kind == FAMILY_CUTS : kind == FAMILY_SHEETS && conducts)
            system->edges[kind][system->families[kind].count++] = edge;
    }
    return SHEETMODE_OK;
}

static Status number_curves(System *system, int kind, Numbering *fields, Pool *pool, Pool *scratch,
                            Error *error)
{
    Family *family = &system->families[kind];
    TRY(choose_edges(system, kind, pool, error));
    if (family->count == 0)
        return SHEETMODE_OK;
    const CurveForm *form = system_curve_form(system, kind);
    const Rule rule = system_rule(system->order), across = point_rule(0);
    element_init(&family->element, &form->element, system->order, &rule, &across);
    TRY(allot_links(family, pool, error));

    for (int field = 0; field < form->element.field_count; field++) {
        const CurveField trace = form->traces[field];
        Numbering own, *numbering = trace.source == OF_ITS_OWN ? &own : &fields[trace.field];
        if (trace.source == OF_ITS_OWN)
            TRY(start_field(system, trace.field, fields->unknown_count, &own, scratch, error));
        for (size_t i = 0; i < family->count; i++) {
            const CurveEdge *edge = system->edges[kind][i];
            numbering_link_side(numbering, trace.source == FROM_OUTSIDE ? edge->outer : edge->inner,
                                family_links(family, i) + family->element.offset[field]);
        }
    }
    return SHEETMODE_OK;
}

static Status number_all(System *system, Pool *pool, Pool *scratch, Error *error)
{
    int count = 0;
    Numbering fields[MAX_FIELDS] = {{0}};
    for (int field = 0; field < system->form->element.field_count; field++)
        TRY(start_field(system, field, &count, &fields[field], scratch, error));
    TRY(number_cells(system, fields, pool, error));
    TRY(number_curves(system, FAMILY_SHEETS, fields, pool, scratch, error));
    TRY(number_curves(system, FAMILY_CUTS, fields, pool, scratch, error));
    system->size = (size_t)count;
    return SHEETMODE_OK;
}

Status system_number(System *system, Pool *pool, Error *error)
{
    Pool scratch = {0};
    const Status status = number_all(system, pool, &scratch, error);
    pool_release(&scratch);
    return status;
}

/* The bases are hierarchical, so the functions that both degrees have keep their coefficients. */
static void transfer_element(const Family *from, const cplx *vector, const Family *to, size_t index,
                             cplx *result)
{
    cplx coefficients[MAX_ELEMENT_SIZE];
    links_gather(family_links(from, index), element_size(&from->element), vector, coefficients);
    for (int field = 0; field < to->element.type->field_count; field++) {
        const cplx *source = coefficients + from->element.offset[field];
        const Link *links = family_links(to, index) + to->element.offset[field];
        const int from_width = element_table(&from->element, field, 0)->functions;
        const int to_width = element_table(&to->element, field, 0)->functions;
        const int height = min_int(element_table(&from->element, field, 1)->functions,
                                   element_table(&to->element, field, 1)->functions);
        for (int b = 0; b < height; b++)
            for (int a = 0; a < min_int(from_width, to_width); a++) {
                const Link link = links[a + to_width * b];
                if (link.unknown != NO_UNKNOWN)
                    result[link.unknown] = source[a + from_width * b] / (double)link.weight;
            }
    }
}

void system_transfer(const System *from, const cplx *vector, const System *to, cplx *result)
{
    memset(result, 0, to->size * sizeof *result);
    for (int kind = 0; kind < FAMILIES; kind++)
        for (size_t i = 0; i < to->families[kind].count; i++)
            transfer_element(&from->families[kind], vector, &to->families[kind], i, result);
}
