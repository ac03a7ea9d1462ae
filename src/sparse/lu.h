/* Sparse LU factorisation of a square complex matrix, by the multifrontal method.
 *
 * The symbolic phase sees the pattern alone, and serves any number of numeric phases. */
#ifndef SPARSE_LU_H
#define SPARSE_LU_H

#include "base/run.h"
#include "base/scalar.h"

/* A matrix given as a sum of dense square elements, which is never assembled. Element e couples the
 * distinct unknowns unknown[start[e]] .. unknown[start[e + 1] - 1]. */
typedef struct {
    size_t size;  /* unknowns */
    size_t count; /* elements */
    const size_t *start;
    const int *unknown;
} ElementPattern;

/* Overwrites `matrix` with that element, by columns. It is called once an element, possibly from
 * several threads at once; `thread` is below Run.threads and picks the caller's scratch space. */
typedef void (*ElementSource)(void *context, size_t element, int thread, cplx *matrix);

typedef struct LuSymbolic LuSymbolic;
typedef struct LuNumeric LuNumeric;

/* Orders the unknowns and builds the tree of fronts. The pattern must outlive the result. */
Status lu_analyse_elements(const ElementPattern *pattern, const Run *run, LuSymbolic **symbolic,
                           Error *error);

/* The bytes that a numeric phase will need at its peak, if no pivot is delayed. */
size_t lu_peak_bytes(const LuSymbolic *symbolic);

/* Factors the sum of the elements. A singular matrix gives SHEETMODE_FAILED. If `*numeric` holds an
 * earlier factorisation for this `symbolic`, it is replaced and its memory used again; after a
 * failure it is fit only to be replaced or destroyed. */
Status lu_factor_elements(const LuSymbolic *symbolic, ElementSource source, void *context,
                          const Run *run, LuNumeric **numeric, Error *error);

/* Overwrites x with A^-1 x, or with A^-T x (not conjugated). It uses scratch space in `numeric`. */
void lu_solve(LuNumeric *numeric, bool transposed, cplx *x);

void lu_numeric_destroy(LuNumeric *numeric);
void lu_symbolic_destroy(LuSymbolic *symbolic);

#endif
