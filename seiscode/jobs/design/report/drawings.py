"""Which plans and elevations of the model a report shows."""

from collections.abc import Iterator

from seiscode.building.members import GridLine, Members
from seiscode.building.survey import StoreySurvey
from seiscode.report.check_digest import storey_ranges
from seiscode.report.document import Figure, Paragraph
from seiscode.structure.assembly import Assembly

_MOST_PLANS = 6
_MOST_ELEVATIONS = 8


def drawings(assembly: Assembly) -> Iterator[Figure | Paragraph]:
    survey = assembly.survey
    if any(storey.mass_centre_m is None for storey in survey.storeys):
        return
    from seiscode.report.figures.drawings import elevations, plan

    plans: dict[object, list[int]] = {}
    for number, storey in enumerate(survey.storeys, 1):
        plans.setdefault(_layout(storey), []).append(number)
    for numbers in list(plans.values())[:_MOST_PLANS]:
        caption = f"Plan of storey {numbers[0]}, with the floor above it."
        if len(numbers) > 1:
            caption = (
                f"Plan of storeys {storey_ranges(numbers)}. The centres are those of the floor "
                f"above storey {numbers[0]}."
            )
        yield Figure(plan(survey.storeys[numbers[0] - 1], survey.grids).svg(), caption)

    storeys = [storey.members for storey in survey.storeys if storey.members]
    frames: dict[object, list[GridLine]] = {}
    for line in survey.grids:
        shapes = tuple(_in_line(members, line) for members in storeys)
        if any(spans for _, spans in shapes):
            frames.setdefault((line.direction, shapes), []).append(line)
    stiffened = {span.line for members in storeys for span in (*members.walls, *members.braces)}
    shown = sorted(frames.values(), key=lambda lines: lines[0] not in stiffened)[:_MOST_ELEVATIONS]
    for start in range(0, len(shown), 2):
        pair = shown[start : start + 2]
        chart = elevations(pair, storeys, assembly.floors.level_m, survey.grids)
        yield Figure(chart.svg(), "Elevations. Lines that look alike are drawn once.")
    if len(plans) > _MOST_PLANS or len(frames) > _MOST_ELEVATIONS:
        yield Paragraph(
            f"At most {_MOST_PLANS} different plans and {_MOST_ELEVATIONS} elevations are drawn."
        )


def _layout(storey: StoreySurvey) -> object:
    """What a plan shows, apart from member sizes and the centres."""
    members = storey.members or Members()
    spans = (*members.walls, *members.braces, *members.infills)
    return (
        storey.bounds_m,
        storey.plan and (storey.plan.outline_m, storey.plan.openings_m),
        tuple(element.point_m for element in storey.elements),
        frozenset(column.point_m for column in members.columns),
        frozenset((type(span), span.ends_m) for span in spans),
    )


def _in_line(members: Members, line: GridLine) -> tuple[frozenset[float], frozenset[object]]:
    own, other = (0, 1) if line.direction == "x" else (1, 0)
    spans = (*members.beams, *members.walls, *members.braces, *members.infills)
    return (
        frozenset(c.point_m[own] for c in members.columns if c.point_m[other] == line.position_m),
        frozenset((type(s), s.start_m, s.end_m) for s in spans if s.line == line),
    )
