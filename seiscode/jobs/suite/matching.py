"""Matching records to a target, each on its own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from seiscode.analysis.result import DesignResult
from seiscode.dynamics.compiled import Progress
from seiscode.errors import InputError, Problem, gather
from seiscode.jobs.motion.records import Motion, check_number, label_of, measured, stages
from seiscode.jobs.refusals import blaming
from seiscode.jobs.suite import candidates, rule
from seiscode.jobs.suite.options import MOST_IN_A_SUITE, MatchOptions
from seiscode.jobs.suite.result import Component, SuiteResult, nothing_usable, provenance_of, scaled
from seiscode.jobs.suite.target import Target, target_of
from seiscode.motion.processing import Processed
from seiscode.motion.record import Record
from seiscode.spectra.matching import Goal, Match, check_matchable, match_record, with_leading_zeros
from seiscode.working import Check

USUAL_FACTORS = (0.02, 4.0)
LEAST_CORRELATION, MOST_ENERGY_SHIFT = 0.7, 0.2
"""Beyond these a record is said to have lost its character."""


@dataclass(frozen=True, eq=False)
class MatchedComponent(Component):
    seed: Motion
    """Scaled, with no wavelet yet."""
    match: Match


@dataclass(frozen=True, eq=False)
class Matching(SuiteResult):
    options: MatchOptions
    components: tuple[MatchedComponent, ...]
    matched_periods: int
    """How many periods the wavelets were fitted at."""


def match_suite(
    records: Sequence[Record],
    options: MatchOptions,
    design: DesignResult | None = None,
    unread: Sequence[str] = (),
    progress: Progress | None = None,
) -> Matching:
    target = target_of(options, design)
    check_number(records)
    usable, left_out = candidates.horizontal(records)
    if not usable:
        raise nothing_usable("There is no horizontal motion to match.", left_out, unread)
    if len(usable) > MOST_IN_A_SUITE:
        raise InputError(
            f"There are {len(usable)} components to match; the limit is {MOST_IN_A_SUITE}. "
            "Select a suite first."
        )
    shape = target.shape
    goal = Goal(
        shape.psa_g, target.checked_s, shape.damping, options.tolerance, options.mean_tolerance
    )
    problems: list[Problem] = []
    for record in usable:
        gather(problems, _check, record, goal)
    if problems:
        raise InputError(*problems)

    work = zip(usable, stages(progress, [1.0] * len(usable)), strict=True)
    matches = _in_step([match_record(record, goal, stage) for record, stage in work], goal)
    components = tuple(
        _component(number, record, match, target)
        for number, (record, match) in enumerate(zip(usable, matches, strict=True), 1)
    )
    return Matching(
        target=target,
        checks=tuple(check for one in components for check in _checks(one, options)),
        left_out=tuple(left_out),
        unread=tuple(unread),
        assumptions=target.assumptions,
        warnings=tuple(f"{c.final.label}: {text}" for c in components for text in _warnings(c)),
        provenance=provenance_of(options, design, usable),
        options=options,
        components=components,
        matched_periods=len(goal.matched_s),
    )


def _check(record: Record, goal: Goal) -> None:
    with blaming(file=label_of(record)):
        check_matchable(record, goal)


def _in_step(matches: Sequence[Match], goal: Goal) -> list[Match]:
    """Components that may be applied together keep a common start."""

    def lead_s(record: Record) -> float:
        return max(m.lead_s for m in matches if not candidates.are_strangers(record, m.record))

    return [with_leading_zeros(match, lead_s(match.record), goal) for match in matches]


def _component(number: int, record: Record, match: Match, target: Target) -> MatchedComponent:
    seed = scaled(record, match.scale_factor)
    processed = Processed(seed, match.record, tuple(_steps(record, match, target)), -match.lead_s)
    return MatchedComponent(
        number,
        original=measured(Processed(record, record, ())),
        final=measured(processed),
        original_psa_g=target.spectrum_of(record),
        final_psa_g=target.spectrum_of(match.record),
        letter="",
        seed=measured(Processed(seed, seed, ())),
        match=match,
    )


def _steps(record: Record, match: Match, target: Target) -> Iterator[str]:
    yield f"Scaled by {match.scale_factor:g}."
    if match.baseline_spans > 1:
        yield (
            "Integrated from rest, the record drifts or ends offset. A baseline of "
            f"{match.baseline_spans} straight pieces was subtracted."
        )
    if (parts := round(record.dt_s / match.record.dt_s)) > 1:
        yield f"Each step was divided into {parts}, to carry the shortest wavelets."
    shortest_s, longest_s = target.range_s
    yield (
        f"Wavelets were added from {shortest_s:.4g} to {longest_s:.4g} s, in {match.rounds} "
        f"round{'s' * (match.rounds != 1)}."
    )
    tail_s = max(0.0, match.record.duration_s - record.duration_s - match.lead_s)
    ends = {"starts {:.2f} s earlier": match.lead_s, "ends {:.2f} s later": tail_s}
    if longer := [words.format(time_s) for words, time_s in ends.items() if round(time_s, 2)]:
        yield f"To make room for wavelets, it {' and '.join(longer)}."
    yield "A straight baseline brings the final velocity and displacement to zero."


def _checks(one: MatchedComponent, options: MatchOptions) -> Iterator[Check]:
    match = one.match
    worst = f"It is largest at {match.misfit.largest_at_s:.3g} s."
    for name, misfit, limit, message in (
        ("largest", match.misfit.largest, options.tolerance, worst),
        ("mean", match.misfit.mean, options.mean_tolerance, "Over the range, without sign."),
    ):
        yield Check(
            f"match_{name}_misfit",
            f"Record {one.number}: {name} misfit",
            rule.TOLERANCE,
            "pass" if misfit <= limit else "fail",
            message,
            demand=100 * misfit,
            limit=round(100 * limit, 9),
            unit="%",
        )


def _warnings(one: MatchedComponent) -> Iterator[str]:
    match = one.match
    yield from one.original.record.warnings
    if not USUAL_FACTORS[0] <= match.scale_factor <= USUAL_FACTORS[1]:
        yield (
            f"It was scaled by {match.scale_factor:g} before matching. Check its units, and "
            "prefer a record nearer the target's strength."
        )
    if match.correlation < LEAST_CORRELATION or match.energy_shift > MOST_ENERGY_SHIFT:
        yield (
            f"Matching changed it a great deal: its correlation with the original is "
            f"{match.correlation:.2f}, and the build-up of its energy moved by up to "
            f"{100 * match.energy_shift:.0f} %. Prefer a record whose spectrum is nearer the "
            "target's shape."
        )
