/* Usage: run [--quick] [--times] [--first-failure] [WORD...]
 * Runs the tests whose file or name contains one of the words, or all of them. */
#include "support/test.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define LISTED(kind, file, name) void test_##name(void);
#include "test_list.inc"
#undef LISTED

typedef struct {
    const char *kind, *file, *name;
    void (*run)(void);
} Test;

static const Test tests[] = {
#define LISTED(kind, file, name) {#kind, file, #name, test_##name},
#include "test_list.inc"
};

const Run test_run = {.threads = 1};

static struct {
    const char *name;
    char context[512];
    long checks, failures;
} current;

void test_context(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(current.context, sizeof current.context, format, arguments);
    va_end(arguments);
}

bool test_count(void)
{
    current.checks++;
    return true;
}

void test_fail(const char *file, int line, const char *format, ...)
{
    enum { MOST_SHOWN = 10 };
    if (current.failures++ >= MOST_SHOWN)
        return;
    printf("FAIL %s\n  %s:%d: ", current.name, file, line);
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    printf(current.context[0] ? "\n  at %s\n" : "\n%s", current.context);
}

bool test_close(const char *file, int line, const char *name, cplx actual, cplx expected,
                double tolerance)
{
    if (cabs(actual - expected) <= tolerance * cabs(expected))
        return test_count();
    test_fail(file, line, "%s is %.15g%+.15gi, not %.15g%+.15gi: off by %.2g, allowed %.2g", name,
              creal(actual), cimag(actual), creal(expected), cimag(expected),
              cabs(actual - expected) / cabs(expected), tolerance);
    return false;
}

bool test_at_most(const char *file, int line, const char *name, double actual, double bound)
{
    if (actual <= bound)
        return test_count();
    test_fail(file, line, "%s is %.6g, above %.6g", name, actual, bound);
    return false;
}

bool test_contains(const char *file, int line, const char *text, const char *part)
{
    if (text && strstr(text, part))
        return test_count();
    test_fail(file, line, "\"%s\" is not in \"%.2000s\"", part, text ? text : "(null)");
    return false;
}

static bool has_flag(int argc, char **argv, const char *flag)
{
    for (int i = 1; i < argc; i++)
        if (strcmp(argv[i], flag) == 0)
            return true;
    return false;
}

static bool is_chosen(const Test *test, int argc, char **argv)
{
    if (has_flag(argc, argv, "--quick") && strcmp(test->kind, "SLOW_TEST") == 0)
        return false;
    bool has_words = false;
    for (int i = 1; i < argc; i++) {
        if (argv[i][0] == '-')
            continue;
        if (strstr(test->file, argv[i]) || strstr(test->name, argv[i]))
            return true;
        has_words = true;
    }
    return !has_words;
}

static bool passes(const Test *test)
{
    memset(&current, 0, sizeof current);
    current.name = test->name;
    test->run();
    if (current.checks + current.failures == 0)
        test_fail(test->file, 0, "it checks nothing");
    return current.failures == 0;
}

int main(int argc, char **argv)
{
    int passed = 0, failed = 0;
    for (size_t i = 0; i < LENGTH(tests); i++) {
        if (!is_chosen(&tests[i], argc, argv))
            continue;
        const double start = run_seconds();
        if (passes(&tests[i]))
            passed++;
        else
            failed++;
        if (has_flag(argc, argv, "--times"))
            printf("%7.2f s  %s\n", run_seconds() - start, tests[i].name);
        fflush(stdout);
        if (failed > 0 && has_flag(argc, argv, "--first-failure"))
            break;
    }
    printf("%d passed, %d failed\n", passed, failed);
    return failed > 0 || passed == 0;
}
