/* The bookkeeping of a counting sort, which files items in buckets that lie end to end.
 *
 * With `start` zeroed and one longer than the number of buckets: count each item in start[b + 1],
 * call buckets_open, then put each item at start[b + 1]++. Bucket b then fills start[b] ..
 * start[b + 1] - 1. */
#ifndef SPARSE_BUCKETS_H
#define SPARSE_BUCKETS_H

#include <stddef.h>

/* Returns the number of items. */
static inline size_t buckets_open(size_t *start, size_t buckets)
{
    size_t total = 0;
    for (size_t b = 0; b < buckets; b++) {
        const size_t count = start[b + 1];
        start[b + 1] = total;
        total += count;
    }
    return total;
}

#endif
