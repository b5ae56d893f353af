"""Newmark-Hall spectra as JSON, a report and terminal text."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import chain

import numpy as np

from seiscode.jobs.motion.newmark_hall import DesignSpectrum, NewmarkHallResult, Ordinates
from seiscode.jobs.motion.report.components import lists_of, opening_data, signed_document
from seiscode.report import exhibits as shown
from seiscode.report import notation
from seiscode.report.compose import section
from seiscode.report.document import Block, Bullets, Document, Facts, Section, Working
from seiscode.report.exhibits import Exhibit, Line, Picture, numbers, percent, with_exhibits
from seiscode.report.figures.curves import Curve, demand_diagram
from seiscode.report.json_data import Json, steps_data
from seiscode.report.report import Report
from seiscode.report.text import facts_text, paragraphs, table_text
from seiscode.spectra.demand_diagram import PerformancePoint
from seiscode.spectra.newmark_hall_tables import GROUND_NAMES, SITE_FACTORS
from seiscode.working import Table

_SUBJECT = "newmark-hall"
_SHAPE = (
    "Pseudo-acceleration equals PGA up to Ta, and A from Tb to Tc. Pseudo-velocity equals V from "
    "Tc to Td. Displacement equals D from Td to Te, and PGD beyond Tf. Straight lines on "
    "logarithmic axes join Ta to Tb and Te to Tf."
)
_REDUCTION = (
    "Yield strength is the elastic PSA over Ry. Ry is 1 up to Ta, √(2μ − 1) from Tb to "
    "Tc′ = Tc √(2μ − 1) / μ (or Tb, if that is longer), and μ beyond Tc, with straight lines on "
    "logarithmic axes between. Peak displacement is μ Sd / Ry."
)


def newmark_hall_report(result: NewmarkHallResult) -> Report:
    exhibits = cache(lambda: [(_spectrum(s), _diagram(s)) for s in result.spectra])
    report = Report(
        partial(newmark_hall_data, result),
        partial(newmark_hall_text, result),
        lambda for_workbook: _document(result, exhibits(), for_workbook),
    )
    return with_exhibits(report, lambda: chain.from_iterable(exhibits()))


def newmark_hall_data(result: NewmarkHallResult) -> Json:
    return {
        **opening_data(result.options, ()),
        "assumptions": list(result.assumptions),
        "spectra": [entry for spectrum in result.spectra for entry in _entries(spectrum)],
        "design": [_design_data(spectrum) for spectrum in result.spectra],
    }


def newmark_hall_text(result: NewmarkHallResult) -> str:
    own_periods = result.options.periods_s is not None
    parts = [facts_text(_given(result).pairs)]
    for spectrum in result.spectra:
        parts.append(facts_text(_outcome(spectrum).pairs))
        parts += map(table_text, shown.printed(_spectrum(spectrum), own_periods, math.inf))
    return paragraphs(parts)


def _document(
    result: NewmarkHallResult, exhibits: list[tuple[Exhibit, Exhibit]], for_workbook: bool
) -> Document:
    own_periods = result.options.periods_s is not None

    def parts(spectrum: DesignSpectrum, curves: Exhibit, diagram: Exhibit) -> Iterator[Section]:
        yield section("Working", [Working(spectrum.shape.working)])
        yield section("Spectrum", shown.spectrum_blocks(curves, own_periods, for_workbook))
        blocks: list[Block] = [diagram.table] if for_workbook else [*shown.figures(diagram)]
        if spectrum.performance:
            blocks.append(Working(spectrum.performance.working))
        yield section("Demand diagram", blocks)

    sections = [
        section(f"Damping of {percent(spectrum.shape.damping)}", parts(spectrum, *pair))
        for spectrum, pair in zip(result.spectra, exhibits, strict=True)
    ]
    sections.append(section("Method", [Bullets((_SHAPE, _REDUCTION))]))
    title = f"Newmark-Hall spectrum for {result.options.pga_g:g} g"
    summary = _given(result), *map(_outcome, result.spectra)
    return signed_document("Design spectrum report", title, summary, sections, result.checksum)


def _entries(spectrum: DesignSpectrum) -> Iterator[Json]:
    asked, shape = spectrum.asked, spectrum.shape
    opening = {"damping": shape.damping, "percentile": shape.percentile}
    values = lists_of(asked, "period_s", "psa_g", "psv_m_s", "sd_m")
    if not asked.inelastic:
        yield {**opening, "kind": "elastic", **values}
    for curve in asked.inelastic:
        inelastic = lists_of(curve, "yield_g", "ry", "peak_displacement_m")
        kind = {"kind": "constant_ductility", "ductility": curve.ductility}
        yield opening | kind | values | inelastic


def _design_data(spectrum: DesignSpectrum) -> Json:
    shape, point = spectrum.shape, spectrum.performance
    quantities = ("acceleration", "velocity", "displacement")
    return {
        **{key: getattr(shape, key) for key in ("damping", "pga_g", "pgv_m_s", "pgd_m")},
        "amplification": dict(zip(quantities, shape.amplification, strict=True)),
        "corner_periods_s": shape.corner_periods_s._asdict(),
        "working": steps_data(shape.working),
        "performance_point": _point_data(point) if point else None,
    }


def _point_data(point: PerformancePoint) -> Json:
    return {
        **{key: getattr(point, key) for key in ("period_s", "yield_g", "yield_displacement_m")},
        "ry": point.ry,
        "ductility_demand": point.ductility,
        "peak_displacement_m": point.sd_m,
        "acceleration_g": point.acc_g,
        "working": steps_data(point.working),
    }


def _given(result: NewmarkHallResult) -> Facts:
    options, shape = result.options, result.spectra[0].shape
    formulas = f"Newmark and Hall (1982), percentile {options.percentile:g}"
    horizontal = f"{options.component} horizontal" if options.ground else "horizontal"
    site = options.site
    facts = {
        "Factors": formulas if options.factors == "formula" else "The earlier broad-band table",
        "Component": "vertical" if options.component == "vertical" else horizontal,
        "Ground": f"{GROUND_NAMES[options.ground]} (Mohraz, 1976)" if options.ground else "",
        "Site": f"{site.replace('_', ' ')}, factor {SITE_FACTORS[site]:g}" if site else "",
        "Ground peaks": (
            f"PGA {shape.pga_g:.4g} g, PGV {shape.pgv_m_s:.4g} m/s, PGD {shape.pgd_m:.4g} m"
        ),
        "Assumed": " ".join(result.assumptions),
    }
    return Facts(tuple((label, text) for label, text in facts.items() if text))


def _outcome(spectrum: DesignSpectrum) -> Facts:
    shape = spectrum.shape
    factors = zip(shape.amplification, ("PGA", "PGV", "PGD"), strict=True)
    corners = shape.corner_periods_s._asdict().items()
    facts = [
        ("Damping", percent(shape.damping)),
        ("Amplification", ", ".join(f"{factor:.4g} on {peak}" for factor, peak in factors)),
        ("Corner periods", ", ".join(f"T{letter} {value:.4g} s" for letter, value in corners)),
    ]
    if point := spectrum.performance:
        capacity = f"{point.yield_g:.4g} g at {point.yield_displacement_m:.4g} m"
        state = f"ductility {point.ductility:.4g}" + " (it stays elastic)" * (point.ductility <= 1)
        facts += [
            ("Capacity", f"yields at {capacity}; period {point.period_s:.4g} s"),
            ("Performance point", f"{point.sd_m:.4g} m at {point.acc_g:.4g} g; {state}"),
        ]
    return Facts(tuple(facts))


def _mu(ductility: float) -> str:
    return f"μ = {notation.number(ductility)}"


def _table(title: str, ordinates: Ordinates) -> Table:
    columns = [
        numbers("Period", ordinates.period_s, "s"),
        numbers("PSA", ordinates.psa_g, "g"),
        numbers("PSV", ordinates.psv_m_s, "m/s"),
        numbers("Sd", ordinates.sd_m, "m"),
    ]
    for curve in ordinates.inelastic:
        columns += [
            numbers(f"Yield strength, {_mu(curve.ductility)}", curve.yield_g, "g"),
            numbers(f"Ry, {_mu(curve.ductility)}", curve.ry),
            numbers(f"Peak displacement, {_mu(curve.ductility)}", curve.peak_displacement_m, "m"),
        ]
    return Table(title, tuple(columns))


def _title(spectrum: DesignSpectrum) -> str:
    return (
        f"Newmark-Hall, PGA {spectrum.shape.pga_g:.4g} g, {percent(spectrum.shape.damping)} damping"
    )


def _spectrum(spectrum: DesignSpectrum) -> Exhibit:
    whole, damping = spectrum.whole, spectrum.shape.damping
    lines = [Line("Elastic", whole.psa_g)]
    lines += (Line(_mu(curve.ductility), curve.yield_g) for curve in whole.inelastic)
    kind, y_label, caption = "elastic", shown.PSA, "The design spectrum"
    if whole.inelastic:
        kind, y_label = "inelastic", shown.YIELD
        caption = "The elastic design spectrum, and the yield strength for each ductility"
    pictures = shown.spectrum_pictures(
        whole.period_s, lines, y_label, _title(spectrum), caption, own_periods=False
    )
    table = _table(f"Spectrum, {percent(damping)} damping", spectrum.asked)
    each = (replace(spectrum.asked, inelastic=(curve,)) for curve in spectrum.asked.inelastic)
    parts = tuple(_table(table.title, ordinates) for ordinates in each)
    return Exhibit(_SUBJECT, f"{kind}_{100 * damping:g}pc", table, tuple(pictures), parts)


def _diagram(spectrum: DesignSpectrum) -> Exhibit:
    demand, point, shape = spectrum.demand, spectrum.performance, spectrum.shape
    # Beyond Te the curves turn back along the axis, and only hide one another.
    near = demand.period_s <= max(shape.corner_periods_s.e, point.period_s if point else 0)
    lines = [Curve(demand.sd_m[near], demand.psa_g[near], "Elastic")]
    lines += [
        Curve(c.peak_displacement_m[near], c.yield_g[near], _mu(c.ductility))
        for c in demand.inelastic
    ]
    capacity = None
    if point:
        at_yield_m = point.yield_displacement_m
        reach_m = 1.5 * max(at_yield_m, point.sd_m)
        capacity = Curve([0, at_yield_m, reach_m], point.yield_g * np.array([0, 1, 1]))
    chart = demand_diagram(
        lines,
        capacity,
        (point.sd_m, point.acc_g) if point else None,
        x_label="Peak displacement (m)",
        y_label=shown.YIELD,
        title=_title(spectrum),
    )
    caption = "Yield strength against peak displacement, for each ductility."
    if point:
        caption += " At the performance point, capacity and demand show the same ductility."
    table = _table(f"Demand diagram, {percent(shape.damping)}", demand)
    kind = f"demand_{100 * shape.damping:g}pc"
    return Exhibit(_SUBJECT, kind, table, (Picture("", caption, chart),))
