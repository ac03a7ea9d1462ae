/* Scales a matrix of sizes until each row and each column adds up to about 1.
 *
 * Such a matrix is unique, so it does not depend on the units of the equations and the unknowns.
 * That is not so if only the largest entries are brought to 1, as is enough for pivoting: a badly
 * scaled band matrix then stays far from normal, and its eigenvalues are lost. */
#ifndef SPARSE_BALANCE_H
#define SPARSE_BALANCE_H

#include "sparse/matrix.h"

/* The sizes are the real parts of the entries. The scales are powers of two, and `work` has room
 * for `size` numbers. */
void sparse_balance(const SparseMatrix *sizes, double *row_scale, double *column_scale,
                    double *work);

#endif
