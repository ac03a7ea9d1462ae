#include "memory/heap.h"

#include <stdbool.h>
#include <stddef.h>

void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *block, size_t size) __asm__("__real_realloc");
void real_free(void *block) __asm__("__real_free");

void *counted_malloc(size_t size) __asm__("__wrap_malloc");
void *counted_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *counted_realloc(void *block, size_t size) __asm__("__wrap_realloc");
void counted_free(void *block) __asm__("__wrap_free");

Trigger heap_requests;
long heap_blocks;

static bool is_refused(void)
{
    return ++heap_requests.count == heap_requests.picked;
}

static void *counted(void *block)
{
    heap_blocks += block != NULL;
    return block;
}

void *counted_malloc(size_t size)
{
    return is_refused() ? NULL : counted(real_malloc(size));
}

void *counted_calloc(size_t count, size_t size)
{
    return is_refused() ? NULL : counted(real_calloc(count, size));
}

void *counted_realloc(void *block, size_t size)
{
    if (!block)
        return counted_malloc(size);
    return is_refused() ? NULL : real_realloc(block, size);
}

void counted_free(void *block)
{
    heap_blocks -= block != NULL;
    real_free(block);
}
