"""The course that every ground-motion command takes: check, read, compute, write, print."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

import typer

from seiscode.building.fields import Part
from seiscode.cli.options import print_json
from seiscode.cli.progress import show_progress
from seiscode.errors import InputError, Problem
from seiscode.jobs.motion.records import RecordResult
from seiscode.jobs.motion.report.files import FORMATS, Report, parse_formats, write_motion
from seiscode.jobs.refusals import parse_options, refusal
from seiscode.report.notation import printable

Options = TypeVar("Options", bound=Part)
Result = TypeVar("Result", bound=RecordResult)

_MOST_FILES_LISTED = 4


def run_on_records(
    context: typer.Context,
    model: type[Options],
    study: Callable[..., Result],
    report: Callable[[Result], Report],
    text: Callable[[Result], str],
) -> None:
    from seiscode.jobs.record_files import read_record_files

    given = context.params
    with naming_options(context):
        options = checked_options(context, model)
        out = given["out"] and Path(given["out"]).resolve()
        if any(Path(name).resolve() == out for name in given["files"]):
            raise refusal("out", "the next run would read the results as records. Choose another.")
        with show_progress("Reading records") as progress:
            files = read_record_files(
                given["files"],
                given["dt"],
                given["units"],
                layout=given["layout"],
                components=given["component"] or (),
                progress=progress,
            )
        with show_progress("Computing") as progress:
            result = study(files.records, options, files.notes, progress)
        show(context, report(result), lambda: text(result), result.warnings, files.paths)


@contextmanager
def naming_options(context: typer.Context) -> Iterator[None]:
    """Word the key of a refusal as the option that the user typed."""
    flags: dict[object, str] = {(p.name,): p.opts[0] for p in context.command.params}
    try:
        yield
    except InputError as error:
        named = (replace(p, place=p.place or flags.get(p.key, "")) for p in error.problems)
        raise InputError(*named) from None


def checked_options(context: typer.Context, model: type[Options]) -> Options:
    """The job's options. Those for output are checked too, so that no work is done in vain."""
    values: dict[str, Any] = {}
    for name in model.model_fields:
        value = context.params[name]
        if isinstance(value, list | tuple):
            value = ",".join(value) if value else None
        values[name] = None if value is False else value
    options = parse_options(model, values)
    _output(context)
    return options


def show(
    context: typer.Context,
    report: Report,
    text: Callable[[], str],
    warnings: Iterable[str] = (),
    inputs: Sequence[Path] = (),
) -> None:
    folder, formats = _output(context)
    written, as_json = None, context.params["as_json"]
    if folder:
        with show_progress("Writing the report") as progress:
            written = write_motion(report, folder, formats, inputs, progress)
    if as_json:
        print_json(report.data())
    else:
        print(text(), flush=True)
    for warning in warnings:
        print(f"Warning: {printable(warning)}", file=sys.stderr)
    if written:
        lines = [f"Wrote {path}" for path in written.paths[:_MOST_FILES_LISTED]]
        if (more := len(written.paths) - len(lines)) > 0:
            lines.append(f"Wrote {more} more file{'s' * (more > 1)} in {folder}")
        print("", *lines, sep="\n", file=sys.stderr if as_json else sys.stdout)
        for notice in written.notices:
            print(notice, file=sys.stderr)


def _output(context: typer.Context) -> tuple[Path | None, tuple[str, ...]]:
    out, formats = context.params["out"], context.params["formats"]
    if out is None:
        if formats is not None:
            raise refusal("formats", "this chooses the files to write. Give --out too.")
        return None, ()
    folder = Path(out)
    try:
        blocker = next((path for path in (folder, *folder.parents) if path.is_file()), None)
    except OSError as error:
        raise refusal("out", f"this folder cannot be used ({error.strerror}).") from None
    if blocker:
        raise InputError(Problem(f"{blocker} is a file, not a folder.", key=("out",)))
    return folder, FORMATS if formats is None else parse_formats(formats)
