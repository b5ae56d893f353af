"""A comparison's workbook. Its charts are Excel's own, drawn from its sheets."""

from typing import Any

from seiscode.jobs.compare.report import tables
from seiscode.jobs.compare.report.document import compare_document
from seiscode.jobs.compare.result import CodeComparison
from seiscode.units import DIRECTIONS
from seiscode.working import Table

_COLOURS = ("#17365D", "#D9730D", "#2A8A7A", "#8E3B76", "#5B9BD5", "#6B6B2A", "#1A1A1A")
_DASHES = ("solid", "dash", "dash_dot", "square_dot", "long_dash")
_CHART_ROWS, _CHART_COLUMNS = 20, 9
_CHART_PIXELS = {"width": 564, "height": 388}


def compare_workbook(result: CodeComparison) -> bytes:
    from seiscode.report.sheets import document_book

    book = document_book(compare_document(result, for_workbook=True))
    charts = [
        _chart(book.workbook, tables.spectrum_table(result, title, curves), "Acceleration (g)")
        for title, curves in tables.spectra(result).items()
    ]
    for profile in (*tables.FORCES, *tables.DRIFTS):
        label = f"{profile.title} ({profile.unit})" if profile.unit else profile.title
        found = (tables.profile_table(result, profile, d) for d in DIRECTIONS)
        charts += [_chart(book.workbook, table, label) for table in found if table]
    sheet = book.add_sheet("Charts", [8.43] * 2 * _CHART_COLUMNS, header=False)
    for i, chart in enumerate(charts):
        sheet.insert_chart(i // 2 * _CHART_ROWS, i % 2 * _CHART_COLUMNS, chart)
    sheet.set_h_pagebreaks(list(range(2 * _CHART_ROWS, len(charts) * _CHART_ROWS // 2, 40)))
    return book.close()


def _chart(workbook: Any, table: Table, quantity: str) -> Any:
    """From the table's sheet, whose last label column holds the periods or the levels."""
    axis, is_spectrum = table.label_columns - 1, table.label_columns == 1
    chart = workbook.add_chart({"type": "scatter", "subtype": "straight"})

    def cells(at: int) -> list[object]:
        return [table.title, 1, at, len(table.rows), at]

    for i, at in enumerate(range(table.label_columns, len(table.columns))):
        x, y = (axis, at) if is_spectrum else (at, axis)
        colour = _COLOURS[i % len(_COLOURS)]
        dot = {"type": "circle", "size": 4, "fill": {"color": colour}, "border": {"none": True}}
        chart.add_series(
            {
                "name": table.columns[at].heading,
                "categories": cells(x),
                "values": cells(y),
                "line": {"color": colour, "width": 1.5, "dash_type": _DASHES[i % len(_DASHES)]},
                "marker": {"type": "none"} if is_spectrum else dot,
            }
        )
    names = ("Period (s)", quantity) if is_spectrum else (quantity, "Level (m)")
    grid = {"visible": True, "line": {"color": "#DDE1E6"}}
    for set_axis, name in zip((chart.set_x_axis, chart.set_y_axis), names, strict=True):
        set_axis({"name": name, "min": 0, "major_gridlines": grid, "num_format": "General"})
    chart.set_title({"name": table.title, "name_font": {"size": 11}})
    chart.set_legend({"position": "bottom"})
    chart.set_size(_CHART_PIXELS)
    return chart
