#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): it is how to ask for madvise */
#include "base/memory.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#if defined(__unix__) || defined(__APPLE__)
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

/* Linux gives a container's limit in a file that holds a number or the word "max". */
static double limit_in_file(const char *path)
{
    FILE *file = fopen(path, "r");
    if (!file)
        return HUGE_VAL;
    char text[32];
    const unsigned long long bytes = fgets(text, sizeof text, file) ? strtoull(text, NULL, 10) : 0;
    fclose(file);
    return bytes > 0 ? (double)bytes : HUGE_VAL;
}

double memory_limit(void)
{
    double limit = fmin(limit_in_file("/sys/fs/cgroup/memory.max"),
                        limit_in_file("/sys/fs/cgroup/memory/memory.limit_in_bytes"));
#ifdef _SC_PHYS_PAGES
    const long pages = sysconf(_SC_PHYS_PAGES);
    if (pages > 0)
        limit = fmin(limit, (double)pages * (double)sysconf(_SC_PAGESIZE));
#endif
    struct rlimit process;
    if (getrlimit(RLIMIT_AS, &process) == 0 && process.rlim_cur != RLIM_INFINITY)
        limit = fmin(limit, (double)process.rlim_cur);
    return limit;
}
#else
double memory_limit(void)
{
    return HUGE_VAL;
}
#endif

void memory_prefer_large_pages(void *block, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    /* The advice covers every page of the block. On a part of it, it would split the mapping, which
     * realloc could then no longer move without copying. */
    const size_t large_page = (size_t)1 << 21;
    if (block && bytes >= large_page) {
        const size_t before = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
        madvise((char *)block - before, before + bytes, MADV_HUGEPAGE);
    }
#else
    (void)block;
    (void)bytes;
#endif
}
