"""Response spectra of records: elastic, inelastic, RotD, and the statistics of a suite."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Literal

import numpy as np

from seiscode.dynamics.compiled import Progress
from seiscode.dynamics.yielding import sub_steps
from seiscode.jobs.motion.options import DEFAULT_PERIODS_S, SpectrumOptions
from seiscode.jobs.motion.records import Motion, RecordResult, measure_all, process_all, stages
from seiscode.jobs.refusals import blaming, refusal
from seiscode.motion.record import Record
from seiscode.spectra import limits
from seiscode.spectra.elastic import ElasticSpectrum, elastic_spectrum
from seiscode.spectra.inelastic import InelasticSpectrum, ductility_spectrum, strength_spectrum
from seiscode.spectra.rotd import RotDSpectrum, rotd_spectrum
from seiscode.spectra.suite import SuiteStatistics, suite_statistics
from seiscode.units import Array

MAX_SPECTRAL_VALUES = 1_000_000
"""Periods × spectra in one job."""
JOB_ALLOWANCE = 10
"""A whole job may take so many times the work allowed to one spectrum."""

DEFAULT_PERCENTILES = (16.0, 50.0, 84.0)
# Rough times against one elastic spectrum, to keep the progress bar even.
_COST = {"measures": 5, "elastic": 1, "ductility": 60, "ry": 5, "yield_g": 5, "rotd": 10}

Quantity = Literal["psa_g", "rotd50_g", "yield_g", "ductility_demand"]
_SQUARE_WITHIN_DEG = 2
_LENGTHS_AGREE = 0.99


@dataclass(frozen=True)
class Target:
    """What an inelastic spectrum holds constant."""

    held: Literal["ductility", "ry", "yield_g"]
    value: float


@dataclass(frozen=True)
class RecordSpectra:
    """The spectra of one component at one damping."""

    motion: Motion
    elastic: ElasticSpectrum
    inelastic: dict[Target, InelasticSpectrum]


@dataclass(frozen=True)
class PairSpectrum:
    first: Motion
    second: Motion
    spectrum: RotDSpectrum


@dataclass(frozen=True, eq=False)
class Suite:
    quantity: Quantity
    damping: float
    target: Target | None
    members: dict[str, Array]
    """Each member's values, by its label."""
    statistics: SuiteStatistics


@dataclass(frozen=True, eq=False)
class SpectrumResult(RecordResult):
    options: SpectrumOptions
    period_s: Array
    spectra: tuple[RecordSpectra, ...]
    """Component by component, and within each by damping."""
    pairs: tuple[PairSpectrum, ...]
    suites: tuple[Suite, ...]

    @property
    def own_periods(self) -> bool:
        return self.options.periods_s is not None


def run_spectrum(
    records: Sequence[Record],
    options: SpectrumOptions,
    notes: Sequence[str] = (),
    progress: Progress | None = None,
) -> SpectrumResult:
    """Everything that `options` asks for. Components from several files also make a suite."""
    period_s = np.array(options.periods_s or DEFAULT_PERIODS_S)
    targets = [
        *(Target("ductility", value) for value in options.ductility),
        *(Target("ry", value) for value in options.ry),
        *(Target("yield_g", value) for value in options.yield_g),
    ]
    processed = process_all(records, options)
    records = [one.after for one in processed]
    paired = _pair_up(records) if options.rotd else []
    members = _suite_members(records, options)
    _refuse_too_much(records, period_s, options, targets)

    each = [_COST["elastic"], *(_COST[target.held] for target in targets)]
    costs = each * len(records) * len(options.damping)
    costs += [_COST["rotd"]] * len(paired) * len(options.damping)
    stage = stages(progress, [_COST["measures"] * len(records), *costs])
    motions = measure_all(processed, next(stage))
    spectra = [
        _record_spectra(motion, period_s, damping, targets, options.hardening, stage)
        for motion, damping in product(motions, options.damping)
    ]
    pairs = [
        _pair_spectrum(motions[i], motions[j], period_s, damping, next(stage))
        for (i, j), damping in product(paired, options.damping)
    ]
    labels = {motions[index].label for index in members}
    in_suite = [found for found in spectra if found.motion.label in labels]
    warnings = [*notes, *_repeats([motions[index] for index in members])]
    warnings += [text for i, j in paired for text in _pair_warnings(records[i], records[j])]
    return SpectrumResult(
        options=options,
        motions=motions,
        notes=tuple(warnings),
        period_s=period_s,
        spectra=tuple(spectra),
        pairs=tuple(pairs),
        suites=tuple(_suites(in_suite, pairs, targets, options)),
    )


def _refuse_too_much(
    records: Sequence[Record], period_s: Array, options: SpectrumOptions, targets: list[Target]
) -> None:
    """The limits of each spectrum and of the whole job, before the first spectrum is begun."""
    count = len(records) * len(options.damping) * (1 + len(targets))
    if count * len(period_s) > MAX_SPECTRAL_VALUES:
        cause = f"{count:,} spectra × {len(period_s):,} periods is over the limit of "
        raise refusal("periods_s", f"{cause}{MAX_SPECTRAL_VALUES:,} values. Ask for fewer.")
    allowances = 0.0
    for record in records:
        with blaming("periods_s" if record.pga_g else "", record.file):
            case = limits.oscillators(record.acc_m_s2, record.dt_s, period_s, options.damping[0])
            steps = record.n_samples * float(sub_steps(case.theta).sum()) if targets else 0
            if steps > limits.MAX_YIELDING_STEPS:
                raise refusal(
                    "periods_s",
                    f"an inelastic spectrum needs {steps:,.0f} sub-steps; the limit is "
                    f"{limits.MAX_YIELDING_STEPS:,}. Use fewer or longer periods, or trim it.",
                )
        allowances += record.n_samples * len(period_s) / limits.MAX_SAMPLES_TIMES_PERIODS
        allowances += len(targets) * steps / limits.MAX_YIELDING_STEPS
    if (over := allowances * len(options.damping) / JOB_ALLOWANCE) > 1:
        cause = f"this is {over:.2f} times the work allowed in one run."
        raise refusal("periods_s", f"{cause} Use fewer periods, records, dampings or strengths.")


def _record_spectra(
    motion: Motion,
    period_s: Array,
    damping: float,
    targets: list[Target],
    hardening: float,
    stage: Iterator[Progress],
) -> RecordSpectra:
    record = motion.record
    ground = record.acc_m_s2, record.dt_s, period_s

    def inelastic(target: Target, progress: Progress) -> InelasticSpectrum:
        if target.held == "ductility":
            return ductility_spectrum(
                *ground, target.value, damping, hardening=hardening, progress=progress
            )
        ry, yield_g = (target.value, None) if target.held == "ry" else (None, target.value)
        return strength_spectrum(
            *ground, damping, ry=ry, yield_g=yield_g, hardening=hardening, progress=progress
        )

    with blaming("periods_s", record.file):
        elastic = elastic_spectrum(*ground, damping, progress=next(stage))
        return RecordSpectra(motion, elastic, {t: inelastic(t, next(stage)) for t in targets})


def _pair_spectrum(
    first: Motion, second: Motion, period_s: Array, damping: float, progress: Progress
) -> PairSpectrum:
    x, y = first.record, second.record
    with blaming("rotd", x.file):
        found = rotd_spectrum(x.acc_m_s2, y.acc_m_s2, x.dt_s, period_s, damping, progress=progress)
    return PairSpectrum(first, second, found)


def _suite_members(records: Sequence[Record], options: SpectrumOptions) -> list[int]:
    """Vertical motion is never averaged with horizontal."""
    members = [index for index, record in enumerate(records) if not record.vertical]
    members = members or list(range(len(records)))
    if options.percentiles is None:
        files = {(records[index].file, records[index].sha256) for index in members}
        return members if len(files) > 1 else []
    if len(members) < 2:
        raise refusal("percentiles", "a suite needs at least two horizontal components.")
    return members


def _repeats(motions: Sequence[Motion]) -> Iterator[str]:
    seen: dict[tuple[float, int], str] = {}
    for motion in motions:
        samples = motion.record.dt_s, hash(motion.record.acc_m_s2.tobytes())
        if (earlier := seen.setdefault(samples, motion.label)) != motion.label:
            yield f"{motion.label} is the same motion as {earlier}. The suite counts both."


def _suites(
    spectra: list[RecordSpectra],
    pairs: list[PairSpectrum],
    targets: list[Target],
    options: SpectrumOptions,
) -> Iterator[Suite]:
    levels = DEFAULT_PERCENTILES if options.percentiles is None else options.percentiles
    for damping in options.damping:
        own = {s.motion.label: s for s in spectra if s.elastic.damping == damping}
        groups: list[tuple[Quantity, Target | None, dict[str, Array]]] = [
            ("psa_g", None, {label: s.elastic.psa_g for label, s in own.items()})
        ]
        for target in targets:
            found = {label: s.inelastic[target] for label, s in own.items()}
            if target.held == "ductility":
                groups.append(("yield_g", target, {k: s.yield_g for k, s in found.items()}))
            else:
                demands = {k: s.ductility for k, s in found.items()}
                groups.append(("ductility_demand", target, demands))
        medians = {
            f"{pair.first.label} and {pair.second.label}": pair.spectrum.rotd50_g
            for pair in pairs
            if pair.spectrum.damping == damping
        }
        for quantity, held, members in [*groups, ("rotd50_g", None, medians)]:
            if len(members) > 1:
                statistics = suite_statistics(members.values(), levels)
                yield Suite(quantity, damping, held, members, statistics)


def _pair_up(records: Sequence[Record]) -> list[tuple[int, int]]:
    """Indices of the horizontal components, two by two in the order given."""
    horizontal = [index for index, record in enumerate(records) if not record.vertical]
    if not horizontal or len(horizontal) % 2:
        raise refusal(
            "rotd",
            f"the horizontal components must come in pairs, but their number is {len(horizontal)}. "
            "Give two files, or name two components of one file.",
        )
    pairs = list(zip(horizontal[::2], horizontal[1::2], strict=True))
    for first, second in ((records[i], records[j]) for i, j in pairs):
        if cause := _not_a_pair(first, second):
            raise refusal("rotd", f"{_names(first, second)} are not a pair: {cause}")
    return pairs


def _pair_warnings(first: Record, second: Record) -> Iterator[str]:
    names = _names(first, second)
    shorter_s, longer_s = sorted((first.duration_s, second.duration_s))
    if shorter_s < _LENGTHS_AGREE * longer_s:
        yield f"{names} differ in length. RotD uses the first {shorter_s:g} s of each."
    if first.event and second.event and first.event != second.event:
        yield f'{names} name different events: "{first.event}" and "{second.event}".'
    one, other = _azimuth_deg(first), _azimuth_deg(second)
    if one is not None and other is not None and abs((one - other) % 180 - 90) > _SQUARE_WITHIN_DEG:
        yield f"{names} do not seem to be at right angles, which RotD takes them to be."


def _not_a_pair(first: Record, second: Record) -> str:
    if first.station and second.station and first.station != second.station:
        return f'they are from different stations, "{first.station}" and "{second.station}".'
    if not math.isclose(first.dt_s, second.dt_s, rel_tol=1e-6):
        return f"their steps are {first.dt_s:g} s and {second.dt_s:g} s. Resample to one step."
    if first.n_samples == second.n_samples and (first.acc_m_s2 == second.acc_m_s2).all():
        return "they are the same motion."
    return ""


def _names(first: Record, second: Record) -> str:
    return f"{first.file} ({first.name}) and {second.file} ({second.name})"


def _azimuth_deg(record: Record) -> int | None:
    """From names such as "090" and "Chan 1: 360 Deg". "1" and "2" only count components."""
    found = re.search(r"^(0|\d{2,3})$|(\d+) ?deg", record.name, re.IGNORECASE)
    return int(found[1] or found[2]) if found else None
