"""The frozen result of shaking a building.

Quantities are named as in JSON, such as "drift_m", and hold a value for each storey, bottom to
top. In an isolated model the bearings come first.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from seiscode.analysis.provenance import Provenance
from seiscode.analysis.result import DesignResult
from seiscode.dynamics.storeys import Ending, Outcome
from seiscode.jobs.history.motions import GroundMotion
from seiscode.jobs.history.options import HistoryOptions
from seiscode.jobs.history.shaker import Setup
from seiscode.structure.model import Response
from seiscode.units import Array, Direction
from seiscode.working import Check, Step, Verdict, verdict_of

Peaks = Mapping[str, Array]
Statistic = Literal["mean", "maximum"]


@dataclass(frozen=True, eq=False)
class Run:
    """What one ground motion does along one direction."""

    peaks: Peaks
    """Magnitudes, up to `reached_s`."""
    step_s: float
    reached_s: float
    ending: Ending | None
    """None for a linear model."""
    energy_imbalance: float | None
    """The largest gap in the energy balance, over the largest input."""
    floor_psa_g: Array | None
    """(floors asked for, periods). None if the analysis stopped early."""

    @property
    def outcome(self) -> Outcome:
        return self.ending.outcome if self.ending else "completed"


@dataclass(frozen=True, eq=False)
class Traces:
    """Histories under one ground motion, along one direction. Time runs down each array."""

    dt_s: float
    ground_acc_g: Array
    storeys: Mapping[str, Array]
    """(instants, storeys), at the record's own instants or, if too many, at every few."""
    energy_kNm: Mapping[str, Array]
    step_s: float
    fine: Mapping[tuple[str, int], Array]
    """A few quantities at every sub-step, by name and storey index."""


@dataclass(frozen=True, eq=False)
class Compatibility:
    """The suite's mean spectrum beside the code's, over the periods that matter."""

    period_s: Array
    mean_g: Array
    target_g: Array

    @property
    def ratio(self) -> Array:
        return self.mean_g / self.target_g


@dataclass(frozen=True, eq=False)
class DesignLevel:
    """A linear history brought to the level at which the code works."""

    reduction: float
    """From the records' level to the design level."""
    force_scale: float
    displacement_scale: float
    further_on_shear: Array
    further_on_drift: Array
    """Factors that some codes add, storey by storey."""
    storey_shear_kN: Array
    overturning_kNm: Array
    displacement_m: Array
    drift_m: Array
    """As checked: at the worse edge where floors rotate."""
    working: tuple[Step, ...]

    @property
    def has_further_factors(self) -> bool:
        return bool((self.further_on_shear != 1).any() or (self.further_on_drift != 1).any())


@dataclass(frozen=True, eq=False)
class DirectionHistory:
    setup: Setup
    runs: tuple[Run, ...]
    """One for each ground motion."""
    traces: Traces
    floor_period_s: Array
    compatibility: Compatibility

    @property
    def completed(self) -> bool:
        return all(run.outcome == "completed" for run in self.runs)

    def suite(self, statistic: Statistic) -> Peaks:
        """A mean has no meaning unless every run is completed."""
        over = np.mean if statistic == "mean" else np.max
        return {q: over([run.peaks[q] for run in self.runs], axis=0) for q in self.runs[0].peaks}

    def floor_spectra_g(self, statistic: Statistic) -> Array | None:
        found = [run.floor_psa_g for run in self.runs if run.floor_psa_g is not None]
        over = np.mean if statistic == "mean" else np.max
        return np.asarray(over(found, axis=0)) if self.completed else None


@dataclass(frozen=True, eq=False)
class ElementPeaks:
    """Over the suite, one for each row of `response`, at the worse design eccentricity."""

    response: Response
    mean: Array
    maximum: Array


@dataclass(frozen=True, eq=False)
class HistoryResult:
    design: DesignResult
    """The static and spectrum methods on the same building."""
    options: HistoryOptions
    provenance: Provenance
    damping: float
    motions: tuple[GroundMotion, ...]
    directions: Mapping[Direction, DirectionHistory]
    """That of the first component comes first."""
    elements: tuple[ElementPeaks, ...]
    traced: int
    """The index of the ground motion whose histories are kept."""
    spectrum_floors: tuple[int, ...]
    statistic: Statistic
    """The one that is taken to the design level."""
    design_levels: Mapping[Direction, DesignLevel]
    """Empty for a nonlinear history."""
    checks: tuple[Check, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def isolated(self) -> bool:
        return self.options.nonlinear and self.design.building.isolation.is_given

    @property
    def above(self) -> slice:
        """Picks the building's own storeys."""
        return slice(int(self.isolated), None)

    @property
    def names(self) -> tuple[str, ...]:
        return ("Isolation",) * self.isolated + self.design.assembly.floors.names

    @property
    def outcome(self) -> Outcome:
        outcomes = (run.outcome for found in self.directions.values() for run in found.runs)
        return min(outcomes, key=("collapsed", "not_converged", "completed").index)

    @property
    def verdict(self) -> Verdict:
        """Of the drift under these records alone."""
        return verdict_of(self.checks)

    def element_design(self, element: ElementPeaks) -> Array:
        """Where the factor differs by direction or by storey, the largest is used."""
        levels = self.design_levels.values()
        factor = max(
            it.reduction * it.force_scale * float(it.further_on_shear.max()) for it in levels
        )
        return factor * (element.mean if self.statistic == "mean" else element.maximum)


def worst_drift_m(peaks: Peaks) -> Array:
    """At the worse edge where floors rotate."""
    return peaks.get("edge_drift_m", peaks["drift_m"])
