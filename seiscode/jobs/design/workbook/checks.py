"""The checks that recalculate."""

from collections.abc import Sequence

from seiscode.codes.live import DEMAND, LIMIT, LiveCheck, unless_stale
from seiscode.jobs.design.workbook.book import HEADER_ROW, LiveBook
from seiscode.report.document import STATUS_WORDS, cite
from seiscode.report.styles import LEFT, NOTE
from seiscode.report.workbook import Area

_COLUMNS = {"Check": 40, "Clause": 18, "Direction": 11, "Value": 12, "Must be": 11, "Limit": 12}
_COLUMNS |= {"Unit": 7, "Status": 16}
_NOT_ALL = "These are not all the checks, and give no verdict. The full list is in Checks as run."


def add_live_checks(book: LiveBook, checks: Sequence[LiveCheck]) -> None:
    about = "The checks that follow zone, soil, system, I and R."
    sheet = book.add_live_sheet("Live checks", [*_COLUMNS.values()], "modal", about)
    book.write(sheet, 1, 0, _NOT_ALL, **NOTE, **LEFT)
    book.write_header(sheet, HEADER_ROW, _COLUMNS, right=("Value", "Limit"))
    for row, live in enumerate(checks, HEADER_ROW + 1):
        check, d = live.as_run, live.as_run.direction or ""
        bound = "at most" if check.bound == "max" else "at least"
        texts = {0: check.title, 1: cite(check.clause), 2: d.upper(), 6: check.unit}
        for at, text in (texts | {4: bound if live.limit else ""}).items():
            book.write(sheet, row, at, text, **LEFT)
        shown = "0.0" if check.unit else "0.000"
        for at, formula, value in ((3, live.demand, check.demand), (5, live.limit, check.limit)):
            if formula:
                text = formula.excel().replace("@", d)
                book.formula(sheet, row, at, text, value, num_format=shown)
        status = unless_stale(live.reach, live.status).excel().replace("@", d)
        status = status.replace(DEMAND.excel(), f"D{row + 1}").replace(LIMIT.excel(), f"F{row + 1}")
        book.formula(sheet, row, 7, status, STATUS_WORDS[check.status], **LEFT)
    book.colour_statuses(sheet, Area(sheet.name, HEADER_ROW + 1, 7, len(checks)))
