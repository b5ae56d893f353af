"""Many buildings or records in one run."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from seiscode.cli import options
from seiscode.cli.motion_options import Many, One, flag
from seiscode.errors import InputError

INTERRUPTED = 130


def batch(
    source: Annotated[
        Path,
        typer.Argument(
            metavar="SOURCE", help="A folder of buildings or of records, or one building to sweep."
        ),
    ],
    out: options.Out = options.DEFAULT_OUT,
    reports: Annotated[bool, typer.Option("--reports", help="Write each item's report.")] = False,
    formats: Annotated[
        One, flag("--format", "LIST", f"Write reports, in only these of {options.ALL_FORMATS}.")
    ] = None,
    kind: Annotated[
        One, flag("--kind", "KIND", "buildings or records. Default: told from the files.")
    ] = None,
    recursive: Annotated[
        bool, typer.Option("--recursive", help="Look in the folders inside the folder too.")
    ] = False,
    zones: Annotated[Many, flag("--zones", "LIST", "Sweep these zones, or all.")] = None,
    soils: Annotated[Many, flag("--soils", "LIST", "Sweep these soils, or all.")] = None,
    systems: Annotated[Many, flag("--systems", "LIST", "Sweep these systems, or all.")] = None,
    vary: Annotated[
        Many, flag("--vary", "KEY=LIST", "Sweep any setting: importance=1,1.5. May be repeated.")
    ] = None,
    dt: options.Step = None,
    units: options.Units = None,
    layout: options.Layout = None,
    periods: Annotated[
        Many, flag("--periods", "LIST", "Of records' spectra. Default: 0.1,0.2,0.3,0.5,1,2,3.")
    ] = None,
    damping: Annotated[One, flag("--damping", "RATIO", "Of the spectra. Default: 0.05.")] = None,
    workers: Annotated[
        int | None, flag("--workers", "N", "Local processes. Default: one for each core.")
    ] = None,
    scheduler: Annotated[
        One, flag("--scheduler", "ADDRESS", "Run on this Dask cluster, not on this machine.")
    ] = None,
    timeout: Annotated[
        float, typer.Option(metavar="S", help="Give up on an item after this time.")
    ] = 600,
) -> None:
    """Work through a folder of buildings or records, or sweep one building.

    Writes summary.xlsx and summary.json. Run the same command again to go on after an
    interruption, or to redo what has changed. Exits with 2 if any item has no result.
    """
    from seiscode.cli.progress import show_progress
    from seiscode.jobs.batch.report.summary import summary_text
    from seiscode.jobs.batch.request import Request
    from seiscode.jobs.batch.run import run_batch

    named = {"zone": zones, "soil": soils, "system": systems}
    sweep = [(f"--{key}s", key, ",".join(lists)) for key, lists in named.items() if lists]
    sweep += [("--vary", text.partition("=")[0], text.partition("=")[2]) for text in vary or ()]
    request = Request(
        source,
        out,
        kind=kind,
        recursive=recursive,
        sweep=sweep,
        formats=options.ALL_FORMATS if reports and formats is None else formats,
        dt_s=dt,
        units=units,
        layout=layout,
        periods=",".join(periods) if periods else None,
        damping=damping,
        workers=workers,
        scheduler=scheduler,
        timeout_s=timeout,
    )
    try:
        finished = run_batch(request, lambda: show_progress("Batch"))
    except KeyboardInterrupt:
        print("Stopped. Finished items are kept: run the same command to go on.", file=sys.stderr)
        raise typer.Exit(INTERRUPTED) from None
    print(summary_text(finished.summary, finished.reused), end="\n\n")
    print(*(f"Wrote {path}" for path in finished.paths), sep="\n", flush=True)
    for notice in finished.notices:
        print(notice, file=sys.stderr)
    counts = finished.summary.counts
    if counts["failed"]:
        raise InputError(
            f"No result for {counts['failed']:,} of {counts['items']:,} {finished.summary.kind}. "
            f"The causes are on the sheet Failed of {finished.paths[0]}."
        )
