"""The example export as lists of cells, to be altered and saved again."""

import copy
import io
from functools import cache
from pathlib import Path

import openpyxl
import xlsxwriter

from seiscode.inputs.source import Source
from seiscode.jobs.audit.options import AuditOptions
from seiscode.jobs.audit.run import run_audit

EXAMPLE = Path(__file__).parents[3] / "examples" / "etabs_export.xlsx"
SITE = {
    "zone": "IV",
    "soil": "medium",
    "system": "rc_smrf",
    "importance": 1.2,
    "period_formula": "other",
    "plan_x_m": 24,
    "plan_y_m": 15,
}
G = 9.80665
WEIGHT_KN = (432 + 4 * 420 + 318) * G
BASE_SHEAR_KN = 0.24 / 2 * 2.5 * 1.2 / 5 * WEIGHT_KN
MASS, MODES = "Mass Summary by Story", "Modal Participating Mass Ratios"
EDGES, EDGE_DRIFTS = "Story Max Over Avg Displacements", "Story Max Over Avg Drifts"


@cache
def _cells(path):
    sheets = ([list(row) for row in sheet.values] for sheet in openpyxl.load_workbook(path))
    return {rows[0][0].removeprefix("TABLE:  "): rows for rows in sheets if rows}


class Export(dict):
    """Each table's title to its rows, the first three being title, headings and units."""

    def __init__(self, *only, path=EXAMPLE):
        super().__init__(
            {t: copy.deepcopy(r) for t, r in _cells(path).items() if t in only or not only}
        )

    def rows(self, title, **where):
        """Keywords are headings in lower case, with case for the output case."""
        names = [str(name).lower().removeprefix("output ") for name in self[title][1]]
        return [r for r in self[title][3:] if all(r[names.index(k)] == v for k, v in where.items())]

    def column(self, title, heading, **where):
        return [row[self[title][1].index(heading)] for row in self.rows(title, **where)]

    def set(self, title, heading, value, **where):
        at, rows = self[title][1].index(heading), self.rows(title, **where)
        assert rows
        for row in rows:
            row[at] = value(row[at]) if callable(value) else value
        return self

    def convert(self, old_unit, unit, size):
        for rows in self.values():
            for at in (i for i, stated in enumerate(rows[2]) if stated == old_unit):
                rows[2][at] = unit
                for row in rows[3:]:
                    row[at] /= size
        return self

    def without(self, *titles):
        for title in titles:
            del self[title]
        return self

    def drop_case(self, *names):
        for rows in self.values():
            rows[3:] = [row for row in rows[3:] if not set(row[:2]) & set(names)]
        return self

    def copy_case(self, name, new, times=1.0):
        for rows in self.values():
            if "Output Case" in rows[1]:
                for row in [row for row in rows[3:] if name in row[:2]]:
                    scaled = zip(row, rows[2], strict=True)
                    rows.append(
                        [c * times if u == "kN" else new if c == name else c for c, u in scaled]
                    )
        return self

    def rename_case(self, name, new):
        return self.copy_case(name, new).drop_case(name)

    def in_old_layout(self):
        """One column for case and step, and no case type."""
        for rows in self.values():
            if "Output Case" in rows[1]:
                at = rows[1].index("Output Case")
                rows[1][at : at + 4], rows[2][at : at + 4] = ["Load Case/Combo"], [None]
                for row in rows[3:]:
                    name, _, step_type, step = row[at : at + 4]
                    row[at : at + 4] = [f"{name} {step or step_type or ''}".strip()]
            rows[0][0] = rows[0][0].replace("Max Over Avg", "Max/Avg")
            rows[1] = [str(name).replace("Stiff ", "Stiffness ") for name in rows[1]]
        return self

    def source(self, name="model.xlsx"):
        file = io.BytesIO()
        with xlsxwriter.Workbook(file, {"in_memory": True, "strings_to_formulas": False}) as book:
            for number, rows in enumerate(self.values(), 1):
                sheet = book.add_worksheet(f"S{number}")
                for index, row in enumerate(rows):
                    sheet.write_row(index, 0, row)
        return Source(name, file.getvalue())

    def audit(self, building=None, **options):
        return run_audit(AuditOptions(**SITE | options), [self.source()], building)


def checks(result, id, direction=..., storey=...):
    found = [
        c
        for c in result.checks
        if c.id == id and direction in (..., c.direction) and storey in (..., c.storey)
    ]
    assert found
    return found


def statuses(*args, **where):
    return {check.status for check in checks(*args, **where)}
