"""A mass on a spring and a damper, as the vibration calculators take it."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seiscode.jobs.calc.inputs import Amount, Damping, Inputs, Size, needed, optional
from seiscode.jobs.calc.sheet import Hand
from seiscode.jobs.refusals import refusal
from seiscode.units import Array, G

RESONANT = 1e-9
"""A dynamic stiffness this small, beside the static one, has no steady response."""


class MassInputs(Inputs):
    mass_t: Size = needed("Mass (t)", "All that moves on the springs.")
    stiffness_kN_per_m: Size | None = optional("Stiffness", "Or give the static deflection.")
    static_deflection_mm: Size | None = optional("Static deflection", "Under the weight.")
    damping: Damping | None = optional("Damping", "As a fraction of critical. Blank is none.")
    damper_kN_s_per_m: Amount | None = optional("Damping coefficient", "In place of the damping.")


class RunningInputs(MassInputs):
    speed_rpm: Size | None = optional("Speed (rpm)", "Or give the frequency.")
    frequency_hz: Size | None = optional("Forcing frequency (Hz)")


@dataclass(frozen=True)
class Mounting:
    mass_t: float
    stiffness_kN_per_m: float
    omega_rad_s: float
    damping: float


def spring(hand: Hand, given: MassInputs) -> float:
    """Writes m and k, and returns k."""
    m = hand.given("m", "mass_t")
    if given.one_of("stiffness_kN_per_m", "static_deflection_mm") == "stiffness_kN_per_m":
        return hand.given("k", "stiffness_kN_per_m")
    sag = hand.given("delta", "static_deflection_mm")
    return hand.step("k", 1000 * m * G / sag, "kN/m", "Stiffness", "1000 × {m} × {g} / {delta}")


def mounting(hand: Hand, given: MassInputs, k: float) -> Mounting:
    """With m and k on the sheet, writes ω_n, f_n and ζ."""
    m = given.mass_t
    omega = hand.step("omega_n", math.sqrt(k / m), "rad/s", "Natural frequency", "√({k} / {m})")
    hertz, key = omega / (2 * math.pi), "natural_frequency_hz"
    hand.step("f_n", hertz, "Hz", "Natural frequency", "{omega_n} / (2 × π)", key=key)
    if given.damper_kN_s_per_m is None:
        return Mounting(m, k, omega, damping_ratio(hand, given))
    given.one_of("damping", "damper_kN_s_per_m")
    zeta = hand.given("c", "damper_kN_s_per_m") / (2 * m * omega)
    hand.step("zeta", zeta, "", "Damping", "{c} / (2 × {m} × {omega_n})", key="damping")
    if zeta >= 1:
        cause = f"this is {zeta:.3g} times critical damping, and must be less. Check its unit."
        raise refusal("damper_kN_s_per_m", cause)
    return Mounting(m, k, omega, zeta)


def damping_ratio(hand: Hand, given: MassInputs) -> float:
    if given.damping is not None:
        return hand.given("zeta", "damping", "damping")
    hand.assumptions.append("No damping is given, so there is none.")
    return hand.step("zeta", 0, "", "Damping", note="None is given.", key="damping")


def forcing(hand: Hand, given: RunningInputs) -> tuple[float, str]:
    """Writes ω, and returns it with the key that gave it."""
    way = given.one_of("speed_rpm", "frequency_hz")
    if way == "speed_rpm":
        hertz, formula = hand.given("N", way) / 60, "2 × π × {N} / 60"
    else:
        hertz, formula = hand.given("f", way), "2 × π × {f}"
    return hand.step("omega", 2 * math.pi * hertz, "rad/s", "Forcing frequency", formula), way


def dynamic_stiffness(ratio: Array, damping: float) -> NDArray[np.complex128]:
    """Force over displacement, as a share of the static stiffness."""
    return np.asarray(1 - ratio**2 + 2j * damping * ratio)


def transmissibility(ratio: Array, damping: float) -> Array:
    size = np.maximum(np.abs(dynamic_stiffness(ratio, damping)), RESONANT)
    return np.asarray(np.hypot(1, 2 * damping * ratio) / size)
