"""Excel 97-2003 workbooks."""

from io import StringIO
from typing import Any

import xlrd  # type: ignore[import-untyped]

from seiscode.inputs.source import Source
from seiscode.inputs.tables.sheet import DATE, Cell, Grid, Sheet, Wanted, error_value


def read_xls(source: Source, wanted: Wanted) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=source.data,
        logfile=StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
    )
    grid = Grid(source)
    sheets = []
    for name in filter(wanted, book.sheet_names()):
        sheet = book.sheet_by_name(name)
        for index in range(sheet.nrows):
            if cells := tuple(map(_cell, sheet.row_types(index), sheet.row_values(index))):
                grid.add(index, cells)
        merges = [(top, left, b - 1, r - 1) for top, b, left, r in sheet.merged_cells]
        sheets.append(grid.sheet(name, merges, bool(sheet.visibility)))
        book.unload_sheet(name)
    return sheets


def _cell(kind: int, value: Any) -> Cell:
    if kind == xlrd.XL_CELL_NUMBER:
        return float(value)
    if kind == xlrd.XL_CELL_BOOLEAN:
        return bool(value)
    if kind == xlrd.XL_CELL_DATE:
        return DATE
    if kind == xlrd.XL_CELL_ERROR:
        return error_value(xlrd.error_text_from_code.get(value, "#N/A"))
    return str(value).strip() or None
