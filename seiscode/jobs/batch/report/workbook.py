"""A batch's summary as a workbook. Each table has headers in row 1 and only data under them."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from seiscode.jobs.batch.report.summary import Summary
from seiscode.report import notation
from seiscode.report.check_digest import check_place
from seiscode.report.document import STATUS_WORDS
from seiscode.report.json_data import Json
from seiscode.report.styles import HEADER, LEFT, LINK, RULED, STATUS_STYLES
from seiscode.report.workbook import Book
from seiscode.version import __version__
from seiscode.working import Cell, Column, Table

_NO_RESULT = "No result"
_TEXT = {**LEFT, "text_wrap": True}
_STATUS_STYLES: dict[Cell, dict[str, object]] = {
    **{word: STATUS_STYLES[word.lower()] for word in ("Pass", "Fail", "Irregular", "Incomplete")},
    _NO_RESULT: {"bold": True, "font_color": "#FFFFFF", "bg_color": "#4D4D4D"},
}
_FAILURES = {
    "input": "Bad input",
    "error": "Fault in seiscode",
    "died": "Worker died",
    "timeout": "Out of time",
    "output": "Report not written",
}
_MOST_LINKS = 65_530


@dataclass(frozen=True)
class _Column:
    heading: str
    read: Callable[[Json], Any]
    width: int = 11
    shown: str = ""
    """Excel's number format. Blank is for text."""
    is_status: bool = False


def _at(*path: str | int) -> Callable[[Json], Any]:
    def read(value: Any) -> Any:
        for key in path:
            if value is None:
                break
            value = value[key] if isinstance(key, int) else value.get(key)
        return "\n".join(value) if isinstance(value, list) else value

    return read


_ITEM = _Column("Item", _at("item"), 42)
_CAUSE = _Column("Cause of failure", _at("failure", "cause"), 70)
_REPORT = _Column("Report", _at("report"), 64)


def summary_workbook(summary: Summary) -> bytes:
    book = Book(f"Batch: {summary.title}", f"seiscode {__version__}")
    # Rows go to a temporary file as they are written, so memory does not grow with the batch.
    book.workbook.in_memory, book.workbook.constant_memory = False, True
    for sheet in _sheets(summary):
        _add_table(book, *sheet)
    return book.close()


def summary_tables(summary: Summary) -> Iterator[Table]:
    for name, columns, rows in _sheets(summary):
        listed = list(rows)
        yield Table(name, tuple(Column(c.heading, tuple(map(c.read, listed))) for c in columns))


def _sheets(summary: Summary) -> Iterator[tuple[str, Sequence[_Column], Iterable[Any]]]:
    ending = [_CAUSE] * bool(summary.counts["failed"]) + [_REPORT] * summary.has_reports
    if summary.kind == "buildings":
        yield "Buildings", [*_building_columns(summary), *ending], summary.items()
        yield "Findings", _finding_columns(), _findings(summary)
    else:
        yield "Records", [*_record_columns(summary), *ending], _components(summary)
    kind = _Column("Kind", lambda item: _FAILURES[item["failure"]["kind"]], 20)
    failed = (item for item in summary.items() if item["failure"])
    yield "Failed", [_ITEM, kind, _CAUSE], failed if summary.counts["failed"] else ()
    why = _Column("Why it is not an item", _at(1), 80)
    yield "Skipped", [_Column("Name", _at(0), 40), why], summary.skipped.items()
    yield "About", [_Column("Batch", _at(0), 28), _Column("Value", _at(1), 76)], _about(summary)


def _building_columns(summary: Summary) -> Iterator[_Column]:
    yield _ITEM
    yield _Column("Verdict", _verdict, 13, is_status=True)
    for key, longest in summary.varied.items():
        name = key.rpartition(".")[2]
        yield _Column(name, _at("varied", key), min(max(longest, len(name)) + 4, 40))
    yield _Column("Governing checks", _governing, 46)
    yield _Column("Not checked", lambda item: "; ".join(item.get("not_checked", ())), 70)
    yield _Column("Drift / limit", _at("drift_utilisation"), 9, "0.000")
    yield _Column("Seismic weight (kN)", _at("seismic_weight_kN"), 12, "0.0")
    for d in "xy":
        for heading, method, key, shown in (
            ("static period (s)", "static", "period_s", "0.000"),
            ("seismic coefficient", "static", "ah", "0.0000"),
            ("static base shear (kN)", "static", "base_shear_kN", "0.0"),
            ("modal period (s)", "modal", "fundamental_period_s", "0.000"),
            ("scaled modal shear (kN)", "modal", "base_shear_kN", "0.0"),
        ):
            yield _Column(f"{d.upper()} {heading}", _at("directions", d, method, key), 12, shown)
    yield _Column("Storeys", _at("storeys"), 9, "0")
    for symbol, title, unit in summary.parameters:
        heading = f"{title}, {notation.as_text(notation.symbols(symbol))}"
        read = partial(_parameter, symbol, title)
        yield _Column(heading + f" ({unit})" * bool(unit), read, 15, "0.00#")
    yield _Column("Building", _at("name"), 34)
    yield _Column("Code", _at("code"), 16)
    yield _Column("Basis", lambda item: ". ".join(item.get("basis", {}).values()), 56)
    yield _Column("Warnings", _at("warnings"), 70)


def _verdict(item: Json) -> str:
    return _NO_RESULT if item["failure"] else str(item["verdict"]).capitalize()


def _parameter(symbol: str, title: str, item: Json) -> Any:
    steps = item.get("parameters", ())
    return next((s["value"] for s in steps if (s["symbol"], s["title"]) == (symbol, title)), None)


def _governing(item: Json) -> str:
    """Each failure or irregularity, or else the drift that comes nearest to its limit."""
    if item["failure"]:
        return f"{_FAILURES[item['failure']['kind']]}: see the sheet Failed."
    checks = item["governing"]
    shown = [check for check in checks if check["status"] != "pass"] or checks[:1]
    return "\n".join(f"{_check_place(c)}: {STATUS_WORDS[c['status']].lower()}" for c in shown)


def _check_place(check: Json) -> str:
    return check_place(check["title"], check["direction"], check["storey"])


def _findings(summary: Summary) -> Iterator[Json]:
    for item in summary.items():
        for check in item.get("governing", ()):
            if check["status"] != "pass":
                yield {"item": item["item"], **check}


def _finding_columns() -> list[_Column]:
    return [
        _ITEM,
        _Column("Status", lambda check: check["status"].capitalize(), 13, is_status=True),
        _Column("Check", _check_place, 40),
        _Column("Clause", _at("clause"), 16),
        _Column("Remarks", _at("message"), 84),
    ]


def _components(summary: Summary) -> Iterator[Json]:
    for item in summary.items():
        yield from ({**item, **component} for component in item.get("components", [{}]))


def _record_columns(summary: Summary) -> Iterator[_Column]:
    from seiscode.jobs.motion.report.components import MEASURES

    yield _ITEM
    yield _Column("Status", lambda row: _NO_RESULT if row["failure"] else "Done", 13, "", True)
    yield _Column("Component", _at("name"), 20)
    yield _Column("Vertical", _at("vertical"), 10)
    yield _Column("Step (s)", _at("dt_s"), 9, "0.000##")
    yield _Column("Samples", _at("n_samples"), 10, "0")
    for key, (label, unit) in MEASURES.items():
        yield _Column(f"{label} ({unit})", _at(key), 16, "0.00" if unit == "s" else "0.0000")
    for index, period_s in enumerate(summary.options["periods_s"]):
        yield _Column(f"PSA at {period_s:.12g} s (g)", _at("psa_g", index), 12, "0.0000")
    yield _Column("Event", _at("event"), 30)
    yield _Column("Station", _at("station"), 30)
    yield _Column("Warnings", _at("warnings"), 70)


def _about(summary: Summary) -> Iterator[tuple[str, Cell]]:
    yield "Of", summary.title
    yield "seiscode version", __version__
    yield from ((word.capitalize(), count) for word, count in summary.counts.items())
    yield from ((f"Verdict: {word}", count) for word, count in summary.verdicts.items())
    labels = {"damping": "Damping of spectra", "dt_s": "Step given (s)", "units": "Units given"}
    for key, label in labels.items():
        if summary.options.get(key) is not None:
            yield label, summary.options[key]
    yield from (("Note", note) for note in summary.notes)
    if summary.verdicts:
        yield "Incomplete", "Nothing failed, but something was not checked. It is not a pass."
    yield _NO_RESULT, "The item could not be worked out. The sheet Failed gives the cause."


def _add_table(book: Book, name: str, columns: Sequence[_Column], rows: Iterable[Any]) -> None:
    sheet = book.add_sheet(name, [column.width for column in columns])
    sheet.hide_gridlines(2)
    sheet.freeze_panes(1, 2 if len(columns) > 3 else 0)
    sheet.repeat_columns(0)
    styles: list[dict[str, Any]] = [
        {"align": "right", "num_format": c.shown} if c.shown else _TEXT for c in columns
    ]
    numbers = [book.format(**style, **RULED) for style in styles]
    # The last line of a heading is left to the filter's button.
    sheet.set_row(0, _height(_lines(c.heading, c.width - 1) + 1 for c in columns))
    for index, column in enumerate(columns):
        book.write(sheet, 0, index, column.heading, **styles[index] | HEADER | {"valign": "top"})
    row = 0
    for row, data in enumerate(rows, 1):
        lines = [1]
        for index, column in enumerate(columns):
            value = column.read(data)
            if isinstance(value, bool):
                value = "yes" if value else "no"
            if isinstance(value, int | float):
                sheet.write_number(row, index, value, numbers[index])
                continue
            if not value:
                sheet.write_blank(row, index, None, numbers[index])
                continue
            style = _STATUS_STYLES.get(value, {}) if column.is_status else {}
            if column is _REPORT and row <= _MOST_LINKS:
                sheet.write_url(row, index, f"external:{value}")
                style = LINK
            book.write(sheet, row, index, value, **_TEXT, **RULED, **style)
            lines.append(_lines(value, column.width))
        sheet.set_row(row, _height(lines))
    if row and name != "About":
        sheet.autofilter(0, 0, row, len(columns) - 1)


def _lines(text: str, width: int) -> int:
    """An estimate: wrapping each text in earnest would take longer than writing it."""
    return sum(math.ceil(len(line) / (width - 2)) or 1 for line in text.split("\n"))


def _height(lines: Iterable[int]) -> float:
    return min(409, 15 * max(lines) + 2)
