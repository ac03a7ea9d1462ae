/* What the operating system knows about memory. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stddef.h>

/* Asks for large pages under a block, where there are any. Touching fresh memory a small page at a
 * time can cost more than the factorisation that fills it. */
void memory_prefer_large_pages(void *block, size_t bytes);

/* How many bytes this process may use: the least of the physical memory and the limits on the
 * process and on its container. Infinite where the system does not say. */
double memory_limit(void);

#endif
