"""Response spectra as a report, terminal text and JSON."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from seiscode.jobs.motion.report import components
from seiscode.jobs.motion.report.components import Groups, lists_of, motion_report
from seiscode.jobs.motion.report.spectra_exhibits import pictures_of, spectrum_exhibits
from seiscode.jobs.motion.spectra import PairSpectrum, RecordSpectra, SpectrumResult, Suite, Target
from seiscode.report.compose import section
from seiscode.report.document import Block, Bullets, Document, Facts, Figure, Section
from seiscode.report.exhibits import PSA, Exhibit, Line, percent, printed, spectrum_blocks
from seiscode.report.json_data import Json
from seiscode.report.report import Report
from seiscode.report.text import paragraphs, table_text
from seiscode.working import Table, column

_MOST_SHOWN_IN_FULL = 3
"""In a suite of more components, each gets one plot in the report and no printed table."""
_MOST_NAMED_IN_A_PLOT = 7
_TARGET_KEYS = {"ductility": "ductility", "ry": "target_ry", "yield_g": "target_yield_g"}


def spectrum_report(result: SpectrumResult) -> Report:
    return motion_report(result, _data, spectrum_text, _document, spectrum_exhibits)


def spectrum_text(result: SpectrumResult) -> str:
    *others, suite = spectrum_exhibits(result)
    shown = chain(*others, suite) if _in_full(result) else suite
    tables = (printed(exhibit, result.own_periods, math.inf) for exhibit in shown)
    return paragraphs(
        [
            table_text(_overview(result)),
            *(components.processing_text(m, n) for n, m in enumerate(result.motions, 1)),
            *map(table_text, chain.from_iterable(tables)),
            "" if _in_full(result) else "For each record's own spectra, add --json or --out.",
        ]
    )


def _document(result: SpectrumResult, exhibits: Groups, for_workbook: bool) -> Document:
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
    peaks = {"pga_g": "PGA", "pgv_m_s": "PGV", "pgd_m": "PGD"}
    table = components.measures_table(result.motions, "Records", peaks)
    largest = (
        column("Largest PSA", (s.psa_g.max() for s in spectra), "g"),
        column("at period", (s.period_s[s.psa_g.argmax()] for s in spectra), "s"),
    )
    note = f"The largest PSA is at {percent(damping)} damping, among the periods computed."
    return replace(table, columns=(*table.columns, *largest), note=note)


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


def _sections(result: SpectrumResult, exhibits: Groups, for_workbook: bool) -> Iterator[Section]:
    def shown(some: list[Exhibit], in_full: bool) -> Iterator[Block]:
        for exhibit in some:
            if in_full or for_workbook:
                yield from spectrum_blocks(exhibit, result.own_periods, for_workbook)
            else:
                yield exhibit.pictures[0].figure

    in_full = _in_full(result)
    *of_records, rotd, suite = exhibits
    yield section("Suite", shown(suite, True))
    yield section("RotD50 and RotD100", shown(rotd, in_full))
    for number, motion in enumerate(result.motions, 1):
        blocks: list[Block] = []
        if not for_workbook:
            blocks += [components.measure_facts(motion)] if in_full else []
            blocks.append(components.history_picture(motion).figure)
        blocks += shown(of_records[number - 1], in_full)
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


def _data(result: SpectrumResult) -> Json:
    return {
        **components.record_data(result),
        "spectra": [entry for found in result.spectra for entry in _entries(found)],
        "rotd": [_pair_data(pair) for pair in result.pairs],
        "suite": [_suite_data(suite, result) for suite in result.suites],
    }


def _kind(target: Target | None) -> Json:
    if target is None:
        return {"kind": "elastic"}
    kind = "constant_ductility" if target.held == "ductility" else "constant_strength"
    return {"kind": kind, _TARGET_KEYS[target.held]: target.value}


def _entries(found: RecordSpectra) -> Iterator[Json]:
    """An inelastic entry repeats the elastic values, so that those keys never change meaning."""
    elastic = found.elastic
    opening = {**components.naming_data(found.motion), "damping": elastic.damping}
    values = lists_of(elastic, "period_s", "psa_g", "psv_m_s", "sd_m", "sv_m_s", "sa_g")
    if not found.inelastic:
        yield opening | _kind(None) | values
    for target, spectrum in found.inelastic.items():
        yield {
            **opening,
            **_kind(target),
            "hardening": spectrum.hardening,
            **values,
            "yield_g": spectrum.yield_g.tolist(),
            "ry": spectrum.ry.tolist(),
            "ductility_demand": spectrum.ductility.tolist(),
            "peak_displacement_m": spectrum.sd_m.tolist(),
            "yield_displacement_m": spectrum.yield_displacement_m.tolist(),
            "residual_displacement_m": spectrum.residual_m.tolist(),
        }


def _pair_data(pair: PairSpectrum) -> Json:
    return {
        "labels": [pair.first.label, pair.second.label],
        "damping": pair.spectrum.damping,
        **lists_of(
            pair.spectrum, "period_s", "rotd50_g", "rotd100_g", "rotd50_sd_m", "rotd100_sd_m"
        ),
    }


def _suite_data(suite: Suite, result: SpectrumResult) -> Json:
    statistics = suite.statistics
    return {
        "quantity": suite.quantity,
        "damping": suite.damping,
        **_kind(suite.target),
        "count": statistics.count,
        "labels": list(suite.members),
        "period_s": result.period_s.tolist(),
        "mean": statistics.mean.tolist(),
        "geometric_mean": statistics.geometric_mean.tolist(),
        "percentiles": {f"{p:g}": values.tolist() for p, values in statistics.percentiles.items()},
    }
