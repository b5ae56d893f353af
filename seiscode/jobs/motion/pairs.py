"""Which components make a pair for RotD50 and RotD100."""

import math
import re
from collections.abc import Iterator, Sequence

from seiscode.jobs.refusals import refusal
from seiscode.motion.record import Record

_SQUARE_WITHIN_DEG = 2
_LENGTHS_AGREE = 0.99


def pair_up(records: Sequence[Record]) -> list[tuple[int, int]]:
    """Indices of the horizontal components, two by two in the order given."""
    horizontal = [index for index, record in enumerate(records) if not record.vertical]
    if not horizontal or len(horizontal) % 2:
        raise refusal(
            "rotd",
            f"the horizontal components must come in pairs, but their number is {len(horizontal)}. "
            "Give two files, or name two components of one file.",
        )
    pairs = list(zip(horizontal[::2], horizontal[1::2], strict=True))
    for first, second in ((records[i], records[j]) for i, j in pairs):
        if cause := _mismatch(first, second):
            raise refusal("rotd", f"{_names(first, second)} are not a pair: {cause}")
    return pairs


def pair_warnings(first: Record, second: Record) -> Iterator[str]:
    names = _names(first, second)
    shorter_s, longer_s = sorted((first.duration_s, second.duration_s))
    if shorter_s < _LENGTHS_AGREE * longer_s:
        yield f"{names} differ in length. RotD uses the first {shorter_s:g} s of each."
    if first.event and second.event and first.event != second.event:
        yield f'{names} name different events: "{first.event}" and "{second.event}".'
    one, other = _azimuth_deg(first), _azimuth_deg(second)
    if one is not None and other is not None and abs((one - other) % 180 - 90) > _SQUARE_WITHIN_DEG:
        yield f"{names} do not seem to be at right angles, which RotD takes them to be."


def _mismatch(first: Record, second: Record) -> str:
    if first.station and second.station and first.station != second.station:
        return f'they are from different stations, "{first.station}" and "{second.station}".'
    if not math.isclose(first.dt_s, second.dt_s, rel_tol=1e-6):
        return f"their steps are {first.dt_s:g} s and {second.dt_s:g} s. Resample to one step."
    if first.n_samples == second.n_samples and (first.acc_m_s2 == second.acc_m_s2).all():
        return "they are the same motion."
    return ""


def _names(first: Record, second: Record) -> str:
    return f"{first.file} ({first.name}) and {second.file} ({second.name})"


def _azimuth_deg(record: Record) -> int | None:
    """From names such as "090" and "Chan 1: 360 Deg". "1" and "2" only count components."""
    found = re.search(r"^(0|\d{2,3})$|(\d+) ?deg", record.name, re.IGNORECASE)
    return int(found[1] or found[2]) if found else None
