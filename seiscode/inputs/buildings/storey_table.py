"""The storey table's own rules: elevations for heights, mass for weight, and the base row."""

from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from math import isclose
from statistics import median

from seiscode.building.schema import Entry
from seiscode.inputs.buildings.reading import Place, Reading, TableRow
from seiscode.inputs.buildings.storey_names import BASE, GROUND, rank
from seiscode.inputs.buildings.storey_order import Unstated, in_order
from seiscode.inputs.buildings.synonyms import ELEVATION, MASS
from seiscode.inputs.tables.numbers import CellError, Mark, parse_quantity
from seiscode.inputs.tables.quantities import unit_factor
from seiscode.inputs.tables.sheet import Cell

HEIGHT = "height_m"
WEIGHT = "weight_kN"

# The figures that a storey's height can have in each unit. They overlap only from 8 to 15.
_HEIGHT_RANGES = {"m": (1.5, 15), "ft": (8, 50), "cm": (200, 1000), "mm": (1500, 15000)}
_LOWEST_M, _TALLEST_M = 0.05, 1000.0
_MIN_STEP_M = 2.0
_LEVEL_TOLERANCE_M = 0.011
_MASS_TOLERANCE = 0.025
"""Allows for g taken as 10."""


@dataclass(frozen=True)
class StoreyLayout:
    place: Place
    unstated_order: Unstated
    height_is_floor_to_floor: bool
    """Whether the header says so. A bare "Height" is often measured from the base."""


def extra_columns(columns: tuple[Entry, ...]) -> tuple[Entry, ...]:
    by_name = {entry.name: entry for entry in columns}
    return (
        replace(by_name[HEIGHT], key=(ELEVATION,), label="Elevation", required=False),
        replace(by_name[WEIGHT], key=(MASS,), label="Mass"),
    )


def only_possible_unit(name: str, figures: list[float]) -> str | None:
    """The unit of heights or elevations that come without one, if just one is possible."""
    levels = sorted(figure for figure in figures if figure)
    if name not in (HEIGHT, ELEVATION) or not levels:
        return None
    steps = [b - a for a, b in pairwise([0.0, *levels])]
    climbs = name == ELEVATION or (len(levels) > 2 and min(steps) > 0.4 * levels[0] > 0)
    typical = median(steps if climbs else levels)
    units = [unit for unit, (low, high) in _HEIGHT_RANGES.items() if low <= typical <= high]
    return units[0] if units in (["m"], ["cm"], ["mm"]) else None


def only_possible_mark(lengths: list[Cell], unit: str) -> Mark | None:
    """The decimal mark that "3,200" must have to be a height or an elevation, in m or in mm."""
    marks: tuple[Mark, ...] = (".", ",")
    possible = []
    for mark in marks:
        metres = [0.0]
        for cell in lengths:
            with suppress(CellError):
                figure, own_unit = parse_quantity(cell, mark)
                metres.append(figure * (unit_factor(own_unit or unit, "m") or 0.0))
        if _HEIGHT_RANGES["m"][0] <= max(metres) <= _TALLEST_M:
            possible.append(mark)
    return possible[0] if len(possible) == 1 else None


def interpret_storeys(
    rows: list[TableRow], layout: StoreyLayout, reading: Reading
) -> list[TableRow]:
    """Rows with heights and weights, bottom to top."""
    _weights_from_masses(rows, reading)
    if not any(ELEVATION in row.values for row in rows):
        _find_cumulative_heights(rows, layout, reading)
    rows = in_order(rows, reading, layout.place, layout.unstated_order)
    base_m = None
    if len(rows) > 1 and _is_base(rows[0]):
        base, *rows = rows
        base_m = base.values.get(ELEVATION)
        weight = base.values.get(WEIGHT)
        left_out = f" Its weight of {weight:g} kN is left out." if weight else ""
        reading.note(base.place, f"this row is the base, not a storey.{left_out}")
    if any(HEIGHT in row.values for row in rows):
        _compare_heights(rows, reading)
    elif any(ELEVATION in row.places or ELEVATION in row.faulty for row in rows):
        _heights_from_elevations(rows, base_m, layout.place, reading)
    for row in rows:
        row.values.pop(ELEVATION, None)
    tallest_m = max(row.values.get(HEIGHT, 0.0) for row in rows)
    # Our own sheets are in m, and must give back whatever building was written to them.
    if 0 < tallest_m < _LOWEST_M and layout.unstated_order != "upward":
        cause = f"no storey is taller than {tallest_m:g} m. Check the unit of this column."
        reading.refuse(rows[0].place_of(HEIGHT), cause)
    return rows


def _weights_from_masses(rows: list[TableRow], reading: Reading) -> None:
    for row in rows:
        from_mass = row.values.pop(MASS, None)
        if MASS in row.places and WEIGHT not in row.values:
            row.places[WEIGHT] = row.places[MASS]
        if from_mass is None:
            continue
        weight = row.values.setdefault(WEIGHT, from_mass)
        if not isclose(weight, from_mass, rel_tol=_MASS_TOLERANCE):
            cause = f"this mass weighs {from_mass:g} kN, but the weight is {weight:g} kN."
            reading.refuse(row.place_of(MASS), f"{cause} Correct one, or give only one.")


def _find_cumulative_heights(rows: list[TableRow], layout: StoreyLayout, reading: Reading) -> None:
    measured = [row for row in rows if HEIGHT in row.values]
    heights = [row.values[HEIGHT] for row in measured]
    levels = sorted(height for height in heights if height)
    if len(levels) < 2 or levels[0] < 0 or heights not in (sorted(heights), sorted(heights)[::-1]):
        return
    steps = [b - a for a, b in pairwise(levels)]
    # Most steps are a storey high; a plinth or a stair cover may be less.
    if min(steps) <= 0 or sum(step >= _MIN_STEP_M for step in steps) <= len(steps) / 2:
        return
    ranks = [rank(row.values.get("name", "")) for row in (measured[0], measured[-1])]
    if ranks[0] is not None and ranks[1] is not None and len(levels) == 2 == len(heights):
        is_taller_below = (ranks[0] < ranks[1]) == (heights[0] > heights[1])
        if is_taller_below:
            return
    is_plain = len(heights) > 2
    if is_plain and not layout.height_is_floor_to_floor:
        for row in rows:
            row.places[ELEVATION] = row.place_of(HEIGHT)
            if HEIGHT in row.values:
                row.values[ELEVATION] = row.values.pop(HEIGHT)
            if HEIGHT in row.faulty:
                row.faulty.add(ELEVATION)
        reading.note(layout.place, "the heights grow row by row, so they were read as elevations.")
    elif is_plain or not layout.height_is_floor_to_floor:
        shown = ", ".join(f"{height:g}" for height in heights[:3])
        otherwise = "" if is_plain else ' If they are floor to floor, head it "Storey height (m)".'
        cause = (
            f"the heights ({shown}{', ...' if len(heights) > 3 else ''} m) look as if measured "
            f'from the base. If they are, head the column "Elevation (m)".{otherwise}'
        )
        reading.refuse(measured[0].place_of(HEIGHT), cause)
        for row in measured:
            row.faulty.add(HEIGHT)


def _is_base(row: TableRow) -> bool:
    values = row.values
    if values.get(HEIGHT) or row.faulty & {HEIGHT, ELEVATION} & set(row.places):
        return False
    named = rank(values.get("name", ""))
    is_empty = not any(value for name, value in values.items() if name not in ("name", ELEVATION))
    if named == BASE or (values.get(ELEVATION) == 0 and (is_empty or HEIGHT not in values)):
        return True
    return is_empty and (named == GROUND or values.get(ELEVATION, 0) < 0)


def _heights_from_elevations(
    rows: list[TableRow], base_m: float | None, place: Place, reading: Reading
) -> None:
    unknown = [row for row in rows if ELEVATION not in row.values]
    for row in unknown:
        if ELEVATION not in row.faulty:
            reading.refuse(row.place_of(ELEVATION), "elevation is missing.")
    levels = [row.values.get(ELEVATION, 0.0) for row in rows]
    steps = [b - a for a, b in pairwise(levels)]
    lacks_base = base_m is None and not 0 < levels[0] <= 3 * max(steps, default=10)
    if lacks_base and not unknown:
        cause = (
            f"the lowest floor is at {levels[0]:g} m, so the base does not seem to be at 0. "
            'Add a row named "Base" with the elevation of the base.'
        )
        reading.refuse(rows[0].place_of(ELEVATION), cause)
    for row, (below, level) in zip(rows, pairwise([base_m or 0.0, *levels]), strict=True):
        row.places[HEIGHT] = row.place_of(ELEVATION)
        if unknown or lacks_base:
            row.faulty.add(HEIGHT)
        else:
            row.values[HEIGHT] = round((level - below) / max(row.values.get("repeat", 1), 1), 9)
    note = (
        f"storey heights are the differences of the elevations, from a base at {base_m or 0:g} m."
    )
    reading.note(place, note)


def _compare_heights(rows: list[TableRow], reading: Reading) -> None:
    """Elevations may be those of each storey's top, or those of its foot."""

    def mismatches(of_top: bool) -> list[tuple[TableRow, float]]:
        found = []
        for below, above in pairwise(rows):
            row = above if of_top else below
            if ELEVATION in below.values and ELEVATION in above.values and HEIGHT in row.values:
                step = above.values[ELEVATION] - below.values[ELEVATION]
                rise = row.values[HEIGHT] * row.values.get("repeat", 1)
                if abs(step - rise) > _LEVEL_TOLERANCE_M:
                    found.append((row, step))
        return found

    for row, step in min(mismatches(True), mismatches(False), key=len):
        cause = f"height is {row.values[HEIGHT]:g} m, but the elevations differ by {step:g} m."
        reading.refuse(row.place_of(HEIGHT), cause)
