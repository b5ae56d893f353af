"""The comparison's tables, which the document, the workbook and the terminal share."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from seiscode.jobs.compare.result import Case, CodeComparison, ModalResponse, Response
from seiscode.report.compose import blocks_of, unconfirmed_clauses
from seiscode.report.document import Checks
from seiscode.units import DIRECTIONS, Array, Direction
from seiscode.working import Clause, Step, Table, column

NOT_LIKE_FOR_LIKE = (
    "Each code is run with the hazard and system given for it; nothing is converted from one to "
    "another. Codes set their forces and drifts at different levels, and pair them with different "
    "load factors and detailing, so a larger number is not a stricter code."
)


@dataclass(frozen=True)
class Profile:
    """A quantity that has a value in every storey."""

    title: str
    unit: str
    decimals: int
    at: Literal["floor", "storey", "foot"]
    values: Callable[[Response], Array | None]
    note: str


def _drift(
    pick: Callable[[ModalResponse], Array | None], times: float
) -> Callable[[Response], Array | None]:
    def values(found: Response) -> Array | None:
        drifts = pick(found.modal) if found.modal else None
        return None if drifts is None else drifts * times

    return values


def _force_share(found: Response) -> Array:
    return 100 * found.static.floor_force_kN / float(found.static.storey_shear_kN[0])


_STATIC = "By the static method, at each code's own level."
_SHARE = "Each floor's part of the static base shear, which shows the distribution alone."
_AT_FOOT = f"{_STATIC} It is at the foot of the storey, after any reduction."
FORCES = (
    Profile("Floor force", "kN", 1, "floor", lambda f: f.static.floor_force_kN, _STATIC),
    Profile("Force share", "%", 2, "floor", _force_share, _SHARE),
    Profile("Storey shear", "kN", 1, "storey", lambda f: f.static.storey_shear_kN, _STATIC),
    Profile("Overturning", "kN·m", 0, "foot", lambda f: f.static.overturning_kNm, _AT_FOOT),
)
_ELASTIC = "Over the storey height, under each code's scaled modal forces, with no amplification."
_CHECKED = "Over the storey height, at the level at which each code limits it."
_RATIO = "The checked drift over each code's own limit, so the levels cancel."
DRIFTS = (
    Profile("Elastic drift", "%", 4, "storey", _drift(lambda d: d.elastic_drift, 100), _ELASTIC),
    Profile("Checked drift", "%", 4, "storey", _drift(lambda d: d.checked_drift, 100), _CHECKED),
    Profile("Drift over its limit", "", 3, "storey", _drift(lambda d: d.utilisation, 1), _RATIO),
)
_LEVELS = {"floor": ("Level", 0), "storey": ("Mid-level", 0.5), "foot": ("Foot", 1)}
"""The heading, and how far below its floor a value stands, in storey heights."""


def by_code(result: CodeComparison, profile: Profile, direction: Direction) -> dict[str, Array]:
    found = {case.label: profile.values(case.directions[direction]) for case in result.cases}
    return {label: values for label, values in found.items() if values is not None}


def profile_table(result: CodeComparison, profile: Profile, direction: Direction) -> Table | None:
    floors, values = result.floors, by_code(result, profile, direction)
    if not values:
        return None
    heading, below = _LEVELS[profile.at]
    return Table(
        f"{profile.title} along {direction.upper()}",
        (
            column("Storey", floors.names),
            column(heading, floors.level_m - below * floors.height_m, "m", 2),
            *(column(label, v, profile.unit, profile.decimals) for label, v in values.items()),
        ),
        profile.note,
        label_columns=2,
    )


def spectra(result: CodeComparison) -> dict[str, dict[str, Array]]:
    """Each set of curves under its title. Y is given only where it differs from X."""
    elastic = {case.label: case.directions["x"].elastic_g for case in result.cases}
    x, y = ({c.label: c.directions[d].design_g for c in result.cases} for d in DIRECTIONS)
    if all(np.array_equal(x[label], y[label]) for label in x):
        return {"Design spectra": x, "Elastic spectra": elastic}
    return {"Design spectra along X": x, "Design spectra along Y": y, "Elastic spectra": elastic}


def spectrum_table(result: CodeComparison, title: str, curves: dict[str, Array]) -> Table:
    count = len(result.period_s)
    columns = (column(k, [*g, *[None] * (count - len(g))], "g", 4) for k, g in curves.items())
    return Table(title, (column("Period", result.period_s, "s", 3), *columns))


def headline(result: CodeComparison, direction: Direction) -> Table:
    found = [case.directions[direction] for case in result.cases]
    columns = [
        column("Code", (case.label for case in result.cases)),
        column("Period", (f.period_s for f in found), "s", 3),
        column("V / W", (f.coefficient for f in found), "", 4),
        column("Static shear", (f.static.storey_shear_kN[0] for f in found), "kN", 1),
        column("Overturning", (f.static.overturning_kNm[0] for f in found), "kN·m", 0),
    ]
    note = "Period, V / W and overturning at the base are those of the static method."
    if modals := [f.modal for f in found if f.modal]:
        note += " The modal shear is scaled; the drift is as checked, in the worst storey."
        drift, limit, use = zip(*map(_worst_drift, modals), strict=True)
        columns += [
            column("Modal shear", (m.actions.storey_shear_kN[0] for m in modals), "kN", 1),
            column("Drift", drift, "%", 3),
            column("Limit", limit, "%", 3),
            column("Drift / limit", use, "", 2),
        ]
    return Table(f"Comparison along {direction.upper()}", tuple(columns), note)


def _worst_drift(found: ModalResponse) -> tuple[float | None, ...]:
    """The drift and its limit in per cent, and their ratio."""
    if found.utilisation is None:
        return None, None, None
    worst = int(np.argmax(found.utilisation))
    use, limit = float(found.utilisation[worst]), 100 * float(found.drift_limit[worst])
    return use * limit, limit, use


def levels(result: CodeComparison) -> Table:
    designs = [case.result for case in result.cases]
    return Table(
        "Level of each force and drift",
        (
            column("Code", (case.label for case in result.cases)),
            column("Weight", (design.seismic_weight_kN for design in designs), "kN", 1),
            column("Forces", (design.findings.terms.force_level for design in designs)),
            column("Checked drift", (case.drift_level for case in result.cases)),
            column("Verdict", (design.verdict for design in designs)),
        ),
        "seiscode design gives each code's checks in full.",
    )


def direction_steps(case: Case, direction: Direction) -> tuple[Step, ...]:
    found = case.result.directions[direction]
    static = (item for item in found.static.load.working if isinstance(item, Step))
    return *static, *(found.modal.scaling.working if found.modal else ())


def unconfirmed(case: Case) -> list[Clause]:
    """The provisions that bear on this code's figures and that no source confirmed."""
    design = case.result
    items: list[Step | Table] = [*design.parameters, *design.weight_working]
    items += design.assembly.stiffness_working
    for direction, found in design.directions.items():
        items += [*found.static.load.working, *direction_steps(case, direction)]
        items += found.modal.working if found.modal else ()
        items += [found.eccentricity.table] if found.eccentricity else []
    drifts = Checks(tuple(check for check in design.checks if check.id == "drift"))
    return [c for c in unconfirmed_clauses((*blocks_of(items), drifts)) if c.evidence == "memory"]
