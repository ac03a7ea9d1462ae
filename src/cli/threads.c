/* Settings of the whole process, which the library leaves to its host.
 *
 * The library runs many small BLAS calls side by side on OpenMP's threads. A second pool of threads
 * in the BLAS would only compete with them. And on a machine that has other work, a thread that
 * spins while it waits keeps the one that it waits for off the core, which can cost a factor of 20.
 */
#include "cli.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#if defined(_OPENMP) && defined(__linux__)
#define RESTARTS
#include <sys/auxv.h>
#include <unistd.h>
#endif

#if defined(__ELF__) && defined(__GNUC__)

/* A weak symbol is NULL unless the BLAS that was loaded defines it. */
__attribute__((weak)) void openblas_set_num_threads(int count);
__attribute__((weak)) int openblas_get_parallel(void);
__attribute__((weak)) int blas_thread_shutdown_(void);
__attribute__((weak)) void MKL_Set_Num_Threads(int count);
__attribute__((weak)) void bli_thread_set_num_threads(int64_t count);

static void blas_use_one_thread(void)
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
static void blas_use_one_thread(void)
{
    setenv("VECLIB_MAXIMUM_THREADS", "1", 1);
    setenv("MKL_NUM_THREADS", "1", 1);
    setenv("BLIS_NUM_THREADS", "1", 1);
}

#endif

static bool asks_for_one_thread(char *const *argv)
{
    for (; *argv; argv++)
        if (strcmp(*argv, "--threads=1") == 0 ||
            (strcmp(*argv, "--threads") == 0 && argv[1] && strcmp(argv[1], "1") == 0))
            return true;
    return false;
}

/* GCC's OpenMP reads its variables before main() and has no call for this one, so the command
 * starts itself again. If that fails it carries on as it is. */
static void wait_without_spinning(char *const *argv)
{
    if (asks_for_one_thread(argv) || getenv("OMP_WAIT_POLICY") ||
        setenv("OMP_WAIT_POLICY", "passive", 1) != 0)
        return;
#ifdef RESTARTS
    const char *program = (const char *)getauxval(AT_EXECFN);
    if (program)
        execv(program, argv);
#endif
}

void prepare_threads(char *const *argv)
{
    wait_without_spinning(argv);
    blas_use_one_thread();
}
