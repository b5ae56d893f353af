"""A spectrum that the user gives as a table, in place of the code's."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from seiscode.building.description import SpectrumPoint
from seiscode.codes.interface import DesignSpectrum
from seiscode.codes.kit.formulas import interpolate
from seiscode.errors import InputError, Problem
from seiscode.working import Clause, Step

_GIVEN = Clause("Given", "Spectrum for the modal method", "text")


def require_a_curve(table: str, points: Sequence[SpectrumPoint], longest_s: float) -> None:
    faults = [
        (row, "period_s", "periods must rise from row to row.")
        for row, (before, point) in enumerate(pairwise(points), 1)
        if point.period_s <= before.period_s
    ]
    faults += [(i, "sa_g", "must be more than 0.") for i, p in enumerate(points) if not p.sa_g]
    if points[0].period_s > 0 or points[-1].period_s < longest_s:
        reach = f"run from 0 to {longest_s:.3g} s" if longest_s else "start at 0 s"
        faults.append((0, "period_s", f"the spectrum must {reach}."))
    if faults:
        raise InputError(*(Problem(cause, key=(table, row, key)) for row, key, cause in faults))


def given_spectrum(own: DesignSpectrum, points: Sequence[SpectrumPoint]) -> DesignSpectrum:
    """The unreduced curves keep the ratio to the design curve that the code gives them."""
    periods_s, values_g = [p.period_s for p in points], [p.sa_g for p in points]

    def design_g(period_s: float) -> float:
        return interpolate(period_s, periods_s, values_g)

    def working(period_s: float) -> tuple[Step, ...]:
        note = "From the table given, in place of the code's."
        return (Step("A", design_g(period_s), "g", title="Design acceleration", note=note),)

    return replace(
        own,
        design_g=design_g,
        elastic_g=lambda t: own.elastic_g(t) * design_g(t) / own.design_g(t),
        sa_g=lambda t: own.sa_g(t) * design_g(t) / own.design_g(t),
        working=working,
        includes="every factor, as given in the modal_spectrum table",
        clause=_GIVEN,
        corner_periods_s=tuple(periods_s[1:]),
        end_s=periods_s[-1],
    )
