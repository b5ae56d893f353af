"""Find the block of numbers in lines of text, and read it quickly."""

import csv
import math
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

import numpy as np

from seiscode.inputs.records.channel import check_limit, other_quantity, refusal
from seiscode.inputs.records.lines import split_numbers
from seiscode.inputs.records.plain.labels import column_labels
from seiscode.inputs.records.plain.table import SUBSTANTIAL, Table
from seiscode.inputs.source import Source
from seiscode.inputs.tables.delimited import read_delimited
from seiscode.inputs.tables.numbers import CellError, Mark, decimal_mark, parse_number, quoted
from seiscode.inputs.tables.sheet import MAX_CELLS
from seiscode.units import Array

LONGEST_HEADER = 2000
_SNIFFED_LINES, _SNIFFED_WIDTH = 300, 2000

_WORDS = re.compile(r"[^-+−–\d.,;|\"'eEdD\s]")
_FIGURE = re.compile(r"\d")
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d-\d\d-\d{4}|(?<![\d.])\d\d?\.\d\d?\.\d{4}")
_STARTS_AS_NUMBER = re.compile(r"[-+]?[.,]?\d")
_ENDS_AS_NUMBER = re.compile(r"(^|\s)[-+]?[\d.,]*\d$")
_MISSING = re.compile(r"[-+]?(nan|inf(inity)?|n/?a|null|none|#n/a|#[\w/]+[!?]|\*{1,20}|\?)", re.I)


@dataclass(frozen=True)
class _Dialect:
    separator: str
    mark: Mark | None

    def cells(self, line: str) -> list[str]:
        if self.separator == " ":
            return split_numbers(line.replace('"', ""))
        try:
            cells = next(csv.reader([line], delimiter=self.separator, skipinitialspace=True), [])
        except csv.Error:
            cells = [line]
        while cells and not cells[-1].strip():
            cells.pop()
        return [cell.strip() for cell in cells]


def text_table(
    lines: list[str], place: Callable[[int], str], separator: str | None = None
) -> Table | None:
    """The file's one block of numbers; None if it has none."""
    first = _first_numeric_line(lines)
    if first is None:
        return None
    dialect = _dialect(lines[first : first + _SNIFFED_LINES], separator)
    stop = _first_line_of_words(lines, first)
    width = len(dialect.cells(lines[first]))
    start = _start_with_damaged_rows(lines, first, width, dialect)
    _check_what_follows(lines, stop, width, dialect, place)
    while not _FIGURE.search(lines[stop - 1]):
        stop -= 1
    body = lines[start:stop]
    rows = np.arange(start, stop)
    if not all(map(str.strip, body, [' \t,;|"'] * len(body))):
        rows = np.array([i for i in range(start, stop) if lines[i].strip(' \t,;|"')])
        body = [lines[i] for i in rows]

    def place_of(row: int) -> str:
        return place(int(rows[row]))

    check_limit(len(body))
    values = _in_bulk(body, dialect)
    if values is None:
        values = _cell_by_cell(body, dialect, place_of)
    filled = np.flatnonzero(~np.isnan(values).all(axis=0))
    header = [line[:_SNIFFED_WIDTH] for line in lines[:start] if line.strip(' \t,;|"')]
    labels = column_labels(header, dialect.separator, values.shape[1])
    return Table(values[:, filled], header, [labels[i] for i in filled] if labels else [], place_of)


def _is_numeric(line: str) -> bool:
    line = line[:_SNIFFED_WIDTH]
    return bool(_FIGURE.search(line)) and not _WORDS.search(line) and not _DATE.search(line)


def _first_numeric_line(lines: list[str]) -> int | None:
    """Where the first substantial run of numbers starts; failing that, the longest."""
    sizes: dict[int, int] = {}
    start = None
    for index, line in enumerate(lines[:LONGEST_HEADER]):
        if _is_numeric(line):
            start = index if start is None else start
            sizes[start] = sizes.get(start, 0) + 1
            if sizes[start] >= SUBSTANTIAL or len(line) > _SNIFFED_WIDTH:
                return start
        elif line.strip(' \t,;|"'):
            start = None
    return max(sizes, key=lambda start: (sizes[start], start), default=None)


def _dialect(sample: list[str], separator: str | None) -> _Dialect:
    numeric = [line[:_SNIFFED_WIDTH] for line in sample if _is_numeric(line)]
    if separator is None:
        whole = (line + '"' * (line.count('"') % 2) for line in numeric)
        separator = read_delimited(Source("", "\n".join(whole).encode())).separator
        # Tabs and blanks together only line the numbers up.
        if separator == "\t" and any(re.search(r"\d +[-+.\d]|^\t", line) for line in numeric):
            separator = " "
    cells = (cell for line in numeric for cell in _Dialect(separator, None).cells(line))
    return _Dialect(separator, decimal_mark(islice(cells, 2 * _SNIFFED_LINES)))


def _first_line_of_words(lines: list[str], start: int) -> int:
    chunk = 10_000
    for at in range(start, len(lines), chunk):
        text = "\n".join(lines[at : at + chunk])
        if found := _WORDS.search(text):
            return at + text.count("\n", 0, found.start())
    return len(lines)


def _is_damaged_row(line: str, width: int, dialect: _Dialect) -> bool:
    """Whether a line with words in it is really a row of the data."""
    cells = dialect.cells(line)
    if len(cells) != width or _DATE.search(line) or re.search(r"\d[/:]\d", line):
        return False
    if width > 1 and re.fullmatch(r"0[.,]?0*", cells[0]):
        return True
    if width > 1 and dialect.separator != " " and all(map(_ENDS_AS_NUMBER.search, cells)):
        return any(map(_STARTS_AS_NUMBER.match, cells))
    return all(
        (_MISSING.fullmatch(cell) and cell[0] not in "*?")
        or (_STARTS_AS_NUMBER.match(cell) and not re.search(r"[^\W\d]{2}", cell))
        for cell in cells
    )


def _start_with_damaged_rows(lines: list[str], first: int, width: int, dialect: _Dialect) -> int:
    """A bad cell in one of the first rows must not turn the rows above it into a header."""
    start = first
    for index in range(first - 1, -1, -1):
        line = lines[index]
        cells = dialect.cells(line)
        if not cells:
            continue
        if _is_numeric(line):
            bare_count = width == 1 and line.strip().isdecimal() and float(line) > 0
            if len(cells) != width or (bare_count and dialect.mark):
                break
            start = index
        elif _is_damaged_row(line, width, dialect):
            start = index
        elif len(cells) != width or (width > 1 and not _STARTS_AS_NUMBER.match(cells[0])):
            break
    return start


def _check_what_follows(
    lines: list[str], stop: int, width: int, dialect: _Dialect, place: Callable[[int], str]
) -> None:
    """Notes, velocity and displacement may follow the data. More numbers may not."""
    if stop == len(lines):
        return
    rest = lines[stop : stop + LONGEST_HEADER]
    cells = dialect.cells(rest[0])
    resumes = next((i for i, line in enumerate(rest) if _is_numeric(line)), None)
    if resumes is not None and other_quantity(" ".join(rest[:resumes])):
        if not any(re.match(r"\W*acc", line, re.IGNORECASE) for line in lines[stop + resumes :]):
            return
    elif _is_damaged_row(rest[0], width, dialect) or (
        len(cells) <= width and cells and (resumes == 1 or _STARTS_AS_NUMBER.match(cells[0]))
    ):
        _cell_by_cell(rest[:1], dialect, lambda _: place(stop))
    if resumes is not None:
        raise refusal(
            f"the numbers are interrupted by {quoted(rest[0])}. "
            "A plain file holds one block of numbers, with its components side by side.",
            place(stop),
        )


def _in_bulk(body: list[str], dialect: _Dialect) -> Array | None:
    """Full rows of ordinary numbers, at the speed of NumPy; None if they are anything else."""
    if len(body) < SUBSTANTIAL or dialect.mark == "?":
        return None
    if dialect.mark == ",":
        if any("." in line for line in body) or dialect.separator == ",":
            return None
        body = [line.replace(",", ".") for line in body]
    delimiter = None if dialect.separator == " " else dialect.separator
    _check_size(len(body), len(dialect.cells(body[0])))
    try:
        values = np.loadtxt(body[:-1], delimiter=delimiter, quotechar='"', comments=None, ndmin=2)
        last = [float(cell) for cell in dialect.cells(body[-1])]
        if not (np.isfinite(values).all() and np.isfinite(last).all()):
            return None
        return np.vstack((values, last + [np.nan] * (values.shape[1] - len(last))))
    except ValueError:
        return None


def _cell_by_cell(body: list[str], dialect: _Dialect, place: Callable[[int], str]) -> Array:
    rows = [dialect.cells(line) for line in body]
    width = max(map(len, rows))
    _check_size(len(rows), width)
    values = np.full((len(rows), width), np.nan)
    for index, cells in enumerate(rows):
        try:
            values[index, : len(cells)] = [_number(cell, dialect.mark) for cell in cells]
        except CellError as error:
            raise refusal(f"a sample is {error}", place(index)) from None
    return values


def _number(cell: str, mark: Mark | None) -> float:
    if not cell:
        return np.nan
    if _MISSING.fullmatch(cell):
        raise CellError(f"{quoted(cell)}, the mark of a missing value.")
    if mark == "." and "_" not in cell:
        with suppress(ValueError):
            if math.isfinite(number := float(cell)):
                return number
    return parse_number(cell, mark)


def _check_size(rows: int, width: int) -> None:
    if rows * width > MAX_CELLS:
        raise refusal(f"the file has more than the limit of {MAX_CELLS:,} cells.")
