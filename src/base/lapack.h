/* The LAPACK routines that we call, declared as those of base/blas.h are. */
#ifndef BASE_LAPACK_H
#define BASE_LAPACK_H

#include "base/scalar.h"

void zhseqr_(const char *job, const char *vectors, const int *n, const int *low, const int *high,
             cplx *h, const int *ldh, cplx *values, cplx *z, const int *ldz, cplx *work,
             const int *work_size, int *info, size_t, size_t);
void ztrexc_(const char *vectors, const int *n, cplx *t, const int *ldt, cplx *z, const int *ldz,
             const int *from, const int *to, int *info, size_t);
void zgeqp3_(const int *m, const int *n, cplx *a, const int *lda, int *pivots, cplx *tau,
             cplx *work, const int *work_size, double *real_work, int *info);
void zungqr_(const int *m, const int *n, const int *k, cplx *a, const int *lda, const cplx *tau,
             cplx *work, const int *work_size, int *info);
void zggev_(const char *left, const char *right, const int *n, cplx *a, const int *lda, cplx *b,
            const int *ldb, cplx *alpha, cplx *beta, cplx *vl, const int *ldvl, cplx *vr,
            const int *ldvr, cplx *work, const int *lwork, double *rwork, int *info, size_t,
            size_t);

#endif
