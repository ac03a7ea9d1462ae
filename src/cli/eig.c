/* sheetmode eig: the eigenvalues of any sparse matrix polynomial, from Matrix Market files. */
#include "cli.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_COUNT = 6, MOST_COUNT = 1000 };

static const Flag target_flag = {"--target", "T", "a complex number such as 9+0.1i (default: 0)"};
static const Flag count_flag = {"--count", "N", "how many eigenvalues nearest to it (default: 6)"};
static const Flag tolerance_flag = {"--tolerance", "X",
                                    "the backward error wanted (default: near rounding)"};

typedef struct {
    sheetmode_complex target;
    int count, threads;
    double tolerance;
} Options;

/* Reads one of 2, -0.5i, + 1e-3j or i, and the blanks after it. */
static bool read_term(const char **at, double *value, bool *is_imaginary)
{
    const double sign = **at == '-' ? -1 : 1;
    const char *start = *at + (**at == '-' || **at == '+');
    start += strspn(start, " ");
    char *end = NULL;
    *value = sign * (strspn(start, "0123456789.") > 0 ? strtod(start, &end) : 1);
    const char *next = end ? end : start;
    *is_imaginary = *next && strchr("ijIJ", *next);
    next += *is_imaginary;
    *at = next + strspn(next, " ");
    return next > start && isfinite(*value);
}

/* A real term, an imaginary one or both, with or without the brackets that Python prints. */
static bool read_complex(const char *text, sheetmode_complex *z)
{
    const char *at = text + strspn(text, " ");
    const bool is_bracketed = *at == '(';
    at += is_bracketed;
    bool has_part[2] = {false, false};
    do {
        double value;
        bool is_imaginary;
        if (!read_term(&at, &value, &is_imaginary) || has_part[is_imaginary])
            return false;
        has_part[is_imaginary] = true;
        *(is_imaginary ? &z->im : &z->re) = value;
    } while (*at == '+' || *at == '-');
    return strcmp(at, is_bracketed ? ")" : "") == 0;
}

static ExitStatus read_options(const Arguments *arguments, Options *options)
{
    const char *target = argument_last(arguments, &target_flag);
    if (target && !read_complex(target, &options->target))
        return refuse("--target takes a number such as 9, -2.5i or 9+0.1i, not '%s'", target);
    const char *tolerance = argument_last(arguments, &tolerance_flag);
    if (tolerance) {
        char *end;
        options->tolerance = strtod(tolerance, &end);
        if (*end || !(options->tolerance > 0 && options->tolerance < 1))
            return refuse("--tolerance takes a number between 0 and 1, such as 1e-8, not '%s'",
                          tolerance);
    }
    if (argument_count(arguments, &count_flag, MOST_COUNT, &options->count))
        return STATUS_BAD_INPUT;
    return argument_count(arguments, &threads_flag, MOST_THREADS, &options->threads);
}

static ExitStatus solve_files(sheetmode_polynomial *polynomial, const Arguments *arguments,
                              const Options *options)
{
    sheetmode_error error;
    sheetmode_spectrum *spectrum = NULL;
    sheetmode_status outcome = SHEETMODE_OK;
    sheetmode_polynomial_set_threads(polynomial, options->threads);
    sheetmode_polynomial_set_progress(polynomial, progress_start(), NULL);
    for (size_t j = 0; outcome == SHEETMODE_OK && argument_at(arguments, NULL, j); j++)
        outcome =
            sheetmode_polynomial_add_file(polynomial, argument_at(arguments, NULL, j), &error);
    if (outcome == SHEETMODE_OK)
        outcome = sheetmode_eig(polynomial, options->target, (size_t)options->count,
                                options->tolerance, &spectrum, &error);
    progress_clear();
    ExitStatus status = report(outcome, &error);
    for (size_t i = 0; sheetmode_spectrum_warning(spectrum, i); i++)
        warn(sheetmode_spectrum_warning(spectrum, i));
    if (spectrum &&
        report(sheetmode_spectrum_write(spectrum, arguments->format, stdout, &error), &error))
        status = STATUS_FAILURE;
    sheetmode_spectrum_destroy(spectrum);
    return status;
}

static ExitStatus run(const Arguments *arguments)
{
    Options options = {.count = DEFAULT_COUNT};
    sheetmode_error error;
    sheetmode_polynomial *polynomial = NULL;
    ExitStatus status = read_options(arguments, &options);
    if (status == STATUS_SUCCESS)
        status = report(sheetmode_polynomial_create(&polynomial, &error), &error);
    if (status == STATUS_SUCCESS)
        status = solve_files(polynomial, arguments, &options);
    sheetmode_polynomial_destroy(polynomial);
    return status;
}

const Command eig_command = {
    .name = "eig",
    .operands = "A0.mtx A1.mtx ...",
    .fewest_operands = 2,
    .most_operands = SIZE_MAX,
    .summary = "Finds eigenvalues of any sparse matrix polynomial.",
    .details = "It solves (A0 + k A1 + k^2 A2 + ...) x = 0. The files are square Matrix Market\n"
               "matrices of any kind, in rising order. For A x = k B x, give A and -B.\n\n"
               "Example:\n"
               "  sheetmode eig matrices/A?.mtx --target 12+0.1i --count 5\n",
    .flags = (const Flag *const[]){&target_flag, &count_flag, &tolerance_flag, &json_flag,
                                   &csv_flag, &threads_flag, NULL},
    .run = run,
};
