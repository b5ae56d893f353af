"""An ETABS model's tables as a building, with blanks where they say nothing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any

import numpy as np

from seiscode.building.description import Building, Storey
from seiscode.building.reported import ReportedModel
from seiscode.inputs.etabs.reader import read_export
from seiscode.inputs.source import Source
from seiscode.jobs.audit.cases import METHODS, NO_CASE, choose_cases, named_cases
from seiscode.jobs.audit.options import CaseOptions
from seiscode.jobs.audit.settings import read_settings
from seiscode.units import DIRECTIONS, Array, Direction


@dataclass(frozen=True)
class Draft:
    building: Building
    to_fill_in: tuple[str, ...]
    """What it needs before it can be run."""
    notes: tuple[str, ...]


def draft_building(
    options: CaseOptions, exports: Sequence[Source], building: Source | None = None
) -> Draft:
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
    return Draft(draft, (*settings.blanks, *_blank_columns(model)), tuple(notes))


def _stiffness(options: CaseOptions, model: ReportedModel) -> dict[Direction, Array | None]:
    """Only cases that report stiffness matter here, so doubt about others stops nothing."""
    stiff = tuple(c for c in model.cases if any(q == "stiffness" for q, _ in c.by_storey))
    found: dict[Direction, Array | None] = dict.fromkeys(DIRECTIONS)
    for method in METHODS if stiff else ():
        wanted = [d for d in DIRECTIONS if found[d] is None]
        named = {
            key: names if key[0] == method and key[1] in wanted else (NO_CASE,)
            for key, names in named_cases(options).items()
        }
        cases = choose_cases(replace(model, cases=stiff), named)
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
