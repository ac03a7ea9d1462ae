/* The public functions on a convergence study. */
#include "api/handles.h"

static Status study_case(const sheetmode_case *input, const char *name, const double *values,
                         size_t count, sheetmode_convergence *handle, Error *error)
{
    Over over = OVER_ORDER;
    if (name)
        TRY(over_from_name(name, &over, error));
    TRY(case_build(input->document, &handle->problem, error));
    const Run run = case_run(input);
    return converge(&handle->problem->guide, &handle->problem->request, over, values, count, &run,
                    &handle->study, error);
}

Status sheetmode_converge(const sheetmode_case *input, const char *over, const double *values,
                          size_t count, sheetmode_convergence **study, Error *error)
{
    NEED(study, error);
    *study = NULL;
    NEED(input, error);
    if (count > 0)
        NEED(values, error);
    Pool pool = {0};
    sheetmode_convergence *made = POOL_ARRAY(&pool, sheetmode_convergence, 1);
    if (!made)
        return OUT_OF_MEMORY(error);
    made->pool = pool;
    const Status status = study_case(input, over, values, count, made, error);
    if (!has_outcome(status, made->problem, error)) {
        sheetmode_convergence_destroy(made);
        return status;
    }
    made->reference = (Report){.problem = made->problem,
                               .solution = made->study->reference,
                               .is_inaccurate = status == SHEETMODE_INACCURATE};
    *study = made;
    return status;
}

void sheetmode_convergence_destroy(sheetmode_convergence *study)
{
    if (!study)
        return;
    convergence_destroy(study->study);
    problem_destroy(study->problem);
    pool_release(&study->pool);
}

size_t sheetmode_convergence_steps(const sheetmode_convergence *study)
{
    return study ? study->study->step_count : 0;
}

size_t sheetmode_convergence_modes(const sheetmode_convergence *study)
{
    return study ? study->study->reference->mode_count : 0;
}

double sheetmode_convergence_value(const sheetmode_convergence *study, size_t step)
{
    return step < sheetmode_convergence_steps(study) ? study->study->steps[step].value : NAN;
}

static Observation observation(const sheetmode_convergence *study, size_t step, size_t mode)
{
    if (step < sheetmode_convergence_steps(study) && mode < sheetmode_convergence_modes(study))
        return study->study->steps[step].modes[mode];
    return (Observation){cplx_of(NAN, NAN), NAN, NAN};
}

sheetmode_complex sheetmode_convergence_k(const sheetmode_convergence *study, size_t step,
                                          size_t mode)
{
    return public_complex(observation(study, step, mode).k);
}

double sheetmode_convergence_error(const sheetmode_convergence *study, size_t step, size_t mode)
{
    return observation(study, step, mode).error;
}

const char *sheetmode_convergence_warning(const sheetmode_convergence *study, size_t index)
{
    return study ? report_warning(&study->reference, index) : NULL;
}
