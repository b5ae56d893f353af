"""Whether another program's model carries the code's weight and base shear."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from seiscode.building.reported import Chosen, Method, Modes, ReportedModel
from seiscode.codes.audit import FirstRunFactor
from seiscode.codes.interface import Scaling, StaticLoad
from seiscode.codes.is1893 import common
from seiscode.codes.is1893.basis import Is1893Basis
from seiscode.codes.is1893.checks import method
from seiscode.codes.is1893.checks.context import Rule
from seiscode.codes.kit.requirement import percent
from seiscode.dynamics.combination import Combination
from seiscode.units import DIRECTIONS, Direction, G
from seiscode.working import Check, Step, Table

# These three are ours, not the code's.
ROUNDING = 0.001
WEIGHTS_AGREE_WITHIN = 0.02
SPECTRA_AGREE_WITHIN = 0.05
ASSUMPTIONS = (
    "A base shear within 0.1 % of the code's is taken as reaching it, because inputs are rounded.",
    "The static and spectrum cases are taken as unfactored, and as acting along the global axes.",
)
_ON_THE_PLATEAU_S = 0.25


@dataclass(frozen=True, eq=False)
class Subject:
    """The model under audit, with the code applied to its storeys."""

    context: Is1893Basis
    model: ReportedModel
    modes: Modes | None
    cases: Chosen

    @property
    def has_height(self) -> bool:
        return self.context.height_m > 0

    @property
    def has_weight(self) -> bool:
        return self.model.weight_kN is not None

    @property
    def twist_and_lateral_s(self) -> tuple[float, float] | None:
        if not (self.modes and self.modes.twisting):
            return None
        lateral = [m for d in DIRECTIONS if (m := self.modes.fundamental(d)) is not None]
        if len(lateral) < len(DIRECTIONS):
            return None
        periods = self.modes.period_s
        return float(periods[self.modes.twisting[0]]), float(periods[lateral].min())


def seismic_weight(subject: Subject, own_weight_kN: float | None) -> Check:
    rule, model = subject.context.rule("seismic_weight", "Seismic weight", "weight"), subject.model
    if model.weight_kN is None:
        return rule.needs(model.wanted("mass", "masses"))
    weight = float(model.weight_kN.sum())
    finding = f"The model's floors weigh {weight:.1f} kN"
    if own_weight_kN is None:
        needs = "Needs your own weights, in a building file, to show that no load is left out."
        return rule.says("not_checked", f"{finding}. {needs}")
    finding += f"; your building file has {own_weight_kN:.1f} kN."
    remedy = "See that the mass source holds all dead load and the share of imposed load."
    return _reaches(rule, weight, own_weight_kN, WEIGHTS_AGREE_WITHIN, finding, remedy)


def _reaches(
    rule: Rule, found_kN: float, least_kN: float, tolerance: float, finding: str, remedy: str
) -> Check:
    check = rule.limit(found_kN, "min", least_kN, finding, remedy, "kN")
    if check.status == "fail" and found_kN >= least_kN * (1 - tolerance):
        message = f"{finding} They agree within {tolerance * 100:g} %."
        return replace(check, status="pass", message=message, limit=least_kN * (1 - tolerance))
    return check


def analysis_method(subject: Subject, regularity: Sequence[Check]) -> Iterator[Check]:
    finding, static_will_do = "", False
    if subject.has_height:
        finding, static_will_do = method.method_needed(subject.context, regularity)
    for d in DIRECTIONS:
        rule = subject.context.rule("analysis_method", "Method of analysis").at(d)
        if subject.cases["spectrum", d].cases:
            yield rule.says("pass", f"{finding} The model has a spectrum case.".strip())
        elif static_will_do and subject.cases["static", d].cases:
            yield rule.says("pass", finding)
        else:
            needs = f"Needs the results of a {'seismic' if static_will_do else 'spectrum'} case."
            yield rule.says("not_checked", f"{finding} {needs}".strip())


@dataclass(frozen=True, eq=False)
class Forces:
    """The code's base shear along one direction, beside the model's."""

    subject: Subject
    direction: Direction

    @property
    def period_s(self) -> float | None:
        period = self.subject.context.periods[self.direction]
        return period.value_s if self.subject.has_height or period.is_given else None

    @cached_property
    def load(self) -> StaticLoad | None:
        known = self.subject.has_height and self.subject.has_weight
        return self.subject.context.static_load(self.direction) if known else None

    @property
    def working(self) -> tuple[Step | Table, ...]:
        context, d = self.subject.context, self.direction
        if self.load:
            has_levels = self.subject.model.height_m is not None
            return tuple(item for item in self.load.working if has_levels or isinstance(item, Step))
        if self.subject.has_height:
            return (*context.periods[d].steps, context.shears[d].sa_g, context.shears[d].ah)
        return ()

    def reported_kN(self, kind: Method) -> float | None:
        return self.subject.cases[kind, self.direction].base_shear_kN

    @cached_property
    def scaling(self) -> Scaling | None:
        shear = self.reported_kN("spectrum")
        return self.subject.context.scaling(self.load, shear) if self.load and shear else None

    @cached_property
    def modal_base_shear_kN(self) -> float | None:
        """A mode's base shear is its Ah times its share of the weight."""
        modes, weights, context = (
            self.subject.modes,
            self.subject.model.weight_kN,
            self.subject.context,
        )
        if modes is None or weights is None or modes.fundamental(self.direction) is None:
            return None
        design_g = context.spectrum(self.direction).design_g
        ah = np.array([design_g(float(period)) for period in modes.period_s])
        shears = ah * modes.mass_ratio[self.direction] * weights.sum()
        combine = Combination("cqc", 2 * np.pi / modes.period_s, context.modal_rules.damping)
        return float(combine(np.append(shears, 0)))

    @property
    def spectrum_level(self) -> float | None:
        """The spectrum case over the code's spectrum, judged by base shear."""
        reported, expected = self.reported_kN("spectrum"), self.modal_base_shear_kN
        return reported / expected if reported and expected else None

    @property
    def is_below_the_spectrum(self) -> bool:
        return (self.spectrum_level or 1) < 1 - SPECTRA_AGREE_WITHIN

    @property
    def first_run(self) -> tuple[FirstRunFactor, ...]:
        context = self.subject.context
        spectrum = context.spectrum(self.direction)
        sa_g, ah = spectrum.sa_g(_ON_THE_PLATEAU_S), spectrum.design_g(_ON_THE_PLATEAU_S)
        z = context.resolved.hazards[self.direction].z.value
        plateaus = {"Sa/g alone": sa_g, "Z × Sa/g": z * sa_g, "Ah, with Z/2, I and R": ah}
        return tuple(FirstRunFactor(name, top, G * ah / top) for name, top in plateaus.items())

    def missing(self, kind: Method) -> str:
        """What is wanted before this kind of case can be compared with the code."""
        model, cases = self.subject.model, self.subject.cases[kind, self.direction]
        wanted = []
        if not cases.base_shear_kN:
            rows = f'"{cases.names[0]}"' if cases.cases else f"a {kind} seismic case"
            wanted.append(model.wanted("reactions", rows))
        if not self.subject.has_height:
            wanted.append(model.wanted("storeys"))
        if not self.subject.has_weight:
            wanted.append(model.wanted("mass", "masses"))
        return "; ".join(wanted)

    def checks(self) -> Iterator[Check]:
        yield self._static()
        yield self._spectrum()
        yield self._modal_mass()

    def _rule(self, id: str, title: str, clause: str = "") -> Rule:
        return self.subject.context.rule(id, title, clause).at(self.direction)

    def _static(self) -> Check:
        rule = self._rule("static_base_shear", "Static base shear", "base_shear")
        if not (self.load and (shear := self.reported_kN("static"))):
            return rule.needs(self.missing("static"))
        code, weight = self.load.base_shear_kN, self.subject.context.assembly.floors.total_weight_kN
        finding = f"The static case gives {shear:.1f} kN; the code asks for {code:.1f} kN."
        remedy = (
            f"Give the load pattern the period {self.load.period_s:.3f} s, and see its Z, I, R and "
            f"soil: its coefficient must be {code / weight:.5f}."
        )
        return _reaches(rule, shear, code, ROUNDING, finding, remedy)

    def _spectrum(self) -> Check:
        rule = self._rule("scaling", "Spectrum case reaches the static base shear")
        if not (self.load and self.scaling and (shear := self.reported_kN("spectrum"))):
            return rule.needs(self.missing("spectrum"))
        code, modal = self.load.base_shear_kN, self.modal_base_shear_kN or 0
        if self.is_below_the_spectrum and modal > code:
            finding = (
                f"The spectrum case gives {shear:.1f} kN, but the code's spectrum on the model's "
                f"modes gives {modal:.1f} kN, more than the static {code:.1f} kN."
            )
            remedy = "Results may not be scaled down: enter the first-run factor, and run again."
            return rule.limit(shear, "min", modal, finding, remedy, "kN")
        finding = f"The spectrum case gives {shear:.1f} kN; the static method {code:.1f} kN."
        remedy = f"Multiply the case's scale factor by {self.scaling.force:.4f}, and run again."
        return _reaches(rule, shear, code, ROUNDING, finding, remedy)

    def _modal_mass(self) -> Check:
        rule, modes = self._rule("modal_mass", "Mass in the modes"), self.subject.modes
        if modes is None:
            return rule.needs(self.subject.model.wanted("modes"))
        share = min(float(modes.mass_ratio[self.direction].sum()), 1)
        finding = f"The model's modes ({len(modes.period_s)}) hold {percent(share)} of the mass."
        check = rule.limit(share, "min", method.LEAST_MODAL_MASS, finding, "Use more modes.")
        if check.status == "fail" and modes.period_s.min() <= 1 / common.CUTOFF_HZ:
            needs = "They reach 33 Hz: see that the case has a missing-mass correction."
            return replace(check, status="not_checked", message=f"{finding} {needs}")
        return check

    def warnings(self) -> Iterator[str]:
        along = f"Along {self.direction.upper()}"
        if self.is_below_the_spectrum:
            yield (
                f"{along} the spectrum case gives only {percent(self.spectrum_level or 0)} of what "
                "the code's spectrum gives on the model's modes. See its function, and its scale "
                "factor and that factor's unit."
            )
        static = self.reported_kN("static")
        if self.load and static and static > 1.1 * self.load.base_shear_kN:
            yield (
                f"{along} the static case is {static / self.load.base_shear_kN:.2f} times the "
                "code's. See that the site and system given here are the model's, and that the "
                "case is not factored."
            )
