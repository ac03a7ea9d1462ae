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

/* The value at (x, y). It allocates nothing, and any number of threads may call it at once. */
Dual formula_at(const Formula *formula, double x, double y);

/* The same without the derivatives, which is faster. */
cplx formula_value(const Formula *formula, double x, double y);

/* Whether the formula uses none of x, y, rho and theta. */
bool formula_is_constant(const Formula *formula);

#endif
