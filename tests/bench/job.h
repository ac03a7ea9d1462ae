/* What the measured programs share: the file of matrices, the one measure of backward error, and
 * their answer, a JSON object with the field names of `sheetmode solve --json`.
 *
 * A job is a process of its own, so it ends at the first failure and frees little. */
#ifndef TESTS_BENCH_JOB_H
#define TESTS_BENCH_JOB_H

#include "eigen/eigen.h"
#include "sparse/matrix.h"

enum { MOST_TERMS = 5, TIMED_SOLVES = 5 };

#define MATRIX_FILE BUILD_DIR "/tests/bench/matrices.bin"

_Noreturn void job_fail(const char *format, ...) PRINTF_LIKE(1, 2);

/* Ends the job with the error's message unless the status is SHEETMODE_OK. */
void job_check(Status status, const Error *error);

/* Zeroed memory from the pool. */
void *job_take(Pool *pool, size_t count, size_t size);

/* The file holds A0, A1, ... as they lie in memory. Reading returns false after the last. */
FILE *matrices_open(const char *mode);
void matrices_write(FILE *file, const SparseMatrix *matrix);
bool matrices_read(FILE *file, Pool *pool, SparseMatrix *matrix);

/* Q(shift), on the union of the terms' patterns. */
SparseMatrix matrices_at(double shift, Pool *pool);

/* A seeded vector. */
cplx *random_vector(size_t size, Pool *pool);

/* |A x - b| / (|A| |x| + |b|). Here and below, |A| is the Frobenius norm over the root of the size.
 */
double solve_error(const SparseMatrix *matrix, const cplx *x, const cplx *b);

/* Prints the fields "modes" and "error": the eigenvalues, and the largest backward error
 * |Q(k) x| / (|x| sum |k|^j |A_j|). It holds one matrix at a time, so adds nothing to the peak. */
void print_pairs(const Eigenpair *pairs, size_t count);

/* What one LU of Q(shift) cost. */
typedef struct {
    double analyse, factor, solve; /* seconds */
    double entries, error;
} LuCost;

void print_lu(size_t size, LuCost cost);

#endif
