"""What every job shows of its records: where they came from, their measures and processing."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, replace
from datetime import date
from functools import cache, partial
from itertools import chain
from typing import TypeVar

from seiscode.building.fields import Part
from seiscode.jobs.motion.records import Motion, RecordResult
from seiscode.jobs.motion.report.record_file import record_files
from seiscode.motion.measures import IntensityMeasures
from seiscode.motion.record import Record
from seiscode.report import notation
from seiscode.report.document import Block, Bullets, Document, Facts, Notice, Section
from seiscode.report.exhibits import Exhibit, Picture, with_exhibits
from seiscode.report.figures.histories import History, histories
from seiscode.report.json_data import Json, versioned
from seiscode.report.report import Report
from seiscode.report.text import facts_text, table_text
from seiscode.units import G
from seiscode.working import Table, column

Result = TypeVar("Result", bound=RecordResult)
Groups = list[list[Exhibit]]
"""The exhibits of each section of a report."""

MEASURES = {
    "pga_g": ("Peak acceleration (PGA)", "g"),
    "pga_time_s": ("Time of PGA", "s"),
    "pgv_m_s": ("Peak velocity (PGV)", "m/s"),
    "pgd_m": ("Peak displacement (PGD)", "m"),
    "arias_m_s": ("Arias intensity", "m/s"),
    "cav_m_s": ("Cumulative absolute velocity", "m/s"),
    "housner_intensity_m": ("Housner intensity", "m"),
    "significant_duration_5_75_s": ("Significant duration 5-75 %", "s"),
    "significant_duration_5_95_s": ("Significant duration 5-95 %", "s"),
    "bracketed_duration_s": ("Bracketed duration (0.05 g)", "s"),
    "predominant_period_s": ("Predominant period", "s"),
    "mean_period_s": ("Mean period", "s"),
}
_PEAKS = ("pga_g", "pgv_m_s", "pgd_m")
_COMPARED = (
    ("n_samples", "Samples", "", None),
    ("dt_s", "Step", "s", None),
    ("pga_g", "PGA", "g", None),
    ("pgv_m_s", "PGV", "m/s", None),
    ("pgd_m", "PGD", "m", None),
    ("final_velocity_m_s", "Final velocity", "m/s", 5),
    ("final_displacement_m", "Final displacement", "m", 5),
)
_MOST_WARNINGS_IN_FRONT = 3


def motion_report(
    result: Result,
    data: Callable[[Result], Json],
    text: Callable[[Result], str],
    document: Callable[[Result, Groups, bool], Document],
    exhibits: Callable[[Result], Groups],
    every_record: bool = False,
) -> Report:
    """A record is written as a file only if it was processed, unless `every_record`."""
    groups = cache(partial(exhibits, result))
    report = Report(
        partial(data, result),
        partial(text, result),
        lambda for_workbook: document(result, groups(), for_workbook),
        warnings=result.warnings,
    )
    written = (motion for motion in result.motions if every_record or motion.processed.steps)
    return with_exhibits(report, lambda: chain(*groups()), record_files(written))


def opening_data(options: Part, warnings: Iterable[str]) -> Json:
    """The keys with which every ground-motion JSON starts."""
    return {
        **versioned(),
        "options": options.model_dump(mode="json", exclude_unset=True),
        "warnings": list(warnings),
    }


def lists_of(owner: object, *names: str) -> Json:
    """Its arrays of these names."""
    return {name: getattr(owner, name).tolist() for name in names}


def record_data(result: RecordResult) -> Json:
    return {
        **opening_data(result.options, result.warnings),
        "input_files": [asdict(file) for file in result.provenance.files],
        "components": [_component_data(motion) for motion in result.motions],
    }


def naming_data(motion: Motion) -> Json:
    return {"component": motion.record.name, "file": motion.record.file, "label": motion.label}


def _component_data(motion: Motion) -> Json:
    record, processed, processing = motion.record, motion.processed, None
    if motion.measures_before:
        processing = {
            "steps": list(processed.steps),
            "start_s": processed.start_s,
            "before": _state_data(processed.before, motion.measures_before),
            "after": _state_data(record, motion.measures),
        }
    return {
        "name": record.name,
        "dt_s": record.dt_s,
        "n_samples": record.n_samples,
        "duration_s": record.duration_s,
        **measures_of(motion),
        "displacement_drifts": motion.measures.drifts,
        "label": motion.label,
        "file": record.file,
        "format": record.format,
        "event": record.event,
        "station": record.station,
        "vertical": record.vertical,
        "units_in_file": record.units_in_file,
        "processing": processing,
        "warnings": list(motion.warnings),
    }


def _state_data(record: Record, measures: IntensityMeasures) -> Json:
    peaks = {key: getattr(measures, key) for key in _PEAKS}
    return {"dt_s": record.dt_s, "n_samples": record.n_samples, **peaks, **final_state(record)}


def final_state(record: Record) -> Json:
    return {
        "final_velocity_m_s": float(record.velocity_m_s[-1]),
        "final_displacement_m": float(record.displacement_m[-1]),
    }


def measures_of(motion: Motion) -> dict[str, float | None]:
    found = asdict(motion.measures)
    return {key: found[key] if key in found else getattr(motion, key) for key in MEASURES}


def source_facts(motion: Motion) -> Facts:
    record = motion.record
    facts = {
        "File": f"{record.file} ({record.format}, in {record.units_in_file})" * bool(record.file),
        "Event": record.event,
        "Station": record.station,
        "Component": record.name + " (vertical)" * record.vertical,
        "Samples": f"{record.n_samples:,} at {record.dt_s:g} s, over {record.duration_s:g} s",
    }
    return Facts(tuple((label, text) for label, text in facts.items() if text))


def measure_facts(motion: Motion) -> Facts:
    shown = ((*MEASURES[key], value) for key, value in measures_of(motion).items())
    return Facts(
        tuple(
            (title, "not found" if value is None else f"{notation.number(value)} {unit}")
            for title, unit, value in shown
        )
    )


def measures_table(motions: Sequence[Motion], title: str, headings: Mapping[str, str]) -> Table:
    """A row for each component, and a column for each measure that `headings` names."""
    found = [measures_of(motion) for motion in motions]
    return Table(
        title,
        (
            column("No.", range(1, len(motions) + 1)),
            column("Record", (motion.label for motion in motions)),
            *(column(h, (one[k] for one in found), MEASURES[k][1]) for k, h in headings.items()),
        ),
        label_columns=2,
    )


def all_measures(motions: Sequence[Motion]) -> Table:
    headings = {key: title for key, (title, _) in MEASURES.items()}
    return measures_table(motions, "Intensity measures", headings)


def processing_table(motion: Motion, number: int) -> Table | None:
    if not motion.measures_before:
        return None
    states = (
        _state_data(motion.processed.before, motion.measures_before),
        _state_data(motion.record, motion.measures),
    )
    columns = (
        column(heading, (state[key] for state in states), unit, decimals)
        for key, heading, unit, decimals in _COMPARED
    )
    return Table(f"Processing, record {number}", (column("State", ("Before", "After")), *columns))


def processing_text(motion: Motion, number: int) -> str:
    if not (table := processing_table(motion, number)):
        return ""
    steps = facts_text((f"{i}.", step) for i, step in enumerate(motion.processed.steps, 1))
    return f"{table_text(table)}\n{steps}"


def history_picture(motion: Motion) -> Picture:
    def traces(record: Record, start_s: float) -> list[History]:
        return [
            History(name, unit, values, record.dt_s, start_s=start_s)
            for name, unit, values in (
                ("Acceleration", "g", record.acc_m_s2 / G),
                ("Velocity", "m/s", record.velocity_m_s),
                ("Displacement", "m", record.displacement_m),
            )
        ]

    rows = traces(motion.record, motion.processed.start_s)
    if motion.processed.steps:
        pairs = zip(rows, traces(motion.processed.before, 0.0), strict=True)
        rows = [replace(after, before=before) for after, before in pairs]
    chart = histories(rows, title=motion.label)
    state = "before and after processing" if motion.processed.steps else "as given"
    clock = ""
    if start_s := motion.processed.start_s:
        clock = f" Times are those of the original; elsewhere they count from {start_s:g} s."
    return Picture("", f"The record {state}, and its integrals.{clock}", chart)


def record_section(motion: Motion, number: int, own: Iterable[Block]) -> Section:
    """Where it came from and what was done to it, and then the job's `own` blocks."""
    blocks: list[Block] = [source_facts(motion), *(Notice(w, "warning") for w in motion.warnings)]
    if table := processing_table(motion, number):
        blocks += [Bullets(motion.processed.steps), table]
    return Section(f"Record {number}: {motion.label}", (*blocks, *own))


def warning_blocks(warnings: tuple[str, ...], most: int) -> tuple[list[Notice], list[Section]]:
    """Notices for the first page. More than `most` get the first section instead."""
    if len(warnings) <= most:
        return [Notice(warning, "warning") for warning in warnings], []
    pointer = Notice(f"There are {len(warnings)} warnings: see section 1.", "warning")
    return [pointer], [Section("Warnings", (Bullets(warnings),))]


def signed_document(
    kind: str, title: str, summary: Iterable[Block], sections: Iterable[Section], checksum: str
) -> Document:
    block = Facts((("Date", date.today().isoformat()), ("Prepared by", ""), ("Checked by", "")))
    return Document(kind, title, block, tuple(summary), tuple(sections), checksum)


def motion_document(
    result: RecordResult, kind: str, summary: Iterable[Block], sections: Iterable[Section]
) -> Document:
    files, checksum = result.provenance.files, result.provenance.checksum
    notices, ahead = warning_blocks(result.warnings, _MOST_WARNINGS_IN_FRONT)
    several = f"{len(result.motions)} components from {len(files)} files"
    title = (files[0].name or result.motions[0].label) if len(files) == 1 else several
    return signed_document(kind, title, (*notices, *summary), (*ahead, *sections), checksum)
