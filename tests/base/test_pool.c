#include "base/pool.h"
#include "support/test.h"

#include <stdint.h>

TEST(a_request_that_overflows_fails_and_keeps_the_old_block)
{
    Pool pool = {0};
    int *block = POOL_ARRAY(&pool, int, 4);
    REQUIRE(block);
    block[3] = 7;
    CHECK(!pool_resize(&pool, block, SIZE_MAX / 2, sizeof *block));
    CHECK(pool.failed);
    CHECK(block[0] == 0 && block[3] == 7);
    pool_release(&pool);
}

TEST(a_grown_array_keeps_its_items_while_other_blocks_come_and_go)
{
    Pool pool = {0};
    size_t *items = NULL, capacity = 0;
    void *other = NULL;
    for (size_t i = 0; i < 1000; i++) {
        items = pool_grow(&pool, items, &capacity, i + 1, sizeof *items);
        REQUIRE(items);
        items[i] = i * i;
        pool_drop(&pool, other);
        other = pool_take(&pool, i, 1);
    }
    CHECK(!pool.failed);
    CHECK(items[0] == 0 && items[500] == 250000 && items[999] == 998001);
    pool_release(&pool);
}
