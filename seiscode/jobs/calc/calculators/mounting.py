"""A mass on a spring and a damper, as the vibration calculators take it."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seiscode.building.fields import optional
from seiscode.formula import PI, Quantity, computed_as, root
from seiscode.jobs.calc.inputs import Amount, Damping, Inputs, Size, needed
from seiscode.jobs.calc.sheet import GRAVITY, SheetBuilder
from seiscode.jobs.refusals import refusal
from seiscode.units import Array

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
    """In t, kN/m, rad/s and Hz."""

    mass: Quantity
    stiffness: Quantity
    omega: Quantity
    hertz: Quantity
    damping: Quantity


def mass_and_spring(sheet: SheetBuilder, given: MassInputs) -> tuple[Quantity, Quantity]:
    m = sheet.given("m", "mass_t")
    if given.one_of("stiffness_kN_per_m", "static_deflection_mm") == "stiffness_kN_per_m":
        return m, sheet.given("k", "stiffness_kN_per_m")
    sag = sheet.given("delta", "static_deflection_mm")
    return m, sheet.step("k", 1000 * m * GRAVITY / sag, "kN/m", "Stiffness")


def mounting(sheet: SheetBuilder, given: MassInputs, m: Quantity, k: Quantity) -> Mounting:
    """Writes ω_n, f_n and ζ."""
    title = "Natural frequency"
    omega = sheet.step("omega_n", root(k / m), "rad/s", title)
    hertz = sheet.step("f_n", omega / (2 * PI), "Hz", title, key="natural_frequency_hz")
    if given.damper_kN_s_per_m is None:
        return Mounting(m, k, omega, hertz, damping_ratio(sheet, given))
    given.one_of("damping", "damper_kN_s_per_m")
    c = sheet.given("c", "damper_kN_s_per_m")
    zeta = sheet.step("zeta", c / (2 * m * omega), "", "Damping", key="damping")
    if zeta.value >= 1:
        cause = (
            f"this is {zeta.value:.3g} times critical damping, and must be less. Check its unit."
        )
        raise refusal("damper_kN_s_per_m", cause)
    return Mounting(m, k, omega, hertz, zeta)


def damping_ratio(sheet: SheetBuilder, given: MassInputs) -> Quantity:
    if given.damping is not None:
        return sheet.given("zeta", "damping", "damping")
    sheet.assumptions.append("No damping is given, so there is none.")
    return sheet.step("zeta", 0, "", "Damping", note="None is given.", key="damping")


def forcing(sheet: SheetBuilder, given: RunningInputs) -> tuple[Quantity, str]:
    """Writes ω, and returns it with the key that gave it."""
    way = given.one_of("speed_rpm", "frequency_hz")
    if way == "speed_rpm":
        omega = 2 * PI * sheet.given("N", way) / 60
    else:
        omega = 2 * PI * sheet.given("f", way)
    return sheet.step("omega", omega, "rad/s", "Forcing frequency"), way


def magnitude(real: Quantity, imaginary: Quantity) -> Quantity:
    """√(a² + b²), where the squares alone could overflow."""
    return computed_as(root(real**2 + imaginary**2), math.hypot(real.value, imaginary.value))


def dynamic_stiffness(ratio: Array, damping: float) -> NDArray[np.complex128]:
    """Force over displacement, as a share of the static stiffness."""
    return np.asarray(1 - ratio**2 + 2j * damping * ratio)


def amplification(ratio: Array, damping: float) -> Array:
    """For drawing, so held finite at resonance."""
    return np.asarray(1 / np.maximum(np.abs(dynamic_stiffness(ratio, damping)), RESONANT))


def transmissibility(ratio: Array, damping: float) -> Array:
    return np.asarray(np.hypot(1, 2 * damping * ratio) * amplification(ratio, damping))
