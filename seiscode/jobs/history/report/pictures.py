"""The plots of a history."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from seiscode.jobs.history.report.tables import (
    SHOWN,
    floor_spectra_table,
    methods_of,
    statistics_of,
)
from seiscode.jobs.history.result import HistoryResult
from seiscode.jobs.history.shaking import looped_storeys
from seiscode.report.exhibits import PERIOD, PSA, Picture
from seiscode.report.figures.chart import Chart, add_legend, line_style
from seiscode.report.figures.curves import Curve, curves
from seiscode.report.figures.histories import History, energy_balance, histories, hysteresis
from seiscode.report.figures.storeys import Panel, storey_profiles
from seiscode.units import Array, Direction, G

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_OVER_A_STOREY = ("drift_m", "edge_drift_m", "storey_shear_kN", "ductility", "residual_drift_m")


def history_pictures(result: HistoryResult, direction: Direction) -> Iterator[Picture]:
    found = result.directions[direction]
    traces, motion = found.traces, result.motions[result.traced]
    under = f"along {direction.upper()} under {motion.label}"
    roof, base = len(result.names) - 1, int(result.isolated)
    ground_g = motion.samples([direction])[:, 0] / G
    rows = [History("Ground acceleration", "g", ground_g, motion.dt_s)]
    for words, name, storey in (
        ("Roof displacement", "displacement_m", roof),
        *[("Displacement of the bearings", "drift_m", 0)] * result.isolated,
        ("Base shear", "storey_shear_kN", base),
        ("Base overturning", "overturning_kNm", base),
        ("Roof acceleration", "floor_acc_g", roof),
    ):
        values = SHOWN[name].factor * traces.fine[name, storey]
        rows.append(History(words, SHOWN[name].unit, values, traces.step_s))
    yield Picture("response", f"The response {under}.", histories(rows))

    for storey in looped_storeys(found.runs[result.traced], result.isolated):
        loop = 1000 * traces.fine["drift_m", storey], traces.fine["storey_shear_kN", storey]
        bearings = result.isolated and not storey
        what = "the bearings" if bearings else f"storey {storey + 1 - base}, the most strained,"
        chart = hysteresis(*loop, "Drift (mm)", "Spring force (kN)")
        yield Picture("bearings" if bearings else "loop", f"Hysteresis of {what} {under}.", chart)
    if traces.energy_kNm:
        energies = {n.capitalize(): v for n, v in traces.energy_kNm.items() if n != "imbalance"}
        given = "The input and the work of gravity equal"
        if not result.options.p_delta:
            del energies["Gravity"]
            given = "The input equals"
        caption = f"Energy relative to the ground {under}. {given} the sum of the rest."
        yield Picture("energy", caption, energy_balance(traces.dt_s, energies, "Energy (kN·m)"))


def envelope_pictures(result: HistoryResult, direction: Direction) -> Iterator[Picture]:
    found = result.directions[direction]
    drift = "edge_drift_m" if "edge_drift_m" in found.runs[0].peaks else "drift_m"
    caption = f"along {direction.upper()}, as shaken."
    usual = ("displacement_m", drift, "storey_shear_kN", "overturning_kNm", "floor_acc_g")
    yield Picture("peaks", f"Envelopes {caption}", _envelopes(result, direction, usual))
    if result.options.nonlinear and found.runs[0].peaks["ductility"][result.above].any():
        chart = _envelopes(result, direction, ("ductility", "residual_drift_m"))
        yield Picture("yielding", f"Ductility demand and residual drift {caption}", chart)


def _envelopes(result: HistoryResult, direction: Direction, names: tuple[str, ...]) -> Chart:
    found, floors = result.directions[direction], len(result.design.assembly.floors)
    suites = {statistic: found.suite(statistic) for statistic in statistics_of(found)}
    several = len(found.runs) > 1

    def profile(name: str, peaks: Array, ground_g: float) -> tuple[Array, Array]:
        values, levels = SHOWN[name].factor * peaks, np.arange(floors + 1.0)
        if name in _OVER_A_STOREY:
            return np.repeat(values[result.above], 2), np.repeat(levels, 2)[1:-1]
        if name == "overturning_kNm":
            return np.append(values[result.above], 0.0), levels
        at_base = [] if result.isolated else [ground_g if name == "floor_acc_g" else 0.0]
        return np.append(at_base, values), levels

    def draw(figure: "Figure") -> None:
        pgas_g = [m.scale * m.records[direction].pga_g for m in result.motions]
        ground_g = {"maximum": max(pgas_g), "mean": float(np.mean(pgas_g))}
        row, entries = figure.subplots(1, len(names), sharey=True), {}
        for axes, name in zip(row, names, strict=True):
            for index, (statistic, peaks) in enumerate(suites.items()):
                points = profile(name, peaks[name], ground_g[statistic])
                entries[statistic.capitalize()] = axes.plot(*points, **line_style(index))[0]
            for run, pga_g in zip(found.runs * several, pgas_g, strict=False):
                points = profile(name, run.peaks[name], pga_g)
                entries["Each record"] = axes.plot(*points, color="#aab1ba", lw=0.5, zorder=1.9)[0]
            shown = SHOWN[name]
            axes.set(title=shown.heading, xlabel=shown.unit, ylim=(0, floors))
            axes.set_xlim(0, 1.08 * axes.dataLim.x1 or 1)
            axes.locator_params("x", nbins=14 // len(names) + 1)
        row[0].set_ylabel("Floor")
        row[0].locator_params("y", nbins=10, integer=True, steps=[1, 2, 5, 10])
        add_legend(figure, [(line, label) for label, line in entries.items() if several])

    return Chart(draw, float(np.interp(floors, [1, 6, 40], [50, 62, 95])))


def compatibility_picture(result: HistoryResult, direction: Direction) -> Picture:
    found = result.directions[direction].compatibility
    records = "Mean of the records" if len(result.motions) > 1 else "The record"
    lines = [
        Curve(found.period_s, found.mean_g, records),
        Curve(found.period_s, found.target_g, f"Code, {result.options.level} level", "bold"),
    ]
    chart = curves(lines, PERIOD, PSA)
    caption = f"The shaking along {direction.upper()}, after scaling, beside the code's spectrum."
    return Picture("spectrum", caption, chart)


def methods_pictures(result: HistoryResult) -> Iterator[Picture]:
    """Of a linear history, whose design level compares with the other methods."""
    floors = result.design.assembly.floors

    def chart(name: str, label: str, factor: float | Array) -> Chart:
        panels = []
        for d in result.directions:
            methods = (m for m in methods_of(result, d) if m.key != "history")
            series = {m.name: factor * m.values[name] for m in methods}
            limit = 100 * result.design.findings.drift_limit[d] if name == "drift_m" else None
            panels.append(Panel(f"Along {d.upper()}", series, limit))
        return storey_profiles(floors.level_m, panels, label, stepped=True)

    shear = chart("storey_shear_kN", "Storey shear (kN)", 1.0)
    drift = chart("drift_m", "Drift over storey height (%)", 100 / floors.height_m)
    yield Picture("shear", "Storey shear at the design level, by each method.", shear)
    yield Picture("drift", "Drift at the design level, by each method.", drift)


def floor_spectra_picture(result: HistoryResult, direction: Direction) -> Picture:
    periods, *spectra = floor_spectra_table(result, direction).columns
    period_s = np.array(periods.values)
    lines = [Curve(period_s, np.array(c.values), c.heading) for c in spectra]
    chart = curves(lines, PERIOD, PSA, log_x=True)
    caption = (
        f"Floor response spectra along {direction.upper()} at the centre of mass, at "
        f"{100 * result.options.floor_damping:g} % damping. As shaken, and not broadened."
    )
    return Picture("plot", caption, chart)
