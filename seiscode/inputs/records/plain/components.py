"""From a block of numbers and its header to components."""

import math
from dataclasses import replace

import numpy as np

from seiscode.inputs.records.channel import (
    MAX_PADDING,
    Channel,
    count_mismatch,
    not_acceleration,
    refusal,
)
from seiscode.inputs.records.plain.columns import (
    Series,
    has_time_pairs,
    sample_columns,
    side_by_side,
    unwrap,
)
from seiscode.inputs.records.plain.header import Header, read_header
from seiscode.inputs.records.plain.labels import Label, read_label
from seiscode.inputs.records.plain.layout import (
    Layout,
    has_components_in_rows,
    layout_by_continuity,
)
from seiscode.inputs.records.plain.numeric_heading import without_numeric_heading
from seiscode.inputs.records.plain.table import Table
from seiscode.inputs.records.plain.time_column import rises, starts_evenly
from seiscode.units import Array

_LAYOUT_HINT = (
    "Give --layout wrapped if they are one component read across the rows, "
    "or --layout columns if each column is a component."
)


def table_channels(table: Table, layout: Layout | None) -> list[Channel]:
    header = read_header(table.header)
    labels = list(map(read_label, table.labels))
    table, warnings = without_numeric_heading(table)
    if layout != "wrapped" and has_components_in_rows(table.values):
        table = replace(table, values=table.values.T, place=lambda item: f"item {item + 1}")
        labels, layout = [], "columns"
        warnings.append(
            "Each long row was read as its own series. If that is wrong, give --layout wrapped."
        )
    values = table.values
    if len(labels) > 1 and labels[0].units and _is_time(values[:, 0]):
        labels = []  # A title such as "El Centro (g), 1940" can pass for two column names.
    _refuse_other_quantities(values, labels, header)
    series = sample_columns(values, labels)
    wrapped, evidence = _is_wrapped(series, header, layout, table)
    warnings += evidence
    if wrapped:
        samples, dt_s = unwrap(series, table)
        found = [(Series(1, Label(units=series[0].label.units), samples), dt_s)]
    else:
        found = side_by_side(series, table, warnings)
    stated = {one.label.units for one, _ in found} - {None}
    shared_units = header.units or (stated.pop() if len(stated) == 1 else None)
    if header.mentions_scale:
        warnings.append("The header mentions a scale factor. The values were read without one.")
    channels = []
    for one, dt_s in found:
        name = one.label.name or (f"column {one.number}" if len(found) > 1 else "")
        if len(found) == 1:
            name = header.component or name
        if not one.label.units and shared_units and any(label.units for label in labels):
            one.warnings.append(
                f"This column states no units. Those of the others, {shared_units}, were used."
            )
        one.warnings += _check_count(one.values, header.count)
        channels.append(
            Channel(
                name,
                one.values,
                _agreed_step(dt_s, header.dt_s),
                one.label.units or shared_units,
                header.event,
                header.station,
                warnings=(*warnings, *one.warnings),
            )
        )
    return channels


def _is_time(column: Array) -> bool:
    return starts_evenly(column) and rises(column)


def _refuse_other_quantities(values: Array, labels: list[Label], header: Header) -> None:
    never_negative = not (values[:, min(1, values.shape[1] - 1) :] < 0).any()
    if never_negative and (header.mentions_spectra or any(it.kind == "period" for it in labels)):
        raise not_acceleration("spectra")
    if header.quantity and not any(label.units for label in labels):
        raise not_acceleration(header.quantity)


def _is_wrapped(
    series: list[Series], header: Header, layout: Layout | None, table: Table
) -> tuple[bool, list[str]]:
    if layout or len(series) == 1:
        return layout == "wrapped", []
    block = np.column_stack([one.values for one in series])
    if len(block) == 1 or has_time_pairs(series):
        return True, []
    if header.count == len(block) or len({id(one.times) for one in series}) > 1:
        return False, []
    if header.count and 0 <= (~np.isnan(block)).sum() - header.count <= MAX_PADDING:
        return True, []
    by_continuity = layout_by_continuity(block)
    # A title can pass for column names, so names do not outweigh a motion that runs across.
    named = len({one.label.name for one in series} - {""}) > 1
    if (named or series[0].times) and by_continuity != "wrapped":
        return False, []
    short_last_row = np.isnan(block[-1, -1]) and len(series) > 3
    if (header.wrapped or short_last_row) and by_continuity != "columns":
        return True, []
    if by_continuity is None or named:
        raise refusal(
            f"each line has {len(series)} values, and it is not clear how they are arranged. "
            + _LAYOUT_HINT,
            table.place(0),
        )
    if by_continuity == "wrapped":
        reading, otherwise = "as one component, across the rows", "columns"
    else:
        reading, otherwise = "as separate components", "wrapped"
    return by_continuity == "wrapped", [
        f"The {len(series)} values on each line were read {reading}, because only that order "
        f"gives a continuous motion. If that is wrong, give --layout {otherwise}."
    ]


def _agreed_step(from_times_s: float | None, stated_s: float | None) -> float | None:
    if from_times_s and stated_s and not math.isclose(from_times_s, stated_s, rel_tol=0.005):
        raise refusal(
            f"the header states a step of {stated_s:g} s, "
            f"but the time column has a step of {from_times_s:g} s."
        )
    return from_times_s or stated_s


def _check_count(values: Array, stated: int | None) -> list[str]:
    if stated is None or stated == len(values):
        return []
    # A header may count the steps, or the last line may be filled up with zeros.
    extra = len(values) - stated
    if extra != 1 and not (0 < extra <= MAX_PADDING and not values[stated:].any()):
        raise count_mismatch(stated, len(values))
    return [f"The header states {stated} samples, but there are {len(values)}. All were kept."]
