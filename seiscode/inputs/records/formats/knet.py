"""K-NET and KiK-net ASCII files (NIED, Japan): integer counts and a scale factor."""

import numpy as np

from seiscode.inputs.records.channel import Channel, below_ground, refusal
from seiscode.inputs.records.lines import Lines

NAME = "K-NET/KiK-net"

_OPENING = r"^\s*Origin Time"
_FIGURE = r"(\d{1,12}\.?\d*)"
_KIKNET_DIRECTIONS = {
    "1": "NS borehole",
    "2": "EW borehole",
    "3": "UD borehole",
    "4": "NS surface",
    "5": "EW surface",
    "6": "UD surface",
}
_UNFILTERED = (
    "K-NET and KiK-net data are uncorrected, and only their mean has been removed. "
    "Filter them before using velocity, displacement or long periods."
)


def recognises(head: Lines) -> bool:
    return head.opens_with(_OPENING) and bool(head.field(r"^\s*(Sampling Freq)"))


def read(lines: Lines) -> list[Channel]:
    return [_channel(section) for section in lines.sections(_OPENING)]


def _channel(lines: Lines) -> Channel:
    end, _ = lines.part(0, 25).require(r"^\s*Memo", '"Memo." line')
    top = lines.part(0, end)
    rate_hz = float(top.require(rf"Sampling Freq\S*\s+{_FIGURE}", "sampling frequency")[1][1])
    duration_s = float(top.require(rf"Duration Time\S*\s+{_FIGURE}", "duration")[1][1])
    _, scale = top.require(rf"Scale Factor\s+{_FIGURE}\s*\(gal\)\s*/\s*{_FIGURE}", "scale factor")
    if not (rate_hz and duration_s >= 1 / rate_hz and float(scale[2])):
        raise refusal("the sampling frequency, duration or scale factor is zero.", lines.place())
    counts = lines.block(end + 1).samples(round(rate_hz * duration_s))
    offset = np.where(np.isfinite(counts), counts, 0.0).mean()  # A NaN is refused later, by place.
    name = top.field(r"^\s*Dir\.\s*(.*)")
    if name in _KIKNET_DIRECTIONS:
        name = f"{name} ({_KIKNET_DIRECTIONS[name]})"
    return Channel(
        name,
        (counts - offset) * float(scale[1]) / float(scale[2]),
        1 / rate_hz,
        "cm/s2",
        event=top.field(r"Origin Time\s*(.*)"),
        station=top.field(r"Station Code\s*(.*)"),
        stated_peak=top.field(rf"Max\. Acc\.\s*\(gal\)\s*{_FIGURE}"),
        stored_as_counts=True,
        warnings=(_UNFILTERED, *([below_ground("in a borehole")] if "borehole" in name else [])),
    )
