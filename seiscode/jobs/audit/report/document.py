"""The audit report as a whole, and its first page."""

from collections.abc import Iterator

from seiscode.jobs.audit.report import sections
from seiscode.jobs.audit.report.summary import comparison, opening_facts, verdict_words
from seiscode.jobs.audit.result import AuditResult
from seiscode.report.check_digest import unchecked_titles
from seiscode.report.checks import first_warnings, governing_blocks, listed_checks, storey_ratios
from seiscode.report.compose import building_document, section, with_unconfirmed
from seiscode.report.document import Block, Checks, Document, Facts, Notice, Section, VerdictBanner

_DETAILS = ("Code", "Date", "Client", "Revision")


def audit_document(result: AuditResult, for_workbook: bool = False) -> Document:
    kind = f"Seismic audit of a model in {result.model.program}"
    summary, body = _summary(result), with_unconfirmed(_sections(result, for_workbook))
    return building_document(
        kind, result.building, result.provenance, summary, body, result.code_title, _DETAILS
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
    yield Facts(tuple(opening_facts(result)))
    yield comparison(result)
    yield from governing_blocks(result.checks)
    unchecked = unchecked_titles(findings.checks)
    others = len(unchecked_titles(findings.other_checks))
    text = f"Not checked, for want of input: {'; '.join(unchecked)}. " if unchecked else ""
    yield Notice(f"{text}{others} more requirements cannot be seen in an export.", "warning")
    yield from first_warnings(result.warnings)
