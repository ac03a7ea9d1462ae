/* What the files of this folder share about coefficients. */
#ifndef WAVEGUIDE_COEFFICIENT_H
#define WAVEGUIDE_COEFFICIENT_H

#include "waveguide/waveguide.h"

/* What turns a length in the case's unit into one in 1/k0. */
static inline double coefficient_k0(const Coefficient *coefficient)
{
    return coefficient->k0 > 0 ? coefficient->k0 : 1;
}

/* Whether the imaginary part is no more than rounding, as in exp(i theta) + exp(-i theta). */
static inline bool is_nearly_real(cplx z)
{
    return fabs(cimag(z)) <= 1e-14 * fabs(creal(z));
}

/* Refuses the coefficient for `cause`, and names the point if it varies. */
Status coefficient_refuse(const Coefficient *coefficient, double x, double y, const char *cause,
                          Error *error);

/* As coefficient_value, and refuses a complex value. */
Status coefficient_real(const Coefficient *coefficient, double x, double y, double *value,
                        Error *error);

#endif
