/* A difference of convention that runs through a whole list of values. */
#ifndef STUDY_SLIP_H
#define STUDY_SLIP_H

#include "waveguide/waveguide.h"

typedef enum {
    SLIP_NONE,
    SLIP_NEGATED,    /* the value is -k */
    SLIP_SQUARED,    /* k^2 */
    SLIP_SWAPPED,    /* Im k + i Re k */
    SLIP_WAVENUMBER, /* k0 k, with k0 = factor in 1/unit */
    SLIP_SCALED      /* factor k */
} SlipKind;

typedef struct {
    SlipKind kind;
    bool is_conjugated; /* as well */
    double factor;
    const char *unit;
} Slip;

/* The slip whose undoing brings most of the values much nearer to the modes; all 0 if none does. */
Slip slip_find(const cplx *modes, size_t mode_count, const cplx *values, size_t value_count,
               const Units *units);

cplx slip_undo(Slip slip, cplx value);

#endif
