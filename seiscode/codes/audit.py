"""What a code finds in another program's model."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

from seiscode.building.description import Building
from seiscode.building.reported import Chosen, Modes, ReportedModel
from seiscode.codes.interface import Scaling, StaticLoad
from seiscode.units import Array, Direction
from seiscode.working import Check, Step, Table


@dataclass(frozen=True)
class FirstRunFactor:
    """The factor of a spectrum case that makes one kind of function the design spectrum."""

    function: str
    plateau: float
    """The function's largest value, by which the engineer can tell which kind a model has."""
    m_s2: float


@dataclass(frozen=True, eq=False)
class AuditedDirection:
    period_s: float | None
    """The code's. None without the building's height."""
    load: StaticLoad | None
    """None without height or weight."""
    working: tuple[Step | Table, ...]
    modal_base_shear_kN: float | None
    """Of the code's spectrum on the model's periods and mass ratios."""
    scaling: Scaling | None
    first_run: tuple[FirstRunFactor, ...]
    drift_ratio: Array | None
    """As checked."""
    drift_limit: Array
    drift_note: str


@dataclass(frozen=True, eq=False)
class AuditFindings:
    summary: tuple[tuple[str, str], ...]
    parameters: tuple[Step, ...]
    weight: Step | None
    directions: Mapping[Direction, AuditedDirection]
    checks: tuple[Check, ...]
    """Those that a model's tables can settle."""
    other_checks: tuple[Check, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]


Auditor = Callable[[Building, ReportedModel, Modes | None, Chosen, float | None], AuditFindings]
"""Of the building only the settings count. The number is the engineer's own weight in kN."""


@runtime_checkable
class AuditingCode(Protocol):
    def auditor(self) -> Auditor: ...
