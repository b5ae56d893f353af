"""Header lines that hold nothing but numbers, and so look like the first samples."""

from dataclasses import replace

import numpy as np

from seiscode.inputs.records.plain.table import SUBSTANTIAL, Table
from seiscode.inputs.records.plain.time_column import rises, starts_evenly
from seiscode.units import Array

_MAX_COUNT_LINES = 3
_OUT_OF_SCALE = 10


def without_numeric_heading(table: Table) -> tuple[Table, list[str]]:
    """The table from its first sample on, and a warning that names what was dropped."""
    if len(table.values) <= SUBSTANTIAL + _MAX_COUNT_LINES:
        return table, []
    skip = _count_lines(table.values) or _lines_of_another_shape(table.values)
    skip = skip or int(_is_heading(table.values[0], table.values[1:]))
    if not skip:
        return table, []
    top, rest = table.values[:skip], table.values[skip:]
    width = int(np.flatnonzero(~np.isnan(rest).all(axis=0))[-1]) + 1
    shown = " ".join(f"{value:g}" for value in top[~np.isnan(top)])
    shorter = replace(table, values=rest[:, :width], place=lambda row: table.place(row + skip))
    return shorter, [f'The opening numbers "{shown}" were read as a header, not as samples.']


def _count_lines(values: Array) -> int:
    """How many opening lines, such as "1560 0.02", hold the count of what follows them."""
    filled = (~np.isnan(values)).sum(axis=1)
    for skip in range(1, _MAX_COUNT_LINES + 1):
        counts = (len(values) - skip, int(filled[skip:].sum()))
        if np.isin(values[:skip], counts).any() and not rises(values[: skip + 3, 0]):
            return skip
    return 0


def _lines_of_another_shape(values: Array) -> int:
    """How many opening lines, such as a step or a date, are plainly not rows of the table."""
    filled = ~np.isnan(values[: _MAX_COUNT_LINES + SUBSTANTIAL])
    usual = filled[-1]
    skip = int((filled == usual).all(axis=1).argmax())
    is_even_below = (filled[skip:] == usual).all()
    if not (0 < skip <= _MAX_COUNT_LINES and is_even_below and filled[:skip, 0].all()):
        return 0
    if usual.sum() > 1 and starts_evenly(values[skip:, 0]):
        # A row that keeps time with the others is one of them, with a cell lost or a note added.
        return 0 if starts_evenly(values[skip - 1 :, 0]) else skip
    widths = filled[:skip].sum(axis=1)
    return skip if (2 * widths < usual.sum()).all() else 0


def _is_heading(row: Array, rest: Array) -> bool:
    """Whole numbers above decimals: a year, azimuths, or the column numbers that pandas writes."""
    stated, below = row[~np.isnan(row)], np.nan_to_num(rest)
    if (stated != stated.round()).any() or (below == below.round()).all():
        return False
    numbered = len(row) > 1 and np.array_equal(stated, np.arange(len(stated)))
    if numbered and (len(row) > 2 or rest[0, 0] <= 0):
        return len(stated) == len(row) or bool(np.isnan(row[0]))
    return bool((np.abs(row) > _OUT_OF_SCALE * np.abs(below).max()).any())
