"""The performance point: a yielding system's place on the inelastic demand diagram."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from seiscode.errors import InputError
from seiscode.formula import PI, Operand, named, root
from seiscode.spectra import limits
from seiscode.spectra.newmark_hall import NewmarkHall, strength_ratio
from seiscode.units import G
from seiscode.working import Step

_HALVINGS = 50
STAYS_ELASTIC = "The system stays elastic"


@dataclass(frozen=True)
class PerformancePoint:
    """Where the capacity curve and the demand curve that it meets show the same ductility."""

    period_s: float
    yield_g: float
    yield_displacement_m: float
    ry: float
    ductility: float
    """Below 1 if the system stays elastic."""
    sd_m: float
    acc_g: float
    """The yield strength, or the elastic demand if that is less."""
    working: tuple[Step, ...]


def performance_point(
    spectrum: NewmarkHall,
    yield_g: float,
    *,
    period_s: float | None = None,
    yield_displacement_m: float | None = None,
) -> PerformancePoint:
    """The demand on an elasto-plastic system, given its period or its yield displacement."""
    yield_g = limits.yield_g(yield_g)
    if period_s is not None and yield_displacement_m is None:
        period_s = limits.within(period_s, "The period in seconds", 1e-6, limits.MAX_PERIOD_S)
    elif yield_displacement_m is not None and period_s is None:
        yield_displacement_m = limits.positive(yield_displacement_m, "The yield displacement in m")
    else:
        raise InputError("Give either the period or the yield displacement of the system.")

    def ductility(ry: Step, period: Step) -> tuple[float, str]:
        if ry.value <= 1:
            return ry.value, STAYS_ELASTIC
        return _ductility_for(spectrum, period.value, ry.value), "The ductility that gives R_y at T"

    return point_on(
        lambda at_s: float(spectrum.psa_g(at_s)[0]),
        ductility,
        yield_g,
        yield_displacement_m,
        period_s,
    )


def point_on(
    elastic_g: Callable[[float], float],
    ductility: Callable[[Step, Step], tuple[Operand, str]],
    yield_g: float,
    yield_m: float | None,
    period_s: float | None = None,
) -> PerformancePoint:
    """On any spectrum. `ductility` gives it and a note, from the strength ratio and the period."""
    strength = Step("A_y", yield_g, "g", title="Yield strength over weight", note="Given")
    g = named("g", G)
    if yield_m is None:
        assert period_s is not None
        period = Step("T", period_s, "s", title="Period", note="Given")
        at_yield = Step(
            "D_y", strength * g * (period / (2 * PI)) ** 2, "m", title="Yield displacement"
        )
    else:
        at_yield = Step("D_y", yield_m, "m", title="Yield displacement", note="Given")
        period = Step("T", 2 * PI * root(at_yield / (strength * g)), "s", title="Period")
    note = "From the spectrum at T"
    elastic = Step("A", elastic_g(period.value), "g", title="Elastic demand", note=note)
    ry = Step("R_y", elastic / strength, title="Strength ratio")
    demand, note = ductility(ry, period)
    mu = Step("mu", demand, title="Ductility demand", note=note)
    peak = Step("D", mu * at_yield, "m", title="Peak displacement")
    capacity = (period, at_yield) if yield_m is None else (at_yield, period)
    return PerformancePoint(
        period_s=period.value,
        yield_g=yield_g,
        yield_displacement_m=at_yield.value,
        ry=ry.value,
        ductility=mu.value,
        sd_m=peak.value,
        acc_g=min(yield_g, elastic.value),
        working=(strength, *capacity, elastic, ry, mu, peak),
    )


def _ductility_for(spectrum: NewmarkHall, period_s: float, ry: float) -> float:
    """By bisection: at any period, Ry never falls as ductility rises."""
    low, high = 1.0, limits.MAX_DUCTILITY
    if spectrum.ry(period_s, high)[0] < ry:
        raise InputError(
            f"There is no performance point: at {period_s:.3g} s the system is too weak for any "
            f"ductility up to {high:g}. It needs a yield strength of at least "
            f"{spectrum.yield_g(period_s, high)[0]:.3g} g."
        )
    ry_at = partial(strength_ratio, spectrum.corner_periods_s, np.array([period_s]))
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if ry_at(middle)[0] < ry else (low, middle)
    return high
