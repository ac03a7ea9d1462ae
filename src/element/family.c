#include "element/family.h"

Status family_reserve(Family *family, Pool *pool, Error *error)
{
    const size_t batches = family_batches(family);
    const size_t count = batches * (size_t)(family->slot_count * family->element.points);
    for (int part = 0; part < 2; part++)
        family->coefficients[part] = pool_take_aligned(pool, count, sizeof(RealLanes));
    family->is_complex = POOL_ARRAY(pool, bool, batches);
    return pool->failed ? OUT_OF_MEMORY(error) : SHEETMODE_OK;
}

size_t family_scratch_bytes(const Family *family)
{
    const size_t size = (size_t)element_size(&family->element);
    const size_t points = (size_t)family->element.points;
    const size_t for_apply = (MAX_POWER + 1) * size + points * (2 * MAX_CHANNELS + 1);
    const size_t for_matrix = size * size + (size_t)MAX_GRID * (MAX_POINTS + 1);
    return max_size(for_apply * sizeof(Lanes), for_matrix * sizeof(cplx));
}
