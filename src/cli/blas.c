/* Keeps the BLAS on the thread that calls it. The library runs many small BLAS calls side by side
 * on OpenMP's threads, and a second pool of threads would only compete with them for the cores. */
#include "cli.h"

#include <stdint.h>
#include <stdlib.h>

#if defined(__ELF__) && defined(__GNUC__)

/* A weak symbol is NULL unless the BLAS that was loaded defines it. */
__attribute__((weak)) void openblas_set_num_threads(int count);
__attribute__((weak)) int openblas_get_parallel(void);
__attribute__((weak)) int blas_thread_shutdown_(void);
__attribute__((weak)) void MKL_Set_Num_Threads(int count);
__attribute__((weak)) void bli_thread_set_num_threads(int64_t count);

void blas_use_one_thread(void)
{
    /* OpenBLAS starts its own threads before main(), and they spin until they are stopped. Its
     * OpenMP build is left alone: it shares our threads, and its setting would limit us too. */
    enum { OWN_THREADS = 1 };
    if (openblas_set_num_threads && openblas_get_parallel &&
        openblas_get_parallel() == OWN_THREADS) {
        openblas_set_num_threads(1);
        if (blas_thread_shutdown_)
            blas_thread_shutdown_();
    }
    if (MKL_Set_Num_Threads)
        MKL_Set_Num_Threads(1);
    if (bli_thread_set_num_threads)
        bli_thread_set_num_threads(1);
}

#else

/* These libraries read their variables at their first call. */
void blas_use_one_thread(void)
{
    setenv("VECLIB_MAXIMUM_THREADS", "1", 1);
    setenv("MKL_NUM_THREADS", "1", 1);
    setenv("BLIS_NUM_THREADS", "1", 1);
}

#endif
