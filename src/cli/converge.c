/* sheetmode converge: how the modes of a case settle as one parameter of the discretisation grows.
 */
#include "cli.h"

#include <stdlib.h>

static const Flag over_flag = {"--over", "NAME", "order (the default), refine, radius or pml"};
static const Flag values_flag = {"--values", "A,B,C", "the values to take (default: to suit)"};
static const Flag out_flag = {"--out", "DIR", "also write the study and its plots there"};

typedef struct {
    double *items;
    size_t count;
} Values;

/* The caller frees values->items in any event. */
static ExitStatus read_values(const char *list, Values *values)
{
    char **words = split_at_commas(list, &values->count);
    values->items = words ? calloc(values->count, sizeof(double)) : NULL;
    ExitStatus status = values->items ? STATUS_SUCCESS : out_of_memory();
    for (size_t i = 0; values->items && i < values->count && status == STATUS_SUCCESS; i++) {
        char *end;
        values->items[i] = strtod(words[i], &end);
        if (end == words[i] || *end)
            status = refuse("--values takes numbers separated by commas, not '%s'", words[i]);
    }
    free(words);
    return status;
}

static ExitStatus save(const sheetmode_convergence *study, const char *directory)
{
    sheetmode_error error;
    interrupts_defer();
    const sheetmode_status status = sheetmode_convergence_save(study, directory, &error);
    interrupts_resume();
    return report(status, &error);
}

static ExitStatus study_case(sheetmode_case *input, const Arguments *arguments, Values values)
{
    sheetmode_error error;
    sheetmode_convergence *study = NULL;
    sheetmode_status outcome = choose_method(input, argument_last(arguments, &method_flag), &error);
    if (outcome == SHEETMODE_OK)
        outcome = sheetmode_converge(input, argument_last(arguments, &over_flag), values.items,
                                     values.count, &study, &error);
    progress_clear();
    ExitStatus status = report(outcome, &error);
    if (!study)
        return status;
    for (size_t i = 0; sheetmode_convergence_warning(study, i); i++)
        warn(sheetmode_convergence_warning(study, i));
    const char *directory = argument_last(arguments, &out_flag);
    if (directory && save(study, directory) != STATUS_SUCCESS)
        status = STATUS_FAILURE;
    outcome = sheetmode_convergence_write(study, arguments->format, stdout, &error);
    if (outcome != SHEETMODE_OK)
        status = report(outcome, &error);
    sheetmode_convergence_destroy(study);
    return status;
}

static ExitStatus run(const Arguments *arguments)
{
    const char *directory = argument_last(arguments, &out_flag);
    if (directory && !directory[0])
        return refuse("--out needs the name of a directory");
    const char *list = argument_last(arguments, &values_flag);
    Values values = {0};
    sheetmode_case *input = NULL;
    ExitStatus status = list ? read_values(list, &values) : STATUS_SUCCESS;
    if (status == STATUS_SUCCESS)
        status = open_case(arguments, &input);
    if (status == STATUS_SUCCESS)
        status = study_case(input, arguments, values);
    sheetmode_case_destroy(input);
    free(values.items);
    return status;
}

const Command converge_command = {
    .name = "converge",
    .operands = "CASE",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "Shows k, its error and the observed rate as the discretisation changes.",
    .details = "The parameters:\n"
               "  order, p     the degree of the elements\n"
               "  refine, h    the number of uniform refinements, at degree 2 or mesh.order\n"
               "  radius, R    the radius of the domain, in the case's unit; for layers only\n"
               "  pml, s0      the strength of the PML\n\n"
               "Errors are taken against the Bessel solution if there is one, and otherwise\n"
               "against a more accurate solve.\n\n"
               "Examples:\n"
               "  sheetmode converge data/paper/table1.toml\n"
               "  sheetmode converge data/paper/table2.toml --over radius --values 0.5,1,2\n",
    .flags = (const Flag *const[]){&over_flag, &values_flag, &out_flag, &json_flag, &csv_flag,
                                   &set_flag, &method_flag, &threads_flag, NULL},
    .run = run,
};
