"""An elevated tank, empty and full: as one mass, and as impulsive and convective masses."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from seiscode.codes.is1893.common import CURVE_END_S, RAMP_END_S
from seiscode.codes.is1893.edition import Hazard
from seiscode.codes.is1893.edition_2002 import EDITION
from seiscode.codes.site import Factor, Soil, Zone
from seiscode.dynamics.modes import solve_modes
from seiscode.jobs.calc.calculator import Calculator
from seiscode.jobs.calc.calculators.shaking import SOIL_NOTE, SpectrumDamping, hazard
from seiscode.jobs.calc.inputs import Amount, Inputs, Length, Size, needed, optional
from seiscode.jobs.calc.sheet import Hand, Line, Plot, Sheet, limit_check
from seiscode.jobs.refusals import refusal
from seiscode.units import G
from seiscode.working import Check, Clause, Evidence, Step, Table, column

_SLOSHING_FACTOR = 1.75
_DEPTH_RATIOS = (0.1, 5.0)
_WELL_APART = 2.5


def _part_2(subject: str, evidence: Evidence = "secondary") -> Clause:
    return Clause("Part 2", subject, evidence)


_MASSES = _part_2("Impulsive and convective masses")
_PERIODS = _part_2("Periods of an elevated tank")
_COEFFICIENT = _part_2("Each mode's coefficient, with no cap on I / R")
_FORCES = _part_2("Each mode's shear, and their combination by SRSS")
_SLOSHING = _part_2("Sloshing height", "memory")


class TankInputs(Inputs):
    zone: Zone = needed("Zone")
    soil: Soil = needed("Soil", SOIL_NOTE)
    importance: Factor = needed("Importance factor", "1.5 for drinking water and fire fighting.")
    response_reduction: Factor = needed(
        "Response reduction factor", "Sources differ for tanks, so take it from your standard."
    )
    damping: SpectrumDamping = optional("Damping", "0.05 for concrete, 0.02 for steel.", 0.05)
    container_weight_kN: Size = needed("Container weight", "Empty, with its roof and floor.")
    staging_weight_kN: Amount = needed("Staging weight", "A third of it moves with the container.")
    staging_stiffness_kN_per_m: Size = needed("Staging stiffness", "At the container's centre.")
    staging_height_m: Length = needed("Staging height", "From the footing to the tank's floor.")
    container_centre_m: Length = needed(
        "Container's centre", "The height of its centre of gravity, empty, above the footing."
    )
    diameter_m: Length | None = optional("Inside diameter", "Or give a length and a width.")
    length_m: Length | None = optional("Inside length", "Along the shaking.")
    width_m: Length | None = optional("Inside width", "Across the shaking.")
    liquid_depth_m: Length | None = optional("Liquid depth", "Or give the liquid's weight.")
    liquid_weight_kN: Size | None = optional("Liquid weight")
    liquid_unit_weight_kN_per_m3: Size = optional("Liquid unit weight", "", 9.81)
    freeboard_m: Amount | None = optional("Freeboard", "Checked against the sloshing height.")


@dataclass(frozen=True)
class _Case:
    title: str
    period_s: float | None
    ah: float | None
    weight_kN: float | None
    shear_kN: float
    moment_kNm: float


@dataclass(frozen=True)
class _Liquid:
    weight_kN: float
    depth_m: float
    span_m: float
    is_round: bool


def tank(given: TankInputs) -> Sheet:
    if given.container_centre_m < given.staging_height_m / 2:
        cause = "this is less than half the staging's height. Measure it from the footing."
        raise refusal("container_centre_m", cause)
    hand = Hand(given)
    if given.container_centre_m < given.staging_height_m:
        hand.warnings.append(
            "The container's centre is below its floor, which lowers every moment. Check that both "
            "heights are measured from the footing."
        )
    hand.topic("Site and tank")
    site = hazard(hand, EDITION, given.zone, given.soil, given.importance, given.response_reduction)
    site = replace(site, damping=given.damping)
    hand.given("K_s", "staging_stiffness_kN_per_m")
    hand.given("h_s", "staging_height_m")
    hand.given("h_g", "container_centre_m")
    own = hand.given("W_t", "container_weight_kN") + hand.given("W_st", "staging_weight_kN") / 3
    hand.step("W_s", own, "kN", "Structural weight", "{W_t} + {W_st} / 3", clause=_PERIODS)
    liquid = _liquid(hand, given)

    hand.topic("Empty")
    cases = {"empty": _on_staging(hand, given, site, "Empty", "e", own)}
    hand.topic("Full, as one mass", "All the liquid moves with the container, at half its depth.")
    carried = liquid.weight_kN, liquid.depth_m / 2, "{W}", "{h} / 2"
    cases["one_mass"] = _on_staging(hand, given, site, "Full, one mass", "f", own, carried)
    hand.topic("Full, as two masses")
    impulsive_kN, impulsive_m, convective_kN, convective_m, period_s = _two_masses(hand, liquid)
    carried = impulsive_kN, impulsive_m, "{W_i}", "{h_i}"
    rigid = cases["impulsive"] = _on_staging(hand, given, site, "Impulsive", "i", own, carried)
    wave = cases["convective"] = _convective(
        hand, given, site, liquid, convective_kN, convective_m, period_s
    )
    shear, moment = (
        math.hypot(rigid.shear_kN, wave.shear_kN),
        math.hypot(rigid.moment_kNm, wave.moment_kNm),
    )
    hand.step("V", shear, "kN", "Base shear", "√({V_i}² + {V_c}²)", clause=_FORCES)
    hand.step("M", moment, "kN·m", "Base moment", "√({M_i}² + {M_c}²)", clause=_FORCES)
    cases["two_mass"] = _Case("Full, two masses", None, None, None, shear, moment)
    _coupled_periods(hand, given, own + impulsive_kN, convective_kN, period_s)

    hand.headline.insert(0, _summary(hand, cases))
    hand.assumptions += [
        "The spectrum is that of IS 1893 (Part 1):2002, with which Part 2:2014 is read.",
        "The container is rigid and flat-bottomed. For another shape, give the cylinder of the "
        "same volume and the same diameter at the liquid's surface.",
        "Moments are at the top of the footing. Vertical shaking and twist are not included.",
    ]
    if not liquid.is_round:
        hand.assumptions.append("The shaking is along the length. Run it again for the width.")
    if given.importance > given.response_reduction:
        hand.assumptions.append("I / R is above 1, and is not capped as Part 1 does for buildings.")
    return hand.sheet(_spectra(site, cases))


def _liquid(hand: Hand, given: TankInputs) -> _Liquid:
    is_round = given.one_of("diameter_m", "length_m width_m") == "diameter_m"
    span = hand.given("D", "diameter_m" if is_round else "length_m")
    area = math.pi * span**2 / 4 if is_round else span * hand.given("B", "width_m")
    hand.step("A", area, "m²", "Plan area", "π × {D}² / 4" if is_round else "{D} × {B}")
    per_m = area * hand.given("gamma", "liquid_unit_weight_kN_per_m3")
    way = given.one_of("liquid_depth_m", "liquid_weight_kN")
    if way == "liquid_depth_m":
        depth = hand.given("h", way)
        weight = hand.step("W", per_m * depth, "kN", "Liquid weight", "{gamma} × {A} × {h}")
    else:
        weight = hand.given("W", way)
        depth = hand.step("h", weight / per_m, "m", "Liquid depth", "{W} / ({gamma} × {A})")
    least, most = _DEPTH_RATIOS
    if not least <= depth / span <= most:
        raise refusal(
            way,
            f"the liquid's depth is {depth / span:.3g} times the tank's span. The two-mass model "
            f"is offered from {least:g} to {most:g}.",
        )
    return _Liquid(weight, depth, span, is_round)


def _on_staging(
    hand: Hand,
    given: TankInputs,
    site: Hazard,
    title: str,
    mark: str,
    own_kN: float,
    carried: tuple[float, float, str, str] = (0, 0, "", ""),
) -> _Case:
    """`carried` is the liquid that moves with the container: weight, height, and their symbols."""
    liquid_kN, liquid_m, liquid, height = carried
    weight_kN, weight, lever = own_kN + liquid_kN, "{W_s}", "{W_s} × {h_g}"
    if liquid:
        weight, lever = f"({weight} + {liquid})", f"({lever} + {liquid} × ({{h_s}} + {height}))"
    period_s = hand.step(
        f"T_{mark}",
        2 * math.pi * math.sqrt(weight_kN / (G * given.staging_stiffness_kN_per_m)),
        "s",
        f"Period: {title.lower()}",
        f"2 × π × √({weight} / ({{g}} × {{K_s}}))",
        clause=_PERIODS,
    )
    _warn_at_the_ends(hand, title, period_s)
    sa, ah = _staging_ah(period_s, site)
    hand.write(sa, ah.renamed(f"A_h,{mark}", ah.title))
    shear_kN = ah.value * weight_kN
    hand.step(f"V_{mark}", shear_kN, "kN", "Shear", f"{{A_h,{mark}}} × {weight}", clause=_FORCES)
    first_moment = own_kN * given.container_centre_m
    moment_kNm = ah.value * (first_moment + liquid_kN * (given.staging_height_m + liquid_m))
    hand.step(f"M_{mark}", moment_kNm, "kN·m", "Moment", f"{{A_h,{mark}}} × {lever}")
    return _Case(title, period_s, ah.value, weight_kN, shear_kN, moment_kNm)


def _two_masses(hand: Hand, liquid: _Liquid) -> tuple[float, ...]:
    """Impulsive weight and height, convective weight and height, and the convective period."""
    weight, h = liquid.weight_kN, liquid.depth_m
    wave, share = (3.68, 0.23) if liquid.is_round else (3.16, 0.264)
    r = hand.step("r", h / liquid.span_m, "", "Depth over span", "{h} / {D}")
    x = hand.step("x", wave * r, "", "Wave number × depth", f"{wave} × {{r}}")
    y = hand.step("y", 0.866 / r, "", "Impulsive parameter", "0.866 / {r}")
    heights = _part_2(
        "Heights of the masses, with the pressure on the floor",
        "secondary" if liquid.is_round else "memory",
    )
    rigid = (y / (2 * math.tanh(y)) - 0.125, "({y} / (2 × tanh({y})) − 0.125)")
    rigid = rigid if r <= 1.33 else (0.45, "0.45")
    rows = {
        "W_i": (weight * math.tanh(y) / y, "kN", "Impulsive weight", "{W} × tanh({y}) / {y}"),
        "h_i": (rigid[0] * h, "m", "Its height, for overturning", rigid[1] + " × {h}"),
        "W_c": (
            weight * share * math.tanh(x) / r,
            "kN",
            "Convective weight",
            f"{share} × {{W}} × tanh({{x}}) / {{r}}",
        ),
        "h_c": (
            (1 - (math.cosh(x) - 2.01) / (x * math.sinh(x))) * h,
            "m",
            "Its height, for overturning",
            "(1 − (cosh({x}) − 2.01) / ({x} × sinh({x}))) × {h}",
        ),
        "T_c": (
            2 * math.pi * math.sqrt(liquid.span_m / (wave * G * math.tanh(x))),
            "s",
            "Period: convective",
            f"2 × π × √({{D}} / ({wave} × {{g}} × tanh({{x}})))",
        ),
    }
    clauses = {"W": _MASSES, "h": heights, "T": _PERIODS}
    found = tuple(hand.step(s, *row, clause=clauses[s[0]]) for s, row in rows.items())
    keys = ("impulsive_weight_kN", "impulsive_height_m", "convective_weight_kN")
    hand.values["liquid"] = {"weight_kN": weight, "depth_m": h}
    hand.values["liquid"] |= dict(zip((*keys, "convective_height_m"), found[:4], strict=True))
    return found


def _staging_ah(period_s: float, site: Hazard) -> tuple[Step, Step]:
    """Sa/g and Ah."""
    sa = EDITION.modal_sa_g(period_s, site)
    z, i, r = site.zone_factor, site.importance, site.response_reduction
    value, formula = z.value / 2 * i.value / r.value * sa.value, "({Z} / 2) × ({I} / {R}) × ({sa})"
    note = ""
    if period_s <= RAMP_END_S:
        value, formula = max(value, z.value / 2), f"max({formula}, {{Z}} / 2)"
        note = "At least Z/2, by 6.4.2 of Part 1."
    about: dict[str, Any] = {"title": "Design horizontal coefficient", "clause": _COEFFICIENT}
    return sa, Step("A_h", value, **about, formula=formula, note=note, Z=z, I=i, R=r, sa=sa)


def _sloshing_ah(period_s: float, site: Hazard) -> float:
    sa = EDITION.modal_sa_g(period_s, replace(site, damping=0.05)).value
    reduction = site.importance.value / site.response_reduction.value
    return site.zone_factor.value / 2 * reduction * _SLOSHING_FACTOR * sa


def _convective(
    hand: Hand,
    given: TankInputs,
    site: Hazard,
    liquid: _Liquid,
    weight_kN: float,
    height_m: float,
    period_s: float,
) -> _Case:
    _warn_at_the_ends(hand, "Convective", period_s)
    sa = EDITION.modal_sa_g(period_s, replace(site, damping=0.05))
    hand.write(sa.renamed("S_a/g", "At the convective period, for 5 % damping"))
    ah = hand.step(
        "A_h,c",
        _sloshing_ah(period_s, site),
        "",
        "Convective coefficient",
        f"({{Z}} / 2) × ({{I}} / {{R}}) × {_SLOSHING_FACTOR} × ({{S_a/g}})",
        clause=_part_2("The spectrum for 0.5 % damping is 1.75 times that for 5 %", "memory"),
    )
    shear = hand.step("V_c", ah * weight_kN, "kN", "Shear", "{A_h,c} × {W_c}", clause=_FORCES)
    moment = shear * (given.staging_height_m + height_m)
    hand.step("M_c", moment, "kN·m", "Moment", "{V_c} × ({h_s} + {h_c})")
    wave_m = hand.step(
        "d",
        ah * given.response_reduction * liquid.span_m / 2,
        "m",
        "Sloshing height",
        "{A_h,c} × {R} × {D} / 2",
        clause=_SLOSHING,
        key="sloshing_height_m",
    )
    about = "freeboard", "Freeboard", _SLOSHING
    if given.freeboard_m is None:
        hand.checks.append(Check(*about, "not_checked", "Needs the freeboard (freeboard_m)."))
    else:
        remedy = "Raise the walls, or design the roof and the staging for the wave's impact."
        hand.checks.append(limit_check(*about, wave_m, given.freeboard_m, "m", remedy))
    return _Case("Convective", period_s, ah, weight_kN, shear, moment)


def _warn_at_the_ends(hand: Hand, title: str, period_s: float) -> None:
    if period_s < RAMP_END_S:
        hand.warnings.append(
            f"{title}: the period of {period_s:.3g} s is on the spectrum's rising part, where a "
            "softer staging or footing draws more force. Try a lower stiffness too."
        )
    if period_s > CURVE_END_S:
        hand.warnings.append(
            f"{title}: the period of {period_s:.3g} s is past the end of the spectrum at "
            f"{CURVE_END_S:g} s. The last value is held, which errs on the high side."
        )


def _coupled_periods(
    hand: Hand, given: TankInputs, rigid_kN: float, wave_kN: float, period_s: float
) -> None:
    staging, spring = given.staging_stiffness_kN_per_m, wave_kN / G * (2 * math.pi / period_s) ** 2
    stiffness = np.array([[staging + spring, -spring], [-spring, spring]])
    try:
        long_s, short_s = solve_modes(np.array([rigid_kN, wave_kN]) / G, stiffness).period_s
    except ValueError:
        cause = "this is out of all proportion to the weights. Check its unit."
        raise refusal("staging_stiffness_kN_per_m", cause) from None
    hand.values["coupled_periods_s"] = np.array([long_s, short_s])
    hand.write(
        "The two masses are treated as separate oscillators. Solved together, their periods are "
        f"{long_s:.4g} s and {short_s:.4g} s."
    )
    if long_s < _WELL_APART * short_s:
        hand.warnings.append(
            f"The periods of the staging and of the sloshing are within a factor of {_WELL_APART}. "
            "They interact, and treating them as separate may not be safe."
        )


def _summary(hand: Hand, cases: dict[str, _Case]) -> Table:
    fields = {
        "period_s": ("period_s", "Period", "s"),
        "ah": ("ah", "A_h", ""),
        "weight_kN": ("weight_kN", "Weight", "kN"),
        "base_shear_kN": ("shear_kN", "Base shear", "kN"),
        "base_moment_kNm": ("moment_kNm", "Base moment", "kN·m"),
    }
    for name, case in cases.items():
        values = {key: getattr(case, field) for key, (field, _, _) in fields.items()}
        hand.values[name] = {key: value for key, value in values.items() if value is not None}
    columns = (
        column(heading, (getattr(case, field) for case in cases.values()), unit)
        for field, heading, unit in fields.values()
    )
    titles = column("Case", (case.title for case in cases.values()))
    return Table("Design forces", (titles, *columns), "Reduced by R, before any load factor.")


def _spectra(site: Hazard, cases: dict[str, _Case]) -> Plot:
    points = tuple((c.period_s, c.ah, c.title) for c in cases.values() if c.period_s and c.ah)
    periods = np.linspace(0, max(CURVE_END_S, 1.1 * max(point[0] for point in points)), 401)
    own = [_staging_ah(t, site)[1] for t in periods]
    lines = (
        Line(f"Staging, {100 * site.damping:g} %", periods, np.array([s.value for s in own])),
        Line("Sloshing, 0.5 %", periods, np.array([_sloshing_ah(t, site) for t in periods])),
    )
    return Plot("The design spectra, with each case.", "Period (s)", "Ah", lines, points)


TANK = Calculator(
    "Elevated tank",
    "Empty and full, as one mass and as impulsive and convective masses.",
    TankInputs,
    tank,
    example="""\
format_version = 1
name = "200 kL tank on frame staging"
zone = "IV"
soil = "medium"
importance = 1.5
response_reduction = 2.5         # sources differ for tanks: take it from your standard
container_weight_kN = 1400
staging_weight_kN = 900
staging_stiffness_kN_per_m = 18000
staging_height_m = 16            # footing to the tank's floor
container_centre_m = 17.6        # footing to the empty container's centre of gravity
diameter_m = 8                   # or length_m (along the shaking) and width_m
liquid_depth_m = 4               # or liquid_weight_kN
freeboard_m = 0.6
""",
)
