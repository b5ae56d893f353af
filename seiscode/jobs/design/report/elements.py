"""Forces in frames, walls and members."""

from collections.abc import Iterator, Sequence

from seiscode.analysis.elements import ElementForces
from seiscode.analysis.result import DesignResult
from seiscode.report.document import Block, Paragraph
from seiscode.units import Array
from seiscode.working import Cell, Column, Table, column

_RULE_WORDS = {
    "one_at_a_time": "the larger of the two directions",
    "100_30": "the larger of the two directions plus 30 % of the smaller",
    "srss": "the square root of the sum of the squares of the two directions",
}


def element_blocks(result: DesignResult, in_full: bool) -> Iterator[Block]:
    if not result.element_forces:
        return
    members = [f for f in result.element_forces if f.response.key.startswith("member_")]
    shears = [f for f in result.element_forces if f not in members]
    yield Paragraph(
        "Forces are from horizontal shaking alone, at load factor 1, and at the worse design "
        "eccentricity. Design values are those of the response spectrum method, scaled: "
        f"{_RULE_WORDS[result.findings.direction_rule]}. They carry no sign and do not peak "
        "together, so they add up to more than the storey shear."
    )
    if in_full:
        yield from (_listed(forces.response.title, [forces]) for forces in shears)
        if members:
            yield _listed("Member end forces", members)
        return
    names = result.assembly.floors.names
    for forces in shears:
        yield from _by_storey(forces, names)
    if members:
        yield _largest_per_storey(members, names)


def _listed(title: str, quantities: Sequence[ElementForces]) -> Table:
    """One row for each element and storey."""
    first = quantities[0].response
    labels = zip(first.headings, zip(*first.labels, strict=True), strict=True)
    columns = [column(heading, values) for heading, values in labels]
    for forces in quantities:
        name = f"{forces.response.title}, " if len(quantities) > 1 else ""
        cases = {
            "design": forces.design,
            **{f"static {d.upper()}": values for d, values in forces.static.items()},
            **{f"modal {d.upper()}": values for d, values in forces.modal.items()},
        }
        columns += [
            column(_sentence(name + case), values.tolist(), forces.response.unit, 1)
            for case, values in cases.items()
        ]
    return Table(title, tuple(columns), label_columns=len(first.headings))


def _sentence(text: str) -> str:
    return text[0].upper() + text[1:]


def _by_storey(forces: ElementForces, names: Sequence[str]) -> Iterator[Table]:
    """A table for each direction, with a row for each storey and a column for each element."""
    labels = forces.response.labels
    for way in dict.fromkeys(str(label[1]) for label in labels):
        cells: dict[str, list[Cell]] = {}
        for (name, along, storey), value in zip(labels, forces.design, strict=True):
            if along == way:
                cells.setdefault(str(name), [None] * len(names))[int(storey) - 1] = float(value)
        if len(cells) > 1 or forces.response.key != "system_shear":
            columns = (column(name, values, "kN", 1) for name, values in cells.items())
            yield Table(
                f"{forces.response.title}, along {way}",
                (column("Storey", names), *columns),
                "Design values. The workbook also has each method and direction by itself.",
            )


def _largest_per_storey(members: Sequence[ElementForces], names: Sequence[str]) -> Table:
    labels = members[0].response.labels
    rows_of: dict[int, list[int]] = {}
    for row, label in enumerate(labels):
        rows_of.setdefault(int(label[2]), []).append(row)

    def largest(heading: str, unit: str, *ends: Array) -> Iterator[Column]:
        found = [
            max((end[row], str(labels[row][0])) for end in ends for row in rows_of[storey])
            for storey in range(1, len(names) + 1)
        ]
        yield column(heading, (value for value, _ in found), unit, 1)
        yield column("in", (member for _, member in found))

    axial, shear, *moments = (forces.design for forces in members)
    return Table(
        "Largest member forces",
        (
            column("Storey", names),
            *largest("Axial", "kN", axial),
            *largest("Shear", "kN", shear),
            *largest("Moment", "kN·m", *moments),
        ),
        "Design values. The workbook lists both ends of every member.",
    )
