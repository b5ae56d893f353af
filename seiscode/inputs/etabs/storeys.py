"""The storeys that every table must agree on, with their heights and weights."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

import numpy as np

from seiscode.building.fields import MAX_STOREYS
from seiscode.building.reported import Subject
from seiscode.inputs.buildings.reading import listed
from seiscode.inputs.etabs.table import ExportedTable, Row
from seiscode.units import Array

Tables = Mapping[Subject, Sequence[ExportedTable]]
"""Only those that have rows."""

OTHER_MODEL = "They seem to come from different models, or from different runs: export again."
_BASE = re.compile(r"base|found|fdn|footing", re.IGNORECASE)
_LEVEL_TOLERANCE_M = 0.02
_TALLEST_STOREY_M = 100


@dataclass
class Stack:
    """Bottom to top, without the base."""

    names: list[str] = field(default_factory=list)
    place: str = ""
    """Of the table that the names come from."""
    base: str = ""
    height_m: list[float] | None = None
    base_elevation_m: float | None = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def only(tables: Tables, subject: Subject) -> ExportedTable | None:
    """A table that describes the whole model may be given twice only if it says the same."""
    if subject not in tables:
        return None
    first, *others = tables[subject]
    for other in others:
        if len(first.rows) != len(other.rows) or not all(map(_same, first.rows, other.rows)):
            raise other.error(f"{other.title} differs from that in {first.place}. {OTHER_MODEL}")
    return first


def _same(row: Row, other: Row) -> bool:
    return row.text.get("storey") == other.text.get("storey") and row.agrees_with(other)


def read_stack(tables: Tables) -> Stack:
    stack = Stack()
    if base := only(tables, "base"):
        stack.base = base.rows[0].text["name"]
        stack.base_elevation_m = base.rows[0].number["elevation"]
    with_storeys = [t for found in tables.values() for t in found if "storey" in t.rows[0].text]
    levels = _reported_levels(tables)
    if defined := only(tables, "storeys"):
        _from_definitions(defined, levels, stack)
    elif masses := only(tables, "mass"):
        _from_masses(masses, with_storeys, levels, stack)
    elif with_storeys:
        fullest = max(with_storeys, key=lambda table: len(_names(table)))
        names = [name for name in _names(fullest) if name != stack.base]
        stack.names, stack.place = _upward(names, levels, fullest, stack), fullest.place
    for table in with_storeys:
        if len(_names(table)) > MAX_STOREYS + 1:
            raise table.error(f"there are more than the limit of {MAX_STOREYS} storeys.")
        _check_names(table, stack)
    _check_levels(levels, stack)
    return stack


def _names(table: ExportedTable) -> list[str]:
    return list(dict.fromkeys(row.text["storey"] for row in table.rows))


def _by_storey(table: ExportedTable) -> dict[str, Row]:
    rows: dict[str, Row] = {}
    for row in table.rows:
        if rows.setdefault(row.text["storey"], row) is not row:
            raise row.error(f'storey "{row.text["storey"]}" is listed twice.')
    return rows


def _reported_levels(tables: Tables) -> dict[str, Row]:
    """For each storey, the row of its drifts that lies highest."""
    rows = (r for table in tables.get("drift", ()) for r in table.rows if "elevation" in r.number)
    return {row.text["storey"]: row for row in sorted(rows, key=lambda r: r.number["elevation"])}


def _upward(
    names: list[str], levels: Mapping[str, Row], table: ExportedTable, stack: Stack
) -> list[str]:
    """ETABS lists the top first, but a sheet may since have been sorted."""
    as_listed = names[::-1]
    if all(name in levels for name in names):
        upward = sorted(as_listed, key=lambda name: levels[name].number["elevation"])
    else:
        parts = [re.fullmatch(r"(\D*)(\d{1,4})(\D*)", name) for name in names]
        numbered = {part[0]: int(part[2]) for part in parts if part}
        alike = len(numbered) == len(names) and len({(p[1], p[3]) for p in parts if p}) == 1
        upward = sorted(names, key=numbered.__getitem__) if alike else as_listed
    if upward != as_listed:
        stack.notes.append(
            f"{table.place}: the storeys are not listed top first. They are taken upward as "
            f"{listed(upward)}."
        )
    return upward


def _from_definitions(table: ExportedTable, levels: Mapping[str, Row], stack: Stack) -> None:
    towers = list(dict.fromkeys(row.text.get("tower", "") for row in table.rows))
    if len(towers) > 1:
        raise table.error(f"the model has the towers {listed(towers)}. Export one at a time.")
    rows = _by_storey(table)
    has_elevations = all("elevation" in row.number for row in table.rows)
    bases = [name for name, row in rows.items() if row.number["height"] == 0]
    if bases:
        stack.base = bases[-1]
        del rows[stack.base]
    for row in rows.values():
        if not 0 < row.number["height"] <= _TALLEST_STOREY_M:
            raise row.error(f"a storey cannot be {row.number['height']:g} m high. Check the unit.")
    if not rows:
        raise table.error("there is no storey above the base.")
    stack.names = _upward(list(rows), rows if has_elevations else levels, table, stack)
    stack.height_m = [rows[name].number["height"] for name in stack.names]
    stack.place = table.place
    if has_elevations:
        upward = [rows[name] for name in stack.names]
        stack.base_elevation_m = upward[0].number["elevation"] - stack.height_m[0]
        for below, row in pairwise(upward):
            rise = row.number["elevation"] - below.number["elevation"]
            if abs(rise - row.number["height"]) > _LEVEL_TOLERANCE_M:
                raise row.error(
                    f"the height is {row.number['height']:g} m, but the elevations differ by "
                    f"{rise:g} m. A row is missing, or was edited."
                )


def _from_masses(
    table: ExportedTable, others: Sequence[ExportedTable], levels: Mapping[str, Row], stack: Stack
) -> None:
    rows = _by_storey(table)
    names = list(rows)
    ends = (names[-1], names[0])
    stack.base = stack.base or next((name for name in ends if _BASE.match(name)), "")
    if not stack.base and len(names) > 1:
        has_results = any(names[-1] in _names(t) for t in others if t.subject != "mass")
        is_light = rows[names[-1]].number["x"] < rows[names[-2]].number["x"] / 2
        stack.base = names[-1] if is_light and not has_results else ""
        if not has_results:
            stack.warnings.append(
                f'The last row of {table.title}, "{names[-1]}", is taken as '
                f"{'the base' if stack.base else 'a floor'}. Export Story Definitions to be sure."
            )
    elif stack.base == names[0]:
        names.reverse()
    names = [name for name in names if name != stack.base]
    stack.names, stack.place = _upward(names, levels, table, stack), table.place


def _check_names(table: ExportedTable, stack: Stack) -> None:
    names = _names(table)
    if table.subject == "mass" and not stack.base and names[-1] not in stack.names:
        stack.base = names[-1]
    unknown = [name for name in names if name not in (*stack.names, stack.base)]
    absent = [name for name in stack.names if name not in names and table.subject == "mass"]
    faults = [f"{verb} {listed(n)}" for verb, n in (("has", unknown), ("lacks", absent)) if n]
    if faults:
        raise table.error(
            f"the storeys disagree with those in {stack.place}: {table.title} "
            f"{' and '.join(faults)}. {OTHER_MODEL}"
        )


def _check_levels(levels: Mapping[str, Row], stack: Stack) -> None:
    """Two buildings often share their storey names, but seldom their levels."""
    if stack.height_m is None or stack.base_elevation_m is None:
        return
    spans = pairwise(accumulate(stack.height_m, initial=stack.base_elevation_m))
    for name, (foot, top) in zip(stack.names, spans, strict=True):
        row = levels.get(name)
        if row and not foot < row.number["elevation"] <= top + _LEVEL_TOLERANCE_M:
            raise row.error(
                f"{name} is at {row.number['elevation']:g} m here, but at {top:g} m by "
                f"{stack.place}. {OTHER_MODEL}"
            )


def floor_weights(table: ExportedTable, stack: Stack) -> Array:
    """In kN. The diaphragms of one floor are added, and a floor that has none is NaN."""
    if table.subject == "mass":
        _by_storey(table)
    weights: dict[str, float] = {}
    unequal = False
    for row in table.rows:
        x, y = row.number["x"], row.number.get("y", row.number["x"])
        if min(x, y) < 0:
            raise row.error("a mass cannot be negative.")
        unequal |= not math.isclose(x, y, rel_tol=1e-3)
        weights[row.text["storey"]] = weights.get(row.text["storey"], 0) + max(x, y)
    if unequal:
        stack.warnings.append(f"{table.place}: masses differ along X and Y. The larger is used.")
    if at_base := weights.get(stack.base):
        stack.notes.append(f"The {at_base:.1f} kN lumped at the base is not seismic weight.")
    return np.array([weights.get(name, math.nan) for name in stack.names])
