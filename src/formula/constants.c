/* Compiles each constant after those that it uses, by a depth-first search with its own stack. */
#include "base/number.h"
#include "formula/program.h"
#include "formula/token.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A constant that waits for others, and the part of its text still to be searched for them. */
typedef struct {
    Constant *constant;
    const char *rest;
} Waiting;

static int compare_constants(const void *a, const void *b)
{
    return strcmp(((const Constant *)a)->name, ((const Constant *)b)->name);
}

static int compare_token(const void *token, const void *constant)
{
    const Token *sought = token;
    const char *name = ((const Constant *)constant)->name;
    const int order = strncmp(sought->start, name, sought->length);
    return order != 0 ? order : -(name[sought->length] != '\0');
}

Constant *constant_named(const Constants *constants, const char *name, size_t length)
{
    if (!constants || constants->count == 0)
        return NULL;
    const Token sought = {TOKEN_NAME, name, .length = length};
    return bsearch(&sought, constants->items, constants->count, sizeof(Constant), compare_token);
}

static Status check_constant(const Constant *constant, Error *error)
{
    const Token name = token_at(constant->name);
    if (name.kind != TOKEN_NAME || name.length != strlen(constant->name))
        return REFUSE(error, constant->origin,
                      "a constant's name has only the letters a to z and A to Z, digits and '_', "
                      "and does not start with a digit");
    if (builtin_named(name.start, name.length))
        return REFUSE(error, constant->origin,
                      "'%s' already has a meaning in formulas; choose another name", name.start);
    if (!constant->text && !isfinite(constant->number))
        return REFUSE(error, constant->origin, "the value is not finite");
    return SHEETMODE_OK;
}

/* The next constant in the text that is not compiled yet. */
static Constant *next_needed(const Constants *constants, Waiting *waiting)
{
    while (waiting->rest && *waiting->rest) {
        const Token token = token_at(waiting->rest);
        waiting->rest = token.start + token.length;
        Constant *used =
            token.kind == TOKEN_NAME ? constant_named(constants, token.start, token.length) : NULL;
        if (used && !used->formula)
            return used;
    }
    return NULL;
}

/* Refuses `needed` if it is itself waiting. */
static Status check_cycle(const Waiting *stack, size_t height, const Constant *needed, Error *error)
{
    char cycle[400] = "";
    size_t first = 0;
    while (first < height && stack[first].constant != needed)
        first++;
    if (first == height)
        return SHEETMODE_OK;
    for (size_t i = first; i < height; i++) {
        const size_t length = strlen(cycle);
        snprintf(cycle + length, sizeof cycle - length, "%s -> ", stack[i].constant->name);
    }
    return REFUSE(error, needed->origin, "the constant is defined by itself: %s%s", cycle,
                  needed->name);
}

static Status compile_from(Pool *pool, const Constants *constants, Constant *first, Waiting *stack,
                           Error *error)
{
    size_t height = 0;
    stack[height++] = (Waiting){first, first->text};
    while (height > 0) {
        Constant *needed = next_needed(constants, &stack[height - 1]);
        if (needed) {
            TRY(check_cycle(stack, height, needed, error));
            stack[height++] = (Waiting){needed, needed->text};
        } else {
            Constant *ready = stack[--height].constant;
            const NumberText number = number_text(ready->number, 17);
            TRY(formula_compile(pool, ready->text ? ready->text : number.text, constants,
                                ready->origin, &ready->formula, error));
        }
    }
    return SHEETMODE_OK;
}

Status constants_compile(Pool *pool, Constants *constants, Error *error)
{
    if (constants->count == 0)
        return SHEETMODE_OK;
    for (size_t i = 0; i < constants->count; i++)
        TRY(check_constant(&constants->items[i], error));
    qsort(constants->items, constants->count, sizeof(Constant), compare_constants);
    Waiting *stack = POOL_ARRAY(pool, Waiting, constants->count);
    if (!stack)
        return OUT_OF_MEMORY(error);
    for (size_t i = 0; i < constants->count; i++)
        if (!constants->items[i].formula)
            TRY(compile_from(pool, constants, &constants->items[i], stack, error));
    pool_drop(pool, stack);
    return SHEETMODE_OK;
}
