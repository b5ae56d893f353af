"""Tables exported from ETABS: audit and import."""

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

from seiscode.cli import options
from seiscode.errors import InputError, Problem

if TYPE_CHECKING:
    from pydantic import BaseModel

    from seiscode.inputs.source import Source

Options = TypeVar("Options", bound="BaseModel")


def _option(name: str, metavar: str, text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text)


def _case(method: str, axis: str) -> Any:
    text = f"The {method} seismic case along {axis}, or none. May be repeated."
    return _option(f"--{method}-{axis.lower()}", "CASE", text)


Exports = Annotated[
    list[Path], typer.Argument(metavar="EXPORT...", help="Workbooks of one model's tables.")
]
Settings = Annotated[
    Path | None, _option("--building", "FILE", "A building file with the site and system.")
]
Name = Annotated[str | None, _option("--name", "TEXT", "The building's name.")]
Code = Annotated[str | None, _option("--code", "NAME", "IS1893:2016 (default) or IS1893:2002.")]
Zone = Annotated[str | None, _option("--zone", "II..V", "The seismic zone.")]
Town = Annotated[str | None, _option("--town", "NAME", "A town of Annex E, for the zone.")]
Soil = Annotated[str | None, _option("--soil", "TYPE", "rock, medium or soft.")]
System = Annotated[str | None, _option("--system", "NAME", "Such as rc_smrf. Gives R.")]
Reduction = Annotated[float | None, _option("--response-reduction", "R", "Overrides the system's.")]
Importance = Annotated[float | None, _option("--importance", "I", "The importance factor.")]
Occupancy = Annotated[str | None, _option("--occupancy", "USE", "Such as hospital. Gives I.")]
Occupants = Annotated[int | None, _option("--occupants", "N", "For homes, shops and offices.")]
Formula = Annotated[
    str | None,
    _option("--period-formula", "NAME", "rc_frame, composite_frame, steel_frame, rc_walls, other."),
]
PlanX = Annotated[float | None, _option("--plan-x", "M", "The plinth's size along X, in m.")]
PlanY = Annotated[float | None, _option("--plan-y", "M", "The plinth's size along Y, in m.")]
Height = Annotated[
    float | None, _option("--height", "M", "Height for the period, if not the storeys' sum.")
]
WallsX = Annotated[float | None, _option("--wall-area-x", "M2", "Aw along X, for rc_walls.")]
WallsY = Annotated[float | None, _option("--wall-area-y", "M2", "Aw along Y, for rc_walls.")]
ScaleDrift = Annotated[
    bool | None, typer.Option("--scale-drift", help="2016: scale drift with the base shear.")
]
StaticX = Annotated[list[str] | None, _case("static", "X")]
StaticY = Annotated[list[str] | None, _case("static", "Y")]
SpectrumX = Annotated[list[str] | None, _case("spectrum", "X")]
SpectrumY = Annotated[list[str] | None, _case("spectrum", "Y")]


def audit(
    context: typer.Context,
    exports: Exports,
    building: Settings = None,
    zone: Zone = None,
    town: Town = None,
    soil: Soil = None,
    system: System = None,
    response_reduction: Reduction = None,
    importance: Importance = None,
    occupancy: Occupancy = None,
    occupants: Occupants = None,
    period_formula: Formula = None,
    plan_x_m: PlanX = None,
    plan_y_m: PlanY = None,
    height_m: Height = None,
    wall_area_x_m2: WallsX = None,
    wall_area_y_m2: WallsY = None,
    scale_drift: ScaleDrift = None,
    code: Code = None,
    name: Name = None,
    static_x: StaticX = None,
    static_y: StaticY = None,
    spectrum_x: SpectrumX = None,
    spectrum_y: SpectrumY = None,
    modal_case: Annotated[
        str | None, _option("--modal-case", "CASE", "Needed if there are several.")
    ] = None,
    out: Annotated[
        Path | None, _option("--out", "DIR", "The folder to write to.  [default: out]")
    ] = None,
    formats: options.Formats = options.ALL_FORMATS,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print JSON, and write files only with --out.")
    ] = False,
) -> None:
    """Check an ETABS model's exported tables against the code."""
    from seiscode.jobs.audit.report.data import audit_data
    from seiscode.jobs.audit.report.document import write_audit
    from seiscode.jobs.audit.report.summary import audit_summary
    from seiscode.jobs.audit.run import AuditOptions, run_audit
    from seiscode.report.output import parse_formats, refuse_to_overwrite

    wanted, writes = parse_formats(formats), out is not None or not as_json
    folder = out or options.DEFAULT_OUT
    if writes:
        refuse_to_overwrite([*exports, *filter(None, [building])], folder, wanted)
    result = run_audit(checked(AuditOptions, context.params), *_opened(exports, building))
    written = write_audit(result, folder, wanted) if writes else None
    if as_json:
        options.print_json(audit_data(result))
        for notice in written.notices if written else ():
            print(notice, file=sys.stderr)
    elif written:
        print(audit_summary(result))
        options.print_written(written)


def import_(
    context: typer.Context,
    exports: Exports,
    out: Annotated[
        Path, _option("--out", "FILE", "The building file: .xlsx, .toml or .json.")
    ] = Path("building.xlsx"),
    building: Settings = None,
    zone: Zone = None,
    town: Town = None,
    soil: Soil = None,
    system: System = None,
    response_reduction: Reduction = None,
    importance: Importance = None,
    occupancy: Occupancy = None,
    occupants: Occupants = None,
    period_formula: Formula = None,
    plan_x_m: PlanX = None,
    plan_y_m: PlanY = None,
    height_m: Height = None,
    wall_area_x_m2: WallsX = None,
    wall_area_y_m2: WallsY = None,
    scale_drift: ScaleDrift = None,
    code: Code = None,
    name: Name = None,
    static_x: StaticX = None,
    static_y: StaticY = None,
    spectrum_x: SpectrumX = None,
    spectrum_y: SpectrumY = None,
) -> None:
    """Turn an ETABS model's exported tables into a building file."""
    from seiscode.jobs.audit.run import ImportOptions, run_import
    from seiscode.report.notation import printable
    from seiscode.report.publish import publish

    if out.is_dir():
        out /= "building.xlsx"
    kind = out.suffix.lower().removeprefix(".")
    if kind not in ("xlsx", "toml", "json"):
        raise InputError(Problem("end the name in .xlsx, .toml or .json.", str(out)))
    if out.exists():
        raise InputError(Problem("this file exists already. Choose another with --out.", str(out)))
    chosen = checked(ImportOptions, {**context.params, "format": kind})
    imported = run_import(chosen, *_opened(exports, building))
    publish(out.parent, {out.name: imported.content})
    lines = [*imported.notes, f"Wrote {out}, with {imported.storeys} storey(s)."]
    if imported.to_fill_in:
        lines += ["Fill in:", *(f"  {blank}" for blank in imported.to_fill_in)]
    print(printable("\n".join([*lines, f'Then run: seiscode design "{out}"'])))


def checked(model: type[Options], parameters: Mapping[str, Any]) -> Options:
    """A job's options, from those of a command's parameters that have the same names."""
    from pydantic import ValidationError

    from seiscode.inputs.etabs.settings import flag

    given = {k: v for k, v in parameters.items() if k in model.model_fields and v is not None}
    try:
        return model.model_validate(given)
    except ValidationError as error:
        faults = (Problem(f"{e['msg']}.", place=flag(e["loc"][:1])) for e in error.errors())
        raise InputError(*faults) from None


def _opened(exports: list[Path], building: Path | None) -> "tuple[list[Source], Source | None]":
    from seiscode.inputs.source import open_source

    return [open_source(path) for path in exports], open_source(building) if building else None
