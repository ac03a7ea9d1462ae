/* SLEPc, MUMPS and UMFPACK at their best on a subject. Without them, every result is NULL. */
#ifndef TESTS_BENCH_TUNING_H
#define TESTS_BENCH_TUNING_H

#include "bench/subject.h"

/* Settings are tried out on `small`, which is NULL if there is no SLEPc. */
void peer_prepare(Subject *small);

/* The LU that is least at a path such as "seconds.total", over the solvers and their orderings. */
const Child *peer_lu(Subject *subject, const char *path);

/* SLEPc's solve. The benchmark fails unless its eigenvalues are ours. */
const Child *peer_solve(Subject *subject);

#endif
