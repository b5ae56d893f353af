"""What the history and pushover reports share."""

from collections.abc import Iterator, Sequence

import numpy as np

from seiscode.analysis.provenance import Provenance
from seiscode.analysis.result import DesignResult
from seiscode.dynamics.storeys import Storeys
from seiscode.report.checks import MOST_WARNINGS
from seiscode.report.document import Block, Bullets, Facts, Notice
from seiscode.report.json_data import Json, provenance_data, versioned
from seiscode.units import Array
from seiscode.working import Table, column


def heading_data(design: DesignResult, provenance: Provenance) -> Json:
    return versioned(
        name=design.building.name, code=design.building.code, **provenance_data(provenance)
    )


def assumption_blocks(
    design: DesignResult, provenance: Provenance, own: Sequence[str], warnings: Sequence[str]
) -> Iterator[Block]:
    yield Facts((*design.summary, ("Files", ", ".join(file.name for file in provenance.files))))
    yield Bullets((*provenance.notes, *own))
    if len(warnings) > MOST_WARNINGS:
        yield from (Notice(warning, "warning") for warning in warnings)


def finite(values: Array) -> list[float | None]:
    return [float(value) if np.isfinite(value) else None for value in values]


def springs_table(names: Sequence[str], storeys: Storeys, along: str) -> Table:
    columns = [
        column("Storey", names),
        column("Height", storeys.height_m, "m", 2),
        column("Mass", storeys.mass_t, "t", 1),
        column("Stiffness", storeys.stiffness_kN_per_m, "kN/m", 0),
        column("Yield shear", finite(storeys.yield_kN), "kN", 1),
        column("Yield drift", finite(1000 * storeys.yield_drift_m), "mm", 2),
        column("Post-yield ratio", storeys.hardening, "", 3),
    ]
    if storeys.lean_kN_per_m.any():
        columns.append(column("P / h", storeys.lean_kN_per_m, "kN/m", 0))
        columns.append(column("Collapse drift", finite(1000 * storeys.collapse_drift_m), "mm", 0))
    return Table(f"Storey springs along {along}", tuple(columns))
