"""Damping of many degrees of freedom: Rayleigh's, and the complex modes of any other."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seiscode.errors import InputError
from seiscode.units import Array
from seiscode.vibration import _checks as check
from seiscode.vibration._modes import Modes


@dataclass(frozen=True, eq=False)
class RayleighDamping(check.Result):
    """C = on_mass M + on_stiffness K."""

    on_mass: float
    on_stiffness: float
    matrix: Array
    ratios: Array
    """The damping ratio that each mode gets."""


@dataclass(frozen=True, eq=False)
class ComplexModes(check.Result):
    """One of each conjugate pair, lowest first. A mode moves as shape × exp(root × time)."""

    roots: NDArray[np.complex128]
    shapes: NDArray[np.complex128]
    """(DOFs, modes), each with its largest term 1."""

    @property
    def omega(self) -> Array:
        return np.abs(self.roots)

    @property
    def damping_ratio(self) -> Array:
        return np.maximum(-self.roots.real / self.omega, 0)

    def displacement(self, time: ArrayLike, u0: ArrayLike = 0.0, v0: ArrayLike = 0.0) -> Array:
        """Free vibration, as (times, DOFs)."""
        times, size = check.not_negative("time", check.vector("time", time)), len(self.roots)
        start = np.append(check.each("u0", u0, size), check.each("v0", v0, size))
        states = np.vstack([self.shapes, self.shapes * self.roots])
        shares = np.linalg.solve(np.hstack([states, states.conj()]), start)[:size]
        return np.asarray(2 * (shares * np.exp(np.outer(times, self.roots)) @ self.shapes.T).real)


def rayleigh_damping(
    modes: Modes, damping_ratio: ArrayLike, pair: tuple[int, int] = (0, 1)
) -> RayleighDamping:
    """The damping that gives two modes, counted from 0, one ratio or a ratio each.

    >>> modes = natural_modes([2, 1.5, 1], chain_matrix([1800, 1200, 600]))
    >>> rayleigh_damping(modes, [0.05, 0.06]).ratios.round(4)
    array([0.05  , 0.06  , 0.0784])
    """
    check.instance("modes", modes, Modes)
    check.held(modes.stiffness)
    omega = modes.omega[check.indices("pair", pair, len(modes.omega))]
    if len(omega) != 2 or np.isclose(omega[0], omega[1], rtol=1e-6, atol=0):
        raise InputError("pair must name two modes of different frequencies.")
    ratios = check.underdamped(damping_ratio, 2)
    on_mass, on_stiffness = np.linalg.solve(np.column_stack([1 / omega, omega]), 2 * ratios)
    matrix = on_mass * modes.mass + on_stiffness * modes.stiffness
    try:
        check.nullity("damping", matrix)
    except InputError:
        raise InputError("these ratios give another mode negative damping.") from None
    every = np.maximum(on_mass / modes.omega + on_stiffness * modes.omega, 0) / 2
    return RayleighDamping(float(on_mass), float(on_stiffness), matrix, every)


def complex_modes(mass: ArrayLike, stiffness: ArrayLike, damping: ArrayLike) -> ComplexModes:
    """The modes of a system with any viscous damping, so long as every mode oscillates.

    >>> modes = complex_modes([2, 1], chain_matrix([200, 100]), chain_matrix([0, 2]))
    >>> modes.damping_ratio.round(4)
    array([0.0233, 0.0947])
    """
    m, k = check.system(mass, stiffness)
    forces = np.hstack([check.held(k), check.damper(damping, len(m))])
    rates = np.vstack([np.eye(len(m), 2 * len(m), len(m)), -np.linalg.solve(m, forces)])
    roots, states = np.linalg.eig(rates)
    swinging = np.flatnonzero(roots.imag > 1e-6 * np.abs(roots))
    if len(swinging) < len(m):
        raise InputError(
            "a mode is critically damped or overdamped, so it has no frequency. "
            "time_history takes any damping."
        )
    order = swinging[np.abs(roots[swinging]).argsort()]
    shapes = states[: len(m), order]
    largest = shapes[np.abs(shapes).argmax(axis=0), np.arange(len(m))]
    return ComplexModes(roots[order].astype(complex), (shapes / largest).astype(complex))
