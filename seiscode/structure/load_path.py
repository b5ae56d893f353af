"""What each member stands on: the survey of a drawn building, and the faults that it finds."""

from collections.abc import Iterator, Sequence
from functools import cache

from seiscode.building.faults import Faults, some, storeys_text
from seiscode.building.grid import Grid
from seiscode.building.layout import Layout
from seiscode.building.members import Beam, Bounds, Members, Point, Span, along
from seiscode.building.outlines import FloorShape
from seiscode.building.survey import Floating, Offset, StoreySurvey, Survey
from seiscode.errors import Key
from seiscode.units import DIRECTIONS, Direction, across

_Fault = tuple[Key, str, str]
"""The row, the member and what is wrong with it."""


def crossings(grid: Grid, span: Span) -> list[Point]:
    stations = grid.stations(span.line)
    return [span.point_at(at) for at in stations if span.start_m <= at <= span.end_m]


def supports(grid: Grid, members: Members) -> set[Point]:
    """The grid crossings that have a column or wall."""
    on_walls = (point for wall in members.walls for point in crossings(grid, wall))
    return {*(column.point_m for column in members.columns), *on_walls}


def survey_of(layout: Layout, is_framed: bool) -> Survey:
    grid, plan = layout.grid, cache(FloorShape.plan)
    lines = (*grid.lines["y"], *grid.lines["x"])
    if not is_framed:
        floors = tuple(StoreySurvey(shape.bounds_m, plan(shape)) for shape in layout.shapes)
        return Survey(floors, lines, layout.shapes[0].outline.area)

    faults = Faults()
    if bare := [i for i, m in enumerate(layout.members) if not (m.columns or m.walls)]:
        faults.add(("columns",), f"there is no column or wall in {storeys_text(bare)}.")
    faults.raise_any()
    junction = cache(lambda below, members: _Junction(grid, below, members))
    found: dict[tuple[Key, str], list[tuple[int, str]]] = {}
    storeys = []
    for i, (shape, members) in enumerate(zip(layout.shapes, layout.members, strict=True)):
        foot = junction(layout.members[i - 1] if i else None, members)
        for key, name, fault in foot.faults:
            found.setdefault((key, fault), []).append((i, name))
        low, high = _extent(foot.supports)
        storeys.append(
            StoreySurvey(
                shape.bounds_m,
                plan(shape, (low, high)),
                members=members,
                system_width_m={"x": round(high[0] - low[0], 6), "y": round(high[1] - low[1], 6)},
                floating=tuple(foot.floating),
                in_plane_offsets=tuple(foot.in_plane),
                out_of_plane_offsets=tuple(foot.out_of_plane),
            )
        )
    for (key, fault), cases in found.items():
        where = storeys_text(i for i, _ in cases)
        faults.add(key, f"{some(name for _, name in cases)} in {where}: {fault}")
    faults.raise_any()
    area = layout.shapes[0].area_within_m2(plinth_bounds_m(layout))
    return Survey(tuple(storeys), lines, area, is_orthogonal=True)


def plinth_bounds_m(layout: Layout) -> Bounds:
    """Round the lowest columns and walls, so that balconies and overhangs do not count."""
    shape = layout.shapes[0]
    points = supports(layout.grid, layout.members[0])
    return _extent(points) if points and shape.area_within_m2(_extent(points)) else shape.bounds_m


def _extent(points: set[Point]) -> Bounds:
    xs, ys = zip(*points, strict=True)
    return (min(xs), min(ys)), (max(xs), max(ys))


class _Junction:
    """How a storey meets the one below it, or the base."""

    def __init__(self, grid: Grid, below: Members | None, members: Members) -> None:
        self._grid = grid
        self.supports = supports(grid, members)
        self.floating: list[Floating] = []
        self.in_plane: list[Offset] = []
        self.out_of_plane: list[Offset] = []
        self.faults = [*self._loose_beams(members.beams), *_loose_braces(below, members)]
        if below:
            self._under = supports(grid, below)
            self._find_floating(below, members)
            self._find_offsets((*below.walls, *below.braces), (*members.walls, *members.braces))
            self._find_offset_frames()

    def _loose_beams(self, beams: Sequence[Beam]) -> Iterator[_Fault]:
        """Beams that no chain of beams joins to a column or wall, or that can swing."""
        if all(beam.is_supported for beam in beams):
            return
        points = [(beam, set(crossings(self._grid, beam))) for beam in beams]
        held, waiting = set(self.supports), points
        while reached := [own for _, own in waiting if own & held]:
            waiting = [(beam, own) for beam, own in waiting if not own & held]
            held.update(*reached)
        for beam, _ in waiting:
            yield beam.section.key, beam.name, "no column, wall or beam carries it."
        for beam in beams:
            free = [end for end in beam.ends_m if end not in self.supports] if beam.pinned else []
            if any(sum(end in own for _, own in points) == 1 for end in free):
                yield beam.section.key, beam.name, "a pinned beam with a free end is a mechanism."

    def _find_floating(self, below: Members, members: Members) -> None:
        def on_beam(point: Point) -> bool:
            return any(beam.covers(point) for beam in below.beams)

        nothing = "there is no column, wall or beam under it."
        for column in members.columns:
            if column.point_m not in self._under:
                self.floating.append(Floating(column.name, "column", column.point_m))
                if not on_beam(column.point_m):
                    self.faults.append((column.section.key, column.name, nothing))
        for wall in members.walls:
            if any(_overlap_m(wall, other) > 0 for other in below.walls):
                continue
            loose = [end for end in wall.ends_m if end not in self._under]
            self.floating.append(Floating(wall.name, "wall", wall.middle_m))
            if not all(map(on_beam, loose)):
                self.faults.append((wall.section.key, wall.name, nothing))

    def _find_offsets(self, lower: Sequence[Span], upper: Sequence[Span]) -> None:
        for span in upper:
            if sum(_overlap_m(span, other) for other in lower) > span.length_m - 1e-6:
                continue
            in_line = [
                (max(other.start_m - span.start_m, span.end_m - other.end_m), other.name)
                for other in lower
                if other.line == span.line
            ]
            parallel = [
                (abs(other.line.position_m - span.line.position_m), other.name)
                for other in lower
                if other.direction == span.direction
            ]
            if parallel:
                distance, name = min(in_line or parallel)
                sizes = round(distance, 6), round(span.length_m, 6)
                offsets = self.in_plane if in_line else self.out_of_plane
                offsets.append(Offset(span.name, name, span.direction, *sizes))

    def _find_offset_frames(self) -> None:
        """Lines of columns with no column or wall on the same line below."""
        for d in DIRECTIONS:
            under = _by_line(d, self._under)
            for position, stations in sorted(_by_line(d, self.supports).items()):
                if len(stations) > 1 and position not in under:
                    distance, nearest = min((abs(at - position), at) for at in under)
                    upper = f"Frame on {self._grid.at(d, position).name}"
                    lower = f"Frame on {self._grid.at(d, nearest).name}"
                    sizes = round(distance, 6), round(max(stations) - min(stations), 6)
                    self.out_of_plane.append(Offset(upper, lower, d, *sizes))


def _by_line(direction: Direction, points: set[Point]) -> dict[float, list[float]]:
    lines: dict[float, list[float]] = {}
    for point in points:
        lines.setdefault(along(across(direction), point), []).append(along(direction, point))
    return lines


def _overlap_m(span: Span, other: Span) -> float:
    shared = min(span.end_m, other.end_m) - max(span.start_m, other.start_m)
    return max(shared, 0.0) if span.line == other.line else 0.0


def _loose_braces(below: Members | None, members: Members) -> Iterator[_Fault]:
    for brace in members.braces:
        floor = {"chevron": members, "v": below}.get(brace.pattern)
        apex = brace.middle_m
        spans = (*floor.beams, *floor.walls) if floor else ()
        if floor and not any(span.line == brace.line and span.covers(apex) for span in spans):
            yield brace.section.key, brace.name, "there is no beam where its two braces meet."
