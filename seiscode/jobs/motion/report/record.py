"""The report on records alone: histories, measures and Fourier spectra."""

from functools import partial
from itertools import chain

from seiscode.jobs.motion.records import Motion, RecordResult
from seiscode.jobs.motion.report import components
from seiscode.jobs.motion.report.components import Groups, motion_report, record_data
from seiscode.motion.measures import arias_history_m_s, fourier_spectrum
from seiscode.report.compose import section
from seiscode.report.document import Block, Bullets, Document
from seiscode.report.exhibits import Exhibit, Picture, figures, numbers, sheet_of
from seiscode.report.figures.curves import Curve, curves
from seiscode.report.report import Report
from seiscode.report.text import facts_text, paragraphs
from seiscode.units import G
from seiscode.working import Table

_HEADLINE = {
    "pga_g": "PGA",
    "pgv_m_s": "PGV",
    "pgd_m": "PGD",
    "arias_m_s": "Arias intensity",
    "significant_duration_5_95_s": "Duration 5-95 %",
}
_DEFINITIONS = (
    "Velocity and displacement are the exact integrals of an acceleration that runs straight from "
    "sample to sample. Peaks are absolute values.",
    "Arias intensity is π / 2g times the integral of a². Significant duration is the time between "
    "the stated shares of it.",
    "Cumulative absolute velocity is the integral of |a|.",
    "Bracketed duration runs from the first to the last sample of 0.05 g or more.",
    "Housner intensity is the area under the 5 % damped pseudo-velocity spectrum from 0.1 to "
    "2.5 s. The predominant period is where the 5 % damped pseudo-acceleration is largest.",
    "Mean period is Σ(C² / f) / ΣC² over the Fourier amplitudes C from 0.25 to 20 Hz (Rathje and "
    "others, 2004).",
)


def record_report(result: RecordResult) -> Report:
    return motion_report(result, record_data, _text, _document, _exhibits, every_record=True)


def _text(result: RecordResult) -> str:
    parts = []
    for number, motion in enumerate(result.motions, 1):
        pairs = (*components.source_facts(motion).pairs, *components.measure_facts(motion).pairs)
        parts += [facts_text(pairs), components.processing_text(motion, number)]
    return paragraphs(parts)


def _exhibits(result: RecordResult) -> Groups:
    return [[_history(m, n), _fourier(m, n)] for n, m in enumerate(result.motions, 1)]


def _document(result: RecordResult, exhibits: Groups, for_workbook: bool) -> Document:
    sections = []
    for number, (motion, pair) in enumerate(zip(result.motions, exhibits, strict=True), 1):
        drawn = chain[Block]([components.measure_facts(motion)], *map(figures, pair))
        own = map(sheet_of, pair) if for_workbook else drawn
        sections.append(components.record_section(motion, number, own))
    sections.append(section("Definitions", [Bullets(_DEFINITIONS)]))
    headline = components.measures_table(result.motions, "Records", _HEADLINE)
    summary = components.all_measures(result.motions) if for_workbook else headline
    return components.motion_document(result, "Ground record report", [summary], sections)


def _history(motion: Motion, number: int) -> Exhibit:
    record = motion.record
    columns = (
        numbers("Time", record.time_s, "s"),
        numbers("Acceleration", record.acc_m_s2 / G, "g"),
        numbers("Velocity", record.velocity_m_s, "m/s"),
        numbers("Displacement", record.displacement_m, "m"),
        numbers("Arias intensity", arias_history_m_s(record), "m/s"),
    )
    table = Table(f"History, record {number}", columns, f"{motion.label}.")
    return Exhibit(motion.label, "history", table, (components.history_picture(motion),))


def _fourier(motion: Motion, number: int) -> Exhibit:
    frequency_hz, amplitude_m_s = fourier_spectrum(motion.record)
    line = Curve(frequency_hz, amplitude_m_s, weight="fine")
    labels = "Frequency (Hz)", "Fourier amplitude (m/s)"
    chart = partial(curves, [line], *labels, log_x=True, title=motion.label)
    columns = (
        numbers("Frequency", frequency_hz, "Hz"),
        numbers("Fourier amplitude", amplitude_m_s, "m/s"),
    )
    caption = "Fourier amplitude of the acceleration, with no taper or smoothing"
    pictures = [Picture("linear", f"{caption}.", chart())]
    if amplitude_m_s[1:].any():
        pictures.append(Picture("log", f"{caption}, on logarithmic axes.", chart(log_y=True)))
    table = Table(f"Fourier spectrum, record {number}", columns, f"{motion.label}.")
    return Exhibit(motion.label, "fourier", table, tuple(pictures))
