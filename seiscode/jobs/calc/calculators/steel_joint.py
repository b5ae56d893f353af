"""A beam-column joint of a steel moment frame: its panel zone, and strong column, weak beam."""

from typing import Annotated

import numpy as np
from pydantic import Field

from seiscode.building.fields import optional
from seiscode.jobs.calc.calculator import Calculator
from seiscode.jobs.calc.inputs import Amount, Inputs, Size, needed
from seiscode.jobs.calc.sheet import Line, Plot, Sheet, SheetBuilder
from seiscode.working import Clause

_PANEL = Clause("IS 800, 12.11.2.4", "Thickness of a panel zone", "secondary")
_STRONG_COLUMN = Clause("IS 800, 12.11.3.2", "Strong column, weak beam", "secondary")
_SLENDERNESS, _MOMENT_RATIO = 90, 1.2

# The bounds catch a size given in metres.
_Depth = Annotated[float, Field(ge=50, le=5000)]
_OF_A_COLUMN = "Its plastic moment, reduced for axial force."


class SteelJointInputs(Inputs):
    beam_clear_depth_mm: _Depth = needed("Beam's clear depth", "dp, of the deeper beam.")
    column_clear_depth_mm: _Depth = needed("Column's clear depth", "bp, between its flanges.")
    panel_thickness_mm: Annotated[float, Field(ge=1, le=200)] | None = optional(
        "Panel thickness", "Of the thinnest plate: the column's web, or a doubler plate."
    )
    column_below_kNm: Size | None = optional("Column below", _OF_A_COLUMN)
    column_above_kNm: Amount | None = optional("Column above", f"{_OF_A_COLUMN} 0 at the roof.")
    beam_kNm: Size | None = optional("Beam", "Its plastic moment.")
    opposite_beam_kNm: Amount | None = optional("Opposite beam", "Its plastic moment. 0 if none.")


def steel_joint(given: SteelJointInputs) -> Sheet:
    sheet = SheetBuilder(given)
    sheet.topic("Panel zone")
    dp, bp = sheet.given("d_p", "beam_clear_depth_mm"), sheet.given("b_p", "column_clear_depth_mm")
    needs, title = (dp + bp) / _SLENDERNESS, "Least panel thickness"
    least = sheet.step("t_min", needs, "mm", title, clause=_PANEL, key="least_thickness_mm")
    about = "panel_zone", "Panel zone thickness", _PANEL
    if given.panel_thickness_mm is None:
        sheet.not_checked(*about, "the panel thickness")
    else:
        remedy = "Use a column with a thicker web."
        sheet.check(*about, sheet.given("t", "panel_thickness_mm"), least, "mm", remedy, "min")
    _strong_column(sheet, given)
    sheet.assumptions += [
        "The rules are as in Rajasekaran (2009), Example 19.5. Their clause numbers are recalled.",
        "The columns' plastic moments are taken as given, and so must allow for axial force.",
        "The panel's shear strength, continuity plates and the connections are not checked.",
    ]
    widths = np.array([0, 1.5 * bp.value])
    line = Line("Least thickness", widths, np.array([needs.evaluate({"b_p": b}) for b in widths]))
    thickness = given.panel_thickness_mm
    points = ((bp.value, thickness, "This panel"),) if thickness else ()
    caption = "With this beam, a panel on or above the line is thick enough."
    return sheet.finish(
        Plot(caption, "Column's clear depth (mm)", "Panel thickness (mm)", (line,), points)
    )


def _strong_column(sheet: SheetBuilder, given: SteelJointInputs) -> None:
    about = "strong_column", "Columns' plastic moments over the beams'", _STRONG_COLUMN
    if not given.together("column_below_kNm", "column_above_kNm", "beam_kNm", "opposite_beam_kNm"):
        sheet.not_checked(*about, "the plastic moments of the columns and the beams")
        return
    sheet.topic("Strong column, weak beam")
    below, above = sheet.given("M_c1", "column_below_kNm"), sheet.given("M_c2", "column_above_kNm")
    beam, opposite = sheet.given("M_b1", "beam_kNm"), sheet.given("M_b2", "opposite_beam_kNm")
    columns = sheet.step("M_pc", below + above, "kN·m", "Columns' plastic moments")
    beams = sheet.step("M_pb", beam + opposite, "kN·m", "Beams' plastic moments")
    title = "Ratio of plastic moments"
    ratio = sheet.step("r", columns / beams, "", title, clause=_STRONG_COLUMN, key="moment_ratio")
    sheet.check(*about, ratio, _MOMENT_RATIO, "", "Use stronger columns.", "min")


STEEL_JOINT = Calculator(
    "Steel beam-column joint",
    "The panel zone's thickness, and strong column against weak beam.",
    SteelJointInputs,
    steel_joint,
    example="""\
format_version = 1
name = "ISMB 200 beams on an ISMB 300 column"
beam_clear_depth_mm = 178.4       # between the flanges
column_clear_depth_mm = 275.2
panel_thickness_mm = 7.5          # the column's web
column_below_kNm = 150            # plastic moments, the columns' reduced for axial force
column_above_kNm = 150            # 0 at the roof
beam_kNm = 63.5
opposite_beam_kNm = 63.5          # 0 at an outer column
""",
)
