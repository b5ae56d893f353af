"""LibreOffice's ods. Repeated empty rows and cells are counted, never written out."""

import re
from zipfile import ZipFile

from seiscode.inputs.source import Source
from seiscode.inputs.tables.archive import Attributes, parse_part
from seiscode.inputs.tables.sheet import (
    DATE,
    MAX_COLUMNS,
    MAX_SHEETS,
    NO_STORED_VALUE,
    Cell,
    Grid,
    Merge,
    Sheet,
    Wanted,
    error_value,
)

_CELLS = ("table:table-cell", "table:covered-table-cell")
_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")
_MAX_SPACES = 1000


def read_ods(source: Source, archive: ZipFile, wanted: Wanted) -> list[Sheet]:
    reader = _Reader(source, wanted)
    parse_part(archive, "content.xml", reader.start, reader.end, reader.characters)
    return reader.sheets


class _Reader:
    def __init__(self, source: Source, wanted: Wanted) -> None:
        self.sheets: list[Sheet] = []
        self._wanted, self._grid = wanted, Grid(source)
        self._hidden_styles: set[str] = set()
        self._style = ""
        self._table: Attributes = {}
        self._cell: Attributes = {}
        self._merges: list[Merge] = []
        self._cells: list[Cell] = []
        self._text: list[str] = []
        self._row = self._column = self._row_repeat = 0
        self._skipped_depth = self._paragraph_depth = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        if self._skipped_depth or self._is_skipped(tag, attributes):
            self._skipped_depth += 1
        elif tag in _CELLS:
            self._cell, self._text = attributes, []
        elif tag == "text:p":
            self._paragraph_depth += 1
            self._text.append("\n")
        elif tag == "table:table-row":
            self._column, self._cells = 0, []
            self._row_repeat = _count(attributes, "table:number-rows-repeated")
        elif tag == "text:s":
            self._text.append(" " * min(_count(attributes, "text:c"), _MAX_SPACES))
        elif tag in ("text:tab", "text:line-break"):
            self._text.append("\t" if tag == "text:tab" else "\n")
        elif tag == "table:table":
            self._table, self._row, self._merges = attributes, 0, []
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif attributes.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def _is_skipped(self, tag: str, attributes: Attributes) -> bool:
        if tag == "table:table":
            return not self._wanted(attributes.get("table:name", ""))
        return tag == "office:annotation" or tag.startswith("draw:")

    def characters(self, text: str) -> None:
        if self._paragraph_depth and not self._skipped_depth:
            self._text.append(text)

    def end(self, tag: str) -> None:
        if self._skipped_depth:
            self._skipped_depth -= 1
        elif tag in _CELLS:
            self._end_cell(covered=tag == _CELLS[1])
        elif tag == "text:p":
            self._paragraph_depth -= 1
        elif tag == "table:table-row":
            if self._cells:
                self._grid.add(self._row, tuple(self._cells), self._row_repeat)
            self._row += self._row_repeat
        elif tag == "table:table":
            if len(self.sheets) == MAX_SHEETS:
                raise self._grid.over_limit(MAX_SHEETS, "sheets")
            name = self._table.get("table:name", "")
            hidden = self._table.get("table:style-name") in self._hidden_styles
            self.sheets.append(self._grid.sheet(name, self._merges, hidden))

    def _end_cell(self, covered: bool) -> None:
        repeat = _count(self._cell, "table:number-columns-repeated")
        value = None if covered else self._value()
        if value is not None:
            if self._column + repeat > MAX_COLUMNS:
                raise self._grid.over_limit(MAX_COLUMNS, "columns")
            self._cells += [None] * (self._column - len(self._cells)) + [value] * repeat
            bottom = self._row + _count(self._cell, "table:number-rows-spanned") - 1
            right = self._column + _count(self._cell, "table:number-columns-spanned") - 1
            if bottom > self._row or right > self._column:
                self._merges.append((self._row, self._column, bottom, right))
        self._column += repeat

    def _value(self) -> Cell:
        cell, text = self._cell, "".join(self._text).strip()
        kind, has_formula = cell.get("office:value-type"), "table:formula" in cell
        if cell.get("calcext:value-type") == "error" or (has_formula and _ERROR.fullmatch(text)):
            return error_value(text)
        if kind in ("float", "percentage", "currency"):
            return float(cell["office:value"])
        if kind == "boolean":
            return cell["office:boolean-value"] == "true"
        if kind in ("date", "time"):
            return DATE
        if has_formula and kind is None and not self._text:
            return NO_STORED_VALUE
        return cell.get("office:string-value", "").strip() or text or None


def _count(attributes: Attributes, name: str) -> int:
    return max(1, int(attributes.get(name, 1)))
