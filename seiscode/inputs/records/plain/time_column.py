"""Tell a column of times from a column of samples, and find its step."""

from collections.abc import Callable

import numpy as np

from seiscode.inputs.records.channel import refusal
from seiscode.units import Array

_RISING_SHARE = 0.9
_EVEN_START = 50
_MIN_JITTER, _MAX_JITTER = 0.02, 0.3  # Shares of the step.
_FIVE_FIGURES = 1e-4


def rises(column: Array) -> bool:
    """Ground acceleration never climbs throughout, so a column that does is time or a counter."""
    known = column[~np.isnan(column)]
    if len(known) < 2:
        return False
    gaps = np.diff(known)
    coarsely_printed = (gaps >= 0).all() and (gaps > 0).mean() > 0.1 and known[0] >= 0
    return bool((gaps > 0).mean() >= _RISING_SHARE or coarsely_printed)


def starts_evenly(column: Array) -> bool:
    """Times that later go wrong, or that run backwards, are still times."""
    gaps = np.diff(column[: _EVEN_START + 1])
    return bool(len(gaps) == _EVEN_START and gaps[0] and np.allclose(gaps, gaps[0], 1e-3, 0))


def even_step(times: Array, place: Callable[[int], str]) -> float:
    """The step, if the times depart from it by no more than their rounding explains."""
    steps = len(times) - 1
    step = float(times[-1] - times[0]) / steps
    gaps = np.diff(times)
    departures = np.abs(times - times[0] - step * np.arange(steps + 1))
    rounding = max(_last_digit(times), _FIVE_FIGURES * float(times[-1] - times[0]))
    allowed = min(max(1.01 * rounding, _MIN_JITTER * step), _MAX_JITTER * step)
    if step <= 0 or departures.max() > allowed or np.abs(gaps - step).max() > allowed:
        usual = float(np.median(gaps))
        errors = np.abs(gaps - usual)
        row = int((errors >= 0.5 * errors.max()).argmax())
        raise refusal(
            f"the time steps are uneven: time goes from {times[row]:.10g} to "
            f"{times[row + 1]:.10g}, but the usual step is {usual:.6g}. "
            "seiscode needs equal steps, with no sample left out or repeated.",
            place(row + 1),
        )
    return _roundest(step, 2 * float(departures.max()) / steps + 1e-12 * step)


def _last_digit(times: Array) -> float:
    """The unit of the last printed decimal; zero if the times are printed in full."""
    for decimals in range(7):
        if np.abs(times - times.round(decimals)).max() < 1e-9:
            return 10.0**-decimals
    return 0.0


def _roundest(step: float, doubt: float) -> float:
    """The step or rate with the fewest figures that the times allow: 0.02, or 1/128."""
    for figures in range(1, 13):
        for candidate in (float(f"{step:.{figures}g}"), 1 / float(f"{1 / step:.{figures}g}")):
            if abs(candidate - step) <= doubt:
                return candidate
    return step
