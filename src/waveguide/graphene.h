/* The local Kubo conductivity of graphene, and the physical constants behind it (CODATA 2018). */
#ifndef WAVEGUIDE_GRAPHENE_H
#define WAVEGUIDE_GRAPHENE_H

#include "base/scalar.h"

#define LIGHT_SPEED_UM_THZ 299.792458
#define VACUUM_IMPEDANCE_OHM 376.730313668

/* sigma Z0, intraband and interband, for temperature_k >= 0 and tau_ps > 0. It is infinite where
 * the temperature is 0 and the photon's energy is exactly 2 |fermi_ev|. */
cplx graphene_conductivity(double frequency_thz, double fermi_ev, double temperature_k,
                           double tau_ps);

#endif
