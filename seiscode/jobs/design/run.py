"""Designing a building from its file."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from seiscode.analysis.pipeline import design_building
from seiscode.analysis.provenance import InputFile, Provenance
from seiscode.analysis.result import DesignResult
from seiscode.errors import InputError, Problem
from seiscode.inputs.building_file import BuildingFile, parse_building, read_building
from seiscode.jobs.design.report.data import results_data
from seiscode.motion.record import Record


def run_design(
    file: BuildingFile, records: Sequence[Record] = (), *, named_records: bool = True
) -> DesignResult:
    """`named_records` also reads the records that the building itself lists."""
    provenance = Provenance(tuple(InputFile(s.name, s.sha256) for s in file.sources), file.notes)
    try:
        listed = _listed_records(file) if named_records else []
        return design_building(file.building, [*listed, *records], provenance)
    except InputError as error:
        raise file.locate(error) from None


def horizontal_records(
    path: Path,
    dt_s: float | None = None,
    units: str | None = None,
    component: str | None = None,
    layout: str | None = None,
) -> list[Record]:
    """The component named, or else every one that the file does not call vertical."""
    from seiscode.inputs.records.reader import pick_component, read_records

    records = read_records(path, dt_s, units, layout=layout)
    if component:
        return [pick_component(records, component)]
    if horizontal := [record for record in records if not record.vertical]:
        return horizontal
    cause = "the file holds only vertical motion. To use it all the same, name the component."
    raise InputError(Problem(cause, path.name))


def _listed_records(file: BuildingFile) -> list[Record]:
    folder = file.sources[0].folder if file.sources else None
    records: list[Record] = []
    for row, entry in enumerate(file.building.records):
        if folder is None:
            cause = "a building that is not read from a folder may not name other files."
            raise InputError(Problem(cause, key=("records", row, "file")))
        records += horizontal_records(
            folder / entry.file, entry.dt_s, entry.units, entry.component, entry.layout
        )
    return records


def _opened(building: str | Path | Mapping[str, Any]) -> BuildingFile:
    return parse_building(building) if isinstance(building, Mapping) else read_building(building)


def check_building(building: str | Path | Mapping[str, Any]) -> dict[str, Any]:
    """Analyse and check a building, from its file or its keys. Returns results.json as a dict."""
    return results_data(run_design(_opened(building)))


def write_report(
    building: str | Path | Mapping[str, Any],
    out: str | Path,
    *,
    records: Iterable[Record] = (),
    formats: str | Iterable[str] = "pdf,xlsx,html,json",
) -> list[Path]:
    """Do what `seiscode design` does, and return the files written.

    If no PDF can be made, the rest is written and a warning says how to get it.
    """
    import warnings

    from seiscode.jobs.design.report.files import write_design
    from seiscode.report.output import parse_formats, refuse_to_overwrite

    wanted = parse_formats(formats)
    if not isinstance(building, Mapping):
        refuse_to_overwrite([Path(building)], Path(out), wanted)
    written = write_design(run_design(_opened(building), list(records)), Path(out), wanted)
    for notice in written.notices:
        warnings.warn(notice, stacklevel=2)
    return list(written.paths)
