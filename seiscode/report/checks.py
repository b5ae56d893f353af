"""The checks on a report's first page, and the section that lists them."""

from collections.abc import Iterator, Sequence

from seiscode.report.check_digest import digest, governing
from seiscode.report.compose import section
from seiscode.report.document import Block, Checks, Notice, Paragraph
from seiscode.working import Check, Table, column

_MOST_GOVERNING = 4
MOST_WARNINGS = 2
_STOREY_RATIOS = {
    "soft_storey": "Stiffness",
    "weak_storey": "Strength",
    "mass_irregularity": "Weight",
    "vertical_geometry": "Width",
}


def governing_blocks(checks: Sequence[Check]) -> Iterator[Block]:
    if worst := governing(checks):
        yield Checks(tuple(worst[:_MOST_GOVERNING]))
    for status, words in (("fail", "Also failed"), ("irregular", "Also irregular")):
        if titles := dict.fromkeys(c.title for c in worst[_MOST_GOVERNING:] if c.status == status):
            yield Paragraph(f"{words}: {'; '.join(titles)}.")


def first_warnings(warnings: Sequence[str]) -> Iterator[Block]:
    more = len(warnings) - MOST_WARNINGS
    rest = f" {more} more under Inputs and assumptions." if more > 0 else ""
    if warnings:
        yield Notice(" ".join(warnings[:MOST_WARNINGS]) + rest, "warning")


def listed_checks(checks: Sequence[Check], in_full: bool) -> Iterator[Block]:
    if in_full:
        yield Checks(tuple(checks))
        return
    shown = digest(checks)
    groups = {
        "Checks made": (
            "Where every storey passes, the nearest to its limit is shown. The workbook has all.",
            [c for c in shown if c.status in ("pass", "fail", "irregular")],
        ),
        "Not checked": (
            "These apply, or may apply, and nothing here shows whether they are met.",
            [c for c in shown if c.status == "not_checked"],
        ),
        "Not applicable": ("", [c for c in shown if c.status == "not_applicable"]),
    }
    for title, (words, group) in groups.items():
        if group:
            yield section(title, (*([Paragraph(words)] if words else []), Checks(tuple(group))))


def storey_ratios(checks: Sequence[Check], names: Sequence[str]) -> Iterator[Table]:
    ratios: dict[str, dict[int, float]] = {}
    for check in checks:
        if check.id in _STOREY_RATIOS and check.storey and check.demand is not None:
            heading = f"{_STOREY_RATIOS[check.id]} {(check.direction or '').upper()}".strip()
            ratios.setdefault(heading, {})[check.storey] = check.demand
    if ratios:
        storeys = range(1, len(names) + 1)
        yield Table(
            "Ratios between storeys",
            (
                column("Storey", names),
                *(column(h, map(found.get, storeys), "", 3) for h, found in ratios.items()),
            ),
            "Stiffness and strength are over those of the storeys above; weight and width over "
            "those of the storey that the code compares with.",
        )
