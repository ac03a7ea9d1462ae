#include "bench/child.h"

#include "base/pool.h"
#include "base/run.h"
#include "support/json.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __APPLE__
#define RSS_UNIT 1.0
#else
#define RSS_UNIT 1024.0
#endif

enum { LONGEST_TEXT = 2048, MOST_RUNS = 5, REPEAT_SECONDS = 4 };

static Pool pool;

static void require(bool holds, const char *what)
{
    if (!holds) {
        perror(what);
        exit(EXIT_FAILURE);
    }
}

PRINTF_LIKE(1, 0) static const char *format_text(const char *format, va_list arguments)
{
    char text[LONGEST_TEXT];
    vsnprintf(text, sizeof text, format, arguments);
    const char *copy = pool_text(&pool, text, strlen(text));
    require(copy != NULL, "bench");
    return copy;
}

const char *text_of(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = format_text(format, arguments);
    va_end(arguments);
    return text;
}

static const char *read_to_end(int descriptor)
{
    char *text = NULL;
    size_t length = 0, capacity = 0;
    for (ssize_t got = 1; got > 0; length += (size_t)got) {
        text = pool_grow(&pool, text, &capacity, length + BUFSIZ + 1, 1);
        require(text != NULL, "bench");
        got = read(descriptor, text + length, BUFSIZ);
        require(got >= 0, "bench: read");
    }
    text[length] = '\0';
    return text;
}

/* What the child says on its standard error is shown only if it fails. */
static Child run(const char *command)
{
    const char *line = text_of("exec %s", command);
    FILE *messages = tmpfile();
    int ends[2];
    require(messages && pipe(ends) == 0, "bench: pipe");
    const double start = run_seconds();
    const pid_t process = fork();
    require(process >= 0, "bench: fork");
    if (process == 0) {
        dup2(ends[1], STDOUT_FILENO);
        dup2(fileno(messages), STDERR_FILENO);
        execl("/bin/sh", "sh", "-c", line, (char *)NULL);
        _exit(127);
    }
    close(ends[1]);
    const char *output = read_to_end(ends[0]);
    close(ends[0]);
    int status;
    struct rusage usage;
    require(wait4(process, &status, 0, &usage) == process, "bench: wait");
    const Child child = {WIFEXITED(status) ? WEXITSTATUS(status) : -1, run_seconds() - start,
                         RSS_UNIT * (double)usage.ru_maxrss, output};
    if (child.status != 0) {
        rewind(messages);
        fprintf(stderr, "%s\nended with status %d:\n%s", command, child.status,
                read_to_end(fileno(messages)));
    }
    fclose(messages);
    return child;
}

Child child_run(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *command = format_text(format, arguments);
    va_end(arguments);
    return run(command);
}

Child child_best(Clock clock, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *command = format_text(format, arguments);
    va_end(arguments);
    const double start = run_seconds();
    Child best = run(command);
    for (int runs = 1;
         runs < MOST_RUNS && best.status == 0 && run_seconds() - start < REPEAT_SECONDS; runs++) {
        const Child next = run(command);
        if (next.status != 0 || child_seconds(&next, clock) < child_seconds(&best, clock))
            best = next;
    }
    return best;
}

double child_number(const Child *child, const char *path)
{
    return json_as_number(json_find(child->output, "%s", path));
}

double child_seconds(const Child *child, Clock clock)
{
    return clock == WHOLE_PROCESS ? child->wall : child_number(child, "seconds.total");
}

size_t child_modes(const Child *child)
{
    size_t count = 0;
    while (json_find(child->output, "modes.%zu", count))
        count++;
    return count;
}

static cplx mode(const Child *child, size_t index)
{
    return json_as_complex(json_find(child->output, "modes.%zu.k", index));
}

double child_distance(const Child *child, const Child *reference)
{
    const size_t count = child_modes(reference);
    if (count == 0 || child_modes(child) != count)
        return INFINITY;
    bool *is_taken = POOL_ARRAY(&pool, bool, count);
    require(is_taken != NULL, "bench");
    double worst = 0;
    for (size_t i = 0; i < count; i++) {
        size_t nearest = 0;
        double least = INFINITY;
        for (size_t j = 0; j < count; j++) {
            const double distance = cabs(mode(child, j) / mode(reference, i) - 1);
            if (!is_taken[j] && distance < least) {
                least = distance;
                nearest = j;
            }
        }
        is_taken[nearest] = true;
        worst = fmax(worst, least);
    }
    return worst;
}
