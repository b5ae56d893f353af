"""An oscillator under a pulse, and the pulse's shock spectrum."""

import math
from typing import Literal

import numpy as np

from seiscode.building.fields import optional
from seiscode.dynamics.exact_step import exact_step
from seiscode.jobs.calc.calculator import Calculator
from seiscode.jobs.calc.calculators.loads import HALF_SINE, LoadInputs, Shape, drawn_load
from seiscode.jobs.calc.calculators.mounting import mass_and_spring, mounting
from seiscode.jobs.calc.inputs import Size
from seiscode.jobs.calc.sheet import Line, Plot, Sheet, SheetBuilder
from seiscode.jobs.refusals import refusal
from seiscode.units import Array
from seiscode.working import Table, column

PulseShape = Literal[
    "rectangle", "half_sine", "triangle", "falling_triangle", "rising_triangle", "ramped_step"
]
_SHAPES: dict[str, Shape] = {
    "rectangle": ((0, 1), (1, 1)),
    "half_sine": HALF_SINE,
    "triangle": ((0, 0.5, 1), (0, 1, 0)),
    "falling_triangle": ((0, 1), (1, 0)),
    "rising_triangle": ((0, 1), (0, 1)),
    "ramped_step": ((0, 1), (0, 1)),
}
_RATIO_RANGE = (1e-6, 100)
_STEP_RAD, _RATIOS_DRAWN = 0.15, 120
_MOST_PERIODS_AFTER = 5
"""A cycle any longer is so damped that nothing is left of it by then."""
_TABULATED = (0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0)


class PulseInputs(LoadInputs):
    shape: PulseShape | None = optional("Shape", "A ramped step rises, and then stays.")
    duration_s: Size | None = optional("Duration", "For a ramped step, the time to rise.")


def response(
    at: Array, force: Array, after: float, ratio: float, zeta: float
) -> tuple[Array, Array]:
    """Times over the duration, and displacements over the static one, with every crest among them.

    The pulse lasts `ratio` natural periods. The force then stays at `after` for one more cycle.
    """
    theta = 2 * math.pi * ratio
    cycle = min(1 / math.sqrt(1 - zeta**2), _MOST_PERIODS_AFTER)
    at = np.append(at, [1, 1 + cycle / ratio])
    force = np.append(force, [after, after])
    counts = np.ceil(np.diff(at) * theta / _STEP_RAD).astype(int)
    line = np.repeat(np.arange(len(counts)), counts)
    part = np.arange(len(line)) - np.repeat(np.cumsum(counts) - counts, counts)
    length = np.diff(at)[line] / counts[line]
    slope = np.diff(force)[line] / np.diff(at)[line]
    start = at[line] + part * length
    ground = -(theta**2) * np.column_stack([force[line] + slope * part * length, slope])

    steps = exact_step(np.full(len(line), theta), zeta, length)
    pushes = (steps[:, 2:4] * ground).sum(axis=1), (steps[:, 6:8] * ground).sum(axis=1)
    states = [(0.0, 0.0)]
    for uu, uv, vu, vv, du, dv in np.column_stack([steps[:, [0, 1, 4, 5]], *pushes]).tolist():
        u, v = states[-1]
        states.append((uu * u + uv * v + du, vu * u + vv * v + dv))
    moved, speed = np.array(states).T

    turns = np.flatnonzero(speed[:-1] * speed[1:] < 0)
    into = length[turns] * speed[turns] / (speed[turns] - speed[turns + 1])
    before = np.column_stack([moved[turns], speed[turns], ground[turns]])
    crests = (exact_step(np.full(len(turns), theta), zeta, into)[:, :4] * before).sum(axis=1)
    times = np.concatenate([start, at[-1:], start[turns] + into])
    order = np.argsort(times, kind="stable")
    return times[order], np.concatenate([moved, crests])[order]


def pulse(given: PulseInputs) -> Sheet:
    sheet = SheetBuilder(given)
    sheet.topic("The oscillator")
    mount = mounting(sheet, given, *mass_and_spring(sheet, given))
    period = sheet.step("T", 1 / mount.hertz, "s", "Natural period", key="period_s")
    sheet.topic("The peak")
    at, force, duration, peak = drawn_load(sheet, given, _SHAPES, given.shape, "t_d", "duration_s")
    lasts = sheet.step("r", duration / period, "", "Duration over period", key="duration_ratio")
    ratio, duration_s, zeta = lasts.value, duration.value, mount.damping.value
    after = float(given.shape == "ramped_step")
    if not _RATIO_RANGE[0] <= ratio <= _RATIO_RANGE[1]:
        raise refusal(
            "duration_s" if given.shape else "times_s",
            f"the pulse lasts {ratio:.3g} natural periods. The range is {_RATIO_RANGE[0]:f} to "
            f"{_RATIO_RANGE[1]}.",
        )
    times, moved = response(at, force, after, ratio, zeta)
    gain = float(np.abs(moved).max())
    # Undamped crests repeat, and rounding must not choose among them.
    first = times[np.argmax(np.abs(moved) >= gain * (1 - 1e-6))]
    phase = "during" if first <= 1 else "after"
    note = (
        f"From the exact response to each straight piece of the load. It peaks {phase} the pulse."
    )
    d = sheet.step("D", gain, "", "Amplification", note=note, key="amplification")
    sheet.step("t_max", first * duration_s, "s", "Time of the peak", key="peak_time_s")
    static = sheet.step("u_st", 1000 * peak / mount.stiffness, "mm", "Static displacement")
    sheet.step("u_max", d * static, "mm", "Peak displacement", key="peak_displacement_mm")
    sheet.step("F_max", d * peak, "kN", "Peak force in the spring", key="peak_spring_force_kN")

    drawn = np.linspace(0.01, max(4, 1.1 * ratio), _RATIOS_DRAWN)
    ratios = np.union1d(drawn, [*_TABULATED, ratio])
    peaks = np.array([_peaks(*response(at, force, after, r, zeta)) for r in ratios])
    rows = np.isin(ratios, _TABULATED)
    columns = (
        column("t_d / T", ratios[rows]),
        column("During the pulse", peaks[rows, 0], "", 3),
        column("After it", peaks[rows, 1], "", 3),
        column("Amplification", peaks[rows].max(axis=1), "", 3),
    )
    sheet.topic("Shock spectrum", Table("Peak over static displacement", columns))
    sheet.values["peak_phase"] = phase
    sheet.values["shock_spectrum"] = {
        "duration_ratio": ratios,
        "during": peaks[:, 0],
        "after": peaks[:, 1],
        "amplification": peaks.max(axis=1),
    }
    sheet.assumptions.append("The oscillator is linear, and starts at rest.")
    if not given.shape and force[-1]:
        sheet.warnings.append(
            "The last force is not zero, so the load is taken to drop to zero at the last time."
        )
    static_mm = static.value
    load = duration_s * np.append(at, [1, times[-1]]), static_mm * np.append(force, [after, after])
    return sheet.finish(
        Plot(
            "The response, beside the displacement that the load would give if applied slowly.",
            "Time (s)",
            "Displacement (mm)",
            (Line("Dynamic", duration_s * times, static_mm * moved), Line("Static", *load)),
        ),
        Plot(
            "The shock spectrum is the higher of the two lines.",
            "Duration over natural period",
            "Amplification",
            (Line("During the pulse", ratios, peaks[:, 0]), Line("After it", ratios, peaks[:, 1])),
            ((ratio, gain, "This oscillator"),),
        ),
    )


def _peaks(times: Array, moved: Array) -> tuple[float, float]:
    return np.abs(moved[times <= 1]).max(), np.abs(moved[times >= 1]).max()


PULSE = Calculator(
    "Pulse load",
    "An oscillator's peak response, and the shock spectrum.",
    PulseInputs,
    pulse,
    example="""\
format_version = 1
name = "Blast on a portal"
mass_t = 0.255
stiffness_kN_per_m = 1000
damping = 0.02
# rectangle, half_sine, triangle, falling_triangle, rising_triangle or ramped_step
shape = "falling_triangle"
force_kN = 4
duration_s = 0.05
# In place of those three, your own load:
# times_s = [0, 0.01, 0.05]
# forces_kN = [0, 4, 0]
""",
)
