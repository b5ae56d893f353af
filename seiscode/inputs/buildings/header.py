"""Where a table's header is, and what each column holds."""

import re
from dataclasses import dataclass, replace
from itertools import islice

from seiscode.building.schema import Entry, entries
from seiscode.inputs.buildings.names import Match, Vocabulary, fold, split_unit, words
from seiscode.inputs.buildings.storey_order import STOREYS
from seiscode.inputs.buildings.storey_table import extra_columns
from seiscode.inputs.buildings.synonyms import COLUMNS, ELEVATION, STOREY_COLUMNS
from seiscode.inputs.buildings.values import own_unit
from seiscode.inputs.tables.quantities import is_unit, unit_factor
from seiscode.inputs.tables.sheet import Sheet

_ROWS_SEARCHED = 300
_COLUMNS_SEARCHED = 100


@dataclass(frozen=True)
class Column:
    index: int
    text: str
    entry: Entry | None = None
    unit: str | None = None
    is_ours: bool = False

    @property
    def has_fitting_unit(self) -> bool:
        if self.entry is None or self.unit is None or not self.entry.is_numeric:
            return True
        return unit_factor(self.unit, own_unit(self.entry)) is not None


@dataclass(frozen=True)
class Header:
    sheet: Sheet
    vocabulary: Vocabulary
    first_row: int
    last_row: int
    """Of the header, which may have a second line and a row of units."""
    columns: tuple[Column, ...]

    @property
    def names(self) -> set[str]:
        return {column.entry.name for column in self.columns if column.entry}


def find_header(sheet: Sheet, table: Entry, least: int = 1) -> Header | None:
    """The row that names most of the table's fields, if it names `least` of them."""
    columns = entries(table.part)
    if table.key == STOREYS:
        vocabulary = Vocabulary((*columns, *extra_columns(columns)), STOREY_COLUMNS, of_rows=True)
    else:
        vocabulary = Vocabulary(columns, COLUMNS, of_rows=True)
    rows = list(islice(sheet.filled_rows(), _ROWS_SEARCHED))
    ours = {entry.header for entry in columns}
    rows = [row for row in rows if ours.issubset(sheet.rows[row])][:1] or rows
    best, best_score = None, (least, -1, 0)
    for row in rows:
        for last in (row, row + 1):
            if not _is_words(sheet, last):
                break
            header = _with_units(Header(sheet, vocabulary, row, last, ()))
            with_unit = sum(bool(c.entry and c.entry.unit and c.unit) for c in header.columns)
            score = (len(header.names), with_unit, row - last)
            if score > best_score:
                best, best_score = header, score
    return best


def _is_words(sheet: Sheet, row: int) -> bool:
    """Whether a row could be a header: more words than figures, or two words to begin with."""
    cells = [sheet.cell(row, index) for index in range(_width(sheet, row))]
    filled = [cell for cell in cells if cell is not None]
    kinds = [isinstance(cell, str) and not re.match(r"[-+]?[.,]?\d", cell) for cell in filled]
    return 2 * sum(kinds) > len(kinds) or kinds[:2] == [True, True]


def _width(sheet: Sheet, *rows: int) -> int:
    widths = (len(sheet.rows[row]) for row in rows if row < len(sheet.rows))
    return min(max(widths, default=0), _COLUMNS_SEARCHED)


def _text(cell: object) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else ""


def _with_units(header: Header) -> Header:
    sheet = header.sheet
    width = _width(sheet, header.first_row, header.last_row)
    columns = [column for index in range(width) if (column := _column(header, index))]
    below = {c.index: sheet.cell(header.last_row + 1, c.index) for c in columns if c.entry}
    units = {i: re.sub(r"^in\s+", "", _text(cell).strip("()[] ")) for i, cell in below.items()}
    numeric = [
        c.index for c in columns if c.entry and c.entry.is_numeric and below[c.index] is not None
    ]
    is_units_row = any(fold(units[i]) for i in numeric) and all(
        isinstance(below[i], str) and is_unit(units[i]) for i in numeric
    )
    if is_units_row:
        header = replace(header, last_row=header.last_row + 1)
        columns = [_under(column, units.get(column.index, "")) for column in columns]
    return replace(header, columns=tuple(_as_level(c, header) for c in columns))


def _under(column: Column, unit: str) -> Column:
    if not fold(unit):
        return column
    if column.unit and unit_factor(column.unit, unit) != 1:
        unit = f"{column.unit} or {unit}"
    return replace(column, unit=unit)


def _as_level(column: Column, header: Header) -> Column:
    """A level is a name, unless it is a length: "Level (m)", or "+3.50" in its cells."""
    elevation = next((e for e in header.vocabulary.entries if e.name == ELEVATION), None)
    if not (elevation and column.entry and column.entry.name == "name"):
        return column
    cells = [header.sheet.cell(header.last_row + step, column.index) for step in (1, 2)]
    is_length = bool(column.unit and unit_factor(column.unit, "m")) or (
        "level" in words(column.text)
        and all(re.fullmatch(r"[-+±]?\d+[.,]\d+( ?m)?", str(cell)) for cell in cells)
        and not all(re.fullmatch(r"\d+[.,]0+", str(cell)) for cell in cells)
    )
    return replace(column, entry=elevation, is_ours=False) if is_length else column


def _column(header: Header, index: int) -> Column | None:
    sheet, match = header.sheet, header.vocabulary.match
    top = _text(sheet.cell(header.first_row, index))
    bottom = _text(sheet.cell(header.last_row, index)) if header.last_row > header.first_row else ""
    if not bottom:
        return _matched(index, top, match(top)) if top else None
    if not top and index:
        # A CSV file keeps a merged heading in its first column only.
        top = _text(sheet.shown(header.first_row, index) or sheet.cell(header.first_row, index - 1))
    both = f"{top} ({bottom})" if fold(bottom) and is_unit(bottom) else f"{top} {bottom}"
    if found := match(both):
        return _matched(index, both.strip(), found)
    column = _matched(index, bottom, match(bottom))
    inherited = replace(column, unit=column.unit or split_unit(top)[1])
    if column.entry is None:
        return replace(column, text=both.strip())
    return inherited if inherited.has_fitting_unit else column


def _matched(index: int, text: str, match: Match | None) -> Column:
    if match is None:
        return Column(index, text, unit=split_unit(text)[1])
    return Column(index, text, match.entry, match.unit, match.is_ours)
