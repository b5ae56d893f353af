"""Records processed and measured: the first step of every job that takes them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from seiscode.analysis.provenance import InputFile, Provenance
from seiscode.errors import InputError
from seiscode.jobs.motion.options import RecordOptions
from seiscode.jobs.record_files import MAX_COMPONENTS
from seiscode.jobs.refusals import call_blaming
from seiscode.jobs.request import Progress
from seiscode.motion.measures import IntensityMeasures, intensity_measures
from seiscode.motion.processing import Processed, Processing, process
from seiscode.motion.record import Record

_DRIFTS = (
    "The displacement ends far from zero, so PGD is drift or a permanent offset. "
    "A high-pass filter removes drift."
)


@dataclass(frozen=True)
class Motion:
    """One component, as processed."""

    label: str
    """Tells it from every other component of the job."""
    processed: Processed
    measures: IntensityMeasures
    measures_before: IntensityMeasures | None
    """None if nothing was done to the record."""
    housner_intensity_m: float | None
    predominant_period_s: float | None
    warnings: tuple[str, ...]

    @property
    def record(self) -> Record:
        return self.processed.after


@dataclass(frozen=True)
class RecordResult:
    options: RecordOptions
    motions: tuple[Motion, ...]
    notes: tuple[str, ...]
    """Warnings that belong to no one component."""

    @property
    def warnings(self) -> tuple[str, ...]:
        own = (f"{m.label}: {warning}" for m in self.motions for warning in m.warnings)
        return (*self.notes, *own)

    @property
    def provenance(self) -> Provenance:
        files = (InputFile(m.record.file, m.record.sha256) for m in self.motions)
        return Provenance(tuple(dict.fromkeys(files)))


def run_record(
    records: Sequence[Record],
    options: RecordOptions,
    notes: Sequence[str] = (),
    progress: Progress | None = None,
) -> RecordResult:
    """Process each record and find its intensity measures. `notes` join the warnings."""
    return RecordResult(options, measure_all(process_all(records, options), progress), tuple(notes))


def check_number(records: Sequence[Record]) -> None:
    if not 0 < len(records) <= MAX_COMPONENTS:
        raise InputError(f"There are {len(records):,} components; give 1 to {MAX_COMPONENTS:,}.")


def process_all(records: Sequence[Record], options: RecordOptions) -> list[Processed]:
    check_number(records)

    def processed(record: Record) -> Processed:
        return call_blaming(lambda **some: process(record, Processing(**some)), options.processing)

    return list(map(processed, records))


def measure_all(processed: Sequence[Processed], progress: Progress | None) -> tuple[Motion, ...]:
    motions = []
    for label, one in zip(numbered(label_of(p.after) for p in processed), processed, strict=True):
        motions.append(measured(one, label))
        if progress:
            progress(len(motions) / len(processed))
    return tuple(motions)


def stages(progress: Progress | None, weights: Sequence[float]) -> Iterator[Progress]:
    """A progress callback for each of several stages, which take time in these proportions."""
    total, done = sum(weights), 0.0

    def stage(start: float, weight: float) -> Progress:
        return lambda share: progress and progress((start + share * weight) / total)

    for weight in weights:
        yield stage(done, weight)
        done += weight


def measured(processed: Processed, label: str = "") -> Motion:
    # Imported late, as it loads numba and the Newmark-Hall job shares this module.
    from seiscode.spectra.intensity import housner_intensity_m, predominant_period_s

    record = processed.after
    measures = intensity_measures(record)
    warnings = [*record.warnings, *([_DRIFTS] if measures.drifts else [])]
    period_s = housner_m = None
    try:
        period_s, housner_m = predominant_period_s(record), housner_intensity_m(record)
    except InputError as error:
        warnings.append(f"There is no Housner intensity or predominant period: {error}")
    before = intensity_measures(processed.before) if processed.steps else None
    label = label or label_of(record)
    return Motion(label, processed, measures, before, housner_m, period_s, tuple(warnings))


def label_of(*records: Record) -> str:
    """The files and components, with a file named once."""
    names: dict[str, list[str]] = defaultdict(list)
    for record in records:
        unnamed = record.file and record.name.casefold() in ("acc", "accel", "acceleration")
        names[record.file] += [] if unnamed else [record.name]
    return " + ".join(
        ", ".join(filter(None, (file, " + ".join(own)))) for file, own in names.items()
    )


def numbered(labels: Iterable[str]) -> Iterator[str]:
    """The labels, with a number after any that repeats."""
    seen: Counter[str] = Counter()
    for label in labels:
        seen[label] += 1
        yield label if seen[label] == 1 else f"{label} ({seen[label]})"


def with_records(provenance: Provenance, records: Iterable[Record]) -> Provenance:
    files = (InputFile(record.file, record.sha256) for record in records if record.sha256)
    return replace(provenance, files=tuple(dict.fromkeys((*provenance.files, *files))))
