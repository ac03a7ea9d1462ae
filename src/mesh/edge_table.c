#include "mesh/edge_table.h"

#include "base/random.h"

Status edge_table_init(EdgeTable *table, size_t most_edges, Pool *pool, Error *error)
{
    table->size = 2;
    while (table->size < most_edges + most_edges / 2 + 1)
        table->size *= 2;
    table->slots = POOL_ARRAY(pool, EdgeSlot, table->size);
    return table->slots ? SHEETMODE_OK : OUT_OF_MEMORY(error);
}

int *edge_table_at(const EdgeTable *table, int a, int b)
{
    const uint64_t key = ((uint64_t)max_int(a, b) + 1) << 32 | (uint64_t)min_int(a, b);
    size_t at = (size_t)random_bits(&(Random){key}) & (table->size - 1);
    while (table->slots[at].key != 0 && table->slots[at].key != key)
        at = (at + 1) & (table->size - 1);
    if (table->slots[at].key == 0)
        table->slots[at] = (EdgeSlot){key, -1};
    return &table->slots[at].value;
}
