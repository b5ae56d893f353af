"""The calculators' drawings."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from seiscode.jobs.calc.sheet import Drawing, EndMoments, MomentDiagrams, Plot, Profiles
from seiscode.report import notation
from seiscode.report.figures.chart import GREY, INK, NAVY, Chart, line_style
from seiscode.report.figures.curves import Curve, curves
from seiscode.report.figures.marks import Mark

_MOST_BAYS_LABELLED, _MOST_STOREYS_LABELLED = 3, 4
_TALLEST_MM, _ALONE_MM = 215, 90
_BEAM = "#d9730d"


def chart_of(drawing: Drawing) -> Chart:
    if isinstance(drawing, Plot):
        return _plot(drawing)
    return _profiles(drawing) if isinstance(drawing, Profiles) else _moment_diagrams(drawing)


def _plot(plot: Plot) -> Chart:
    chart = curves(
        [Curve(line.x, np.minimum(line.y, 1.01 * plot.highest), line.label) for line in plot.lines],
        plot.x_label,
        plot.y_label,
        log_y=plot.log_y,
        marks=[Mark(*point) for point in plot.points],
    )

    def draw(figure: Figure) -> None:
        chart.draw(figure)
        axes = figure.axes[0]
        axes.set_xlim(left=axes.dataLim.x0)
        axes.set_ylim(top=min(plot.highest, axes.get_ylim()[1]))

    return Chart(draw, chart.height_mm)


def _profiles(drawing: Profiles) -> Chart:
    def draw(figure: Figure) -> None:
        row = figure.subplots(1, len(drawing.panels), sharey=True)
        row[0].set_ylabel("Height (m)")
        for axes, (label, lines) in zip(row, drawing.panels.items(), strict=True):
            axes.set_xlabel(label)
            axes.axvline(0, color=GREY, linewidth=0.6)
            axes.xaxis.set_major_locator(MaxNLocator(3))
            axes.margins(y=0)
            for index, line in enumerate(lines):
                axes.plot(line.x, line.y, label=line.label, **line_style(index))
            if len(lines) > 1:
                axes.legend(loc="lower left", bbox_to_anchor=(0, 1), borderpad=0, fontsize=7.5)

    return Chart(draw, 88)


def _largest(moments: EndMoments) -> float:
    return max(float(np.abs(ends).max()) for ends in vars(moments).values())


def _moment_diagrams(drawing: MomentDiagrams) -> Chart:
    x, levels, count = drawing.columns_x_m, drawing.levels_m, len(drawing.by_method)
    labelled = len(x) <= _MOST_BAYS_LABELLED + 1 and len(levels) <= _MOST_STOREYS_LABELLED + 1
    across = min(count, 2 if labelled or len(x) > len(levels) else 3)
    down = -(-count // across)
    height_mm = min(_TALLEST_MM, down * (14 + 20 * (len(levels) - 1))) if count > 1 else _ALONE_MM
    largest = max(map(_largest, drawing.by_method.values()))
    # Columns are scaled to the bays and beams to the storeys, so that both show in any frame.
    scale = 0.2 * np.diff(x).min() / largest, 0.36 * np.diff(levels).min() / largest
    margin_m = 1.5 * largest * scale[0]

    def draw(figure: Figure) -> None:
        for index, (title, moments) in enumerate(drawing.by_method.items(), 1):
            axes = figure.add_subplot(down, across, index)
            most = "" if labelled else f"up to {notation.number(_largest(moments))}"
            axes.set_title(": ".join(filter(None, (title, most))))
            axes.set_axis_off()
            axes.set(xlim=(-margin_m, x[-1] + margin_m), ylim=(0, levels[-1] + largest * scale[1]))
            _diagram(axes, drawing, moments, scale, largest if labelled else None)

    return Chart(draw, height_mm)


def _diagram(
    axes: Axes,
    drawing: MomentDiagrams,
    moments: EndMoments,
    scale: tuple[float, float],
    largest: float | None,
) -> None:
    """`largest` sets the decimals of the labels. Without it there are none."""
    x, z, (along, up) = drawing.columns_x_m.tolist(), drawing.levels_m.tolist(), scale
    columns, beams = [], []

    def label(value: float, at: tuple[float, float], colour: str, ha: str, va: str) -> None:
        if largest:
            text = notation.number(abs(value), int(np.clip(2 - np.log10(largest) // 1, 0, 6)))
            nudge = (1 if ha == "left" else -1), (0.5 if va == "bottom" else -1)
            style: dict[str, Any] = {"size": 6, "color": colour, "ha": ha, "va": va}
            axes.annotate(
                text, at, nudge, textcoords="offset points", annotation_clip=False, **style
            )

    for (j, i), foot in np.ndenumerate(moments.foot):
        head = moments.head.item(j, i)
        low, high = (x[i] - along * foot, z[j]), (x[i] + along * head, z[j + 1])
        columns.append([(x[i], z[j]), low, high, (x[i], z[j + 1])])
        label(foot, (x[i], z[j]), NAVY, "left" if foot > 0 else "right", "bottom")
        label(head, (x[i], z[j + 1]), NAVY, "right" if head > 0 else "left", "top")
    for (j, i), left in np.ndenumerate(moments.left):
        right, level, inset = moments.right.item(j, i), z[j + 1], 0.14 * (x[i + 1] - x[i])
        start, end = (x[i], level - up * left), (x[i + 1], level + up * right)
        beams.append([(x[i], level), start, end, (x[i + 1], level)])
        label(left, (x[i] + inset, level - 0.7 * up * left), _BEAM, "left", "top")
        label(right, (x[i + 1] - inset, level + 0.7 * up * right), _BEAM, "right", "bottom")
    for shapes, colour in ((columns, NAVY), (beams, _BEAM)):
        axes.add_collection(
            PolyCollection(shapes, facecolor=(colour, 0.25), edgecolor=colour, linewidth=0.4)
        )
    members = [[(at, 0), (at, z[-1])] for at in x] + [[(0, at), (x[-1], at)] for at in z[1:]]
    axes.add_collection(LineCollection(members, color=INK, linewidth=0.7))
    axes.axhline(0, color=GREY, linewidth=1.5)
