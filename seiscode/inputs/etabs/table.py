"""One exported table: a title, a row of headings, a row of units, and then its rows."""

import math
import re
from dataclasses import dataclass
from itertools import islice

from seiscode.building.reported import Subject, TableRead
from seiscode.errors import InputError, Problem
from seiscode.inputs.etabs.layouts import (
    EXAMPLE_UNITS,
    LAYOUTS,
    OLD_CASE_HEADINGS,
    factor_to_ours,
    fold,
    subject_of,
)
from seiscode.inputs.tables.numbers import (
    CellError,
    column_mark,
    decimal_mark,
    parse_number,
    quoted,
)
from seiscode.inputs.tables.quantities import scaled
from seiscode.inputs.tables.sheet import Cell, Sheet, Unusable

_TITLE = re.compile(r"\s*TABLE\s*:(.*)", re.IGNORECASE | re.DOTALL)
_TITLE_WITHIN = 20
_SUMS = ("total", "totals", "sum", "grandtotal")
_MAX_PROBLEMS = 20


@dataclass(frozen=True, eq=False)
class Row:
    """Numbers are in our units. A blank cell or an absent column has no entry."""

    sheet: Sheet
    index: int
    text: dict[str, str]
    number: dict[str, float]

    @property
    def place(self) -> str:
        return f"{self.sheet.file}, {self.sheet.place(self.index)}"

    def error(self, cause: str) -> InputError:
        return InputError(self.sheet.problem(cause, self.index))

    def agrees_with(self, other: "Row") -> bool:
        """Within the rounding of a second export in other units."""
        return all(
            math.isclose(value, other.number[name], rel_tol=1e-3, abs_tol=1e-9)
            for name, value in self.number.items()
            if name in other.number
        )


@dataclass(frozen=True, eq=False)
class ExportedTable:
    subject: Subject
    title: str
    sheet: Sheet
    rows: tuple[Row, ...]
    has_steps_in_names: bool
    warnings: tuple[str, ...]

    @property
    def place(self) -> str:
        return ", ".join(filter(None, (self.sheet.file, self.sheet.place())))

    @property
    def summary(self) -> TableRead:
        return TableRead(self.subject, self.title, self.place, len(self.rows))

    def error(self, cause: str) -> InputError:
        return InputError(self.sheet.problem(cause))


def read_table(sheet: Sheet) -> ExportedTable | None:
    """None if the sheet holds no table that is of use."""
    title, title_row = _title(sheet)
    subject = subject_of(title)
    if subject is None:
        return None
    header = _header(sheet, title_row, subject)
    if header is None:
        return ExportedTable(subject, title, sheet, (), False, ())
    columns = _columns(sheet, header, subject, title)
    key = next(iter(columns.values()))
    # Some exports drop a row of units that is wholly blank.
    filled = [row for row in sheet.filled_rows() if row > header]
    units = filled[0] if filled and sheet.cell(filled[0], key) is None else None
    indices, left_out = _extent(sheet, [row for row in filled if row != units], columns)
    case = sheet.cell(header, columns["case"]) if "case" in columns else None
    has_steps_in_names = fold(str(case)) in map(fold, OLD_CASE_HEADINGS)
    warnings = tuple(
        f"{sheet.file}, {sheet.place(first)}: the table ends above this row, so it and "
        f"{len(left_out) - 1} more like it are left out. If they belong to it, close the gap."
        for first in left_out[:1]
    )
    rows = _rows(sheet, subject, header, units, columns, indices) if indices else []
    return ExportedTable(subject, title, sheet, tuple(rows), has_steps_in_names, warnings)


def _title(sheet: Sheet) -> tuple[str, int]:
    """Sheet names are cut short, so they serve only where the title was deleted."""
    for index, row in enumerate(sheet.rows[:_TITLE_WITHIN]):
        for cell in row[:_TITLE_WITHIN]:
            if isinstance(cell, str) and (match := _TITLE.fullmatch(cell)):
                return " ".join(match[1].split()), index
    return sheet.name, -1


def _header(sheet: Sheet, title_row: int, subject: Subject) -> int | None:
    """The row with most headings, as notes may have been typed under the title."""
    known = {fold(n) for heading in LAYOUTS[subject].columns.values() for n in heading.names}
    rows = islice((row for row in sheet.filled_rows() if row > title_row), _TITLE_WITHIN)
    return max(
        rows, key=lambda row: len(known & {fold(str(c)) for c in sheet.rows[row]}), default=None
    )


def _columns(sheet: Sheet, header: int, subject: Subject, title: str) -> dict[str, int]:
    """The first of two like headings counts: "Drift/" follows "Drift", and working comes last."""
    found: dict[str, int] = {}
    for index, cell in enumerate(sheet.rows[header]):
        if isinstance(cell, str) and not cell.endswith("/"):
            found.setdefault(fold(cell), index)
    columns, missing = {}, []
    for name, heading in LAYOUTS[subject].columns.items():
        at = next((found[fold(n)] for n in heading.names if fold(n) in found), None)
        if at is not None:
            columns[name] = at
        elif heading.required:
            missing.append(f'"{heading.names[0]}"')
    if missing:
        cause = f"{title} has no column {' or '.join(missing)}. Export it with all of its columns."
        raise InputError(sheet.problem(cause, header))
    return columns


def _extent(
    sheet: Sheet, filled: list[int], columns: dict[str, int]
) -> tuple[list[int], list[int]]:
    """The table's rows, and the rows beneath its end that look like more of it."""
    key = next(iter(columns.values()))

    def is_named(row: int) -> bool:
        name = sheet.cell(row, key)
        return name is not None and fold(str(name)) not in _SUMS

    count = 0
    while count < len(filled) and filled[count] == filled[0] + count and is_named(filled[count]):
        count += 1
    if filled and not count:
        raise InputError(sheet.problem("the table's first row has no name here.", filled[0], key))
    used = [at for at in columns.values() if count and sheet.cell(filled[0], at) is not None]
    named = filter(is_named, filled[count:])
    like = [row for row in named if all(sheet.cell(row, at) is not None for at in used)]
    return filled[:count], like


def _rows(
    sheet: Sheet,
    subject: Subject,
    header: int,
    units: int | None,
    columns: dict[str, int],
    indices: list[int],
) -> list[Row]:
    rows = [Row(sheet, index, {}, {}) for index in indices]
    problems: list[Problem] = []
    headings = LAYOUTS[subject].columns
    numeric = [at for name, at in columns.items() if headings[name].kind != "text"]
    table_mark = decimal_mark(sheet.cell(row, at) for row in indices for at in numeric)
    for name, at in columns.items():
        kind, label = headings[name].kind, sheet.cell(header, at)
        cells = [sheet.cell(index, at) for index in indices]
        unit = "" if units is None else str(sheet.cell(units, at) or "")
        factor = 1.0 if kind == "text" else factor_to_ours(unit, kind)
        if factor is None:
            if unit or headings[name].required:
                stated = f"is in {quoted(unit)}" if unit else "has no unit under its heading"
                cause = f"{label} {stated}, but needs {EXAMPLE_UNITS[kind]}."
                problems.append(sheet.problem(cause, header + 1 if units is None else units, at))
            continue
        mark = column_mark(cells, table_mark, sheet.separator)
        for row, cell in zip(rows, cells, strict=True):
            try:
                if cell is None and (not headings[name].required or subject == "stiffness"):
                    continue
                if kind == "text":
                    row.text[name] = _text(cell)
                else:
                    row.number[name] = scaled(parse_number(cell, mark), factor)
            except CellError as error:
                problems.append(sheet.problem(f"{label} is {error}", row.index, at))
    if problems:
        raise InputError(*problems[:_MAX_PROBLEMS])
    return rows


def _text(cell: Cell) -> str:
    if cell is None or isinstance(cell, Unusable):
        raise CellError(cell.cause if cell else "blank.")
    return f"{cell:.12g}" if isinstance(cell, float) else " ".join(str(cell).split())
