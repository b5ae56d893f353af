"""USGS SMC: 11 lines of text, 48 integers, 50 reals, comments, and one component in cm/s²."""

import re

import numpy as np

from seiscode.inputs.records.channel import (
    UNCORRECTED,
    Channel,
    in_structure,
    other_quantity,
    refusal,
    refuse_other_quantity,
)
from seiscode.inputs.records.lines import Lines, tidy

NAME = "USGS SMC"

_OPENING = r"^\s*(\d)\s+(?:(?:un)?corrected|unknown|velocity|displacement|response|fourier)"
_INTEGERS_START, _REALS_START, _COMMENTS_START = 11, 17, 27
_MISSING_REAL = 1e38
_STRUCTURES = {1: "building", 2: "bridge", 3: "dam", 4: "other structure"}
_UNKNOWN_TYPE = (
    "The file's type is UNKNOWN. It was read as acceleration in cm/s², as the SMC format lays down."
)


def recognises(head: Lines) -> bool:
    return head.opens_with(_OPENING)


def read(lines: Lines) -> list[Channel]:
    # Some users join the components, or acceleration and velocity, in one file.
    sections = lines.sections(_OPENING)
    wanted = [section for section in sections if not other_quantity(section[0])]
    return [_channel(section) for section in wanted or sections[:1]]


def _channel(lines: Lines) -> Channel:
    kind = lines[0].upper()
    start = next(
        (i for i in range(_COMMENTS_START, len(lines)) if not lines[i].lstrip().startswith("|")),
        None,
    )
    if start is None:
        raise lines.cut_short()
    comments = lines.part(_COMMENTS_START, start)
    described = comments.field(r"(\w+) time (?:history|series)") if "UNKNOWN" in kind else kind
    refuse_other_quantity(described, lines.place())
    integers = lines.part(_INTEGERS_START, _REALS_START).numbers(10)
    reals = lines.part(_REALS_START, _COMMENTS_START).numbers(15)
    if (len(integers), len(reals)) != (48, 50) or not np.isfinite(integers).all():
        raise refusal("the header is not 48 integers and 50 reals.", lines.place(_INTEGERS_START))
    # The format's description counts the header values from 1.
    integer, real = dict(enumerate(map(int, integers), 1)), dict(enumerate(map(float, reals), 1))
    if not 0 < real[2] < _MISSING_REAL:
        raise refusal(
            "the header has no sampling rate: the record was digitised at uneven steps. "
            "Give the corrected file of this record.",
            lines.place(_REALS_START),
        )
    start = max(start, _COMMENTS_START + integer[16])
    values = lines.block(start).samples(integer[17], 14 if integer[47] == 8 else 10)
    place = lines.part(5, 6)
    name = place.field(r"component\s*=\s*(.*)") or comments.field(r",\s*(\w+)\s*\(.*station")
    station = place.field(r"station\s*=\s*(.*?)\s*(?:component\s*=|$)")
    peaks = [abs(real[i]) for i in (30, 32) if abs(real[i]) < _MISSING_REAL]
    warnings = [UNCORRECTED] if "UNCORRECTED" in kind else []
    if "UNKNOWN" in kind:
        warnings.append(_UNKNOWN_TYPE)
    if integer[19] in _STRUCTURES:
        warnings.append(in_structure(f"{_STRUCTURES[integer[19]]}: {station}"))
    return Channel(
        name,
        values,
        1 / real[2],
        "cm/s2",
        event=tidy(re.sub(r"^\s*\*", "", lines[3])),
        station=station,
        vertical=integer[13] in (0, 180),
        stated_peak=f"{max(peaks):g}" if peaks else "",
        warnings=tuple(warnings),
    )
