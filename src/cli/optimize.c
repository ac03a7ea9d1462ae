/* sheetmode optimize: the design with the largest eta that a case's [optimize] table allows. */
#include "cli.h"

static const Flag out_flag = {"--out", "DIR",
                              "also write best.toml, the history and pictures there"};

static ExitStatus hand_over(const sheetmode_optimum *optimum, const Arguments *arguments)
{
    sheetmode_error error;
    for (size_t i = 0; sheetmode_optimum_warning(optimum, i); i++)
        warn(sheetmode_optimum_warning(optimum, i));
    const char *directory = argument_last(arguments, &out_flag);
    const ExitStatus saved =
        directory ? report(sheetmode_optimum_save(optimum, directory, &error), &error)
                  : STATUS_SUCCESS;
    const ExitStatus written =
        report(sheetmode_optimum_write(optimum, arguments->format, stdout, &error), &error);
    return saved == STATUS_SUCCESS ? written : STATUS_FAILURE;
}

/* An interrupt ends the search, and ends the process only once the best design is written. */
static ExitStatus optimize_case(sheetmode_case *input, const Arguments *arguments)
{
    sheetmode_error error;
    sheetmode_optimum *optimum = NULL;
    interrupts_defer();
    sheetmode_status outcome = choose_method(input, argument_last(arguments, &method_flag), &error);
    if (outcome == SHEETMODE_OK)
        outcome = sheetmode_optimize(input, &optimum, &error);
    progress_clear();
    ExitStatus status = report(outcome, &error);
    if (optimum && hand_over(optimum, arguments) != STATUS_SUCCESS)
        status = STATUS_FAILURE;
    sheetmode_optimum_destroy(optimum);
    interrupts_resume();
    return status;
}

static ExitStatus run(const Arguments *arguments)
{
    const char *directory = argument_last(arguments, &out_flag);
    if (directory && !directory[0])
        return refuse("--out needs the name of a directory");
    sheetmode_case *input = NULL;
    ExitStatus status = open_case(arguments, &input);
    if (status == STATUS_SUCCESS)
        status = optimize_case(input, arguments);
    sheetmode_case_destroy(input);
    return status;
}

const Command optimize_command = {
    .name = "optimize",
    .operands = "CASE",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "Maximises a mode's eta = Re k / Im k, as the case's [optimize] table says.",
    .details = "The keys of [optimize]:\n"
               "  vary         the constants and their bounds, as in { a = [0.1, 0.2] }\n"
               "  mode         the mode to follow, by its number at the start (default: 1)\n"
               "  length       the sheets' length, or true to keep that of the start\n"
               "  epsilon, mu  [lo, hi] for the real part, everywhere\n"
               "  min_k        the least Re k\n"
               "  iterations   the most steps to take (default: 60)\n\n"
               "An interrupt keeps the best design so far.\n\n"
               "Example:\n"
               "  sheetmode optimize data/optimize/frequency.toml --out best\n",
    .flags = (const Flag *const[]){&out_flag, &json_flag, &csv_flag, &set_flag, &method_flag,
                                   &threads_flag, NULL},
    .run = run,
};
