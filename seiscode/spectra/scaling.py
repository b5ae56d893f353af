"""Choosing records and their scale factors, so that the suite's mean covers a target spectrum.

Every spectrum here is given as a share of the target: a row per record, a column per period.
"""

import math
from dataclasses import dataclass

import numpy as np

from seiscode.units import Array

_FIGURES = 4
_BISECTIONS = 30
_MOST_PASSES = 4
_POOL_PER_PLACE = 3
_WORTH_TURNING = 1.001


@dataclass(frozen=True)
class Suite:
    members: tuple[int, ...]
    """Rows, the best fit first."""
    factors: tuple[float, ...]
    """Rounded up to four figures, so that they still hold when typed into another program."""
    lift: float
    """What the best-fit factors were all multiplied by, before the limits."""


def best_fit(ratios: Array) -> tuple[Array, Array]:
    """Each row's least-squares factor on logarithmic axes, and the RMS of ln(ratio) then left."""
    logs = np.log(ratios)
    return np.exp(-logs.mean(axis=1)), logs.std(axis=1)


def choose_suite(ratios: Array, count: int, least: float, most: float) -> Suite:
    """The `count` rows that lie closest to the target once their mean is lifted to cover it.

    It starts from the best fits and exchanges one at a time while that helps, so that records
    which share a trough do not force the whole suite up. If the limits on the factors keep the
    mean below the target, the suite that falls least short is returned.
    """
    fits, misfits = best_fit(ratios)
    ranked = np.argsort(misfits, kind="stable").tolist()

    def cost(rows: list[int]) -> tuple[float, float]:
        factors = np.clip(
            _suite_factor(ratios[rows], fits[rows], least, most) * fits[rows], least, most
        )
        shortfall = max(0.0, 1 - (factors @ ratios[rows]).min() / count)
        scatter = misfits[rows] ** 2 + np.log(factors / fits[rows]) ** 2
        return round(shortfall, 9), float(scatter.mean())

    chosen = ranked[:count]
    lowest = cost(chosen)
    pool = ranked[: _POOL_PER_PLACE * count + 10]
    for _ in range(_MOST_PASSES):
        before = lowest
        for place in reversed(range(count)):
            for row in pool:
                other = [*chosen[:place], row, *chosen[place + 1 :]]
                if row not in chosen and (found := cost(other)) < lowest:
                    chosen, lowest = other, found
        if lowest == before:
            break
    chosen.sort(key=ranked.index)
    lift = _suite_factor(ratios[chosen], fits[chosen], least, most)
    factors = (min(max(_rounded_up(lift * fits[row]), least), most) for row in chosen)
    return Suite(tuple(chosen), tuple(factors), lift)


def pairs_to_swap(ratios: Array) -> list[int]:
    """Which of (pairs, 2, periods) to swap, so that the weaker direction's mean is highest."""
    fitted = ratios * best_fit(ratios.reshape(len(ratios), -1))[0][:, None, None]
    turned: set[int] = set()
    while True:
        total = fitted.sum(axis=0)
        lowest = (total - fitted + fitted[:, ::-1]).min(axis=(1, 2))
        best = int(lowest.argmax())
        if lowest[best] <= total.min() * _WORTH_TURNING:
            return sorted(turned)
        fitted[best] = fitted[best, ::-1].copy()
        turned ^= {best}


def _suite_factor(ratios: Array, fits: Array, least: float, most: float) -> float:
    """The least multiple of `fits` at which the mean nowhere falls below 1, within the limits."""

    def lowest_mean(factors: Array) -> float:
        return float((factors @ ratios).min()) / len(fits)

    free = 1 / lowest_mean(fits)
    if least <= free * fits.min() and free * fits.max() <= most:
        return free
    low, high = least / fits.max(), most / fits.min()
    for _ in range(_BISECTIONS):
        middle = math.sqrt(low * high)
        if lowest_mean(np.clip(middle * fits, least, most)) >= 1:
            high = middle
        else:
            low = middle
    return float(high)


def _rounded_up(factor: float) -> float:
    decimals = _FIGURES - 1 - math.floor(math.log10(factor))
    return float(round(math.ceil(factor * (1 + 1e-12) * 10**decimals) / 10**decimals, decimals))
