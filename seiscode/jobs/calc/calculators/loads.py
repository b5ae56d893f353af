"""Loads drawn as straight lines between points. A time given twice is a jump."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from seiscode.building.fields import optional
from seiscode.formula import Quantity
from seiscode.jobs.calc.calculators.mounting import MassInputs
from seiscode.jobs.calc.inputs import Amounts, Signeds, Size
from seiscode.jobs.calc.sheet import SheetBuilder
from seiscode.jobs.refusals import refusal
from seiscode.units import Array

Shape = tuple[tuple[float, ...], tuple[float, ...]]
"""Times from 0 to 1, and forces over the largest."""

_ARC = np.linspace(0, 1, 401)
HALF_SINE: Shape = tuple(_ARC), tuple(np.sin(np.pi * _ARC))


class LoadInputs(MassInputs):
    force_kN: Size | None = optional("Peak force", "Goes with a shape.")
    times_s: Amounts | None = optional(
        "Times", "Of your own load, from 0, in place of a shape. Repeat a time for a jump."
    )
    forces_kN: Signeds | None = optional("Forces", "One at each time.")


def drawn_load(
    sheet: SheetBuilder,
    given: LoadInputs,
    shapes: Mapping[str, Shape],
    shape: str | None,
    time: str,
    key: str,
) -> tuple[Array, Array, Quantity, Quantity]:
    """The load as a `Shape`, its length in s and its peak in kN. `time` is that length's symbol."""
    given.one_of(f"shape force_kN {key}", "times_s forces_kN")
    if shape:
        at, force = map(np.array, shapes[shape])
        return at, force, sheet.given(time, key), sheet.given("F_0", "force_kN")
    times_s = given.times_s or ()
    forces_kN = given.each("forces_kN", len(times_s), "time", or_one=False)
    if times_s[0] or not times_s[-1] or any(b < a for a, b in pairwise(times_s)):
        raise refusal("times_s", "give two times or more, rising from 0.")
    lasting = np.diff(times_s) > 0
    if not (peak := float(np.abs([forces_kN[:-1][lasting], forces_kN[1:][lasting]]).max())):
        raise refusal("forces_kN", "there is no force that lasts for any time.")
    title = given.label_and_unit(key)[0]
    length = sheet.step(time, times_s[-1], "s", title, note="The last time given.")
    largest = sheet.step("F_0", peak, "kN", "Peak force", note="The largest given.")
    return np.array(times_s) / times_s[-1], forces_kN / peak, length, largest
