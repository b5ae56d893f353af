"""What the user may ask of selection and matching."""

import re
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from seiscode.building.description import SpectrumPoint
from seiscode.building.fields import Part, Positive, Text, optional
from seiscode.codes.site import Factor, Soil, Zone
from seiscode.jobs.number_lists import parse_numbers
from seiscode.jobs.options import ANY_CASE, Flag, without_blanks
from seiscode.jobs.refusals import refusal
from seiscode.units import Direction

PERIOD_LIMITS_S = (0.01, 15.0)
MOST_IN_A_SUITE = 40
USUAL_COUNT = 7

Level = Literal["elastic", "design", "own"]
_ZONE_BY_NUMBER = {"2": "II", "3": "III", "4": "IV", "5": "V"}
_NEEDS = {
    "zone": ("soil", "importance", "response_reduction", "code"),
    "pga_g": ("pgv_m_s", "pgd_m", "percentile"),
}
_TARGET_NAMES = {"zone": "a zone", "pga_g": "a Newmark-Hall PGA", "spectrum": "a table"}


def _zone(value: object) -> object:
    text = str(value).strip().upper()
    return _ZONE_BY_NUMBER.get(text, text)


def _two_periods(value: object) -> object:
    if isinstance(value, str):
        value = parse_numbers(re.sub(r":|(?<=\d) ?(-|to) ?", ",", value))
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise refusal("range_s", "give the shortest and the longest period, such as 0.1,2.")
    return value


class TargetOptions(Part):
    """The target is the building's code spectrum, unless a zone, a PGA or a table is given."""

    level: Annotated[Level | None, ANY_CASE] = optional(
        "Level",
        "elastic (Z/2 x I x Sa/g, the default) is not reduced by R, design is, "
        "and own is the spectrum table in the building's file.",
    )
    direction: Annotated[Direction | None, ANY_CASE] = optional(
        "Direction", "The building's direction. Default: both."
    )
    zone: Annotated[Zone, BeforeValidator(_zone)] | None = optional(
        "Zone", "The target is the IS 1893 spectrum of this zone."
    )
    soil: Annotated[Soil | None, ANY_CASE] = optional(
        "Soil", "rock is type I, medium is type II, soft is type III."
    )
    importance: Factor | None = optional("Importance factor", "The importance factor, with a zone.")
    response_reduction: Annotated[Factor | None, Flag("--reduction", "R")] = optional(
        "Response reduction factor", "R, with a zone at the design level."
    )
    code: Annotated[Text | None, Flag(value="NAME")] = optional(
        "Code", "The edition, with a zone. Default: IS1893:2016."
    )
    pga_g: Annotated[float, Field(ge=0.001, le=10)] | None = optional(
        "PGA", "The target is Newmark-Hall for this PGA, in g."
    )
    pgv_m_s: Positive | None = optional("PGV (m/s)", "Peak ground velocity. Default: firm ground.")
    pgd_m: Positive | None = optional("PGD", "Peak ground displacement. Default: firm ground.")
    percentile: float | None = optional("Percentile", "Of Newmark-Hall: 50 or 84.1. Default: 84.1.")
    spectrum: tuple[SpectrumPoint, ...] = optional(
        "Your own spectrum", "Straight lines join the rows.", default=(), max_length=5000
    )
    damping: Annotated[float, Field(ge=0.01, le=0.3)] | None = optional(
        "Damping", "The target's damping ratio. Default: the code's, or 0.05."
    )
    target_factor: Annotated[float, Field(ge=0.01, le=100)] = optional(
        "Factor on the target", "Multiply the target by this: 2 for Z in place of Z/2.", default=1.0
    )
    period_s: Annotated[float, Field(ge=0.05, le=10)] | None = optional(
        "Period", "Use 0.2 to 1.5 times this period."
    )
    range_s: Annotated[
        Annotated[tuple[float, float], BeforeValidator(_two_periods)] | None, Flag(value="S,S")
    ] = optional("Period range", "Use these periods instead, such as 0.05,4.")

    @model_validator(mode="before")
    @classmethod
    def _blank_is_left_out(cls, values: Any) -> Any:
        return without_blanks(values) if isinstance(values, dict) else values

    @model_validator(mode="after")
    def _check_target(self) -> Self:
        given = [name for name in _TARGET_NAMES if getattr(self, name)]
        if len(given) > 1:
            raise refusal(given[1], f"{_TARGET_NAMES[given[0]]} is given too. Choose one target.")
        for target, names in _NEEDS.items():
            for name in names:
                if getattr(self, name) is not None and target not in given:
                    raise refusal(name, f"this goes with {_TARGET_NAMES[target]}.")
        if self.level and (self.pga_g or self.spectrum):
            raise refusal("level", f"{_TARGET_NAMES[given[0]]} is used as it stands.")
        for row, (before, point) in enumerate(pairwise(self.spectrum), 2):
            if point.period_s <= before.period_s:
                cause = f"periods must rise, but point {row} is at {point.period_s:g} s"
                raise refusal("spectrum", f"{cause}, after {before.period_s:g} s.")
        if self.zone:
            self._check_zone()
        return self

    def _check_zone(self) -> None:
        if not self.soil:
            raise refusal("soil", "a zone needs its soil: rock, medium or soft.")
        if not self.importance:
            raise refusal("importance", "a zone needs the importance factor: 1, 1.2 or 1.5.")
        if self.level == "own":
            raise refusal("level", "own is the spectrum table in a building's file.")
        if self.level == "design" and not self.response_reduction:
            raise refusal("response_reduction", "the design level needs R.")
        if self.level != "design" and self.response_reduction:
            cause = "the elastic spectrum is not reduced. To divide by R, set the level to design."
            raise refusal("response_reduction", cause)

    @model_validator(mode="after")
    def _check_range(self) -> Self:
        if self.range_s and self.period_s:
            raise refusal("range_s", "give the period or the range, not both.")
        least, most = PERIOD_LIMITS_S
        if self.range_s and not least <= self.range_s[0] < self.range_s[1] <= most:
            given = "{:g} to {:g} s".format(*self.range_s)
            raise refusal("range_s", f"{given} must rise, and lie within {least:g} to {most:g} s.")
        return self


class SelectOptions(TargetOptions):
    """Rank records against a target, choose a suite and scale it."""

    count: Annotated[int, Field(ge=1, le=MOST_IN_A_SUITE)] | None = optional(
        "Count", "Records or pairs, up to 40. Default: 7, or as many as there are."
    )
    pairs: bool = optional(
        "Pairs", "Select both horizontal components of each station.", default=False
    )
    max_scale: float = optional(
        "Largest scale factor", "No record is scaled by more.", default=4.0, ge=0.01, le=1000
    )
    min_scale: float = optional(
        "Smallest scale factor", "No record is scaled by less.", default=0.02, ge=0.001, le=1000
    )

    @model_validator(mode="after")
    def _check_factors(self) -> Self:
        if self.min_scale > self.max_scale:
            cause = f"{self.min_scale:g} is above the largest scale factor, {self.max_scale:g}."
            raise refusal("min_scale", cause)
        return self


class MatchOptions(TargetOptions):
    """Match each record to a target by adding wavelets."""

    tolerance: float = optional(
        "Tolerance", "The misfit allowed at any period.", default=0.10, ge=0.005, lt=1
    )
    mean_tolerance: float = optional(
        "Mean tolerance", "The mean misfit allowed.", default=0.03, ge=0.001, lt=1
    )
