"""A design spectrum from IS 1893, from Newmark and Hall, or from the user's own table."""

from collections.abc import Callable
from itertools import pairwise
from typing import Annotated

import numpy as np
from pydantic import Field

from seiscode.codes.is1893.common import CURVE_END_S
from seiscode.codes.site import Factor, Soil, Zone
from seiscode.errors import InputError
from seiscode.jobs.calc.calculators.shaking import (
    CODE_NOTE,
    SOIL_NOTE,
    Code,
    SpectrumDamping,
    edition_of,
    hazard,
)
from seiscode.jobs.calc.inputs import Amounts, Inputs, Size, optional
from seiscode.jobs.calc.sheet import Hand
from seiscode.jobs.refusals import call_blaming, refusal
from seiscode.spectra.newmark_hall import newmark_hall

Spectrum = Callable[[float], float]
"""From a period in seconds to an acceleration in g."""

_SMOOTH = ("pga_g", "percentile", "pgv_m_s", "pgd_m")


class SpectrumInputs(Inputs):
    damping: SpectrumDamping = optional("Damping", "As a fraction of critical.", 0.05)
    code: Code | None = optional("Code", CODE_NOTE)
    zone: Zone | None = optional("Zone", "For the code's spectrum. Or give a PGA, or a table.")
    soil: Soil | None = optional("Soil", SOIL_NOTE)
    importance: Factor | None = optional("Importance factor")
    response_reduction: Factor | None = optional("Response reduction factor")
    pga_g: Size | None = optional("Peak ground acceleration", "For a Newmark-Hall spectrum.")
    percentile: Size | None = optional("Percentile", "50 or 84.1. Blank takes 84.1.")
    pgv_m_s: Size | None = optional("Peak ground velocity (m/s)", "Blank takes firm ground's.")
    pgd_m: Size | None = optional("Peak ground displacement", "Blank takes firm ground's.")
    ductility: Annotated[float, Field(ge=1, le=20)] | None = optional(
        "Ductility", "Reduces the Newmark-Hall spectrum. Blank leaves it elastic."
    )
    spectrum_periods_s: Amounts | None = optional("Your spectrum's periods", "Rising from 0.")
    spectrum_sa_g: Amounts | None = optional("Your spectrum's accelerations", "Used as they are.")


def design_spectrum(hand: Hand, given: SpectrumInputs, first_period_s: float) -> Spectrum:
    way = given.one_of(
        "zone soil importance response_reduction", "pga_g", "spectrum_periods_s spectrum_sa_g"
    )
    if way != "zone":
        given.forbid("without a zone", "code")
    if way != "pga_g":
        given.forbid("without pga_g", *_SMOOTH, "ductility")
    hand.topic("Design spectrum")
    return {"zone": _code, "pga_g": _smooth}.get(way, _table)(hand, given, first_period_s)


def _code(hand: Hand, given: SpectrumInputs, first_period_s: float) -> Spectrum:
    assert given.zone and given.soil and given.importance and given.response_reduction
    edition = edition_of(given.code)
    try:
        edition.damping(given.damping, False)
    except InputError as error:
        raise refusal("damping", error.problems[0].cause) from None
    factors = given.importance, given.response_reduction, given.damping
    site = hazard(hand, edition, given.zone, given.soil, *factors)
    sa = edition.modal_sa_g(first_period_s, site)
    hand.write(
        sa.renamed(sa.symbol, f"{sa.title}, first mode"),
        edition.horizontal_coefficient(first_period_s, sa, site),
    )
    hand.warnings.append(
        f"This is the building spectrum of {edition.title}, with no least base shear and no "
        "scaling to a static one. The rules of Part 4 for stacks are not applied."
    )
    if first_period_s > CURVE_END_S:
        hand.assumptions.append(f"The spectrum is held level beyond {CURVE_END_S:g} s.")
    return lambda t: edition.horizontal_coefficient(t, edition.modal_sa_g(t, site), site).value


def _smooth(hand: Hand, given: SpectrumInputs, _: float) -> Spectrum:
    settings = {key: value for key in (*_SMOOTH, "damping") if (value := getattr(given, key))}
    smooth, ductility = call_blaming(newmark_hall, settings), given.ductility or 1
    hand.write(
        f"Newmark and Hall's spectrum, at percentile {smooth.percentile:g} and for a ductility of "
        f"{ductility:g}.",
        *smooth.working,
    )
    return lambda period_s: float(smooth.yield_g([period_s], ductility)[0])


def _table(hand: Hand, given: SpectrumInputs, first_period_s: float) -> Spectrum:
    periods_s = given.spectrum_periods_s or ()
    sa_g = given.each("spectrum_sa_g", len(periods_s), "period", or_one=False)
    if any(later <= earlier for earlier, later in pairwise(periods_s)):
        raise refusal("spectrum_periods_s", "each period must be longer than the one before.")
    if periods_s[0] > 0 or periods_s[-1] < first_period_s:
        raise refusal(
            "spectrum_periods_s",
            f"the table runs from {periods_s[0]:g} to {periods_s[-1]:g} s, but the modes need it "
            f"from 0 to {first_period_s:.4g} s.",
        )
    hand.write("Your own table, with straight lines between its points and no factor applied.")
    return lambda period_s: float(np.interp(period_s, periods_s, sa_g))
