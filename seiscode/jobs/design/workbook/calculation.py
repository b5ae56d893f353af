"""The sheet of named steps, and the code's tables that they look up."""

from collections.abc import Iterator, Mapping, Sequence

from seiscode.analysis.result import DesignResult
from seiscode.codes.live import Formulas, Line, Lookup
from seiscode.jobs.design.workbook.book import (
    HEADER_ROW,
    HEADING,
    LEFT,
    NOTE,
    RIGHT,
    Area,
    Listed,
    LiveBook,
)
from seiscode.jobs.design.workbook.floors import model_reach
from seiscode.report.csv_table import header
from seiscode.report.document import cite
from seiscode.report.workbook import HEADER, Sheet, number_format
from seiscode.units import DIRECTIONS

_COLUMNS = {"Step": 34, "Clause": 19, "X, or both": 23, "Y": 23, "Unit": 6, "Name": 15, "Note": 52}
_FIRST_VALUE = 2


def add_calculation(book: LiveBook, result: DesignResult, formulas: Formulas) -> None:
    about = "Zone, I, R, period, Sa/g, base shear and scaling, step by step."
    sheet = book.add_live_sheet("Calculation", [*_COLUMNS.values()], model_reach(result), about)
    for at, heading in enumerate(_COLUMNS):
        side = RIGHT if at - _FIRST_VALUE in (0, 1) else LEFT
        book.write(sheet, HEADER_ROW, at, heading, **HEADER, **side)
    sheet.set_row(1, 5)
    groups = {"Building": tuple(_building(result)), **formulas.lines}
    if result.systems:
        groups["Response spectrum method"] = tuple(_modal(result, formulas))
    row = HEADER_ROW
    for heading, lines in groups.items():
        row += 1
        sheet.set_row(row, 21)
        for at in range(len(_COLUMNS)):
            book.write(sheet, row, at, None if at else heading, valign="bottom", **HEADING)
        for line in lines:
            row += 1
            _write_line(book, sheet, row, line)


def _write_line(book: LiveBook, sheet: Sheet, row: int, line: Line) -> None:
    texts = {0: line.title, 1: cite(line.clause), 4: line.unit}
    for at, text in texts.items():
        book.write(sheet, row, at, text, **LEFT)
    book.write(sheet, row, 5, line.name.replace("@", "x, _y"), **LEFT, **NOTE)
    book.write(sheet, row, 6, line.note, **LEFT, **NOTE)
    style = {"num_format": number_format(line.decimals), "bold": True, **RIGHT}
    values = line.value if isinstance(line.value, Mapping) else {DIRECTIONS[0]: line.value}
    for d, value in values.items():
        at = _FIRST_VALUE + DIRECTIONS.index(d)
        formula = line.formula if isinstance(line.formula, str) else line.formula[d]
        book.formula(sheet, row, at, formula.replace("@", d), value, **style)
        book.define(line.name.replace("@", d), Area(sheet.name, row, at))


def _building(result: DesignResult) -> Iterator[Line]:
    height, note = float(result.assembly.floors.level_m[-1]), "From the sheet Weights."
    weight = result.seismic_weight_kN
    yield Line("Seismic weight, W", "W_total", "SUM([weight:])", weight, "kN", None, note, 1)
    yield Line("Sum of storey heights", "height_total", "SUM([height:])", height, "m", decimals=2)


def _modal(result: DesignResult, formulas: Formulas) -> Iterator[Line]:
    modals = {d: found.modal for d, found in result.directions.items() if found.modal}
    yield formulas.combination
    yield Line(
        "Base shear of all modes",
        "V_modal_@",
        "[combined_shear_@]",
        {d: modal.unscaled_base_shear_kN for d, modal in modals.items()},
        "kN",
        result.modal_rules.combination_clause,
        "From the Modal sheets, before scaling.",
        1,
    )
    yield from formulas.scaling
    scaled = {d: modal.scaled.storey_shear_kN[0] for d, modal in modals.items()}
    yield Line("Design base shear", "V_design_@", "scale_@*V_modal_@", scaled, "kN", decimals=1)


def add_lookups(book: LiveBook, lookups: Sequence[Lookup]) -> None:
    sheet = book.add_plain_sheet("Code tables", [30, *[20] * 3, *[14] * 2])
    book.contents.append(Listed(sheet.name, "Record", "The tables that the formulas look up."))
    row = 0
    for lookup in lookups:
        table = lookup.table
        title = f"{table.title} ({cite(table.clause)})" if table.clause else table.title
        book.write(sheet, row, 0, title, **{**HEADING, "bottom": 0})
        whole = Area(sheet.name, row + 2, 0, len(table.rows), len(table.columns))
        book.define(lookup.name, whole)
        for at, name in enumerate(lookup.column_names):
            book.define(name, Area(sheet.name, whole.row, at, whole.rows))
        for at, column in enumerate(table.columns):
            book.write(sheet, row + 1, at, header(column), **HEADER, **LEFT)
            for index, value in enumerate(column.values):
                book.write(sheet, whole.row + index, at, value, **LEFT)
        row += whole.rows + 3
