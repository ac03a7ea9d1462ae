/* The BLAS routines that we call, by their Fortran names, which every BLAS has. Matrices are stored
 * by columns. Each character argument has its length passed at the end, as Fortran expects.
 * Functions that return a complex number are avoided: libraries disagree on how they do it. */
#ifndef BASE_BLAS_H
#define BASE_BLAS_H

#include "base/scalar.h"

void zgemm_(const char *trans_a, const char *trans_b, const int *m, const int *n, const int *k,
            const cplx *alpha, const cplx *a, const int *lda, const cplx *b, const int *ldb,
            const cplx *beta, cplx *c, const int *ldc, size_t, size_t);
void dgemm_(const char *trans_a, const char *trans_b, const int *m, const int *n, const int *k,
            const double *alpha, const double *a, const int *lda, const double *b, const int *ldb,
            const double *beta, double *c, const int *ldc, size_t, size_t);
void zgemv_(const char *trans, const int *m, const int *n, const cplx *alpha, const cplx *a,
            const int *lda, const cplx *x, const int *incx, const cplx *beta, cplx *y,
            const int *incy, size_t);

/* C = alpha op(A) op(B) + beta C, with C m x n, and op one of 'N', 'T' and 'C'. */
static inline void blas_gemm(char trans_a, char trans_b, int m, int n, int k, cplx alpha,
                             const cplx *a, int lda, const cplx *b, int ldb, cplx beta, cplx *c,
                             int ldc)
{
    if (m > 0 && n > 0)
        zgemm_(&trans_a, &trans_b, &m, &n, &k, &alpha, a, &lda, b, &ldb, &beta, c, &ldc, 1, 1);
}

/* y = alpha op(A) x + beta y, with A m x n. If A is empty, y stays as it is. */
static inline void blas_gemv(char trans, int m, int n, cplx alpha, const cplx *a, int lda,
                             const cplx *x, cplx beta, cplx *y)
{
    const int step = 1;
    if (m > 0 && n > 0)
        zgemv_(&trans, &m, &n, &alpha, a, &lda, x, &step, &beta, y, &step, 1);
}

#endif
