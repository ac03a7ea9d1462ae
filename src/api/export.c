/* The public functions that export a case's matrices. */
#include "api/handles.h"

static Status export_case(const sheetmode_case *input, const char *directory, bool with_pencil,
                          sheetmode_exported *made, Error *error)
{
    TRY(case_build(input->document, &made->problem, error));
    const Run run = case_run(input);
    return export_problem(made->problem, directory, with_pencil, &run, &made->pool, &made->export,
                          error);
}

Status sheetmode_export(const sheetmode_case *input, const char *directory, int with_pencil,
                        sheetmode_exported **exported, Error *error)
{
    NEED(exported, error);
    *exported = NULL;
    NEED(input, error);
    NEED(directory, error);
    Pool pool = {0};
    sheetmode_exported *made = POOL_ARRAY(&pool, sheetmode_exported, 1);
    if (!made)
        return OUT_OF_MEMORY(error);
    made->pool = pool;
    const Status status = export_case(input, directory, with_pencil != 0, made, error);
    if (has_outcome(status, made->problem, error))
        *exported = made;
    else
        sheetmode_exported_destroy(made);
    return status;
}

void sheetmode_exported_destroy(sheetmode_exported *exported)
{
    if (!exported)
        return;
    problem_destroy(exported->problem);
    pool_release(&exported->pool);
}

const char *sheetmode_exported_path(const sheetmode_exported *exported, size_t index)
{
    return exported && index < exported->export.file_count ? exported->export.files[index].path
                                                           : NULL;
}

const char *sheetmode_exported_warning(const sheetmode_exported *exported, size_t index)
{
    return exported ? report_warning(&exported->export.report, index) : NULL;
}
