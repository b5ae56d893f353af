"""A tuned absorber on a mass under harmonic force (Den Hartog, Mechanical Vibrations)."""

from typing import Literal

import numpy as np

from seiscode.building.fields import optional
from seiscode.formula import Quantity, computed_as, root
from seiscode.jobs.calc.calculator import Calculator
from seiscode.jobs.calc.calculators.mounting import (
    RESONANT,
    Mounting,
    RunningInputs,
    amplification,
    forcing,
    magnitude,
    mass_and_spring,
    mounting,
)
from seiscode.jobs.calc.inputs import Damping, Size, needed
from seiscode.jobs.calc.sheet import Line, Plot, Sheet, SheetBuilder
from seiscode.jobs.refusals import refusal

_HIGHEST_DRAWN = 25


class AbsorberInputs(RunningInputs):
    force_kN: Size = needed("Force amplitude")
    tuning: Literal["running_speed", "broad_band"] | None = optional(
        "Tuning",
        "To still the mass at one speed, or for the lowest peak at any. Or give a stiffness.",
    )
    absorber_mass_t: Size | None = optional("Absorber mass (t)", "Or give the stroke.")
    stroke_mm: Size | None = optional("Allowed stroke", "Sizes an absorber for the running speed.")
    absorber_stiffness_kN_per_m: Size | None = optional("Absorber stiffness")
    absorber_damping: Damping | None = optional(
        "Absorber damping", "Of its own critical. Blank is none, or the best for a broad band."
    )


def absorber(given: AbsorberInputs) -> Sheet:
    sheet = SheetBuilder(given)
    sheet.topic("The main mass")
    main = mounting(sheet, given, *mass_and_spring(sheet, given))
    omega, speed_key = forcing(sheet, given)
    force = sheet.given("F", "force_kN")
    static = sheet.step("u_st", 1000 * force / main.stiffness, "mm", "Static displacement")
    mu, q, zeta_a = _sized(sheet, given, main, force, omega)

    sheet.topic("The two together")
    b = sheet.step("b", (1 + q**2 * (1 + mu)) / 2, "", "Mean root")
    lower, upper = root(b - root(b**2 - q**2)), root(b + root(b**2 - q**2))
    sheet.step("f_1", main.hertz * lower, "Hz", "Lower natural frequency", key="lower_frequency_hz")
    sheet.step("f_2", main.hertz * upper, "Hz", "Upper natural frequency", key="upper_frequency_hz")
    r, zeta = sheet.step("r", omega / main.omega, "", "Frequency ratio"), main.damping
    detuning, drag = q**2 - r**2, 2 * zeta_a * q * r
    real = (1 - r**2) * detuning - r**2 * q * (mu * q + 4 * zeta * zeta_a)
    imaginary = 2 * r * (zeta * detuning + zeta_a * q * (1 - (1 + mu) * r**2))
    part_a = sheet.step("A", real, "", "Determinant, real part")
    part_b = sheet.step("B", imaginary, "", "Determinant, imaginary part")
    if (size := magnitude(part_a, part_b)).value < RESONANT * mu.value:
        raise refusal(speed_key, "the pair resonates at this speed, and has no damping.")

    def over_determinant(x: Quantity, y: Quantity) -> Quantity:
        return computed_as(root((x**2 + y**2) / (part_a**2 + part_b**2)), magnitude(x, y) / size)

    moved, title = static * over_determinant(detuning, drag), "Amplitude of the main mass"
    amplitude = sheet.step("u", moved, "mm", title, key="amplitude_mm").value
    moved = static * q * over_determinant(q, 2 * zeta_a * r)
    sheet.step("u_a", moved, "mm", "Amplitude of the absorber", key="absorber_amplitude_mm")
    sheet.step("s", static * r**2 / size, "mm", "Its stroke", key="stroke_mm")
    alone = magnitude(1 - r**2, 2 * zeta * r).value
    if amplitude * alone > static.value:
        sheet.warnings.append(
            "At this speed the absorber makes the motion worse. Without it the amplitude is "
            f"{static.value / alone:.4g} mm."
        )
    sheet.assumptions.append("The force has the same amplitude at every speed.")

    ratios, hertz = np.linspace(0, 1.3 * max(upper.value, r.value), 1500), main.hertz.value
    own, whole = (
        np.hypot(x.evaluate({"r": ratios}), y.evaluate({"r": ratios}))
        for x, y in ((detuning, drag), (real, imaginary))
    )
    gains = {
        "With the absorber": own / np.maximum(whole, RESONANT),
        "Without": amplification(ratios, zeta.value),
    }
    lines = tuple(Line(label, ratios * hertz, static.value * gain) for label, gain in gains.items())
    labels = "Amplitude of the main mass.", "Forcing frequency (Hz)", "Amplitude (mm)"
    point = r.value * hertz, amplitude, "Running"
    highest = max(_HIGHEST_DRAWN * static.value, 1.5 * amplitude)
    return sheet.finish(Plot(*labels, lines, (point,), highest=highest))


def _sized(
    sheet: SheetBuilder, given: AbsorberInputs, main: Mounting, force: Quantity, omega: Quantity
) -> tuple[Quantity, Quantity, Quantity]:
    """The absorber's mass and frequency over the main system's, and its damping."""
    sheet.topic("The absorber")
    given.one_of("tuning", "absorber_stiffness_kN_per_m")
    if given.tuning != "running_speed":
        given.forbid('unless the tuning is "running_speed"', "stroke_mm")
    key = "absorber_mass_t"
    if (way := given.one_of(key, "stroke_mm")) == key:
        mass = sheet.given("m_a", key, key)
    else:
        stroke = sheet.given("s_max", way)
        mass = sheet.step("m_a", 1000 * force / (stroke * omega**2), "t", "Absorber mass", key=key)
    mu = sheet.step("mu", mass / main.mass, "", "Mass ratio", key="mass_ratio")
    if mu.value > 1:
        raise refusal(way, f"the absorber would weigh {mu.value:.3g} times the main mass.")
    key = "absorber_stiffness_kN_per_m"
    if given.tuning is None:
        tuning = root(sheet.given("k_a", key, key) / mass) / main.omega
    else:
        tuning = 1 / (1 + mu) if given.tuning == "broad_band" else omega / main.omega
    q = sheet.step("q", tuning, "", "Tuning ratio")
    if given.tuning:
        sheet.step("k_a", mass * (q * main.omega) ** 2, "kN/m", "Absorber stiffness", key=key)
    key, title = "absorber_damping", "Absorber damping"
    if given.absorber_damping is not None:
        zeta = sheet.given("zeta_a", key, key)
    elif given.tuning == "broad_band":
        note = "The best for an undamped main mass, as a fraction of the absorber's critical."
        zeta = sheet.step("zeta_a", root(3 * mu / (8 * (1 + mu))), "", title, note=note, key=key)
    else:
        zeta = sheet.step("zeta_a", 0, "", title, note="None is given.", key=key)
    damper = 2 * zeta * mass * q * main.omega
    sheet.step("c_a", damper, "kN·s/m", "Its damping coefficient", key="absorber_damper_kN_s_per_m")
    return mu, q, zeta


ABSORBER = Calculator(
    "Tuned absorber",
    "Sizes an absorber for one speed or for a broad band.",
    AbsorberInputs,
    absorber,
    example="""\
format_version = 1
name = "Absorber for a machine floor"
mass_t = 8
stiffness_kN_per_m = 12000
damping = 0.01
force_kN = 1.5
frequency_hz = 6.2               # or speed_rpm
tuning = "broad_band"            # or "running_speed", or give absorber_stiffness_kN_per_m
absorber_mass_t = 0.4            # or, for the running speed, stroke_mm
""",
)
