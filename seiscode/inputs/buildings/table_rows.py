"""Which rows under a header are data, and which are totals, notes or working."""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from math import isclose

from seiscode.inputs.buildings.header import Column, Header
from seiscode.inputs.buildings.names import words
from seiscode.inputs.buildings.storey_names import rank
from seiscode.inputs.buildings.synonyms import ELEVATION
from seiscode.inputs.tables.numbers import CellError, Mark, is_number, parse_quantity
from seiscode.inputs.tables.sheet import Cell, Unusable

_TOTALS = {"total", "totals", "subtotal", "sum", "σ", "σw", "σwi", "∑", "average", "mean"}
_BESIDE_TOTAL = {
    *("grand", "sub", "seismic", "weight", "mass", "height", "load", "w", "wi", "kn"),
    *("of", "the", "all", "building", "storeys", "floors"),
}
_NOTE = re.compile(r"(notes?|nb|remarks?|source|prepared|checked|approved)\b|[*#]", re.IGNORECASE)
_WORDS_OF_A_SENTENCE = 5


@dataclass
class Rows:
    data: list[int] = field(default_factory=list)
    totals: list[int] = field(default_factory=list)
    others: list[int] = field(default_factory=list)
    doubtful: list[int] = field(default_factory=list)
    """Those of the data that may as well be working."""


def sort_rows(header: Header, columns: list[Column], mark: Mark | None, is_storeys: bool) -> Rows:
    sheet = header.sheet
    sorter = _Sorter(header, columns, mark, is_storeys)
    rows = Rows()
    below = [row for row in sheet.filled_rows() if row > header.last_row]
    for position, row in enumerate(below):
        cells = sorter.cells(row)
        is_apart = bool(rows.data) and row > rows.data[-1] + 1
        if not cells or sheet.rows[row] in sheet.rows[header.first_row : header.last_row + 1]:
            rows.others.append(row)
        elif sorter.is_total(row):
            rows.totals.append(row)
        elif is_apart and sorter.is_another_header(row):
            rows.others += below[position:]
            break
        else:
            (rows.others if sorter.is_note(row) else rows.data).append(row)
    sorter.drop_working_beneath(rows)
    if len(rows.data) > 2 and is_storeys and sorter.is_sum_of_the_others(rows.data):
        rows.totals.append(rows.data.pop())
    rows.doubtful = sorter.doubtful(rows) if is_storeys else []
    above = (row for row in sheet.filled_rows() if row < header.first_row)
    rows.others += [row for row in above if sum(map(is_number, sheet.rows[row])) > 1]
    rows.others.sort()
    return rows


def _is_total_label(text: str) -> bool:
    said = set(words(text))
    return bool(said & _TOTALS) and said <= _TOTALS | _BESIDE_TOTAL


def _has_figure(cell: Cell) -> bool:
    if isinstance(cell, str):
        return bool(re.match(r"[-+−]?\s?[.,]?\d", cell))
    return isinstance(cell, float | Unusable)


@dataclass
class _Sorter:
    header: Header
    columns: list[Column]
    mark: Mark | None
    is_storeys: bool

    def __post_init__(self) -> None:
        fields = {column.index: column.entry for column in self.columns if column.entry}
        self.numeric = [index for index, entry in fields.items() if entry.is_numeric]
        self.needed = [i for i in self.numeric if fields[i].required or fields[i].name == ELEVATION]
        self.name = next((i for i, entry in fields.items() if entry.name == "name"), -1)

    def cells(self, row: int) -> list[Cell]:
        cells = (self.header.sheet.cell(row, column.index) for column in self.columns)
        return [cell for cell in cells if cell is not None]

    def figures(self, row: int, among: list[int]) -> int:
        return sum(_has_figure(self.header.sheet.shown(row, index)) for index in among)

    def names_a_storey(self, row: int) -> bool:
        name = self.header.sheet.cell(row, self.name)
        return self.is_storeys and name is not None and rank(str(name)) is not None

    def is_total(self, row: int) -> bool:
        # In a DataFrame, loc["Total"] = sum() adds up the storeys' numbers too.
        if _is_total_label(self.header.sheet.row_name(row)):
            return True
        if not self.needed or self.names_a_storey(row):
            return False
        cells = self.header.sheet.rows[row][: max(self.name, *self.numeric) + 1]
        label = next((c for c in cells if isinstance(c, str) and not _has_figure(c)), "")
        # A whole row named "Sum tank" is data; one named "Total seismic weight" is not.
        if self.figures(row, self.needed) < len(self.needed):
            return not _TOTALS.isdisjoint(words(label))
        # No total fills in a direction or a material.
        required = (c.index for c in self.columns if c.entry and c.entry.required)
        worded = (i for i in required if i != self.name and i not in self.numeric)
        return _is_total_label(label) and not any(self.header.sheet.cell(row, i) for i in worded)

    def is_another_header(self, row: int) -> bool:
        cells = [self.header.sheet.cell(row, index) for index in self.numeric]
        worded = sum(isinstance(cell, str) and cell[0].isalpha() for cell in cells)
        is_data = self.figures(row, self.numeric) or self.names_a_storey(row)
        return worded > 1 and not is_data and not self.is_note(row)

    def doubtful(self, rows: Rows) -> list[int]:
        """The first row after a total, or after a gap under named storeys, that names none."""
        for position, (before, row) in enumerate(pairwise(rows.data), start=1):
            if row == before + 1 or any(map(self.names_a_storey, rows.data[position:])):
                continue
            follows_total = any(before < total < row for total in rows.totals)
            follows_names = position > 1 and all(map(self.names_a_storey, rows.data[:position]))
            if follows_total or follows_names:
                return [row]
        return []

    def is_note(self, row: int) -> bool:
        cells = self.cells(row)
        if all(re.fullmatch(r"\(\d\d?\)|[-=_:`~ ]+", str(cell)) for cell in cells):
            return True
        if self.figures(row, self.numeric) or self.names_a_storey(row):
            return False
        first = next(str(cell) for cell in self.header.sheet.rows[row] if cell is not None)
        is_sentence = len(cells) == 1 and len(first.split()) >= _WORDS_OF_A_SENTENCE
        return bool(self.needed and (is_sentence or _NOTE.match(first))) or first[:5] == "Note:"

    def drop_working_beneath(self, rows: Rows) -> None:
        """Part-filled rows that a blank row or a total parts from the table are not of it."""
        if not self.needed:
            return
        kept = len(rows.data)
        for position in range(len(rows.data) - 1, 0, -1):
            row = rows.data[position]
            if self.names_a_storey(row) or not self._is_part_filled(row, rows.data[0]):
                break
            first, *others = self.cells(row)
            is_title = not others and len(str(first).split()) > 2
            if row > rows.data[position - 1] + 1 or (
                is_title and not self.figures(row, self.numeric)
            ):
                kept = position
        rows.others += rows.data[kept:]
        del rows.data[kept:]

    def _is_part_filled(self, row: int, model: int) -> bool:
        figures = self.figures(row, self.numeric)
        if not self.is_storeys or self.name < 0:
            first = self.cells(row)[0]
            is_worded = self.columns[0].index in self.numeric and not _has_figure(first)
            return figures == 0 or is_worded
        is_named = [self.header.sheet.cell(r, self.name) is not None for r in (row, model)]
        is_short = figures < min(2, self.figures(model, self.numeric))
        return figures == 0 or (any(is_named) and is_short)

    def is_sum_of_the_others(self, rows: list[int]) -> bool:
        """Whether the last row is a total, with no label or one such as "Overall" or "W ="."""
        *above, last = rows
        sheet = self.header.sheet
        if self.names_a_storey(last):
            return False
        sums = {}
        for index in self.numeric:
            if sheet.cell(last, index) is None:
                continue
            cells = [sheet.shown(row, index) for row in rows]
            try:
                *parts, total = [parse_quantity(c, self.mark)[0] for c in cells if c is not None]
            except CellError:
                return False
            sums[index] = len(parts) > 1 and isclose(sum(parts), total, rel_tol=1e-3)
        if (name := sheet.cell(last, self.name)) is not None:
            # A storey may weigh as much as all the others, but is not also as tall as they are.
            is_as_tall = any(sums.get(index) for index in self.needed)
            is_labelled = _BESIDE_TOTAL.issuperset(words(str(name)))
            matches = sum(sums.values())
            return (is_as_tall and matches > 1) or (is_labelled and matches > 0)
        is_odd_one = any(sheet.cell(row, self.name) is not None for row in above)
        is_odd_one = is_odd_one or self.figures(last, self.needed) == 0 or len(sums) > 1
        return bool(sums) and all(sums.values()) and is_odd_one
