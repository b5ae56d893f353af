"""Handing spectra and storey forces back to other programs."""

from pathlib import Path
from typing import Annotated

import typer

from seiscode.cli import options
from seiscode.cli.etabs import checked
from seiscode.errors import InputError, Problem


def export(
    context: typer.Context,
    building: Annotated[
        Path | None,
        typer.Argument(metavar="[BUILDING]", help="For its code spectra and storey forces."),
    ] = None,
    record: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A ground record, for its spectrum.")
    ] = None,
    pga_g: Annotated[
        float | None, typer.Option("--pga", metavar="G", help="For a Newmark-Hall spectrum.")
    ] = None,
    table: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Your own periods and accelerations.")
    ] = None,
    includes: Annotated[
        str | None, typer.Option(metavar="TEXT", help="What your table includes, for the header.")
    ] = None,
    damping: Annotated[
        float | None, typer.Option(metavar="RATIO", help="Not for a building.  [default: 0.05]")
    ] = None,
    ductility: Annotated[
        float | None, typer.Option(metavar="MU", help="Gives yield strength, not elastic force.")
    ] = None,
    percentile: Annotated[
        float | None, typer.Option(metavar="P", help="Newmark-Hall: 50 or 84.1 (default).")
    ] = None,
    dt_s: options.Step = None,
    units: options.Units = None,
    component: options.Component = None,
    out: options.Out = options.DEFAULT_OUT,
    formats: options.Formats = "etabs,staad,csv,xlsx",
) -> None:
    """Write spectra for ETABS, SAP2000 and STAAD, and storey forces."""
    import textwrap

    from seiscode.inputs.source import open_source
    from seiscode.jobs.export.run import ExportOptions, run_export
    from seiscode.jobs.export.spectra import FACTOR_TO_ENTER
    from seiscode.report.notation import printable
    from seiscode.report.output import Written
    from seiscode.report.publish import publish

    names = [name.strip().lower() for name in formats.split(",")]
    chosen = checked(ExportOptions, {**context.params, "formats": names})
    paths = (building, record, table)
    exported = run_export(chosen, *(open_source(path) if path else None for path in paths))
    for path in filter(None, paths):
        if any((out / name).exists() and path.samefile(out / name) for name in exported.files):
            cause = "this input would be overwritten. Choose another folder with --out."
            raise InputError(Problem(cause, str(path)))
    written = publish(out, exported.files)
    for function in exported.functions:
        text = f"{function.name}: {function.title}. {function.includes}"
        print(textwrap.fill(printable(text), 96, subsequent_indent="  "))
    if exported.functions:
        print(f"Scale factor to enter: {FACTOR_TO_ENTER}.")
    options.print_written(Written(tuple(written), exported.warnings))
