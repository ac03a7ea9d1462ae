#include "element/family.h"

size_t family_batches(const Family *family)
{
    return (family->count + LANES - 1) / LANES;
}

Link *family_links(const Family *family, size_t element)
{
    return family->links + element * (size_t)element_size(&family->element);
}

Lanes *family_coefficients(const Family *family, size_t batch, int slot)
{
    const size_t index = batch * (size_t)family->slot_count + (size_t)slot;
    return family->coefficients + index * (size_t)family->element.points;
}

size_t family_scratch_bytes(const Family *family)
{
    const size_t size = (size_t)element_size(&family->element);
    const size_t points = (size_t)family->element.points;
    const size_t for_apply = size + MAX_GRID + points * 2 * MAX_CHANNELS;
    const size_t for_matrix = size * size + (size_t)MAX_GRID * (MAX_POINTS + 1);
    return max_size(for_apply * sizeof(Lanes), for_matrix * sizeof(cplx));
}
