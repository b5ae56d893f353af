"""What differs between the editions of IS 1893 (Part 1). Each edition's module fills this in."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from seiscode.building.rules import ModellingRules
from seiscode.codes.is1893.description import Occupancy, PeriodFormula, System
from seiscode.codes.site import Soil, Zone
from seiscode.working import Clause, Evidence, Step


@dataclass(frozen=True)
class SystemRow:
    """A row of the table of response reduction factors."""

    r: float
    evidence: Evidence
    barred_in: tuple[Zone, ...] = ()
    bar_evidence: Evidence = "memory"


@dataclass(frozen=True)
class Hazard:
    """All that the design coefficients along one direction depend on, besides the period."""

    zone_factor: Step
    importance: Step
    response_reduction: Step
    soil: Soil
    damping: float


@dataclass(frozen=True)
class Consequence:
    """What follows from an irregularity."""

    allowed: str
    barred_in: tuple[Zone, ...] = ()
    barred: str = ""
    tight_drift_in: tuple[Zone, ...] = ()
    """Where the storey, and all below it, may drift by only 0.2 %."""


@dataclass(frozen=True)
class Regularity:
    """Where each irregularity begins. Ratios are of a storey to its neighbour."""

    soft_to_above: float
    soft_to_three_above: float | None
    extreme_soft: tuple[float, float] | None
    """To the storey above, and to the mean of the three above."""
    weak_to_above: float
    mass_ratio: float
    width_ratio: float
    compares_both_ways: bool
    """Mass and width are compared with the storey above as well as below; roofs are exempt."""
    in_plane_offset_share: float
    corner_needs_both_wings: bool
    torsion_on_drift: bool
    """The edges' storey drifts are compared, not their displacements."""
    torsion_bar: float | None
    static_only_height_m: Callable[[Zone, bool], float]
    """From the zone and whether the building is regular."""
    static_only_includes_limit: bool
    consequences: Mapping[str, Consequence]
    follow_ups: frozenset[str]
    """The checks that only some editions ask for."""
    compatibility_zones: tuple[Zone, ...]


@dataclass(frozen=True)
class Edition:
    year: int
    title: str
    clauses: Mapping[str, Clause]
    systems: Mapping[System, SystemRow]
    period_formulas: tuple[PeriodFormula, ...]
    modelling: ModellingRules
    importance: Callable[[Occupancy, int | None], Step]
    """From the occupancy and the number of occupants."""
    damping: Callable[[float | None, bool], Step]
    """From the damping given, if any, and whether the building is of steel."""
    static_sa_g: Callable[[float, Hazard], Step]
    modal_sa_g: Callable[[float, Hazard], Step]
    horizontal_coefficient: Callable[[float, Step, Hazard], Step]
    """From the period and Sa/g."""
    vertical_coefficient: Callable[[Step, Hazard], Step]
    """From the static Ah."""
    minimum_shear_share: Mapping[Zone, float]
    always_scales_drift: bool
    keeps_direct_shear: bool
    """Twist may not relieve an element of its direct shear."""
    halves_gap_only_if_similar: bool
    """Level floors halve the separation only between units of the same R."""
    regularity: Regularity
    readings: tuple[str, ...]
    """How we read this edition where it can be read in more than one way."""
