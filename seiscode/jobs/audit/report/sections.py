"""The body of the audit report."""

from collections.abc import Iterator

import numpy as np

from seiscode.building.reported import Quantity
from seiscode.jobs.audit.cases import METHODS
from seiscode.jobs.audit.report.data import listed
from seiscode.jobs.audit.report.summary import first_run_factors
from seiscode.jobs.audit.result import AuditResult
from seiscode.report.compose import blocks_of, file_checksums, section
from seiscode.report.document import Block, Bullets, Facts, Figure, Notice, Paragraph, Working
from seiscode.report.figures.storeys import Panel, storey_profiles
from seiscode.units import DIRECTIONS, Array, Direction, G
from seiscode.working import Column, Table, column

_MOST_NAMES, _MOST_MODES = 20, 30
_REPORTED: dict[Quantity, tuple[str, str, int]] = {
    "forces": ("Shear", "kN", 1),
    "stiffness": ("Stiffness", "kN/m", 0),
    "edge_displacement": ("Max / mean displacement", "", 3),
    "edge_drift": ("Max / mean drift", "", 3),
}


def inputs(result: AuditResult) -> Iterator[Block]:
    findings, model = result.findings, result.model
    yield section("Code parameters", (Facts(findings.summary), Working(findings.parameters)))
    read: list[Block] = [
        file_checksums(result.provenance),
        Table(
            "Tables read",
            (
                column("Table", (table.title for table in model.tables)),
                column("From", (table.place for table in model.tables)),
                column("Rows", (table.rows for table in model.tables)),
            ),
        ),
    ]
    if model.notes:
        read.append(Bullets(model.notes))
    yield section("Export as understood", read)
    yield section("Seismic cases", _cases(result))
    warnings = (Notice(warning, "warning") for warning in result.warnings)
    yield section("Assumptions", (Bullets(findings.assumptions), *warnings))


def _cases(result: AuditResult) -> Iterator[Block]:
    found = list(result.cases.values())
    yield Table(
        "Seismic cases taken",
        (
            column("Role", (f"{f.method.capitalize()} along {f.direction.upper()}" for f in found)),
            column("Case", (", ".join(case.label for case in f.cases) or None for f in found)),
            column("Why", (f.reason for f in found)),
        ),
        "Of several cases or steps, the least base shear and the largest drift count.",
    )
    if left := result.cases_left:
        more = f" and {len(left) - _MOST_NAMES} more" if len(left) > _MOST_NAMES else ""
        yield Paragraph(f"Not taken: {', '.join(left[:_MOST_NAMES])}{more}.")


def weight(result: AuditResult) -> Iterator[Block]:
    model = result.model
    if model.height_m is not None or model.weight_kN is not None:
        masses = None if model.weight_kN is None else model.weight_kN / G
        yield Table(
            "Storeys",
            (
                column("Storey", model.storeys),
                column("Number", range(1, len(model.storeys) + 1)),
                *_known("Height", model.height_m, "m", 3),
                *_known("Mass", masses, "t", 3),
                *_known("Weight", model.weight_kN, "kN", 1),
            ),
            f"From the lowest up; the checks cite these numbers. g = {G} m/s².",
        )
    if result.findings.weight:
        yield Working((result.findings.weight,))
        others = {"Tied to diaphragms": model.diaphragm_weight_kN}
        others["In your building file"] = result.own_weight_kN
        for case in (case for d in DIRECTIONS for case in result.cases["static", d].cases):
            others[f"Used by {case.name}"] = case.weight_used_kN
        total = result.findings.weight.value
        if pairs := [(k, f"{w:.1f} kN, {w / total:.3f} times W") for k, w in others.items() if w]:
            yield Facts(tuple(pairs))


def _known(heading: str, values: Array | None, unit: str, decimals: int) -> list[Column]:
    return [column(heading, cells, unit, decimals)] if (cells := listed(values)) else []


def static_method(result: AuditResult) -> Iterator[Block]:
    for d, found in result.findings.directions.items():
        if found.working:
            yield section(f"Along {d.upper()}", blocks_of(found.working, f" along {d.upper()}"))


def scale_factors(result: AuditResult) -> Iterator[Block]:
    for d in result.findings.directions:
        if blocks := list(_scaling(result, d)):
            yield section(f"Along {d.upper()}", blocks)
    rows = [(axes, f) for axes, factors in first_run_factors(result).items() for f in factors]
    table = Table(
        "Scale factor for a first run",
        (
            column("Direction", (d for d, _ in rows)),
            column("If the function holds", (f.function for _, f in rows)),
            column("Its largest value is", (f.plateau for _, f in rows), "", 4),
            column("Model in m", (f.m_s2 for _, f in rows), "m/s²", 5),
            column("Model in mm", (f.m_s2 * 1000 for _, f in rows), "mm/s²", 2),
        ),
        "Find your function by its largest value, and enter the one factor of that row, which is "
        "g times the largest Ah over that value. Run, audit again, and multiply that factor as "
        "the audit then says. seiscode export writes the last kind.",
        label_columns=2,
    )
    yield section("Before any scaling", (table,))


def _scaling(result: AuditResult, direction: Direction) -> Iterator[Block]:
    found, cases = result.findings.directions[direction], result.cases["spectrum", direction]
    static, facts = result.cases["static", direction], []
    if period := next((case.period_used_s for case in static.cases), None):
        facts.append((f"Period used by {static.names[0]}", f"{period:.3f} s"))
    if found.modal_base_shear_kN:
        shear = f"{found.modal_base_shear_kN:.1f} kN, as the CQC of Ah × mass ratio × W by mode"
        facts.append(("Code's spectrum on the model's modes", shear))
    if found.scaling and cases.base_shear_kN:
        before, factor = cases.base_shear_kN, found.scaling.force
        facts.append((f"{cases.names[0]} as exported", f"{before:.1f} kN"))
        facts.append((f"After multiplying by {factor:.4f}", f"{before * factor:.1f} kN"))
    if facts:
        yield Facts(tuple(facts))
    if found.scaling:
        yield Working(found.scaling.working)


def modes(result: AuditResult, in_full: bool) -> Iterator[Block]:
    if (found := result.modes) is None:
        return
    count = len(found.period_s) if in_full else min(len(found.period_s), _MOST_MODES)
    ratios = {d.upper(): ratio[:count] * 100 for d, ratio in found.mass_ratio.items()}
    twist = None if found.twist_ratio is None else found.twist_ratio[:count] * 100
    yield Table(
        "The model's modes",
        (
            column("Mode", range(1, count + 1)),
            column("Period", found.period_s[:count], "s", 4),
            *(column(f"Mass along {d}", ratio, "%", 2) for d, ratio in ratios.items()),
            *_known("Twist", twist, "%", 2),
            *(column(f"Sum along {d}", np.cumsum(ratio), "%", 2) for d, ratio in ratios.items()),
        ),
        "The fundamental mode of a direction is the one that moves most mass along it."
        + (" The workbook has the rest." if count < len(found.period_s) else ""),
    )


def storey_results(result: AuditResult, drawn: bool) -> Iterator[Block]:
    if drawn and result.model.height_m is not None:
        yield from _drift_figure(result, result.model.height_m)
    names = column("Storey", result.model.storeys)
    for d, found in result.findings.directions.items():
        cases = {m.capitalize(): result.cases[m, d] for m in METHODS}
        if found.drift_ratio is not None:
            drifts = {f"{m} case": c.worst("drift") for m, c in cases.items()}
            drifts |= {"Checked": found.drift_ratio, "Limit": found.drift_limit}
            columns = (
                c for h, v in drifts.items() if v is not None for c in _known(h, v * 100, "%", 4)
            )
            yield Table(f"Drift along {d.upper()}", (names, *columns), found.drift_note)
        for method, chosen in cases.items():
            reported: list[Column] = []
            for quantity, (heading, unit, decimals) in _REPORTED.items():
                pick = chosen.first if quantity == "stiffness" else chosen.worst
                reported += _known(heading, pick(quantity), unit, decimals)
            if reported:
                note = f"As reported for {', '.join(chosen.names)}."
                yield Table(f"{method} case along {d.upper()}", (names, *reported), note)


def _drift_figure(result: AuditResult, height_m: Array) -> Iterator[Figure]:
    panels = [
        Panel(f"Along {d.upper()}", {"Checked": found.drift_ratio * 100}, found.drift_limit * 100)
        for d, found in result.findings.directions.items()
        if found.drift_ratio is not None and not np.isnan(found.drift_ratio).any()
    ]
    if panels:
        label = "Drift (% of storey height)"
        chart = storey_profiles(np.cumsum(height_m), panels, label, stepped=True)
        yield Figure(chart.svg(), "Storey drift against its limit.")
