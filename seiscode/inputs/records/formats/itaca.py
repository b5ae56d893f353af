"""The older ITACA files (.cor.acc): ten labelled lines, then five values per line."""

from seiscode.inputs.records.acceleration_units import find_units
from seiscode.inputs.records.channel import UNCORRECTED, Channel, refuse_other_quantity
from seiscode.inputs.records.lines import NUMBER, Lines

NAME = "ITACA"

_OPENING = r"^\s*Event Date\s*&\s*Time"


def recognises(head: Lines) -> bool:
    return head.opens_with(_OPENING) and bool(head.field(r"^\s*(Number of Data)"))


def read(lines: Lines) -> list[Channel]:
    return [_channel(section) for section in lines.sections(_OPENING)]


def _channel(lines: Lines) -> Channel:
    top = lines.part(0, 20)
    index, stated = top.require(r"^\s*\w+ time (?:series|history) in\b(.*)", '"time series in"')
    refuse_other_quantity(stated[0], lines.place(index))
    count = int(top.require(r"Number of Data\s*:\s*(\d+)", "number of data")[1][1])
    name = top.field(r"Orientation\s*:(.*)")
    raw = top.field(r"Processing Info\s*:\s*(uncorrected|unprocessed|none)")
    return Channel(
        name,
        lines.block(index + 1).samples(count, width=14),
        top.number(rf"Time Increment\s*\(s\)\s*:\s*({NUMBER})"),
        find_units(stated[1]),
        event=top.field(rf"{_OPENING}\s*:(.*)"),
        station=top.field(r"Station Code[^:]*:(.*)"),
        stated_peak=top.field(rf"^\s*PGA[^:]*:\s*({NUMBER})"),
        warnings=(UNCORRECTED,) if raw else (),
    )
