"""Undamped modes of a system of matrices, and the matrices themselves."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import linalg

from seiscode.errors import InputError
from seiscode.units import Array
from seiscode.vibration import _checks as check

# Past this spread of eigenvalues, rounding reaches the fourth figure.
_WIDEST_SPREAD = 1e12


@dataclass(frozen=True, eq=False)
class Modes(check.Result):
    """Some or all of a system's modes, lowest first."""

    omega: Array
    """Circular frequencies. A rigid motion's is 0."""
    shapes: Array
    """(DOFs, modes), each of unit generalised mass, with its last large term positive."""
    mass: Array
    stiffness: Array

    @property
    def period(self) -> Array:
        """Infinite for a rigid motion."""
        with np.errstate(divide="ignore"):
            return 2 * np.pi / self.omega

    def participation(self, influence: ArrayLike = 1.0) -> Array:
        """Γ of each mode. `influence` is each DOF's motion under a unit ground motion."""
        return self.shapes.T @ self.mass @ check.each("influence", influence, len(self.mass))

    def effective_mass(self, influence: ArrayLike = 1.0) -> Array:
        """Over all the modes, these sum to the mass that `influence` moves."""
        return self.participation(influence) ** 2

    def effective_height(self, heights: ArrayLike) -> Array:
        """Each mode's base moment over its base shear, given the floors' heights above the base."""
        shear = self.participation()
        none = np.abs(shear) < 1e-10 * np.sqrt(self.mass.trace())
        if none.any():
            raise InputError(f"mode {none.argmax() + 1} has no base shear, so it has no height.")
        return self.participation(check.vector("heights", heights, len(self.mass))) / shear


@dataclass(frozen=True, eq=False)
class Condensed(check.Result):
    """A stiffness on fewer degrees of freedom."""

    stiffness: Array
    recovery: Array
    """(all DOFs, kept DOFs): gives every displacement from those kept."""


def normalised(squares: Array, shapes: Array, mass: Array, stiffness: Array) -> Modes:
    size = np.abs(shapes)
    last = len(shapes) - 1 - (size > 1e-6 * size.max(axis=0))[::-1].argmax(axis=0)
    signs = np.sign(shapes[last, np.arange(len(squares))])
    scale = signs / np.sqrt((shapes * (mass @ shapes)).sum(axis=0))
    return Modes(np.sqrt(squares), shapes * scale, mass, stiffness)


def lowest(mass: Array, stiffness: Array, count: int, shift: float = 0.0) -> tuple[Array, Array]:
    """Solved for 1/ω², which allows massless DOFs and is most exact for the lowest modes."""
    wanted = len(mass) - count, len(mass) - 1
    inverse, shapes = linalg.eigh(mass, stiffness + shift * mass, subset_by_index=wanted)
    reliable = int((inverse * _WIDEST_SPREAD > inverse[-1]).sum())
    if reliable < count:
        raise InputError(
            f"masses or stiffnesses differ so widely that only the lowest {reliable} of these "
            "modes can be found. Ask for fewer, or look for a value in the wrong unit."
        )
    return 1 / inverse[::-1] - shift, shapes[:, ::-1]


def natural_modes(
    mass: ArrayLike, stiffness: ArrayLike, count: int | None = None, *, free: bool = False
) -> Modes:
    """The lowest `count` modes, or all. `mass` is a matrix or its diagonal, and may hold zeros.

    A structure that can move without straining is refused unless `free` is true. Its rigid
    motions then come first.

    >>> natural_modes([1, 0.5], [[2, -1], [-1, 1]]).omega.round(4)
    array([0.7654, 1.8478])
    """
    m, k = check.system(mass, stiffness, massless=True)
    most = len(m) - check.nullity("mass", m)
    count = most if count is None else check.whole("count", count, 1, most)
    rigid = check.nullity("stiffness", k) if free else 0
    shift = (1e-3 * k.trace() / m.trace() or 1.0) if rigid else 0.0
    check.held(k + shift * m, "" if free else " If it is meant to be free, pass free=True.")
    squares, shapes = lowest(m, k, count, shift)
    squares[:rigid] = 0
    return normalised(squares, shapes, m, k)


def assumed_modes(mass: ArrayLike, stiffness: ArrayLike, shapes: ArrayLike) -> Modes:
    """The Rayleigh-Ritz modes within one assumed shape, or within the columns of `shapes`.

    >>> assumed_modes([1, 0.5], [[2, -1], [-1, 1]], [1, 2]).omega.round(4)
    array([0.8165])
    """
    m, k = check.system(mass, stiffness, massless=True)
    basis = check.array("shapes", shapes)
    basis = basis.reshape(-1, 1) if basis.ndim < 2 else basis
    if basis.ndim > 2 or len(basis) != len(m):
        raise InputError(f"shapes needs {len(m)} rows, but has shape {np.shape(shapes)}.")
    reduced = basis.T @ m @ basis
    if check.nullity("mass", reduced):
        raise InputError("shapes must each move some mass, and none may be a mix of the others.")
    squares, mixes = lowest(reduced, basis.T @ check.held(k) @ basis, len(reduced))
    return normalised(squares, basis @ mixes, m, k)


def chain_matrix(links: ArrayLike) -> Array:
    """The matrix of springs or dampers in a row, such as storeys. The first is to the ground.

    >>> chain_matrix([3, 1]).tolist()
    [[4.0, -1.0], [-1.0, 1.0]]
    """
    below = check.not_negative("links", check.vector("links", links))
    above = np.diag(below[1:], 1)
    matrix: Array = np.diag(below + np.append(below[1:], 0)) - above - above.T
    return matrix


def condense(stiffness: ArrayLike, keep: Sequence[int]) -> Condensed:
    """Static condensation to the degrees of freedom in `keep`. The rest carry no load or mass.

    >>> condense([[2, -1], [-1, 1]], keep=[1]).stiffness.round(6).tolist()
    [[0.5]]
    """
    k = check.symmetric("stiffness", stiffness)
    kept = check.indices("keep", keep, len(k))
    others = np.setdiff1d(np.arange(len(k)), kept)
    recovery = np.eye(len(k))[:, kept]
    if len(others):
        inner = check.held(k[np.ix_(others, others)])
        recovery[others] = -np.linalg.solve(inner, k[others][:, kept])
    reduced = recovery.T @ k @ recovery
    return Condensed((reduced + reduced.T) / 2, recovery)


def support_influence(stiffness: ArrayLike, supports: Sequence[int]) -> Array:
    """How the other degrees of freedom move when each support moves by 1, as (DOFs, supports).

    `stiffness` includes the supports' rows, whose indices are `supports`. The result is the
    `influence` of `time_history` and `modal_history`, which neglect any mass that couples a
    support to the other degrees of freedom, as is exact for lumped masses.

    >>> support_influence([[1, -1, 0], [-1, 4, -3], [0, -3, 3]], supports=[0, 2]).tolist()
    [[0.25, 0.75]]
    """
    k = check.symmetric("stiffness", stiffness)
    moved = check.indices("supports", supports, len(k))
    if len(moved) == len(k):
        raise InputError("supports leaves no degree of freedom to move.")
    return np.delete(condense(k, moved).recovery, moved, axis=0)
