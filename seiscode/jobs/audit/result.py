"""The result of auditing another program's model."""

from dataclasses import dataclass

from seiscode.analysis.provenance import Provenance
from seiscode.building.description import Building
from seiscode.building.reported import Chosen, Modes, ReportedModel
from seiscode.codes.audit import AuditFindings
from seiscode.units import Direction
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

    def model_period_s(self, direction: Direction) -> float | None:
        mode = self.modes.fundamental(direction) if self.modes else None
        return float(self.modes.period_s[mode]) if self.modes and mode is not None else None
