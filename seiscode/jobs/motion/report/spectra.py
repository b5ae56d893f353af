"""The report and the terminal text for response spectra."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import chain

from seiscode.jobs.motion.report import components
from seiscode.jobs.motion.report.record_file import record_files
from seiscode.jobs.motion.report.spectra_exhibits import (
    SpectrumExhibits,
    pictures_of,
    spectrum_exhibits,
)
from seiscode.jobs.motion.report.spectra_json import spectrum_data
from seiscode.jobs.motion.spectra import SpectrumResult
from seiscode.report.compose import section
from seiscode.report.document import Block, Bullets, Document, Facts, Figure, Section
from seiscode.report.exhibits import (
    PSA,
    Exhibit,
    Line,
    percent,
    printed,
    spectrum_blocks,
    with_exhibits,
)
from seiscode.report.report import Report
from seiscode.report.text import paragraphs, table_text
from seiscode.working import Table, column

_MOST_SHOWN_IN_FULL = 3
"""In a suite of more components, each gets one plot in the report and no printed table."""
_MOST_NAMED_IN_A_PLOT = 7


def spectrum_report(result: SpectrumResult) -> Report:
    exhibits = cache(partial(spectrum_exhibits, result))
    report = Report(
        partial(spectrum_data, result),
        partial(spectrum_text, result),
        lambda for_workbook: _document(result, exhibits(), for_workbook),
        warnings=result.warnings,
    )
    return with_exhibits(
        report,
        lambda: chain(*exhibits().records, exhibits().rotd, exhibits().suite),
        record_files(m for m in result.motions if m.processed.steps),
    )


def spectrum_text(result: SpectrumResult) -> str:
    exhibits, own_periods = spectrum_exhibits(result), result.own_periods
    each = chain(*exhibits.records, exhibits.rotd) if _in_full(result) else ()
    tables = (printed(exhibit, own_periods, math.inf) for exhibit in (*each, *exhibits.suite))
    return paragraphs(
        [
            table_text(_overview(result)),
            *(components.processing_text(m, n) for n, m in enumerate(result.motions, 1)),
            *map(table_text, chain.from_iterable(tables)),
            "" if _in_full(result) else "For each record's own spectra, add --json or --out.",
        ]
    )


def _document(result: SpectrumResult, exhibits: SpectrumExhibits, for_workbook: bool) -> Document:
    period_s = result.period_s
    facts = (
        ("Damping", ", ".join(map(percent, result.options.damping))),
        ("Periods", f"{len(period_s)}, from {period_s.min():g} to {period_s.max():g} s"),
    )
    summary: list[Block] = [Facts(facts), _overview(result)]
    if for_workbook:
        summary.append(components.all_measures(result.motions))
    elif len(result.motions) > 1:
        summary.append(_together(result))
    sections = [s for s in _sections(result, exhibits, for_workbook) if s.blocks]
    return components.motion_document(result, "Ground-motion report", summary, sections)


def _in_full(result: SpectrumResult) -> bool:
    return len(result.motions) <= _MOST_SHOWN_IN_FULL or not result.suites


def _overview(result: SpectrumResult) -> Table:
    damping = result.options.damping[0]
    spectra = [found.elastic for found in result.spectra if found.elastic.damping == damping]
    measures = [motion.measures for motion in result.motions]
    columns = (
        column("No.", range(1, len(spectra) + 1)),
        column("Record", (motion.label for motion in result.motions)),
        column("PGA", (m.pga_g for m in measures), "g"),
        column("PGV", (m.pgv_m_s for m in measures), "m/s"),
        column("PGD", (m.pgd_m for m in measures), "m"),
        column("Largest PSA", (s.psa_g.max() for s in spectra), "g"),
        column("at period", (s.period_s[s.psa_g.argmax()] for s in spectra), "s"),
    )
    note = f"The largest PSA is at {percent(damping)} damping, among the periods computed."
    return Table("Records", columns, note, label_columns=2)


def _together(result: SpectrumResult) -> Figure:
    damping = result.options.damping[0]
    lines = [
        Line(found.motion.label, found.elastic.psa_g)
        for found in result.spectra
        if found.elastic.damping == damping
    ]
    if len(lines) > _MOST_NAMED_IN_A_PLOT:
        lines = [replace(line, label="Each component", weight="faint") for line in lines]
    caption = f"Elastic spectra of every component at {percent(damping)} damping"
    return pictures_of(result, lines, PSA, "", caption)[0].figure


def _sections(
    result: SpectrumResult, exhibits: SpectrumExhibits, for_workbook: bool
) -> Iterator[Section]:
    def shown(some: list[Exhibit], in_full: bool) -> Iterator[Block]:
        for exhibit in some:
            if in_full or for_workbook:
                yield from spectrum_blocks(exhibit, result.own_periods, for_workbook)
            else:
                yield exhibit.pictures[0].figure

    in_full = _in_full(result)
    yield section("Suite", shown(exhibits.suite, True))
    yield section("RotD50 and RotD100", shown(exhibits.rotd, in_full))
    for number, motion in enumerate(result.motions, 1):
        blocks: list[Block] = []
        if not for_workbook:
            blocks += [components.measure_facts(motion)] if in_full else []
            blocks.append(components.history_picture(motion).figure)
        blocks += shown(exhibits.records[number - 1], in_full)
        yield components.record_section(motion, number, blocks)
    yield section("Method", [Bullets(tuple(_method(result)))])


def _method(result: SpectrumResult) -> Iterator[str]:
    options = result.options
    yield (
        "Each oscillator starts at rest and is followed to the end of the record, by the exact "
        "solution for ground acceleration that runs straight from sample to sample. Peaks between "
        "samples count. No code factor or scaling is applied."
    )
    yield (
        "Sd and Sv are the peak displacement and velocity relative to the ground, and Sa is the "
        "peak total acceleration. PSV = ω Sd and PSA = ω² Sd, with ω = 2π / T."
    )
    if options.ductility or options.ry or options.yield_g:
        yield (
            "Ry is the elastic peak force over the yield force. Ductility μ is the peak over the "
            "yield displacement. The residual is the displacement left if the spring is unloaded "
            "at the end of the record. Period and damping are those of the initial stiffness."
        )
    if options.ductility:
        yield "Where several strengths give the target ductility, the largest is taken."
    if result.pairs:
        yield (
            "RotD50 and RotD100 are the median and the largest elastic peak in 180 directions, 1° "
            "apart. The two components are taken to be at right angles and to start together."
        )
    if result.suites:
        yield (
            "Suite statistics are taken period by period, with percentiles interpolated between "
            "ranked values as by Excel's PERCENTILE.INC. A component that its file calls vertical "
            "is left out of a suite that has horizontal ones."
        )
