/* The rows of the benchmark. A new one is a line of `rows`, with a function if it is a new kind. */
#ifndef TESTS_BENCH_ROWS_H
#define TESTS_BENCH_ROWS_H

#include "bench/subject.h"

typedef struct Row Row;
struct Row {
    const char *name;
    const char *group; /* "quick", "medium" or "large" */
    void (*measure)(const Row *row);
    Subject *subject;    /* for rows on a fixed mesh */
    const char *file;    /* for the others */
    double bound;        /* the figure to reach */
    double memory_bound; /* a second one, on peak memory; 0 for none */
};

extern const Row rows[];
extern const size_t row_count;

/* The smallest subject. */
extern Subject *const trial_subject;

#endif
