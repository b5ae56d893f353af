"""The tables that both editions share, and their rules for masonry."""

import math

from seiscode.building.rules import InfillPanel
from seiscode.codes.is1893.description import PeriodFormula, System
from seiscode.codes.site import Soil, Zone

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
FRAME_PERIOD_FACTOR: dict[PeriodFormula, float] = {
    "rc_frame": 0.075,
    "composite_frame": 0.080,
    "steel_frame": 0.085,
}


def frame_factor(formula: PeriodFormula) -> float:
    """Other buildings take an RC frame's, which bounds the period of one with walls."""
    return FRAME_PERIOD_FACTOR.get(formula, FRAME_PERIOD_FACTOR["rc_frame"])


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
