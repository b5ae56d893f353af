"""Auditing an ETABS model."""

from collections.abc import Sequence

from seiscode.analysis.provenance import InputFile, Provenance
from seiscode.errors import InputError, Problem, gather
from seiscode.inputs.etabs.reader import read_export
from seiscode.inputs.source import Source
from seiscode.jobs.audit.cases import METHODS, Named, choose_cases, choose_modes
from seiscode.jobs.audit.options import AuditOptions, CaseOptions
from seiscode.jobs.audit.result import AuditResult, audit_model
from seiscode.jobs.audit.settings import read_settings
from seiscode.units import DIRECTIONS


def run_audit(
    options: AuditOptions, exports: Sequence[Source], building: Source | None = None
) -> AuditResult:
    """`building` gives the settings that `options` leave out, and weights to compare with."""
    problems: list[Problem] = []
    model = gather(problems, read_export, exports)
    settings = gather(problems, read_settings, options, building)
    if settings:
        problems += settings.lacking
    cases = model and gather(problems, choose_cases, model, named_cases(options))
    modes = gather(problems, choose_modes, model, options.modal_case) if model else None
    if problems or not (model and settings and cases):
        raise InputError(*problems)
    files = (InputFile(s.name, s.sha256) for s in (*exports, *settings.sources))
    provenance = Provenance(tuple(dict.fromkeys(files)), model.notes)
    try:
        return audit_model(settings.building, model, modes, cases, provenance, settings.weight_kN)
    except InputError as error:
        raise settings.locate(error) from None


def named_cases(options: CaseOptions) -> Named:
    return {(m, d): getattr(options, f"{m}_{d}") for m in METHODS for d in DIRECTIONS}
