/* The exact modes of concentric, uniform layers. */
#ifndef MODES_BESSEL_METHOD_H
#define MODES_BESSEL_METHOD_H

#include "modes/solution.h"

/* Whether the guide is made of circles, uniform media and uniform sheets. */
bool bessel_method_applies(const Waveguide *guide);

/* Fills in a created solution. The request has a range or a target. Modes with Re k below the outer
 * index are leaky: their power and other integrals are taken over the layers only. */
Status bessel_method_solve(const Waveguide *guide, const Request *request, const Run *run,
                           Solution *solution, Error *error);

#endif
