/* Asking early for memory. These are hints: any address is allowed, and no result depends on them.
 */
#ifndef BASE_PREFETCH_H
#define BASE_PREFETCH_H

#include "base/pool.h"
#include "base/run.h"

#include <stdint.h>

#if defined(__GNUC__)
#define PREFETCH(address, locality) __builtin_prefetch((const void *)(address), 0, locality)
#else
#define PREFETCH(address, locality) ((void)(address))
#endif

#if defined(__GNUC__) && defined(__x86_64__) && defined(__GLIBC__)
#define IS_INTEL __builtin_cpu_is("intel")
#else
#define IS_INTEL 0
#endif

enum { PAGE = 4096 };

/* Asks for what lies so many bytes on, to be kept. */
static ALWAYS_INLINE void read_soon(const void *address, size_t bytes)
{
    PREFETCH((uintptr_t)address + bytes, 3);
}

/* The same in a long stream that is read once, and should not drive the vectors out of the cache.
 * Intel's Xeons are not told so, since they then read at less than half their speed. */
static ALWAYS_INLINE void read_once(const void *address, size_t bytes)
{
    if (IS_INTEL)
        read_soon(address, bytes);
    else
        PREFETCH((uintptr_t)address + bytes, 0);
}

/* For a stream whose speed is all that counts; to be called for each of its cache lines. A Xeon
 * reads eight pages side by side a third faster than one after the other. So the lines of one
 * window ask for those of the next with page and place exchanged, as in a transposed matrix. */
static ALWAYS_INLINE void read_stream(const void *address)
{
    enum { PAGES = 8, WINDOW = PAGES * PAGE };
    const uintptr_t at = (uintptr_t)address, line = at % WINDOW / CACHE_LINE;
    if (IS_INTEL)
        PREFETCH(at - at % WINDOW + WINDOW + line % PAGES * PAGE + line / PAGES * CACHE_LINE, 3);
    else
        read_once(address, 2 * (size_t)PAGE);
}

#endif
