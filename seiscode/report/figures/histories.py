"""Figures against time: records, responses, and an oscillator's loop and energy."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from seiscode.report import notation
from seiscode.report.figures.chart import GREY, NAVY, RED, Chart, add_legend, fit
from seiscode.report.figures.curves import Curve, curves, thin
from seiscode.units import Array

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class History:
    """A quantity at even steps. `before` is the same quantity before processing."""

    name: str
    unit: str
    values: ArrayLike
    dt_s: float
    before: History | None = None
    start_s: float = 0.0


def histories(rows: Sequence[History], *, title: str = "") -> Chart:
    """Histories stacked on one time axis, each with its peak marked and stated above it."""

    def draw(figure: Figure) -> None:
        stack = figure.subplots(len(rows), sharex=True, squeeze=False)[:, 0]
        entries: list[tuple[Artist, str]] = []
        for axes, row in zip(stack, rows, strict=True):
            line, peak = _trace(axes, row, NAVY, 0.6)
            words = f"Peak {peak}"
            if row.before:
                earlier, peak = _trace(axes, row.before, "#e3a567", 1.0, behind=True)
                words += f" (before: {peak})"
                entries = [(earlier, "Before"), (line, "After")]
            axes.set_title(fit(f"{row.name} ({row.unit})" if row.unit else row.name, 44))
            axes.set_title(words, loc="right", size=7.5, weight="normal")
            reach = 1.15 * np.abs(axes.dataLim.intervaly).max() or 1.0
            axes.set_ylim(-reach, reach)
            axes.margins(x=0)
            axes.locator_params("y", nbins=5, symmetric=True)
        stack[-1].set_xlabel("Time (s)")
        if title:
            figure.suptitle(fit(title, 90), size=8.5, weight="bold")
        add_legend(figure, entries)

    return Chart(draw, 16 + 31 * len(rows))


def _trace(
    axes: Axes, history: History, colour: str, width: float, behind: bool = False
) -> tuple[Artist, str]:
    values = np.asarray(history.values, float)
    time_s = history.start_s + history.dt_s * np.arange(len(values))
    (line,) = axes.plot(*thin(time_s, values), color=colour, lw=width, zorder=2 if behind else 3)
    at = np.abs(values).argmax()
    if not behind:
        axes.plot(time_s[at], values[at], "o", mfc="none", mec=RED, ms=5, zorder=4, clip_on=False)
    peak = f"{notation.number(values[at])} {fit(history.unit, 12)}".strip()
    return line, f"{peak} at {notation.number(time_s[at], 2)} s"


def hysteresis(displacement: ArrayLike, force: ArrayLike, x_label: str, y_label: str) -> Chart:
    """Force against displacement, with the largest displacement marked."""

    def draw(figure: Figure) -> None:
        x, y = _turning_points(np.asarray(displacement, float), np.asarray(force, float))
        axes = figure.add_subplot(xlabel=fit(x_label, 100), ylabel=fit(y_label, 48))
        axes.axhline(0, color=GREY, linewidth=0.6)
        axes.axvline(0, color=GREY, linewidth=0.6)
        axes.plot(x, y, color=NAVY, linewidth=0.7)
        at = np.abs(x).argmax()
        (peak,) = axes.plot(x[at], y[at], "o", mfc="none", mec=RED, ms=5)
        (end,) = axes.plot(x[-1], y[-1], "s", color=RED, ms=3.5)
        add_legend(figure, [(peak, f"Peak displacement {notation.number(x[at])}"), (end, "End")])

    return Chart(draw, 80)


def _turning_points(x: Array, y: Array) -> tuple[Array, Array]:
    """Drop the points that lie on a straight run of the loop, which is nearly all of them."""
    moved = np.concatenate([[True], (np.diff(x) != 0) | (np.diff(y) != 0)])
    x, y = x[moved], y[moved]
    if len(x) < 3:
        return x, y
    heading = np.arctan2(np.diff(y) / (np.ptp(y) or 1), np.diff(x) / (np.ptp(x) or 1))
    turned = np.concatenate([[True], np.diff(np.round(heading, 2)) != 0, [True]])
    return x[turned], y[turned]


def energy_balance(dt_s: float, energies: Mapping[str, Array], y_label: str) -> Chart:
    """Each energy against time. Give the input energy first: it is drawn boldest."""
    time_s = dt_s * np.arange(max(map(len, energies.values())))
    lines = [
        Curve(time_s, values, label, "normal" if index else "bold")
        for index, (label, values) in enumerate(energies.items())
    ]
    return curves(lines, "Time (s)", y_label)
