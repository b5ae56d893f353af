"""A regular frame with fixed bases under floor loads: hand methods and the exact solution.

Arrays are (storeys, columns) or (floors, bays), bottom to top and left to right. Loads act to the
right, and tension is positive.
"""

from dataclasses import dataclass

import numpy as np

from seiscode.dynamics.plane_frame import Bar, CondensedFrame, End, PlaneFrame, condense
from seiscode.jobs.calc.sheet import EndMoments
from seiscode.structure.model import sum_from_top
from seiscode.units import Array

INNER_RAISE = (1.15, 1.25)
"""On inner columns in the zero-moment-point method: in the ground storey, and above it."""
_INEXTENSIBLE = 1e12


def _above(values: Array) -> Array:
    return np.concatenate([values[1:], np.zeros_like(values[:1])])


def _at_joints(left: Array, right: Array) -> Array:
    """The sum at each joint of what the beams bring to their left and right ends."""
    return np.asarray(np.pad(left, ((0, 0), (0, 1))) + np.pad(right, ((0, 0), (1, 0))))


def _shares(weights: Array) -> Array:
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


@dataclass(frozen=True, eq=False)
class Frame:
    bays_m: Array
    heights_m: Array
    loads_kN: Array
    column_inertia_m4: Array
    beam_inertia_m4: Array
    column_area_m2: Array

    @property
    def x_m(self) -> Array:
        return np.concatenate([[0.0], np.cumsum(self.bays_m)])

    @property
    def levels_m(self) -> Array:
        return np.concatenate([[0.0], np.cumsum(self.heights_m)])

    @property
    def shear_kN(self) -> Array:
        return sum_from_top(self.loads_kN)

    @property
    def storey_moment_kNm(self) -> Array:
        """V h, as a column."""
        return (self.shear_kN * self.heights_m)[:, None]

    @property
    def mid_height_moment_kNm(self) -> Array:
        return sum_from_top(self.storey_moment_kNm) - self.storey_moment_kNm / 2

    @property
    def k_column(self) -> Array:
        return self.column_inertia_m4 / self.heights_m[:, None]

    @property
    def k_beam(self) -> Array:
        return self.beam_inertia_m4 / self.bays_m


@dataclass(frozen=True, eq=False)
class Forces:
    moments: EndMoments
    column_shear_kN: Array
    column_axial_kN: Array
    beam_shear_kN: Array
    working: dict[str, Array]
    """By heading: a value for each column, or else for each storey."""


def _by_statics(
    frame: Frame, moments: EndMoments, working: dict[str, Array], axial_kN: Array | None = None
) -> Forces:
    beam_kN = (moments.left + moments.right) / frame.bays_m
    shear_kN = (moments.foot + moments.head) / frame.heights_m[:, None]
    if axial_kN is None:
        axial_kN = sum_from_top(_at_joints(beam_kN, -beam_kN))
    return Forces(moments, shear_kN, axial_kN, beam_kN, working)


def _with_beams(foot: Array, head: Array, left: Array, right: Array) -> EndMoments:
    """Each joint's column moments pass to its beams, by the weights of their ends."""
    per_weight = (head + _above(foot)) / _at_joints(left, right)
    return EndMoments(foot, head, per_weight[:, :-1] * left, per_weight[:, 1:] * right)


def portal(frame: Frame, *, by_width: bool = True) -> Forces:
    """Each bay is a portal, which takes shear by its width or else equally."""
    bay = np.ones_like(frame.k_beam) * (frame.bays_m if by_width else 1)
    share = _shares(_at_joints(bay, bay))
    moment = share * frame.storey_moment_kNm / 2
    return _by_statics(frame, _with_beams(moment, moment, bay, bay), {"Share": share})


def _axial_about_centre(frame: Frame, weights: Array) -> tuple[Array, Array]:
    """Axial forces that vary with weight and lever arm, and those lever arms."""
    arm_m = (_shares(weights) @ frame.x_m)[:, None] - frame.x_m
    second_moment = (weights * arm_m**2).sum(axis=1, keepdims=True)
    return frame.mid_height_moment_kNm * weights * arm_m / second_moment, arm_m


def cantilever(frame: Frame) -> Forces:
    axial_kN, arm_m = _axial_about_centre(frame, frame.column_area_m2)
    beam = np.cumsum(axial_kN - _above(axial_kN), axis=1)[:, :-1] * frame.bays_m / 2
    moment = _at_joints(beam, beam)
    for storey in reversed(range(len(moment) - 1)):
        moment[storey] -= moment[storey + 1]
    working = {"A": frame.column_area_m2, "d (m)": arm_m}
    return _by_statics(frame, EndMoments(moment, moment, beam, beam), working)


def factor(frame: Frame) -> Forces:
    """Wilbur's."""
    kc, kb = frame.k_column, frame.k_beam
    columns = kc + _above(kc)
    g = columns / (columns + _at_joints(kb, kb))
    c_head, c_foot = 1 - g, np.vstack([np.ones_like(g[0]), 1 - g[:-1]])
    foot, head = kc * (c_foot + c_head / 2), kc * (c_head + c_foot / 2)
    scale = frame.storey_moment_kNm / (foot + head).sum(axis=1, keepdims=True)
    left, right = kb * (g[:, :-1] + g[:, 1:] / 2), kb * (g[:, 1:] + g[:, :-1] / 2)
    working = {"g": g, "C_foot": foot, "C_head": head}
    return _by_statics(frame, _with_beams(scale * foot, scale * head, left, right), working)


def zero_moment_point(frame: Frame) -> Forces:
    kc, kb = frame.k_column.sum(axis=1) / 2, frame.k_beam.sum(axis=1)
    storey = frame.storey_moment_kNm[:, 0]
    matrix = np.diag(kc + _above(kc) + 6 * kb) - np.diag(kc[1:], 1) - np.diag(kc[1:], -1)
    turn = np.linalg.solve(matrix, (storey + _above(storey)) / 4)
    foot = storey / 2 + 2 * kc * np.diff(turn, prepend=0)
    weights = frame.column_inertia_m4.copy()
    weights[0, 1:-1] *= INNER_RAISE[0]
    weights[1:, 1:-1] *= INNER_RAISE[1]
    share = _shares(weights)
    moments = _with_beams(
        share * foot[:, None], share * (storey - foot)[:, None], frame.k_beam, frame.k_beam
    )
    sheared = np.abs(storey) > 1e-9 * np.abs(storey).max()
    height = np.divide(foot, storey, out=np.full_like(foot, np.nan), where=sheared)
    return _by_statics(frame, moments, {"k_c": kc, "k_b": kb, "E × t": turn, "S": height})


def stiffness_centre(frame: Frame, base_inflection: float) -> Forces:
    """Kardestuncer's."""
    kc, kb = frame.k_column, frame.k_beam
    spring = 3 * kb / frame.bays_m**2
    axial_kN, arm_m = _axial_about_centre(frame, _at_joints(spring, spring))
    beams = _at_joints(kb, kb)
    share = _shares(kc * (1 - 0.75 * kc / (kc + _above(kc) + beams)))
    lower_over_upper = 1 + kc / (2 * beams)
    height = lower_over_upper / (1 + lower_over_upper)
    height[0] = base_inflection
    both_ends = share * frame.storey_moment_kNm
    moments = _with_beams(both_ends * height, both_ends * (1 - height), kb, kb)
    working = {"K": _at_joints(spring, spring), "e (m)": arm_m, "s": share, "S": height}
    return _by_statics(frame, moments, working, axial_kN)


def condensed(frame: Frame, *, shortening: bool = False) -> CondensedFrame:
    """For a modulus of 1 kN/m². The columns come first among its bars."""
    x, area = frame.x_m.tolist(), frame.column_area_m2
    if not shortening:
        stiffest = max(frame.column_inertia_m4.max(), frame.beam_inertia_m4.max(initial=0))
        area = np.full_like(area, _INEXTENSIBLE * stiffest)

    def end(level: int, line: int) -> End:
        return End(level, x[line], x[line])

    bars = [
        Bar(end(j, i), end(j + 1, i), area.item(j, i), inertia)
        for (j, i), inertia in np.ndenumerate(frame.column_inertia_m4)
    ]
    bars += [
        Bar(end(j + 1, i), end(j + 1, i + 1), 0.0, inertia)
        for (j, i), inertia in np.ndenumerate(frame.beam_inertia_m4)
    ]
    return condense(PlaneFrame(tuple(frame.levels_m), tuple(bars)))


def cantilever_stiffness(heights_m: Array, inertia_m4: Array) -> Array:
    """Of one upright member in bending alone, for a modulus of 1 kN/m²."""
    column = inertia_m4[:, None]
    alone = Frame(np.empty(0), heights_m, 0 * heights_m, column, column[:, :0], column)
    return condensed(alone).stiffness_kN_per_m


def exact(frame: Frame, *, shortening: bool = False) -> tuple[Forces, Array]:
    """The forces by the stiffness method, and each floor's sway times the modulus."""
    solved = condensed(frame, shortening=shortening)
    sway = solved.sway_m(frame.loads_kN)
    start, end = solved.start_moment_kN_m @ sway, solved.end_moment_kN_m @ sway
    count, storeys = frame.column_inertia_m4.size, len(sway)
    ends = start[:count], end[:count], -start[count:], -end[count:]
    moments = EndMoments(*(each.reshape(storeys, -1) for each in ends))
    return _by_statics(frame, moments, {}), sway
