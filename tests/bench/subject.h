/* A problem on a fixed mesh, which several rows may measure. Each measurement is made once, when a
 * row first asks for it, and enters the report then. A failed one is NULL, and fails the benchmark.
 */
#ifndef TESTS_BENCH_SUBJECT_H
#define TESTS_BENCH_SUBJECT_H

#include "bench/child.h"

enum { TARGET = 20, COUNT = 10, MOST_SOLVERS = 8 };

typedef struct {
    const char *file;
    bool is_edge; /* solved by edge elements, and not by the quartic form */
    int order;
    double unknowns; /* about so many */

    /* What has been measured so far; a Child has no output until then. */
    const char *settings;
    Child solves[2], export, eig, lu, peer, peer_lus[MOST_SOLVERS];
} Subject;

/* As "p = 6". */
const char *subject_name(const Subject *subject);

/* The file, and the settings as KEY=VALUE words with `prefix` before each. */
const char *subject_case(Subject *subject, const char *prefix);

/* The whole command, on 1 or 2 threads. */
const Child *subject_solve(Subject *subject, int threads);

/* Puts the subject's matrices in the file, unless they are there. The result holds the modes of
 * `solve` and their backward error. */
const Child *subject_export(Subject *subject);

const Child *subject_eig(Subject *subject);
const Child *subject_lu(Subject *subject);

/* Whether two solvers found the same COUNT eigenvalues. */
bool same_eigenvalues(const Child *child, const Child *reference);

/* The child if it succeeded; otherwise NULL, and the benchmark fails. */
const Child *succeeded(const Child *child, const char *what);

#endif
