"""What the user may ask of each job."""

from typing import Annotated, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from seiscode.building.fields import NonNegative, Part, Positive, optional
from seiscode.jobs.number_lists import parse_numbers
from seiscode.jobs.options import NUMBERS, Flag
from seiscode.jobs.refusals import call_blaming, refusal
from seiscode.motion.processing import MAX_BASELINE_DEGREE, MAX_FILTER_ORDER, Processing
from seiscode.spectra import limits
from seiscode.spectra.newmark_hall_tables import Component, Factors, Ground, Site

DEFAULT_PERIODS_S = tuple(
    parse_numbers(
        "0.01:0.095:0.005, 0.1:0.49:0.01, 0.5:0.975:0.025, 1:1.95:0.05, 2:4.8:0.2, 5:10:0.5"
    )
)
MOST_IN_A_LIST = 12
_PERIODS_NOTE = "In seconds: a list such as 0.1,0.5,1, or START:END:STEP, or log:START:END:COUNT."


def _keyword(value: object) -> object:
    return value.strip().lower().replace("-", "_") if isinstance(value, str) else value


_ONCE_EACH = AfterValidator(lambda values: tuple(dict.fromkeys(values)))
_WORD = BeforeValidator(_keyword)
_FEW = Field(max_length=MOST_IN_A_LIST)

Fraction = Annotated[float, Field(ge=0, lt=1)]
Ductility = Annotated[float, Field(ge=1, le=limits.MAX_DUCTILITY)]
Ry = Annotated[float, Field(ge=limits.RY_RANGE[0], le=limits.RY_RANGE[1])]
Strength = Annotated[float, Field(ge=limits.YIELD_RANGE_G[0], le=limits.YIELD_RANGE_G[1])]
Period = Annotated[float, Field(ge=0, le=limits.MAX_PERIOD_S)]
Percentile = Annotated[float, Field(ge=0, le=100)]
Periods = Annotated[tuple[Period, ...], Field(min_length=1, max_length=limits.MAX_PERIODS), NUMBERS]
Dampings = Annotated[tuple[Fraction, ...], Field(min_length=1), _FEW, NUMBERS, _ONCE_EACH]
Ductilities = Annotated[tuple[Ductility, ...], _FEW, NUMBERS, _ONCE_EACH]


class RecordOptions(Part):
    """How to process each record, in the order of the fields. By default nothing is done."""

    start_s: NonNegative | None = optional("Start", "Drop the record before this time.")
    end_s: Positive | None = optional("End", "Drop the record after this time.")
    resample_dt_s: Annotated[Positive | None, Flag("--resample")] = optional(
        "New time step", "Resample the record to this time step."
    )
    baseline_degree: Annotated[int | None, Flag("--baseline", "DEGREE")] = optional(
        "Baseline degree",
        "Subtract a polynomial: 0 is the mean, 1 a straight line, up to 6.",
        ge=0,
        le=MAX_BASELINE_DEGREE,
    )
    high_pass_hz: Positive | None = optional(
        "High-pass corner (Hz)", "Filter out frequencies below this."
    )
    low_pass_hz: Positive | None = optional(
        "Low-pass corner (Hz)", "Filter out frequencies above this."
    )
    filter_order: int | None = optional(
        "Filter order",
        "Of the zero-phase Butterworth filter. Default: 4.",
        ge=1,
        le=MAX_FILTER_ORDER,
    )

    @property
    def processing(self) -> dict[str, float]:
        """The arguments of `Processing` that were given."""
        return self.model_dump(include=set(RecordOptions.model_fields), exclude_none=True)

    @model_validator(mode="after")
    def _check_processing(self) -> Self:
        if self.filter_order and not (self.high_pass_hz or self.low_pass_hz):
            raise refusal("filter_order", "there is no filter. Give a high- or low-pass corner.")
        call_blaming(Processing, self.processing)
        return self


class SpectrumOptions(RecordOptions):
    """Response spectra of records. Every damping is combined with every ductility and strength."""

    periods_s: Periods | None = optional("Periods", f"{_PERIODS_NOTE} Default: from 0.01 to 10 s.")
    damping: Dampings = optional(
        "Damping", "Fractions of critical, such as 0.02,0.05.", default=(0.05,)
    )
    ductility: Ductilities = optional(
        "Ductility", "A constant-ductility spectrum for each value.", default=()
    )
    ry: Annotated[tuple[Ry, ...], _FEW, NUMBERS, _ONCE_EACH] = optional(
        "Ry", "A constant-strength spectrum for each ratio of elastic to yield force.", default=()
    )
    yield_g: Annotated[tuple[Strength, ...], _FEW, NUMBERS, _ONCE_EACH] = optional(
        "Yield strength", "A constant-strength spectrum for each yield strength, in g.", default=()
    )
    hardening: Fraction = optional(
        "Hardening", "Stiffness after yield over initial stiffness.", default=0.0
    )
    rotd: bool = optional(
        "RotD50 and RotD100", "Add RotD50 and RotD100 of each horizontal pair.", default=False
    )
    percentiles: Annotated[tuple[Percentile, ...], _FEW, NUMBERS, _ONCE_EACH] | None = optional(
        "Percentiles", "Of a suite of records. Default: 16, 50 and 84."
    )

    @model_validator(mode="after")
    def _check_hardening(self) -> Self:
        if self.hardening and not (self.ductility or self.ry or self.yield_g):
            raise refusal("hardening", "nothing yields. Give a ductility, Ry or yield strength.")
        return self


class OscillatorOptions(RecordOptions):
    """One oscillator. It is linear unless one of ductility, Ry and yield strength is given."""

    period_s: float = Field(
        gt=0, le=limits.MAX_PERIOD_S, title="Period", description="The period before any yielding."
    )
    damping: Fraction = optional("Damping", "A fraction of critical.", default=0.05)
    ductility: Ductility | None = optional(
        "Ductility", "Yield at the largest strength that gives this ductility."
    )
    ry: Ry | None = optional("Ry", "Or at the elastic peak force over this.")
    yield_g: Strength | None = optional("Yield strength", "Or at this strength, in g.")
    hardening: Fraction = optional(
        "Hardening", "Stiffness after yield over initial stiffness.", default=0.0
    )

    @model_validator(mode="after")
    def _check_strength(self) -> Self:
        given = [name for name in ("ductility", "ry", "yield_g") if getattr(self, name)]
        if len(given) > 1:
            raise refusal(given[-1], "give only one of ductility, Ry and yield strength.")
        if self.hardening and not given:
            raise refusal("hardening", "nothing yields. Give a ductility, Ry or yield strength.")
        return self


class NewmarkHallOptions(Part):
    """A Newmark-Hall design spectrum, and the capacity of a system to set against it."""

    pga_g: Positive = Field(title="PGA", description="Peak horizontal ground acceleration, in g.")
    pgv_m_s: Positive | None = optional("PGV (m/s)", "Peak ground velocity, if it is known.")
    pgd_m: Positive | None = optional("PGD", "Peak ground displacement, if it is known.")
    damping: Dampings = optional(
        "Damping", "Fractions of critical, such as 0.02,0.05.", default=(0.05,)
    )
    percentile: float = optional("Percentile", "50 or 84.1.", default=84.1)
    factors: Annotated[Factors, _WORD] = optional(
        "Factors", "The 1982 formulas, or the earlier broad-band table.", default="formula"
    )
    ground: Annotated[Ground | None, _WORD] = optional(
        "Ground",
        "Gives PGV and PGD by Mohraz's ratios. Thin alluvium is under 10 m deep, and "
        "medium is 10 to 70 m.",
    )
    site: Annotated[Site | None, _WORD] = optional(
        "Site", "Scale the whole spectrum by 0.67, 1 or 1.5."
    )
    component: Annotated[Component, _WORD] = optional(
        "Component", "The larger or smaller horizontal, or vertical.", default="larger"
    )
    ductility: Ductilities = optional(
        "Ductility", "An inelastic spectrum for each value.", default=()
    )
    periods_s: Periods | None = optional("Periods", f"{_PERIODS_NOTE} Default: from 0.01 to 50 s.")
    capacity_yield_g: Strength | None = optional(
        "Capacity: yield strength", "Find the performance point for this yield strength, in g."
    )
    capacity_period_s: Positive | None = optional("Capacity: period", "That system's period.")
    capacity_displacement_m: Positive | None = optional(
        "Capacity: yield displacement", "Or its yield displacement."
    )

    @model_validator(mode="after")
    def _check_combination(self) -> Self:
        stiffnesses = bool(self.capacity_period_s) + bool(self.capacity_displacement_m)
        if stiffnesses and not self.capacity_yield_g:
            raise refusal("capacity_yield_g", "a capacity needs its yield strength too.")
        if self.capacity_yield_g and stiffnesses != 1:
            cause = "a capacity needs either its period or its yield displacement, and not both."
            raise refusal("capacity_period_s", cause)
        if self.component == "smaller" and not self.ground:
            cause = "the smaller component differs only in Mohraz's ratios. Give the ground too."
            raise refusal("component", cause)
        if self.ground and self.pgv_m_s and self.pgd_m:
            raise refusal("ground", "PGV and PGD are both given, so the ground would not be used.")
        return self
