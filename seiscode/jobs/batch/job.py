"""The job batch."""

import shutil
import weakref
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import mkdtemp

from seiscode.jobs.batch.in_memory import check_buildings
from seiscode.jobs.batch.options import BatchOptions, SweepOptions
from seiscode.jobs.batch.prepare import check_destination
from seiscode.jobs.batch.reply import BatchResults
from seiscode.jobs.batch.report.views import batch_report, copy_batch
from seiscode.jobs.batch.run import run_batch
from seiscode.jobs.examples import OFFICE
from seiscode.jobs.job import IN_OUT, ON_A_BUILDING, Form, Job, Route
from seiscode.jobs.refusals import refusal
from seiscode.jobs.request import BUILDING, Request
from seiscode.report.report import Report, Written


def _batch(options: SweepOptions, request: Request) -> Report:
    source, *more = request.given("building")
    if isinstance(options, BatchOptions) and isinstance(source, Path) and not more:
        return _on_disk(source, options, request)
    if unused := options.model_fields_set - SweepOptions.model_fields.keys():
        raise refusal(min(unused), "this is for a folder, or for one building's file.")
    return batch_report(check_buildings(options, request))


def _on_disk(source: Path, options: BatchOptions, request: Request) -> Report:
    """With nowhere to write yet, it works in a folder that lasts as long as its result."""
    out = request.out or Path(mkdtemp(prefix="seiscode-"))

    kept_in, source_at, is_fresh = out.resolve(), source.resolve(), True

    def write(folder: Path) -> Written:
        nonlocal is_fresh
        was_fresh, is_fresh = is_fresh, False
        if was_fresh and folder.resolve() == kept_in:
            return Written(tuple(finished.paths))
        check_destination(source_at, folder)
        return copy_batch(report, finished.summary, kept_in, ended_ns, folder)

    if request.out is None:
        weakref.finalize(write, shutil.rmtree, out, ignore_errors=True)
    try:
        finished = run_batch(source, out, options, partial(request.progress, "Batch"))
    except KeyboardInterrupt as stop:
        if request.out:
            stop.add_note("Finished items are kept: run the same command to go on.")
        raise

    ended_ns = finished.paths[-1].stat().st_mtime_ns
    where = str(finished.paths[0]) if request.out else "summary.xlsx"
    report = batch_report(finished.summary, finished.reused, where)
    return replace(report, write=write, notices=(*finished.notices, *report.notices))


_SOURCE = replace(
    BUILDING,
    many=True,
    argument="SOURCE",
    note="One building to sweep, or several. The command also takes a folder of them, or of "
    "records.",
)
BATCH = Job(
    "Sweep",
    _batch,
    SweepOptions,
    (_SOURCE,),
    replace(IN_OUT, formats=None),
    Route(BatchResults, ("json", "xlsx"), {"building": OFFICE, "zones": ["III", "IV"]}),
    Form(ON_A_BUILDING, live=False),
    local_options=BatchOptions,
    details="Writes summary.xlsx and summary.json. Run the same command again to go on after an "
    "interruption, or to redo what has changed. Exits with 2 if any item has no result.",
)
