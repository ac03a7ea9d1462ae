#include "forms/operator.h"

#include <string.h>

/* Batches are computed in parallel a group at a time, and then added in order. */
enum { GROUP = 64 };

static void *thread_scratch(const Operator *op, int thread)
{
    return op->scratch + (size_t)thread * op->scratch_bytes;
}

static void apply_family(const Operator *op, const Family *family, const Operand *operand,
                         cplx *sum)
{
    const size_t batches = family_batches(family);
    const size_t size = (size_t)element_size(&family->element);
    if (op->run->threads == 1) { /* each part is added while it is in the cache */
        for (size_t batch = 0; batch < batches; batch++) {
            family_apply(family, batch, operand, op->scratch, op->parts);
            family_scatter(family, batch, op->parts, sum);
        }
        return;
    }
    for (size_t first = 0; first < batches; first += GROUP) {
        const size_t count = min_size(GROUP, batches - first);
        OMP(parallel for num_threads(op->run->threads) schedule(dynamic) if (count > 4))
        for (size_t i = 0; i < count; i++)
            family_apply(family, first + i, operand, thread_scratch(op, run_thread()),
                         op->parts + i * size);
        for (size_t i = 0; i < count; i++)
            family_scatter(family, first + i, op->parts + i * size, sum);
    }
}

static void apply_families(const Operator *op, const Operand *operand, cplx *sum)
{
    memset(sum, 0, op->system->size * sizeof *sum);
    for (int kind = 0; kind < FAMILIES; kind++)
        if (op->system->families[kind].count > 0)
            apply_family(op, &op->system->families[kind], operand, sum);
}

static void apply(void *context, const cplx *const *w, cplx *sum)
{
    const Operator *op = context;
    Operand operand = {{NULL}, NULL};
    for (int j = 0; j <= op->polynomial.degree; j++)
        operand.w[j] = w[j];
    apply_families(op, &operand, sum);
}

void operator_multiply(const Operator *op, const cplx factor[MAX_POWER + 1], const cplx *x,
                       cplx *product)
{
    apply_families(op, &(Operand){{x}, factor}, product);
}

void operator_element(const Operator *op, size_t element, const cplx factor[MAX_POWER + 1],
                      int thread, cplx *matrix)
{
    const Family *family = op->system->families;
    for (; element >= family->count; family++)
        element -= family->count;
    family_matrix(family, element, factor, thread_scratch(op, thread), matrix);
}

static void shifted_element(void *context, size_t element, int thread, cplx *matrix)
{
    const Operator *op = context;
    operator_element(op, element, op->powers, thread, matrix);
}

/* An element on a curve shares the place of the cell inside it. */
static Status list_places(Operator *op, cplx shift, Error *error)
{
    const System *system = op->system;
    GridPlace *place = POOL_ARRAY(&op->pool, GridPlace, op->pattern.count);
    if (!place)
        return OUT_OF_MEMORY(error);
    op->pattern.places = place;
    for (int kind = 0; kind < FAMILIES; kind++)
        for (size_t i = 0; i < system->families[kind].count; i++, place++) {
            const size_t cell =
                kind == FAMILY_CELLS ? i : (size_t)system->edges[kind][i]->inner.cell;
            const int *along = system->mesh.cells[cell].place;
            *place =
                (GridPlace){{along[0], along[1], along[2]},
                            cimag(shift) == 0 && !family_is_complex(&system->families[kind], i)};
        }
    return SHEETMODE_OK;
}

static Status factor(void *context, cplx shift, Error *error)
{
    Operator *op = context;
    op->powers[0] = 1;
    for (int j = 1; j <= MAX_POWER; j++)
        op->powers[j] = shift * op->powers[j - 1];
    if (!op->symbolic && op->system->mesh.is_structured)
        TRY(list_places(op, shift, error));
    if (!op->symbolic)
        TRY(lu_analyse_elements(&op->pattern, op->run, &op->symbolic, error));
    return lu_factor_elements(op->symbolic, shifted_element, op, op->run, &op->numeric, error);
}

static void solve(void *context, cplx *x)
{
    const Operator *op = context;
    lu_solve(op->numeric, false, x);
}

static Status list_elements(Operator *op, Error *error)
{
    const Family *families = op->system->families;
    size_t count = 0, links = 0;
    for (const Family *family = families; family < families + FAMILIES; family++) {
        count += family->count;
        links += family->count ? family->count * (size_t)element_size(&family->element) : 0;
    }
    size_t *start = POOL_ARRAY(&op->pool, size_t, count + 1);
    int *unknown = POOL_ARRAY(&op->pool, int, links);
    if (!start || !unknown)
        return OUT_OF_MEMORY(error);
    op->pattern = (ElementPattern){op->system->size, count, start, unknown, NULL};

    size_t used = 0;
    for (const Family *family = families; family < families + FAMILIES; family++)
        for (size_t i = 0; i < family->count; i++) {
            for (const Link *link = family_links(family, i); link < family_links(family, i + 1);
                 link++)
                if (link->unknown != NO_UNKNOWN)
                    unknown[used++] = link->unknown;
            *++start = used;
        }
    return SHEETMODE_OK;
}

Status operator_init(Operator *op, const System *system, const Run *run, Error *error)
{
    *op = (Operator){.system = system,
                     .run = run,
                     .polynomial = {system->size, system->form->degree, op, apply, factor, solve}};
    size_t largest = 0;
    for (const Family *family = system->families; family < system->families + FAMILIES; family++)
        if (family->count > 0) {
            op->scratch_bytes = max_size(op->scratch_bytes, family_scratch_bytes(family));
            largest = max_size(largest, (size_t)element_size(&family->element));
        }
    op->scratch_bytes += CACHE_LINE - op->scratch_bytes % CACHE_LINE;
    op->scratch = pool_take_aligned(&op->pool, (size_t)run->threads, op->scratch_bytes);
    op->parts = pool_take_aligned(&op->pool, largest * GROUP, sizeof(Lanes));
    if (!op->scratch || !op->parts)
        return OUT_OF_MEMORY(error);
    return list_elements(op, error);
}

void operator_release(Operator *op)
{
    lu_numeric_destroy(op->numeric);
    lu_symbolic_destroy(op->symbolic);
    pool_release(&op->pool);
    *op = (Operator){0};
}
