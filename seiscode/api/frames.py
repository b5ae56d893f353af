"""A report's tables as DataFrames."""

from collections.abc import Iterable, Iterator
from itertools import count, starmap

from pandas import DataFrame

from seiscode.report import notation
from seiscode.report.csv_table import header
from seiscode.report.document import Checks, steps_by_section, walk
from seiscode.report.json_data import check_data
from seiscode.report.report import Report
from seiscode.working import Step, Table


def frames_of(report: Report) -> dict[str, DataFrame]:
    document = report.document(True) if report.document else None
    blocks = list(walk((*document.summary, *document.sections))) if document else []
    whole = list(dict.fromkeys(report.tables()))
    titles = {table.title for table in whole}
    listed = (block for block in blocks if isinstance(block, Table) and block.title not in titles)
    titled = [(table.title, _frame(table)) for table in (*dict.fromkeys(listed), *whole)]
    # The summary's checks are a digest, which may reword those that the sections list in full.
    in_sections = [b for b in walk(document.sections if document else ()) if isinstance(b, Checks)]
    groups = in_sections or [block for block in blocks if isinstance(block, Checks)]
    if checks := dict.fromkeys(check for group in groups for check in group.checks):
        rows = [check_data(check) | {"utilisation": check.utilisation} for check in checks]
        titled.append(("Checks", DataFrame(rows)))
    if steps := list(steps_by_section(document.sections if document else ())):
        titled.append(("Working", DataFrame(starmap(_step_row, steps))))
    names = _distinct(title for title, _ in titled)
    return {name: frame for name, (_, frame) in zip(names, titled, strict=True)}


def _frame(table: Table) -> DataFrame:
    headers = _distinct(map(header, table.columns))
    frame = DataFrame({name: c.values for name, c in zip(headers, table.columns, strict=True)})
    frame.attrs["note"] = table.note
    return frame


def _step_row(section: str, step: Step) -> dict[str, object]:
    return {
        "section": section,
        "title": step.title,
        "clause": step.clause and step.clause.number,
        "symbol": step.symbol,
        "formula": notation.as_text(notation.formula(step)),
        "numbers": notation.as_text(notation.substitution(step)),
        "value": step.value,
        "unit": step.unit,
        "note": step.note,
    }


def _distinct(names: Iterable[str]) -> Iterator[str]:
    taken: set[str] = set()
    for name in names:
        numbered = (name if n == 1 else f"{name} ({n})" for n in count(1))
        taken.add(free := next(each for each in numbered if each not in taken))
        yield free
