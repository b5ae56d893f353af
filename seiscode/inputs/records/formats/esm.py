"""The "KEY: value" header (DYNA) of ESM, ITACA and AFAD, then one value per line."""

import re

from seiscode.inputs.records.acceleration_units import parse_units
from seiscode.inputs.records.channel import (
    SURFACE_DEPTH_M,
    UNCORRECTED,
    Channel,
    below_ground,
    not_acceleration,
    refusal,
    refuse_other_quantity,
)
from seiscode.inputs.records.lines import NUMBER, Lines

NAME = "ESM"

_OPENING = r"^\s*EVENT_NAME\s*:"
_LONGEST_HEADER = 120


def recognises(head: Lines) -> bool:
    return head.opens_with(_OPENING) and bool(head.field(r"^\s*(EVENT_DATE_YYYYMMDD|NDATA)\s*:"))


def read(lines: Lines) -> list[Channel]:
    return [_channel(section) for section in lines.sections(_OPENING)]


def _channel(lines: Lines) -> Channel:
    start = max(i for i, _ in lines.part(0, _LONGEST_HEADER).matches(r"^\s*[A-Z][^:]*:")) + 1
    top = lines.part(0, start)

    def value(key: str, form: str = ".*") -> str:
        return top.field(rf"^\s*{key}\s*:\s*({form})")

    kind, stated_units = value("DATA_TYPE"), value("UNITS")
    refuse_other_quantity(kind)
    if kind and "ACC" not in kind.upper():
        raise not_acceleration(f'data of type "{kind}"')
    units = parse_units(stated_units)
    if stated_units and not units:
        raise refusal(f'the units are "{stated_units}", which is not a unit of acceleration.')
    count = int(top.require(r"^\s*NDATA\s*:\s*(\d+)", "NDATA")[1][1])
    name = value("STREAM") or value("COMPONENT")
    raw = re.match("none|unprocessed|not proc", value("PROCESSING"), re.I) or "UNPROC" in kind
    warnings = [UNCORRECTED] if raw else []
    if (depth_m := float(value("SENSOR_DEPTH_M", NUMBER) or 0)) > SURFACE_DEPTH_M:
        warnings.append(below_ground(f"{depth_m:g} m down"))
    event = (value("EVENT_NAME") or value("EVENT_ID"), value("EVENT_DATE_YYYYMMDD"))
    return Channel(
        name,
        lines.block(start).samples(count),
        top.number(rf"^\s*SAMPLING_INTERVAL_S\s*:\s*({NUMBER})"),
        units,
        event=", ".join(filter(None, event)),
        station=" ".join(filter(None, (value("STATION_CODE"), value("STATION_NAME")))),
        vertical=name.upper().endswith("Z"),
        stated_peak=value(r"PGA_CM/S\^2", NUMBER) if units == "cm/s2" else "",
        warnings=tuple(warnings),
    )
