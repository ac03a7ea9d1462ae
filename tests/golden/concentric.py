"""The roots of a concentric guide's determinant in mpmath, from its case file.

The case is read here, and the Kubo formula integrated here, so that nothing but the first guess of
a root comes from the product."""

import re
import sys
from pathlib import Path
from typing import Any

import mpmath as mp

sys.dont_write_bytecode = True
sys.path.append(str(Path(__file__).parent.parent / "exact"))
from make_tables import Shell, determinant  # noqa: E402

DIGITS = 60
Table = dict[str, Any]

LIGHT_UM_PER_PS = 299.792458
FINE_STRUCTURE = 7.2973525693e-3  # CODATA 2018
PLANCK_EV_PS = 6.62607015e-34 / 1.602176634e-19 * 1e12
BOLTZMANN_EV_K = 1.380649e-23 / 1.602176634e-19
UM_PER_UNIT = {"nm": 1e-3, "um": 1.0, "mm": 1e3, "m": 1e6}


def number(value: float | str) -> complex:
    """A number, or a string such as "2 + 0.1i"; no other formula."""
    return complex(re.sub(" ", "", str(value)).replace("i", "j"))


def kubo(frequency_thz: float, graphene: Table) -> mp.mpc:
    """sigma Z0, with e^2 Z0 / hbar = 4 pi alpha."""
    fermi = mp.mpf(graphene["fermi_ev"])
    heat = mp.mpf(BOLTZMANN_EV_K) * graphene.get("temperature_k", 300)
    photon = mp.mpf(PLANCK_EV_PS) * frequency_thz
    damped = photon + 1j * PLANCK_EV_PS / (2 * mp.pi * graphene["tau_ps"])

    def n(x: mp.mpf) -> mp.mpf:
        return mp.sinh(x / heat) / (mp.cosh(fermi / heat) + mp.cosh(x / heat))

    def integrand(x: mp.mpf) -> mp.mpf:
        return (n(x) - n(photon / 2)) / (photon**2 - 4 * x**2) if 2 * x != photon else mp.mpf(0)

    ends = sorted([0, photon / 2, fermi, fermi + 10 * heat, fermi + 100 * heat, mp.inf])
    intraband = 8j * heat / damped * mp.log(2 * mp.cosh(fermi / (2 * heat)))
    interband = mp.pi * n(photon / 2) + 4j * photon * mp.quad(integrand, ends)
    return FINE_STRUCTURE * (intraband + interband)


def shells_of(case: Table) -> list[Shell]:
    k0, frequency = 1.0, 0.0
    if units := case.get("units"):
        frequency = units.get("frequency_thz") or LIGHT_UM_PER_PS / units["wavelength_um"]
        k0 = 2 * mp.pi * frequency / LIGHT_UM_PER_PS * UM_PER_UNIT[units["length"]]
    domain = case.get("domain", {})
    eps, mu = number(domain.get("epsilon", 1)), number(domain.get("mu", 1))
    shells: list[Shell] = [(eps, mu, 0, 0, 0)]
    for layer in reversed(case["layer"]):
        eps, mu = number(layer.get("epsilon", eps)), number(layer.get("mu", mu))
        if "graphene" in layer:
            sigma_z = sigma_t = kubo(frequency, layer["graphene"])
        else:
            sigma = layer.get("sigma", 0)
            sigma_z, sigma_t = (number(layer.get(key, sigma)) for key in ("sigma_z", "sigma_t"))
        shells.insert(0, (eps, mu, k0 * mp.mpf(layer["radius"]), sigma_z, sigma_t))
    return shells


def root(shells: list[Shell], m: int, guess: complex) -> complex:
    """By the secant method, from a guess of six decimals."""
    with mp.workdps(DIGITS):
        k = mp.mpc(round(guess.real, 6), round(guess.imag, 6))
        before = k * (1 + mp.mpf(1e-9))
        last = determinant(shells, m, before)
        while abs(k - before) > 1e-15 * abs(k):
            value = determinant(shells, m, k)
            before, k, last = k, k - value * (k - before) / (value - last), value
        return complex(mp.chop(k, 1e-25))
