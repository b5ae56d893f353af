"""A table with its plots. The report, the workbook and the loose files all show these."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from seiscode.report.csv_table import render_csv
from seiscode.report.document import Block, Figure, Paragraph
from seiscode.report.figures.chart import Chart
from seiscode.report.figures.curves import Curve, Weight, curves
from seiscode.report.figures.tripartite import tripartite
from seiscode.report.report import Files, Report, list_written
from seiscode.units import Array, G
from seiscode.working import Column, Table

PERIOD = "Period (s)"
PSA = "Pseudo-acceleration (g)"
YIELD = "Yield strength / weight (g)"
MOST_WORKBOOK_ROWS = 60_000
_MOST_PRINTED_ROWS = 40
_LANDMARKS_S = (0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.75, 1, 1.5, 2, 3, 4, 5, 10, 20, 50)
_LINEAR_AXIS_END_S = 5.0
_FEWEST_FOR_A_CURVE = 20
_LONGEST_SUBJECT = 48
_MOST_FILES_LISTED = 4
_OUR_NAMES = re.compile(
    r".*_(elastic|inelastic|rotd|fourier|history|processed|record|response|demand)(_.*)?"
    r"\.(csv|png|svg|txt)"
)

SubjectFile = tuple[str, str, Callable[[], bytes]]
"""A subject as in `Exhibit`, the end of the file's name, and what makes the file."""


@dataclass(frozen=True)
class Picture:
    name: str
    """The end of its file's name."""
    caption: str
    chart: Chart

    @cached_property
    def figure(self) -> Figure:
        """Drawn once, for both the report and the loose file."""
        return Figure(self.chart.svg(), self.caption)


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
    weight: Weight = "normal"


def numbers(heading: str, values: Array, unit: str = "") -> Column:
    return Column(heading, tuple(values.tolist()), unit)


def percent(fraction: float) -> str:
    return f"{100 * fraction:g} %"


def against_period(period_s: Array, lines: Iterable[Line], end_s: float = math.inf) -> list[Curve]:
    """In order of period, whatever order the user gave."""
    order = np.argsort(period_s)
    order = order[period_s[order] <= end_s]
    return [Curve(period_s[order], it.values[order], it.label, it.weight) for it in lines]


def spectrum_pictures(
    period_s: Array,
    lines: Sequence[Line],
    y_label: str,
    title: str,
    caption: str,
    own_periods: bool,
) -> Iterator[Picture]:
    """Linear and logarithmic plots, and for accelerations in g the tripartite one.

    The linear plot stops where the curves have flattened, unless the periods are the user's own.
    """
    end_s = math.inf if own_periods else _LINEAR_AXIS_END_S
    few = len(period_s) < _FEWEST_FOR_A_CURVE
    sparse = " Straight lines join the few periods asked for, and miss what lies between." * few
    linear = curves(against_period(period_s, lines, end_s), PERIOD, y_label, title=title)
    yield Picture("linear", f"{caption}.{sparse}", linear)
    if not period_s.any():
        return
    whole = against_period(period_s, lines)
    log = curves(whole, PERIOD, y_label, log_x=True, log_y=True, title=title)
    yield Picture("log", f"{caption}, on logarithmic axes.{sparse}", log)
    if y_label in (PSA, YIELD):
        velocities = (replace(it, values=it.values * G * period_s / (2 * math.pi)) for it in lines)
        four_way = tripartite(against_period(period_s, velocities), title=title)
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


def figures(exhibit: Exhibit) -> Iterator[Figure]:
    return (picture.figure for picture in exhibit.pictures)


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


def with_exhibits(
    report: Report,
    exhibits: Callable[[], Iterable[Exhibit]],
    other_files: Iterable[SubjectFile] = (),
) -> Report:
    others = tuple(other_files)
    return replace(
        report,
        tables=lambda: (exhibit.table for exhibit in exhibits()),
        files=lambda: _loose_files(exhibits(), others),
        is_own_file=_OUR_NAMES.fullmatch,
        closing=partial(list_written, most=_MOST_FILES_LISTED),
    )


def _loose_files(exhibits: Iterable[Exhibit], others: Iterable[SubjectFile]) -> Files:
    stems: dict[str, str] = {}

    def stem(subject: str) -> str:
        """The same for one subject, and different for any two even where case is ignored."""
        if subject not in stems:
            taken, safe = {name.casefold() for name in stems.values()}, _safe(subject)
            names = (safe if n == 1 else f"{safe}-{n}" for n in range(1, len(taken) + 2))
            stems[subject] = next(name for name in names if name.casefold() not in taken)
        return stems[subject]

    files: dict[str, Callable[[], bytes]] = {}
    for exhibit in exhibits:
        start = f"{stem(exhibit.subject)}_{exhibit.kind}"
        files[f"{start}.csv"] = partial(render_csv, exhibit.table)
        for picture in exhibit.pictures:
            name = "_".join(filter(None, (start, picture.name)))
            files[f"{name}.png"] = picture.chart.png
            files[f"{name}.svg"] = partial(_svg, picture)
    return files | {f"{stem(subject)}_{ending}": make for subject, ending, make in others}


def _svg(picture: Picture) -> bytes:
    return picture.figure.svg.encode()


def hyphenated(text: str) -> str:
    """For a file's name: the letters and digits of any script, with hyphens between the words."""
    kept = (c if unicodedata.category(c)[0] in "LMN" else " " for c in text)
    return "-".join("".join(kept).split())


def _safe(text: str) -> str:
    """A long name keeps its end, which names the component."""
    name, half = unicodedata.normalize("NFC", hyphenated(text)), _LONGEST_SUBJECT // 2
    return (f"{name[:half]}-{name[-half:]}" if len(name) > _LONGEST_SUBJECT else name) or "record"
