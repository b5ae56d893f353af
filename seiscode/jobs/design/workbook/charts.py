"""Native charts, and the design spectrum that one of them draws."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from seiscode.analysis.result import DesignResult
from seiscode.codes.live import Formulas, Series, on_row
from seiscode.jobs.design.workbook.book import LiveBook
from seiscode.jobs.design.workbook.floors import model_reach
from seiscode.jobs.design.workbook.modes import ModalTerms
from seiscode.units import DIRECTIONS, Direction

_COLOURS = ("#17365D", "#D9730D", "#2E8B57", "#8E44AD")
_MOST_MODES = 3
_MOST_MARKED_FLOORS = 15
_WIDTH_PX, _HEIGHT_PX, _ROWS = 470, 330, 17
_LEVEL = "Level (m)"


@dataclass(frozen=True)
class _Curve:
    name: str
    x: str
    y: str
    colour: int
    dashed: bool = False


def add_spectrum(book: LiveBook, result: DesignResult, formulas: Formulas) -> None:
    longest = max((system.periods_s[0] for system in result.systems.values()), default=0)
    end = min(max(4, int(np.ceil(longest))), 20)
    periods = [n / 100 for n in (*range(100), *range(100, 100 * end + 1, 10))]
    spectrum = result.spectra["x"]
    sa_g = formulas.sa_g(on_row("curve_T"))
    columns = [
        Series("Period", "curve_T", None, periods, "s"),
        Series("Sa/g", "curve_Sa", sa_g, [*map(spectrum.sa_g, periods)], "", spectrum.clause, 4),
    ]
    for d, own in result.spectra.items():
        values, clause = [*map(own.design_g, periods)], own.working(1.0)[-1].clause
        formula = formulas.coefficient(d, on_row("curve_T"), on_row("curve_Sa"))
        columns.append(
            Series(f"A along {d.upper()}", f"curve_{d}", formula, values, "g", clause, 5)
        )
    about = "Sa/g of the response spectrum method, and the design coefficient, by period."
    book.add_columns(book.add_live_sheet("Design spectrum", [13.0] * 4, "static", about), columns)


def add_charts(book: LiveBook, result: DesignResult, terms: Mapping[Direction, ModalTerms]) -> None:
    about = "Design spectrum, storey shear, drift against its limit, and mode shapes."
    sheet = book.add_live_sheet("Charts", [67.0] * 2, model_reach(result), about, header=False)
    sheet.set_portrait()
    curves = [
        _Curve(f"Along {d.upper()}", "curve_T", f"curve_{d}", n, dashed=n > 0)
        for n, d in enumerate(DIRECTIONS)
    ]
    spectrum = _chart(
        book, "Design spectrum", "Period (s)", "Design acceleration (g)", curves, False
    )
    places = [(0, 0, spectrum)]
    marked = len(result.assembly.floors) <= _MOST_MARKED_FLOORS
    for column, d in enumerate(DIRECTIONS):
        for row, (title, axis, curves) in enumerate(_profiles(d, terms.get(d)), 1):
            chart = _chart(book, f"{title} along {d.upper()}", axis, _LEVEL, curves, marked)
            places.append((row, column, chart))
    for row, column, chart in places:
        sheet.insert_chart(2 + row * _ROWS, column, chart)
    last = 2 + (max(row for row, _, _ in places) + 1) * _ROWS
    sheet.print_area(0, 0, last, 1)
    sheet.fit_to_pages(1, 1)


def _profiles(d: str, terms: ModalTerms | None) -> Iterator[tuple[str, str, list[_Curve]]]:
    shears = [_Curve("Static", f"static_shear_{d}", "level", 0)]
    if terms:
        shears.append(_Curve("Modal, scaled", f"design_shear_{d}", "level", 1))
        shears.append(_Curve("Modal, before scaling", f"combined_shear_{d}", "level", 2, True))
    yield "Storey shear", "Shear in the storey below the level (kN)", shears
    if terms is None:
        return
    drifts = [
        _Curve("Checked", f"drift_ratio_{d}", "level", 0),
        _Curve("Limit", f"drift_limit_{d}", "level", 1, True),
    ]
    yield "Drift", "Drift of the storey below the level (% of its height)", drifts
    if modes := [k for k in terms.modal.lateral_modes[:_MOST_MODES] if k < terms.used]:
        shapes = [_Curve(terms.names[k], f"shape_{k}_{d}", "level", n) for n, k in enumerate(modes)]
        yield "Mode shapes", "Shape, as run", shapes


def _chart(
    book: LiveBook, title: str, x_title: str, y_title: str, curves: Sequence[_Curve], marked: bool
) -> Any:
    chart = book.workbook.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
    for curve in curves:
        colour = _COLOURS[curve.colour]
        dot = {"type": "circle", "size": 4, "fill": {"color": colour}, "border": {"color": colour}}
        dashes = "dash" if curve.dashed else "solid"
        chart.add_series(
            {
                "name": curve.name,
                "categories": f"={book.series[curve.x]}",
                "values": f"={book.series[curve.y]}",
                "line": {"color": colour, "width": 1.5, "dash_type": dashes},
                "marker": dot if marked else {"type": "none"},
            }
        )
    axis = {
        "name_font": {"size": 9, "bold": False},
        "num_font": {"size": 9},
        "num_format": "General",
        "major_gridlines": {"visible": True, "line": {"color": "#E3E6EA"}},
        "label_position": "low",
    }
    starts = {} if title.startswith("Mode") else {"min": 0}
    chart.set_title({"name": title, "name_font": {"size": 11}})
    chart.set_x_axis({"name": x_title, **axis, **starts})
    chart.set_y_axis({"name": y_title, "min": 0, **axis})
    chart.set_legend({"position": "bottom"})
    chart.set_size({"width": _WIDTH_PX, "height": _HEIGHT_PX})
    return chart
