"""The table and plots of each response spectrum."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from seiscode.jobs.motion.records import Motion
from seiscode.jobs.motion.report.components import Groups
from seiscode.jobs.motion.spectra import RecordSpectra, SpectrumResult, Suite, Target
from seiscode.report.exhibits import (
    PERIOD,
    PSA,
    YIELD,
    Exhibit,
    Line,
    Picture,
    against_period,
    numbers,
    percent,
    spectrum_pictures,
)
from seiscode.report.figures.curves import curves
from seiscode.working import Column, Table

_QUANTITIES = {
    "psa_g": ("pseudo-acceleration", PSA, "g"),
    "rotd50_g": ("RotD50 pseudo-acceleration", PSA, "g"),
    "yield_g": ("yield strength", YIELD, "g"),
    "ductility_demand": ("ductility demand", "Ductility demand", ""),
}


def _target_words(target: Target) -> str:
    forms = {"ductility": "μ = {:g}", "ry": "Ry = {:g}", "yield_g": "yield {:g} g"}
    return forms[target.held].format(target.value)


def spectrum_exhibits(result: SpectrumResult) -> Groups:
    """Those of each component, then of the pairs, then of the suite."""
    each = (list(_of_record(result, m, number)) for number, m in enumerate(result.motions, 1))
    return [*each, list(_of_pairs(result)), [_suite(result, suite) for suite in result.suites]]


def _of_record(result: SpectrumResult, motion: Motion, number: int) -> Iterator[Exhibit]:
    own = [found for found in result.spectra if found.motion is motion]
    yield _elastic(result, own, number)
    yield from (_inelastic(result, found, number) for found in own if found.inelastic)


def _of_pairs(result: SpectrumResult) -> Iterator[Exhibit]:
    dampings = len(result.options.damping)
    for number, start in enumerate(range(0, len(result.pairs), dampings), 1):
        pairs = result.pairs[start : start + dampings]
        names = f"{pairs[0].first.label} and {pairs[0].second.label}"
        columns, lines = [_periods(result)], []
        for spectrum in (pair.spectrum for pair in pairs):
            for name, psa_g, sd_m in (
                ("RotD50", spectrum.rotd50_g, spectrum.rotd50_sd_m),
                ("RotD100", spectrum.rotd100_g, spectrum.rotd100_sd_m),
            ):
                damping = percent(spectrum.damping)
                columns.append(numbers(f"{name} PSA, {damping}", psa_g, "g"))
                columns.append(numbers(f"{name} Sd, {damping}", sd_m, "m"))
                lines.append(Line(f"{name}, {damping} damping", psa_g))
        caption = "The median and the largest response over all horizontal directions"
        pictures = pictures_of(result, lines, PSA, names, caption)
        table = Table(f"RotD, pair {number}", tuple(columns), f"{names}.")
        yield Exhibit(pairs[0].first.label, "rotd", table, pictures)


def pictures_of(
    result: SpectrumResult, lines: list[Line], y_label: str, title: str, caption: str
) -> tuple[Picture, ...]:
    return tuple(
        spectrum_pictures(result.period_s, lines, y_label, title, caption, result.own_periods)
    )


def _periods(result: SpectrumResult) -> Column:
    return numbers("Period", result.period_s, "s")


def _elastic(result: SpectrumResult, own: list[RecordSpectra], number: int) -> Exhibit:
    label, columns = own[0].motion.label, [_periods(result)]
    for spectrum in (found.elastic for found in own):
        damping = percent(spectrum.damping)
        columns += [
            numbers(f"PSA, {damping}", spectrum.psa_g, "g"),
            numbers(f"PSV, {damping}", spectrum.psv_m_s, "m/s"),
            numbers(f"Sd, {damping}", spectrum.sd_m, "m"),
            numbers(f"Sv, {damping}", spectrum.sv_m_s, "m/s"),
            numbers(f"Sa, {damping}", spectrum.sa_g, "g"),
        ]
    lines = [Line(f"{percent(s.elastic.damping)} damping", s.elastic.psa_g) for s in own]
    pictures = pictures_of(result, lines, PSA, label, "Elastic spectrum")
    table = Table(f"Elastic, record {number}", tuple(columns), f"{label}.")
    return Exhibit(label, "elastic", table, pictures)


def _inelastic(result: SpectrumResult, found: RecordSpectra, number: int) -> Exhibit:
    label, elastic = found.motion.label, found.elastic
    damping, hardening = percent(elastic.damping), result.options.hardening
    spring = f"bilinear with {percent(hardening)} hardening" if hardening else "elasto-plastic"
    system = f"{spring}, {damping} damping"
    opening = _periods(result), numbers("Elastic PSA", elastic.psa_g, "g")
    cases = {_target_words(target): spectrum for target, spectrum in found.inelastic.items()}
    columns, parts = list(opening), []
    for words, spectrum in cases.items():
        own = (
            numbers("Yield strength", spectrum.yield_g, "g"),
            numbers("Ry", spectrum.ry),
            numbers("Ductility", spectrum.ductility),
            numbers("Peak displacement", spectrum.sd_m, "m"),
            Column("Residual", tuple(spectrum.residual_m.tolist()), "m", 6),
        )
        columns += (replace(c, heading=f"{c.heading}, {words}") for c in own)
        parts.append(
            Table(f"Inelastic, {words}, record {number}", (*opening, *own), f"{label}; {system}.")
        )
    lines = [Line("Elastic", elastic.psa_g), *(Line(k, s.yield_g) for k, s in cases.items())]
    title = f"{label}, {damping} damping"
    pictures = list(pictures_of(result, lines, YIELD, title, f"Yield strength ({system})"))

    def add(name: str, what: str, unit: str, lines: list[Line], log: bool = False) -> None:
        drawn = against_period(result.period_s, lines)
        chart = curves(drawn, PERIOD, f"{what}{unit}", log_x=log, log_y=log, title=title)
        pictures.append(Picture(name, f"{what} ({system}).", chart))

    peaks = [Line("Elastic", elastic.sd_m), *(Line(k, s.sd_m) for k, s in cases.items())]
    add("peak", "Peak displacement", " (m)", peaks)
    residuals = [Line(k, np.abs(s.residual_m)) for k, s in cases.items()]
    add("residual", "Absolute residual displacement", " (m)", residuals)
    held = [(t.held == "ductility", _target_words(t), s) for t, s in found.inelastic.items()]
    if ratios := [Line(words, s.ry) for ductile, words, s in held if ductile]:
        add("ry", "Strength ratio Ry", "", ratios)
    if demands := [Line(words, s.ductility) for ductile, words, s in held if not ductile]:
        add("ductility", "Ductility demand", "", demands, log=True)
    table = Table(f"Inelastic {damping}, record {number}", tuple(columns), f"{label}; {system}.")
    return Exhibit(
        label, f"inelastic_{100 * elastic.damping:g}pc", table, tuple(pictures), tuple(parts)
    )


def _suite(result: SpectrumResult, suite: Suite) -> Exhibit:
    words, y_label, unit = _QUANTITIES[suite.quantity]
    statistics, damping, target = suite.statistics, percent(suite.damping), suite.target
    members = f"{statistics.count} {'pairs' if suite.quantity == 'rotd50_g' else 'components'}"
    short = _target_words(target) if target else {"psa_g": "PSA"}.get(suite.quantity, "RotD50")
    case = f"{words}{f' for {short}' if target else ''}, {damping} damping"
    summaries = [
        Line("Mean", statistics.mean, "bold"),
        Line("Geometric mean", statistics.geometric_mean),
        *(Line(f"Percentile {p:g}", values) for p, values in statistics.percentiles.items()),
    ]
    each = [Line(f"Each of {members}", values, "faint") for values in suite.members.values()]
    titles = f"Suite: {case}", f"The suite's {case}"
    pictures = pictures_of(result, [*summaries, *each], y_label, *titles)
    columns = (_periods(result), *(numbers(it.label, it.values, unit) for it in summaries))
    left_out = any(m.record.vertical and m.label not in suite.members for m in result.motions)
    note = f"Of {members}: {case}.{' Vertical components are left out.' * left_out}"
    table = Table(f"Suite, {short}, {damping}", columns, note)
    kind = "rotd" if suite.quantity == "rotd50_g" else "elastic"
    if target:
        kind = f"inelastic_{target.held}_{target.value:g}"
    return Exhibit("suite", f"{kind}_{100 * suite.damping:g}pc", table, pictures)
