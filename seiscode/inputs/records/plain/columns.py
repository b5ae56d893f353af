"""The columns of a block of numbers: which are times, and which are samples."""

from dataclasses import dataclass, field

import numpy as np

from seiscode.inputs.records.channel import not_acceleration, refusal
from seiscode.inputs.records.plain.labels import Label
from seiscode.inputs.records.plain.layout import is_integral
from seiscode.inputs.records.plain.table import SUBSTANTIAL, Table
from seiscode.inputs.records.plain.time_column import even_step, rises, starts_evenly
from seiscode.units import Array

_MAX_COMPONENTS = 200


@dataclass
class Series:
    number: int
    label: Label
    values: Array
    times: "Series | None" = None
    warnings: list[str] = field(default_factory=list)


def sample_columns(values: Array, labels: list[Label]) -> list[Series]:
    """The columns of acceleration, each with the column of times that last stood before it."""
    series: list[Series] = []
    times, other = None, ""
    for index, column in enumerate(values.T):
        label = labels[index] if index < len(labels) else Label()
        one = Series(index + 1, label, column, times)
        unnamed = label.kind in ("samples", "index") and not label.units
        long_enough = len(column) >= SUBSTANTIAL or (index == 0 and label.kind == "index")
        starts_like_time = index == 0 and column[0] >= 0 and not label.name
        climbing = unnamed and (long_enough or starts_like_time) and rises(column)
        climbing = climbing or (unnamed and index == 0 and starts_evenly(column))
        # "T" is also the transverse component, and a lone column may have a title about time.
        sure_of_time = label.name != "T" and values.shape[1] > 1
        spectral = label.kind == "period" and not (column < 0).any()
        if label.kind == "time" and (sure_of_time or rises(column)):
            times = one
        elif climbing and values.shape[1] > 1:
            times = times if label.kind == "index" else one
        elif spectral or label.kind in ("velocity", "displacement"):
            other = other or label.kind.replace("period", "spectra")
        else:
            series.append(one)
    if not series:
        raise not_acceleration(other or "only times")
    for one in series:
        one.times = one.times or times
    return series


def has_time_pairs(series: list[Series]) -> bool:
    """Whether each line holds several successive pairs of time and value."""
    times = [one.times.values for one in series if one.times]
    if len(times) < 2 or len(times) != len({id(column) for column in times}):
        return False
    return bool(times[0][0] < times[-1][0] < times[0][1])


def unwrap(series: list[Series], table: Table) -> tuple[Array, float | None]:
    width = len(series)

    def across(columns: list[Array]) -> Array:
        return _complete(np.column_stack(columns).ravel(), table, width)

    samples, times = across([one.values for one in series]), series[0].times
    if times is None:
        return samples, None
    if has_time_pairs(series):
        all_times = across([one.times.values for one in series if one.times])
        return samples, _in_seconds(even_step(all_times, lambda i: table.place(i // width)), times)
    step_s = _step_s(times, table)
    return samples, step_s and step_s / width


def side_by_side(
    series: list[Series], table: Table, warnings: list[str]
) -> list[tuple[Series, float | None]]:
    if len(series) > _MAX_COMPONENTS:
        raise refusal(f"there are {len(series)} columns; the limit is {_MAX_COMPONENTS}.")
    found: list[tuple[Series, float | None]] = []
    time_columns = {one.times.number: one.times for one in series if one.times}
    steps_s = {number: _step_s(times, table) for number, times in time_columns.items()}
    for one in series:
        one.values = _complete(one.values, table)
        rows = len(_complete(one.times.values, table)) if one.times else len(table.values)
        if len(one.values) > rows or 0 < rows - len(one.values) < 2 or len(series) == 1:
            _require_length(one, rows, table)
        elif len(one.values) < rows:
            one.warnings.append(f"This column ends after {len(one.values)} of {rows} rows.")
        found.append((one, steps_s[one.times.number] if one.times else None))
    integrals = [
        one.number
        for one, dt_s in found
        if dt_s
        and not one.label.units
        and any(is_integral(one.values, it.values, dt_s) for it in series[:9] if it is not one)
    ]
    if len(integrals) == len(found):
        return found
    warnings += [
        f"Column {number} was left out: it is the integral of another, "
        "so it is velocity or displacement."
        for number in integrals
    ]
    return [(one, dt_s) for one, dt_s in found if one.number not in integrals]


def _require_length(one: Series, rows: int, table: Table) -> None:
    if len(one.values) != rows:
        what = "a time" if len(one.values) > rows else f"the value in column {one.number}"
        cause = f"{what} is missing. The file may be cut short."
        raise refusal(cause, table.place(min(rows, len(one.values))))


def _complete(values: Array, table: Table, per_row: int = 1) -> Array:
    """The values without the blanks at their end. A blank anywhere else is a lost sample."""
    blank = np.isnan(values)
    length = len(values) - int(blank[::-1].argmin())
    if blank[:length].any():
        place = table.place(int(blank.argmax()) // per_row)
        raise refusal("a value is missing: this row has fewer numbers than others.", place)
    return values[:length]


def _step_s(times: Series, table: Table) -> float | None:
    known = _complete(times.values, table)
    return _in_seconds(even_step(known, table.place), times) if len(known) > 1 else None


def _in_seconds(step: float, times: Series) -> float | None:
    """A step of 1 or more with no unit is a counter, or milliseconds: it gives no step."""
    if times.label.seconds:
        return step * times.label.seconds
    return step if step < 1 else None
