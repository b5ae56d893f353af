"""Matching a record to a target spectrum in the time domain."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from seiscode.dynamics.compiled import Progress
from seiscode.errors import InputError
from seiscode.motion.integration import displacement_m, velocity_m_s
from seiscode.motion.record import Record
from seiscode.spectra.elastic import elastic_spectrum
from seiscode.spectra.matching_steps import Adjuster, Trial
from seiscode.spectra.matching_wavelets import REACH, width_s
from seiscode.spectra.period_grid import spaced_periods
from seiscode.units import Array, G

MATCHED_PER_DECADE = 100
MAX_SAMPLES = 400_000
"""After the step is divided and zeros are added."""
_STEPS_PER_CYCLE = 8
_TIDY_PARTS = (1, 2, 4, 5, 8, 10, 16, 20, 25, 40, 50, 80, 100)
_SHORTEST_BASELINE_SPAN_S, _MOST_BASELINE_SPANS = 5.0, 40
_ROUNDS, _PATIENCE = 25, 6
_AIM = 0.4
"""The share of the tolerance aimed at, which leaves room for what lies between the periods."""
_NEGLIGIBLE = 0.002
_PLACES_SEARCHED, _PERIODS_PER_PLACE = 24, 20
_RESTING_VELOCITY, _RESTING_DISPLACEMENT = 0.01, 0.1
"""Shares of the peak."""


@dataclass(frozen=True, eq=False)
class Misfit:
    """Of |spectrum / target − 1| over the range."""

    ratio: Array
    """Spectrum over target, at the checked periods."""
    largest: float
    largest_at_s: float
    mean: float
    utilisation: float


@dataclass(frozen=True, eq=False)
class Goal:
    target_g: Callable[[Array], Array]
    checked_s: Array
    """The rising periods at which the match is judged. Their ends are the range."""
    damping: float = 0.05
    tolerance: float = 0.10
    mean_tolerance: float = 0.03

    @property
    def matched_s(self) -> Array:
        return spaced_periods(self.checked_s[0], self.checked_s[-1], MATCHED_PER_DECADE)

    def judge(self, acc_m_s2: Array, dt_s: float) -> Misfit:
        """A trough can be sharper than any grid, so the worst places are searched again."""

        def ratio_at(period_s: Array) -> Array:
            spectrum = elastic_spectrum(acc_m_s2, dt_s, period_s, self.damping)
            return spectrum.psa_g / self.target_g(period_s)

        ratio = ratio_at(self.checked_s)
        worst = np.argsort(np.abs(ratio - 1))[-_PLACES_SEARCHED:]
        sides_s = self.checked_s[np.clip([worst - 1, worst + 1], 0, len(ratio) - 1)]
        close_s = np.append(
            self.checked_s[worst], np.linspace(sides_s[0], sides_s[1], _PERIODS_PER_PLACE)
        )
        close = np.abs(ratio_at(close_s) - 1)
        largest, mean = float(close.max()), float(np.abs(ratio - 1).mean())
        return Misfit(
            ratio, largest, float(close_s[close.argmax()]), mean, self.utilisation(largest, mean)
        )

    def utilisation(self, largest: float, mean: float) -> float:
        """Above 1 if either misfit breaks its tolerance."""
        return max(largest / self.tolerance, mean / self.mean_tolerance)


@dataclass(frozen=True, eq=False)
class Match:
    record: Record
    """The best found, whether or not it converged. It starts and ends at rest."""
    misfit: Misfit
    scale_factor: float
    """Applied before the wavelets."""
    lead_s: float
    """How long before the original's first sample it starts."""
    baseline_spans: int
    """1 if the original ended at rest; more if drift had to be taken out."""
    rounds: int
    correlation: float
    """Of its acceleration with the original's."""
    energy_shift: float
    """The widest gap between the two build-ups of Arias intensity, each as a share of its total."""

    @property
    def converged(self) -> bool:
        return self.misfit.utilisation <= 1


def check_matchable(record: Record, goal: Goal) -> None:
    """Refuse at once what `match_record` could not take."""
    shortest_s, longest_s = goal.checked_s[[0, -1]]
    if not np.ptp(record.acc_m_s2):
        raise InputError("every sample is the same, so there is no motion to match.")
    if record.n_samples < 2 * _STEPS_PER_CYCLE or record.duration_s < longest_s:
        raise InputError(
            f"the record has {record.n_samples} samples over {record.duration_s:g} s, which is "
            f"too short to match up to a period of {longest_s:g} s."
        )
    dt_s = record.dt_s / _substeps(record.dt_s, shortest_s)
    if (samples := round((record.duration_s + 2 * _pad_s(longest_s)) / dt_s)) > MAX_SAMPLES:
        raise InputError(
            f"matching from {shortest_s:g} s would take {samples:,} samples at {dt_s:g} s; the "
            f"limit is {MAX_SAMPLES:,}. Trim the record, or start the range at a longer period."
        )


def match_record(record: Record, goal: Goal, progress: Progress | None = None) -> Match:
    """Scale the record, then add wavelets. The verdict rests on `elastic_spectrum` alone."""
    check_matchable(record, goal)
    period_s = goal.matched_s
    spans = _baseline_spans(record, period_s[-1])
    parts = _substeps(record.dt_s, period_s[0])
    dt_s = record.dt_s / parts
    pad = math.ceil(_pad_s(period_s[-1]) / dt_s)
    rested = baseline_corrected(record.acc_m_s2, record.dt_s, spans)
    places = np.arange((record.n_samples - 1) * parts + 1) / parts
    seed = np.pad(np.interp(places, np.arange(record.n_samples), rested), pad)
    adjuster = Adjuster(period_s, G * goal.target_g(period_s), goal.damping, dt_s, pad * dt_s)

    found: list[Match] = []
    rounds = 0
    factors = _scale_factors(adjuster.trial(seed).ratio)
    for factor in factors:
        trials = list(_until_converged(adjuster.rounds(adjuster.trial(factor * seed)), goal))
        rounds += len(trials) - 1
        adjusted = min(trials, key=lambda trial: goal.utilisation(*trial.misfits)).acc_m_s2
        kept = _needed_part(adjusted, factor * seed, dt_s, pad)
        acc = baseline_corrected(adjusted[kept], dt_s)
        matched = replace(
            record, acc_m_s2=acc, dt_s=dt_s, initial_velocity_m_s=0.0, initial_displacement_m=0.0
        )
        found.append(
            Match(
                record=matched,
                misfit=goal.judge(acc, dt_s),
                scale_factor=factor,
                lead_s=(pad - kept.start) * dt_s,
                baseline_spans=spans,
                rounds=rounds,
                correlation=float(np.corrcoef(acc, seed[kept])[0, 1]),
                energy_shift=float(np.abs(_arias_share(acc) - _arias_share(seed[kept])).max()),
            )
        )
        if progress:
            progress(1.0 if found[-1].converged else len(found) / len(factors))
        if found[-1].converged:
            break
    return replace(min(found, key=lambda match: match.misfit.utilisation), rounds=rounds)


def with_leading_zeros(match: Match, lead_s: float, goal: Goal) -> Match:
    """The same with more zeros in front, judged afresh. This keeps a pair in step."""
    dt_s = match.record.dt_s
    if (extra := round((lead_s - match.lead_s) / dt_s)) <= 0:
        return match
    acc = baseline_corrected(np.pad(match.record.acc_m_s2, (extra, 0)), dt_s)
    return replace(
        match,
        record=replace(match.record, acc_m_s2=acc),
        misfit=goal.judge(acc, dt_s),
        lead_s=match.lead_s + extra * dt_s,
    )


def _pad_s(longest_s: float) -> float:
    """Room for the whole of a wavelet, since one cut short would drift."""
    return float(REACH * width_s(np.array(longest_s)))


def _substeps(dt_s: float, shortest_s: float) -> int:
    """Dividing a step along its straight line leaves the record and its spectrum as they were."""
    needed = math.ceil(_STEPS_PER_CYCLE * dt_s / shortest_s - 1e-9)
    return next((parts for parts in _TIDY_PARTS if parts >= needed), needed)


def _baseline_spans(record: Record, longest_s: float) -> int:
    if _ends_at_rest(record.acc_m_s2, record.dt_s):
        return 1
    # Spans this long cannot follow the periods that are to be matched.
    spans = round(record.duration_s / max(_SHORTEST_BASELINE_SPAN_S, 2 * longest_s))
    return min(max(3, spans), _MOST_BASELINE_SPANS)


def _scale_factors(ratio: Array) -> list[float]:
    """The best fit, and then smaller ones.

    Wavelets within the range cannot take away response that motion outside it causes, but they can
    always add. So a record that fails starts again from below the target.
    """
    ratio = np.maximum(ratio, 1e-9 * ratio.max())
    best = math.exp(-np.log(ratio).mean())
    below = min(1 / ratio.max(), 0.85 * best)
    return [float(f"{factor:.4g}") for factor in (best, below, 0.7 * below)]


def _until_converged(trials: Iterator[Trial], goal: Goal) -> Iterator[Trial]:
    """Up to the round that meets the aim, or after which nothing is gained."""
    best, best_round = math.inf, 0
    for number, trial in enumerate(islice(trials, _ROUNDS + 1)):
        yield trial
        utilisation = goal.utilisation(*trial.misfits)
        if utilisation < 0.95 * best:
            best, best_round = utilisation, number
        if utilisation <= _AIM or number - best_round >= _PATIENCE:
            return


def _needed_part(acc: Array, seed: Array, dt_s: float, pad: int) -> slice:
    """The original's samples, and as much of the zeros around them as the wavelets now fill."""
    moving = np.zeros(len(acc), dtype=bool)
    moving[pad:-pad] = True
    added = acc - seed
    for part, whole in ((added, acc), (displacement_m(added, dt_s), displacement_m(acc, dt_s))):
        moving |= np.abs(part) > _NEGLIGIBLE * np.abs(whole).max()
    first, last = np.flatnonzero(moving)[[0, -1]]
    return slice(int(first), int(last) + 1)


def _arias_share(acc: Array) -> Array:
    return np.asarray(np.cumsum(acc**2) / (acc @ acc))


def _ends_at_rest(acc_m_s2: Array, dt_s: float) -> bool:
    velocity = np.abs(velocity_m_s(acc_m_s2, dt_s))
    displacement = np.abs(displacement_m(acc_m_s2, dt_s))
    return bool(
        velocity[-1] <= _RESTING_VELOCITY * velocity.max()
        and displacement[-1] <= _RESTING_DISPLACEMENT * displacement.max()
    )


def baseline_corrected(acc_m_s2: Array, dt_s: float, spans: int = 1) -> Array:
    """The record less a baseline of `spans` straight pieces.

    From rest, the result ends with no velocity and no displacement, so any program integrates it
    without drift. Of the baselines that do this, it leaves the least mean square displacement.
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
