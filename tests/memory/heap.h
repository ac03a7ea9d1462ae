/* Stands between the library and the C allocator, by the linker's --wrap. For one thread only. */
#ifndef TESTS_MEMORY_HEAP_H
#define TESTS_MEMORY_HEAP_H

/* Counts events from 1, and picks one of them. */
typedef struct {
    long count;
    long picked; /* 0 for none */
} Trigger;

/* The picked allocation fails. */
extern Trigger heap_requests;

/* Allocated and not yet freed. */
extern long heap_blocks;

#endif
