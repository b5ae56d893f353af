"""The comparison as the command line prints it."""

import textwrap
from collections.abc import Iterator

from seiscode.jobs.compare.report import tables
from seiscode.jobs.compare.result import CodeComparison
from seiscode.report.notation import cells, printable
from seiscode.units import DIRECTIONS
from seiscode.working import Table

_WIDTH = 96


def compare_summary(result: CodeComparison) -> str:
    lines = [result.name, ""] if result.name else []
    for direction in DIRECTIONS:
        lines += [*_aligned(tables.headline(result, direction)), ""]
    for case in result.cases:
        design, terms = case.result, case.result.findings.terms
        lines.append(f"{design.code_title}: {design.verdict}")
        remarks = [f"Forces: {terms.force_level}.", f"Drift: {case.drift_level}."]
        for remark in (*remarks, *(f"Warning: {warning}" for warning in design.warnings)):
            lines += textwrap.wrap(remark, _WIDTH, initial_indent="  ", subsequent_indent="    ")
    lines += ["", *textwrap.wrap(tables.NOT_LIKE_FOR_LIKE, _WIDTH)]
    return printable("\n".join(lines))


def _aligned(table: Table) -> Iterator[str]:
    yield table.title
    columns = [[c.heading, f"({c.unit})" * bool(c.unit), *cells(c)] for c in table.columns]
    first, *widths = (max(map(len, column)) for column in columns)
    for label, *rest in zip(*columns, strict=True):
        yield "  ".join([label.ljust(first), *map(str.rjust, rest, widths)]).rstrip()
