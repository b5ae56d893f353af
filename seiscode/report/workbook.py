"""An Excel workbook being written: its formats, its sheet names and its safe cell writers."""

import io
import math
import re
from collections.abc import Container, Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any, TypeAlias

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from seiscode.report import notation
from seiscode.report.styles import HEADER, LEFT, RIGHT
from seiscode.working import Cell

Sheet: TypeAlias = Any
"""An XlsxWriter worksheet."""

_LONGEST_NAME, _LONGEST_TEXT = 31, 32767
_PORTRAIT_CHARACTERS = 105


@dataclass(frozen=True)
class Area:
    """A rectangle of cells, counted from 0."""

    sheet: str
    row: int
    column: int
    rows: int = 1
    columns: int = 1

    @property
    def local(self) -> str:
        first = f"${xl_col_to_name(self.column)}${self.row + 1}"
        last = f"${xl_col_to_name(self.column + self.columns - 1)}${self.row + self.rows}"
        return first if first == last else f"{first}:{last}"

    def __str__(self) -> str:
        return f"{quote_sheetname(self.sheet)}!{self.local}"


class Book:
    """Sheets are added in order; `close` gives the file. `workbook` is XlsxWriter's own."""

    def __init__(self, title: str, footer: str = "") -> None:
        self._file = io.BytesIO()
        options = {
            "in_memory": True,
            "strings_to_formulas": False,
            "strings_to_urls": False,
            "nan_inf_to_errors": True,
        }
        self.workbook = xlsxwriter.Workbook(self._file, options)
        # A fixed date makes equal results give equal files.
        self.workbook.set_properties(
            {"title": notation.printable(title)[:255], "created": datetime(2000, 1, 1)}
        )
        self._title, self._footer = title, footer
        self._formats: dict[tuple[tuple[str, object], ...], Any] = {}

    def format(self, **properties: object) -> Any:
        """The one format that has these XlsxWriter properties."""
        key = tuple(sorted(properties.items()))
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format({"valign": "top", **properties})
        return self._formats[key]

    def add_sheet(self, title: str, widths: list[float], *, header: bool = True) -> Sheet:
        """A sheet set up for A4. With `header`, row 1 is frozen and repeats on every page."""
        sheet = self.workbook.add_worksheet(self._unique_name(title))
        for index, width in enumerate(widths):
            sheet.set_column(index, index, width)
        sheet.set_paper(9)
        if sum(widths) > _PORTRAIT_CHARACTERS:
            sheet.set_landscape()
        sheet.fit_to_pages(max(1, math.ceil(sum(widths) / 200)), 0)
        sheet.set_margins(left=0.6, right=0.5)
        sheet.set_header(f"&L&8 {_margin_text(self._title, 50)}&R&8 {_margin_text(title, 60)}")
        sheet.set_footer(f"&L&7 {_margin_text(self._footer, 110)}&R&8 Page &P of &N")
        if header:
            sheet.freeze_panes(1, 0)
            sheet.repeat_rows(0)
        return sheet

    def write(self, sheet: Sheet, row: int, column: int, value: Cell, **style: object) -> None:
        """Text as text, whatever it starts with, and a number as a number."""
        if isinstance(value, float) and not math.isfinite(value):
            value = None if math.isnan(value) else notation.number(value)
        if value is None or value == "":
            sheet.write_blank(row, column, None, self.format(**style))
        elif isinstance(value, str):
            text = notation.printable(value)[:_LONGEST_TEXT]
            if text.startswith("<r>") and text.endswith("</r>"):
                text += " "  # XlsxWriter would store it unescaped, as rich-text markup.
            if text.startswith(("=", "+", "-", "@")):
                style["quote_prefix"] = True  # It stays text when the cell is edited, too.
            sheet.write_string(row, column, text, self.format(**style))
        else:
            sheet.write_number(row, column, value, self.format(**style))

    def write_header(
        self, sheet: Sheet, row: int, headings: Iterable[str], right: Container[str] = ()
    ) -> None:
        for column, text in enumerate(headings):
            self.write(sheet, row, column, text, **HEADER, **(RIGHT if text in right else LEFT))

    def write_runs(
        self, sheet: Sheet, row: int, column: int, runs: list[notation.Run], **style: object
    ) -> None:
        """Symbols with real subscripts and superscripts."""
        if len(runs) < 2:
            self.write(sheet, row, column, notation.as_text(runs), **style)
            return
        pieces = []
        for text, level in runs:
            script = {"": 0, "sup": 1, "sub": 2}[level]
            pieces += [self.format(font_script=script), notation.printable(text)]
        sheet.write_rich_string(row, column, *pieces, self.format(**style))

    def close(self) -> bytes:
        self.workbook.close()
        return self._file.getvalue()

    def _unique_name(self, title: str) -> str:
        words = re.sub(r"[\[\]:*?/\\]", " ", notation.printable(title))
        words = " ".join(words.split()).strip("' ") or "Table"
        # Excel keeps the name History for itself.
        taken = {"history", *map(str.casefold, self.workbook.sheetnames)}
        name, copy = _shorten(words, _LONGEST_NAME), 1
        while name.casefold() in taken:
            copy += 1
            name = f"{_shorten(words, _LONGEST_NAME - len(f' ({copy})'))} ({copy})"
        return name


def number_format(decimals: int | None) -> str:
    """Excel's format for so many decimals, or for powers of ten."""
    return "0.000E+00" if decimals is None else f"{0:.{decimals}f}"


def _shorten(name: str, most: int) -> str:
    """Cut from the middle, because titles often differ only in their last word: "X" or "Y"."""
    most -= sum(ord(c) > 0xFFFF for c in name[:most] + name[-8:])  # Excel counts these twice.
    if len(name) <= most:
        return name
    last = name.rpartition(" ")[2]
    tail = f"… {last}" if len(last) <= 8 and most > 16 else "…"
    head = name[: max(1, most - len(tail) + 1)]
    head = head.rpartition(" ")[0] if " " in head[len(head) // 2 :] else head[:-1]
    return head.rstrip(" ,") + tail


def _margin_text(text: str, most: int) -> str:
    """In a header "&" starts a command, and XlsxWriter takes "&[" and "&G" so even doubled."""
    line = " ".join(notation.printable(text).split())[:most]
    return re.sub(r"&(?=[\[G])", "& ", line).replace("&", "&&")
