"""Ranking records against a target, choosing a suite and scaling it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from seiscode.analysis.result import DesignResult
from seiscode.dynamics.compiled import Progress
from seiscode.errors import InputError
from seiscode.jobs.motion.records import check_number, label_of, measured, stages
from seiscode.jobs.suite import candidates, rule
from seiscode.jobs.suite.candidates import Group, LeftOut
from seiscode.jobs.suite.options import USUAL_COUNT, SelectOptions
from seiscode.jobs.suite.result import Component, SuiteResult, nothing_usable, provenance_of, scaled
from seiscode.jobs.suite.target import Target, target_of
from seiscode.motion.processing import Processed
from seiscode.motion.record import Record
from seiscode.spectra.scaling import best_fit, choose_suite, pairs_to_swap
from seiscode.units import Array
from seiscode.working import Check

_NOTABLE_DRIFT = 0.1
_NOTABLE_EXCESS = 1.5


@dataclass(frozen=True, eq=False)
class Candidate:
    """A record or a pair, as ranked."""

    rank: int
    records: Group
    best_fit_factor: float
    misfit: float
    """The RMS of ln(spectrum / target) over the range, at the best-fit factor."""
    psa_g: Array
    """As recorded, a row for each component."""
    within_limits: bool
    scale_factor: float | None
    """None unless it is in the suite."""

    @property
    def label(self) -> str:
        first, *others = self.records
        if others:
            return f"{first.station}, {first.name} + {others[0].name}; {first.event}"
        return label_of(first)


@dataclass(frozen=True, eq=False)
class Selection(SuiteResult):
    options: SelectOptions
    ranking: tuple[Candidate, ...]
    components: tuple[Component, ...]
    lift: float
    original_mean_g: Array
    mean_g: Array
    """A row for each direction: the first components, and the second if there are pairs."""

    @property
    def members(self) -> tuple[Candidate, ...]:
        return tuple(one for one in self.ranking if one.scale_factor)


def select_suite(
    records: Sequence[Record],
    options: SelectOptions,
    design: DesignResult | None = None,
    unread: Sequence[str] = (),
    progress: Progress | None = None,
) -> Selection:
    target = target_of(options, design)
    check_number(records)
    usable, left_out = candidates.horizontal(records)
    groups, unfit = (candidates.pairs if options.pairs else candidates.singles)(usable)
    left_out = unfit + left_out
    noun = "pair" if options.pairs else "record"
    if not groups:
        raise nothing_usable(f"There is no {noun} to choose from.", left_out, unread)

    on_spectra, on_measures = stages(progress, (len(groups), 3 * (options.count or USUAL_COUNT)))
    spectra = []
    for group in groups:
        spectra.append([target.spectrum_of(record) for record in group])
        on_spectra(len(spectra) / len(groups))
    spectra_g = np.array(spectra)
    target_g = target.psa_g[target.inside]

    def ratios(rows: Sequence[int] | slice) -> Array:
        """A pair's two spectra stand end to end, so that one factor serves both directions."""
        found = spectra_g[rows][..., target.inside] / target_g
        return np.asarray(found.reshape(len(found), -1))

    fits, misfits = best_fit(ratios(slice(None)))
    allowed = np.flatnonzero((fits >= options.min_scale) & (fits <= options.max_scale)).tolist()
    if len(allowed) < (options.count or 1):
        raise _too_few(options, noun, groups, fits, left_out, unread)
    count = options.count or min(USUAL_COUNT, len(allowed))
    suite = choose_suite(ratios(allowed), count, options.min_scale, options.max_scale)
    chosen = [allowed[row] for row in suite.members]
    if options.pairs:
        for row in (chosen[i] for i in pairs_to_swap(ratios(chosen).reshape(count, 2, -1))):
            groups[row], spectra_g[row] = groups[row][::-1], spectra_g[row, ::-1].copy()
        suite = choose_suite(ratios(chosen), count, options.min_scale, options.max_scale)
        chosen = [chosen[row] for row in suite.members]
    factors = dict(zip(chosen, suite.factors, strict=True))

    components: list[Component] = []
    for number, (row, factor) in enumerate(factors.items(), 1):
        letters = ("a", "b") if options.pairs else ("",)
        for record, psa_g, letter in zip(groups[row], spectra_g[row], letters, strict=True):
            step = f"Scaled by {factor:g}."
            final = measured(Processed(record, scaled(record, factor), (step,)))
            original = measured(Processed(record, record, ()))
            components.append(Component(number, original, final, psa_g, factor * psa_g, letter))
        on_measures(number / count)
    mean_g = np.mean([factor * spectra_g[row] for row, factor in factors.items()], axis=0)
    ratio = (mean_g / target.psa_g)[:, target.inside]
    return Selection(
        target=target,
        checks=(_count_check(count, noun), _mean_check(ratio.min(axis=0), target, options)),
        left_out=tuple(left_out),
        unread=tuple(unread),
        assumptions=(*target.assumptions, *_assumptions(options, count, noun)),
        warnings=tuple(_warnings(components, ratio.max(axis=0), target)),
        provenance=provenance_of(options, design, records),
        options=options,
        ranking=tuple(
            Candidate(
                rank,
                groups[row],
                float(fits[row]),
                float(misfits[row]),
                spectra_g[row],
                row in allowed,
                factors.get(row),
            )
            for rank, row in enumerate(np.argsort(misfits, kind="stable").tolist(), 1)
        ),
        components=tuple(components),
        lift=suite.lift,
        original_mean_g=spectra_g[list(factors)].mean(axis=0),
        mean_g=mean_g,
    )


def _too_few(
    options: SelectOptions,
    noun: str,
    groups: Sequence[Group],
    fits: Array,
    left_out: Sequence[LeftOut],
    unread: Sequence[str],
) -> InputError:
    beyond = [
        LeftOut(label_of(*groups[row]), f"It needs a scale factor of {fits[row]:.3g}.")
        for row in np.argsort(np.abs(np.log(fits)))
        if not options.min_scale <= fits[row] <= options.max_scale
    ]
    cause = f"No {noun} can be used"
    if usable := len(groups) - len(beyond):
        cause = f"The count is {options.count}, but only {usable} can be used"
    if beyond:
        cause += f" with scale factors from {options.min_scale:g} to {options.max_scale:g}"
    return nothing_usable(f"{cause}.", [*beyond, *left_out], unread)


def _count_check(count: int, noun: str) -> Check:
    if count < rule.FEWEST:
        message = f"The rule needs at least {rule.FEWEST} {noun}s; the suite has {count}."
    elif count < rule.FEWEST_FOR_THE_MEAN:
        message = f"With fewer than 7 {noun}s, design for the largest response, not the mean."
    else:
        message = f"With 7 {noun}s or more, the mean response may be used."
    return Check(
        "suite_count",
        f"Number of {noun}s",
        rule.SCALING,
        "pass" if count >= rule.FEWEST else "fail",
        message,
        demand=count,
        limit=rule.FEWEST,
        bound="min",
    )


def _mean_check(ratio: Array, target: Target, options: SelectOptions) -> Check:
    lowest, at_s = float(ratio.min()), target.checked_s[ratio.argmin()]
    mean = "The weaker direction's mean spectrum" if options.pairs else "The mean spectrum"
    message = f"{mean} is nowhere below the target in the range; it is nearest at {at_s:.3g} s."
    if lowest < 1:
        message = (
            f"{mean} is {100 * (1 - lowest):.3g} % below the target at {at_s:.3g} s, even with "
            f"every factor at the cap of {options.max_scale:g}. Raise the cap, or add records."
        )
    return Check(
        "suite_mean",
        "Mean over target, at its lowest",
        rule.SCALING,
        "pass" if lowest >= 1 else "fail",
        message,
        demand=lowest,
        limit=1.0,
        bound="min",
    )


def _assumptions(options: SelectOptions, count: int, noun: str) -> Iterator[str]:
    if options.count is None:
        why = "the fewest for a mean response" if count == USUAL_COUNT else "all that can be used"
        yield f"No count is given, so the suite has {count} {noun}{'s' * (count > 1)}: {why}."
    if not {"min_scale", "max_scale"} <= options.model_fields_set:
        yield (
            f"Scale factors are kept from {options.min_scale:g} to {options.max_scale:g}. "
            "These limits come from no standard."
        )
    yield (
        "Records are judged by their spectra alone. Whether magnitude, distance, mechanism and "
        "ground suit the site is not checked, although the borrowed rule asks for it."
    )


def _warnings(components: Sequence[Component], ratio: Array, target: Target) -> Iterator[str]:
    if ratio.max() > _NOTABLE_EXCESS:
        yield (
            f"The mean reaches {ratio.max():.2f} times the target at "
            f"{target.checked_s[ratio.argmax()]:.3g} s, so responses may be well above the "
            "target's. More records to choose from, or matching, would come closer."
        )
    for motion in (component.final for component in components):
        yield from (f"{motion.label}: {warning}" for warning in motion.warnings)
        record = motion.record
        gap_m = abs(record.initial_displacement_m + record.initial_velocity_m_s * record.duration_s)
        if gap_m > _NOTABLE_DRIFT * motion.measures.pgd_m:
            yield (
                f"{motion.label}: The ground is already moving at the first sample, which the "
                f"exported files cannot say. Integrated from rest, they end {gap_m:.3g} m from the "
                "displacement shown here. Spectra and relative responses are not affected."
            )
