#include "support/json.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

/* Each skip function returns what follows its piece, or NULL if the piece is malformed. */

static const char *skip_blanks(const char *at)
{
    return at ? at + strspn(at, " \t\r\n") : NULL;
}

static const char *skip_digits(const char *at)
{
    return strspn(at, DIGITS) > 0 ? at + strspn(at, DIGITS) : NULL;
}

static const char *skip_number(const char *at)
{
    at += *at == '-';
    at = *at == '0' ? at + 1 : skip_digits(at);
    if (at && *at == '.')
        at = skip_digits(at + 1);
    if (at && (*at == 'e' || *at == 'E'))
        at = skip_digits(at + 1 + (at[1] == '+' || at[1] == '-'));
    return at;
}

static const char *skip_string(const char *at)
{
    if (*at++ != '"')
        return NULL;
    for (; *at != '"'; at++) {
        if ((unsigned char)*at < ' ')
            return NULL;
        if (*at != '\\')
            continue;
        at++;
        if (*at == 'u' ? strspn(at + 1, DIGITS "abcdefABCDEF") < 4
                       : !*at || !strchr("\"\\/bfnrt", *at))
            return NULL;
    }
    return at + 1;
}

/* The rest of `path` if it starts with this step; otherwise NULL. */
static const char *descend(const char *path, const char *step, size_t length)
{
    if (!path || strncmp(path, step, length) != 0 || (path[length] && path[length] != '.'))
        return NULL;
    return path + length + (path[length] == '.');
}

static const char *skip_value(const char *at, const char *path, const char **found);

static const char *skip_item(const char *at, bool is_named, size_t index, const char *path,
                             const char **found)
{
    if (!is_named) {
        char step[24];
        snprintf(step, sizeof step, "%zu", index);
        return skip_value(at, descend(path, step, strlen(step)), found);
    }
    const char *end = skip_string(at), *colon = skip_blanks(end);
    if (!colon || *colon != ':')
        return NULL;
    return skip_value(colon + 1, descend(path, at + 1, (size_t)(end - at) - 2), found);
}

static const char *skip_container(const char *at, const char *path, const char **found)
{
    const char closer = *at == '{' ? '}' : ']';
    if (*skip_blanks(at + 1) == closer)
        return skip_blanks(at + 1) + 1;
    size_t index = 0;
    do
        at = skip_blanks(skip_item(skip_blanks(at + 1), closer == '}', index++, path, found));
    while (at && *at == ',');
    return at && *at == closer ? at + 1 : NULL;
}

static const char *skip_value(const char *at, const char *path, const char **found)
{
    static const char *const words[] = {"null", "true", "false"};
    at = skip_blanks(at);
    if (path && !*path)
        *found = at;
    if (*at == '{' || *at == '[')
        return skip_container(at, path, found);
    for (size_t i = 0; i < LENGTH(words); i++)
        if (json_is(at, words[i]))
            return at + strlen(words[i]);
    return *at == '"' ? skip_string(at) : skip_number(at);
}

const char *json_find(const char *document, const char *path, ...)
{
    char steps[256];
    va_list arguments;
    va_start(arguments, path);
    vsnprintf(steps, sizeof steps, path, arguments);
    va_end(arguments);
    const char *found = NULL;
    const char *end = skip_blanks(skip_value(document, steps, &found));
    return end && !*end ? found : NULL;
}

bool json_is(const char *value, const char *spelling)
{
    return value && strncmp(value, spelling, strlen(spelling)) == 0;
}

double json_as_number(const char *value)
{
    return value && skip_number(value) ? strtod(value, NULL) : NAN;
}

cplx json_as_complex(const char *value)
{
    const char *re = NULL, *im = NULL;
    if (value) {
        skip_value(value, "re", &re);
        skip_value(value, "im", &im);
    }
    return cplx_of(json_as_number(re), json_as_number(im));
}
