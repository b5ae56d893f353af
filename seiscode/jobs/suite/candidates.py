"""Which records may enter a suite: horizontal ones, each motion once, and only proven pairs."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from seiscode.jobs.motion.records import label_of
from seiscode.motion.record import Record
from seiscode.spectra.elastic import elastic_spectrum
from seiscode.units import Array

_SQUARE_WITHIN_DEG = 2
_SIGNATURE_S = np.geomspace(0.1, 3, 32)
_ALIKE_SPECTRA, _SAME_WAVEFORM, _SAME_PIECES = 0.2, 0.9, 0.85
_PIECE, _SLIP = 75, 10
_WAVEFORM_STEP_S, _WAVEFORM_SMOOTHING_S, _MOST_WAVEFORM_SAMPLES = 0.02, 0.1, 50_000
_SENSOR_PLACE = "The file says that the sensor is"


@dataclass(frozen=True)
class LeftOut:
    label: str
    cause: str


Group = tuple[Record, ...]
"""One record, or the two of a pair."""


def horizontal(records: Sequence[Record]) -> tuple[list[Record], list[LeftOut]]:
    kept, left_out = [], []
    for record in records:
        if record.vertical:
            left_out.append(LeftOut(label_of(record), "It is vertical."))
        elif not np.ptp(record.acc_m_s2):
            left_out.append(LeftOut(label_of(record), "Every sample is the same."))
        else:
            kept.append(record)
    return kept, left_out


def singles(records: Sequence[Record]) -> tuple[list[Group], list[LeftOut]]:
    """Of two copies of a motion, one that names its station is kept."""
    return _once_each([(record,) for record in sorted(records, key=lambda r: not r.station)])


def pairs(records: Sequence[Record]) -> tuple[list[Group], list[LeftOut]]:
    """Two components pair only if their files name the same event and the same station."""
    by_site: dict[tuple[str, str], list[Record]] = defaultdict(list)
    found: list[Group] = []
    left_out = []
    for record in records:
        if record.event and record.station:
            by_site[_folded(record.event), _folded(record.station)].append(record)
        else:
            cause = "Its file does not name both the event and the station, so it has no pair."
            left_out.append(LeftOut(label_of(record), cause))
    for components in by_site.values():
        distinct, copies = singles(components)
        group = tuple(record for (record,) in distinct)
        left_out += copies
        if cause := _not_a_pair(group):
            left_out.append(LeftOut(label_of(*group), cause))
        else:
            found.append(group)
    kept, copies = _once_each(found)
    return kept, left_out + copies


def are_strangers(first: Record, second: Record) -> bool:
    """Whether both name their stations, and these or their events differ."""
    sites = {(_folded(one.event), _folded(one.station)) for one in (first, second)}
    return bool(first.station and second.station) and len(sites) > 1


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())


def _not_a_pair(group: Group) -> str:
    if len(group) == 1:
        return "No other horizontal component has the same event and station."
    if len(group) > 2:
        return f"These {len(group)} components share an event and a station. Give just the pair."
    first, second = group
    one, other = _azimuth_deg(first.name), _azimuth_deg(second.name)
    if _folded(first.name) == _folded(second.name):
        return "Both name the same component."
    if one is not None and other is not None and abs((one - other) % 180 - 90) > _SQUARE_WITHIN_DEG:
        return "They are not at right angles."
    if not math.isclose(first.dt_s, second.dt_s, rel_tol=1e-6):
        return f"Their steps differ: {first.dt_s:g} s and {second.dt_s:g} s."
    if len({tuple(w for w in r.warnings if w.startswith(_SENSOR_PLACE)) for r in group}) > 1:
        return "Their sensors are not in the same place."
    return ""


def _azimuth_deg(name: str) -> int | None:
    """From names such as "090", "Chan 1: 360 Deg", "N 78 E", "E-W" and "HGN"."""
    text = re.sub(r"[\s-]", "", name.upper())
    if bearing := re.fullmatch(r"([NS])(\d\d?)([EW])", text):
        return int(bearing[2]) * (1 if bearing[1] + bearing[3] in ("NE", "SW") else -1)
    if degrees := re.search(r"^(0|\d{2,3})$|(\d{1,3}) ?DEG", name.upper()):
        return int(degrees[1] or degrees[2])
    if compass := re.search(r"^(?:[BHES][NHLG])?([NE])$|(?<![A-Z])(NS|EW)", text):
        return 0 if (compass[1] or compass[2]).startswith("N") else 90
    return None


def _once_each(groups: Sequence[Group]) -> tuple[list[Group], list[LeftOut]]:
    """One motion often lies in a folder in several formats, and must not count twice."""
    kept: list[Group] = []
    left_out = []
    seen: list[tuple[Record, Array]] = []
    for group in groups:
        signed = [(record, _signature(record)) for record in group]
        if twin := next(_twins(signed, seen), None):
            left_out.append(LeftOut(label_of(*group), f"It seems to be the same motion as {twin}."))
        else:
            kept.append(group)
            seen += signed
    return kept, left_out


def _twins(new: list[tuple[Record, Array]], seen: list[tuple[Record, Array]]) -> Iterator[str]:
    for record, signature in new if seen else ():
        unlike = np.std(np.array([theirs for _, theirs in seen]) - signature, axis=1)
        for index in np.flatnonzero(unlike < _ALIKE_SPECTRA):
            if _is_same_motion(record, seen[index][0]):
                yield label_of(seen[index][0])


def _signature(record: Record) -> Array:
    return np.log(elastic_spectrum(record.acc_m_s2, record.dt_s, _SIGNATURE_S).psa_g)


def _is_same_motion(first: Record, second: Record) -> bool:
    """By the correlation at the best lag, whatever the sign, scale and step."""
    one, other = _waveform(first), _waveform(second)
    size = 1 << (len(one) + len(other)).bit_length()
    products = np.fft.irfft(np.fft.rfft(other, size) * np.fft.rfft(one, size).conj())
    best = int(np.abs(products).argmax())
    if abs(products[best]) > _SAME_WAVEFORM * np.linalg.norm(one) * np.linalg.norm(other):
        return True
    if (first.station and second.station) or first.file == second.file:
        return False
    lag = best if best < len(other) else best - size
    return _piecewise_likeness(one, np.sign(products[best]) * other, lag) > _SAME_PIECES


def _piecewise_likeness(one: Array, other: Array, lag: int) -> float:
    """Two digitisations of one film agree only if each piece may slip a little in time."""
    margin = len(one) + _PIECE + _SLIP
    padded, total = np.pad(other, margin), 0.0
    for start in range(0, len(one), _PIECE):
        piece, at = one[start : start + _PIECE], margin + start + lag
        near = sliding_window_view(padded[at - _SLIP : at + _SLIP + len(piece)], len(piece))
        sizes = np.maximum(np.linalg.norm(near, axis=1), np.finfo(float).tiny)
        total += float(np.linalg.norm(piece) * (near @ piece / sizes).max())
    return total / float(one @ one or 1)


def _waveform(record: Record) -> Array:
    end_s = min(record.duration_s, _MOST_WAVEFORM_SAMPLES * _WAVEFORM_STEP_S)
    time_s, velocity = np.arange(0, end_s, _WAVEFORM_STEP_S), record.velocity_m_s
    later, now = (
        np.interp(time_s + lag, record.time_s, velocity) for lag in (_WAVEFORM_SMOOTHING_S, 0)
    )
    return np.asarray(later - now - np.mean(later - now))
