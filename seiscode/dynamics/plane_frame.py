"""A linear plane frame whose floors do not stretch, condensed to one sway per floor.

x runs along the frame. Level 0 is the fixed base. Every joint on a level shares that level's sway
and has a rise and a rotation of its own. Moments and rotations are anticlockwise.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

import numpy as np
from scipy import sparse

from seiscode.units import Array

_SLACK = 1e-13
"""The share of its own stiffness that holds each joint, so that an idle part is not singular."""
# Up to this size a dense solution takes far less time than importing the sparse solver.
_MOST_DENSE_DOFS = 400


class End(NamedTuple):
    level: int
    x_m: float
    joint_x_m: float
    """Where its joint is. If that is not `x_m`, a rigid arm joins the two."""


class Bar(NamedTuple):
    """A straight elastic member. With no bending stiffness it is a pin-ended strut."""

    start: End
    end: End
    ea_kN: float
    ei_kN_m2: float = 0.0
    shear_ga_kN: float = inf
    hinged_start: bool = False
    hinged_end: bool = False


class PlaneFrame(NamedTuple):
    """Equal frames compare and hash equal."""

    levels_m: tuple[float, ...]
    """From the base, which is the first."""
    bars: tuple[Bar, ...]
    springs_kN_per_m: tuple[tuple[End, float], ...] = ()
    """Vertical supports."""


@dataclass(frozen=True, eq=False)
class CondensedFrame:
    """Each force matrix is (bars, floors): `matrix @ sway_m` gives the force in every bar."""

    stiffness_kN_per_m: Array
    axial_kN: Array
    """Tension is positive. A level bar has none, as its floor does not stretch."""
    shear_kN: Array
    start_moment_kN_m: Array
    end_moment_kN_m: Array
    """Moments act on the bar."""
    storey_shear_kN: Array
    """The horizontal force that a bar carries from its end to its start."""
    largest_term_kN_per_m: float
    """Of the sway stiffness with every joint held: the scale of round-off."""

    def sway_m(self, floor_loads_kN: Array) -> Array:
        return np.asarray(np.linalg.solve(self.stiffness_kN_per_m, floor_loads_kN), dtype=float)


def condense(frame: PlaneFrame) -> CondensedFrame:
    system = _System(frame)
    floors, count = system.floors, len(frame.bars)
    by_sway, by_joints = system.deformation[:, :floors].toarray(), system.deformation[:, floors:]
    held = system.rigidity @ by_sway
    strain = by_sway - by_joints @ system.solve(by_joints.T @ held)
    force = system.rigidity @ strain
    axial, start, end = force[:count], force[count : 2 * count], force[2 * count : 3 * count]
    shear = (start + end) / system.length_m[:, None]
    return CondensedFrame(
        # As strain energy, the stiffness stays symmetric and its round-off is of second order.
        strain.T @ force,
        axial,
        shear,
        start,
        end,
        axial * system.cos[:, None] + shear * system.sin[:, None],
        float((by_sway * held).sum(axis=0).max()),
    )


def vertical_stiffness_kN_per_m(frame: PlaneFrame, point: End) -> float:
    """The force per unit rise at a point, with no springs and the floors held against sway."""
    system = _System(frame._replace(springs_kN_per_m=((point, 0.0),)))
    load = system.deformation[-1:, system.floors :].toarray().T
    return float(1 / (load * system.solve(load)).sum())


class _System:
    """`deformation` gives every stretch, start turn, end turn and spring rise, in that order.

    Its columns are the floors' sways, then each joint's rise and rotation.
    """

    def __init__(self, frame: PlaneFrame) -> None:
        self.floors = len(frame.levels_m) - 1
        bars, count = frame.bars, len(frame.bars)
        ends = [b.start for b in bars] + [b.end for b in bars]
        ends += [end for end, _ in frame.springs_kN_per_m]
        numbers: dict[tuple[int, float], int] = {}
        joint = np.array([numbers.setdefault((e.level, e.joint_x_m), len(numbers)) for e in ends])
        level, x, joint_x = (np.array(values) for values in zip(*ends, strict=True))
        z = np.array(frame.levels_m)[level]
        first, last = slice(count), slice(count, 2 * count)
        self.length_m = np.hypot(x[last] - x[first], z[last] - z[first])
        self.cos = (x[last] - x[first]) / self.length_m
        self.sin = (z[last] - z[first]) / self.length_m

        rise, turn = self.floors + 2 * joint, self.floors + 2 * joint + 1
        rows, columns, values = [], [], []

        def add(first_row: int, end: slice, sway: Array | float, up: Array, spin: float) -> None:
            """One deformation per end, from that end's sway, rise and rotation."""
            free = np.flatnonzero(level[end])
            arm = (x - joint_x)[end]
            for dof, factor in ((level - 1, sway), (rise, up), (turn, spin + up * arm)):
                rows.append(first_row + free)
                columns.append(dof[end][free])
                values.append((factor + np.zeros_like(arm))[free])

        for end, sign in ((first, -1), (last, 1)):
            add(0, end, sign * self.cos, sign * self.sin, 0)
            less_chord = sign * self.sin / self.length_m, -sign * self.cos / self.length_m
            add(count, end, *less_chord, end == first)
            add(2 * count, end, *less_chord, end == last)
        add(3 * count, slice(2 * count, None), 0, np.ones(len(ends) - 2 * count), 0)
        self.deformation = sparse.csc_array(
            (np.concatenate(values), (np.concatenate(rows), np.concatenate(columns))),
            (count + len(ends), self.floors + 2 * len(numbers)),
        )
        self.deformation.eliminate_zeros()
        self.rigidity = _rigidity(frame, self.length_m)

    def solve(self, loads: Array) -> Array:
        """The joints' movements under loads on them, with the floors held."""
        by_joints = self.deformation[:, self.floors :]
        stiffness = by_joints.T @ self.rigidity @ by_joints
        own = stiffness.diagonal()
        slack = sparse.diags_array(_SLACK * np.where(own > 0, own, 1.0))
        solve = _solver(sparse.csc_array(stiffness + slack))
        movement = solve(loads)
        corrected: Array = movement + solve(loads - stiffness @ movement)
        return corrected


def _solver(stiffness: sparse.csc_array) -> Callable[[Array], Array]:
    if stiffness.shape[0] <= _MOST_DENSE_DOFS:
        dense = stiffness.toarray()
        return lambda loads: np.asarray(np.linalg.solve(dense, loads), dtype=np.float64)
    from scipy.sparse.linalg import splu

    options = {"SymmetricMode": True}
    factors = splu(stiffness, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options=options)
    return lambda loads: np.asarray(factors.solve(loads))


def _rigidity(frame: PlaneFrame, length_m: Array) -> sparse.csr_array:
    """Axial force and end moments per unit of each deformation."""
    ea, ei, ga, hinged_start, hinged_end = np.array([bar[2:] for bar in frame.bars]).T
    phi = 12 * ei / (ga * length_m**2)
    unit = ei / (length_m * (1 + phi))
    near, far = (4 + phi) * unit, (2 - phi) * unit
    carried_over = far * (2 - phi) / (4 + phi)
    start = (1 - hinged_start) * (near - hinged_end * carried_over)
    end = (1 - hinged_end) * (near - hinged_start * carried_over)
    far = far * (1 - hinged_start) * (1 - hinged_end)
    springs = [k for _, k in frame.springs_kN_per_m]
    own = np.concatenate((ea / length_m, start, end, springs))
    shared = np.concatenate((np.zeros_like(far), far, np.zeros(len(springs))))
    count = len(length_m)
    return sparse.diags_array([shared, own, shared], offsets=(-count, 0, count), format="csr")
