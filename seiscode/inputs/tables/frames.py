"""A pandas DataFrame as an input file, which the table readers take for a workbook of one sheet.

The bytes are the cells in JSON: numbers stay exact, and equal frames have equal checksums.
"""

import json
import math
import re
import sys
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from seiscode.errors import InputError, Problem
from seiscode.inputs.source import Source
from seiscode.inputs.tables.numbers import is_number, quoted
from seiscode.inputs.tables.sheet import MAX_CELLS, MAX_ROWS, Cell, Grid, Sheet, Unusable

FRAME_SIGNATURE = b"\0DataFrame\n"

_NUMBERS_AS_NAMES = (
    "the column names are numbers, and may be a row of data. "
    "Name the columns in words, or read a file that has no header with header=None."
)


def is_frame(value: object) -> bool:
    """Whether this is a DataFrame, or a Series, which is one column. Never imports pandas."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame | pandas.Series)


def frame_source(frame: Any, name: str) -> Source:
    """`name` stands for the file's in messages. Any index but unnamed integers is a column."""
    table = frame.to_frame() if frame.ndim == 1 else frame
    if len(table) > MAX_ROWS or table.size > MAX_CELLS:
        cause = f"the table is over the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells."
        raise InputError(Problem(cause, name))
    header = [_names(table.columns.get_level_values(n)) for n in range(table.columns.nlevels)]
    if any(any(names) and all(map(is_number, filter(None, names))) for names in header):
        raise InputError(Problem(_NUMBERS_AS_NAMES, name))
    columns = [
        [*(names[n] for names in header), *_cells(table.iloc[:, n])] for n in range(table.shape[1])
    ]
    reordered, gap = False, [None] * (len(header) - 1)
    for level in map(table.index.get_level_values, reversed(range(table.index.nlevels))):
        if isinstance(level.name, str):
            columns.insert(0, [level.name, *gap, *_cells(level)])
        elif level.inferred_type == "floating":
            columns.insert(0, [None, *gap, *_cells(level)])
        else:  # Integers are pandas' own count of the rows, even beside a "Total".
            counted = [label for label in level if isinstance(label, int | np.integer)]
            reordered = reordered or counted != sorted(counted)
            if len(counted) < len(level):  # Last, so that a column of names is preferred to it.
                names = [None if isinstance(cell, float) else cell for cell in _cells(level)]
                columns.append(["Name", *gap, *names])
    rows = list(zip(*columns, strict=True))
    content = {"rows": rows, "index": list(map(str, table.index)), "reordered": reordered}
    return Source(name, FRAME_SIGNATURE + json.dumps(content).encode())


def from_numpy(value: object) -> object:
    """A numpy scalar or array as Python's own; a float32 of 3.2 stays 3.2. Else unchanged."""
    if isinstance(value, np.floating):
        return float(str(value))
    if isinstance(value, np.datetime64 | np.timedelta64):
        return str(value)
    return value.tolist() if isinstance(value, np.generic | np.ndarray) else value


def _names(labels: Any) -> list[str | None]:
    """One line of the header, without what pandas makes up for blank or repeated names."""
    if labels.inferred_type == "integer":
        return [None] * len(labels)
    texts = ["" if gap else str(x).strip() for x, gap in zip(labels, labels.isna(), strict=True)]
    names = []
    for text in texts:
        stem = re.sub(r"\.\d+$", "", text)
        name = stem if stem in texts else text
        names.append(None if re.fullmatch(r"|Unnamed: \d+(_level_\d+)?", name) else name)
    return names


def _cells(column: Any) -> list[object]:
    values = zip(column.array, column.isna(), strict=True)
    return [None if gap else _stored(from_numpy(value)) for value, gap in values]


def _stored(value: object) -> object:
    """A cell in JSON. One that cannot be used is a list that holds its type's name."""
    if isinstance(value, bool | float | str):
        return value
    if isinstance(value, Real | Decimal):
        return math.inf if isinstance(value, int) and abs(value) > 1e308 else float(value)
    return [type(value).__name__]


def read_frame(source: Source) -> list[Sheet]:
    content = json.loads(source.data.removeprefix(FRAME_SIGNATURE))
    grid = Grid(source)
    for number, row in enumerate(content["rows"]):
        grid.add(number, tuple(map(_cell, row)))
    reordered, index = bool(content["reordered"]), tuple(map(str, content["index"]))
    return [FrameSheet(source.name, "", grid.take(), reordered=reordered, index=index)]


def _cell(stored: Any) -> Cell:
    if stored is None or isinstance(stored, bool | float):
        return stored
    if isinstance(stored, str):
        return stored.strip() or None
    return Unusable(f"a {stored[0]}, but must be a number or text.")


@dataclass(frozen=True)
class FrameSheet(Sheet):
    """Names rows and columns as the DataFrame prints them."""

    index: tuple[str, ...] = ()

    @property
    def _header_rows(self) -> int:
        return len(self.rows) - len(self.index)

    def row_name(self, row: int) -> str:
        label = self.index[row - self._header_rows] if row >= self._header_rows else "header"
        return label if label.isdecimal() else quoted(label)

    def column_name(self, column: int) -> str:
        names = [str(name) for row in self.rows[: self._header_rows] if (name := row[column])]
        return quoted(" ".join(names)) if names else str(column)

    def place(self, row: int | None = None, column: int | None = None) -> str:
        parts = [] if row is None or row < self._header_rows else [f"row {self.row_name(row)}"]
        parts += [] if column is None else [f"column {self.column_name(column)}"]
        return ", ".join(parts)
