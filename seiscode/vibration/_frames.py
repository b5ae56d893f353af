"""Trusses and plane frames by finite elements. x is to the right, y up, rotation anticlockwise."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from seiscode.errors import InputError
from seiscode.units import Array
from seiscode.vibration import _checks as check
from seiscode.vibration._elements import ROD_MASS, ROD_STIFFNESS, beam_element
from seiscode.vibration._members import check_shear

Axis = Literal["x", "y", "rotation"]
NodeSupport = Literal["fixed", "pinned", "roller_x", "roller_y", "sliding_x", "sliding_y", "free"]
"""A roller moves along the axis that it names. So does a sliding support, which cannot rotate."""

_AXES: tuple[Axis, ...] = get_args(Axis)
_HOLDS = {
    "fixed": [0, 1, 2],
    "pinned": [0, 1],
    "roller_x": [1],
    "roller_y": [0],
    "sliding_x": [1, 2],
    "sliding_y": [0, 2],
    "free": [],
}
_MOST_NODES = 2000
_ALONG, _ACROSS, _BENDING = (np.ix_(rows, rows) for rows in ([0, 3], [1, 4], [1, 2, 4, 5]))


@dataclass(frozen=True)
class Bar:
    """A member between two nodes, counted from 0. With no `ei` it is a pin-ended truss bar.

    The other properties are those of a `Beam`.
    """

    start: int
    end: int
    ea: float
    ei: float = 0.0
    mass: float = 0.0
    compression: float = 0.0
    shear_ga: float = math.inf
    rotary_inertia: float = 0.0

    def __post_init__(self) -> None:
        check.positive("ea", self.ea)
        check.positive("ei", self.ei, or_zero=True)
        check.positive("mass", self.mass, or_zero=True)
        check.number("compression", self.compression)
        check_shear(self.shear_ga, self.rotary_inertia)
        if not self.ei and (self.shear_ga != math.inf or self.rotary_inertia):
            raise InputError("shear_ga and rotary_inertia play no part in a bar with no ei.")


@dataclass(frozen=True, eq=False)
class FrameModel(check.Result):
    """Matrices on the free degrees of freedom, ready for `natural_modes` and the rest."""

    mass: Array
    stiffness: Array
    nodes: Array
    """(nodes, 2): those given, and then those that divide the bars."""
    freedoms: tuple[tuple[int, Axis], ...]
    """The node and axis of each row."""
    _support_inertia: Array = field(repr=False)
    """(DOFs, axes): the inertia that consistent mass passes on from the moving supports."""

    def influence(self, axis: Axis) -> Array:
        """Each degree of freedom's motion when the base moves by 1, or turns by 1 about the origin.

        A load of mass × influence lacks the mass shared with the supports, so this is refused
        where that would change the static response by more than 1 %.
        """
        check.choice("axis", axis, _AXES)
        rows = [3 * node + _AXES.index(along) for node, along in self.freedoms]
        moved = _rigid_motions(self.nodes)[rows, _AXES.index(axis)]
        loads = np.column_stack([self._support_inertia[:, _AXES.index(axis)], self.mass @ moved])
        if loads[:, 0].any():
            lost, kept = (loads * np.linalg.solve(check.held(self.stiffness), loads)).sum(axis=0)
            if lost > 0.01**2 * kept:
                raise InputError(
                    "too much consistent mass is shared with the supports for ground motion. "
                    "Pass lumped=True, or raise divisions for bars that bend."
                )
        return moved


def frame_model(
    nodes: ArrayLike,
    bars: Sequence[Bar],
    supports: Mapping[int, NodeSupport],
    *,
    point_masses: Mapping[int, float] | None = None,
    divisions: int = 8,
    lumped: bool = False,
) -> FrameModel:
    """A truss or a rigid-jointed frame, from its nodes' (x, y).

    A bar that bends is cut into `divisions` elements if it has mass or axial load. Trust only
    the modes with three elements or more in each half wave. A truss bar is one element. Mass is
    consistent unless `lumped`, and point masses move along x and y.

    >>> bars = [Bar(0, 1, ea=1e4, ei=1, mass=1)]
    >>> post = frame_model([(0, 0), (0, 1)], bars, {0: "fixed"})
    >>> natural_modes(post.mass, post.stiffness, 2).omega.round(2)
    array([ 3.52, 22.04])
    """
    given = check.array("nodes", nodes)
    if given.shape[1:] != (2,):
        raise InputError(f"nodes must be pairs of (x, y), but has shape {given.shape}.")
    places, elements = _mesh(given, bars, check.whole("divisions", divisions, 1, 200))
    mass, stiffness = np.zeros((2, 3 * len(places), 3 * len(places)))
    moves = np.tile([True, True, False], (len(places), 1))
    for start, end, bar in elements:
        rows = (3 * np.array([[start], [end]]) + np.arange(3)).ravel()
        own_mass, own_stiffness = _element(bar, places[end] - places[start], lumped)
        mass[np.ix_(rows, rows)] += own_mass
        stiffness[np.ix_(rows, rows)] += own_stiffness
        moves[[start, end], 2] |= bar.ei > 0
    lumps = {} if point_masses is None else point_masses
    check.instance("point_masses", lumps, Mapping)
    for node, lump in lumps.items():
        rows = 3 * check.whole("a node in point_masses", node, 0, len(given) - 1) + np.arange(2)
        mass[rows, rows] += check.positive("a point mass", lump, or_zero=True)
    check.instance("supports", supports, Mapping)
    for node, support in supports.items():
        check.choice("a support", support, _HOLDS)
        moves[check.whole("a node in supports", node, 0, len(given) - 1), _HOLDS[support]] = False
    free = np.flatnonzero(moves)
    if not len(free):
        raise InputError("supports leaves no degree of freedom to move.")
    freedoms = tuple((int(row // 3), _AXES[row % 3]) for row in free)
    passed_on = mass[free] @ (_rigid_motions(places) * ~moves.reshape(-1, 1))
    inside = np.ix_(free, free)
    return FrameModel(mass[inside], stiffness[inside], places, freedoms, passed_on)


def _rigid_motions(nodes: Array) -> Array:
    return np.vstack([[[1, 0, -y], [0, 1, x], [0, 0, 1]] for x, y in nodes])


def _mesh(
    nodes: Array, bars: Sequence[Bar], divisions: int
) -> tuple[Array, list[tuple[int, int, Bar]]]:
    check.instance("bars", bars, list, tuple)
    places, elements = list(nodes), []
    for number, bar in enumerate(bars):
        check.instance(f"bar {number}", bar, Bar)
        ends = nodes[check.indices(f"bar {number}", [bar.start, bar.end], len(nodes))]
        if math.dist(*ends) <= 1e-9 * np.ptp(nodes, axis=0).max():
            raise InputError(f"bar {number} has no length.")
        divided = bar.ei and (bar.mass or bar.compression or bar.rotary_inertia)
        inner = np.linspace(ends[0], ends[1], divisions + 1 if divided else 2)[1:-1]
        chain = [bar.start, *range(len(places), len(places) + len(inner)), bar.end]
        places.extend(inner)
        elements += [(start, end, bar) for start, end in pairwise(chain)]
    loose = set(range(len(nodes))) - {node for bar in bars for node in (bar.start, bar.end)}
    if loose:
        raise InputError(f"node {min(loose)} is on no bar. Nodes are counted from 0.")
    if len(places) > _MOST_NODES:
        raise InputError(f"{len(places)} nodes are more than {_MOST_NODES}. Lower divisions.")
    return np.array(places), elements


def _element(bar: Bar, span: Array, lumped: bool) -> tuple[Array, Array]:
    length = math.hypot(*span)
    mass, stiffness = np.zeros((2, 6, 6))
    mass[_ALONG] = bar.mass * length * ROD_MASS
    stiffness[_ALONG] = bar.ea / length * ROD_STIFFNESS
    if bar.ei:
        beam = beam_element(length, bar.ei / bar.shear_ga)
        mass[_BENDING] = bar.mass * beam.mass + bar.rotary_inertia * beam.rotary
        stiffness[_BENDING] = bar.ei * beam.stiffness - bar.compression * beam.geometric
    else:
        mass[_ACROSS] = mass[_ALONG]
        stiffness[_ACROSS] = -bar.compression / length * ROD_STIFFNESS
    if lumped:
        mass = np.diag([bar.mass, bar.mass, bar.rotary_inertia] * 2) * length / 2
    cos, sin = span / length
    turn = np.kron(np.eye(2), [[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
    return turn.T @ mass @ turn, turn.T @ stiffness @ turn
