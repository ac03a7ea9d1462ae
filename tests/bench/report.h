/* Gathers the results into Markdown tables, and remembers whether any is invalid. */
#ifndef TESTS_BENCH_REPORT_H
#define TESTS_BENCH_REPORT_H

#include "bench/child.h"

typedef enum { SECONDS, BYTES, ENTRIES, FLOP_RATE, BYTE_RATE, RELATIVE_ERROR } Unit;

/* What a figure asks of two measurements. */
typedef enum {
    TIMES_LESS, /* other / ours >= bound */
    AT_MOST,    /* ours / other <= bound */
    NO_GOAL     /* ours / other is only shown */
} Goal;

/* Names the row that the next figures belong to. */
void report_row(const char *name);

/* `other` is NAN if it was not measured. */
void report_figure(const char *measure, Unit unit, double ours, double other, Goal goal,
                   double bound);

/* The phases of an eigenvalue solve, with its backward error or NAN, and those of an LU. */
void report_solve(const char *name, const Child *child, Clock clock, double error);
void report_lu(const char *name, const Child *child);

/* A sentence below the tables. */
void report_note(const char *text);

/* Fails the benchmark unless `holds`, which it returns. A missed figure is no such failure. */
bool report_require(bool holds, const char *fault);

/* Prints the tables, and returns whether everything required held. */
bool report_print(void);

/* A count as 15,000. */
const char *count_text(double count);

#endif
