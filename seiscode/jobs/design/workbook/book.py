"""A workbook whose formulas refer to each other by key, and whose sheets warn when stale."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from textwrap import wrap
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from seiscode.codes.live import Reach, Series, unless_stale
from seiscode.formula import Quantity
from seiscode.report.document import STATUS_WORDS, cite
from seiscode.report.styles import HEADER, LEFT, NOTE, RIGHT, STATUS_COLOURS
from seiscode.report.workbook import Area, Book, Sheet, number_format
from seiscode.working import Cell

HEADER_ROW = 2
"""On every result sheet. The banner and a row of clauses stand above it."""
AS_RUN: dict[str, object] = {"italic": True, "bg_color": "#EFE9F7"}
"""Marks a value among formulas."""

_ALARM = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#C00000"}
_STATUS_COLOURS = {
    **{word: STATUS_COLOURS[key] for key, word in STATUS_WORDS.items() if key in STATUS_COLOURS},
    "Stale": {"font_color": "#C00000"},
}
_STATUSES = {*STATUS_WORDS.values(), "PASS", "FAIL", "INCOMPLETE"}
_RUN_AGAIN = "Save, and run seiscode design on this workbook."
_STALE: dict[Reach, str] = {
    "results": "STALE: an input has changed since the run, and this sheet does not follow it.",
    "modal": "STALE: a weight, height, stiffness or other part of the model has changed. Modes, "
    "modal results, displacements and drifts are out of date.",
    "static": "STALE: an input that the formulas do not follow has changed. See Input changes.",
}
_LIVE = (
    "Live: the formulas follow the input sheets. Shaded italics are values, as run. "
    "#N/A means that an input is missing or cannot be read."
)
_FIXED = "Values, as run. They do not follow the input sheets; this line warns if an input changes."
_BANNER_CHARACTERS = 100
_DEFAULT_WIDTH = 8.43
_ROWS_ON_A_PAGE = 28
_REFERENCE = re.compile(r"\[(\w+)(:|[+-]\d)?\]")


@dataclass(frozen=True)
class Listed:
    """An entry in the contents."""

    sheet: str
    kind: str
    about: str
    row: int = 0


class _UnderBanner:
    """A sheet whose rows are counted from under its banner."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet

    def __getattr__(self, name: str) -> Any:
        found = getattr(self.sheet, name)
        if name.startswith("write") or name in ("set_row", "freeze_panes"):
            return lambda row, *rest: found(row + HEADER_ROW, *rest)
        return found

    def merge_range(self, top: int, left: int, bottom: int, *rest: object) -> None:
        self.sheet.merge_range(top + HEADER_ROW, left, bottom + HEADER_ROW, *rest)


class LiveBook(Book):
    """`add_sheet` gives a sheet of values as run, and `add_live_sheet` one of formulas."""

    def __init__(self, title: str, footer: str) -> None:
        super().__init__(title, footer)
        self.contents: list[Listed] = []
        self.series: dict[str, Area] = {}
        self._as_run: list[Sheet] = []
        self._pending: list[tuple[Sheet, int, int, str, int, Any, Cell]] = []

    def add_sheet(self, title: str, widths: list[float], *, header: bool = True) -> Sheet:
        sheet = self._with_banner(title, widths, "results", header)
        sheet.set_tab_color("#A6A6A6")
        sheet.set_row(1, 5)
        self._as_run.append(sheet)
        return _UnderBanner(sheet)

    def add_live_sheet(
        self, title: str, widths: list[float], reach: Reach, about: str, *, header: bool = True
    ) -> Sheet:
        sheet = self._with_banner(title, widths, reach, header)
        sheet.set_tab_color("#2E8B57")
        self.contents.append(Listed(sheet.name, "Live", about))
        return sheet

    def add_plain_sheet(self, title: str, widths: list[float]) -> Sheet:
        """For what cannot go stale."""
        sheet = super().add_sheet(title, widths, header=False)
        sheet.hide_gridlines(2)
        return sheet

    def write(self, sheet: Sheet, row: int, column: int, value: Cell, **style: object) -> None:
        """A status that is marked as one gives way to "Stale" on a sheet of values."""
        if isinstance(sheet, _UnderBanner) and value in _STATUSES and "bg_color" in style:
            status = unless_stale("results", value).excel()
            self.formula(sheet.sheet, row + HEADER_ROW, column, status, value, **style)
        else:
            super().write(sheet, row, column, value, **style)

    def formula(
        self,
        sheet: Sheet,
        row: int,
        column: int,
        formula: str,
        value: Cell,
        floor: int = 0,
        /,
        **style: object,
    ) -> None:
        """Written on closing, when every series that it may refer to has its place."""
        self._pending.append((sheet, row, column, formula, floor, self.format(**style), value))

    def define(self, name: str, place: Area | str) -> None:
        self.workbook.define_name(name, f"={place}")

    def add_columns(self, sheet: Sheet, columns: Sequence[Series], direction: str = "") -> None:
        """A table under the banner: clauses, headings, then a row for each value."""
        first = HEADER_ROW + 1
        for at, series in enumerate(columns):
            count = len(series.values)
            is_text = any(isinstance(value, str) for value in series.values)
            side = LEFT if is_text else RIGHT
            given = series.formula
            rows = [given] * count if isinstance(given, Quantity | None) else given
            texts = {
                one: one.excel().replace("@", direction) for one in set(rows) if one is not None
            }
            formulas = [None if one is None else texts[one] for one in rows]
            is_value = at > 0 and not any(formulas)
            heading = f"{series.heading} ({series.unit})" if series.unit else series.heading
            above = "Values" if is_value else cite(series.clause)
            self.write(sheet, 1, at, above, text_wrap=True, valign="bottom", **NOTE, **side)
            self.write(sheet, HEADER_ROW, at, heading, **HEADER, **side)
            area = Area(sheet.name, first, at, count)
            self.series[series.key.replace("@", direction)] = area
            style = side if is_text else {"num_format": number_format(series.decimals)}
            for i, (formula, value) in enumerate(zip(formulas, series.values, strict=True)):
                if formula:
                    self.formula(sheet, first + i, at, formula, value, i, **style)
                else:
                    mark = AS_RUN if at and value is not None else {}
                    self.write(sheet, first + i, at, value, **style, **mark)
            if is_text and any(formulas):
                self.colour_statuses(sheet, area)
        sheet.set_row(1, 26)
        sheet.set_row(
            HEADER_ROW, 15 * max(len(wrap(f"{s.heading} ({s.unit})", 12)) for s in columns)
        )
        sheet.freeze_panes(first, 1)
        sheet.repeat_columns(0)

    def colour_statuses(self, sheet: Sheet, area: Area) -> None:
        for word, colours in _STATUS_COLOURS.items():
            style = self.workbook.add_format({"bold": True, **colours})
            rule = {"type": "cell", "criteria": "==", "value": f'"{word}"', "format": style}
            sheet.conditional_format(area.local.replace("$", ""), rule)

    def close(self) -> bytes:
        for sheet, row, column, formula, floor, style, value in self._pending:
            text = self._resolved(formula, sheet.name, floor) if "[" in formula else formula
            sheet.write_formula(row, column, text, style, "" if value is None else value)
        faded = self.workbook.add_format({"font_color": "#8C8C8C", "bg_color": "#F2F2F2"})
        for sheet in self._as_run:
            self._when_stale(sheet, (HEADER_ROW, 0, sheet.dim_rowmax, sheet.dim_colmax), faded)
        # On opening, LibreOffice lays out the pages anew for each repeated header, and slowly.
        for sheet in self.workbook.worksheets():
            if sheet.dim_rowmax < _ROWS_ON_A_PAGE:
                sheet.repeat_row_range = ""
            if sheet.fit_width == 1:
                sheet.repeat_col_range = ""
        return super().close()

    def _resolved(self, formula: str, sheet: str, floor: int) -> str:
        def reference(match: re.Match[str]) -> str:
            area = self.series[match[1]]
            prefix = "" if area.sheet == sheet else f"{quote_sheetname(area.sheet)}!"
            if match[2] == ":":
                return prefix + area.local
            index = floor + int(match[2] or 0)
            if not 0 <= index < area.rows:
                return "0"
            return f"{prefix}${xl_col_to_name(area.column)}{area.row + index + 1}"

        return _REFERENCE.sub(reference, formula)

    def _with_banner(self, title: str, widths: list[float], reach: Reach, header: bool) -> Sheet:
        sheet = super().add_sheet(title, widths, header=False)
        sheet.hide_gridlines(2)
        sheet.freeze_panes(HEADER_ROW + 1 if header else 1, 0)
        sheet.repeat_rows(0, HEADER_ROW if header else 0)
        last, width = 0, widths[0]
        while width < _BANNER_CHARACTERS * 0.9:
            last += 1
            width += widths[last] if last < len(widths) else _DEFAULT_WIDTH
        calm = _FIXED if reach == "results" else _LIVE
        text = f'"{calm}"'
        if reach == "modal":
            text = f'IF(stale_modal>0,"{_STALE["modal"]} {_RUN_AGAIN}",{text})'
        first: Reach = "results" if reach == "results" else "static"
        text = f'IF(stale_{first}>0,"{_STALE[first]} {_RUN_AGAIN}",{text})'
        style = {"text_wrap": True, "valign": "vcenter", "font_size": 10}
        style["bg_color"] = "#F2F2F2" if reach == "results" else "#E8F1FA"
        sheet.merge_range(0, 0, 0, last, "", self.format(**style))
        self.formula(sheet, 0, 0, text, calm, **style)
        sheet.set_row(0, 32)
        self._when_stale(sheet, (0, 0, 0, last), self.workbook.add_format(_ALARM))
        return sheet

    def _when_stale(self, sheet: Sheet, corners: tuple[int, int, int, int], style: Any) -> None:
        rule = {"type": "formula", "criteria": '=LEFT($A$1,5)="STALE"', "format": style}
        sheet.conditional_format(*corners, rule)
