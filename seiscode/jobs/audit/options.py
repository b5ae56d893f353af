"""What an export does not hold, and which of its cases are the design earthquake."""

from typing import Annotated, Any

from pydantic import Field

from seiscode.building.fields import Part, optional
from seiscode.jobs.options import Flag

_Name = Annotated[str | None, Flag(value="NAME")]
_Cases = Annotated[tuple[str, ...], Flag(value="CASE")]


def _cases(method: str, axis: str) -> Any:
    note = f"The {method.lower()} seismic case along {axis}, or none."
    return Field((), title=f"{method} cases along {axis}", description=note)


class SiteOptions(Part):
    """Choices are spelt as in a building file, and checked as they are there."""

    zone: _Name = optional("Zone", "The seismic zone: II, III, IV or V.")
    town: _Name = optional("Town", "A town of Annex E, for the zone.")
    soil: _Name = optional("Soil", "rock, medium or soft.")
    system: _Name = optional("System", "Such as rc_smrf. Gives R.")
    response_reduction: float | None = optional(
        "Response reduction factor", "R, in place of the system's."
    )
    importance: float | None = optional("Importance factor")
    occupancy: _Name = optional("Occupancy", "Such as hospital. Gives I.")
    occupants: int | None = optional("Occupants", "For homes, shops and offices.")
    period_formula: _Name = optional(
        "Period formula", "rc_frame, composite_frame, steel_frame, rc_walls or other."
    )
    plan_x_m: float | None = optional("Plan size along X", "The plinth's size along X.")
    plan_y_m: float | None = optional("Plan size along Y", "The plinth's size along Y.")
    height_m: float | None = optional(
        "Height for the period", "For the period, if not the storeys' sum."
    )
    wall_area_x_m2: float | None = optional(
        "Effective wall area along X", "Aw along X, for rc_walls."
    )
    wall_area_y_m2: float | None = optional(
        "Effective wall area along Y", "Aw along Y, for rc_walls."
    )
    scale_drift: bool | None = optional("Scale drift", "2016: scale drift with the base shear.")
    code: _Name = optional("Code", "IS1893:2016 (the default) or IS1893:2002.")
    name: str | None = optional("Building name")


class CaseOptions(SiteOptions):
    """A case left out is looked for. "none" takes no case."""

    static_x: _Cases = _cases("Static", "X")
    static_y: _Cases = _cases("Static", "Y")
    spectrum_x: _Cases = _cases("Spectrum", "X")
    spectrum_y: _Cases = _cases("Spectrum", "Y")


class AuditOptions(CaseOptions):
    modal_case: Annotated[str | None, Flag(value="CASE")] = optional(
        "Modal case", "Needed if there are several."
    )
