"""Newmark and Hall's elastic and inelastic design spectra."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from seiscode.errors import InputError, suggest
from seiscode.formula import PI, ln, named, root
from seiscode.spectra import limits
from seiscode.spectra import newmark_hall_tables as tables
from seiscode.spectra.newmark_hall_tables import Component, Factors, Ground, Site
from seiscode.units import Array, G
from seiscode.working import Step

_G = named("g", G)
_PGA_RANGE_G = (1e-6, 10.0)
_PGV_RANGE_M_S = (1e-9, 100.0)
_QUANTITIES = (("A", "acceleration"), ("V", "velocity"), ("D", "displacement"))


class Corners(NamedTuple):
    """The periods Ta to Tf, in seconds, at which the spectrum bends."""

    a: float
    b: float
    c: float
    d: float
    e: float
    f: float


@dataclass(frozen=True)
class NewmarkHall:
    """A design spectrum. Its ground peaks include any site factor and vertical share."""

    pga_g: float
    pgv_m_s: float
    pgd_m: float
    damping: float
    percentile: float
    amplification: tuple[float, float, float]
    """The factors on PGA, PGV and PGD."""
    corner_periods_s: Corners
    working: tuple[Step, ...]

    def psa_g(self, periods_s: ArrayLike) -> Array:
        """Elastic pseudo-acceleration."""
        period_s, corner = limits.periods(periods_s), self.corner_periods_s
        on_a, on_v, on_d = self.amplification
        omega = 2 * math.pi / np.maximum(period_s, corner.a)
        a_g = self.pga_g * _log_line(period_s, (corner.a, corner.b), (1, on_a))
        d_m = self.pgd_m * _log_line(period_s, (corner.e, corner.f), (on_d, 1))
        long_g = np.where(period_s <= corner.d, omega * on_v * self.pgv_m_s, np.square(omega) * d_m)
        return np.where(period_s <= corner.c, a_g, long_g / G)

    def ry(self, periods_s: ArrayLike, ductility: float) -> Array:
        """Elastic over yield strength. Where Tc' would come before Tb, it is taken at Tb."""
        mu = limits.ductility(ductility)
        return strength_ratio(self.corner_periods_s, limits.periods(periods_s), mu)

    def yield_g(self, periods_s: ArrayLike, ductility: float) -> Array:
        """Yield force over weight of an elasto-plastic system that reaches `ductility`."""
        return self.psa_g(periods_s) / self.ry(periods_s, ductility)

    def sd_m(self, periods_s: ArrayLike, ductility: float = 1.0) -> Array:
        """Peak displacement."""
        per_g = G * np.square(limits.periods(periods_s) / (2 * math.pi))
        return limits.ductility(ductility) * self.yield_g(periods_s, ductility) * per_g


def newmark_hall(
    pga_g: float,
    damping: float = 0.05,
    percentile: float = 84.1,
    *,
    pgv_m_s: float | None = None,
    pgd_m: float | None = None,
    factors: Factors = "formula",
    ground: Ground | None = None,
    site: Site | None = None,
    component: Component = "larger",
) -> NewmarkHall:
    """The design spectrum for these peaks of horizontal ground motion.

    A peak that is not given follows from the ratios for firm ground, or from Mohraz's for `ground`
    and `component`. `site` instead scales the whole spectrum. The vertical component takes
    two-thirds of each peak given.
    """
    pga_g = limits.within(pga_g, "PGA in g", *_PGA_RANGE_G)
    percentile = limits.number(percentile, "The percentile")
    _check_choices(percentile, factors, ground, site, component)
    damping = limits.within(
        limits.fraction(damping, "Damping"),
        "Damping for the Newmark-Hall factors",
        *tables.DAMPING_RANGE[factors],
    )
    pga = _scaled("PGA", pga_g, "g", "acceleration", site, component)
    if pgv_m_s is None:
        pgv = _estimated_pgv(pga, ground, component, percentile)
    else:
        pgv_m_s = limits.within(pgv_m_s, "PGV in m/s", *_PGV_RANGE_M_S)
        pgv = _scaled("PGV", pgv_m_s, "m/s", "velocity", site, component)
    if pgd_m is None:
        pgd = _estimated_pgd(pga, pgv, ground, component, percentile)
    else:
        pgd_m = limits.positive(pgd_m, "PGD in m")
        pgd = _scaled("PGD", pgd_m, "m", "displacement", site, component)

    on_a, on_v, on_d = alphas = tuple(_amplification(damping, percentile, factors))
    bounds = [
        Step(symbol, alpha * peak, peak.unit, title=f"Amplified {quantity}")
        for (symbol, quantity), alpha, peak in zip(
            _QUANTITIES, alphas, (pga, pgv, pgd), strict=True
        )
    ]
    corners = _corners(factors, *bounds)
    return NewmarkHall(
        pga_g=pga.value,
        pgv_m_s=pgv.value,
        pgd_m=pgd.value,
        damping=damping,
        percentile=percentile,
        amplification=(on_a.value, on_v.value, on_d.value),
        corner_periods_s=Corners(*(step.value for step in corners)),
        working=(pga, pgv, pgd, *alphas, *bounds, *corners),
    )


def strength_ratio(corner: Corners, period_s: Array, mu: float) -> Array:
    equal_energy = math.sqrt(2 * mu - 1)
    bends_s = (corner.a, corner.b, max(corner.b, corner.c * equal_energy / mu), corner.c)
    return _log_line(period_s, bends_s, (1, equal_energy, equal_energy, mu))


def _log_line(period_s: Array, bends_s: tuple[float, ...], values: tuple[float, ...]) -> Array:
    """Straight on log-log axes between the bends, and level outside them."""
    at = np.log(np.maximum(period_s, bends_s[0]))
    return np.asarray(np.exp(np.interp(at, np.log(bends_s), np.log(values))))


def _check_choices(
    percentile: float, factors: Factors, ground: Ground | None, site: Site | None, component: str
) -> None:
    _choice(factors, "set of factors", tables.DAMPING_RANGE)
    _choice(component, "component", tables.COMPONENTS)
    if ground is not None:
        _choice(ground, "ground", tables.GROUND_NAMES)
    if site is not None:
        _choice(site, "site", tables.SITE_FACTORS)
    if ground and site:
        raise InputError("Give the ground or the site, not both: each allows for the soil.")
    if percentile not in tables.FORMULA_FACTORS:
        raise InputError(f"The percentile is {percentile:g}; it must be 50 or 84.1.")
    if factors == "broad_band" and percentile == 50:
        raise InputError("The broad-band factors have no median form. Use the formula factors.")


def _choice(value: str, name: str, valid: Collection[str]) -> None:
    if str(value) not in valid:
        raise InputError(f'"{value}" is not a known {name}. {suggest(str(value), valid)}')


def _scaled(
    symbol: str, given: float, unit: str, quantity: str, site: Site | None, component: Component
) -> Step:
    """A peak as given, times the site factor and the vertical share."""
    title, peak, notes = f"Peak ground {quantity}", named(f"{symbol}_0", given), []
    if site:
        peak *= named("f_site", tables.SITE_FACTORS[site])
        notes.append(f"site factor for {site.replace('_', ' ')}")
    if component == "vertical":
        peak *= named("f_vert", tables.VERTICAL_SHARE)
        notes.append("vertical motion is two-thirds of horizontal")
    if not notes:
        return Step(symbol, given, unit, title=title, note="Given")
    return Step(symbol, peak, unit, title=title, note="; ".join(notes).capitalize())


def _source(ground: Ground | None, component: Component) -> str:
    if ground is None:
        return "Ratio for firm ground"
    return f"Mohraz (1976): {tables.GROUND_NAMES[ground]}, {component} component"


def _estimated_pgv(
    pga: Step, ground: Ground | None, component: Component, percentile: float
) -> Step:
    ratio = tables.FIRM_PGV_M_S_PER_G
    if ground:
        pair = tables.PGV_CM_S_PER_G[ground][tables.COMPONENTS.index(component)]
        ratio = pair[percentile > 50] / 100
    note = f"{_source(ground, component)}, in m/s per g"
    return Step("PGV", named("r_v", ratio) * pga, "m/s", title="Peak ground velocity", note=note)


def _estimated_pgd(
    pga: Step, pgv: Step, ground: Ground | None, component: Component, percentile: float
) -> Step:
    ratio = tables.FIRM_PGD_M_PER_G * G / tables.FIRM_PGV_M_S_PER_G**2
    if ground:
        pair = tables.AD_OVER_V_SQUARED[ground][tables.COMPONENTS.index(component)]
        ratio = pair[percentile > 50]
    pgd = named("r_d", ratio) * pgv**2 / (pga * _G)
    return Step("PGD", pgd, "m", title="Peak ground displacement", note=_source(ground, component))


def _amplification(damping: float, percentile: float, factors: Factors) -> Iterator[Step]:
    for index, (letter, quantity) in enumerate(_QUANTITIES):
        symbol, title = f"alpha_{letter}", f"Amplification of {quantity}"
        if factors == "broad_band":
            value = np.interp(damping, tables.BROAD_BAND_DAMPING, tables.BROAD_BAND_FACTORS[index])
            note = f"Broad-band table at {100 * damping:g} % damping"
            if damping not in tables.BROAD_BAND_DAMPING:
                note += ", interpolated"
            yield Step(symbol, float(value), title=title, note=note)
        else:
            a, b = tables.FORMULA_FACTORS[percentile][index]
            note = f"Percentile {percentile:g}; damping in per cent"
            yield Step(symbol, a - b * ln(named("zeta", 100 * damping)), title=title, note=note)


def _corners(factors: Factors, a: Step, v: Step, d: Step) -> list[Step]:
    (t_a, t_b), (t_e, t_f) = tables.SHORT_CORNERS_S[factors], tables.LONG_CORNERS_S
    t_c, t_d, note = 2 * PI * v / (a * _G), 2 * PI * d / v, ""
    if t_d.value < t_c.value:
        t_c = t_d = 2 * PI * root(d / (a * _G))
        note = "The A and D lines meet below V, so there is no constant-velocity branch"
    if t_c.value < t_b or t_d.value > t_e:
        raise InputError(
            f"These ground peaks put the corners Tc and Td at {t_c.value:.3g} s and "
            f"{t_d.value:.3g} s, but the Newmark-Hall shape needs both from {t_b:g} s to "
            f"{t_e:g} s. Check that PGA is in g, PGV in m/s and PGD in m."
        )
    fixed = "Fixed by the method"
    return [
        Step("T_a", t_a, "s", title="End of rigid response", note=fixed),
        Step("T_b", t_b, "s", title="Start of constant acceleration", note=fixed),
        Step("T_c", t_c, "s", title="End of constant acceleration", note=note),
        Step("T_d", t_d, "s", title="Start of constant displacement", note=note),
        Step("T_e", t_e, "s", title="End of constant displacement", note=fixed),
        Step("T_f", t_f, "s", title="Start of response equal to PGD", note=fixed),
    ]
