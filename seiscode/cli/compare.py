"""One building under several codes."""

from pathlib import Path
from typing import Annotated

import typer

from seiscode.cli import options
from seiscode.cli.building import BuildingPath


def compare(
    building: BuildingPath,
    code: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME", help="Another edition of the building's code. May be repeated."
        ),
    ] = None,
    others: Annotated[
        list[Path] | None,
        typer.Option(
            "--with",
            metavar="FILE",
            help="Another code's name, site and structure. May be repeated.",
        ),
    ] = None,
    out: options.Out = options.DEFAULT_OUT,
    formats: options.Formats = options.ALL_FORMATS,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print JSON, and write no files.")
    ] = False,
) -> None:
    """Set codes and editions side by side for one building."""
    from seiscode.inputs.building_file import read_building
    from seiscode.inputs.buildings.workbook import MAX_BUILDING_BYTES
    from seiscode.inputs.source import open_source
    from seiscode.jobs.compare.report.data import compare_data
    from seiscode.jobs.compare.report.files import write_compare
    from seiscode.jobs.compare.report.summary import compare_summary
    from seiscode.jobs.compare.run import run_compare
    from seiscode.report.output import parse_formats, refuse_to_overwrite

    wanted = parse_formats(formats)
    if not as_json:
        refuse_to_overwrite([building, *(others or ())], out, wanted)
    file = read_building(building)
    sources = [open_source(path, MAX_BUILDING_BYTES) for path in others or ()]
    result = run_compare(file, code or (), sources)
    if as_json:
        options.print_json(compare_data(result))
        return
    written = write_compare(result, out, wanted)
    print(compare_summary(result))
    options.print_written(written)
