"""The response of a linear structure, at rest at first, to one or two ground accelerations."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from seiscode.dynamics import history_kernels as kernels
from seiscode.dynamics.exact_step import exact_step
from seiscode.dynamics.modes import Modes
from seiscode.dynamics.recorder import Recorder
from seiscode.units import Array

Advance = Callable[[Array], None]


@dataclass(frozen=True, eq=False)
class Integrator:
    """A way to step some coordinates, and what they mean for each degree of freedom."""

    displacement: Array
    """(dofs, grounds + coordinates)."""
    velocity: Array
    """(dofs, coordinates)."""
    for_step: Callable[[float], Advance]


def rayleigh(damping: float, first_rad_s: float, second_rad_s: float) -> tuple[float, float]:
    """The factors on mass and on stiffness that give `damping` at both frequencies."""
    on_stiffness = 2 * damping / (first_rad_s + second_rad_s)
    return on_stiffness * first_rad_s * second_rad_s, on_stiffness


def classical_damping(modes: Modes, ratios: Array) -> Array:
    """The damping matrix that gives each mode its ratio."""
    momenta = modes.mass[:, None] * modes.shapes
    return np.asarray((momenta * 2 * ratios * modes.omega_rad_s) @ momenta.T)


def modal_integrator(
    modes: Modes, influences: Array, ratios: Array, newmark_step_s: float | None = None
) -> Integrator:
    """Exact for straight-line ground motion, in as many modes as there are damping `ratios`.

    The other modes follow the ground statically. `influences` is (dofs, grounds). With
    `newmark_step_s` it is `newmark_integrator` under classical damping, which the modes uncouple.
    """
    kept, omega = len(ratios), modes.omega_rad_s
    participation = modes.shapes.T @ (modes.mass[:, None] * influences)
    static = -(modes.shapes / omega**2)[:, kept:] @ participation[kept:]

    @cache
    def for_step(step_s: float) -> Advance:
        theta, steps = omega[:kept] * step_s, np.zeros((kept, 8))
        if newmark_step_s:
            # The rates of (value, rate, load, slope of the load), with time counted in steps.
            rates = np.tile(np.diag([1.0, -1.0, 1.0], 1), (kept, 1, 1))
            rates[:, 1, 0], rates[:, 1, 1] = -(theta**2), -2 * ratios * theta
            steps[:] = _newmark(rates, step_s / newmark_step_s)[:, :2].reshape(kept, 8)
        else:
            for ratio in np.unique(ratios):
                steps[ratios == ratio] = exact_step(theta[ratios == ratio], float(ratio))
        # From (load, slope) to (load, next load), and from time in steps to seconds.
        steps[:, [2, 6]] -= steps[:, [3, 7]]
        steps *= step_s ** np.array([0, 1, 2, 2, -1, 0, 1, 1])
        loads = (steps[:, [2, 3, 6, 7], None] * participation[:kept, None]).transpose(2, 1, 0)
        free = np.ascontiguousarray(steps[:, [0, 1, 4, 5]].T)
        return partial(kernels.step_modes, free, np.ascontiguousarray(loads))

    shapes = modes.shapes[:, :kept]
    return Integrator(np.hstack([static, shapes]), shapes, for_step)


def newmark_integrator(
    mass: Array, stiffness: Array, damping: Array, influences: Array, longest_step_s: float
) -> Integrator:
    """Newmark's average acceleration, at steps no longer than `longest_step_s`.

    A step is linear in the state, so a run of them is one matrix and short steps cost nothing.
    """
    dofs, grounds = influences.shape
    size = grounds + 2 * dofs
    # The rates of (ground, displacement, velocity, slope of the ground) from their values.
    g, u, v = slice(grounds), slice(grounds, grounds + dofs), slice(grounds + dofs, size)
    rates = np.zeros((size + grounds, size + grounds))
    rates[g, size:], rates[u, v] = np.eye(grounds), np.eye(dofs)
    rates[v, :size] = -np.hstack([influences, stiffness / mass[:, None], damping / mass[:, None]])

    @cache
    def for_step(step_s: float) -> Advance:
        whole = _newmark(rates * step_s, step_s / longest_step_s)
        from_ground = whole[grounds:size, size:] / step_s
        from_before = whole[grounds:size, :size].copy()
        from_before[:, g] -= from_ground
        step = np.hstack([from_before, from_ground]).T
        padding = (0, -len(step) % kernels.ROWS_AT_ONCE), (0, -2 * dofs % kernels.LANES)
        step = np.ascontiguousarray(np.pad(step, padding))
        return partial(kernels.step_coupled, step, grounds, *map(np.zeros, step.shape))

    return Integrator(np.eye(dofs, grounds + dofs, grounds), np.eye(dofs), for_step)


def _newmark(rates: Array, fewest_parts: float) -> Array:
    """Average acceleration over unit time: the trapezoidal rule on displacement and velocity."""
    parts = 2 ** math.ceil(math.log2(max(fewest_parts, 1)))
    half, same = rates / parts / 2, np.eye(rates.shape[-1])
    return np.linalg.matrix_power(np.linalg.solve(same - half, same + half), parts)


class LinearHistory:
    """Quantities that are linear in the motion, ready for any ground acceleration.

    They are `elastic @ u`, followed by `moving @ (u, v)`, with u and v relative to the ground.
    """

    def __init__(self, integrator: Integrator, elastic: Array, moving: Array) -> None:
        self._for_step = integrator.for_step
        on_u, on_v = np.hsplit(moving, 2)
        self._elastic = np.ascontiguousarray((elastic @ integrator.displacement).T)
        self._elastic_size = np.abs(self._elastic)
        self._moving = np.vstack(
            [(on_u @ integrator.displacement).T, (on_v @ integrator.velocity).T]
        )

    @property
    def products_per_step(self) -> int:
        return self._elastic.size + self._moving.size

    def shake(self, ground_m_s2: Array, step_s: float, recorder: Recorder) -> None:
        """`ground_m_s2` is (instants, grounds)."""
        advance, block = self._for_step(step_s), recorder.new_block()
        columns, split = self._elastic.shape
        states = np.zeros((len(block) + 1, len(self._moving)))
        for start in range(0, len(ground_m_s2) - 1, len(block)):
            ground = ground_m_s2[start : start + len(states)]
            now, values = states[: len(ground)], block[: len(ground) - 1]
            now[:, : ground.shape[1]] = ground
            advance(now)
            # Once the shaking dies down, the sum of the parts' peaks rules out a new one.
            reach = np.zeros(columns)
            kernels.raise_peaks(now, reach)
            if recorder.needs(reach @ self._elastic_size):
                np.matmul(now[1:, :columns], self._elastic, out=values[:, :split])
            np.matmul(now[1:], self._moving, out=values[:, split:])
            recorder.add(values)
            states[0] = now[-1]
