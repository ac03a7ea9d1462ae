/* The perfectly matched layer: a coordinate is stretched into the complex plane, by
 *
 *     d = 1 + i s,   s = s0 (depth / thickness)^2,
 *
 * so that an outgoing wave dies away without reflection. A round layer stretches the radius, and
 * with it the circumference by dbar = 1 + (i / rho) integral of s. A square one stretches x and y.
 */
#ifndef FORMS_PML_H
#define FORMS_PML_H

#include "base/scalar.h"
#include "mesh/mesh.h"

typedef struct {
    double start, end;  /* rho0 and R of a round layer; both 0 for a square one */
    double clear[2][2]; /* the x and y between which a square one does not act */
    double thickness, strength;
} Pml;

Pml pml_round(double start, double end, double strength);

/* A square layer that is clear everywhere. */
Pml pml_none(void);

/* The stretch as a medium: A = diag(dbar / d, d / dbar) in the layer's axes, here in x and y. */
typedef struct {
    cplx a[2][2];
    cplx volume; /* d dbar */
} Stretch;

bool pml_contains(const Pml *pml, Point point);
Stretch pml_stretch(const Pml *pml, Point point);

/* The factor by which a short line in this direction is stretched. */
cplx stretch_along(const Stretch *stretch, Point direction);

/* The stretched thickness. */
cplx pml_depth(const Pml *pml);

#endif
