"""GeoNet V2A and V1A (New Zealand): 16 lines of text and 10 of numbers before each component."""

import math

from seiscode.inputs.records.acceleration_units import find_units
from seiscode.inputs.records.channel import UNCORRECTED, Channel
from seiscode.inputs.records.lines import NUMBER, Lines, tidy

NAME = "GeoNet"

_OPENING = r"^\s*(?:Un)?corrected accelerogram"
_TEXT_LINES, _COUNTS_LINE, _HEADER_LINES = 16, 19, 26
_PER_LINE, _WIDTH = 10, 8


def recognises(head: Lines) -> bool:
    return head.opens_with(_OPENING) and bool(head.part(1, 2).field(r"^\s*(Site)\b"))


def read(lines: Lines) -> list[Channel]:
    return [_channel(section) for section in lines.sections(_OPENING)]


def _channel(lines: Lines) -> Channel:
    top = lines.part(0, _TEXT_LINES)
    count = int(top.require(r"Number of points\s*(\d+)", "number of points")[1][1])
    # Velocity and displacement follow with no line between, so only the count ends the block.
    stop = _HEADER_LINES + math.ceil(count / _PER_LINE)
    values = lines.part(_HEADER_LINES, stop).samples(count, _WIDTH)
    later_counts = lines.part(_COUNTS_LINE, _COUNTS_LINE + 1).numbers(_WIDTH)[4:6]
    if len(rest := lines.block(stop)) > 1:
        rest.require_lines(int(later_counts.clip(0, count).sum()), _PER_LINE)
    name = top.field(r"^\s*Component\s+(\S+)")
    scale = top.number(rf"in units of\s*({NUMBER})\s*mm/s/s") or 1.0
    step = top.field(rf"at\s*({NUMBER})\s*s\w* intervals")
    step = step or top.field(rf"at intervals of\s*({NUMBER})\s*s")
    peak_line = top.field(r"^\s*Acceleration\s*:(.*)")
    return Channel(
        name,
        values * scale,
        float(step) if step else None,
        find_units(peak_line),
        event=f"{tidy(top[6])}, {tidy(top[7])}",
        station=tidy(top.field(r"^\s*Site\s+(\S+)") + " " + top[2]),
        stated_peak=top.field(rf"^\s*Acceleration\s*:\s*peak\s*({NUMBER})"),
        warnings=(UNCORRECTED,) if top[0].lstrip().lower().startswith("un") else (),
    )
