"""The approximate period Ta along one direction."""

import math
from dataclasses import dataclass

from seiscode.codes.is1893 import common
from seiscode.codes.is1893.description import PeriodFormula, Structure
from seiscode.codes.is1893.edition import Edition
from seiscode.codes.is1893.parameters import along
from seiscode.errors import InputError, Problem
from seiscode.structure.assembly import Assembly
from seiscode.units import Direction
from seiscode.working import Step

LONGEST_WALL_TO_HEIGHT = 0.9


@dataclass(frozen=True)
class Period:
    formula: PeriodFormula
    steps: tuple[Step, ...]
    """The last is the period used."""
    by_formula_s: float | None
    """None if the period is given and the formula lacks an input."""
    is_given: bool
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def value_s(self) -> float:
        return self.steps[-1].value


def approximate_period(
    direction: Direction, structure: Structure, assembly: Assembly, edition: Edition
) -> Period:
    given = along(direction, structure.period_x_s, structure.period_y_s, structure.period_s)
    asked = along(
        direction, structure.period_formula_x, structure.period_formula_y, structure.period_formula
    )
    formula = asked if asked in edition.period_formulas else "other"
    assumptions = []
    if asked is None and given is None:
        assumptions.append("No period formula is given, so that for all other buildings is used.")
    elif asked and asked != formula:
        assumptions.append(
            f"This edition has no {asked} period formula, so that for other buildings is used."
        )
    height = structure.height_m or float(assembly.floors.height_m.sum())
    try:
        steps, warnings = _by_formula(formula, height, direction, structure, assembly, edition)
    except InputError:
        if given is None:
            raise
        steps, warnings = (), ()
    by_formula = steps[-1].value if steps else None
    if given is not None:
        steps += (
            Step("T", given, "s", title="Period used", note="Given, in place of the formula."),
        )
    return Period(formula, steps, by_formula, given is not None, tuple(assumptions), warnings)


def _by_formula(
    formula: PeriodFormula,
    height_m: float,
    direction: Direction,
    structure: Structure,
    assembly: Assembly,
    edition: Edition,
) -> tuple[tuple[Step, ...], tuple[str, ...]]:
    if formula in common.FRAME_PERIOD_FACTOR:
        return (common.frame_period(formula, height_m, edition.clauses["frame_period"]),), ()
    if direction not in assembly.plan_m:
        cause = (
            f'the period formula "{formula}" needs the plan size along {direction.upper()}. '
            "Give it, or choose the formula of a bare frame."
        )
        raise InputError(Problem(cause, key=("structure", f"plan_{direction}_m")))
    general = common.general_period(
        height_m, assembly.plan_m[direction], edition.clauses["general_period"]
    )
    if formula == "other":
        return (general,), ()
    area = _wall_area(height_m, direction, structure, assembly, edition)
    return _wall_period(height_m, area, general, direction, edition)


def _wall_area(
    height_m: float,
    direction: Direction,
    structure: Structure,
    assembly: Assembly,
    edition: Edition,
) -> Step:
    """Aw in m², from the walls of the first storey (7.6.2(b))."""
    title = "Effective wall area"
    if given := along(direction, structure.wall_area_x_m2, structure.wall_area_y_m2):
        return Step("A_w", given, "m²", title=title, note="Given.")
    members = assembly.survey.storeys[0].members
    walls = [wall for wall in members.walls if wall.direction == direction] if members else []
    if not walls:
        cause = (
            f'the period formula "rc_walls" needs walls along {direction.upper()} in the first '
            "storey. Draw them, give their effective area, or choose another formula."
        )
        raise InputError(Problem(cause, key=("structure", f"wall_area_{direction}_m2")))
    area_by_length: dict[float, float] = {}
    for wall in walls:
        length = round(wall.length_m, 6)
        area_by_length[length] = area_by_length.get(length, 0) + wall.area_m2
    terms, numbers, total = [], {"h": height_m}, 0.0
    for n, (length, area) in enumerate(area_by_length.items(), 1):
        terms.append(f"{{A_w{n}}} × (0.2 + min({{L_w{n}}} / {{h}}, 0.9)^2)")
        numbers |= {f"A_w{n}": area, f"L_w{n}": length}
        total += area * (0.2 + min(length / height_m, LONGEST_WALL_TO_HEIGHT) ** 2)
    return Step(
        "A_w",
        total,
        "m²",
        title=title,
        clause=edition.clauses["wall_period"],
        formula=" + ".join(terms),
        note=f"From the {len(walls)} first-storey walls along this direction, grouped by length.",
        **numbers,
    )


def _wall_period(
    height_m: float, area: Step, general: Step, direction: Direction, edition: Edition
) -> tuple[tuple[Step, ...], tuple[str, ...]]:
    """7.6.2(b), held between the values of (c) and (a) by 7.6.2.1."""
    walls = Step(
        "T_b",
        0.075 * height_m**0.75 / math.sqrt(area.value),
        "s",
        title="Period of a building with RC walls",
        clause=edition.clauses["wall_period"],
        formula="0.075 × {h}^0.75 / √({area})",
        h=height_m,
        area=area,
    )
    least = general.renamed("T_min", "Lower bound")
    frame = common.frame_period("rc_frame", height_m, edition.clauses["frame_period"])
    most = frame.renamed("T_max", "Upper bound")
    conflict = (
        f"Along {direction.upper()} the bounds on the period cross: the lower, {least.value:.3f} "
        f"s, is above the upper, {most.value:.3f} s. The code gives no rule for this, so the "
        "shorter period, which gives the larger force, is used."
    )
    period = Step(
        "T_a",
        min(max(walls.value, least.value), most.value),
        "s",
        title="Approximate period",
        clause=edition.clauses["period_bounds"],
        formula="min(max({walls}, {least}), {most})",
        walls=walls,
        least=least,
        most=most,
    )
    return (area, walls, least, most, period), (conflict,) if least.value > most.value else ()
