/* Checked allocation. A pool owns every block taken from it and frees them together, so that a
 * function has one exit path however it fails. All of the library's memory comes from here.
 *
 * A pool starts as `Pool pool = {0}`, may be copied to move it, and serves one thread at a time. */
#ifndef BASE_POOL_H
#define BASE_POOL_H

#include <stdbool.h>
#include <stddef.h>

typedef struct PoolBlock PoolBlock;

typedef struct {
    PoolBlock *newest;
    bool failed; /* set for good by any failed request, so that several need one check */
} Pool;

/* `count` zeroed items of `size` bytes, aligned for any type; NULL on failure, not for count 0. */
void *pool_take(Pool *pool, size_t count, size_t size);
#define POOL_ARRAY(pool, Type, count) ((Type *)pool_take(pool, count, sizeof(Type)))

/* The same on a cache line's boundary, which vector loads like. It lasts as long as the pool. */
enum { CACHE_LINE = 64 };
void *pool_take_aligned(Pool *pool, size_t count, size_t size);

/* pool_take without the zeroing, for large arrays that are about to be overwritten. */
void *pool_take_raw(Pool *pool, size_t count, size_t size);

/* Resizes `block` (NULL for a new one); what it gains is not zeroed. On failure it returns NULL and
 * the old block stays in the pool. */
void *pool_resize(Pool *pool, void *block, size_t count, size_t size);

/* Makes room for `needed` items in an array with room for `*capacity`, by doubling. Returns the
 * array, which may have moved, or NULL as pool_resize does. */
void *pool_grow(Pool *pool, void *block, size_t *capacity, size_t needed, size_t size);

/* A copy of the first `length` bytes of `text`, terminated. */
char *pool_text(Pool *pool, const char *text, size_t length);

/* Frees one block early; NULL is ignored. */
void pool_drop(Pool *pool, void *block);

/* Frees every block and leaves the pool empty. The pool itself may lie in one of them. */
void pool_release(Pool *pool);

#endif
