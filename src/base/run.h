/* The circumstances of a computation: its threads, its clock, and who watches it.
 *
 * Parallel loops split their work into pieces that do not depend on the number of threads, and add
 * partial sums in a fixed order, so the thread count does not change a result. */
#ifndef BASE_RUN_H
#define BASE_RUN_H

#include "base/error.h"

#include <stdint.h>

typedef struct {
    int threads;                 /* at least 1 */
    sheetmode_progress progress; /* may be NULL */
    void *user;
} Run;

/* Tells the watcher where the run stands, and fails if it cancels. Call it outside parallel loops.
 */
Status run_report(const Run *run, const char *stage, double fraction, Error *error);

/* The threads that OpenMP would use; 1 without it. */
int run_default_threads(void);

/* The calling thread's number in the innermost parallel region, from 0. */
int run_thread(void);

/* Wall-clock seconds since some fixed moment. */
double run_seconds(void);

/* OMP(parallel for ...) is that OpenMP directive, and nothing where there is no OpenMP. */
#ifdef _OPENMP
#define OMP_TEXT(...) #__VA_ARGS__
#define OMP(...) _Pragma(OMP_TEXT(omp __VA_ARGS__))
#else
#define OMP(...)
#endif

/* Marks a static function of plain inner loops. Where the toolchain can, it is also compiled for
 * wider vector units, and the loader picks the version that the processor runs. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12
#define VECTORISED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define VECTORISED
#endif

#if defined(__GNUC__)
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 16")
#else
#define ALWAYS_INLINE inline
#define UNROLLED
#endif

#endif
