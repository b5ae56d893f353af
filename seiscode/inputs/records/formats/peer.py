"""PEER AT2, in the styles of the first database, NGA-West1 and NGA-West2."""

import re

from seiscode.inputs.records.acceleration_units import find_units
from seiscode.inputs.records.channel import Channel, not_acceleration, other_quantity
from seiscode.inputs.records.lines import NUMBER, Lines, tidy

NAME = "PEER"

_QUANTITY = r"time (?:history|series).{0,20}units"
_LABELS_FIRST = rf"NPTS\s*=\s*(\d+)[\s,;]*DT\s*=\s*({NUMBER})"
_NUMBERS_FIRST = rf"^\W*(\d+)[\s,]+({NUMBER})[\s,]+NPTS\W+DT"
_DATE = re.compile(r"\d{1,4}/\d{1,2}/\d{1,4}(?:,? +\d\d?:?\d\d(?::[\d.]+)?(?= *,))?")


def recognises(head: Lines) -> bool:
    opening = head.part(0, 6)
    counted = [i for i, _ in opening.matches(f"{_LABELS_FIRST}|{_NUMBERS_FIRST}")]
    return any(index + 1 in counted for index, _ in opening.matches(_QUANTITY))


def read(lines: Lines) -> list[Channel]:
    # Some users join the three components, or acceleration and velocity, in one file.
    starts = [index for index, _ in lines.matches(_QUANTITY)]
    wanted = [index for index in starts if not other_quantity(lines[index])]
    if not wanted:
        raise not_acceleration(other_quantity(lines[starts[0]]) or "", lines.place(starts[0]))
    return [_channel(lines, index) for index in wanted]


def _channel(lines: Lines, quantity_line: int) -> Channel:
    sizes = lines.part(quantity_line + 1, quantity_line + 2)
    pattern = _LABELS_FIRST if sizes.field(_LABELS_FIRST) else _NUMBERS_FIRST
    _, size = sizes.require(pattern, "NPTS and DT")
    event, station, name = _title(lines[quantity_line - 1] if quantity_line else "")
    return Channel(
        name,
        lines.block(quantity_line + 2).samples(int(size[1])),
        float(size[2]),
        find_units(lines[quantity_line].lower().rpartition("units")[2]),
        event,
        station,
    )


def _title(line: str) -> tuple[str, str, str]:
    """Event, station and component. Names hold commas too, so the date parts the first two."""
    title = re.sub(r"\([^()]*\)?$", "", tidy(line)).strip(" ,")
    rest, comma, name = title.rpartition(",")
    if not comma:
        return title, "", ""
    date = _DATE.search(rest + ",")
    split = date.end() if date else len(rest.partition(",")[0])
    return rest[:split], rest[split:].strip(" ,"), name.strip()
