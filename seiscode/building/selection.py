"""Which crossings and bays of the grid a row covers, on each floor."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import compress, pairwise, product
from typing import NamedTuple

from seiscode.building.drawing import ColumnRow, LineRow
from seiscode.building.faults import RowError, some, storeys_text
from seiscode.building.grid import Grid, crossing, is_all, is_perimeter
from seiscode.building.members import GridLine, Point, point_on
from seiscode.building.outlines import FloorShape
from seiscode.units import DIRECTIONS


class Place(NamedTuple):
    """A bay of a grid line between neighbouring crossings, or a crossing if the ends are one."""

    start: Point
    end: Point


@dataclass(frozen=True)
class _Named:
    """Something that a row names, and so must be on the plan: wholly, or in part."""

    name: str
    places: frozenset[Place]
    test: Callable[[Iterable[bool]], bool]


def bays(grid: Grid, line: GridLine, start_m: float = -1e99, end_m: float = 1e99) -> list[Place]:
    stations = (at for at in grid.stations(line) if start_m <= at <= end_m)
    points = (point_on(line.direction, line.position_m, at) for at in stations)
    return [Place(*ends) for ends in pairwise(points)]


class Selector:
    def __init__(self, grid: Grid, shapes: Sequence[FloorShape]) -> None:
        self._grid, self._shapes = grid, shapes
        every = [bay for d in DIRECTIONS for line in grid.lines[d] for bay in bays(grid, line)]
        points = [(a.position_m, b.position_m) for a in grid.lines["y"] for b in grid.lines["x"]]
        every += [Place(point, point) for point in points]
        self._on_plan = {shape: set(compress(every, shape.holds(every))) for shape in set(shapes)}
        self._perimeter = cache(self._find_perimeter)

    def select(self, row: ColumnRow | LineRow) -> dict[FloorShape, list[Place]]:
        """What the row covers on each floor of its range."""
        named = self._crossings(row) if isinstance(row, ColumnRow) else self._stretches(row)
        storeys = row.storeys(len(self._shapes))
        wanted = {place for thing in named for place in thing.places}
        allowed = self._perimeter if is_perimeter(row.on) else self._on_plan.__getitem__
        found = {shape: wanted & allowed(shape) for shape in {self._shapes[i] for i in storeys}}
        if is_all(row.on) or is_perimeter(row.on):
            second = row.at if isinstance(row, ColumnRow) else row.between
            if is_all(second) or not isinstance(row, ColumnRow):
                named = [_Named("", frozenset(wanted), any)]
        names, where = [], set()
        for thing in named:
            fits = {s: thing.test(p in places for p in thing.places) for s, places in found.items()}
            off = [i for i in storeys if not fits[self._shapes[i]]]
            if len(off) == len(storeys) or (off and row.to_storey):
                names.append(thing.name)
                where.update(off)
        if names:
            what = f"off the plan in {storeys_text(where)}: {some(names)}."
            nothing = f"the row places nothing on the plan in {storeys_text(where)}."
            raise RowError("on", what if any(names) else nothing)
        return {shape: sorted(places) for shape, places in found.items()}

    def _crossings(self, row: ColumnRow) -> list[_Named]:
        grid = self._grid
        if is_perimeter(row.at):
            raise RowError("at", 'put "perimeter" under On grids, not here.')
        on, at = grid.choose(row.on, "on"), grid.choose(row.at, "at")
        omitted = set(grid.corners(row.omit, "omit"))
        open_on, open_at = is_all(row.on) or is_perimeter(row.on), is_all(row.at)
        groups: dict[str, set[Point]] = {}
        for line in on:
            for other in at:
                if line.direction != other.direction or not (open_on or open_at):
                    point = crossing(line, other, "at")
                    name = f"the columns on {other.name if open_on else line.name}"
                    name = name if open_on or open_at else f"column {grid.point_name(point)}"
                    groups.setdefault(name, set()).add(point)
        if stray := omitted.difference(*groups.values()):
            x, y = min(stray)
            raise RowError("omit", f"this row has no column to omit at ({x:g}, {y:g}).")
        named = [
            _Named(name, frozenset(Place(p, p) for p in points - omitted), any)
            for name, points in groups.items()
            if points - omitted
        ]
        if not named:
            raise RowError("on", "the row places no column. Grid lines must run both ways.")
        return named

    def _stretches(self, row: LineRow) -> list[_Named]:
        grid = self._grid
        lines = grid.choose(row.on, "on")
        if is_all(row.between):
            return [_Named(f"grid {g.name}", frozenset(bays(grid, g)), any) for g in lines]
        named = []
        for first, last in grid.stretches(row.between, "between"):
            for line in lines:
                if line.direction == first.direction and (is_all(row.on) or is_perimeter(row.on)):
                    continue
                crossing(line, first, "between")
                ends = (first.position_m, last.position_m)
                name = f"the stretch {grid.span_name(line, *ends)}"
                named.append(_Named(name, frozenset(bays(grid, line, *ends)), all))
        return named

    def _find_perimeter(self, shape: FloorShape) -> set[Place]:
        """The edge of the whole grid cells that a floor covers, so that an overhang is outside."""
        grid = self._grid
        cells = list(product(pairwise(grid.main("y")), pairwise(grid.main("x"))))
        corners = [[(a.position_m, b.position_m) for a in xs for b in ys] for xs, ys in cells]
        edge: set[Place] = set()
        for xs, ys in compress(cells, shape.holds(corners)):
            for lines, (first, last) in ((xs, ys), (ys, xs)):
                for line in lines:
                    edge ^= set(bays(grid, line, first.position_m, last.position_m))
        return edge | {Place(end, end) for bay in edge for end in bay}
