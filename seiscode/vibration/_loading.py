"""What every history shares: its loads going in and its result coming out."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from seiscode.errors import InputError
from seiscode.units import Array
from seiscode.vibration import _checks as check


@dataclass(frozen=True, eq=False)
class History(check.Result):
    """Each history is (samples, DOFs), or (samples,) if the mass was a single number."""

    time: Array
    displacement: Array
    velocity: Array
    acceleration: Array
    """These three are relative to where the ground alone would carry each degree of freedom."""
    total_displacement: Array
    """With the ground's own, integrated from rest and with no baseline correction."""
    total_acceleration: Array


class Loading:
    """Forces and ground accelerations, sampled every `dt` from time 0."""

    def __init__(
        self,
        mass: Array,
        dt: float,
        force: ArrayLike | None,
        ground: ArrayLike | None,
        influence: ArrayLike | None,
    ) -> None:
        self.dt, size = check.positive("dt", dt), len(mass)
        if ground is None and influence is not None:
            raise InputError("influence plays no part without ground.")
        if ground is not None:
            self.carried = _carried(_samples("ground", ground), influence, size)
            applied = 0 * self.carried if force is None else _samples("force", force)
        elif force is not None:
            applied = _samples("force", force)
            self.carried = np.zeros((len(applied), size))
        else:
            raise InputError("give force or ground. For free vibration, give a force of zeros.")
        if applied.shape != self.carried.shape:
            raise InputError(
                f"force has shape {applied.shape}, but needs a row for each sample and a column "
                f"for each degree of freedom: {self.carried.shape}."
            )
        self.force: Array = applied - self.carried @ mass

    def history(self, u: Array, v: Array, a: Array, *, single: bool = False) -> History:
        before, after, dt = self.carried[:-1], self.carried[1:], self.dt
        speed, moved = np.zeros_like(u), np.zeros_like(u)
        speed[1:] = np.cumsum(dt * (before + after) / 2, axis=0)
        moved[1:] = np.cumsum(dt * speed[:-1] + dt**2 * (before / 3 + after / 6), axis=0)
        parts = (u, v, a, u + moved, a + self.carried)
        return History(
            np.arange(len(u), dtype=np.float64) * dt, *(p[:, 0] if single else p for p in parts)
        )


def _samples(name: str, value: ArrayLike) -> Array:
    given = check.array(name, value)
    if given.ndim not in (1, 2) or len(given) < 2:
        raise InputError(f"{name} needs two samples or more, in rows, but has shape {given.shape}.")
    return given.reshape(len(given), -1)


def _carried(ground: Array, influence: ArrayLike | None, size: int) -> Array:
    given = check.array("influence", 1 if influence is None else influence)
    given = check.each("influence", given, size)[:, None] if given.ndim < 2 else given
    if given.shape != (size, ground.shape[1]):
        raise InputError(
            "influence needs a row for each degree of freedom and a column for each "
            "column of ground: "
            f"{(size, ground.shape[1])}, not {given.shape}."
        )
    return ground @ given.T


def recur(step: Array, start: Array, pushes: Array) -> Array:
    """Every state of x ← step @ x + push, the start included."""
    states = np.vstack([start, pushes])
    for row in range(len(pushes)):
        states[row + 1] += step @ states[row]
    return states
