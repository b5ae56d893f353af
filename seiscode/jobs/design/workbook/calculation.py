"""The sheet of named steps, and the code's tables that they look up."""

from collections.abc import Sequence

from seiscode.analysis.result import DesignResult
from seiscode.codes.live import Calculation, Formulas, Line, Lookup
from seiscode.formula import cell
from seiscode.jobs.design.workbook.book import HEADER_ROW, Listed, LiveBook
from seiscode.jobs.design.workbook.floors import model_reach
from seiscode.report.csv_table import header
from seiscode.report.document import cite
from seiscode.report.sheets import cited_title
from seiscode.report.styles import HEADING, LEFT, NOTE, RIGHT
from seiscode.report.workbook import Area, Sheet, number_format
from seiscode.units import DIRECTIONS

_COLUMNS = {"Step": 34, "Clause": 19, "X, or both": 23, "Y": 23, "Unit": 6, "Name": 15, "Note": 52}
_FIRST_VALUE = 2


def add_calculation(book: LiveBook, result: DesignResult, formulas: Formulas) -> None:
    about = "Zone, I, R, period, Sa/g, base shear and scaling, step by step."
    sheet = book.add_live_sheet("Calculation", [*_COLUMNS.values()], model_reach(result), about)
    book.write_header(sheet, HEADER_ROW, _COLUMNS, right=("X, or both", "Y"))
    sheet.set_row(1, 5)
    groups = {**_building(result).lines, **formulas.lines}
    row = HEADER_ROW
    for heading, lines in groups.items():
        row += 1
        sheet.set_row(row, 21)
        for at in range(len(_COLUMNS)):
            book.write(sheet, row, at, None if at else heading, valign="bottom", **HEADING)
        for line in lines.values():
            row += 1
            _write_line(book, sheet, row, line)


def _write_line(book: LiveBook, sheet: Sheet, row: int, line: Line) -> None:
    texts = {0: line.title, 1: cite(line.clause), 4: line.unit}
    for at, text in texts.items():
        book.write(sheet, row, at, text, **LEFT)
    book.write(sheet, row, 5, line.name.replace("@", "x, _y"), **LEFT, **NOTE)
    book.write(sheet, row, 6, line.note, **LEFT, **NOTE)
    style = {"num_format": number_format(line.decimals), "bold": True, **RIGHT}
    for d, formula in line.formulas.items():
        at = _FIRST_VALUE + DIRECTIONS.index(d)
        book.formula(sheet, row, at, formula.excel().replace("@", d), formula.evaluate({}), **style)
        book.define(line.name.replace("@", d), Area(sheet.name, row, at))


def _building(result: DesignResult) -> Calculation:
    sheet, note = Calculation("Building"), "From the sheet Weights."
    weight = cell("SUM([weight:])", result.seismic_weight_kN)
    sheet.add("x", "Seismic weight, W", "W_total", weight, "kN", None, note, 1)
    height = cell("SUM([height:])", result.assembly.floors.level_m[-1])
    sheet.add("x", "Sum of storey heights", "height_total", height, "m", decimals=2)
    return sheet


def add_lookups(book: LiveBook, lookups: Sequence[Lookup]) -> None:
    sheet = book.add_plain_sheet("Code tables", [30, *[20] * 3, *[14] * 2])
    book.contents.append(Listed(sheet.name, "Record", "The tables that the formulas look up."))
    row = 0
    for lookup in lookups:
        table = lookup.table
        book.write(sheet, row, 0, cited_title(table), **{**HEADING, "bottom": 0})
        whole = Area(sheet.name, row + 2, 0, len(table.rows), len(table.columns))
        book.define(lookup.name, whole)
        for at, name in enumerate(lookup.column_names):
            book.define(name, Area(sheet.name, whole.row, at, whole.rows))
        book.write_header(sheet, row + 1, map(header, table.columns))
        for at, column in enumerate(table.columns):
            for index, value in enumerate(column.values):
                book.write(sheet, whole.row + index, at, value, **LEFT)
        row += whole.rows + 3
