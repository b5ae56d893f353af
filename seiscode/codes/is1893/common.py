"""The provisions that both editions share. The caller passes in its own clause number."""

import math

from seiscode.building.rules import InfillPanel
from seiscode.codes.is1893.description import PeriodFormula, System
from seiscode.codes.site import Soil, Zone
from seiscode.structure.model import Floors
from seiscode.units import Array
from seiscode.working import Clause, Step, Table, column

ZONE_FACTOR: dict[Zone, float] = {"II": 0.10, "III": 0.16, "IV": 0.24, "V": 0.36}
ZONES_III_TO_V: tuple[Zone, ...] = ("III", "IV", "V")
ZONES_IV_AND_V: tuple[Zone, ...] = ("IV", "V")

SOIL_NAME: dict[Soil, str] = {
    "rock": "type I, rock or hard",
    "medium": "type II, medium",
    "soft": "type III, soft",
}
SYSTEM_NAME: dict[System, str] = {
    "rc_omrf": "RC ordinary moment frame",
    "rc_smrf": "RC special moment frame",
    "steel_omrf": "Steel ordinary moment frame",
    "steel_smrf": "Steel special moment frame",
    "steel_ordinary_braced": "Ordinary concentrically braced frame",
    "steel_special_braced": "Special concentrically braced frame",
    "steel_eccentric_braced": "Eccentrically braced frame",
    "masonry_unreinforced": "Unreinforced masonry without bands",
    "masonry_bands": "Masonry with horizontal RC bands",
    "masonry_bands_and_bars": "Masonry with bands and vertical bars",
    "masonry_reinforced": "Reinforced masonry",
    "masonry_confined": "Confined masonry",
    "rc_ordinary_walls": "Ordinary RC structural walls",
    "rc_ductile_walls": "Ductile RC structural walls",
    "dual_ordinary_walls_omrf": "Dual: ordinary walls with ordinary frames",
    "dual_ordinary_walls_smrf": "Dual: ordinary walls with special frames",
    "dual_ductile_walls_omrf": "Dual: ductile walls with ordinary frames",
    "dual_ductile_walls_smrf": "Dual: ductile walls with special frames",
    "flat_slab": "Flat slab with ductile walls, perimeter frames and outriggers",
}
MOMENT_FRAMES: tuple[System, ...] = ("rc_omrf", "rc_smrf", "steel_omrf", "steel_smrf")

PLATEAU = 2.5
RAMP_END_S = 0.10
CURVE_END_S = 4.0
CORNER_PERIOD_S: dict[Soil, float] = {"rock": 0.40, "medium": 0.55, "soft": 0.67}
DESCENT: dict[Soil, float] = {"rock": 1.00, "medium": 1.36, "soft": 1.67}
CUTOFF_HZ = 33.0
DRIFT_LIMIT = 0.004
FRAME_PERIOD_FACTOR: dict[PeriodFormula, float] = {
    "rc_frame": 0.075,
    "composite_frame": 0.080,
    "steel_frame": 0.085,
}
FULL_REDUCTION_DEPTH_M = 30.0


def sa_g_step(value: float, clause: Clause, note: str, formula: str = "", **n: float) -> Step:
    title = "Spectral acceleration coefficient"
    return Step("S_a/g", value, "", title=title, clause=clause, formula=formula, note=note, **n)


def plateau_and_descent(period_s: float, soil: Soil, clause: Clause) -> Step:
    """Sa/g at 5 % damping, up to 4 s, without the short-period ramp. A corner takes 2.5."""
    corner, descent = CORNER_PERIOD_S[soil], DESCENT[soil]
    if period_s <= corner:
        return sa_g_step(PLATEAU, clause, f"On the plateau, which ends at {corner:.2f} s.")
    note = f"Past the plateau, which ends at {corner:.2f} s."
    return sa_g_step(descent / period_s, clause, note, f"{descent:.2f} / {{T}}", T=period_s)


def frame_period(formula: PeriodFormula, height_m: float, clause: Clause) -> Step:
    """Ta in s of a bare moment frame."""
    factor = FRAME_PERIOD_FACTOR[formula]
    material = {"rc_frame": "RC", "composite_frame": "composite"}.get(formula, "steel")
    return Step(
        "T_a",
        factor * height_m**0.75,
        "s",
        title=f"Approximate period of a bare {material} moment frame",
        clause=clause,
        formula=f"{factor:.3f} × {{h}}^0.75",
        h=height_m,
    )


def general_period(height_m: float, base_dimension_m: float, clause: Clause) -> Step:
    """Ta in s of any other building; d is the plinth dimension along the shaking."""
    return Step(
        "T_a",
        0.09 * height_m / math.sqrt(base_dimension_m),
        "s",
        title="Approximate period, formula for all other buildings",
        clause=clause,
        formula="0.09 × {h} / √({d})",
        h=height_m,
        d=base_dimension_m,
    )


def vertical_shares(floors: Floors) -> Array:
    """Each floor's share of the base shear: W h² over the sum of W h²."""
    moments = floors.weight_kN * floors.level_m**2
    return moments / float(moments.sum())


def distribution_table(floors: Floors, base_shear_kN: float, clause: Clause) -> Table:
    moments = floors.weight_kN * floors.level_m**2
    return Table(
        "Distribution of the base shear",
        (
            column("Floor", floors.names),
            column("W_i", floors.weight_kN, "kN", 1),
            column("h_i", floors.level_m, "m", 2),
            column("W_i × h_i²", moments, "kN·m²", 0),
            column("Share", vertical_shares(floors), "", 5),
            column("Q_i", vertical_shares(floors) * base_shear_kN, "kN", 2),
        ),
        note=f"Q = VB × W h² / Σ W h², with h from the base; Σ W h² = {moments.sum():.0f} kN·m².",
        clause=clause,
    )


def below_ground(coefficient: Step, depth_m: float, clause: Clause) -> Step:
    """A coefficient falls linearly from the surface to half at 30 m depth."""
    return Step(
        f"{coefficient.symbol},depth",
        coefficient.value
        * (1 - 0.5 * min(depth_m, FULL_REDUCTION_DEPTH_M) / FULL_REDUCTION_DEPTH_M),
        title=f"{coefficient.title} at the foundation",
        clause=clause,
        formula="{A} × (1 − 0.5 × min({z}, 30) / 30)",
        note="For parts below ground only. The base shear is not reduced.",
        A=coefficient,
        z=depth_m,
    )


def imposed_share(load_kN_per_m2: float, roof: bool) -> float:
    """A quarter up to and including 3 kN/m², half above, and none on the roof."""
    if roof:
        return 0.0
    return 0.25 if load_kN_per_m2 <= 3.0 else 0.5


def masonry_modulus_MPa(prism_strength_MPa: float) -> float:
    return 550 * prism_strength_MPa


def prism_strength_MPa(brick_MPa: float, mortar_MPa: float) -> float:
    """Of masonry, from its brick and mortar (2016, 7.9.2.1)."""
    return float(0.433 * brick_MPa**0.64 * mortar_MPa**0.36)


def strut_width_m(panel: InfillPanel) -> float:
    """Width of the diagonal strut that stands for a masonry infill (2016, 7.9.2.2)."""
    height = panel.clear_height_m
    angle = math.atan2(height, panel.clear_length_m)
    masonry = panel.modulus_kPa * panel.thickness_m * math.sin(2 * angle)
    alpha_h = (
        height
        * (masonry / (4 * panel.frame_modulus_kPa * panel.column_inertia_m4 * height)) ** 0.25
    )
    return float(0.175 * alpha_h**-0.4 * math.hypot(height, panel.clear_length_m))
