"""Rules that several codes share."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seiscode.formula import PI, Quantity, greatest, least, named, root
from seiscode.structure.model import Floors, LateralModel
from seiscode.units import Array, G
from seiscode.working import Clause, Step, Table, column


@dataclass(frozen=True, eq=False)
class Distribution:
    floor_force_kN: Array
    working: tuple[Step | Table, ...]


def interpolate(at: float, points: Sequence[float], values: Sequence[float]) -> float:
    """Linear between the points of a table, and flat past its ends."""
    return float(np.interp(at, points, values))


def above(per_floor: Array) -> Array:
    """For each storey, the sum over the floors that it carries."""
    return np.cumsum(per_floor[::-1])[::-1]


def sway_m(model: LateralModel, floor_force_kN: Array) -> Array:
    """The displacement of every degree of freedom under forces at the centres of mass."""
    return np.asarray(np.linalg.solve(model.stiffness, model.sway.T @ floor_force_kN))


def rayleigh_period(floors: Floors, model: LateralModel, clause: Clause) -> tuple[Table, Step]:
    """T = 2π √(Σ W u² / (g Σ F u)) in s, with trial forces in proportion to W h."""
    moments = floors.weight_kN * floors.level_m
    force_kN = 0.1 * floors.total_weight_kN * moments / moments.sum()
    u_m = model.sway @ sway_m(model, force_kN)
    inertia, work = floors.weight_kN * u_m**2, force_kN * u_m
    table = Table(
        "Rayleigh period",
        (
            column("Floor", floors.names),
            column("W_i", floors.weight_kN, "kN", 1),
            column("F_i", force_kN, "kN", 2),
            column("u_i", u_m * 1000, "mm", 3),
            column("W_i × u_i²", inertia, "kN·m²"),
            column("F_i × u_i", work, "kN·m"),
        ),
        "The trial forces are a tenth of the weight, shared by W h. Their size cancels.",
        clause,
    )
    ratio = named("A", inertia.sum()) / (named("g", G) * named("B", work.sum()))
    note = "A = Σ W u² and B = Σ F u, from the table."
    return table, Step(
        "T_R", 2 * PI * root(ratio), "s", title="Rayleigh period", clause=clause, note=note
    )


def shared_by_height(
    floors: Floors, shear: Step, clause: Clause, k: Step | None = None, roof: Step | None = None
) -> Distribution:
    """A force at the roof, if any, and the rest shared in proportion to W h^k."""
    moments = floors.weight_kN * floors.level_m ** (k.value if k else 1)
    shares = moments / moments.sum()
    force_kN = (shear.value - (roof.value if roof else 0)) * shares
    force_kN[-1] += roof.value if roof else 0
    power = "^k" if k else ""
    rest = f"({shear.symbol} − {roof.symbol})" if roof else shear.symbol
    note = f"F = {rest} × W h{power} / Σ W h{power}, with h from the base"
    note += f"; the top floor also takes {roof.symbol}" if roof else ""
    table = Table(
        "Distribution of the base shear",
        (
            column("Floor", floors.names),
            column("W_i", floors.weight_kN, "kN", 1),
            column("h_i", floors.level_m, "m", 2),
            column(f"W_i × h_i{power}", moments, "" if k else "kN·m", 0),
            column("Share", shares, "", 5),
            column("F_i", force_kN, "kN", 2),
        ),
        f"{note.replace('_', '')}. The sum is {moments.sum():.0f}.",
        clause,
    )
    return Distribution(force_kN, (*(step for step in (k, roof) if step), table))


def k_rule(floors: Floors, period: Quantity, shear: Step, clause: Clause) -> Distribution:
    """By W h^k, where k is 1 up to 0.5 s and 2 from 2.5 s."""
    k = Step(
        "k", least(greatest(0.75 + 0.5 * period, 1), 2), title="Exponent on height", clause=clause
    )
    return shared_by_height(floors, shear, clause, k=k)


def ft_rule(floors: Floors, period: Quantity, shear: Step, clause: Clause) -> Distribution:
    """Above 0.7 s, 0.07 T V acts at the roof, up to a quarter of V. The rest goes by W h."""
    title = "Extra force at the roof"
    if period.value <= 0.7:
        roof = Step("F_t", 0, "kN", title=title, clause=clause, note="None up to 0.7 s.")
    else:
        roof = Step("F_t", least(0.07 * period, 0.25) * shear, "kN", title=title, clause=clause)
    return shared_by_height(floors, shear, clause, roof=roof)
