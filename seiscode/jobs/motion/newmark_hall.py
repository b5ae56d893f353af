"""Newmark-Hall design spectra at the periods asked for, with the demand diagram."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from seiscode.jobs.motion.options import DEFAULT_PERIODS_S, NewmarkHallOptions
from seiscode.jobs.number_lists import parse_numbers
from seiscode.jobs.refusals import blaming, call_blaming
from seiscode.spectra.demand_diagram import PerformancePoint, performance_point
from seiscode.spectra.newmark_hall import NewmarkHall, newmark_hall
from seiscode.units import Array, G

_PERIODS_S = (*DEFAULT_PERIODS_S, *parse_numbers("11:20:1, 25:50:5"))
_DIAGRAM_DUCTILITIES = (2.0, 4.0, 8.0)
# In the order in which a refusal is put down to them.
_SETTINGS = (
    *("pga_g", "factors", "percentile", "damping", "ground"),
    *("site", "component", "pgv_m_s", "pgd_m"),
)


@dataclass(frozen=True, eq=False)
class YieldCurve:
    ductility: float
    yield_g: Array
    ry: Array
    peak_displacement_m: Array


@dataclass(frozen=True, eq=False)
class Ordinates:
    """A design spectrum read at some periods."""

    period_s: Array
    psa_g: Array
    psv_m_s: Array
    sd_m: Array
    inelastic: tuple[YieldCurve, ...]


@dataclass(frozen=True)
class DesignSpectrum:
    """The spectrum for one damping."""

    shape: NewmarkHall
    asked: Ordinates
    whole: Ordinates
    """At every bend and closely between, for drawing."""
    demand: Ordinates
    """The curves of the demand diagram, among them the one through the performance point."""
    performance: PerformancePoint | None


@dataclass(frozen=True)
class NewmarkHallResult:
    options: NewmarkHallOptions
    spectra: tuple[DesignSpectrum, ...]
    assumptions: tuple[str, ...]

    @property
    def checksum(self) -> str:
        """SHA-256 of the options, which are the whole input."""
        return hashlib.sha256(self.options.model_dump_json().encode()).hexdigest()


def run_newmark_hall(options: NewmarkHallOptions) -> NewmarkHallResult:
    spectra = tuple(_design_spectrum(options, damping) for damping in options.damping)
    return NewmarkHallResult(options, spectra, tuple(_assumptions(options)))


def _design_spectrum(options: NewmarkHallOptions, damping: float) -> DesignSpectrum:
    settings = {name: getattr(options, name) for name in _SETTINGS} | {"damping": damping}
    shape = call_blaming(newmark_hall, settings)
    performance = None
    on_diagram = set(options.ductility or _DIAGRAM_DUCTILITIES)
    if options.capacity_yield_g:
        with blaming("capacity_yield_g"):
            performance = performance_point(
                shape,
                options.capacity_yield_g,
                period_s=options.capacity_period_s,
                yield_displacement_m=options.capacity_displacement_m,
            )
        on_diagram.add(performance.ductility)
    usual_s = np.union1d(_PERIODS_S, shape.corner_periods_s)
    close_s = np.union1d(np.geomspace(usual_s[0], usual_s[-1], 400), shape.corner_periods_s)
    asked_s = np.array(options.periods_s) if options.periods_s else usual_s
    return DesignSpectrum(
        shape,
        asked=_ordinates(shape, asked_s, options.ductility),
        whole=_ordinates(shape, close_s, options.ductility),
        demand=_ordinates(shape, close_s, sorted(mu for mu in on_diagram if mu > 1)),
        performance=performance,
    )


def _ordinates(shape: NewmarkHall, period_s: Array, ductilities: Iterable[float]) -> Ordinates:
    psa_g = shape.psa_g(period_s)
    inelastic = (
        YieldCurve(
            mu, shape.yield_g(period_s, mu), shape.ry(period_s, mu), shape.sd_m(period_s, mu)
        )
        for mu in ductilities
    )
    psv_m_s = psa_g * G * period_s / (2 * np.pi)
    return Ordinates(period_s, psa_g, psv_m_s, shape.sd_m(period_s), tuple(inelastic))


def _assumptions(options: NewmarkHallOptions) -> Iterator[str]:
    if "damping" not in options.model_fields_set:
        yield "Damping is 5 % of critical."
    if "percentile" not in options.model_fields_set and options.factors == "formula":
        yield "The spectrum is at the 84.1 % level, one standard deviation above the median."
    peaks = {"PGV": options.pgv_m_s, "PGD": options.pgd_m}
    if not options.ground and (missing := [name for name, peak in peaks.items() if not peak]):
        yield f"The ratios for firm ground give {' and '.join(missing)}."
    if options.ductility or options.capacity_yield_g:
        yield "The system is elastic-perfectly plastic."
