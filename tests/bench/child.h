/* One measurement: a process of its own, so that its peak memory is its own too. */
#ifndef TESTS_BENCH_CHILD_H
#define TESTS_BENCH_CHILD_H

#include "base/error.h"
#include "base/scalar.h"

#define COMMAND BUILD_DIR "/sheetmode"
#define WORKER BUILD_DIR "/tests/bench/worker"
#define PEER BUILD_DIR "/tests/bench/peer"

typedef struct {
    int status;         /* the exit status; -1 if it was killed */
    double wall;        /* seconds from its start to its end */
    double bytes;       /* its peak resident memory */
    const char *output; /* lasts until the benchmark ends */
} Child;

/* What is timed: the whole process, or only what it gives as "seconds.total". */
typedef enum { WHOLE_PROCESS, OWN_TOTAL } Clock;

/* Runs a shell command once. */
Child child_run(const char *format, ...) PRINTF_LIKE(1, 2);

/* Runs it up to five times, while that takes only a few seconds, and returns the fastest run. */
Child child_best(Clock clock, const char *format, ...) PRINTF_LIKE(2, 3);

/* The number at a path in its JSON output; NAN if there is none. */
double child_number(const Child *child, const char *path);

double child_seconds(const Child *child, Clock clock);

/* How many modes it lists. */
size_t child_modes(const Child *child);

/* The largest relative distance when two lists of modes are paired off, nearest first. It is
 * infinite if they are empty or differ in length. */
double child_distance(const Child *child, const Child *reference);

/* Formats a string that lasts until the benchmark ends. */
const char *text_of(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
