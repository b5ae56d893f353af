"""The audit report as a whole, and its first page."""

from collections.abc import Iterator
from datetime import date

from seiscode.jobs.audit.report import sections
from seiscode.jobs.audit.report.summary import case_names, model_words, verdict_words
from seiscode.jobs.audit.result import AuditResult
from seiscode.report.check_digest import unchecked_titles
from seiscode.report.checks import first_warnings, governing_blocks, listed_checks, storey_ratios
from seiscode.report.compose import section, unconfirmed_clauses, unconfirmed_section
from seiscode.report.document import (
    Block,
    Checks,
    Document,
    Facts,
    Notice,
    Section,
    VerdictBanner,
)


def audit_document(result: AuditResult, *, for_workbook: bool = False) -> Document:
    body = tuple(s for s in _sections(result, for_workbook) if s.blocks)
    unconfirmed, project = unconfirmed_clauses(body), result.building.project
    optional = {"Client": project.client, "Revision": project.revision}
    return Document(
        kind=f"Seismic audit of a model in {result.model.program}",
        title=result.building.name or result.provenance.files[0].name,
        title_block=Facts(
            (
                ("Project", project.number),
                ("Code", result.code_title),
                ("Date", date.today().isoformat()),
                *((label, text) for label, text in optional.items() if text),
                ("Prepared by", project.prepared_by),
                ("Checked by", project.checked_by),
            )
        ),
        summary=tuple(_summary(result)),
        sections=(*body, *([unconfirmed_section(unconfirmed)] if unconfirmed else [])),
        checksum=result.provenance.checksum,
    )


def _sections(result: AuditResult, for_workbook: bool) -> Iterator[Section]:
    findings = result.findings
    yield section("Inputs and assumptions", sections.inputs(result))
    yield section("Storeys and seismic weight", sections.weight(result))
    yield section("Equivalent static method, recomputed", sections.static_method(result))
    yield section("Modes", sections.modes(result, for_workbook))
    yield section("Scale factor to enter", sections.scale_factors(result))
    ratios = storey_ratios(findings.checks, result.model.storeys)
    yield section("Storey results", (*sections.storey_results(result, not for_workbook), *ratios))
    yield section("Checks on the model's results", listed_checks(findings.checks, for_workbook))
    yield section("The code's other requirements", (Checks(findings.other_checks),))


def _summary(result: AuditResult) -> Iterator[Block]:
    findings = result.findings
    yield VerdictBanner(result.verdict, verdict_words(result))
    yield Facts((("Model", model_words(result)), *findings.summary, *case_names(result)))
    yield sections.comparison(result)
    yield from governing_blocks(result.checks)
    wanting = unchecked_titles(findings.checks)
    others = len(unchecked_titles(findings.other_checks))
    text = f"Not checked, for want of input: {'; '.join(wanting)}. " if wanting else ""
    yield Notice(f"{text}{others} more requirements cannot be seen in an export.", "warning")
    yield from first_warnings(result.warnings)
