"""Which components shake the building, together or in turn, and along which direction."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePath

import numpy as np

from seiscode.errors import InputError, Problem
from seiscode.jobs.history.options import MAX_MOTIONS, HistoryOptions
from seiscode.jobs.motion.records import label_of, numbered
from seiscode.jobs.refusals import refusal
from seiscode.motion.record import Record
from seiscode.units import Array, Direction, across

_ALIKE = 0.9999
"""The correlation of two copies, whose samples may be rounded differently."""


@dataclass(frozen=True, eq=False)
class GroundMotion:
    """One record, or a pair that acts at once."""

    label: str
    records: Mapping[Direction, Record]
    scale: float

    @property
    def dt_s(self) -> float:
        return next(iter(self.records.values())).dt_s

    @property
    def n_samples(self) -> int:
        return max(record.n_samples for record in self.records.values())

    def samples(self, directions: Sequence[Direction], zeros: int = 0) -> Array:
        """(samples, directions), scaled. The shorter of a pair ends in zeros."""
        samples = np.zeros((self.n_samples + zeros, len(directions)))
        for column, direction in zip(samples.T, directions, strict=True):
            record = self.records[direction]
            column[: record.n_samples] = self.scale * record.acc_m_s2
        return samples


def ground_motions(
    records: Sequence[Record], second: Sequence[Record], options: HistoryOptions
) -> tuple[GroundMotion, ...]:
    groups = _groups(records, second, options.pairs)
    if not 0 < len(groups) <= MAX_MOTIONS:
        raise InputError(f"There are {len(groups):,} records or pairs; give 1 to {MAX_MOTIONS}.")
    count = f"the number of records or pairs is {len(groups)}."
    if len(options.scale) not in (1, len(groups)):
        cause = f"there are {len(options.scale)} factors, but {count} Give one, or one for each."
        raise refusal("scale", cause)
    if (options.histories_of or 1) > len(groups):
        raise refusal("histories_of", f"there is no record {options.histories_of}: {count}")
    scales = options.scale * (len(groups) // len(options.scale))
    directions = (options.direction, across(options.direction))
    for group in groups:
        _check(group)
    labels = numbered(" + ".join(map(_name, group)) for group in groups)
    return tuple(
        GroundMotion(label, dict(zip(directions, group, strict=False)), scale)
        for label, group, scale in zip(labels, groups, scales, strict=True)
    )


def once_each(records: Sequence[Record]) -> tuple[list[Record], list[str]]:
    """The records, less those that repeat a file in another format, and a note of any left out.

    A selected or matched suite is written in two formats, side by side in one folder.
    """
    kept: list[Record] = []
    copies = []
    by_stem: dict[str, list[Record]] = {}
    for record in records:
        namesakes = by_stem.setdefault(PurePath(record.file).stem, [])
        if any(
            other.file != record.file
            and math.isclose(other.pga_g, record.pga_g, rel_tol=1e-3)
            and _are_alike(other, record)
            for other in namesakes
        ):
            copies.append(record.file)
        else:
            namesakes.append(record)
            kept.append(record)
    if not copies:
        return kept, []
    others = f" and {len(copies) - 1} more" * (len(copies) > 1)
    return kept, [f"Left out, as the same record in another format: {copies[0]}{others}."]


def count_different(motions: Sequence[GroundMotion]) -> int:
    """A motion given again, at any scale or turned about, adds nothing to a mean."""
    seen: list[Record] = []
    count = 0
    for motion in motions:
        records = motion.records.values()
        if not any(_are_alike(one, other) for one in records for other in seen):
            seen += records
            count += 1
    return count


def _are_alike(one: Record, other: Record) -> bool:
    if one.n_samples != other.n_samples or not math.isclose(one.dt_s, other.dt_s, rel_tol=1e-6):
        return False
    a, b = one.acc_m_s2, other.acc_m_s2
    return bool((a @ b) ** 2 > _ALIKE**2 * (a @ a) * (b @ b))


def motion_warnings(motions: Sequence[GroundMotion]) -> Iterator[str]:
    if (different := count_different(motions)) < len(motions):
        yield (
            f"Some records repeat others. Of the {len(motions)} motions, the count for the "
            f"borrowed rule is {different}."
        )
    for motion in motions:
        records = motion.records.values()
        for record in records:
            yield from (f"{_name(record)}: {warning}" for warning in record.warnings)
            if record.vertical:
                yield f"{_name(record)} is vertical, but shakes the building sideways here."
        if len(records) > 1 and _are_alike(*records):
            yield f"{motion.label}: the two components are the same motion."
        for what in ("event", "station"):
            if len({getattr(record, what) for record in records} - {""}) > 1:
                yield f"{motion.label}: the two components name different {what}s."


def _groups(
    records: Sequence[Record], second: Sequence[Record], pairs: bool
) -> list[tuple[Record, ...]]:
    if second and pairs:
        raise refusal("pairs", "give second components or pairs, not both.")
    if second and len(second) != len(records):
        raise refusal(
            "second",
            f"each first component needs one second, but their numbers are {len(records)} and "
            f"{len(second)}.",
        )
    if pairs and len(records) % 2:
        cause = f"the horizontal components must come in twos, but their number is {len(records)}."
        raise refusal("pairs", cause)
    if pairs:
        return list(zip(records[::2], records[1::2], strict=True))
    return list(zip(records, second, strict=True)) if second else [(r,) for r in records]


def _name(record: Record) -> str:
    return label_of(record) or "Record"


def _check(group: Sequence[Record]) -> None:
    for record in group:
        if record.n_samples < 2 or not record.acc_m_s2.any():
            raise InputError(Problem("there is no motion in this record.", _name(record)))
    first, last = group[0], group[-1]
    if not math.isclose(first.dt_s, last.dt_s, rel_tol=1e-6):
        raise InputError(
            f"{_name(first)} and {_name(last)} cannot act together: their steps are "
            f"{first.dt_s:g} s and {last.dt_s:g} s. Resample one with seiscode record."
        )
