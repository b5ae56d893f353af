"""The sheets of values: summary, checks, working and tables that no live sheet holds."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from textwrap import wrap

from seiscode.analysis.result import DesignResult
from seiscode.jobs.design.workbook.book import (
    HEADER_ROW,
    HEADING,
    LEFT,
    NOTE,
    RIGHT,
    Listed,
    LiveBook,
)
from seiscode.report import notation
from seiscode.report.csv_table import header
from seiscode.report.document import (
    Block,
    Checks,
    Document,
    Facts,
    Paragraph,
    Section,
    Working,
    cite,
    evidence_legend,
    walk,
)
from seiscode.report.sheets import add_checks, add_document, add_steps, add_table
from seiscode.report.workbook import HEADER, Sheet, number_format
from seiscode.working import Check, Step, Table

_KIND = "As run"
_MOST_STACKED_ROWS = 50
_FIRST_WIDTH, _WIDTH = 26.0, 17.0
_NOTE_COLUMNS = 6
# How the titles begin of the tables that live sheets hold.
_LIVE_TABLES = (
    "Seismic weight from floor loads",
    "Distribution of the base shear",
    *(
        f"{title} along "
        for title in (
            *("Static results", "Modes", "Mode shapes", "Modal forces", "Modal shears"),
            *("Modal drifts", "Modal overturning", "Modal displacements", "CQC coefficients"),
            *("Combined shears", "Design actions", "Drift"),
        )
    ),
)


def add_summary(book: LiveBook, document: Document) -> None:
    """The words of the document. Its first page's tables are put into words too."""
    summary = [_in_words(block) for block in document.summary]
    summary += map(Paragraph, evidence_legend(document))
    sections = tuple(replace(s, blocks=_prose(s.blocks)) for s in document.sections)
    add_document(book, replace(document, summary=_prose(summary), sections=sections))
    book.contents.append(Listed("Summary", _KIND, "Verdict, base shear, assumptions and warnings."))


def _in_words(block: Block) -> Block:
    if isinstance(block, Checks):
        return Facts(tuple((_place(check), check.message) for check in block.checks))
    if not isinstance(block, Table):
        return block
    labels, *rest = map(notation.cells, block.columns)
    return Facts(
        tuple(
            (
                header(column),
                "; ".join(f"{at}: {cell}" for at, cell in zip(labels, cells, strict=True)),
            )
            for column, cells in zip(block.columns[1:], rest, strict=True)
        )
    )


def _place(check: Check) -> str:
    storey = f"storey {check.storey}" if check.storey else ""
    return ", ".join(filter(None, (check.title, (check.direction or "").upper(), storey)))


def _prose(blocks: Iterable[Block]) -> tuple[Block, ...]:
    return tuple(
        replace(block, blocks=_prose(block.blocks)) if isinstance(block, Section) else block
        for block in blocks
        if not isinstance(block, Table | Working | Checks)
    )


def add_values(book: LiveBook, result: DesignResult, document: Document, is_live: bool) -> None:
    add_checks(book, result.checks, "Checks as run")
    book.contents.append(Listed("Checks as run", _KIND, "Every check, with its remarks."))
    held = set(_live_steps(result)) if is_live else set()
    if steps := [pair for pair in _steps(document.sections, "") if pair[1] not in held]:
        add_steps(book, steps, "Working as run")
        book.contents.append(Listed("Working as run", _KIND, "The steps that are not live."))
    tables = [
        block
        for block in dict.fromkeys(b for b in walk(document.sections) if isinstance(b, Table))
        if not (is_live and block.title.startswith(_LIVE_TABLES))
    ]
    if short := [table for table in tables if _is_short(table)]:
        _stack(book, short)
    for table in tables:
        if not _is_short(table):
            about = f"{_title(table)}. {table.note}".strip()
            book.contents.append(Listed(add_table(book, table).name, _KIND, about))


def _is_short(table: Table) -> bool:
    longest = max(
        (len(cell) for row in table.rows for cell in row if isinstance(cell, str)), default=0
    )
    return len(table.rows) <= _MOST_STACKED_ROWS and longest <= 2 * _WIDTH


def _live_steps(result: DesignResult) -> Iterator[Step | Table]:
    yield from (*result.parameters, *result.weight_working[-1:])
    for found in result.directions.values():
        yield from found.static.load.working
        if found.modal:
            yield from (*found.modal.working, *found.modal.scaling.working)


def _steps(blocks: Iterable[Block], title: str) -> Iterator[tuple[str, Step]]:
    for block in blocks:
        if isinstance(block, Section):
            yield from _steps(block.blocks, f"{title}: {block.title}" if title else block.title)
        elif isinstance(block, Working):
            yield from ((title, step) for step in block.steps)


def _title(table: Table) -> str:
    return f"{table.title} ({cite(table.clause)})" if table.clause else table.title


def _stack(book: LiveBook, tables: Sequence[Table]) -> None:
    """Short tables share a sheet, which keeps the list of sheets short."""
    widest = max(_NOTE_COLUMNS, *(len(table.columns) for table in tables))
    widths = [_FIRST_WIDTH, *[_WIDTH] * (widest - 1)]
    sheet = book.add_sheet("Tables as run", widths, header=False)
    sheet.fit_to_pages(1, 0)
    row = 0
    for table in tables:
        book.contents.append(Listed(sheet.name, _KIND, _title(table), row + HEADER_ROW))
        book.write(sheet, row, 0, _title(table), **{**HEADING, "bottom": 0})
        if table.note:
            row += 1
            sheet.merge_range(row, 0, row, _NOTE_COLUMNS - 1, "", book.format())
            book.write(sheet, row, 0, table.note, text_wrap=True, **NOTE)
            sheet.set_row(row, 12 * len(wrap(table.note, int(sum(widths[:_NOTE_COLUMNS])))) + 3)
        _write_table(book, sheet, row + 1, table, widths)
        row += len(table.rows) + 3


def _write_table(
    book: LiveBook, sheet: Sheet, top: int, table: Table, widths: Sequence[float]
) -> None:
    lines = [1] * (len(table.rows) + 1)
    for at, column in enumerate(table.columns):
        is_text = all(value is None or isinstance(value, str) for value in column.values)
        side = LEFT if is_text else RIGHT
        shown = {} if is_text else {"num_format": number_format(notation.column_decimals(column))}
        for index, value in enumerate((header(column), *column.values)):
            style = {"text_wrap": True, **shown} if index else HEADER
            book.write(sheet, top + index, at, value, **style, **side)
            if isinstance(value, str):
                lines[index] = max(lines[index], len(wrap(value, int(widths[at]) - 2)))
    for index, count in enumerate(lines):
        if count > 1:
            sheet.set_row(top + index, min(15 * count, 409))
