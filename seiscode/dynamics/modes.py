"""Natural modes of an undamped system with lumped masses, and their peaks under a spectrum."""

from dataclasses import dataclass

import numpy as np

from seiscode.errors import InputError, Problem
from seiscode.units import Array

# Past this spread of eigenvalues, rounding reaches the fourth figure of the longest period.
_WIDEST_SPREAD = 1e12
_SAME_EIGENVALUE = 1e-9


@dataclass(frozen=True, eq=False)
class Modes:
    """Longest period first."""

    omega_rad_s: Array
    shapes: Array
    """(dofs, modes), each of unit generalised mass."""
    mass: Array

    @property
    def period_s(self) -> Array:
        return 2 * np.pi / self.omega_rad_s

    def participation(self, influence: Array) -> Array:
        return self.shapes.T @ (self.mass * influence)

    def mass_ratio(self, influence: Array) -> Array:
        """Each mode's share of the mass that `influence` moves. The shares sum to 1."""
        return self.participation(influence) ** 2 / float(self.mass @ influence**2)


def solve_modes(mass: Array, stiffness: Array, influences: Array | None = None) -> Modes:
    """Every mode of a diagonal `mass` and a symmetric `stiffness`.

    Modes of equal period can be mixed at will, and rounding would choose the mix. Given
    `influences` (dofs, k), they are turned so that each follows one of those in turn.
    """
    root_mass = np.sqrt(mass)
    eigenvalues, vectors = np.linalg.eigh(stiffness / np.outer(root_mass, root_mass))
    if not eigenvalues[0] * _WIDEST_SPREAD > eigenvalues[-1]:
        cause = (
            "stiffnesses or weights differ so widely that the periods cannot be found reliably. "
            "Look for a value in the wrong unit."
        )
        raise InputError(Problem(cause, key=("storeys",)))
    if influences is not None:
        starts = np.flatnonzero(np.diff(eigenvalues) > _SAME_EIGENVALUE * eigenvalues[1:]) + 1
        for group in np.split(np.arange(len(mass)), starts):
            if len(group) > 1:
                vectors[:, group] = _aligned(vectors[:, group], root_mass[:, None] * influences)
    return Modes(np.sqrt(eigenvalues), vectors / root_mass[:, None], mass)


def _aligned(vectors: Array, targets: Array) -> Array:
    overlap = vectors.T @ (targets / np.linalg.norm(targets, axis=0))
    present = np.linalg.norm(overlap, axis=0) > 1e-8
    if not present.any():
        return vectors
    turn, _ = np.linalg.qr(overlap[:, present], mode="complete")
    return np.asarray(vectors @ turn, dtype=np.float64)


def modal_peaks(
    modes: Modes, influence: Array, acceleration_m_s2: Array, rigid_acceleration_m_s2: float
) -> tuple[Array, Array]:
    """Inertia forces and displacements, each (dofs, kept modes + 1).

    One acceleration is given for each mode kept. The last column is the missing mass: all other
    modes, moving as one with the rigid acceleration.
    """
    kept = len(acceleration_m_s2)
    share = modes.shapes * modes.participation(influence)
    flexibility = share / modes.omega_rad_s**2

    def peaks(per_unit_acceleration: Array) -> Array:
        missing = per_unit_acceleration[:, kept:].sum(axis=1) * rigid_acceleration_m_s2
        return np.column_stack([per_unit_acceleration[:, :kept] * acceleration_m_s2, missing])

    return modes.mass[:, None] * peaks(share), peaks(flexibility)
