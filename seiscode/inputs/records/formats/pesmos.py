"""PESMOS, the Indian national strong-motion network. Fields are found by label, not by line."""

from seiscode.inputs.records.acceleration_units import find_units
from seiscode.inputs.records.channel import (
    Channel,
    check_limit,
    count_mismatch,
    refusal,
    refuse_other_quantity,
)
from seiscode.inputs.records.lines import NUMBER, Lines

NAME = "PESMOS"

_OPENING = r"^\s*Origin Time"
_HEADER_LINES = 40
_IS = r"(?:\s*\(\w+\.?\))?[\s:=]*"


def recognises(head: Lines) -> bool:
    labels = (r"^\s*(Sampling Rate)", r"^\s*(Record Duration|\w+ data\s+in\b)")
    return head.opens_with(_OPENING) and all(map(head.field, labels))


def read(lines: Lines) -> list[Channel]:
    return [_channel(section) for section in lines.sections(_OPENING)]


def _channel(lines: Lines) -> Channel:
    top = lines.part(0, _HEADER_LINES)
    index, stated = top.require(r"^\s*(acc|vel|dis)\w* data\s+in\b(.*)", '"Acceleration data in"')
    refuse_other_quantity(stated[0], lines.place(index))
    rate_hz = float(top.require(rf"Sampling Rate{_IS}({NUMBER})", "sampling rate")[1][1])
    if not 0 < rate_hz < 1e6:
        raise refusal(f"the sampling rate is {rate_hz:g} Hz.", lines.place())
    start = max(i for i, _ in top.matches("[a-z]{4}") if i <= index + 3) + 1
    values = lines.block(start).numbers()
    if duration := top.field(rf"Record Duration{_IS}(\d{{1,9}}\.?\d*)"):
        count = round(rate_hz * float(duration))
        check_limit(count)
        # The duration is rounded, and may count the steps or the samples.
        last_digit_s = 10.0 ** -len(duration.partition(".")[2])
        if abs(len(values) - count) > 1 + rate_hz * min(last_digit_s, 0.1):
            raise count_mismatch(count, len(values), lines.place(start))
    name = top.field(r"^\s*Direction[\s:=]*(.*)")
    event = (top.field(r"^\s*Region[\s:=]*(.*)"), top.field(r"Origin Time[\s:=]*(.*)"))
    return Channel(
        name,
        values,
        1 / rate_hz,
        find_units(stated[2]),
        event=", ".join(filter(None, event)),
        station=top.field(r"Station Code[\s:=]*(.*)"),
        stated_peak=top.field(rf"Max\.? Acceleration[\s:=]*({NUMBER})"),
    )
