"""The short summary that the command line prints."""

import textwrap
from collections.abc import Iterable, Iterator

from seiscode.analysis.result import DesignResult
from seiscode.report.check_digest import governing, unchecked_titles, verdict_sentence
from seiscode.report.notation import printable
from seiscode.working import Check

_WIDTH = 96


def design_summary(result: DesignResult) -> str:
    symbol = result.findings.terms.coefficient.replace("_", "")
    lines = [
        *filter(None, [result.building.name]),
        result.code_title,
        *(f"{label}: {value}" for label, value in result.summary),
        f"Seismic weight: {result.seismic_weight_kN:.1f} kN",
        "",
        f"       T (s){symbol:>9}    VB (kN)   T1 (s)   Modal VB (kN)   Scale",
    ]
    for direction, found in result.directions.items():
        load, modal = found.static.load, found.modal
        line = f"{direction.upper()}  {load.period_s:9.3f}{load.ah:9.4f}{load.base_shear_kN:11.1f}"
        if modal:
            period_s = modal.period_s[modal.fundamental_mode]
            line += f"{period_s:9.3f}{modal.unscaled_base_shear_kN:16.1f}{modal.scaling.force:8.3f}"
        lines.append(line if modal else f"{line}   no stiffness given")
    lines += ["", *outcome_lines(result.checks, result.warnings)]
    lines += ["", *_tagged(result.verdict.upper(), verdict_sentence(result.checks))]
    return printable("\n".join(lines))


def outcome_lines(checks: tuple[Check, ...], warnings: Iterable[str]) -> Iterator[str]:
    for check in governing(checks):
        place = (check.direction or "").upper(), f"storey {check.storey}" if check.storey else ""
        title = ", ".join(filter(None, (check.title, *place)))
        yield from _tagged(check.status, f"{title} [{check.clause}]: {check.message}")
    if unchecked := unchecked_titles(checks):
        yield from _tagged("not checked", "; ".join(unchecked) + ".")
    for warning in warnings:
        yield from _tagged("warning", warning)


def _tagged(tag: str, text: str) -> list[str]:
    return textwrap.wrap(text, _WIDTH, initial_indent=f"{tag:<13}", subsequent_indent=" " * 13)
