"""CSV and its kin: columns parted by commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections.abc import Iterable
from itertools import islice

from seiscode.inputs.source import Source
from seiscode.inputs.tables.sheet import MAX_CELLS, MAX_ROWS, Grid, Sheet
from seiscode.inputs.tables.text import decode_text

# A comma comes last because it is also found inside numbers.
_SEPARATORS = "\t;|,"
_SAMPLE_LINES = 400
_SAMPLE_WIDTH = 2000
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')
_DECIMAL_COMMA = re.compile(r"[-+]?\d+(,\d+)?([eE][-+]?\d+)?")
_SPACED_CELL = re.compile(r'"([^"]*)"|(\S+(?: [(\[][^)\]]{1,20}[)\]])?)')


def read_delimited(source: Source) -> Sheet:
    text = decode_text(source).rstrip("\n")
    grid = Grid(source)
    if text.count("\n") >= MAX_ROWS:
        raise grid.over_limit(MAX_ROWS, "rows")
    if text.lstrip().startswith("<"):
        raise source.error("this is a web page or XML, not a workbook. Save it as xlsx or CSV.")
    lines = text.split("\n")
    if declared := _DECLARED.fullmatch(lines[0]):
        separator, lines[0] = declared[1], ""
    else:
        separator = _separator(lines)
    if separator != " " and text.count(separator) > MAX_CELLS:
        raise grid.over_limit(MAX_CELLS, "cells")
    count = 0
    try:
        for cells in _split(lines, separator):
            grid.add(count, tuple([cell.strip() or None for cell in cells]))
            count += 1
    except (csv.Error, ValueError):
        cause = "a quotation mark is not closed, or a cell is too long."
        raise source.error(cause, f"row {count + 1}") from None
    return Sheet(source.name, "", grid.take(), separator=separator)


def _separator(lines: list[str]) -> str:
    filled = (line for line in lines if line.strip() and not line.startswith("#"))
    sample = [_QUOTED.sub("q", line[:_SAMPLE_WIDTH]) for line in islice(filled, _SAMPLE_LINES)]
    counts = {mark: sum(mark in line.strip(" ") for line in sample) for mark in _SEPARATORS}
    with_comma = [line for line in sample if "," in line]
    words = [line for line in with_comma if not all(map(_DECIMAL_COMMA.fullmatch, line.split()))]
    # "3,2576" is two cells only under a header such as "height,weight".
    if not any(line.count(",") == 1 and ", " not in line for line in words) and (
        len(words) <= len(with_comma) / 4
        and not any(re.search(r"[a-z)], [a-z]", line.lower()) for line in words[-1:])
    ):
        counts[","] = 0
    most = max(counts.values())
    if most == 0 or most < len(sample) / 10:
        return " "
    return next(mark for mark, count in counts.items() if count >= 0.6 * most)


def _split(lines: list[str], separator: str) -> Iterable[list[str]]:
    if separator == " ":
        yield from ([a or b for a, b in _SPACED_CELL.findall(line)] for line in lines)
        return
    # An open quotation would swallow the rows after it, and with them this closing blank line.
    ended = (f"{line}\n" for line in (*lines, ""))
    cells: list[str] = []
    for index, row in enumerate(csv.reader(ended, delimiter=separator, skipinitialspace=True)):
        if index:
            yield cells
        cells = row
    if cells:
        raise csv.Error
