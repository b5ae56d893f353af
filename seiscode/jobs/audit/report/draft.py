"""Every view of a building that was imported from another program's tables."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path

from seiscode.jobs.audit.building_draft import Draft
from seiscode.report.building_text import building_json
from seiscode.report.document import Block, Bullets, Notice, page_of
from seiscode.report.input_sheets import building_files
from seiscode.report.json_data import versioned
from seiscode.report.notation import printable
from seiscode.report.report import Report
from seiscode.working import Table, column

_TOML_KEYS = (
    "# The keys: zone or town, and soil, under [site]; system, importance, period_formula,\n"
    "# plan_x_m and plan_y_m under [structure]; height_m and weight_kN under each [[storeys]].\n"
)
_STOREY_COLUMNS = (
    ("Storey", "name", "", None),
    ("Height", "height_m", "m", 3),
    ("Weight", "weight_kN", "kN", 1),
    ("Stiffness X", "stiffness_x_kN_per_m", "kN/m", 0),
    ("Stiffness Y", "stiffness_y_kN_per_m", "kN/m", 0),
)


def draft_report(draft: Draft) -> Report:
    blanks = draft.to_fill_in
    hints = "".join(f"# Fill in {blank}.\n" for blank in blanks) + _TOML_KEYS * bool(blanks)

    def closing(paths: Sequence[Path]) -> str:
        lines = [f"Wrote {paths[0]}, with {len(draft.building.storeys)} storey(s)."]
        if blanks:
            lines += ["Fill in:", *(f"  {blank}" for blank in blanks)]
        return printable("\n".join([*lines, f'Then run: seiscode design "{paths[0]}"']))

    return Report(
        lambda: versioned(
            building=json.loads(building_json(draft.building)),
            to_fill_in=list(blanks),
            notes=list(draft.notes),
        ),
        lambda: printable("\n".join(draft.notes)),
        lambda _: page_of(_blocks(draft)),
        files=lambda: building_files(draft.building, hints),
        closing=closing,
    )


def _blocks(draft: Draft) -> Iterator[Block]:
    if draft.to_fill_in:
        yield Notice(f"Still to fill in: {'; '.join(draft.to_fill_in)}.", "warning")
    columns = (
        column(label, (getattr(storey, key) for storey in draft.building.storeys), unit, decimals)
        for label, key, unit, decimals in _STOREY_COLUMNS
    )
    yield Table("Storeys, bottom to top", tuple(columns))
    if draft.notes:
        yield Bullets(draft.notes)
