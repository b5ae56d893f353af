"""IIT Roorkee's .dat files, such as those of Bhuj 2001."""

from seiscode.inputs.records.acceleration_units import find_units
from seiscode.inputs.records.channel import Channel, not_acceleration
from seiscode.inputs.records.lines import NUMBER, Lines, tidy

NAME = "IIT Roorkee"

_BLOCK = rf"^\s*(\d+)\s+(\w+)\s+data\s+points\s*\((.*?)\)\s*at\s*({NUMBER})\s*s"
_METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001}
_PER_LINE = 8


def recognises(head: Lines) -> bool:
    return bool(head.part(0, 12).field(_BLOCK))


def read(lines: Lines) -> list[Channel]:
    blocks = list(lines.matches(_BLOCK))
    channels, header_start = [], 0
    for index, block in blocks:
        data = lines.block(index + 1)
        if block[2].lower().startswith("acc"):
            header = lines.part(header_start, index)
            name = header.field(r"\bComp(?:onent)?\s*[:.]\s*(.*)")
            channels.append(
                Channel(
                    name,
                    data.samples(int(block[1]), width=10),
                    float(block[4]),
                    find_units(block[3]),
                    event=tidy(header.field(r"(\S.*)")),
                    station=header.field(r"Station\s*:\s*(.*?)\s*(?:\bLat\b|\bComp\b|$)"),
                    stated_peak=header.field(rf"Peak Acceleration\s*=\s*({NUMBER})"),
                    initial_velocity_m_s=_initial(header, "Velocity"),
                    initial_displacement_m=_initial(header, "Displacement"),
                )
            )
        else:
            data.require_lines(int(block[1]), _PER_LINE)
        header_start = index + 1 + len(data)
    if not channels:
        raise not_acceleration(blocks[0][1][2].lower(), lines.place(blocks[0][0]))
    return channels


def _initial(header: Lines, quantity: str) -> float:
    for _, match in header.matches(rf"Initial {quantity}\s*=\s*({NUMBER})\s*([cm]?m)\b"):
        return float(match[1]) * _METRES[match[2].lower()]
    return 0.0
