"""The records, their spectra, and the building's response to each spectrum."""

from collections.abc import Iterator

import numpy as np

from seiscode.analysis.other_spectra import PERIODS_S, Comparison, RecordStudy
from seiscode.analysis.result import DesignResult
from seiscode.report.compose import section
from seiscode.report.document import Block, Facts, Figure, Notice, Paragraph, Working
from seiscode.report.exhibits import PERIOD, PSA, Line, against_period, percent
from seiscode.report.figures.curves import Curve, curves
from seiscode.report.figures.histories import History, histories
from seiscode.report.figures.tripartite import tripartite
from seiscode.spectra.newmark_hall import NewmarkHall
from seiscode.units import G
from seiscode.working import Table, column

_LINEAR_AXIS_END_S = 4.0


def records(comparison: Comparison, drawn: bool) -> Iterator[Block]:
    for number, study in enumerate(comparison.records, 1):
        blocks = _figures(study, comparison) if drawn else _tables(study, number)
        yield section(study.label, (_facts(study), *blocks))


def _facts(study: RecordStudy) -> Facts:
    record, measures = study.record, study.measures
    facts = {
        "Event": record.event,
        "Station": record.station,
        "Component": record.name,
        "Samples": f"{record.n_samples} at {record.dt_s:g} s, read in {record.units_in_file}",
        "Peak acceleration": f"{measures.pga_g:.4f} g at {measures.pga_time_s:.2f} s",
        "Arias intensity": f"{measures.arias_m_s:.4g} m/s",
        "Significant duration": f"{measures.significant_duration_5_95_s:.2f} s (5 % to 95 %)",
    }
    return Facts(tuple((label, text) for label, text in facts.items() if text))


def _tables(study: RecordStudy, number: int) -> Iterator[Table]:
    columns = [column("Period", PERIODS_S, "s", 4)]
    for spectrum in study.elastic:
        damping = percent(spectrum.damping)
        columns += [
            column(f"Sd, {damping}", spectrum.sd_m, "m", 6),
            column(f"Sv, {damping}", spectrum.sv_m_s, "m/s", 5),
            column(f"Sa, {damping}", spectrum.sa_g, "g", 5),
            column(f"PSV, {damping}", spectrum.psv_m_s, "m/s", 5),
            column(f"PSA, {damping}", spectrum.psa_g, "g", 5),
        ]
    yield Table(f"Elastic spectra, record {number}", tuple(columns), study.label)
    inelastic = study.inelastic
    yield Table(
        f"Inelastic spectrum, record {number}",
        (
            column("Period", inelastic.period_s, "s", 4),
            column("Ductility", inelastic.ductility, "", 2),
            column("Yield strength", inelastic.yield_g, "g", 5),
            column("R_y", inelastic.ry, "", 3),
            column("Peak displacement", inelastic.sd_m, "m", 6),
        ),
        study.label,
    )


def _figures(study: RecordStudy, comparison: Comparison) -> Iterator[Figure]:
    record, inelastic = study.record, study.inelastic
    rows = [
        History("Acceleration", "g", record.acc_m_s2 / G, record.dt_s),
        History("Velocity", "m/s", record.velocity_m_s, record.dt_s),
        History("Displacement", "m", record.displacement_m, record.dt_s),
    ]
    yield Figure(histories(rows).svg(), "The record as given, and its integrals.")
    elastic = (Line(f"{percent(s.damping)} damping", s.psa_g) for s in study.elastic)
    chart = curves(against_period(PERIODS_S, elastic, _LINEAR_AXIS_END_S), PERIOD, PSA)
    yield Figure(chart.svg(), "Elastic response spectra of the record.")
    ductility = f"ductility {comparison.ductility:g}"
    periods = inelastic.period_s
    lines = [
        Curve(periods, inelastic.elastic_psa_g, "Record, elastic"),
        Curve(periods, inelastic.yield_g, f"Record, {ductility}"),
    ]
    if smooth := comparison.newmark_hall:
        strength_g = smooth.yield_g(periods, comparison.ductility)
        lines.append(Curve(periods, smooth.psa_g(periods), "Newmark-Hall, elastic"))
        lines.append(Curve(periods, strength_g, f"Newmark-Hall, {ductility}"))
    chart = curves(lines, PERIOD, "Yield strength / weight", log_x=True, log_y=True)
    caption = f"Strength needed to stay elastic, and for {ductility}"
    yield Figure(chart.svg(), f"{caption}, at {percent(comparison.damping)} damping.")


def compared(result: DesignResult, comparison: Comparison, drawn: bool) -> Iterator[Block]:
    by = result.findings.terms.reduction or "ductility"
    yield Notice(
        "For comparison only: the checks use the code's design spectrum. An elastic spectrum gives "
        f"the force in a building that does not yield; one reduced by {by} gives a design force. "
        "Compare like with like. Nothing here is scaled to the static base shear."
    )
    if drawn:
        yield _spectra_figure(comparison, by)
    for direction in result.directions:
        cases = [case for case in comparison.cases if direction in case.responses]
        found = [case.responses[direction] for case in cases]
        if not cases:
            yield Paragraph(f"Without stiffness along {direction.upper()}, no modes can be loaded.")
            continue
        shears = np.array([response.storey_shear_kN[0] for response in found])
        yield Table(
            f"Spectra compared along {direction.upper()}",
            (
                column("Spectrum", (case.name for case in cases)),
                column("Kind", (f"Reduced by {by}" if c.reduced else "Elastic" for c in cases)),
                column("At first period", (r.fundamental_g for r in found), "g", 4),
                column("Base shear", shears, "kN", 1),
                column("V / W", shears / result.seismic_weight_kN, "", 4),
                column("Roof", (r.roof_displacement_m * 1000 for r in found), "mm", 1),
                column("Largest drift", (r.largest_drift_ratio * 100 for r in found), "%", 3),
            ),
        )
    if smooth := comparison.newmark_hall:
        shown = _tripartite(smooth, comparison) if drawn else _smooth_table(smooth, comparison)
        yield section("Newmark-Hall design spectrum", (shown, Working(smooth.working)))


def _smooth_table(smooth: NewmarkHall, comparison: Comparison) -> Table:
    columns = (
        column("Period", PERIODS_S, "s", 4),
        column("Elastic", smooth.psa_g(PERIODS_S), "g", 5),
        column("Yield strength", smooth.yield_g(PERIODS_S, comparison.ductility), "g", 5),
    )
    note = f"The yield strength is for ductility {comparison.ductility:g}."
    return Table("Newmark-Hall spectrum", columns, note)


def _spectra_figure(comparison: Comparison, by: str) -> Figure:
    lines = []
    for case in comparison.cases:
        label = f"{case.name} ({f'reduced by {by}' if case.reduced else 'elastic'})"
        near = case.period_s <= _LINEAR_AXIS_END_S
        lines.append(Curve(case.period_s[near], case.acceleration_g[near], label))
    return Figure(curves(lines, PERIOD, "Acceleration (g)").svg(), "The spectra compared.")


def _tripartite(smooth: NewmarkHall, comparison: Comparison) -> Figure:
    per_g = G * PERIODS_S / (2 * np.pi)
    lines = [
        Curve(PERIODS_S, spectrum.psv_m_s, study.label)
        for study in comparison.records
        for spectrum in study.elastic
        if spectrum.damping == comparison.damping
    ]
    strength_g = smooth.yield_g(PERIODS_S, comparison.ductility)
    lines += [
        Curve(PERIODS_S, smooth.psa_g(PERIODS_S) * per_g, "Newmark-Hall, elastic", "bold"),
        Curve(PERIODS_S, strength_g * per_g, f"Newmark-Hall, ductility {comparison.ductility:g}"),
    ]
    caption = f"Tripartite plot at {percent(comparison.damping)} damping."
    return Figure(tripartite(lines).svg(), f"{caption} The inelastic curve gives yield values.")
