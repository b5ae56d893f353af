"""COSMOS Strong Motion Data Format 1.20, corrected (V2c) or uncorrected (V1c)."""

import math
import re

from seiscode.inputs.records.acceleration_units import M_S2_PER_UNIT, find_units
from seiscode.inputs.records.channel import (
    SURFACE_DEPTH_M,
    UNCORRECTED,
    Channel,
    below_ground,
    in_structure,
    not_acceleration,
    other_quantity,
    refusal,
)
from seiscode.inputs.records.lines import NUMBER, Lines, tidy

NAME = "COSMOS"

_OPENING = r"\(Format v\s*[\d.]+ with\s*\d+ text lines"
_DATA = r"^\s*(\d+)\s.*\b(?:pts|points)\b.*units\s*=(.*)"
_UNITS_BY_CODE = {2: "g", 4: "cm/s2", 7: "in/s2", 10: "cm/s2", 11: "mg"}
_COUNTS_CODE = 50
_STRUCTURES = {10: "building", 11: "bridge", 12: "dam", 13: "wharf", 14: "tunnel", 15: "lifeline"}
_VERTICAL_AZIMUTHS = (400, 401, 402)

Header = dict[int, float]
"""The known values of a numeric header, counted from 1 as the format's description does."""


def recognises(head: Lines) -> bool:
    return head.opens_with(_OPENING)


def read(lines: Lines) -> list[Channel]:
    sections = lines.sections(_OPENING)
    wanted = [section for section in sections if not _quantity(section)]
    if not wanted:
        raise not_acceleration(_quantity(lines) or "", lines.place())
    channels = [_channel(section) for section in wanted]
    if not sections[-1].field(r"^\s*(End.of.data)") and len(sections) > 1:
        raise lines.cut_short()
    return channels


def _quantity(lines: Lines) -> str | None:
    return other_quantity(lines[0].partition("(")[0])


def _channel(lines: Lines) -> Channel:
    index, data = lines.require(_DATA, "line that announces the data")
    top = lines.part(0, index)
    missing = top.number(rf"unknown/unspecified\s*:\s*({NUMBER})") or -999.0
    integer, real = _header(top, "Integer", missing), _header(top, "Real", missing)
    code = re.search(r"\(\s*(\d+)\)", data[2])
    if "count" in data[2].lower() or (code and int(code[1]) == _COUNTS_CODE):
        cause = "the data are raw counts (Volume 0). Give the V1 or V2 file of this record."
        raise refusal(cause, lines.place(index))
    units = find_units(data[2]) or (_UNITS_BY_CODE.get(int(code[1])) if code else None)
    values = lines.block(index + 1).samples(int(data[1]), _width(data[2]))
    if (values == missing).any():
        gap = int((values == missing).argmax()) + 1
        raise refusal(f"sample {gap} is {missing:g}, the mark of a missing value.", lines.place())
    name = _name(lines)
    metres = M_S2_PER_UNIT[units] if units and units.endswith("/s2") else 0.0
    return Channel(
        name,
        values,
        _step_s(real, len(values), lines.part(index, index + 1)),
        units,
        event=tidy(lines[1]),
        station=top.field(r"^\s*Statn No.*Code\s*:\s*(.*)"),
        vertical=integer.get(54) in _VERTICAL_AZIMUTHS,
        stated_peak=f"{real[64]:g}" if 64 in real else "",
        initial_velocity_m_s=real.get(68, 0.0) * metres,
        initial_displacement_m=real.get(69, 0.0) * metres,
        warnings=_warnings(lines[0], integer, real),
    )


def _header(top: Lines, kind: str, missing: float) -> Header:
    index, stated = top.require(rf"{kind}.header values follow on\s*(\d+)(.*)", f"{kind} header")
    values = top.part(index + 1, index + 1 + int(stated[1])).numbers(_width(stated[2]))
    return {i: float(v) for i, v in enumerate(values, 1) if v != missing and math.isfinite(v)}


def _width(text: str) -> int | None:
    stated = re.search(r"Format\s*=\s*\(\s*\d*\s*[A-Z]([1-9]\d?)", text, re.IGNORECASE)
    return int(stated[1]) if stated else None


def _step_s(real: Header, count: int, data_line: Lines) -> float | None:
    """Real 62 is in ms. Some writers put seconds there, or fill in only the raw step, real 34."""
    steps_s = [real[62] / 1000, real[62]] if 62 in real else [real[34]] if 34 in real else []
    duration_s = data_line.number(rf"approx\s*({NUMBER})\s*sec")
    if not duration_s or not steps_s:
        return steps_s[0] if 62 in real else None
    for step_s in steps_s:
        if math.isclose(step_s * count, duration_s, rel_tol=0.2, abs_tol=1.0):
            return step_s
    raise refusal(
        f"{count} samples at the header's step of {steps_s[0]:g} s last "
        f"{count * steps_s[0]:g} s, but the header states {duration_s:g} s.",
        data_line.place(),
    )


def _name(lines: Lines) -> str:
    sensor = lines.part(0, 13)
    number = sensor.field(r"^\s*Sta Cha\w*\W*?(\d+)\s*:")
    direction = sensor.field(r"^\s*Sta Cha\w*:?[^:]*:([^(]*?)(?:\(|Location|$)")
    code = lines.part(0, 200).field(r"<SCNL>\s*[^.\s]*\.(\w{3})\.")
    if code and direction.lower() in ("", "other"):
        direction = f"{code} (vertical)" if code.upper().endswith("Z") else code
    return f"Chan {number}: {direction}".strip(" :") if number else direction


def _warnings(first_line: str, integer: Header, real: Header) -> tuple[str, ...]:
    warnings = [UNCORRECTED] if "uncorrected" in first_line.lower() else []
    if structure := _STRUCTURES.get(int(integer.get(19, 0))):
        warnings.append(in_structure(structure))
    elif (depth_m := -real.get(52, 0.0)) > SURFACE_DEPTH_M:
        warnings.append(below_ground(f"{depth_m:g} m down"))
    return tuple(warnings)
