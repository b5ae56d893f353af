"""An audit in a few lines, for the first page and the command line."""

from collections.abc import Iterator

from seiscode.jobs.audit.report.data import model_period_s
from seiscode.jobs.audit.result import AuditResult
from seiscode.report.check_digest import digest, unchecked_titles, verdict_sentence
from seiscode.report.notation import printable
from seiscode.report.text import outcome_lines, tagged
from seiscode.units import DIRECTIONS


def verdict_words(result: AuditResult) -> str:
    return verdict_sentence(result.checks).replace("The building does", "The model does")


def model_words(result: AuditResult) -> str:
    model, weight = result.model, result.findings.weight
    count = len(model.storeys)
    parts = (
        f"{count} storey{'s' * (count > 1)}" if count else "Storeys not exported",
        "" if model.height_m is None else f"{model.height_m.sum():.4g} m tall",
        f"seismic weight {weight.value:.1f} kN" if weight else "weight not known",
    )
    return ", ".join(filter(None, parts))


def case_names(result: AuditResult) -> Iterator[tuple[str, str]]:
    for d in DIRECTIONS:
        found = (result.cases["static", d], result.cases["spectrum", d])
        names = (f"{f.method}: {', '.join(f.names) or 'none'}" for f in found)
        yield f"Cases along {d.upper()}", "; ".join(names)


def audit_summary(result: AuditResult) -> str:
    findings = result.findings
    facts = (("Model", model_words(result)), *findings.summary, *case_names(result))
    lines = [
        *filter(None, [result.building.name]),
        result.code_title,
        *(f"{label}: {value}" for label, value in facts),
        "",
        "      Ta (s)   T1 (s)    VB (kN)   Static case   Spectrum case   Multiply its factor by",
    ]
    for d, found in findings.directions.items():
        figures = (
            (found.period_s, 11, 3),
            (model_period_s(result, d), 9, 3),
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
        title = ", ".join(filter(None, (check.title, (check.direction or "").upper())))
        lines += tagged("not checked", f"{title}: {check.message}")
    others = "; ".join(unchecked_titles(findings.other_checks))
    lines += tagged("not checked", f"An export does not show: {others}.")
    lines += outcome_lines((), result.warnings)
    lines += ["", *tagged(result.verdict.upper(), verdict_words(result))]
    return printable("\n".join(lines))


def _first_run(result: AuditResult) -> Iterator[str]:
    found = result.findings.directions
    alike = found["x"].first_run == found["y"].first_run
    for d in DIRECTIONS[: 2 - alike]:
        yield f"Scale factor for a first run{'' if alike else f' along {d.upper()}'}, by function:"
        for factor in found[d].first_run:
            kind = f"{factor.function.replace('×', 'x')} (peak {factor.plateau:.4g})"
            yield f"  {kind:<40}{factor.m_s2:9.5f} in m{factor.m_s2 * 1000:11.2f} in mm"
