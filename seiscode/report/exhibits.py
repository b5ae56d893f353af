"""A table with its plots. The report, the workbook and the loose files all show these."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np

from seiscode.report.document import Block, Figure, Paragraph
from seiscode.units import Array, G
from seiscode.working import Column, Table

if TYPE_CHECKING:
    from seiscode.report.figures.chart import Chart

PSA = "Pseudo-acceleration (g)"
YIELD = "Yield strength / weight (g)"
MOST_WORKBOOK_ROWS = 60_000
_MOST_PRINTED_ROWS = 40
_LANDMARKS_S = (0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.75, 1, 1.5, 2, 3, 4, 5, 10, 20, 50)
_LINEAR_AXIS_END_S = 5.0
_FEWEST_FOR_A_CURVE = 20


@dataclass(frozen=True)
class Picture:
    name: str
    """The end of its file's name."""
    caption: str
    chart: "Callable[[], Chart]"

    @cached_property
    def figure(self) -> Figure:
        """Drawn once, for both the report and the loose file."""
        return Figure(self.chart().svg(), self.caption)


@dataclass(frozen=True)
class Exhibit:
    subject: str
    """The start of its files' names, such as a record's label. It may hold any text."""
    kind: str
    """The rest of its files' names."""
    table: Table
    pictures: tuple[Picture, ...]
    parts: tuple[Table, ...] = ()
    """A wide table divided by sense, for the page and the terminal."""


@dataclass(frozen=True, eq=False)
class Line:
    label: str
    values: Array
    weight: Literal["normal", "bold", "faint"] = "normal"


def numbers(heading: str, values: Array, unit: str = "") -> Column:
    return Column(heading, tuple(values.tolist()), unit)


def percent(fraction: float) -> str:
    return f"{100 * fraction:g} %"


def against_period(
    period_s: Array,
    lines: Sequence[Line],
    y_label: str,
    title: str,
    axes: Literal["linear", "log"] = "linear",
    end_s: float = math.inf,
) -> "Chart":
    from seiscode.report.figures.curves import Curve, curves

    order = np.argsort(period_s)
    order = order[period_s[order] <= end_s]
    drawn = [Curve(period_s[order], it.values[order], it.label, it.weight) for it in lines]
    return curves(
        drawn, "Period (s)", y_label, log_x=axes == "log", log_y=axes == "log", title=title
    )


def spectrum_pictures(
    period_s: Array,
    lines: Sequence[Line],
    y_label: str,
    title: str,
    caption: str,
    *,
    own_periods: bool,
    accelerations: bool = True,
) -> Iterator[Picture]:
    """Linear and logarithmic plots, and for `accelerations` in g the tripartite one.

    The linear plot stops where the curves have flattened, unless the periods are the user's own.
    """

    def four_way() -> "Chart":
        from seiscode.report.figures.curves import Curve
        from seiscode.report.figures.tripartite import tripartite

        order = np.argsort(period_s)
        to_m_s = G * period_s[order] / (2 * math.pi)
        drawn = [Curve(period_s[order], i.values[order] * to_m_s, i.label, i.weight) for i in lines]
        return tripartite(drawn, title=title)

    end_s = math.inf if own_periods else _LINEAR_AXIS_END_S
    few = len(period_s) < _FEWEST_FOR_A_CURVE
    sparse = " Straight lines join the few periods asked for, and miss what lies between." * few
    yield Picture(
        "linear",
        f"{caption}.{sparse}",
        lambda: against_period(period_s, lines, y_label, title, end_s=end_s),
    )
    if not period_s.any():
        return
    yield Picture(
        "log",
        f"{caption}, on logarithmic axes.{sparse}",
        lambda: against_period(period_s, lines, y_label, title, "log"),
    )
    if accelerations:
        reading = "The diagonals give acceleration A and displacement D."
        reading += " For a yielding system both are at yield." * (y_label == YIELD)
        yield Picture("tripartite", f"{caption}, in tripartite form. {reading}{sparse}", four_way)


def printed(exhibit: Exhibit, own_periods: bool, most: float = _MOST_PRINTED_ROWS) -> list[Table]:
    return [_abridged(table, own_periods, most) for table in exhibit.parts or [exhibit.table]]


def _abridged(table: Table, own_periods: bool, most: float) -> Table:
    """A table by period, cut to round periods or, if they are the user's own, to `most` rows."""
    periods_s = table.columns[0].values
    if own_periods:
        rows = list(range(0, len(periods_s), max(1, math.ceil(len(periods_s) / most))))
    else:
        rows = [row for row, period_s in enumerate(periods_s) if period_s in _LANDMARKS_S]
    if len(rows) == len(periods_s):
        return table
    columns = (replace(c, values=tuple(c.values[row] for row in rows)) for c in table.columns)
    shown = f"{len(rows)} of {len(periods_s)} periods are shown; the JSON and files have all."
    return replace(table, columns=tuple(columns), note=f"{table.note} {shown}".strip())


def figures(exhibit: Exhibit, only: str = "") -> Iterator[Figure]:
    for picture in exhibit.pictures:
        if only in ("", picture.name):
            yield picture.figure


def sheet_of(exhibit: Exhibit) -> Block:
    table = exhibit.table
    if (rows := len(table.columns[0].values)) > MOST_WORKBOOK_ROWS:
        return Paragraph(f"{table.title} has {rows:,} rows, so it is written as CSV only.")
    return table


def spectrum_blocks(exhibit: Exhibit, own_periods: bool, for_workbook: bool) -> Iterator[Block]:
    if for_workbook:
        yield exhibit.table
    else:
        yield from figures(exhibit)
        yield from printed(exhibit, own_periods)
