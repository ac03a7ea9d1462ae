/* An orthonormal basis U of long vectors: the only large object of the iteration.
 *
 * It is held as U = W R^-1. A column of W has been through Gram-Schmidt once; what a second round
 * would subtract is measured in the same pass and kept in the triangle R, which is nearly diagonal.
 * That gives the accuracy of two rounds for two passes over memory instead of four. */
#ifndef EIGEN_BASIS_H
#define EIGEN_BASIS_H

#include "eigen/dense.h"

typedef struct {
    Pool pool;
    size_t size; /* of a vector */
    int threads;
    int rank;
    cplx *columns;  /* W; what lies beyond the next column is never touched */
    Dense triangle; /* R, of the order for which there is room */
    Dense sums;     /* a column of partial inner products for each chunk of rows */
    cplx *weights;
} Basis;

/* Makes room for so many columns, the next one included. */
Status basis_reserve(Basis *basis, int capacity, Error *error);

/* Where the caller writes a vector for basis_absorb. */
cplx *basis_next(const Basis *basis);

/* Extends U by a column, unless the vector at basis_next lies in its span already, and sets the
 * `rank` coordinates of that vector. Returns false if it is not finite. */
bool basis_absorb(Basis *basis, cplx *coordinates);

/* vectors = U coordinates, one after the other. The coordinates are destroyed. */
void basis_combine(const Basis *basis, Dense coordinates, cplx *vectors);

/* U = U kept, in place, for a matrix with orthonormal columns, which is destroyed. */
Status basis_compress(Basis *basis, Dense kept, Error *error);

#endif
