/* sheetmode solve: the modes of a case, by one method or by several side by side. */
#include "cli.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_METHODS = 8 };

static const Flag out_flag = {"--out", "DIR", "also write the result, fields and pictures there"};

static const Flag verify_flag = {"--verify", NULL,
                                 "solve by every method that applies, and fail if they disagree"};

static const Flag gradient_flag = {"--gradient", NULL,
                                   "also give dk and d eta by every constant, and the group index"};

typedef sheetmode_status (*Solver)(const sheetmode_case *input, sheetmode_result **result,
                                   sheetmode_error *error);

typedef struct {
    sheetmode_result *items[MOST_METHODS];
    size_t count;
} Results;

static bool was_warned(const Results *results, const char *warning)
{
    const char *earlier;
    for (size_t i = 0; i < results->count; i++)
        for (size_t j = 0; (earlier = sheetmode_result_warning(results->items[i], j)); j++)
            if (strcmp(earlier, warning) == 0)
                return true;
    return false;
}

/* Adds the result if there is one, as there is when it only falls short of its tolerance. */
static ExitStatus solve_by(sheetmode_case *input, const char *method, Solver solver,
                           Results *results)
{
    sheetmode_error error;
    sheetmode_result *result = NULL;
    sheetmode_status status = choose_method(input, method, &error);
    if (status == SHEETMODE_OK)
        status = solver(input, &result, &error);
    progress_clear();
    if (result) {
        const char *warning;
        for (size_t i = 0; (warning = sheetmode_result_warning(result, i)); i++)
            if (!was_warned(results, warning))
                warn(warning);
        results->items[results->count++] = result;
    }
    if (method && solver != sheetmode_verify &&
        (status == SHEETMODE_INACCURATE || status == SHEETMODE_FAILED)) {
        const sheetmode_error cause = error;
        snprintf(error.message, sizeof error.message, "%.20s: %.1000s", method, cause.message);
    }
    return report(status, &error);
}

static ExitStatus print(const Results *results, bool side_by_side, sheetmode_format format)
{
    sheetmode_error error;
    if (!side_by_side)
        return report(sheetmode_result_write(results->items[0], format, stdout, &error), &error);
    const sheetmode_result *const *items = (const sheetmode_result *const *)results->items;
    return report(sheetmode_comparison_write(items, results->count, format, stdout, &error),
                  &error);
}

/* Results side by side each get a directory of their own, named after the method. */
static ExitStatus save(const sheetmode_result *result, bool side_by_side, const char *directory)
{
    const char *method = side_by_side ? sheetmode_result_method(result) : "";
    const size_t size = strlen(directory) + strlen(method) + 2;
    char *path = malloc(size);
    if (!path)
        return out_of_memory();
    snprintf(path, size, "%s%s%s", directory, side_by_side ? "/" : "", method);
    sheetmode_error error;
    interrupts_defer();
    const sheetmode_status status = sheetmode_result_save(result, path, &error);
    interrupts_resume();
    free(path);
    return report(status, &error);
}

/* The files come first, since a closed pipe ends the process. */
static bool deliver(const Results *results, bool side_by_side, const Arguments *arguments)
{
    const char *directory = argument_last(arguments, &out_flag);
    bool is_saved = true;
    for (size_t i = 0; directory && i < results->count && is_saved; i++)
        is_saved = save(results->items[i], side_by_side, directory) == STATUS_SUCCESS;
    return print(results, side_by_side, arguments->format) == STATUS_SUCCESS && is_saved;
}

/* A method that breaks down does not cost the others their results. Bad input ends the run. */
static ExitStatus solve_by_each(sheetmode_case *input, char *const *methods, size_t count,
                                const Arguments *arguments)
{
    if (count > MOST_METHODS)
        return refuse("--method takes at most %d methods", MOST_METHODS);
    const bool verifies = argument_last(arguments, &verify_flag) != NULL;
    if (verifies && count > 1)
        return refuse("--verify chooses the other methods itself; give --method only one");
    const bool differentiates = argument_last(arguments, &gradient_flag) != NULL;
    if (differentiates && (verifies || count > 1))
        return refuse("--gradient takes one method, and no --verify");
    const Solver solver = verifies         ? sheetmode_verify
                          : differentiates ? sheetmode_solve_gradient
                                           : sheetmode_solve;
    Results results = {0};
    ExitStatus status = STATUS_SUCCESS;
    for (size_t i = 0; i < count && status != STATUS_BAD_INPUT; i++) {
        const ExitStatus own = solve_by(input, methods[i], solver, &results);
        if (own != STATUS_SUCCESS)
            status = own;
    }
    if (status != STATUS_BAD_INPUT && results.count > 0 && !deliver(&results, count > 1, arguments))
        status = STATUS_FAILURE;
    for (size_t i = 0; i < results.count; i++)
        sheetmode_result_destroy(results.items[i]);
    return status;
}

static ExitStatus solve_case(sheetmode_case *input, const Arguments *arguments)
{
    const char *list = argument_last(arguments, &method_flag);
    if (!list)
        return solve_by_each(input, (char *[]){NULL}, 1, arguments);
    size_t count;
    char **methods = split_at_commas(list, &count);
    if (!methods)
        return out_of_memory();
    const ExitStatus status = solve_by_each(input, methods, count, arguments);
    free(methods);
    return status;
}

static ExitStatus run(const Arguments *arguments)
{
    const char *directory = argument_last(arguments, &out_flag);
    if (directory && !directory[0])
        return refuse("--out needs the name of a directory");
    sheetmode_case *input;
    ExitStatus status = open_case(arguments, &input);
    if (status == STATUS_SUCCESS)
        status = solve_case(input, arguments);
    sheetmode_case_destroy(input);
    return status;
}

const Command solve_command = {
    .name = "solve",
    .operands = "CASE",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "Finds the guided modes of a case, each with an estimate of its error.",
    .details = "Several methods, separated by commas, are printed side by side.\n"
               "With --out, open report.html in that directory.\n\n"
               "Examples:\n"
               "  sheetmode solve data/coated-wire.toml --set units.frequency_thz=40\n"
               "  sheetmode solve data/ribbon.toml --out ribbon\n"
               "  sheetmode solve data/fibre.toml --verify\n"
               "  sheetmode solve data/paper/table1.toml --method quartic,linear,bessel\n",
    .flags = (const Flag *const[]){&verify_flag, &gradient_flag, &out_flag, &json_flag, &csv_flag,
                                   &set_flag, &method_flag, &threads_flag, NULL},
    .run = run,
};
