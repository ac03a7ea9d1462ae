#include "modes/task.h"

static Status check_linear(const Survey *survey, Error *error)
{
    const Waveguide *guide = survey->guide;
    const char *advice = "the quartic method takes it";
    for (size_t region = 0; region <= guide->layer_count; region++) {
        const Medium *medium = waveguide_medium(guide, region);
        const Coefficient *parts[] = {&medium->eps, &medium->mu};
        const Coefficient *outer[] = {&guide->outside.eps, &guide->outside.mu};
        for (size_t i = 0; i < LENGTH(parts); i++) {
            if (!coefficient_is_constant(parts[i]))
                return REFUSE(
                    error, parts[i]->origin,
                    "the linear method needs one uniform medium, and this one is graded; %s",
                    advice);
            if (coefficient_is_constant(outer[i]) && parts[i]->constant != outer[i]->constant)
                return REFUSE(error, parts[i]->origin,
                              "the linear method needs one uniform medium, and this is a jump; %s",
                              advice);
        }
        if (region < guide->layer_count && sheet_conducts_across(&guide->layers[region].sheet)) {
            const Sheet *sheet = &guide->layers[region].sheet;
            return REFUSE(
                error,
                sheet->sigma_t.origin.key ? sheet->sigma_t.origin : guide->layers[region].origin,
                "the linear method needs sheets that conduct along z only (sigma_z); %s", advice);
        }
    }
    return SHEETMODE_OK;
}

static Status check_order(const Survey *survey, const Request *request, Error *error)
{
    for (size_t l = 0; l < survey->guide->layer_count; l++)
        if (survey->is_cut[l] && request->order == 1)
            return REFUSE(
                error, request->mesh_origin,
                "the quartic method needs order 2 or more on the curve of layer %zu, which "
                "has sigma_t or a jump in epsilon or mu",
                l + 1);
    return SHEETMODE_OK;
}

Status task_prepare(const Waveguide *guide, const Request *request, const Run *run,
                    Seconds *seconds, Pool *pool, Task *task, Survey *survey, Error *error)
{
    const Method method = request->method == METHOD_AUTOMATIC ? METHOD_QUARTIC : request->method;
    *task = (Task){
        .guide = guide, .request = request, .method = method, .run = run, .seconds = seconds};
    TRY(survey_guide(guide, pool, survey, error));
    task->extent = survey_extent(survey);
    if (method == METHOD_LINEAR) {
        TRY(check_linear(survey, error));
        task->form = &linear_form;
    } else if (method == METHOD_QUARTIC) {
        TRY(check_order(survey, request, error));
        task->form = &quartic_form;
    }
    return forecast_aim(survey, request, run, &task->aim, error);
}
