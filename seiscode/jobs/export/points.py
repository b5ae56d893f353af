"""The few points that stand for a spectrum in a program that joins them with straight lines."""

from collections.abc import Callable, Iterable
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from seiscode.units import Array

LONGEST_PERIOD_S = 10.0
# The two errors add to less than the 0.5 % that is promised.
_SAMPLED_WITHIN, _THINNED_WITHIN = 0.0005, 0.003
_FIRST_SAMPLES, _SHORTEST_SAMPLED_S = 2200, 0.002
_DECIMALS = 6
_BATCH = 500
_NARROWEST_SHARE = 1e-4
# A code's spectrum may step at a corner, so it is also sampled this close on either side.
_STEP_WIDTH_S = 1e-4


def sample_spectrum(
    value_at: Callable[[Array], Array], corner_periods_s: Iterable[float] = ()
) -> tuple[Array, Array]:
    """Periods from 0 to 10 s, every corner among them, and the values there."""
    corners = np.array([t for t in corner_periods_s if 0 < t < LONGEST_PERIOD_S])
    grid = np.geomspace(_SHORTEST_SAMPLED_S, LONGEST_PERIOD_S, _FIRST_SAMPLES).round(_DECIMALS)
    for corner in corners:
        grid = grid[np.abs(grid - corner) > 1.5 * _STEP_WIDTH_S]
    beside = np.concatenate([corners - _STEP_WIDTH_S, corners + _STEP_WIDTH_S]).round(_DECIMALS)
    period_s = np.unique(np.concatenate([[0.0], grid, corners, beside]))
    period_s, value = _refined(value_at, period_s, _in_batches(value_at, period_s))
    keep = np.isin(period_s, corners)
    keep[[0, -1]] = True
    _thin(period_s, value, keep)
    return period_s[keep], value[keep]


def _in_batches(value_at: Callable[[Array], Array], period_s: Array) -> Array:
    """A record's spectrum takes only so many periods at once."""
    starts = range(0, len(period_s), _BATCH)
    return np.concatenate([value_at(period_s[start : start + _BATCH]) for start in starts])


def _refined(
    value_at: Callable[[Array], Array], period_s: Array, value: Array
) -> tuple[Array, Array]:
    """Halve each interval whose middle is off the line, until none is."""
    doubtful = _can_halve(period_s)
    while doubtful.any():
        middle = ((period_s[:-1] + period_s[1:]) / 2)[doubtful].round(_DECIMALS)
        found = _in_batches(value_at, middle)
        is_off = np.abs(np.interp(middle, period_s, value) - found) > _SAMPLED_WITHIN * found
        order = np.argsort(np.append(period_s, middle))
        off = np.append(np.zeros(len(period_s), bool), is_off)[order]
        period_s, value = np.append(period_s, middle)[order], np.append(value, found)[order]
        doubtful = (off[:-1] | off[1:]) & _can_halve(period_s)
    return period_s, value


def _can_halve(period_s: Array) -> NDArray[np.bool_]:
    """Halving must stop at a step, while single precision still tells the periods apart."""
    least_s = np.maximum(_NARROWEST_SHARE * period_s[1:], 3 * 10.0**-_DECIMALS)
    return np.asarray((np.diff(period_s) > least_s) & (period_s[:-1] > 0))


def _thin(period_s: Array, value: Array, keep: NDArray[np.bool_]) -> None:
    """Douglas and Peucker's method: keep the worst point of each span until all are close."""
    spans = list(pairwise(np.flatnonzero(keep)))
    while spans:
        start, end = spans.pop()
        within = slice(start, end + 1)
        line = np.interp(period_s[within], period_s[[start, end]], value[[start, end]])
        excess = np.abs(line - value[within]) - _THINNED_WITHIN * value[within]
        if excess.max() > 0:
            worst = start + excess.argmax()
            keep[worst] = True
            spans += [(start, worst), (worst, end)]
