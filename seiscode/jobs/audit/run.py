"""Auditing an ETABS model."""

from collections.abc import Sequence

from seiscode.analysis.provenance import InputFile, Provenance
from seiscode.codes.audit import AuditingCode
from seiscode.codes.registry import code_named
from seiscode.errors import InputError, Problem, gather
from seiscode.inputs.etabs.reader import read_export
from seiscode.inputs.source import Source
from seiscode.jobs.audit.cases import case_warnings, choose_cases, choose_modes, named_cases
from seiscode.jobs.audit.options import AuditOptions
from seiscode.jobs.audit.result import AuditResult
from seiscode.jobs.audit.settings import read_settings
from seiscode.jobs.refusals import refusal


def run_audit(
    options: AuditOptions, exports: Sequence[Source], settings_file: Source | None = None
) -> AuditResult:
    """`settings_file` gives the settings that `options` leave out, and weights to compare with."""
    problems: list[Problem] = []
    model = gather(problems, read_export, exports)
    settings = gather(problems, read_settings, options, settings_file)
    if settings:
        problems += settings.missing
    cases = model and gather(problems, choose_cases, model, named_cases(options))
    modes = gather(problems, choose_modes, model, options.modal_case) if model else None
    if problems or not (model and settings and cases):
        raise InputError(*problems)
    files = (InputFile(s.name, s.sha256) for s in (*exports, *settings.sources))
    provenance = Provenance(tuple(dict.fromkeys(files)), model.notes)
    building, weight_kN = settings.building, settings.weight_kN
    try:
        if not isinstance(code := code_named(building.code), AuditingCode):
            raise refusal("code", "an audit is made to IS 1893 only.")
        findings = code.auditor()(building, model, modes, cases, weight_kN)
    except InputError as error:
        raise settings.locate(error) from None
    warnings = tuple(dict.fromkeys((*case_warnings(cases), *model.warnings, *findings.warnings)))
    return AuditResult(
        building, provenance, code.title, model, modes, cases, weight_kN, findings, warnings
    )
