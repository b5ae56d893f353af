"""Mexico's Federal District regulations of 1993, with the seismic norms of 1987."""

from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field

from seiscode.building.fields import Part, optional
from seiscode.codes.interface import Terms
from seiscode.codes.kit import description
from seiscode.codes.kit.clauses import clause_table
from seiscode.codes.kit.description import FORCES, IMPORTANCE_KEYS, REDUCTION_KEYS, STATIC_FORCE
from seiscode.codes.kit.fields import per_direction
from seiscode.codes.kit.formulas import Distribution, distribution_table, shared_by_height
from seiscode.codes.kit.provisions import Modelling, Provisions, Stability
from seiscode.formula import Operand, Quantity, greatest, named
from seiscode.structure.model import sum_from_top
from seiscode.units import Array
from seiscode.working import Step, column

CLAUSES = clause_table(
    "RCDF",
    spectrum=("", "Seismic coefficient and design spectrum", "secondary"),
    importance=("", "Group A takes 1.5 c", "secondary"),
    reduction=("", "Reduction factor Q′", "secondary"),
    period=("", "With no period, V = c W / Q", "secondary"),
    period_cap=("", "The period is Rayleigh's, with no cap", "secondary"),
    base_shear=("", "Base shear, with a at least c / 4", "secondary"),
    long_period=("", "Total of the two parts beyond Tb, on which sources differ", "memory"),
    distribution=("", "Vertical distribution", "secondary"),
    overturning=("", "Overturning factor from 0.8, and its lower bound", "memory"),
    scaling=("", "Modal results reach 0.8 a W / Q′", "memory"),
    amplification=("", "Drift is Q times the elastic", "memory"),
    drift=("", "Drift limit of 0.6 %, or 1.2 % with detached partitions", "memory"),
    stability=("", "Second-order effects count once drift / h passes 0.08 V / P", "memory"),
    analysis_method=("", "The static method serves up to 60 m", "memory"),
    eccentricity=("", "Eccentricities 1.5 es + 0.1 b and es − 0.1 b", "memory"),
)
_LAKE = (0.40, 0.6, 3.9, 1.0)
ZONES = {  # c, Ta, Tb and r
    "I": (0.16, 0.2, 0.6, 1 / 2),
    "II": (0.32, 0.3, 1.5, 2 / 3),
    "II_shaded": _LAKE,
    "III": _LAKE,
}
IMPORTANCE = {"A": 1.5, "B": 1.0}


class Site(Part):
    zone: Literal["I", "II", "II_shaded", "III"] = Field(
        title="Zone", description="I is firm ground and III is the lake bed."
    )


@per_direction("behaviour_factor")
class Structure(description.RatedStructure):
    behaviour_factor: Annotated[float, Field(ge=1, le=4)] = Field(
        title="Behaviour factor", description="Q: 1, 1.5, 2, 3 or 4."
    )
    group: Literal["A", "B"] | None = optional("Group", "A is essential, and raises c by half.")
    partitions: Literal["attached", "detached"] = optional(
        "Partitions", "Sets the drift limit.", default="attached"
    )


class Analysis(description.Analysis):
    rescale_long_period: bool = optional(
        "Rescale beyond Tb",
        "Yes brings the two parts of the shear back to a W / Q′. No adds them.",
        default=False,
    )


class Building(description.Building):
    code: Literal["RCDF:1993"] = optional("Code", default="RCDF:1993")
    site: Site = Field(title="Site")
    structure: Structure = Field(title="Structure")
    analysis: Analysis = Field(default_factory=Analysis, title="Analysis")

    overridden_by: ClassVar = {
        "behaviour_factor": REDUCTION_KEYS,
        "group": IMPORTANCE_KEYS,
        "partitions": ("drift_limit",),
        "regular": FORCES,
        "rescale_long_period": (STATIC_FORCE,),
    }


class Rcdf1993(Provisions[Building]):
    title = "Mexico Federal District regulations 1993"
    superseded_by = "the regulations of 2004 and later"
    schema = Building
    clauses = CLAUSES
    terms = Terms(
        "V / W",
        "a",
        "Q′",
        "Reduced by Q′, before the load factor",
        "Q times the elastic, under the design forces",
    )
    modelling = Modelling(accidental=0.1, static_eccentricity=(1.5, 1.0))

    def prepare(self) -> None:
        zone, structure = self.building.site.zone, self.building.structure
        c, ta, tb, r = ZONES[zone]
        basic = self.parameter("c_0", c, "Seismic coefficient of group B", "spectrum")
        importance = self.importance("I", IMPORTANCE.get(structure.group or ""))
        self.c = self.parameter("c", basic * importance, "Seismic coefficient", "spectrum")
        self.ta = self.parameter("T_a", ta, "Start of the plateau", "spectrum", "s")
        self.tb = self.parameter("T_b", tb, "End of the plateau", "spectrum", "s")
        self.r = self.parameter("r", r, "Exponent of the descent", "spectrum")
        self.q = self.given("Q", structure.behaviour_factor, "Behaviour factor")
        self.regular = self.is_regular("Q′ is multiplied by 0.8")
        self.corner_periods_s = (ta, tb)
        self.site_words = f"Zone {zone}; c = {self.c.value:g}"
        self.system_words = f"Q = {self.q.value:g}, {'regular' if self.regular else 'irregular'}"
        self.includes = f"c = {self.c.value:g} and 1/Q′, for {self.system_words}"

    def _ordinate(self, period: Quantity) -> Quantity:
        if period.value < self.ta.value:
            return (1 + 3 * period / self.ta) * self.c / 4
        return self.c if period.value <= self.tb.value else self._descent(period) * self.c

    def _descent(self, period: Quantity) -> Quantity:
        return (self.tb / period) ** self.r

    def _steps(self, ordinate: Quantity, period: Quantity) -> tuple[Step, ...]:
        a = self.step("a", ordinate, "Spectral ordinate", "spectrum", "g")
        full = 1 + (self.q - 1) * period / self.ta if period.value < self.ta.value else self.q
        q = self.step("Q′", full if self.regular else 0.8 * full, "Reduction factor", "reduction")
        return a, q, self.step("A", a / q, "Design coefficient", "base_shear")

    def spectrum(self, period: Quantity) -> tuple[Step, ...]:
        return self._steps(self._ordinate(period), period)

    def elastic_g(self, period: Quantity) -> float:
        return self._ordinate(period).value

    def _one_part(self, period: Quantity) -> tuple[Step, ...]:
        return self._steps(greatest(self._ordinate(period), self.c / 4), period)

    def _parts(self) -> tuple[Step, Step, Step]:
        """q, and the shares of a W / Q′ that go by W h and by W h²."""
        q = self.step("q", self._descent(self.period), "Descent of the spectrum", "spectrum")
        return (
            q,
            self.step("k_1", 1 - self.r * (1 - q), "Part shared by W h", "distribution"),
            self.step("k_2", 1.5 * self.r * (1 - q), "Part shared by W h²", "distribution"),
        )

    def coefficient(self, period: Quantity) -> tuple[Step, ...]:
        steps = self._one_part(period)
        if period.value <= self.tb.value:
            return steps
        q, k1, k2 = self._parts()
        is_rescaled = self.building.analysis.rescale_long_period
        total = steps[-1] if is_rescaled else steps[-1] * (k1 + k2)
        return *steps, q, k1, k2, self.step("C", total, "Base shear coefficient", "long_period")

    def period_unknown(self) -> Step:
        self.warnings.append("No period is known. The one shown only stands for the plateau.")
        note = "Not the building's: it stands for the plateau."
        return self.step("T", self.ta, "Period for the static method", "period", "s", note)

    def distribution(self, shear: Step) -> Distribution:
        floors, clause = self.floors, CLAUSES["distribution"]
        if self.period.value <= self.tb.value:
            return shared_by_height(floors, shear, clause)
        _, k1, k2 = self._parts()
        parts = []
        for power, k in enumerate((k1, k2), 1):
            moments = floors.weight_kN * floors.level_m**power
            parts.append(shear.value * k.value / (k1.value + k2.value) * moments / moments.sum())
        table = distribution_table(
            floors,
            "The base shear is split as k1 to k2.",
            clause,
            column("By W h", parts[0], "kN", 2),
            column("By W h²", parts[1], "kN", 2),
            column("F_i", parts[0] + parts[1], "kN", 2),
        )
        return Distribution(parts[0] + parts[1], (table,))

    def overturning(self, floor_force_kN: Array) -> tuple[Array, str]:
        floors = self.floors
        foot_m = floors.level_m - floors.height_m
        to_force, to_weight = (
            sum_from_top(load * floors.level_m) / sum_from_top(load) - foot_m
            for load in (floor_force_kN, floors.weight_kN)
        )
        return np.maximum(0.8 + 0.2 * foot_m / self.height.value, to_weight / to_force), (
            "0.8 + 0.2 h / hn, but leaving no less than the storey shear times its distance to the "
            "centre of gravity of the floors above."
        )

    def modal_share(self) -> float:
        return 0.8

    def modal_target(self, static_shear_kN: float) -> tuple[Quantity, ...]:
        if self.building.analysis.base_shear_coefficient:
            return super().modal_target(static_shear_kN)
        return (named("A", self._one_part(self.period)[-1].value) * self.weight,)

    def amplification(self) -> Quantity:
        return self.q

    def drift_limit(self) -> Operand:
        if "partitions" not in self.building.structure.model_fields_set:
            self.assumptions.append("Partitions are taken as attached, for the drift limit.")
        return 0.006 if self.building.structure.partitions == "attached" else 0.012

    def stability(self) -> Stability:
        return Stability(0.08, None, self.amplified_by)

    def static_suffices(self) -> tuple[bool, str]:
        return self.height.value <= 60, "The static method serves for buildings up to 60 m."
