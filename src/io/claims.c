#include "io/claims.h"

#include "io/cell_number.h"

#include <string.h>

Status claims_add(Pool *pool, Claims *claims, cplx k, Origin origin, Error *error)
{
    if (claims->count == MOST_CLAIMS)
        return REFUSE(error, origin, "the result has more than %d values", MOST_CLAIMS);
    Claim *items =
        pool_grow(pool, claims->items, &claims->capacity, claims->count + 1, sizeof(Claim));
    if (!items)
        return OUT_OF_MEMORY(error);
    claims->items = items;
    items[claims->count++] = (Claim){k, origin.line};
    return SHEETMODE_OK;
}

Status claims_check_names(const char *const *names, KColumns columns, Origin origin, Error *error)
{
    if (columns.re == NO_COLUMN)
        return REFUSE(error, origin,
                      "no name here stands for k: call its two parts k_re and k_im, or its complex "
                      "value k");
    if (columns.rival == NO_COLUMN)
        return SHEETMODE_OK;
    const char *first = names[columns.re], *second = names[columns.rival];
    return REFUSE(error, origin, "both '%.*s' and '%.*s' could be k; rename or remove one",
                  quoted_length(first), first, quoted_length(second), second);
}

Status claims_read_cell(const char *cell, bool is_part, Origin origin, cplx *value, Error *error)
{
    *value = NAN;
    const CellKind kind = *cell ? cell_number(cell, value) : CELL_REAL;
    if (kind == CELL_REAL || (kind == CELL_COMPLEX && !is_part))
        return SHEETMODE_OK;
    const char *cause = kind == CELL_COMPLEX ? "is complex, where one part of k belongs"
                        : strchr(cell, ',') && strchr(cell, '.')
                            ? "has both a point and a comma; write one decimal mark, and no other"
                            : "is not a number";
    return REFUSE(error, origin, "'%.*s' %s", quoted_length(cell), cell, cause);
}

/* A table may start with a bracket too: a title such as [run 3], or Mathematica's {9.4, 0.09}. */
static bool is_json(const char *at)
{
    at += strspn(at, " \t\n");
    if (*at != '{' && *at != '[')
        return false;
    size_t width;
    const char next = lower_case(text_plain_at(at + 1 + strspn(at + 1, " \t\n"), &width));
    return *at == '{' ? next < '0' || next > '9' : next < 'a' || next > 'z' || next == 'n';
}

Status claims_read(Pool *pool, Text text, const char *file, Claims *claims, Error *error)
{
    *claims = (Claims){0};
    if (is_json(text.bytes))
        return claims_from_json(pool, text, file, claims, error);
    text.length = text_straighten(text.bytes);
    return claims_from_table(pool, text, file, claims, error);
}
