/* The small dense problems of the eigensolver, on LAPACK. Matrices are stored by columns. */
#ifndef EIGEN_DENSE_H
#define EIGEN_DENSE_H

#include "base/error.h"
#include "base/pool.h"
#include "base/scalar.h"

typedef struct {
    cplx *entries;
    int rows, columns;
} Dense;

static inline cplx *dense_at(Dense matrix, int row, int column)
{
    return matrix.entries + (size_t)column * (size_t)matrix.rows + (size_t)row;
}

/* A zero matrix. If memory runs out, the pool says so. */
Dense dense_zero(Pool *pool, int rows, int columns);

/* Pads the matrix with zeros to at least this shape. */
Status dense_enlarge(Pool *pool, Dense *matrix, int rows, int columns, Error *error);

void dense_set_identity(Dense matrix);

/* The Euclidean length of x. */
double dense_length(const cplx *x, size_t count);

/* Overwrites the Hessenberg block H of `matrix` from (first, first) on with the triangle T of its
 * Schur form H = Z T Z^H, and sets Z. */
Status dense_schur(Dense matrix, int first, Dense z, Error *error);

/* Moves an eigenvalue of that triangle T to another place, counted from `first`, and updates Z. */
void dense_schur_move(Dense matrix, int first, Dense z, int from, int to);

/* Solves (T - value I) x = b in place, in the rows and columns first .. end - 1 of the triangle T.
 * An entry of x is left zero where it would be the quotient of two numbers below `noise`. */
void dense_shifted_solve(Dense triangle, int first, int end, cplx value, double noise, cplx *x);

/* Sets x[first .. index] to the eigenvector of T's block from `first` on that belongs to the
 * diagonal entry `index`, with x[index] = 1. */
void dense_eigenvector(Dense triangle, int first, int index, double noise, cplx *x);

/* Overwrites the leading columns of `matrix` with an orthonormal basis of its numerical range, the
 * weightiest first, and counts them. */
Status dense_range(Dense matrix, int *rank, Error *error);

#endif
