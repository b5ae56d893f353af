"""The rows of the result tables, gathered case by case."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from seiscode.building.reported import Case, Method, Quantity, Subject
from seiscode.inputs.etabs.layouts import fold
from seiscode.inputs.etabs.storeys import OTHER_MODEL, Tables
from seiscode.inputs.etabs.table import Row
from seiscode.units import DIRECTIONS, Array, Direction

_SUBJECTS: tuple[Subject, ...] = (
    "reactions",
    "forces",
    "stiffness",
    "drift",
    "edge_displacement",
    "edge_drift",
)
_STEP_IN_NAME = re.compile(r"(.+) (Max|Min|\d{1,6})", re.IGNORECASE)
_PART_OF_PATTERN = re.compile(r"\s*\((\d+)/\d+\)$")
# A force along X or Y, at the centre or to either side of it.
_MAX_STATIC_STEPS = 6
# Below this a floor has not moved, and a ratio of its movements is rounding noise.
_MIN_MOVEMENT_M = 1e-9
_SHEARS_AGREE_WITHIN = 0.05


@dataclass
class _Gathered:
    stated_type: str = ""
    rows: dict[tuple[Subject, str, str], Row] = field(default_factory=dict)
    """By table, storey, and direction or location."""


def read_cases(tables: Tables, storeys: Sequence[str], warnings: list[str]) -> tuple[Case, ...]:
    gathered: dict[str, dict[str, _Gathered]] = {}
    for subject in _SUBJECTS:
        for table in tables.get(subject, ()):
            for row in table.rows:
                name, step = _name_and_step(row, table.has_steps_in_names)
                case = gathered.setdefault(name, {}).setdefault(step, _Gathered())
                case.stated_type = row.text.get("type", case.stated_type)
                part = fold(row.text.get("direction") or row.text.get("location", ""))
                known = case.rows.setdefault((subject, row.text.get("storey", ""), part), row)
                if _kind(case.stated_type, [step])[0] and not known.agrees_with(row):
                    raise row.error(f'"{name}" has other values in {known.place}. {OTHER_MODEL}')
    loads = [row for table in tables.get("static_loads", ()) for row in table.rows]
    return tuple(
        case
        for name, steps in gathered.items()
        for case in _cases(name, steps, storeys, loads, warnings)
    )


def _name_and_step(row: Row, has_steps_in_names: bool) -> tuple[str, str]:
    name = row.text["case"]
    if has_steps_in_names:
        match = _STEP_IN_NAME.fullmatch(name)
        return (match[1], match[2].casefold()) if match else (name, "")
    step_type, step = fold(row.text.get("step_type", "")), row.text.get("step", "")
    if step_type in ("max", "min"):
        return name, step_type
    # A case of one step has the number 0 in some tables and none in others.
    return name, "" if step == "0" and not step_type else step


def _kind(stated_type: str, steps: Sequence[str]) -> tuple[Method | None, str]:
    stated = fold(stated_type)
    if stated in ("linstatic", "linearstatic"):
        return "static", "a linear static case"
    if stated in ("linrespspec", "responsespectrum"):
        return "spectrum", "a response spectrum case"
    if stated:
        return None, "a load combination" if "comb" in stated else f"of the type {stated_type}"
    if "min" in steps:
        return None, "an envelope of largest and least values"
    if "max" in steps:
        return "spectrum", "a case with largest values only"
    if "0" in steps or len(steps) > _MAX_STATIC_STEPS:
        return None, "a case of many steps"
    return "static", "a case with signed values"


def _cases(
    name: str,
    steps: dict[str, _Gathered],
    storeys: Sequence[str],
    loads: Sequence[Row],
    warnings: list[str],
) -> Iterator[Case]:
    stated = next((found.stated_type for found in steps.values() if found.stated_type), "")
    method, kind = _kind(stated, list(steps))
    if method is None and (stated or "min" not in steps):
        yield Case(name, "", None, kind, bool(stated))
        return
    for step, found in steps.items():
        shears, vertical = _base_forces(name, found, storeys, warnings if method else [])
        own = [r.number for r in loads if _PART_OF_PATTERN.sub("", r.text["name"]) == name]
        by_storey = dict(_by_storey(found, storeys))
        used = (_one_value(own, "period"), _one_value(own, "weight"))
        yield Case(name, step, method, kind, bool(stated), shears, vertical, by_storey, *used)


def _one_value(rows: Sequence[dict[str, float]], name: str) -> float | None:
    """None where a pattern acts both ways, with a value for each."""
    values = {row[name] for row in rows if row.get(name)}
    return values.pop() if len(values) == 1 else None


def _base_forces(
    name: str, found: _Gathered, storeys: Sequence[str], warnings: list[str]
) -> tuple[dict[Direction, float], float | None]:
    lowest = storeys[0] if storeys else ""
    reaction = found.rows.get(("reactions", "", ""))
    foot = found.rows.get(("forces", lowest, "bottom"))
    if row := reaction or foot:
        shears = {d: abs(row.number[d]) for d in DIRECTIONS}
        if reaction and foot:
            at_base, at_foot = max(shears.values()), max(abs(foot.number[d]) for d in DIRECTIONS)
            if not math.isclose(at_base, at_foot, rel_tol=_SHEARS_AGREE_WITHIN, abs_tol=1):
                warnings.append(
                    f'"{name}" has a base reaction of {at_base:.1f} kN but a shear of '
                    f"{at_foot:.1f} kN in {lowest}. The reaction is used. Unless there are "
                    "supports higher up, the tables come from different runs."
                )
        vertical = row.number.get("vertical")
        return shears, None if vertical is None else abs(vertical)
    row = found.rows.get(("stiffness", lowest, ""))
    numbers = row.number if row else {}
    return {d: abs(numbers[f"shear_{d}"]) for d in DIRECTIONS if f"shear_{d}" in numbers}, None


def _by_storey(
    found: _Gathered, storeys: Sequence[str]
) -> Iterator[tuple[tuple[Quantity, Direction], Array]]:
    for d in DIRECTIONS:
        sources: dict[Quantity, tuple[str, str]] = {
            "forces": ("bottom", d),
            "stiffness": ("", d),
            "drift": (d, "value"),
            "edge_displacement": (d, "value"),
            "edge_drift": (d, "value"),
        }
        for quantity, (part, column) in sources.items():
            rows = (found.rows.get((quantity, storey, part)) for storey in storeys)
            values = np.array([_value(row, column) for row in rows])
            if quantity == "stiffness":
                # ETABS writes 0 where it has no stiffness to give.
                values[values == 0] = math.nan
            if not np.isnan(values).all():
                yield (quantity, d), values


def _value(row: Row | None, column: str) -> float:
    if row is None or abs(row.number.get("largest", 1)) < _MIN_MOVEMENT_M:
        return math.nan
    return abs(row.number.get(column, math.nan))
