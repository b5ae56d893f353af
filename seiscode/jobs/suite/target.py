"""The spectrum that records are held to, and the range of periods over which they are."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from seiscode.analysis.pipeline import design_building
from seiscode.analysis.result import DesignResult
from seiscode.building.description import SpectrumPoint
from seiscode.codes.registry import DEFAULT_CODE, code_named
from seiscode.codes.site import Site, ZonedCode
from seiscode.errors import InputError
from seiscode.formula import Quantity, computed_as
from seiscode.jobs.refusals import blaming, call_blaming, refusal
from seiscode.jobs.suite.options import PERIOD_LIMITS_S, TargetOptions
from seiscode.jobs.suite.rule import RANGE_IN_PERIODS, SCALING
from seiscode.motion.record import Record
from seiscode.spectra.elastic import elastic_spectrum
from seiscode.spectra.newmark_hall import newmark_hall
from seiscode.spectra.period_grid import checked_periods, spaced_periods
from seiscode.units import DIRECTIONS, Array
from seiscode.working import Step

_DAMPING = 0.05
_SHOWN_S = (0.02, 6.0)
_SHOWN_PER_DECADE = 100
_ORDINATE_LIMITS_G = (1e-6, 100.0)
_USUAL_DAMPING = "The target is taken to be for 5 % damping."


@dataclass(frozen=True, eq=False)
class Shape:
    """A target spectrum of any kind."""

    name: str
    level: str
    """Which factors it holds, in words."""
    psa_g: Callable[[Array], Array]
    damping: float
    corners_s: tuple[float, ...]
    known_s: tuple[float, float] = (0.0, np.inf)
    working: tuple[Step, ...] = ()
    assumptions: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Target:
    shape: Shape
    range_s: tuple[float, float]
    range_working: tuple[Step, ...]
    """Empty if the range was given."""
    checked_s: Array
    """The close grid over the range, on which every verdict rests."""
    period_s: Array
    """The same with wider periods on each side, to show what happens there."""
    psa_g: Array
    building_name: str

    @property
    def assumptions(self) -> tuple[str, ...]:
        given = "The range is given. Whether it covers 0.2 to 1.5 times the period is not checked."
        return (*self.shape.assumptions, *([] if self.range_working else [given]))

    @property
    def inside(self) -> slice:
        """Where `checked_s` lies in `period_s`."""
        first = int(np.searchsorted(self.period_s, self.checked_s[0]))
        return slice(first, first + len(self.checked_s))

    def spectrum_of(self, record: Record) -> Array:
        """Its pseudo-acceleration in g, to set beside `psa_g`."""
        with blaming(file=record.file):
            ground = record.acc_m_s2, record.dt_s
            return elastic_spectrum(*ground, self.period_s, self.shape.damping).psa_g


def target_of(options: TargetOptions, design: DesignResult | None) -> Target:
    if options.direction and not design:
        raise refusal("direction", "this goes with a building.")
    shape = _times(_shape(options, design), options.target_factor)
    (shortest_s, longest_s), working = _range(options, design)
    first_s, last_s = shape.known_s
    option = "level" if options.level == "own" else "spectrum"
    if shortest_s < first_s or longest_s > last_s:
        raise refusal(
            option,
            f"the table runs from {first_s:g} to {last_s:g} s, but the range is {shortest_s:g} to "
            f"{longest_s:g} s. Extend the table, or narrow the range.",
        )
    checked_s = checked_periods(shortest_s, longest_s, shape.corners_s)
    least_g, most_g = _ORDINATE_LIMITS_G
    values_g = shape.psa_g(checked_s)
    if (bad := (values_g < least_g) | (values_g > most_g)).any():
        raise InputError(
            f"The target is {values_g[bad][0]:g} g at {checked_s[bad][0]:.4g} s. Over the range it "
            f"must be from {least_g:f} to {most_g:g} g."
        )
    wide_s = spaced_periods(
        min(_SHOWN_S[0], shortest_s), max(_SHOWN_S[1], longest_s), _SHOWN_PER_DECADE
    )
    outside = (wide_s < shortest_s) | (wide_s > longest_s)
    period_s = np.union1d(wide_s[outside & (wide_s >= first_s) & (wide_s <= last_s)], checked_s)
    name = design.building.name if design else ""
    range_s = shortest_s, longest_s
    return Target(shape, range_s, working, checked_s, period_s, shape.psa_g(period_s), name)


def _shape(options: TargetOptions, design: DesignResult | None) -> Shape:
    assumed = (_USUAL_DAMPING,) if options.damping is None else ()
    if options.spectrum:
        level = "As in the table: no Z, I or R is applied"
        return replace(_table(options.spectrum, level, options.damping), assumptions=assumed)
    if options.pga_g:
        return _newmark_hall(options, assumed)
    if options.zone:
        if design:
            raise refusal("zone", "the building has its own site. Give one or the other.")
        return _code(options, _design_of_site(options))
    if not design:
        raise InputError(
            "There is no target spectrum. Give a building (--building), an IS 1893 site (--zone, "
            "--soil and --importance), a Newmark-Hall PGA (--pga) or your own table (--table)."
        )
    if options.level == "own":
        if not design.building.spectrum:
            raise refusal("level", "the building's file has no spectrum table.")
        reduced = design.building.comparison.spectrum_is_reduced
        level = f"As in the table, which is {'' if reduced else 'not '}reduced by R"
        own = _table(design.building.spectrum, level, options.damping)
        return replace(own, assumptions=assumed)
    if options.damping is not None:
        raise refusal("damping", "the building's file sets the damping of its code spectrum.")
    return _code(options, design)


def _table(points: Sequence[SpectrumPoint], level: str, damping: float | None) -> Shape:
    period_s, sa_g = [p.period_s for p in points], [p.sa_g for p in points]
    return Shape(
        f"Your own spectrum, of {len(points)} points",
        level,
        lambda at: np.interp(at, period_s, sa_g),
        damping or _DAMPING,
        tuple(period_s),
        known_s=(period_s[0], period_s[-1]),
    )


def _newmark_hall(options: TargetOptions, assumed: tuple[str, ...]) -> Shape:
    names = ("pga_g", "damping", "percentile", "pgv_m_s", "pgd_m")
    given = {name: value for name in names if (value := getattr(options, name)) is not None}
    smooth = call_blaming(newmark_hall, given)
    if not (options.pgv_m_s and options.pgd_m):
        assumed += ("Ground peaks that are not given follow from the ratios for firm ground.",)
    return Shape(
        f"Newmark-Hall, PGA {smooth.pga_g:g} g, at the {smooth.percentile:g} % level",
        "Elastic: no Z, I or R is applied",
        smooth.psa_g,
        smooth.damping,
        tuple(smooth.corner_periods_s),
        working=smooth.working,
        assumptions=assumed,
    )


def _design_of_site(options: TargetOptions) -> DesignResult:
    """A code gives its spectrum only for a building, so one storey stands in for it."""
    with blaming("code"):
        code = code_named(options.code or DEFAULT_CODE)
    if not isinstance(code, ZonedCode):
        raise refusal("code", "a zone goes with IS 1893. For another code, give a building.")
    assert options.zone and options.soil and options.importance
    factors = options.importance, options.response_reduction or 1, options.damping
    building = code.spectra().building_on(Site(options.zone, options.soil, *factors))
    try:
        return design_building(building)
    except InputError as error:
        raise InputError(*(replace(p, key=p.key[-1:]) for p in error.problems)) from None


def _code(options: TargetOptions, design: DesignResult) -> Shape:
    reduced = options.level == "design"
    spectra = [design.spectra[d] for d in DIRECTIONS if options.direction in (None, d)]
    spectrum = spectra[0]
    if reduced and spectrum.includes != spectra[-1].includes:
        raise refusal("direction", "the design spectrum differs along X and Y. Choose one.")
    working, elastic = design.parameters, "not reduced"
    if isinstance(code := code_named(design.building.code), ZonedCode):
        working, elastic = code.spectra().target_basis(working, reduced)
    level = f"Design: reduced, with {spectrum.includes}" if reduced else f"Elastic: {elastic}"
    corner_s = spectrum.corner_periods_s[len(spectrum.corner_periods_s) // 2]
    sample = spectrum.working(corner_s)[: None if reduced else -1]
    assumptions = []
    if options.level is None:
        assumptions.append("No level is chosen, so the target is the elastic spectrum, without R.")
    if design.building.spectrum:
        assumptions.append("The building's own spectrum table is not used: that is the level own.")
    if options.zone and options.damping is None:
        assumptions.append(_USUAL_DAMPING)
    return Shape(
        f"{design.code_title}. {design.summary[0][1]}",
        level,
        np.vectorize(spectrum.design_g if reduced else spectrum.elastic_g, otypes=[float]),
        design.modal_rules.damping,
        spectrum.corner_periods_s,
        working=(*working, *(s.renamed(s.symbol, f"{s.title} at {corner_s:g} s") for s in sample)),
        assumptions=tuple(assumptions),
    )


def _times(shape: Shape, factor: float) -> Shape:
    if factor == 1:
        return shape
    level = f"{shape.level}; then multiplied by {factor:g}"
    return replace(shape, level=level, psa_g=lambda period_s: factor * shape.psa_g(period_s))


def _range(
    options: TargetOptions, design: DesignResult | None
) -> tuple[tuple[float, float], tuple[Step, ...]]:
    if options.range_s:
        return options.range_s, ()
    if options.period_s:
        periods = [Step("T", options.period_s, "s", title="Fundamental period", note="Given.")]
    elif design:
        periods = _building_periods(design, options)
    else:
        raise refusal(
            "period_s", "give the structure's period, or the range (--range), or a building."
        )
    start = _bound("Start", RANGE_IN_PERIODS[0] * min(periods, key=lambda step: step.value))
    end = _bound("End", RANGE_IN_PERIODS[1] * max(periods, key=lambda step: step.value))
    least_s, most_s = PERIOD_LIMITS_S
    if start.value < least_s or end.value > most_s:
        raise refusal(
            "range_s",
            f"the building's periods give {start.value:.3g} to {end.value:.3g} s, which is not "
            f"within the limits of {least_s:g} to {most_s:g} s. Give the range.",
        )
    return (start.value, end.value), (*periods, start, end)


def _bound(end: str, period: Quantity) -> Step:
    """Rounded, so that round-off cannot put it just outside a table that ends there."""
    rounded = computed_as(period, float(f"{period.value:.12g}"))
    return Step(f"T_{end.lower()}", rounded, "s", title=f"{end} of the range", clause=SCALING)


def _building_periods(design: DesignResult, options: TargetOptions) -> list[Step]:
    periods = []
    for direction, found in design.directions.items():
        if options.direction not in (None, direction):
            continue
        period_s, note = found.static.load.period_s, "The static method's: no stiffness is given."
        if modal := found.modal:
            period_s, note = modal.period_s[modal.fundamental_mode], "From the modal analysis."
        title = f"Fundamental period along {direction.upper()}"
        periods.append(Step(f"T_{direction}", period_s, "s", title=title, note=note))
    return periods
