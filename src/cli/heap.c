/* A solve reads tens of megabytes in each step, spread over many blocks of middling size. On small
 * pages a third of its time can go to page faults and address translation. The library asks for
 * large pages under its largest blocks only; the command, which owns the heap, asks for the rest.
 */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): it is how to ask for madvise */
#include "cli.h"

#include <stdint.h>
#include <stdlib.h>

#if defined(__GLIBC__) && defined(__linux__)
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

void prepare_heap(void)
{
    enum { MEGABYTE = 1 << 20 };
    mallopt(M_MMAP_THRESHOLD, 32 * MEGABYTE);
    mallopt(M_TRIM_THRESHOLD, 256 * MEGABYTE);
    mallopt(M_TOP_PAD, 128 * MEGABYTE);
    char *start = sbrk(0);
    void *volatile block = malloc(MEGABYTE); /* which makes the heap grow by the pad */
    char *end = sbrk(0);
    free(block);
    mallopt(M_TOP_PAD, 4 * MEGABYTE);
    start -= (uintptr_t)start % (uintptr_t)sysconf(_SC_PAGESIZE);
    madvise(start, (size_t)(end - start), MADV_HUGEPAGE);
}
#else
void prepare_heap(void)
{
}
#endif
