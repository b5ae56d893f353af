"""Auditing an ETABS model, and turning it into a building file."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any, Literal

import numpy as np
from pydantic import Field

from seiscode.analysis.provenance import InputFile, Provenance
from seiscode.building.description import Building, Storey
from seiscode.building.reported import ReportedModel
from seiscode.errors import InputError, Problem, gather
from seiscode.inputs.etabs.reader import read_export
from seiscode.inputs.etabs.settings import SiteOptions, flag, read_settings
from seiscode.inputs.source import Source
from seiscode.jobs.audit.cases import METHODS, NO_CASE, Named, choose_cases, choose_modes
from seiscode.jobs.audit.result import AuditResult, audit_model
from seiscode.units import DIRECTIONS, Array, Direction

BuildingFormat = Literal["xlsx", "toml", "json"]
_TOML_KEYS = (
    "# The keys: zone or town, and soil, under [site]; system, importance, period_formula,\n"
    "# plan_x_m and plan_y_m under [structure]; height_m and weight_kN under each [[storeys]].\n"
)


class AuditOptions(SiteOptions):
    """A case left out is looked for. "none" takes no case."""

    static_x: tuple[str, ...] = Field((), title="Static cases along X")
    static_y: tuple[str, ...] = Field((), title="Static cases along Y")
    spectrum_x: tuple[str, ...] = Field((), title="Spectrum cases along X")
    spectrum_y: tuple[str, ...] = Field((), title="Spectrum cases along Y")
    modal_case: str | None = Field(None, title="Modal case")

    @property
    def named_cases(self) -> Named:
        return {(m, d): getattr(self, f"{m}_{d}") for m in METHODS for d in DIRECTIONS}


class ImportOptions(AuditOptions):
    format: BuildingFormat = Field("xlsx", title="Kind of building file")


@dataclass(frozen=True)
class Imported:
    content: bytes
    storeys: int
    to_fill_in: tuple[str, ...]
    """What the file needs before it can be run."""
    notes: tuple[str, ...]


def run_audit(
    options: AuditOptions, exports: Sequence[Source], building: Source | None = None
) -> AuditResult:
    """`building` gives the settings that `options` leave out, and weights to compare with."""
    problems: list[Problem] = []
    model = gather(problems, read_export, exports)
    settings = gather(problems, read_settings, options, building)
    if settings:
        problems += settings.lacking
    cases = model and gather(problems, choose_cases, model, options.named_cases)
    modes = gather(problems, choose_modes, model, options.modal_case) if model else None
    if problems or not (model and settings and cases):
        raise _by_option(problems)
    files = (InputFile(s.name, s.sha256) for s in (*exports, *settings.sources))
    provenance = Provenance(tuple(dict.fromkeys(files)), model.notes)
    try:
        return audit_model(settings.building, model, modes, cases, provenance, settings.weight_kN)
    except InputError as error:
        raise settings.locate(error) from None


def _by_option(problems: Sequence[Problem]) -> InputError:
    return InputError(
        *(p if p.file or p.place or not p.key else replace(p, place=flag(p.key)) for p in problems)
    )


def run_import(
    options: ImportOptions, exports: Sequence[Source], building: Source | None = None
) -> Imported:
    model, settings = read_export(exports), read_settings(options, building)
    if not model.storeys:
        cause = f"there are no storeys. Export {model.wanted('storeys')} as well."
        raise exports[0].error(cause)
    notes = [*model.notes, *model.warnings]
    columns: dict[str, Array | None] = {"height_m": model.height_m, "weight_kN": model.weight_kN}
    for d, stiffness in _stiffness(options, model).items():
        columns[f"stiffness_{d}_kN_per_m"] = stiffness
        if stiffness is None:
            rows = f"every storey, under a seismic case along {d.upper()},"
            notes.append(
                f"Stiffness {d.upper()} is blank, which leaves the static method only. It needs "
                f"{model.wanted('stiffness', rows)}."
            )
    storeys = tuple(
        # Not validated, because a height may still be blank.
        Storey.model_construct(name=name, **_figures(columns, row))
        for row, name in enumerate(model.storeys)
    )
    name = settings.building.name or PurePath(exports[0].name).stem[:200]
    draft = settings.draft.model_copy(update={"name": name, "storeys": storeys})
    blanks = (*settings.blanks, *_blank_columns(model))
    return Imported(_file_of(draft, options.format, blanks), len(storeys), blanks, (*notes,))


def _stiffness(options: AuditOptions, model: ReportedModel) -> dict[Direction, Array | None]:
    """Only cases that report stiffness matter here, so doubt about others stops nothing."""
    stiff = tuple(c for c in model.cases if any(q == "stiffness" for q, _ in c.by_storey))
    found: dict[Direction, Array | None] = dict.fromkeys(DIRECTIONS)
    for method in METHODS if stiff else ():
        wanted = [d for d in DIRECTIONS if found[d] is None]
        named = {
            key: names if key[0] == method and key[1] in wanted else (NO_CASE,)
            for key, names in options.named_cases.items()
        }
        try:
            cases = choose_cases(replace(model, cases=stiff), named)
        except InputError as error:
            raise _by_option(error.problems) from None
        for d in wanted:
            values = cases[method, d].first("stiffness")
            found[d] = None if values is None or np.isnan(values).any() else values
    return found


def _figures(columns: dict[str, Array | None], row: int) -> dict[str, Any]:
    return {
        key: None if values is None or not values[row] else float(f"{values[row]:.10g}")
        for key, values in columns.items()
    }


def _blank_columns(model: ReportedModel) -> list[str]:
    blanks = []
    if model.height_m is None:
        blanks.append(f"storey heights (or export {model.wanted('storeys')})")
    if model.weight_kN is None:
        blanks.append(f"storey weights (or export {model.wanted('mass', 'masses')})")
    elif not model.weight_kN.all():
        blanks.append("the floors without mass (or join each to the storey above)")
    return blanks


def _file_of(draft: Building, kind: BuildingFormat, blanks: Sequence[str]) -> bytes:
    from seiscode.report.building_text import building_json, building_toml

    if kind == "xlsx":
        from seiscode.report.input_sheets import building_workbook

        return building_workbook(draft)
    if kind == "json":
        return building_json(draft).encode()
    hints = "".join(f"# Fill in {blank}.\n" for blank in blanks)
    return (hints + _TOML_KEYS * bool(blanks) + building_toml(draft)).encode()
