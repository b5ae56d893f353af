"""Read a ground record. The format is told from the content, never from the file's name."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path

from seiscode.errors import InputError, Problem, suggest
from seiscode.inputs.records import checks
from seiscode.inputs.records.acceleration_units import M_S2_PER_UNIT, UNIT_CHOICES, parse_units
from seiscode.inputs.records.channel import Channel, names_vertical, refusal
from seiscode.inputs.records.formats import (
    cosmos,
    csmip,
    esm,
    geonet,
    itaca,
    knet,
    peer,
    pesmos,
    roorkee,
    smc,
)
from seiscode.inputs.records.lines import Lines
from seiscode.inputs.records.plain import reader as plain
from seiscode.inputs.records.plain.json_tables import is_json
from seiscode.inputs.records.plain.layout import LAYOUTS, Layout
from seiscode.inputs.source import Source, open_source
from seiscode.inputs.tables.numbers import quoted
from seiscode.inputs.tables.reader import is_workbook
from seiscode.inputs.tables.text import decode_text
from seiscode.motion.record import MAX_SAMPLES, Record

# GeoNet and CSMIP open with the same words; GeoNet's second line tells them apart.
_FORMATS = (cosmos, geonet, csmip, smc, esm, itaca, knet, pesmos, roorkee, peer)
_HEAD_LINES = 70
# These are sure enough of their opening to be found under a title that a user has added.
_FORMATS_UNDER_A_TITLE, _TITLE_LINES = (cosmos, geonet, knet), 5
_MAX_LINES = 3 * MAX_SAMPLES
_STEP_RANGE_S = (1e-6, 10.0)
_STEP_AGREEMENT = 0.002
_GZIP = b"\x1f\x8b"


def read_records(
    source: Source | str | Path,
    dt_s: float | None = None,
    units: str | None = None,
    *,
    layout: str | None = None,
) -> tuple[Record, ...]:
    """Every component in a file, in m/s².

    `dt_s` and `units` supply what the file leaves out, and must agree with what it states.
    `layout` ("columns" or "wrapped") says what several values on a line of a plain file are.
    """
    if not isinstance(source, Source):
        source = open_source(source)
    try:
        given_units, given_layout = _given_units(units), _given_layout(layout)
        if dt_s is not None:
            _check_step(dt_s, "--dt is")
        format_name, channels = _read_channels(source, given_layout)
        for channel in channels:
            checks.check_samples(channel)
        return tuple(
            _record(source, format_name, channel, dt_s, given_units)
            for channel in _with_distinct_names(channels)
        )
    except InputError as error:
        raise InputError(*(replace(p, file=source.name) for p in error.problems)) from None


def pick_component(records: Sequence[Record], name: str) -> Record:
    """By its name in any letter case, its number counting from 1, or a part such as "up"."""
    wanted = _words(name)
    for record in records:
        if _words(record.name) == wanted:
            return record
    if name.strip() in map(str, range(1, len(records) + 1)):
        return records[int(name) - 1]
    partly = [record for record in records if wanted.strip() and wanted in _words(record.name)]
    if len(partly) == 1:
        return partly[0]
    listed = ", ".join(f'{i} "{record.name}"' for i, record in enumerate(records, 1))
    cause = (
        f"{quoted(name)} fits several components" if partly else f"no component is {quoted(name)}"
    )
    file = records[0].file if records else ""
    raise InputError(Problem(f"{cause}. Give one of these, by number or name: {listed}.", file))


def _words(name: str) -> str:
    """Lower-case words between spaces, so that "N-S" is "ns" and "090" is "90"."""
    words = re.findall(r"[^\W_]+", name.casefold().replace("-", ""))
    return f" {' '.join(word.lstrip('0') or '0' for word in words)} "


def _read_channels(source: Source, layout: Layout | None) -> tuple[str, list[Channel]]:
    if source.data.startswith(_GZIP):
        raise refusal("the file is compressed. Unpack it, and give the record inside.")
    if is_workbook(source):
        return "workbook", plain.read_workbook(source, layout)
    text = decode_text(source)
    if not text or text.isspace():
        raise refusal("the file is empty.")
    if is_json(text):
        return "JSON", plain.read_json(text, layout)
    if text.count("\n") > _MAX_LINES:
        raise refusal(f"the file has too many lines; the limit is {MAX_SAMPLES:,} samples.")
    texts = text.split("\n")
    checks.check_last_number(texts)
    lines = Lines(texts)
    first = next(index for index, line in enumerate(texts) if line.strip())
    under_a_title = product(range(first + 1, first + _TITLE_LINES + 1), _FORMATS_UNDER_A_TITLE)
    for start, module in (*product([first], _FORMATS), *under_a_title):
        if module.recognises(lines.part(start, start + _HEAD_LINES)):
            return module.NAME, module.read(lines.part(start))
    return "plain text", plain.read_text(source, texts, layout)


def _record(
    source: Source, format_name: str, channel: Channel, dt_s: float | None, units: str | None
) -> Record:
    dt_s, units = _step_and_units(channel, dt_s, units)
    record = Record(
        channel.name,
        channel.values * M_S2_PER_UNIT[units],
        dt_s,
        event=channel.event,
        station=channel.station,
        file=source.name,
        sha256=source.sha256,
        format=format_name,
        units_in_file="counts" if channel.stored_as_counts else units,
        vertical=channel.vertical or names_vertical(channel.name),
        initial_velocity_m_s=channel.initial_velocity_m_s,
        initial_displacement_m=channel.initial_displacement_m,
    )
    doubts = checks.peak_warnings(channel, units) + checks.plausibility_warnings(record)
    return replace(record, warnings=(*channel.warnings, *doubts))


def _step_and_units(channel: Channel, dt_s: float | None, units: str | None) -> tuple[float, str]:
    faults = []
    if channel.dt_s is not None:
        _check_step(channel.dt_s, "the file gives a time step of")
        if dt_s and not math.isclose(dt_s, channel.dt_s, rel_tol=_STEP_AGREEMENT):
            faults.append(
                f"the file gives a time step of {channel.dt_s:g} s, but --dt is {dt_s:g} s. "
                "Leave --dt out, or correct the file."
            )
    elif dt_s is None:
        faults.append("the file does not state its time step. Give it in seconds with --dt.")
    if channel.units and units and channel.units != units:
        faults.append(
            f"the file states units of {channel.units}, but --units is {units}. "
            "Leave --units out, or correct the file."
        )
    elif not channel.units and not units:
        faults.append(f"the file does not state its units. Give them with --units: {UNIT_CHOICES}.")
    dt_s, units = channel.dt_s or dt_s, channel.units or units
    if faults or dt_s is None or units is None:
        raise InputError(*faults)
    return float(dt_s), units


def _check_step(dt_s: float, subject: str) -> None:
    least_s, most_s = _STEP_RANGE_S
    if not least_s <= dt_s <= most_s:
        raise refusal(f"{subject} {dt_s:g} s; it must be from {least_s:f} to {most_s:g} s.")


def _given_units(text: str | None) -> str | None:
    if text is None:
        return None
    if units := parse_units(text):
        return units
    raise refusal(f"--units is {quoted(text)}, not a unit of acceleration. Give {UNIT_CHOICES}.")


def _given_layout(text: str | None) -> Layout | None:
    if text is None:
        return None
    for layout in LAYOUTS:
        if layout == text.strip().lower():
            return layout
    raise refusal(f"--layout is {quoted(text)}. {suggest(text, LAYOUTS)}")


def _with_distinct_names(channels: list[Channel]) -> Iterator[Channel]:
    names = [channel.name or "acceleration" for channel in channels]
    uses = Counter(names)
    for i, (channel, name) in enumerate(zip(channels, names, strict=True), 1):
        yield replace(channel, name=name if uses[name] == 1 else f"{name} ({i})")
