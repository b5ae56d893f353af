"""The jobs select and match."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from seiscode.errors import InputError
from seiscode.inputs.spectrum_table import read_spectrum_table
from seiscode.jobs.design.run import run_design
from seiscode.jobs.job import GROUND_MOTION, Form, Job, Output
from seiscode.jobs.refusals import parse_options, refusal
from seiscode.jobs.request import BUILDING, RECORD_ARGUMENTS, FileInput, Request
from seiscode.jobs.suite.options import MatchOptions, SelectOptions, TargetOptions
from seiscode.report.report import REPORT_FORMATS, Report


def _select(options: SelectOptions, request: Request) -> Report:
    from seiscode.jobs.suite.selection import select_suite

    return _run(select_suite, options, request)


def _match(options: MatchOptions, request: Request) -> Report:
    from seiscode.jobs.suite.matching import match_suite

    return _run(match_suite, options, request)


def _run(fit: Callable[..., Any], options: TargetOptions, request: Request) -> Report:
    from seiscode.jobs.suite.report.views import suite_report

    table = request.source("table")
    notes: tuple[str, ...] = ()
    if table and options.spectrum:
        raise refusal("table", "the spectrum's rows are given too. Choose one target.")
    try:
        if table:
            points, notes = read_spectrum_table(table)
            given = {name: getattr(options, name) for name in options.model_fields_set}
            options = parse_options(type(options), {**given, "spectrum": points})
        file = request.building() if request.files.get("building") else None
        # Records are often kept a folder to an earthquake.
        found = request.records(subfolders=True)
        with request.progress("Computing") as progress:
            design = run_design(file, named_records=False) if file else None
            result = fit(found.records, options, design, found.notes, progress)
    except InputError as error:
        of_table = (table and p.key == ("spectrum",) for p in error.problems)
        keyed = zip(error.problems, of_table, strict=True)
        raise InputError(*(replace(p, key=("table",)) if hit else p for p, hit in keyed)) from None
    return replace(suite_report(result), warnings=(*notes, *result.warnings))


_FILES = (
    RECORD_ARGUMENTS,
    replace(
        BUILDING, required=False, argument="", note="The target is this building's code spectrum."
    ),
    FileInput("table", "Target table", "The target, headed Period (s) and Sa (g).", required=False),
)
_OUTPUT = Output((*REPORT_FORMATS, "at2", "txt"))
_TARGET = ("zone", "soil", "importance", "period_s")

SELECT = Job(
    "Select records",
    _select,
    SelectOptions,
    _FILES,
    _OUTPUT,
    form=Form(GROUND_MOTION, first=(*_TARGET, "count", "pairs"), live=False),
    details="Example: seiscode select records --building office.xlsx --out suite",
)
MATCH = Job(
    "Match records",
    _match,
    MatchOptions,
    _FILES,
    _OUTPUT,
    form=Form(GROUND_MOTION, first=(*_TARGET, "tolerance"), live=False),
    details="Example: seiscode match bhuj.dat --zone IV --soil medium --importance 1 --period 1 "
    "--out matched",
)
