"""Every view of an export."""

import textwrap
from collections.abc import Iterator
from functools import partial

from seiscode.jobs.export.run import Exported
from seiscode.jobs.export.spectra import FACTOR_TO_ENTER
from seiscode.report.document import Block, Facts, Figure, Notice, Paragraph, page_of
from seiscode.report.figures.curves import Curve, curves
from seiscode.report.json_data import Json, versioned
from seiscode.report.notation import printable
from seiscode.report.report import Report
from seiscode.working import Table, column

_FACTOR = f"Scale factor to enter: {FACTOR_TO_ENTER}."


def export_report(exported: Exported) -> Report:
    return Report(
        lambda: _data(exported),
        lambda: _text(exported),
        lambda for_workbook: page_of(_blocks(exported, drawn=not for_workbook)),
        tables=lambda: _tables(exported),
        files=lambda: {name: partial(bytes, content) for name, content in exported.files.items()},
        notices=exported.warnings,
    )


def _data(exported: Exported) -> Json:
    functions = [
        vars(f) | {"period_s": f.period_s.tolist(), "value_g": f.value_g.tolist()}
        for f in exported.functions
    ]
    names, warnings = list(exported.files), list(exported.warnings)
    return versioned(functions=functions, files=names, warnings=warnings)


def _text(exported: Exported) -> str:
    about = (printable(f"{f.name}: {f.title}. {f.includes}") for f in exported.functions)
    lines = [textwrap.fill(text, 96, subsequent_indent="  ") for text in about]
    return "\n".join([*lines, _FACTOR] if lines else [])


def _tables(exported: Exported) -> Iterator[Table]:
    for f in exported.functions:
        yield Table(f.name, (column("Period", f.period_s, "s"), column("Value", f.value_g, "g")))
    if exported.forces:
        yield exported.forces


def _blocks(exported: Exported, drawn: bool) -> Iterator[Block]:
    yield from (Notice(warning, "warning") for warning in exported.warnings)
    yield Paragraph(f"The files are {', '.join(exported.files)}.")
    if functions := exported.functions:
        yield Notice(_FACTOR)
        yield Facts(tuple((f.name, f"{f.title}. {f.includes}") for f in functions))
    if functions and drawn:
        lines = [Curve(f.period_s, f.value_g, f.name) for f in functions]
        yield Figure(curves(lines, "Period (s)", "Acceleration (g)").svg(), "As exported.")
