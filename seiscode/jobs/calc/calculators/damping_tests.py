"""Viscous damping from a free decay, or from a resonance curve."""

import math
from itertools import pairwise
from typing import Annotated

import numpy as np
from pydantic import Field

from seiscode.jobs.calc.calculator import Calculator
from seiscode.jobs.calc.calculators.mounting import dynamic_stiffness
from seiscode.jobs.calc.inputs import Inputs, Size, Sizes, needed, optional
from seiscode.jobs.calc.sheet import Hand, Line, Plot, Sheet
from seiscode.jobs.refusals import refusal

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
    hand = Hand(given)
    hand.topic("Damping")
    first, later = hand.given("u_0", "first_amplitude_mm"), hand.given("u_n", "later_amplitude_mm")
    cycles = hand.given("n", "cycles")
    delta, formula = math.log(first / later) / cycles, "ln({u_0} / {u_n}) / {n}"
    hand.step("delta", delta, "", "Logarithmic decrement", formula, key="log_decrement")
    zeta, formula = delta / math.hypot(2 * math.pi, delta), "{delta} / √(4 × π² + {delta}²)"
    hand.step("zeta", zeta, "", "Damping", formula, key="damping")
    points = [(0.0, first, ""), (cycles, later, "Measured")]
    if given.target_amplitude_mm:
        count = math.log(first / hand.given("u_t", "target_amplitude_mm")) / delta
        formula = "ln({u_0} / {u_t}) / {delta}"
        hand.step("n_t", count, "", "Cycles to the target", formula, key="cycles_to_target")
        points.append((count, given.target_amplitude_mm, "Target"))
    if given.duration_s or given.force_kN:
        hand.topic("The structure")
        _structure(hand, given, zeta)
    hand.assumptions.append("The damping is viscous, and one mode alone is moving.")
    at = np.linspace(0, 1.1 * max(point[0] for point in points), 2000)
    envelope = first * np.exp(-delta * at)
    lines = [Line("Peaks", at, envelope)]
    if at[-1] <= _MOST_CYCLES_DRAWN:
        turn = 2 * np.pi * at
        swing = np.cos(turn) + delta / (2 * np.pi) * np.sin(turn)
        lines.insert(0, Line("Motion", at, envelope * swing))
    caption = "The decay that fits the test."
    return hand.sheet(Plot(caption, "Cycles", "Displacement (mm)", tuple(lines), tuple(points)))


def _structure(hand: Hand, given: DecayInputs, zeta: float) -> None:
    k = omega = 0.0
    if given.duration_s:
        period = hand.given("t", "duration_s") / given.cycles
        hand.step("T_d", period, "s", "Damped period", "{t} / {n}", key="damped_period_s")
        omega = 2 * math.pi / (period * math.sqrt(1 - zeta**2))
        formula = "2 × π / ({T_d} × √(1 − {zeta}²))"
        hand.step("omega_n", omega, "rad/s", "Natural frequency", formula)
    if given.force_kN:
        k = 1000 * hand.given("F", "force_kN") / given.first_amplitude_mm
        hand.step("k", k, "kN/m", "Stiffness", "1000 × {F} / {u_0}", key="stiffness_kN_per_m")
    if k and omega:
        m = hand.step("m", k / omega**2, "t", "Effective mass", "{k} / {omega_n}²", key="mass_t")
        c, formula = 2 * zeta * m * omega, "2 × {zeta} × {m} × {omega_n}"
        hand.step("c", c, "kN·s/m", "Damping coefficient", formula, key="damper_kN_s_per_m")


def resonance_test(given: ResonanceInputs) -> Sheet:
    hand = Hand(given)
    hand.topic("Damping")
    way = given.one_of(
        "frequencies_hz amplitudes_mm", "lower_hz upper_hz", "peak_amplitude_mm static_amplitude_mm"
    )
    if way == "peak_amplitude_mm":
        zeta, natural, x_label = _from_peak(hand), 1.0, "Frequency over the natural frequency"
    else:
        zeta, natural = _from_width(hand, *_half_power(hand, given))
        x_label = "Frequency (Hz)"
    hand.assumptions.append(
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
    return hand.sheet(Plot(caption, x_label, "Amplitude over its peak", tuple(lines)))


def _from_peak(hand: Hand) -> float:
    gain = hand.given("u_max", "peak_amplitude_mm") / hand.given("u_st", "static_amplitude_mm")
    if gain <= 1:
        raise refusal("peak_amplitude_mm", "this must be larger than the static displacement.")
    hand.step("D", gain, "", "Peak amplification", "{u_max} / {u_st}", key="amplification")
    return hand.step(
        "zeta",
        math.sin(math.asin(1 / gain) / 2),
        "",
        "Damping",
        "√((1 − √(1 − 1 / {D}²)) / 2)",
        note="Exact. For light damping it is 1 / (2D).",
        key="damping",
    )


def _half_power(hand: Hand, given: ResonanceInputs) -> tuple[float, float]:
    if not given.frequencies_hz:
        lower, upper = hand.given("f_1", "lower_hz"), hand.given("f_2", "upper_hz")
        if upper <= lower:
            raise refusal("upper_hz", "this must be above the lower frequency.")
        return lower, upper
    hertz = given.frequencies_hz
    amplitude = given.each("amplitudes_mm", len(hertz), "frequency", or_one=False)
    if any(later <= earlier for earlier, later in pairwise(hertz)):
        raise refusal("frequencies_hz", "each frequency must be above the one before.")
    peak = int(amplitude.argmax())
    hand.step("u_max", amplitude[peak], "mm", "Peak amplitude", note=f"At {hertz[peak]:g} Hz.")
    level = hand.step("u_h", amplitude[peak] / math.sqrt(2), "mm", "Half power", "{u_max} / √(2)")
    low = np.flatnonzero(amplitude <= level)
    if not (low < peak).any() or not (low > peak).any():
        cause = f"the curve must fall to {level:.4g} mm on both sides of its peak. Test further."
        raise refusal("amplitudes_mm", cause)
    before, after = low[low < peak][-1], low[low > peak][0]
    if len(low) + after - before - 1 < len(hertz):
        hand.warnings.append(
            "The curve rises above half power again, away from its peak. A second mode, or a bad "
            "reading, makes this damping unreliable."
        )
    if after - before - 1 < _FEWEST_IN_THE_PEAK:
        hand.warnings.append(
            f"Fewer than {_FEWEST_IN_THE_PEAK} readings lie above half power. The true peak may "
            "have been missed, which overstates the damping."
        )

    def crossing(symbol: str, side: str, outer: int, inner: int) -> float:
        value = np.interp(level, amplitude[[outer, inner]], [hertz[outer], hertz[inner]])
        note = f"On the line between the readings at {hertz[outer]:g} and {hertz[inner]:g} Hz."
        return hand.step(symbol, float(value), "Hz", f"{side} half-power frequency", note=note)

    return crossing("f_1", "Lower", before, before + 1), crossing("f_2", "Upper", after, after - 1)


def _from_width(hand: Hand, lower: float, upper: float) -> tuple[float, float]:
    squares = upper**2 + lower**2
    width = (upper**2 - lower**2) / squares
    hand.step("w", width, "", "Width of the peak", "({f_2}² − {f_1}²) / ({f_2}² + {f_1}²)")
    zeta = hand.step(
        "zeta",
        math.sin(math.atan(width) / 2),
        "",
        "Damping",
        "√((1 − 1 / √(1 + {w}²)) / 2)",
        note="Exact. For light damping it is (f₂ − f₁) / (f₂ + f₁).",
        key="damping",
    )
    natural = math.sqrt(squares / (2 - 4 * zeta**2))
    formula = "√(({f_1}² + {f_2}²) / (2 − 4 × {zeta}²))"
    hand.step("f_n", natural, "Hz", "Natural frequency", formula, key="natural_frequency_hz")
    return zeta, natural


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
