"""Viscous damping from a free decay, or from a resonance curve."""

import math
from itertools import pairwise
from typing import Annotated

import numpy as np
from pydantic import Field

from seiscode.building.fields import optional
from seiscode.formula import PI, Quantity, computed_as, ln, root
from seiscode.jobs.calc.calculator import Calculator
from seiscode.jobs.calc.calculators.mounting import dynamic_stiffness
from seiscode.jobs.calc.inputs import Inputs, Size, Sizes, needed
from seiscode.jobs.calc.sheet import Line, Plot, Sheet, SheetBuilder
from seiscode.jobs.refusals import refusal
from seiscode.working import Step

_FEWEST_IN_THE_PEAK = 5
_MOST_CYCLES_DRAWN = 60


class DecayInputs(Inputs):
    first_amplitude_mm: Size = needed("First amplitude")
    later_amplitude_mm: Size = needed("Later amplitude")
    cycles: Annotated[float, Field(ge=0.5, le=1e5)] = needed("Cycles", "Between the two.")
    duration_s: Size | None = optional("Time taken", "By those cycles. Gives the frequency.")
    force_kN: Size | None = optional("Pull", "What held the first amplitude, before release.")
    target_amplitude_mm: Size | None = optional("Target amplitude", "To count the cycles to it.")


class ResonanceInputs(Inputs):
    frequencies_hz: Sizes | None = optional("Frequencies (Hz)", "Of a measured curve, rising.")
    amplitudes_mm: Sizes | None = optional("Amplitudes", "One at each frequency.")
    lower_hz: Size | None = optional("Lower half-power frequency (Hz)", "In place of a curve.")
    upper_hz: Size | None = optional("Upper half-power frequency (Hz)")
    peak_amplitude_mm: Size | None = optional("Peak amplitude", "In place of either.")
    static_amplitude_mm: Size | None = optional("Static displacement", "Under the same force.")


def decay_test(given: DecayInputs) -> Sheet:
    for key in ("later_amplitude_mm", "target_amplitude_mm"):
        if (getattr(given, key) or 0) >= given.first_amplitude_mm:
            raise refusal(key, "this must be smaller than the first amplitude.")
    sheet = SheetBuilder(given)
    sheet.topic("Damping")
    first, cycles = sheet.given("u_0", "first_amplitude_mm"), sheet.given("n", "cycles")
    decay = ln(first / sheet.given("u_n", "later_amplitude_mm")) / cycles
    delta = sheet.step("delta", decay, "", "Logarithmic decrement", key="log_decrement")
    zeta = sheet.step("zeta", delta / root(4 * PI**2 + delta**2), "", "Damping", key="damping")
    points = [(0.0, first.value, ""), (given.cycles, given.later_amplitude_mm, "Measured")]
    if given.target_amplitude_mm:
        count = ln(first / sheet.given("u_t", "target_amplitude_mm")) / delta
        sheet.step("n_t", count, "", "Cycles to the target", key="cycles_to_target")
        points.append((count.value, given.target_amplitude_mm, "Target"))
    if given.duration_s or given.force_kN:
        sheet.topic("The structure")
        _structure(sheet, given, first, cycles, zeta)
    sheet.assumptions.append("The damping is viscous, and one mode alone is moving.")
    at = np.linspace(0, 1.1 * max(point[0] for point in points), 2000)
    envelope = first.value * np.exp(-delta.value * at)
    lines = [Line("Peaks", at, envelope)]
    if at[-1] <= _MOST_CYCLES_DRAWN:
        turn = 2 * np.pi * at
        swing = np.cos(turn) + delta.value / (2 * np.pi) * np.sin(turn)
        lines.insert(0, Line("Motion", at, envelope * swing))
    caption = "The decay that fits the test."
    return sheet.finish(Plot(caption, "Cycles", "Displacement (mm)", tuple(lines), tuple(points)))


def _structure(
    sheet: SheetBuilder, given: DecayInputs, first: Quantity, cycles: Quantity, zeta: Quantity
) -> None:
    k = omega = None
    if given.duration_s:
        time = sheet.given("t", "duration_s")
        period = sheet.step("T_d", time / cycles, "s", "Damped period", key="damped_period_s")
        undamped = 2 * PI / (period * root(1 - zeta**2))
        omega = sheet.step("omega_n", undamped, "rad/s", "Natural frequency")
    if given.force_kN:
        pull = sheet.given("F", "force_kN")
        k = sheet.step("k", 1000 * pull / first, "kN/m", "Stiffness", key="stiffness_kN_per_m")
    if k and omega:
        m = sheet.step("m", k / omega**2, "t", "Effective mass", key="mass_t")
        c = 2 * zeta * m * omega
        sheet.step("c", c, "kN·s/m", "Damping coefficient", key="damper_kN_s_per_m")


def resonance_test(given: ResonanceInputs) -> Sheet:
    sheet = SheetBuilder(given)
    sheet.topic("Damping")
    way = given.one_of(
        "frequencies_hz amplitudes_mm", "lower_hz upper_hz", "peak_amplitude_mm static_amplitude_mm"
    )
    if way == "peak_amplitude_mm":
        zeta, natural, x_label = _from_peak(sheet), 1.0, "Frequency over the natural frequency"
    else:
        zeta, natural = _from_width(sheet, *_half_power(sheet, given))
        x_label = "Frequency (Hz)"
    sheet.assumptions.append(
        "The damping is viscous, one mode alone responds, and the force has the same amplitude at "
        "every frequency. Divide a rotating shaker's amplitudes by the frequency squared first."
    )
    ratios = np.linspace(max(0, 1 - 8 * zeta), 1 + 8 * zeta, 801)
    curve = 2 * zeta * math.sqrt(1 - zeta**2) / np.abs(dynamic_stiffness(ratios, zeta))
    lines = [Line("With this damping", natural * ratios, curve)]
    if given.frequencies_hz and given.amplitudes_mm:
        measured = np.array(given.amplitudes_mm) / max(given.amplitudes_mm)
        lines.append(Line("Measured", np.array(given.frequencies_hz), measured))
    caption = "The resonance curve."
    return sheet.finish(Plot(caption, x_label, "Amplitude over its peak", tuple(lines)))


def _from_peak(sheet: SheetBuilder) -> float:
    ratio = sheet.given("u_max", "peak_amplitude_mm") / sheet.given("u_st", "static_amplitude_mm")
    gain = sheet.step("D", ratio, "", "Peak amplification", key="amplification")
    if gain.value <= 1:
        raise refusal("peak_amplitude_mm", "this must be larger than the static displacement.")
    precise = math.sin(math.asin(1 / gain.value) / 2)
    zeta = computed_as(root((1 - root(1 - 1 / gain**2)) / 2), precise)
    note = "Exact. For light damping it is 1 / (2D)."
    return sheet.step("zeta", zeta, "", "Damping", note=note, key="damping").value


def _half_power(sheet: SheetBuilder, given: ResonanceInputs) -> tuple[Quantity, Quantity]:
    if not given.frequencies_hz:
        lower, upper = sheet.given("f_1", "lower_hz"), sheet.given("f_2", "upper_hz")
        if upper.value <= lower.value:
            raise refusal("upper_hz", "this must be above the lower frequency.")
        return lower, upper
    hertz = given.frequencies_hz
    amplitude = given.each("amplitudes_mm", len(hertz), "frequency", or_one=False)
    if any(later <= earlier for earlier, later in pairwise(hertz)):
        raise refusal("frequencies_hz", "each frequency must be above the one before.")
    peak = int(amplitude.argmax())
    note = f"At {hertz[peak]:g} Hz."
    highest = sheet.step("u_max", amplitude[peak], "mm", "Peak amplitude", note=note)
    level = sheet.step("u_h", highest / root(2), "mm", "Half power").value
    low = np.flatnonzero(amplitude <= level)
    if not (low < peak).any() or not (low > peak).any():
        cause = f"the curve must fall to {level:.4g} mm on both sides of its peak. Test further."
        raise refusal("amplitudes_mm", cause)
    before, after = low[low < peak][-1], low[low > peak][0]
    if len(low) + after - before - 1 < len(hertz):
        sheet.warnings.append(
            "The curve rises above half power again, away from its peak. A second mode, or a bad "
            "reading, makes this damping unreliable."
        )
    if after - before - 1 < _FEWEST_IN_THE_PEAK:
        sheet.warnings.append(
            f"Fewer than {_FEWEST_IN_THE_PEAK} readings lie above half power. The true peak may "
            "have been missed, which overstates the damping."
        )

    def crossing(symbol: str, side: str, outer: int, inner: int) -> Step:
        value = np.interp(level, amplitude[[outer, inner]], [hertz[outer], hertz[inner]])
        note = f"On the line between the readings at {hertz[outer]:g} and {hertz[inner]:g} Hz."
        return sheet.step(symbol, float(value), "Hz", f"{side} half-power frequency", note=note)

    return crossing("f_1", "Lower", before, before + 1), crossing("f_2", "Upper", after, after - 1)


def _from_width(sheet: SheetBuilder, lower: Quantity, upper: Quantity) -> tuple[float, float]:
    width = sheet.step("w", (upper**2 - lower**2) / (upper**2 + lower**2), "", "Width of the peak")
    precise = math.sin(math.atan(width.value) / 2)
    damping = computed_as(root((1 - 1 / root(1 + width**2)) / 2), precise)
    note = "Exact. For light damping it is (f₂ − f₁) / (f₂ + f₁)."
    zeta = sheet.step("zeta", damping, "", "Damping", note=note, key="damping")
    natural = root((lower**2 + upper**2) / (2 - 4 * zeta**2))
    sheet.step("f_n", natural, "Hz", "Natural frequency", key="natural_frequency_hz")
    return zeta.value, natural.value


DECAY_TEST = Calculator(
    "Damping from a decay test",
    "Damping, stiffness and mass from a pull and release.",
    DecayInputs,
    decay_test,
    example="""\
format_version = 1
name = "Pull-back test of a tank"
first_amplitude_mm = 50
later_amplitude_mm = 35
cycles = 5
duration_s = 2                   # the rest are optional
force_kN = 144
target_amplitude_mm = 5
""",
)


RESONANCE_TEST = Calculator(
    "Damping from a resonance test",
    "Damping from the width or the height of a resonance peak.",
    ResonanceInputs,
    resonance_test,
    example="""\
format_version = 1
name = "Shaker test of a floor"
frequencies_hz = [4.0, 4.4, 4.7, 4.8, 4.9, 4.95, 5.0, 5.05, 5.1, 5.2, 5.3, 5.6, 6.0]
amplitudes_mm = [0.27, 0.42, 0.72, 0.91, 1.14, 1.22, 1.25, 1.2, 1.1, 0.86, 0.67, 0.37, 0.22]
# In place of the curve: lower_hz and upper_hz, or peak_amplitude_mm and static_amplitude_mm.
""",
)
