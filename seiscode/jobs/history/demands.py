"""The spectra that a capacity curve is set against, each as an inelastic demand diagram."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from seiscode.analysis.result import DesignResult
from seiscode.errors import InputError
from seiscode.jobs.history.options import PushoverOptions
from seiscode.jobs.refusals import blaming
from seiscode.spectra.demand_diagram import (
    DemandCurve,
    PerformancePoint,
    demand_curves,
    performance_point,
)
from seiscode.spectra.newmark_hall import newmark_hall
from seiscode.units import Array, G
from seiscode.working import Step

_ON_THE_PLATEAU = 0.95


@dataclass(frozen=True, eq=False)
class Demand:
    key: str
    name: str
    description: str
    curve: Callable[[float, Array], DemandCurve]
    """For a ductility, at some periods."""
    point: Callable[[float, float], PerformancePoint | None]
    """For a yield displacement in m and a yield strength in g. None if that is far too weak."""


def newmark_hall_demand(design: DesignResult, options: PushoverOptions) -> Demand:
    own = design.building.comparison
    given_g = options.pga_g or own.newmark_hall_pga_g
    pga_g = given_g or options.scale * design.spectra[options.direction].elastic_g(0.0)
    percentile = own.newmark_hall_percentile if options.percentile is None else options.percentile
    with blaming("percentile" if options.percentile else "scale" * (options.scale != 1)):
        spectrum = newmark_hall(pga_g, design.modal_rules.damping, percentile)

    def point(yield_m: float, yield_g: float) -> PerformancePoint | None:
        try:
            return performance_point(spectrum, yield_g, yield_displacement_m=yield_m)
        except InputError:
            return None

    return Demand(
        "newmark_hall",
        "Newmark-Hall",
        f"The Newmark-Hall spectrum for firm ground, percentile {percentile:g}, "
        f"{100 * spectrum.damping:g} % damping and a PGA of {pga_g:.3g} g"
        f"{'' if given_g else ', which is that of the code spectrum'}.",
        lambda ductility, periods_s: demand_curves(spectrum, [ductility], periods_s)[0],
        point,
    )


def code_demand(design: DesignResult, options: PushoverOptions) -> Demand:
    """By the N2 method (Fajfar, 2000), which needs only the spectrum and the end of its plateau."""
    spectrum = design.spectra[options.direction]
    corners = {period_s: spectrum.elastic_g(period_s) for period_s in spectrum.corner_periods_s}
    corner_s = max(t for t, g in corners.items() if g >= _ON_THE_PLATEAU * max(corners.values()))

    def curve(ductility: float, periods_s: Array) -> DemandCurve:
        ry = 1 + (ductility - 1) * np.minimum(periods_s / corner_s, 1)
        yield_g = options.scale * np.array([spectrum.elastic_g(t) for t in periods_s]) / ry
        sd_m = ductility * yield_g * G * (periods_s / (2 * math.pi)) ** 2
        return DemandCurve(ductility, periods_s, yield_g, sd_m)

    def point(yield_m: float, yield_g: float) -> PerformancePoint:
        period_s = 2 * math.pi * math.sqrt(yield_m / (yield_g * G))
        elastic_g = options.scale * spectrum.elastic_g(period_s)
        return _n2_point(yield_m, yield_g, period_s, elastic_g, corner_s)

    scaled = "" if options.scale == 1 else f", times {options.scale:g}"
    return Demand(
        "code",
        "Code spectrum",
        f"The code's elastic spectrum, with no reduction for ductility{scaled}; its PGA is "
        f"{options.scale * spectrum.elastic_g(0.0):.3g} g. The N2 method (Fajfar, 2000) gives the "
        f"ductility: displacements equal the elastic ones from {corner_s:g} s on, and exceed them "
        "below. The method is confirmed from secondary sources only.",
        curve,
        point,
    )


def _n2_point(
    yield_m: float, yield_g: float, period_s: float, elastic_g: float, corner_s: float
) -> PerformancePoint:
    strength = Step("A_y", yield_g, "g", title="Yield strength over weight", note="Given")
    at_yield = Step("D_y", yield_m, "m", title="Yield displacement", note="Given")
    root = "2 × π × √({D_y} / ({A_y} × {g}))"
    period = Step("T", period_s, "s", title="Period", formula=root, D_y=at_yield, A_y=strength, g=G)
    elastic = Step("A", elastic_g, "g", title="Elastic demand", note="From the spectrum at T")
    ry = Step(
        "R_y",
        elastic_g / yield_g,
        title="Strength ratio",
        formula="{A} / {A_y}",
        A=elastic,
        A_y=strength,
    )
    title = "Ductility demand"
    if ry.value > 1 and period_s < corner_s:
        value, formula = 1 + (ry.value - 1) * corner_s / period_s, "1 + ({R} − 1) × {T_c} / {T}"
        mu = Step("mu", value, title=title, formula=formula, R=ry, T_c=corner_s, T=period)
    else:
        note = "The system stays elastic" if ry.value <= 1 else "Equal displacements"
        mu = Step("mu", ry.value, title=title, formula="{R}", note=note, R=ry)
    peak = Step(
        "D",
        mu.value * yield_m,
        "m",
        title="Peak displacement",
        formula="{mu} × {D_y}",
        mu=mu,
        D_y=at_yield,
    )
    working = (strength, at_yield, period, elastic, ry, mu, peak)
    acc_g = min(yield_g, elastic_g)
    return PerformancePoint(
        period_s, yield_g, yield_m, ry.value, mu.value, peak.value, acc_g, working
    )
