"""An audit in a few lines, for the first page and the command line."""

from collections.abc import Iterator

from seiscode.codes.audit import FirstRunFactor
from seiscode.jobs.audit.result import AuditResult
from seiscode.report.check_digest import check_place, digest, unchecked_titles, verdict_sentence
from seiscode.report.notation import printable
from seiscode.report.text import outcome_lines, tagged
from seiscode.units import DIRECTIONS


def verdict_words(result: AuditResult) -> str:
    return verdict_sentence(result.checks).replace("The building does", "The model does")


def opening_facts(result: AuditResult) -> Iterator[tuple[str, str]]:
    model, weight = result.model, result.findings.weight
    count = len(model.storeys)
    parts = (
        f"{count} storey{'s' * (count > 1)}" if count else "Storeys not exported",
        "" if model.height_m is None else f"{model.height_m.sum():.4g} m tall",
        f"seismic weight {weight.value:.1f} kN" if weight else "weight not known",
    )
    yield "Model", ", ".join(filter(None, parts))
    yield from result.findings.summary
    for d in DIRECTIONS:
        found = (result.cases["static", d], result.cases["spectrum", d])
        names = (f"{f.method}: {', '.join(f.names) or 'none'}" for f in found)
        yield f"Cases along {d.upper()}", "; ".join(names)


def first_run_factors(result: AuditResult) -> dict[str, tuple[FirstRunFactor, ...]]:
    x, y = (result.findings.directions[d].first_run for d in DIRECTIONS)
    return {"X and Y": x} if x == y else {"X": x, "Y": y}


def audit_summary(result: AuditResult) -> str:
    findings = result.findings
    lines = [
        *filter(None, [result.building.name]),
        result.code_title,
        *(f"{label}: {value}" for label, value in opening_facts(result)),
        "",
        "      Ta (s)   T1 (s)    VB (kN)   Static case   Spectrum case   Multiply its factor by",
    ]
    for d, found in findings.directions.items():
        figures = (
            (found.period_s, 11, 3),
            (result.model_period_s(d), 9, 3),
            (found.load.base_shear_kN if found.load else None, 11, 1),
            (result.cases["static", d].base_shear_kN, 14, 1),
            (result.cases["spectrum", d].base_shear_kN, 16, 1),
            (found.scaling.force if found.scaling else None, 25, 4),
        )
        cells = (("-" if v is None else f"{v:.{places}f}").rjust(w) for v, w, places in figures)
        lines.append(d.upper() + "".join(cells))
    lines += ["", *_first_run(result), ""]
    lines += outcome_lines(tuple(c for c in result.checks if c.status != "not_checked"), ())
    for check in digest((c for c in findings.checks if c.status == "not_checked"), most_alike=1):
        lines += tagged(
            "not checked", f"{check_place(check.title, check.direction)}: {check.message}"
        )
    others = "; ".join(unchecked_titles(findings.other_checks))
    lines += tagged("not checked", f"An export does not show: {others}.")
    lines += outcome_lines((), result.warnings)
    lines += ["", *tagged(result.verdict.upper(), verdict_words(result))]
    return printable("\n".join(lines))


def _first_run(result: AuditResult) -> Iterator[str]:
    by_axes = first_run_factors(result)
    for axes, factors in by_axes.items():
        yield f"Scale factor for a first run{f' along {axes}' * (len(by_axes) > 1)}, by function:"
        for factor in factors:
            kind = f"{factor.function.replace('×', 'x')} (peak {factor.plateau:.4g})"
            yield f"  {kind:<40}{factor.m_s2:9.5f} in m{factor.m_s2 * 1000:11.2f} in mm"
