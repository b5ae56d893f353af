"""The steady response of an oscillator to a periodic load, by Fourier series."""

import math
from typing import Annotated, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from seiscode.building.fields import optional
from seiscode.formula import greatest
from seiscode.jobs.calc.calculator import Calculator
from seiscode.jobs.calc.calculators.loads import HALF_SINE, LoadInputs, Shape, drawn_load
from seiscode.jobs.calc.calculators.mounting import (
    RESONANT,
    dynamic_stiffness,
    mass_and_spring,
    mounting,
)
from seiscode.jobs.calc.inputs import Size
from seiscode.jobs.calc.sheet import Line, Plot, Sheet, SheetBuilder
from seiscode.jobs.refusals import refusal
from seiscode.units import Array
from seiscode.working import Step, Table, column

PeriodicShape = Literal["square", "triangle", "sawtooth", "half_sine", "rectified_sine"]
_SHAPES: dict[str, Shape] = {
    "square": ((0, 0.5, 0.5, 1), (1, 1, -1, -1)),
    "triangle": ((0, 0.25, 0.75, 1), (0, 1, -1, 0)),
    "sawtooth": ((0, 1), (0, 1)),
    "half_sine": ((*(t / 2 for t in HALF_SINE[0]), 1), (*HALF_SINE[1], 0)),
    "rectified_sine": HALF_SINE,
}
_MOST_PERIODS, _TERMS_PER_PERIOD, _FEWEST_TERMS = 100, 40, 200
_TERMS_LISTED, _SAMPLES = 12, 2**15
_ABSENT = 1e-10


class PeriodicInputs(LoadInputs):
    shape: PeriodicShape | None = optional(
        "Shape", "Square and triangle swing both ways. A half sine rests for half the period."
    )
    load_period_s: Size | None = optional("Period of the load")
    terms: Annotated[int, Field(ge=1, le=4000)] | None = optional(
        "Harmonics", "Blank takes enough for the series to settle."
    )


def fourier_terms(at: Array, force: Array, count: int) -> tuple[float, NDArray[np.complex128]]:
    """The mean, and a − ib of harmonics 1 to `count`: exact for straight lines from 0 to 1."""
    turn = 2j * np.pi * np.arange(1, count + 1)
    terms = np.zeros(count, complex)
    for start, end, first, last in zip(at, at[1:], force, force[1:], strict=False):
        if end > start:
            change = np.expm1(-turn * (end - start))
            ramp = (last - first) * change / (turn * (end - start))
            terms += np.exp(-turn * start) * (first - last * (1 + change) - ramp) / turn
    return float(np.trapezoid(force, at)), 2 * np.where(np.abs(terms) > _ABSENT, terms, 0)


def periodic(given: PeriodicInputs) -> Sheet:
    sheet = SheetBuilder(given)
    sheet.topic("The oscillator")
    mount = mounting(sheet, given, *mass_and_spring(sheet, given))
    sheet.topic("The load")
    at, force, period, peak = drawn_load(sheet, given, _SHAPES, given.shape, "T_p", "load_period_s")
    time_key = "load_period_s" if given.shape else "times_s"
    period_s, peak_kN = period.value, peak.value
    periods = period_s * mount.omega.value / (2 * math.pi)
    if periods > _MOST_PERIODS:
        cause = (
            f"the load repeats every {periods:.3g} natural periods; the limit is {_MOST_PERIODS}."
        )
        raise refusal(time_key, f"{cause} Treat it as a pulse.")
    sheet.step("r_1", 1 / (period * mount.hertz), "", "Frequency ratio, first harmonic")
    count = given.terms or max(_FEWEST_TERMS, math.ceil(_TERMS_PER_PERIOD * periods))
    if count < 2 * periods:
        sheet.warnings.append(
            f"The natural frequency lies at harmonic {periods:.3g}, so {count} harmonics may miss "
            "much of the response. Leave the number blank."
        )
    mean, terms = fourier_terms(at, force, count)
    order = np.arange(1, count + 1)
    stiffness = dynamic_stiffness(order / periods, mount.damping.value)
    resonant = np.abs(stiffness) < RESONANT
    if terms[resonant].any():
        cause = (
            f"harmonic {order[resonant][0]} resonates, and with no damping it grows without limit."
        )
        raise refusal(time_key, cause)
    static = Step("u_st", 1000 * peak / mount.stiffness, "mm", title="Static displacement")
    static_mm = static.value
    each_mm = static_mm * terms / np.where(resonant, 1, stiffness)
    spectrum = np.concatenate([[static_mm * mean], each_mm / 2])
    moved_mm = np.fft.irfft(spectrum, _SAMPLES, norm="forward")

    rows = np.union1d(order[:_TERMS_LISTED] - 1, np.argsort(-np.abs(each_mm))[:3])
    listed = {
        "frequency_hz": ("Frequency", order / period_s, "Hz"),
        "cosine_kN": ("a_n", peak_kN * terms.real, "kN"),
        "sine_kN": ("b_n", -peak_kN * terms.imag, "kN"),
        "frequency_ratio": ("r_n", order / periods, ""),
        "amplitude_mm": ("u_n", np.abs(each_mm), "mm"),
        "phase_deg": ("Lag", np.degrees(np.angle(stiffness)), "°"),
    }
    sheet.step("a_0", peak_kN * mean, "kN", "Mean force", key="mean_force_kN")
    columns = (column(name, _without_round_off(v)[rows], unit) for name, v, unit in listed.values())
    sheet.topic(
        "Steady response",
        Table(
            "The first harmonics, and the largest",
            (column("n", order[rows].tolist()), *columns),
            "The load is a₀ + Σ (a cos nωt + b sin nωt). A harmonic's amplitude is √(a² + b²) / "
            "(k √((1 − r²)² + (2ζr)²)).",
        ),
    )
    note = f"From the sum of the mean and {count} harmonics."
    most, least = moved_mm.max(), moved_mm.min()
    high = sheet.step(
        "u_max", most, "mm", "Greatest displacement", note=note, key="max_displacement_mm"
    )
    low = sheet.step(
        "u_min", least, "mm", "Least displacement", note=note, key="min_displacement_mm"
    )
    sheet.write(static)
    gain = sheet.step("D", greatest(high, -low) / static, "", "Amplification", key="amplification")
    sheet.step("F_max", gain * peak, "kN", "Peak force in the spring", key="peak_spring_force_kN")
    sheet.values["harmonics"] = {key: values for key, (_, values, _) in listed.items()}
    sheet.assumptions.append("The oscillator is linear, and its start-up motion has died away.")
    lines = (
        Line("Dynamic", period_s * np.arange(_SAMPLES) / _SAMPLES, moved_mm),
        Line("Static", period_s * at, static_mm * force),
    )
    caption = "One period of the response, beside what the load would give if applied slowly."
    return sheet.finish(Plot(caption, "Time (s)", "Displacement (mm)", lines))


def _without_round_off(values: Array) -> Array:
    """Without the rounding that stands where a term is absent."""
    return np.where(np.abs(values) > _ABSENT * np.abs(values).max(), values, 0.0)


PERIODIC = Calculator(
    "Periodic load",
    "The Fourier series of a repeating load, and the steady response.",
    PeriodicInputs,
    periodic,
    example="""\
format_version = 1
name = "Press on its foundation"
mass_t = 12
stiffness_kN_per_m = 40000
damping = 0.1
shape = "half_sine"              # square, triangle, sawtooth, half_sine or rectified_sine
force_kN = 30
load_period_s = 0.25
# In place of those three, one period of your own load:
# times_s = [0, 0.05, 0.05, 0.25]
# forces_kN = [30, 30, 0, 0]
""",
)
