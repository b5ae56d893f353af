"""Ductile detailing, and the limits of IS 13920:2016 on the sizes of concrete members."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from seiscode.building.members import Beam, Column, Members, Wall
from seiscode.codes.is1893.checks.context import Context, Rule
from seiscode.errors import Key
from seiscode.working import Check, Clause

CLAUSES = {
    "ductile_detailing": Clause(
        "IS 13920, 1.1.1", "Where ductile detailing is needed", "secondary"
    ),
    "concrete_grade": Clause("IS 13920, 5.2", "Least grade of concrete", "secondary"),
    "beam": Clause("IS 13920, 6.1", "Sizes of beams", "secondary"),
    "column": Clause("IS 13920, 7.1", "Sizes of columns", "secondary"),
    "wall": Clause("IS 13920, 10.1", "Thickness of walls", "secondary"),
}
LEAST_BEAM_WIDTH_MM = 200
DEEPEST_BEAM_TO_SPAN = 0.25
LEAST_COLUMN_SIDE_MM = 300
LEAST_COLUMN_ASPECT = 0.4
LEAST_WALL_THICKNESS_MM = 150
TALL_ABOVE_M = 15

Member = Column | Beam | Wall


def _is_ductile(context: Context) -> bool:
    """In zone II detailing is optional, unless the R of a ductile system is claimed."""
    claims = ("smrf", "ductile", "special", "eccentric", "flat_slab")
    systems = context.resolved.systems.values()
    return context.zone != "II" or any(s is None or any(c in s for c in claims) for s in systems)


def ductile_detailing(context: Context) -> Check:
    rule = context.rule("ductile_detailing", "Ductile detailing", CLAUSES["ductile_detailing"])
    if not _is_ductile(context):
        return rule.says("not_applicable", "Optional for an ordinary system in zone II.")
    requirement = "Reinforcement or connections must be detailed for the ductility that R assumes."
    return rule.confirmed("ductile_detailing", requirement)


def member_sizes(context: Context) -> Iterator[Check]:
    rule = context.rule("member_sizes", "Member sizes", CLAUSES["column"])
    storeys = [s.members for s in context.assembly.survey.storeys if s.members]
    systems = context.resolved.systems.values()
    if not _is_ductile(context):
        yield rule.says("not_applicable", "Optional for an ordinary system in zone II.")
    elif storeys:
        found = list(_worst_of_each_row(_measure(context, storeys)))
        yield from found or [rule.says("not_applicable", "No member is of concrete.")]
    elif all(system and system.startswith(("steel", "masonry")) for system in systems):
        yield rule.says("not_applicable", "The system is not of concrete.")
    else:
        requirement = "Beams, columns and walls must have the least sizes of IS 13920."
        yield rule.confirmed("member_sizes", requirement, "drawn members")


def _worst_of_each_row(found: Iterable[tuple[Key, Check]]) -> Iterable[Check]:
    worst: dict[tuple[str, Key], Check] = {}
    for row, check in found:
        known = worst.setdefault((check.id, row), check)
        if (check.utilisation or 0) > (known.utilisation or 0):
            worst[check.id, row] = check
    return sorted(worst.values(), key=lambda check: check.id)


def _measure(context: Context, storeys: list[Members]) -> Iterator[tuple[Key, Check]]:
    least_grade = 25 if context.zone != "II" and context.height_m > TALL_ABOVE_M else 20
    for number, members in enumerate(storeys, 1):
        if number > 1 and members is storeys[number - 2]:
            continue

        rule_for = partial(_rule_for, context, number)
        for member in _distinct(members):
            material = member.section.material
            if material.kind != "concrete":
                continue
            if grade := material.strength_MPa:
                rule = rule_for("concrete_grade", "Concrete grade", "concrete_grade")
                finding = f"{material.name} has a cube strength of {grade:g} MPa."
                remedy = f"Use M{least_grade} or better."
                check = rule.limit(grade, "min", least_grade, finding, remedy, "MPa")
                yield (material.name,), check
            yield from ((member.section.key, c) for c in _sizes(rule_for, member, members))


def _rule_for(context: Context, storey: int, id: str, title: str, clause: str) -> Rule:
    return context.rule(id, title, CLAUSES[clause]).at(None, storey)


def _distinct(members: Members) -> Iterable[Member]:
    """Members of one row and span give the same answer."""
    alike: dict[tuple[object, ...], Member] = {}
    for column in members.columns:
        alike.setdefault(column.section.key, column)
    for wall in members.walls:
        alike.setdefault(wall.section.key, wall)
    for beam in members.beams:
        if not beam.pinned:
            span = _is_frame_span(beam, members) and beam.clear_length_m
            alike.setdefault((*beam.section.key, span), beam)
    return alike.values()


def _sizes(rule_for: Callable[..., Rule], member: Member, members: Members) -> Iterator[Check]:
    width, depth = (member.section.width_m or 0) * 1000, (member.section.depth_m or 0) * 1000
    size = f"{member.name} is {width:g} × {depth:g} mm."
    if not width:
        rule = rule_for("member_sizes", "Member sizes", "column")
        yield rule.needs(f"the width and depth of {member.name}")
    elif isinstance(member, Wall):
        rule = rule_for("wall_thickness", "Wall thickness", "wall")
        finding = f"{member.name} is {width:g} mm thick."
        yield rule.limit(width, "min", LEAST_WALL_THICKNESS_MM, finding, "Thicken it.", "mm")
    elif isinstance(member, Column):
        short, long = sorted((width, depth))
        rule = rule_for("column_size", "Column size", "column")
        yield rule.limit(short, "min", LEAST_COLUMN_SIDE_MM, size, "Enlarge it.", "mm")
        rule = rule_for("column_aspect", "Column proportions", "column")
        remedy = "Widen it, or make it a wall."
        yield rule.limit(short / long, "min", LEAST_COLUMN_ASPECT, size, remedy)
    else:
        rule = rule_for("beam_width", "Beam width", "beam")
        yield rule.limit(width, "min", LEAST_BEAM_WIDTH_MM, size, "Widen it.", "mm")
        if _is_frame_span(member, members):
            span = member.clear_length_m * 1000
            rule = rule_for("beam_depth", "Beam depth to span", "beam")
            finding = f"{member.name} is {depth:g} mm deep over a clear span of {span:g} mm."
            remedy = "Make it shallower."
            yield rule.limit(depth / span, "max", DEEPEST_BEAM_TO_SPAN, finding, remedy)


def _is_frame_span(beam: Beam, members: Members) -> bool:
    """A coupling beam follows the rules for walls, not those for frame beams."""
    walls = [wall for wall in members.walls if wall.line == beam.line]
    couples_walls = all(any(wall.covers(end) for wall in walls) for end in beam.ends_m)
    return beam.is_supported and not couples_walls
