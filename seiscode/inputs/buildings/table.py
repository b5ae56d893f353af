"""A table in a sheet to the rows of a description."""

from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from seiscode.building.schema import Entry, sheet_title
from seiscode.errors import Key
from seiscode.inputs.buildings.header import Column, Header
from seiscode.inputs.buildings.names import fold, words
from seiscode.inputs.buildings.reading import Place, Reading, TableRow, listed
from seiscode.inputs.buildings.storey_names import are_storey_names
from seiscode.inputs.buildings.storey_order import STOREYS, Unstated
from seiscode.inputs.buildings.storey_table import (
    HEIGHT,
    WEIGHT,
    StoreyLayout,
    interpret_storeys,
    only_possible_mark,
    only_possible_unit,
)
from seiscode.inputs.buildings.synonyms import ELEVATION, MASS
from seiscode.inputs.buildings.table_rows import sort_rows
from seiscode.inputs.buildings.values import (
    conversion_note,
    is_blank,
    label_in_text,
    read_value,
    wrong_unit,
)
from seiscode.inputs.tables.numbers import (
    CellError,
    Mark,
    column_mark,
    decimal_mark,
    parse_quantity,
    quoted,
)
from seiscode.inputs.tables.sheet import Cell, Row, Sheet

MAX_TABLE_ROWS = 20_000

_STANDS_FOR = {ELEVATION: HEIGHT, MASS: WEIGHT}


def place_in(sheet: Sheet, row: int | None = None, column: int | None = None) -> Place:
    return Place(sheet.file, sheet.place(row, column))


def note_ignored_rows(sheet: Sheet, rows: list[int], reading: Reading) -> None:
    names = [sheet.row_name(row) for row in rows]
    reading.note_ignored(place_in(sheet), "row", names, "taken as notes or working, and ignored")


def read_table(
    header: Header, table: Entry, key: Key, reading: Reading
) -> tuple[list[dict[str, Any]], list[int]]:
    """The table's rows, and the sheet's rows under the header that are no part of it."""
    sheet = header.sheet
    reading.places[key] = place_in(sheet)
    if sum(1 for _ in sheet.filled_rows()) > MAX_TABLE_ROWS:
        limit = table.limits.get("max_length", MAX_TABLE_ROWS)
        cause = f"the table is too long; the limit is {limit} rows of {label_in_text(table)}."
        reading.refuse(place_in(sheet), cause, key)
        return [], []
    rows, others = _Reader(header, table, reading).read(is_storeys=key == STOREYS)
    return reading.keep_rows(key, rows), others


@dataclass
class _Reader:
    header: Header
    table: Entry
    reading: Reading

    def __post_init__(self) -> None:
        self.sheet = self.header.sheet
        self.faulty: set[str] = set()
        self.columns: dict[Entry, Column] = {}

    def at(self, column: Column) -> Place:
        lines = range(self.header.first_row, self.header.last_row + 1)
        row = next((r for r in lines if self.sheet.cell(r, column.index) is not None), lines[0])
        return place_in(self.sheet, row, column.index)

    def read(self, is_storeys: bool) -> tuple[list[TableRow], list[int]]:
        sheet = self.sheet
        below = [row for row in sheet.filled_rows() if row > self.header.last_row]
        unused = self._choose_columns(below)
        if is_storeys:
            unused = self._find_name_column(unused, below)
        numeric = [column.index for entry, column in self.columns.items() if entry.is_numeric]
        mark = decimal_mark(sheet.cell(row, index) for row in below for index in numeric)
        used = sorted(self.columns.values(), key=lambda column: column.index)
        found = sort_rows(self.header, used, mark, is_storeys)
        mark = decimal_mark(sheet.cell(row, index) for row in found.data for index in numeric)
        mark = mark or self._mark_of_heights(found.data)
        self._report_unused_columns(unused, found.data or found.others)
        rows = [TableRow(place_in(sheet, row)) for row in found.data]
        if rows:
            self._check_required()
            self._check_widths(found.data, rows)
        for entry, column in self.columns.items():
            self._read_column(entry, column, dict(zip(found.data, rows, strict=True)), mark)
        for row in rows:
            row.faulty |= self.faulty | {_STANDS_FOR.get(name, name) for name in self.faulty}
        for number in found.doubtful:
            cause = (
                "this row stands apart from the table, and may be a storey or working. "
                "Move it up against the other storeys, or onto another sheet."
            )
            self.reading.refuse(place_in(sheet, number), cause)
        for total in found.totals:
            self.reading.note(place_in(sheet, total), "this row is a total, and was skipped.")
        if is_storeys and rows:
            rows = interpret_storeys(rows, self._layout(), self.reading)
        return rows, found.others

    def _has_values(self, index: int, rows: list[int]) -> bool:
        return any(self.sheet.cell(row, index) is not None for row in rows)

    def _choose_columns(self, below: list[int]) -> list[Column]:
        """Keeps one column for each field, and returns the others."""
        unused = []

        def has_values(column: Column) -> bool:
            return self._has_values(column.index, below)

        ranked = sorted(
            self.header.columns, key=lambda c: (not has_values(c), not c.has_fitting_unit)
        )
        has_weight = bool(self.header.names & {WEIGHT, MASS})
        for column in ranked:
            entry = column.entry
            # Such as "DL (kN)" or "M (kN·m)" beside a weight.
            is_working = entry and (
                (has_weight and entry.name.endswith("_per_m2"))
                or _STANDS_FOR.get(entry.name) in self.header.names
            )
            if entry is None or (is_working and not column.has_fitting_unit):
                unused.append(Column(column.index, column.text, unit=column.unit))
            elif entry not in self.columns:
                self.columns[entry] = column
            elif entry.name != "name" and column.has_fitting_unit and has_values(column):
                self._second_column(entry, column)
            else:
                unused.append(column)
        return sorted(unused, key=lambda column: column.index)

    def _find_name_column(self, unused: list[Column], below: list[int]) -> list[Column]:
        """Storey names under a heading such as "Location" still show the order of the rows."""
        if any(entry.name == "name" for entry in self.columns):
            return unused
        for column in unused:
            cells = (self.sheet.cell(row, column.index) for row in below)
            if not column.unit and are_storey_names([str(c) for c in cells if c is not None]):
                entry = next(e for e in self.header.vocabulary.entries if e.name == "name")
                self.columns[entry] = replace(column, entry=entry, is_ours=True)
                self.reading.note(self.at(column), "this column was read as the storeys' names.")
                return [other for other in unused if other is not column]
        return unused

    def _mark_of_heights(self, rows: list[int]) -> Mark | None:
        column = next((c for e, c in self.columns.items() if e.name in (HEIGHT, ELEVATION)), None)
        if column is None:
            return None
        cells = [self.sheet.cell(row, column.index) for row in rows]
        return only_possible_mark(cells, column.unit or "")

    def _second_column(self, entry: Entry, column: Column) -> None:
        first = self.columns[entry]
        name, text = self.sheet.column_name(first.index), quoted(first.text)
        other = f"column {name}" if name == text else f"{text} in column {name}"
        cause = f"{quoted(column.text)} and {other} both give the {label_in_text(entry)}."
        self.reading.refuse(self.at(column), f"{cause} Rename or remove one.")
        self.faulty.add(entry.name)

    def _report_unused_columns(self, unused: list[Column], rows: list[int]) -> None:
        vocabulary = self.header.vocabulary
        given = {_STANDS_FOR.get(entry.name, entry.name) for entry in self.columns}
        free = [e for e in vocabulary.entries if _STANDS_FOR.get(e.name, e.name) not in given]
        ignored = []
        for column in unused:
            if not self._has_values(column.index, rows):
                continue
            fitting = [e for e in free if Column(0, "", e, column.unit).has_fitting_unit]
            misspelt = vocabulary.misspelt(column.text, fitting)
            meant = vocabulary.mentioned(column.text, fitting) or ([misspelt] if misspelt else [])
            if misspelt and fold(column.text).startswith(fold(misspelt.label)):
                meant = [misspelt]
            if meant:
                names = " or ".join(f'"{entry.header}"' for entry in meant)
                cause = f"{quoted(column.text)} is not a known column. Did you mean {names}?"
                self.reading.refuse(self.at(column), cause)
                self.faulty.update(entry.name for entry in meant)
            else:
                name, text = self.sheet.column_name(column.index), quoted(column.text)
                ignored.append(name if name == text else f"{name} ({text})")
        headed = {column.index for column in self.header.columns}
        filled = {i for r in rows for i, cell in enumerate(self.sheet.rows[r]) if cell is not None}
        ignored += [f"{self.sheet.column_name(i)} (no header)" for i in sorted(filled - headed)]
        self.reading.note_ignored(place_in(self.sheet), "column", ignored)

    def _check_required(self) -> None:
        given = {_STANDS_FOR.get(n, n) for n in (*(e.name for e in self.columns), *self.faulty)}
        unknown = [column.text for column in self.header.columns if column.entry is None]
        for entry in self.header.vocabulary.entries:
            if entry.required and entry.name not in given:
                cause = f'there is no column "{entry.header}".'
                if unknown:
                    cause += f" Not known: {listed([quoted(text) for text in unknown])}."
                self.reading.refuse(place_in(self.sheet, self.header.first_row), cause)
                self.faulty.add(entry.name)

    def _check_widths(self, numbers: list[int], rows: list[TableRow]) -> None:
        """A comma inside a number, or a gap in spaced text, shifts the cells after it."""
        sheet, header = self.sheet, self.header
        width = max(len(row) for row in sheet.rows[header.first_row : header.last_row + 1])
        # Some programs end every line but the header with a comma.
        padding = 1 if all(sheet.rows[number][width:] == (None,) for number in numbers) else 0
        for number, row in zip(numbers, rows, strict=True):
            cells = sheet.rows[number]
            if sheet.separator == " " and len(cells) != width:
                advice = "Save the table as CSV, so that gaps and spaces are kept."
            elif (
                sheet.separator == "," and len(cells) > width + padding and _has_split_number(cells)
            ):
                advice = "Write numbers without commas, or put them in quotation marks."
            else:
                continue
            cause = f"this row has {len(cells)} cells, but the header has {width}. {advice}"
            self.reading.refuse(row.place, cause)
            row.faulty.update(entry.name for entry in header.vocabulary.entries)

    def _read_column(
        self, entry: Entry, column: Column, rows: dict[int, TableRow], table_mark: Mark | None
    ) -> None:
        cells = {number: self.sheet.shown(number, column.index) for number in rows}
        for number, row in rows.items():
            row.places[entry.name] = place_in(self.sheet, number, column.index)
        cells = {
            number: cell
            for number, cell in cells.items()
            if not is_blank(entry, cell) and entry.name not in rows[number].faulty
        }
        mark = column_mark(cells.values(), table_mark, self.sheet.separator)
        unit = self._unit(entry, column, list(cells.values()), mark) if entry.is_numeric else ""
        if unit is None:
            self.faulty.add(entry.name)
            return
        converted: dict[str, None] = {}
        for number, cell in cells.items():
            row = rows[number]
            try:
                row.values[entry.name], from_unit = read_value(entry, cell, mark, unit)
                converted[from_unit] = None
            except CellError as error:
                self.reading.refuse(row.places[entry.name], f"{label_in_text(entry)} is {error}")
                row.faulty.add(entry.name)
        if units := list(filter(None, converted)):
            self.reading.note(self.at(column), conversion_note(entry, units))

    def _unit(
        self, entry: Entry, column: Column, cells: list[Cell], mark: Mark | None
    ) -> str | None:
        """The unit of the column's bare figures, or None after saying why there is none."""
        if cells and not column.has_fitting_unit:
            cause = f"{label_in_text(entry)} is {wrong_unit(entry, column.unit)}"
            self.reading.refuse(self.at(column), cause)
            return None
        if column.unit or entry.unit in ("", "s"):
            return column.unit or ""
        bare = []
        for cell in cells:
            with suppress(CellError):
                figure, unit = parse_quantity(cell, mark)
                bare += [figure] if figure and not unit else []
        if not bare:
            return ""
        if possible := only_possible_unit(entry.name, bare):
            told = f"{label_in_text(entry)} has no unit; only {possible} suits its values."
            self.reading.note(self.at(column), told)
            return possible
        example = f"{entry.label} ({'t' if entry.name == MASS else entry.unit})"
        cause = f'{quoted(column.text)} has no unit. Put it in the header, as in "{example}".'
        self.reading.refuse(self.at(column), cause)
        return None

    def _layout(self) -> StoreyLayout:
        is_template = self.sheet.cell(0, 0) == sheet_title(self.table.label)
        height = next((c for e, c in self.columns.items() if e.name == HEIGHT), Column(0, ""))
        is_key = height.text.casefold() == HEIGHT
        order: Unstated = "ambiguous"
        is_ours = all(c.is_ours and e.name not in _STANDS_FOR for e, c in self.columns.items())
        if is_ours and not self.sheet.reordered:
            order = "upward" if is_template or is_key else "upward, with a note"
        is_stated = bool({"storey", "interstorey", "to"}.intersection(words(height.text)))
        return StoreyLayout(place_in(self.sheet), order, is_template or is_key or is_stated)


def _has_split_number(row: Row) -> bool:
    """Whether two neighbouring cells could be the halves of one number."""
    texts = [cell if isinstance(cell, str) else "" for cell in row]
    return any(a[-1:].isdigit() and b[:1].isdigit() for a, b in pairwise(texts))
