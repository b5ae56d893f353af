"""The block of numbers on a sheet, with the notes beside it set apart."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

from seiscode.errors import InputError
from seiscode.inputs.records.plain.table import SUBSTANTIAL, Table
from seiscode.inputs.records.plain.text import LONGEST_HEADER, text_table
from seiscode.inputs.tables.frames import FrameSheet
from seiscode.inputs.tables.numbers import is_number
from seiscode.inputs.tables.sheet import NO_STORED_VALUE, Cell, Row, Sheet, Unusable

_NAME_OF_A_NOTE = re.compile(
    r"dt|δt|step|interval|rate|freq|npts|points|samples|pga|peak|max|min|mean|average|sum|total"
    r"|duration|scale|magnitude|year",
    re.IGNORECASE,
)


def sheet_table(sheet: Sheet) -> Table | None:
    top = sheet.rows[:LONGEST_HEADER]
    counts = Counter(column for row in top for column, cell in enumerate(row) if _is_sample(cell))
    enough = min(SUBSTANTIAL, max(counts.values(), default=0) / 2)
    columns = sorted(column for column, count in counts.items() if count > enough)
    if not columns:
        return None
    full = [i for i in range(len(top)) if all(_is_sample(sheet.cell(i, c)) for c in columns)]
    typical = full[len(full) // 2] if full else 0
    first = next((i for i in full if not _is_named_value(sheet, i, columns, typical)), 0)
    lines = []
    for index in range(len(sheet.rows)):
        cells = [sheet.cell(index, column) for column in columns]
        for column, cell in zip(columns, cells, strict=True):
            if isinstance(cell, Unusable) and index >= first:
                raise InputError(sheet.problem(f"a sample is {cell.cause}", index, column))
        lines.append("\t".join(map(_text, cells)))
    if isinstance(sheet, FrameSheet):  # A blank line in a file is only spacing.
        for before, row in pairwise(i for i in range(first, len(lines)) if lines[i].strip()):
            if row > before + 1:
                raise InputError(sheet.problem("a sample is missing.", before + 1, columns[-1]))
        steps = {
            int(b) - int(a) for a, b in pairwise(sheet.index) if a.isdecimal() and b.isdecimal()
        }
        if sheet.reordered or len(steps) > 1:
            cause = "the index shows that samples were moved or dropped. If so meant, reset it."
            raise InputError(sheet.problem(cause))
    # A number whose name stands outside the block, as in "dt | 0.02" or "Max | 0.3", is a note.
    beside = [i for i, row in enumerate(top) if _others(row, columns)]
    for index in (*range(first), *range(max(len(lines) - SUBSTANTIAL, first), len(lines))):
        if _is_named_value(sheet, index, columns, typical):
            lines[index] = ""
    table = text_table(lines, sheet.place, "\t")
    if table is None:
        return None
    notes = [
        " ".join(map(_text, top[i] if i < first else _others(top[i], columns))) for i in beside
    ]
    return replace(table, header=notes + table.header)


def _is_named_value(sheet: Sheet, row: int, columns: list[int], typical_row: int) -> bool:
    name = sheet.cell(row, columns[0] - 1)
    if not isinstance(name, str) or sheet.cell(typical_row, columns[0] - 1) is not None:
        return False
    numbers = [is_number(sheet.cell(row, column)) for column in columns]
    return any(numbers) and (not all(numbers) or bool(_NAME_OF_A_NOTE.search(name)))


def _is_sample(cell: Cell) -> bool:
    return cell is NO_STORED_VALUE or is_number(cell)


def _others(row: Row, columns: list[int]) -> list[Cell]:
    inside = set(columns)
    return [cell for column, cell in enumerate(row) if cell is not None and column not in inside]


def _text(cell: Cell) -> str:
    if isinstance(cell, float):
        text = repr(cell).removesuffix(".0")
        return text + "0" if text[-4:-3] == "." and "e" not in text else text  # 1.250 is ambiguous.
    return "" if cell is None or isinstance(cell, Unusable) else " ".join(str(cell).split())
