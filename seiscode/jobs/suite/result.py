"""What the results of selection and matching share."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from seiscode.analysis.provenance import InputFile, Provenance
from seiscode.analysis.result import DesignResult
from seiscode.errors import InputError, Problem
from seiscode.jobs.motion.records import Motion, with_records
from seiscode.jobs.suite.candidates import LeftOut
from seiscode.jobs.suite.options import TargetOptions
from seiscode.jobs.suite.target import Target
from seiscode.motion.record import Record
from seiscode.units import Array
from seiscode.working import Check, Verdict, verdict_of

_MOST_CAUSES_LISTED = 12


@dataclass(frozen=True, eq=False)
class Component:
    """One record before and after. Spectra are at the target's `period_s`."""

    number: int
    """Its place in the suite, from 1. The two of a pair share it."""
    original: Motion
    final: Motion
    original_psa_g: Array
    final_psa_g: Array
    letter: str
    """In a pair a or b, and otherwise empty."""

    @property
    def name(self) -> str:
        return f"{self.number}{self.letter}"


@dataclass(frozen=True, eq=False)
class SuiteResult:
    target: Target
    checks: tuple[Check, ...]
    left_out: tuple[LeftOut, ...]
    unread: tuple[str, ...]
    """The files that could not be read, each with its cause."""
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    provenance: Provenance

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.checks)


def nothing_usable(cause: str, left_out: Sequence[LeftOut], unread: Sequence[str]) -> InputError:
    causes = [*(f"Left out {one.label}: {one.cause}" for one in left_out), *unread]
    if (more := len(causes) - _MOST_CAUSES_LISTED) > 0:
        causes[_MOST_CAUSES_LISTED:] = [f"{more} more were left out."]
    return InputError(Problem(cause), *causes)


def scaled(record: Record, factor: float) -> Record:
    """The ground's state at the first sample scales too, or the displacement would drift."""
    return replace(
        record,
        acc_m_s2=factor * record.acc_m_s2,
        initial_velocity_m_s=factor * record.initial_velocity_m_s,
        initial_displacement_m=factor * record.initial_displacement_m,
    )


def provenance_of(
    options: TargetOptions, design: DesignResult | None, records: Iterable[Record]
) -> Provenance:
    """The options count as an input, since they may hold the whole target."""
    asked = hashlib.sha256(options.model_dump_json(exclude_unset=True).encode()).hexdigest()
    read = with_records(design.provenance if design else Provenance(), records)
    return Provenance((*read.files, InputFile("Options", asked)))
