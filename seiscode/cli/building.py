"""The main job: demo, design, check and template."""

from pathlib import Path
from typing import Annotated

import typer

from seiscode.cli import options
from seiscode.errors import InputError, Problem
from seiscode.resources import bundled

CHECK_FAILED = 1
_EXAMPLE, _EXAMPLE_RECORD = "office.xlsx", "elcentro_1940_ns.csv"

BuildingPath = Annotated[
    Path, typer.Argument(metavar="BUILDING", help="A workbook, or a TOML or JSON file.")
]


def demo(out: options.Out = options.DEFAULT_OUT) -> None:
    """Design the example building, and compare it with El Centro."""
    from seiscode.report.publish import publish

    example = bundled("examples") / _EXAMPLE
    design(example, [bundled("records") / _EXAMPLE_RECORD], out)
    copy = out / _EXAMPLE
    if not copy.exists():
        publish(out, {_EXAMPLE: example.read_bytes()})
    print(f'\nNext, edit {copy} and run: seiscode design "{copy}"')


def design(
    building: BuildingPath,
    record: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="A ground record to compare with. May be repeated."),
    ] = None,
    out: options.Out = options.DEFAULT_OUT,
    formats: options.Formats = options.ALL_FORMATS,
    dt: options.Step = None,
    units: options.Units = None,
    component: options.Component = None,
    layout: options.Layout = None,
) -> None:
    """Write a building's report and workbook."""
    from seiscode.inputs.building_file import read_building
    from seiscode.jobs.design.report.files import write_design
    from seiscode.jobs.design.report.summary import design_summary
    from seiscode.jobs.design.run import horizontal_records, run_design
    from seiscode.report.output import parse_formats, refuse_to_overwrite

    if not record and (dt, units, component, layout) != (None, None, None, None):
        raise InputError(
            "--dt, --units, --layout and --component describe a record: give --record too."
        )
    wanted = parse_formats(formats)
    refuse_to_overwrite([building, *(record or ())], out, wanted)
    file = read_building(building)
    records = [
        r for path in record or () for r in horizontal_records(path, dt, units, component, layout)
    ]
    result = run_design(file, records)
    written = write_design(result, out, wanted)
    print(design_summary(result))
    options.print_written(written)


def check(building: BuildingPath, as_json: options.AsJson = False) -> None:
    """Check a building without writing files. Exits with 1 if a check fails."""
    from seiscode.inputs.building_file import read_building
    from seiscode.jobs.design.report.data import results_data
    from seiscode.jobs.design.report.summary import design_summary
    from seiscode.jobs.design.run import run_design

    # Records bear on no check, so the summary does not wait for their spectra.
    result = run_design(read_building(building), named_records=as_json)
    if as_json:
        options.print_json(results_data(result))
    else:
        print(design_summary(result))
    if result.verdict == "fail":
        raise typer.Exit(CHECK_FAILED)


def template(
    file: Annotated[Path, typer.Argument(help="The workbook to write.")] = Path("building.xlsx"),
    code: Annotated[str, typer.Option(metavar="NAME", help="The code.")] = "IS1893:2016",
) -> None:
    """Write a blank building workbook, with units, notes and drop-down lists."""
    from seiscode.report.input_sheets import template_workbook
    from seiscode.report.publish import publish

    if file.is_dir():
        file /= "building.xlsx"
    if file.suffix.lower() != ".xlsx":
        raise InputError(Problem("the template is a workbook: end its name in .xlsx.", str(file)))
    if file.exists():
        raise InputError(Problem("this file exists already. Choose another name.", str(file)))
    publish(file.parent, {file.name: template_workbook(code)})
    print(f'Wrote {file}\nFill it in, then run: seiscode design "{file}"')
