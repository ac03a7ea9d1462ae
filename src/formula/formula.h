/* Complex formulas of position, compiled once and evaluated with exact first derivatives. */
#ifndef FORMULA_FORMULA_H
#define FORMULA_FORMULA_H

#include "base/error.h"
#include "base/pool.h"
#include "base/scalar.h"

/* A value with its derivatives along x and y. */
typedef struct {
    cplx value, dx, dy;
} Dual;

typedef struct Formula Formula;

enum { USES_X = 1, USES_Y = 2, USES_RHO = 4, USES_THETA = 8 };

enum {
    MAX_FORMULA_LENGTH = 65536, /* bytes */
    MAX_FORMULA_NESTING = 100,
    MAX_FORMULA_STEPS = 100000 /* operations in one evaluation, those of its constants included */
};

/* A name for a formula or, where `text` is NULL, for `number`. */
typedef struct {
    const char *name;
    const char *text;
    double number;
    Origin origin;
    const Formula *formula; /* the result of constants_compile */
} Constant;

typedef struct {
    Constant *items;
    size_t count;
} Constants;

/* Sorts the constants by name and compiles them. They may use the position, and each other in any
 * order. A cycle is refused, and so is a name that is built in or that no formula could spell. */
Status constants_compile(Pool *pool, Constants *constants, Error *error);

/* Compiles `text` into `pool`. `constants` are compiled ones, or NULL for none; the result refers
 * to their formulas. A fault is reported with its column. */
Status formula_compile(Pool *pool, const char *text, const Constants *constants, Origin origin,
                       const Formula **formula, Error *error);

/* The value at (x, y). It allocates nothing, and any number of threads may call it at once. */
Dual formula_at(const Formula *formula, double x, double y);

/* The same without the derivatives, which is faster. */
cplx formula_value(const Formula *formula, double x, double y);

/* The variables that the formula uses, as a sum of USES_X and its like. */
unsigned formula_uses(const Formula *formula);

/* Whether the two take the same steps, and so are the same function. */
bool formula_same(const Formula *a, const Formula *b);

/* Whether the formula uses none of x, y, rho and theta. */
bool formula_is_constant(const Formula *formula);

#endif
