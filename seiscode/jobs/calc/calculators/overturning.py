"""Overturning of free-standing walls, parapets and sunshades."""

from typing import Annotated

import numpy as np
from pydantic import Field

from seiscode.codes.is1893.checks.projections import AMPLIFICATION, projection_force
from seiscode.codes.is1893.common import CORNER_PERIOD_S
from seiscode.codes.site import Factor, Zone
from seiscode.jobs.calc.calculator import Calculator
from seiscode.jobs.calc.calculators.shaking import CODE_NOTE, Code, edition_of, hazard, zone_factor
from seiscode.jobs.calc.inputs import Inputs, Length, Size, needed, optional
from seiscode.jobs.calc.sheet import Hand, Line, Plot, Sheet, limit_check
from seiscode.jobs.refusals import refusal
from seiscode.working import Check, Clause, Step

_COMPOUND_WALLS = Clause("7.12.3", "Compound walls", "memory")
_STATICS = Clause("Statics", "Overturning", "text")


class _Shaken(Inputs):
    ah: Annotated[float, Field(gt=0, le=5)] | None = optional(
        "Horizontal coefficient", "Ah. Or give the zone."
    )
    code: Code | None = optional("Code", CODE_NOTE)
    zone: Zone | None = optional("Zone")
    importance: Factor | None = optional("Importance factor", "The building's.")
    response_reduction: Factor | None = optional(
        "Response reduction factor", "The building's, or under IS1893:2002 a compound wall's own."
    )
    safety_factor: Factor = optional("Safety factor", "Asked for against overturning.", 1.0)


class FreeWallInputs(_Shaken):
    height_m: Length = needed("Height")
    thickness_m: Length = needed("Thickness")
    unit_weight_kN_per_m3: Size = needed("Unit weight")
    parapet: bool = optional("Parapet", "On a building, where it takes five times Ah.", False)


class SunshadeInputs(_Shaken):
    weight_kN: Size = needed("Weight", "Of the length considered, with its finishes.")
    projection_m: Length = needed("Projection", "From the wall's face.")
    lever_arm_m: Length | None = optional(
        "Lever arm", "From the face to the centre of gravity. Blank takes half the projection."
    )
    counterweight_kN: Size | None = optional(
        "Counterweight", "The lintel and the wall above it, over the same length."
    )
    wall_thickness_m: Length | None = optional("Wall thickness")


def _coefficient(hand: Hand, given: _Shaken, *, on_building: bool) -> Step:
    edition = edition_of(given.code)
    hand.topic("Coefficient")
    given.one_of("ah", "zone")
    if given.zone or on_building:
        hand.assumptions.append(f"The provisions are those of {edition.title}.")
    if not given.zone:
        given.forbid("when ah is given", "importance", "response_reduction")
        if not on_building:
            given.forbid("for a compound wall when ah is given", "code")
        return Step("A_h", given.ah or 0, title="Horizontal coefficient", note="Given.")
    if on_building:
        given.require("for a part of a building", "importance", "response_reduction")
    elif edition.year == 2002:
        given.forbid("for a compound wall, which takes I = 1", "importance")
        given.require("under IS1893:2002", "response_reduction")
    else:
        when = "for a compound wall under IS1893:2016, which takes I = R = 1"
        given.forbid(when, "importance", "response_reduction")
    if on_building:
        factors = given.importance or 1, given.response_reduction or 1
        site, plateau_s = (
            hazard(hand, edition, given.zone, "rock", *factors),
            CORNER_PERIOD_S["rock"],
        )
        sa = edition.static_sa_g(plateau_s, site)
        note = "The plateau, since the building's period is not given."
        hand.step(sa.symbol, sa.value, "", sa.title, note=note, clause=sa.clause)
        if edition.year == 2002:
            hand.assumptions.append(
                "The building has 5 % damping and a period above 0.1 s. If not, its Ah may be "
                "higher: give that in place of the zone."
            )
        return edition.horizontal_coefficient(plateau_s, sa, site)
    z = zone_factor(edition, given.zone)
    hand.write(z)
    r = hand.given("R", "response_reduction") if given.response_reduction else 1
    return Step(
        "A_h",
        z.value / 2 * 2.5 / r,
        title="Horizontal coefficient",
        clause=_COMPOUND_WALLS,
        formula="({Z} / 2) × 2.5 / {R}",
        note="On the plateau, with I = 1.",
        Z=z,
        R=r,
    )


def _stability(
    hand: Hand, given: _Shaken, overturning: float, restoring: float, unit: str, remedy: str
) -> None:
    title = "Factor of safety against overturning"
    hand.step("FoS", restoring / overturning, "", title, "{M_r} / {M_o}", key="factor_of_safety")
    demand = given.safety_factor * overturning
    title = f"Overturning, with a safety factor of {given.safety_factor:g}"
    hand.checks.append(limit_check("overturning", title, _STATICS, demand, restoring, unit, remedy))


def free_wall(given: FreeWallInputs) -> Sheet:
    hand = Hand(given)
    a = hand.take(_coefficient(hand, given, on_building=given.parapet), "ah")
    hand.topic("Overturning of a metre's length")
    h, t = hand.given("h", "height_m"), hand.given("t", "thickness_m")
    weight = hand.given("gamma", "unit_weight_kN_per_m3") * h * t
    hand.step("W", weight, "kN/m", "Weight", "{gamma} × {h} × {t}")
    times, clause = "{A_h}", None
    if given.parapet:
        a, times = AMPLIFICATION * a, f"{AMPLIFICATION} × {{A_h}}"
        clause = edition_of(given.code).clauses["projections"]
    force = hand.step(
        "F", a * weight, "kN/m", "Force", times + " × {W}", clause=clause, key="force_kN_per_m"
    )
    unit = "kN·m/m"
    tipping, holding = force * h / 2, weight * t / 2
    hand.step("M_o", tipping, unit, "Overturning moment", "{F} × {h} / 2", key="moment_kNm_per_m")
    hand.step("M_r", holding, unit, "Restoring moment, about the toe", "{W} × {t} / 2")
    _stability(hand, given, tipping, holding, unit, "Thicken the wall, or reinforce and anchor it.")
    per_height = hand.given("f", "safety_factor") * a
    least = f"{{f}} × {times} × {{h}}"
    hand.step("t_min", per_height * h, "m", "Least thickness", least, key="least_thickness_m")
    hand.step(
        "sigma",
        (6 * tipping / t**2 - weight / t) / 1000,
        "MPa",
        "Stress at the heel, uncracked",
        "(6 × {M_o} / {t}² − {W} / {t}) / 1000",
        note="Tension is positive.",
        key="heel_stress_MPa",
    )
    hand.assumptions += [
        "The wall is a rigid block that tips about its toe, held by its weight alone.",
        "Sliding, bearing, wind and vertical shaking are not checked.",
    ]
    heights = np.array([0, 1.5 * h])
    return hand.sheet(
        Plot(
            "A wall above the line is stable.",
            "Height (m)",
            "Thickness (m)",
            (Line("Least thickness", heights, per_height * heights),),
            ((h, t, "This wall"),),
        )
    )


def sunshade(given: SunshadeInputs) -> Sheet:
    hand, edition = Hand(given), edition_of(given.code)
    ah = _coefficient(hand, given, on_building=True)
    hand.take(ah, "ah")
    title, clause = "Vertical coefficient", edition.clauses["av"]
    av = Step("A_v", 2 / 3 * ah.value, title=title, clause=clause, formula="(2 / 3) × {a}", a=ah)
    hand.take(av, "av")
    if given.ah and edition.year != 2002:
        hand.warnings.append(
            "Under IS 1893:2016, Av is two-thirds of Ah on the plateau, whatever the building's "
            "period. If the Ah given is for a longer period, give the zone in its place."
        )
    hand.topic("Moment at the wall's face")
    weight, reach = hand.given("W_p", "weight_kN"), hand.given("L", "projection_m")
    if given.lever_arm_m is None:
        arm = hand.step("a", reach / 2, "m", "Lever arm", "{L} / 2")
    elif (arm := hand.given("a", "lever_arm_m")) > reach:
        raise refusal("lever_arm_m", f"this is beyond the projection of {reach:g} m.")
    step = projection_force("the sunshade", weight, av, edition.clauses["projections"])
    force = hand.take(step, "force_kN")
    down, up = (weight + force) * arm, (weight - force) * arm
    hand.step("M_o", down, "kN·m", "Moment, force down", "({W_p} + {F}) × {a}", key="moment_kNm")
    reversal = "({W_p} − {F}) × {a}"
    hand.step("M_up", up, "kN·m", "Moment, force up", reversal, key="least_moment_kNm")
    if up < 0:
        hand.warnings.append("The moment reverses, so the sunshade needs bottom steel too.")
    if given.together("counterweight_kN", "wall_thickness_m"):
        hand.topic("Overturning")
        holding = hand.given("W_w", "counterweight_kN") * hand.given("t", "wall_thickness_m") / 2
        hand.step("M_r", holding, "kN·m", "Restoring moment, about the face", "{W_w} × {t} / 2")
        _stability(hand, given, down, holding, "kN·m", "Tie the lintel into columns or a slab.")
        hand.assumptions.append("The counterweight is not changed by the vertical shaking.")
    else:
        needs = "Needs what holds it down (counterweight_kN and wall_thickness_m)."
        hand.checks.append(Check("overturning", "Overturning", _STATICS, "not_checked", needs))
    hand.assumptions.append("No imposed load and no load factor is included.")
    arms = np.array([0, reach])
    lines = tuple(
        Line(label, arms, load * arms)
        for label, load in (
            ("Force down", weight + force),
            ("Weight alone", weight),
            ("Force up", weight - force),
        )
    )
    points = ((arm, down, "This sunshade"),)
    caption = "The moment at the wall's face, for any position of the centre of gravity."
    return hand.sheet(Plot(caption, "Lever arm (m)", "Moment (kN·m)", lines, points))


FREE_WALL = Calculator(
    "Free-standing wall",
    "Overturning of a compound wall or a parapet.",
    FreeWallInputs,
    free_wall,
    example="""\
format_version = 1
name = "Compound wall"
zone = "III"                     # or give ah
height_m = 1.5
thickness_m = 0.35
unit_weight_kN_per_m3 = 20
# safety_factor = 1.4
# parapet = true                 # on a building: give its importance and response_reduction too
""",
)


SUNSHADE = Calculator(
    "Sunshade",
    "The moment and overturning of a projection under vertical shaking.",
    SunshadeInputs,
    sunshade,
    example="""\
format_version = 1
name = "Sunshade, for a metre's length"
zone = "IV"                      # or give ah
importance = 1.0                 # the building's
response_reduction = 5.0
weight_kN = 1.2
projection_m = 0.6
counterweight_kN = 6.5           # the lintel and the wall above it
wall_thickness_m = 0.23
""",
)
