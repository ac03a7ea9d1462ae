/* The perfectly matched layer: beyond rho0 the radius is stretched into the complex plane,
 *
 *     s = s0 ((rho - rho0) / (R - rho0))^2,   d = 1 + i s,   dbar = 1 + (i / rho) integral of s,
 *
 * so that an outgoing wave dies away without reflection. */
#ifndef FORMS_PML_H
#define FORMS_PML_H

#include "base/scalar.h"
#include "mesh/mesh.h"

typedef struct {
    double start, end, strength; /* rho0, R and s0 */
} Pml;

/* The stretch as a medium: A = diag(dbar / d, d / dbar) in polar axes, here in x and y. */
typedef struct {
    cplx a[2][2];
    cplx volume; /* d dbar */
} Stretch;

bool pml_contains(const Pml *pml, Point point);
Stretch pml_stretch(const Pml *pml, Point point);

/* The stretched radius rho dbar. */
cplx pml_radius(const Pml *pml, double rho);

#endif
