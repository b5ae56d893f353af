"""The course that select and match take: check, read, compute, write, print."""

import os
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

import typer

from seiscode.cli.motion_run import naming_options
from seiscode.cli.options import print_json
from seiscode.cli.progress import show_progress
from seiscode.errors import InputError, Problem
from seiscode.inputs.building_file import read_building
from seiscode.inputs.source import open_source
from seiscode.inputs.spectrum_table import read_spectrum_table
from seiscode.jobs.record_files import read_record_files
from seiscode.jobs.refusals import parse_options, refusal
from seiscode.jobs.suite.options import TargetOptions
from seiscode.jobs.suite.run import FORMATS, Matching, Selection, parse_formats, write_suite
from seiscode.report.json_data import Json
from seiscode.report.notation import printable

_MOST_FOLDERS = 1000

Result = TypeVar("Result", bound=Selection | Matching)


def run_suite(
    context: typer.Context,
    model: type[TargetOptions],
    run: Callable[..., Result],
    data: Callable[[Result], Json],
    text: Callable[[Result], str],
) -> None:
    given = context.params
    values = {name: given[name] or None for name in model.model_fields}
    notes: tuple[str, ...] = ()
    written = None
    with naming_options(context):
        if given["spectrum"]:
            values["spectrum"], notes = read_spectrum_table(open_source(given["spectrum"]))
        options = parse_options(model, values)
        if given["formats"] is not None and given["out"] is None:
            raise refusal("formats", "there is nowhere to write them. Give --out too.")
        formats = FORMATS if given["formats"] is None else parse_formats(given["formats"])
        building = read_building(given["building"]) if given["building"] else None
        with show_progress("Reading records") as progress:
            files = read_record_files(
                _with_subfolders(given["files"], given["out"]),
                given["dt"],
                given["units"],
                layout=given["layout"],
                components=given["component"] or (),
                progress=progress,
            )
        with show_progress("Computing") as progress:
            result = run(options, files.records, building, files.notes, progress)
        if given["out"]:
            others = [Path(given[name]) for name in ("building", "spectrum") if given[name]]
            with show_progress("Writing the report") as progress:
                inputs = [*files.paths, *others]
                written = write_suite(result, Path(given["out"]), formats, inputs, progress)

    lines = ["Nothing was written. Add --out DIR for the report and the records."]
    if written:
        lines = [*(f"Wrote {path}" for path in written.paths), *written.notices]
    if given["as_json"]:
        print_json(data(result))
    else:
        print(text(result), end="\n\n", flush=True)
    for warning in (*notes, *result.warnings):
        print(f"Warning: {printable(warning)}", file=sys.stderr)
    if written or not given["as_json"]:
        print(*lines, sep="\n", file=sys.stderr if given["as_json"] else sys.stdout)


def _with_subfolders(names: list[str], out: Path | None) -> Iterator[str | Path]:
    """Records are often kept a folder to an earthquake. Our own output is not searched."""
    skipped = Path(out).resolve() if out else None
    for name in names:
        found = []
        for count, (folder, inner, files) in enumerate(os.walk(name)):
            if count >= _MOST_FOLDERS:
                cause = f"this holds more than the limit of {_MOST_FOLDERS:,} folders."
                raise InputError(Problem(cause, name))
            shown = (one for one in inner if not one.startswith("."))
            inner[:] = sorted(one for one in shown if Path(folder, one).resolve() != skipped)
            if any(not file.startswith((".", "~$")) for file in files):
                found.append(folder)
        yield from found or [name]
