"""A sheet of cells, and the limits on its size."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from seiscode.errors import Problem
from seiscode.inputs.source import Source

MAX_ROWS = 2_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 20_000_000
MAX_SHEETS = 1000
MAX_UNPACKED_BYTES = 500_000_000


@dataclass(frozen=True)
class Unusable:
    """A cell that is a fault only if it is used. `cause` completes "weight is ..."."""

    cause: str


NO_STORED_VALUE = Unusable(
    "a formula with no stored value. Open the file in Excel or LibreOffice, recalculate and save."
)
DATE = Unusable(
    "a date or time. Excel turns entries such as 1-5 into dates: "
    "format the cell as Text or Number and type it again."
)

Cell = str | float | bool | Unusable | None
"""Text is stripped and never empty. In a CSV file numbers are still text."""
Row = tuple[Cell, ...]
Merge = tuple[int, int, int, int]
"""First row, first column, last row and last column."""
Wanted = Callable[[str], bool]


def error_value(text: str) -> Unusable:
    return Unusable(f"the error {text}. Fix the formula, recalculate and save.")


@dataclass(frozen=True)
class Sheet:
    """`rows[0][0]` is A1. Rows differ in length, and a blank one may be empty."""

    file: str
    name: str
    """Empty for a text file."""
    rows: tuple[Row, ...]
    merges: tuple[Merge, ...] = ()
    """A merged range keeps its value in its first cell only."""
    hidden: bool = False
    separator: str = ""
    """Of a text file; a space stands for any run of spaces."""
    reordered: bool = False
    """Of a DataFrame whose index shows that its rows were reversed or sorted."""

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row] if 0 <= row < len(self.rows) else ()
        return cells[column] if 0 <= column < len(cells) else None

    def shown(self, row: int, column: int) -> Cell:
        """As `cell`, but every cell of a merged range has the range's value."""
        value = self.cell(row, column)
        if value is None:
            for top, left, bottom, right in self.merges:
                if top <= row <= bottom and left <= column <= right:
                    return self.cell(top, left)
        return value

    def filled_rows(self) -> Iterator[int]:
        return (i for i, row in enumerate(self.rows) if row and row.count(None) < len(row))

    def row_name(self, row: int) -> str:
        return str(row + 1)

    def column_name(self, column: int) -> str:
        return column_letters(column)

    def place(self, row: int | None = None, column: int | None = None) -> str:
        """Such as "sheet Storeys, D7"."""
        parts = [f"sheet {self.name}"] if self.name else []
        if row is not None:
            parts.append(f"row {row + 1}" if column is None else address(row, column))
        return ", ".join(parts)

    def problem(self, cause: str, row: int | None = None, column: int | None = None) -> Problem:
        return Problem(cause, self.file, self.place(row, column))


def column_letters(column: int) -> str:
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


class Grid:
    """Collects the cells of one file, sheet by sheet, and stops at the limits."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._rows: list[Row] = []
        self._cells = 0

    def add(self, index: int, cells: Row, times: int = 1) -> None:
        if index < 0:
            raise ValueError("rows count from 1")
        self._cells += len(cells) * times
        if index + times > MAX_ROWS:
            raise self.over_limit(MAX_ROWS, "rows")
        if len(cells) > MAX_COLUMNS:
            raise self.over_limit(MAX_COLUMNS, "columns")
        if self._cells > MAX_CELLS:
            raise self.over_limit(MAX_CELLS, "cells")
        gap = index - len(self._rows)
        if gap > 0:
            self._cells += gap
            self._rows.extend([()] * gap)
        self._rows[index : index + times] = [cells] * times

    def take(self) -> tuple[Row, ...]:
        rows, self._rows = tuple(self._rows), []
        return rows

    def sheet(self, name: str, merges: list[Merge], hidden: bool) -> Sheet:
        if merges:
            _blank_covered_cells(self._rows, merges)
        return Sheet(self._source.name, name, self.take(), tuple(merges), hidden)

    def over_limit(self, limit: int, what: str) -> Exception:
        return self._source.error(f"the file has more than the limit of {limit:,} {what}.")


def _blank_covered_cells(rows: list[Row], merges: list[Merge]) -> None:
    """A file may keep values under a merged range, where its author cannot see them.

    One sweep down the rows, so that the cost does not depend on the ranges' areas.
    """
    waiting, firsts = sorted(merges, reverse=True), {merge[:2] for merge in merges}
    covered_down_to = np.full(max(map(len, rows), default=0), -1, np.int32)
    lowest = -1
    for row, cells in enumerate(rows):
        while waiting and waiting[-1][0] <= row:
            _, left, bottom, right = waiting.pop()
            covered_down_to[left : right + 1] = bottom
            lowest = max(lowest, bottom)
        if cells and row <= lowest:
            kept = list(cells)
            for column in [column for column, cell in enumerate(cells) if cell is not None]:
                if covered_down_to[column] >= row and (row, column) not in firsts:
                    kept[column] = None
            rows[row] = tuple(kept)
