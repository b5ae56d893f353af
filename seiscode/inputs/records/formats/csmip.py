"""CSMIP and CESMD Volume 2 files, and the evenly sampled Volume 1 files of digital recorders."""

import re

from seiscode.inputs.records.acceleration_units import find_units
from seiscode.inputs.records.channel import (
    UNCORRECTED,
    Channel,
    in_structure,
    not_acceleration,
    refusal,
)
from seiscode.inputs.records.lines import NUMBER, Lines, tidy

NAME = "CSMIP"

_VOLUME_1 = r"^\s*Uncorrected accelerogram"
_VOLUME_2 = r"^\s*Corrected accelerogram"
_VOLUME_3 = r"^\s*Response and Fourier amplitude spectra"
_BLOCK = rf"^\s*(\d+)\s*points of (accel|veloc|displ)\w* data.*?\bat\s*({NUMBER})\s*sec(.*)"
_RAW_BLOCK = rf"^\s*(\d+)\s*Accelerogram points at\s*({NUMBER})\s*pts/sec(.*)"
_STRUCTURE = r"roof|floor|\bflr\b|level|basement|deck|crest|pier|abutment|tower|wall|column|bent"
_TEXT_LINES = 25
_PER_LINE = 8


def recognises(head: Lines) -> bool:
    opening = head.opens_with(f"{_VOLUME_1}|{_VOLUME_2}|{_VOLUME_3}")
    return bool(opening and head.part(0, 10).field(r"(\bChan\w*\s*\d|Station (?:No|Id))"))


def read(lines: Lines) -> list[Channel]:
    if lines.opens_with(_VOLUME_3):
        raise not_acceleration("response spectra (Volume 3)")
    if lines.opens_with(_VOLUME_1):
        return [_uncorrected(section) for section in lines.sections(_VOLUME_1)]
    return [_corrected(section) for section in lines.sections(_VOLUME_2)]


def _corrected(lines: Lines) -> Channel:
    lines.require(_BLOCK, '"points of accel data" line')
    (index, block), *others = lines.matches(_BLOCK)
    if block[2].lower() != "accel":
        raise not_acceleration("velocity or displacement", lines.place(index))
    values = lines.block(index + 1).samples(int(block[1]), _width(block[4], 10))
    for other_index, other in others:
        lines.block(other_index + 1).require_lines(int(other[1]), _PER_LINE)
    top = lines.part(0, _TEXT_LINES)
    name, warnings = _sensor(top[7], top[0])
    return Channel(
        name,
        values,
        float(block[3]),
        find_units(block[4]) or find_units(top.field(r"Peak acceleration\s*=(.*)")),
        event=_event(top.part(2)),
        station=tidy(top[6][:40]),
        stated_peak=top.field(rf"Peak acceleration\s*=\s*({NUMBER})"),
        initial_velocity_m_s=(top.number(rf"Initial velocity\s*=\s*({NUMBER})\s*cm") or 0) / 100,
        initial_displacement_m=(top.number(rf"Initial displ\w*\s*=\s*({NUMBER})\s*cm") or 0) / 100,
        warnings=warnings,
    )


def _uncorrected(lines: Lines) -> Channel:
    index, block = next(lines.matches(_RAW_BLOCK), (0, None))
    if block is None or float(block[2]) <= 0:
        raise refusal(
            "this Volume 1 file states no sampling rate: it was digitised at uneven steps, "
            "or is cut short. Give the corrected (V2) file of this record.",
            lines.place(),
        )
    name, warnings = _sensor(lines[6], lines[7])
    return Channel(
        name,
        lines.block(index + 1).samples(int(block[1]), _width(block[3], 9)),
        1 / float(block[2]),
        find_units(block[3]),
        event=_event(lines.part(1, 3)),
        station=tidy(lines[5][:40]),
        stated_peak=lines.part(0, index).field(rf"\bMax\s*=\s*({NUMBER})"),
        warnings=(UNCORRECTED, *warnings),
    )


def _sensor(*lines: str) -> tuple[str, tuple[str, ...]]:
    for line in lines:
        if found := re.search(r"(chan\w*\s*\d+\s*:\s*[\w.-]*(?:\s*deg\w*)?)(.*)", line, re.I):
            location = re.sub(r"\(.*?\)|location\s*:", "", found[2], flags=re.I)
            inside = re.search(_STRUCTURE, location, re.I)
            return tidy(found[1]), (in_structure(location),) if inside else ()
    return "", ()


def _event(lines: Lines) -> str:
    return tidy(re.sub(r"\((?:Avol|Origin).*", "", lines[0], flags=re.IGNORECASE))


def _width(rest_of_line: str, usual: int) -> int:
    stated = re.search(r"\(\d+[fe]([1-9]\d?)\.\d+\)", rest_of_line, re.IGNORECASE)
    return int(stated[1]) if stated else usual
