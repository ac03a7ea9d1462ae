/* The pages of the manual, README.md and the Markdown files of docs/, and the shell to try them in.
 */
#ifndef TESTS_DOCS_PAGES_H
#define TESTS_DOCS_PAGES_H

#include "base/pool.h"
#include "support/test.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

/* All that is left of a stream; "" if there is none. */
static inline char *read_rest(Pool *pool, FILE *stream)
{
    enum { STEP = 1 << 16 };
    char *text = NULL;
    size_t length = 0, read;
    do {
        text = pool_resize(pool, text, length + STEP + 1, 1);
        if (!text)
            abort();
        read = stream ? fread(text + length, 1, STEP, stream) : 0;
        length += read;
    } while (read > 0);
    text[length] = '\0';
    return text;
}

static inline char *read_page(Pool *pool, const char *path)
{
    FILE *file = fopen(path, "rb");
    char *text = read_rest(pool, file);
    if (file)
        fclose(file);
    return text;
}

/* What a line of the shell prints. It must succeed. */
static inline char *output_of(Pool *pool, const char *line)
{
    FILE *stream = popen(line, "r");
    char *text = read_rest(pool, stream);
    if (!stream || pclose(stream) != 0)
        test_fail(__FILE__, __LINE__, "this failed: %s\n%s", line, text);
    return text;
}

/* Terminates the next line and steps past it; NULL at the end. */
static inline char *next_line(char **rest)
{
    char *line = *rest;
    if (!*line)
        return NULL;
    *rest += strcspn(line, "\n");
    if (**rest)
        *(*rest)++ = '\0';
    return line;
}

static inline bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

/* Whether `word` stands in `text` as no part of a longer name, which may have hyphens. */
static inline bool has_word(const char *text, const char *word)
{
    for (const char *at = text; (at = strstr(at, word)); at++)
        if ((at == text || !strspn(at - 1, NAME_LETTERS "-")) &&
            !strspn(at + strlen(word), NAME_LETTERS "-"))
            return true;
    return false;
}

/* The visitor may cut up the text. */
static inline void visit_pages(Pool *pool, void (*visit)(void *user, const char *path, char *text),
                               void *user)
{
    glob_t pages;
    REQUIRE(glob("README.md", 0, NULL, &pages) == 0);
    CHECK(glob("docs/*.md", GLOB_APPEND, NULL, &pages) == 0);
    for (size_t i = 0; i < pages.gl_pathc; i++) {
        test_context("%s", pages.gl_pathv[i]);
        visit(user, pages.gl_pathv[i], read_page(pool, pages.gl_pathv[i]));
    }
    globfree(&pages);
}

#endif
