/* Solving a matrix polynomial, and the public functions on its eigenvalues. */
#include "api/handles.h"

Status sheetmode_eig(const sheetmode_polynomial *polynomial, sheetmode_complex target, size_t count,
                     double tolerance, sheetmode_spectrum **spectrum, Error *error)
{
    NEED(spectrum, error);
    *spectrum = NULL;
    NEED(polynomial, error);
    Pool pool = {0};
    sheetmode_spectrum *made = POOL_ARRAY(&pool, sheetmode_spectrum, 1);
    if (!made)
        return OUT_OF_MEMORY(error);
    made->pool = pool;
    Run run = polynomial->run;
    if (run.threads < 1)
        run.threads = run_default_threads();
    const EigRequest request = {cplx_of(target.re, target.im), count, tolerance};
    const Status status = eig_solve(polynomial->rows, polynomial->terms, request, &run, &made->pool,
                                    &made->found, error);
    made->found.read_seconds = polynomial->read_seconds;
    if (has_outcome(status, NULL, error))
        *spectrum = made;
    else
        sheetmode_spectrum_destroy(made);
    return status;
}

void sheetmode_spectrum_destroy(sheetmode_spectrum *spectrum)
{
    if (spectrum)
        pool_release(&spectrum->pool);
}

size_t sheetmode_spectrum_count(const sheetmode_spectrum *spectrum)
{
    return spectrum ? spectrum->found.count : 0;
}

static Eigenpair pair_at(const sheetmode_spectrum *spectrum, size_t index)
{
    if (index < sheetmode_spectrum_count(spectrum))
        return spectrum->found.pairs[index];
    return (Eigenpair){cplx_of(NAN, NAN), NULL, NAN};
}

sheetmode_complex sheetmode_spectrum_k(const sheetmode_spectrum *spectrum, size_t index)
{
    return public_complex(pair_at(spectrum, index).value);
}

double sheetmode_spectrum_residual(const sheetmode_spectrum *spectrum, size_t index)
{
    return pair_at(spectrum, index).backward_error;
}

sheetmode_complex sheetmode_spectrum_vector(const sheetmode_spectrum *spectrum, size_t index,
                                            size_t row)
{
    const cplx *vector = pair_at(spectrum, index).vector;
    return public_complex(vector && row < spectrum->found.size ? vector[row] : cplx_of(NAN, NAN));
}

const char *sheetmode_spectrum_warning(const sheetmode_spectrum *spectrum, size_t index)
{
    return spectrum && index == 0 && spectrum->found.warning[0] ? spectrum->found.warning : NULL;
}
