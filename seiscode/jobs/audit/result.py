"""Another program's results + code -> one result."""

from collections.abc import Iterator
from dataclasses import dataclass

from seiscode.analysis.provenance import Provenance
from seiscode.building.description import Building
from seiscode.building.reported import Chosen, Modes, ReportedModel
from seiscode.codes.audit import AuditFindings, AuditingCode
from seiscode.codes.registry import code_named
from seiscode.errors import InputError, Problem
from seiscode.jobs.audit.cases import why_not_seismic
from seiscode.working import Check, Verdict, verdict_of


@dataclass(frozen=True, eq=False)
class AuditResult:
    building: Building
    """For its name, code and settings. The storeys are the model's."""
    provenance: Provenance
    code_title: str
    model: ReportedModel
    modes: Modes | None
    cases: Chosen
    own_weight_kN: float | None
    findings: AuditFindings
    warnings: tuple[str, ...]

    @property
    def checks(self) -> tuple[Check, ...]:
        return (*self.findings.checks, *self.findings.other_checks)

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.checks)

    @property
    def cases_left(self) -> tuple[str, ...]:
        taken = {name for found in self.cases.values() for name in found.names}
        return tuple(dict.fromkeys(c.name for c in self.model.cases if c.name not in taken))


def audit_model(
    building: Building,
    model: ReportedModel,
    modes: Modes | None,
    cases: Chosen,
    provenance: Provenance,
    own_weight_kN: float | None = None,
) -> AuditResult:
    code = code_named(building.code)
    if not isinstance(code, AuditingCode):
        raise InputError(Problem("an audit is made to IS 1893 only.", key=("code",)))
    findings = code.auditor()(building, model, modes, cases, own_weight_kN)
    warnings = tuple(dict.fromkeys((*_case_warnings(cases), *model.warnings, *findings.warnings)))
    return AuditResult(
        building, provenance, code.title, model, modes, cases, own_weight_kN, findings, warnings
    )


def _case_warnings(cases: Chosen) -> Iterator[str]:
    taken = [case for found in cases.values() for case in found.cases]
    if not taken:
        yield "No seismic case was found, so nothing that needs one is checked."
    for case in taken:
        if doubt := why_not_seismic(case):
            yield f'"{case.name}" is taken as you named it, although {doubt}.'
