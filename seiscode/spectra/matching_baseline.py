"""Bringing a record to rest at both ends, so that any program integrates it without drift."""

import numpy as np

from seiscode.motion.integration import displacement_m, velocity_m_s
from seiscode.units import Array

_RESTING_VELOCITY, _RESTING_DISPLACEMENT = 0.01, 0.1
"""Shares of the peak."""


def ends_at_rest(acc_m_s2: Array, dt_s: float) -> bool:
    velocity = np.abs(velocity_m_s(acc_m_s2, dt_s))
    displacement = np.abs(displacement_m(acc_m_s2, dt_s))
    return bool(
        velocity[-1] <= _RESTING_VELOCITY * velocity.max()
        and displacement[-1] <= _RESTING_DISPLACEMENT * displacement.max()
    )


def baseline_corrected(acc_m_s2: Array, dt_s: float, spans: int = 1) -> Array:
    """The record less a baseline of `spans` straight pieces.

    From rest, the result ends with no velocity and no displacement. Of all the baselines that
    do this, the one taken leaves the least mean square displacement.
    """
    place = np.linspace(0, spans, len(acc_m_s2))
    step = place[1]  # Time in spans keeps the equations well scaled.
    hats = [np.maximum(0, 1 - np.abs(place - knot)) for knot in range(spans + 1)]
    series = [*hats, acc_m_s2]
    moved = np.array([displacement_m(one, step) for one in series])
    ends = np.array([[velocity_m_s(one, step)[-1] for one in series], moved[:, -1]])
    weights = np.linalg.lstsq(ends[:, :-1], ends[:, -1])[0]
    if spans > 1:
        free = np.linalg.svd(ends[:, :-1])[2][2:]
        left = moved[-1] - weights @ moved[:-1]
        weights += np.linalg.lstsq((free @ moved[:-1]).T, left)[0] @ free
    return np.asarray(acc_m_s2 - np.interp(place, np.arange(spans + 1), weights))
