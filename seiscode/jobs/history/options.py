"""What the user may ask of a history or a pushover."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from seiscode.building.fields import MAX_STOREYS, Part
from seiscode.jobs.options import ANY_CASE, NUMBERS
from seiscode.jobs.refusals import refusal
from seiscode.units import Direction

MAX_MOTIONS = 200
MAX_SPECTRUM_FLOORS = 12

Method = Literal["modal", "direct"]
DampingModel = Literal["modal", "rayleigh"]
Pattern = Literal["mode", "code", "uniform"]


_Fraction = Annotated[float, Field(ge=0, lt=1)]
_Factor = Annotated[float, Field(ge=1e-6, le=1000)]
_Period = Annotated[float, Field(ge=1e-4, le=1000)]
_Floor = Annotated[int, Field(ge=1, le=MAX_STOREYS)]


class StoreyModelOptions(Part):
    direction: Annotated[Direction, ANY_CASE] = Field(
        "x", title="Direction", description="The direction of loading."
    )
    p_delta: bool = Field(
        False, title="P-delta", description="Let gravity act on the drift of yielding storeys."
    )
    hardening: _Fraction | None = Field(
        None,
        title="Post-yield ratio",
        description="The post-yield ratio of storeys that give none. Default: 0.",
    )


class HistoryOptions(StoreyModelOptions):
    """By default linear, along X, by modal superposition, with each record as given."""

    pairs: bool = Field(
        False,
        title="Records are pairs",
        description="Take the components two by two; the second of each acts across the first.",
    )
    scale: Annotated[tuple[_Factor, ...], Field(min_length=1, max_length=MAX_MOTIONS), NUMBERS] = (
        Field(
            (1.0,),
            title="Scale",
            description="One factor on the records, or one for each record or pair.",
        )
    )
    level: Annotated[Literal["elastic", "design"], ANY_CASE] = Field(
        "elastic",
        title="Level of the records",
        description="design, if the records were fitted to a spectrum already reduced by R.",
    )
    nonlinear: bool = Field(
        False, title="Nonlinear", description="Let storeys yield, and take in any isolation."
    )
    method: Annotated[Method | None, ANY_CASE] = Field(
        None,
        title="Method",
        description="By default modal, or direct if there are added dampers or yielding.",
    )
    damping: _Fraction | None = Field(
        None,
        title="Damping",
        description="A fraction of critical. Default: the building's own, or else 0.05.",
    )
    damping_model: Annotated[DampingModel | None, ANY_CASE] = Field(
        None,
        title="Damping model",
        description="By default modal, the same in every mode; Rayleigh for a nonlinear history.",
    )
    rayleigh_periods_s: Annotated[tuple[_Period, ...] | None, NUMBERS] = Field(
        None,
        title="Rayleigh periods",
        description="Meet Rayleigh damping at these two. Default: spanning 90 % of the mass.",
    )
    modes: int | None = Field(
        None,
        ge=1,
        title="Number of modes",
        description="Keep so many, with a static correction. Default: the building's, or all.",
    )
    sub_steps: int | None = Field(
        None,
        ge=1,
        le=1000,
        title="Sub-steps",
        description="Parts of each step of a record. Default: enough for the building.",
    )
    members: bool = Field(
        False, title="Member forces", description="Add the forces in every drawn member."
    )
    floors: Annotated[
        Annotated[tuple[_Floor, ...], Field(min_length=1, max_length=MAX_SPECTRUM_FLOORS)] | None,
        NUMBERS,
    ] = Field(
        None,
        title="Floors for spectra",
        description="For floor spectra. 1 is the lowest. Default: the roof.",
    )
    floor_damping: _Fraction = Field(
        0.05, title="Damping of floor spectra", description="The damping of the floor spectra."
    )
    histories_of: int | None = Field(
        None,
        ge=1,
        title="Histories of record",
        description="The number of the record whose histories are kept. Default: the worst.",
    )

    @property
    def is_rayleigh(self) -> bool:
        return self.nonlinear or self.damping_model == "rayleigh" or bool(self.rayleigh_periods_s)

    @model_validator(mode="after")
    def _check_combination(self) -> Self:
        only_nonlinear = "this belongs to a nonlinear history. Ask for that too."
        only_linear = "this belongs to a linear history, not to a nonlinear one."
        periods, modal_damping = self.rayleigh_periods_s, self.damping_model == "modal"
        for option, wrong, cause in (
            ("p_delta", self.p_delta and not self.nonlinear, only_nonlinear),
            ("hardening", self.hardening is not None and not self.nonlinear, only_nonlinear),
            ("method", self.nonlinear and self.method == "modal", f"modal: {only_linear}"),
            ("damping_model", self.nonlinear and modal_damping, f"modal: {only_linear}"),
            ("modes", self.nonlinear and self.modes, only_linear),
            ("members", self.nonlinear and self.members, only_linear),
            (
                "level",
                self.nonlinear and self.level == "design",
                "a nonlinear history needs records that are not reduced by R.",
            ),
            ("modes", self.method == "direct" and self.modes, "the direct method drops no mode."),
            ("rayleigh_periods_s", periods is not None and len(periods) != 2, "give two periods."),
            ("rayleigh_periods_s", periods and modal_damping, "modal damping does not use these."),
        ):
            if wrong:
                raise refusal(option, cause)
        return self


class PushoverOptions(StoreyModelOptions):
    """A push of the storey model, set against the code's and Newmark and Hall's spectra."""

    pattern: Annotated[Pattern, ANY_CASE] = Field(
        "mode",
        title="Load pattern",
        description="Forces of the first mode, of the code's static method, or in step with mass.",
    )
    max_drift: float = Field(
        0.05,
        gt=0,
        lt=1,
        title="Largest drift ratio",
        description="The push ends when a storey's drift is this share of its height.",
    )
    scale: _Factor = Field(1.0, title="Scale", description="A factor on the code's spectrum.")
    pga_g: float | None = Field(
        None,
        ge=1e-6,
        le=10,
        title="Newmark-Hall PGA",
        description="In g, for Newmark-Hall. Default: the building's, or the code's as scaled.",
    )
    percentile: float | None = Field(
        None,
        title="Newmark-Hall percentile",
        description="Of Newmark-Hall: 50 or 84.1. Default: the building's.",
    )
