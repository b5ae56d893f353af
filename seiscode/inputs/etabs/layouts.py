"""The tables that are read, and the names that their columns go by."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from seiscode.building.reported import Subject
from seiscode.inputs.tables.quantities import is_mass, unit_factor
from seiscode.units import G

Kind = Literal["text", "ratio", "length", "force", "mass", "stiffness", "time"]

_OUR_UNIT = {"ratio": "", "length": "m", "force": "kN", "stiffness": "kN/m", "time": "s"}
EXAMPLE_UNITS = {
    "ratio": "no unit",
    "length": "m, mm, cm, in or ft",
    "force": "kN, N, kgf, tonf, lb or kip",
    "mass": "kg, ton, or a force-s²/length such as kN-s²/m",
    "stiffness": "a force/length such as kN/m",
    "time": "sec",
}
_FORCE_AS_MASS = re.compile(r"(\w+?)[-·* ]?s(?:ec)?\^?[2²] ?/ ?(\w+)", re.IGNORECASE)


@dataclass(frozen=True)
class Heading:
    names: tuple[str, ...]
    kind: Kind
    required: bool


@dataclass(frozen=True)
class Layout:
    titles: tuple[str, ...]
    """The first is the present one."""
    columns: Mapping[str, Heading]
    """The table ends where the first is blank."""


def fold(name: str) -> str:
    """Without case, spaces or punctuation, as the exports and the API differ in all three."""
    return re.sub(r"[\W_]", "", name.casefold()).replace("storey", "story")


def factor_to_ours(unit: str, kind: Kind) -> float | None:
    """A mass becomes its weight in kN."""
    if kind != "mass":
        return unit_factor(unit, _OUR_UNIT[kind])
    if match := _FORCE_AS_MASS.fullmatch(unit):
        force, length = unit_factor(match[1], "kN"), unit_factor(match[2], "m")
        return force / length * G if force and length else None
    return unit_factor(unit, "kN") if is_mass(unit) or fold(unit) == "lb" else None


def _column(kind: Kind, *names: str) -> Heading:
    return Heading(names, kind, required=True)


def _optional(kind: Kind, *names: str) -> Heading:
    return Heading(names, kind, required=False)


OLD_CASE_HEADINGS = ("Load Case/Combo", "Load Case", "Load")
_STOREY = {"storey": _column("text", "Story")}
_CASE = {
    "case": _column("text", "Output Case", *OLD_CASE_HEADINGS),
    "type": _optional("text", "Case Type"),
    "step_type": _optional("text", "Step Type"),
    "step": _optional("text", "Step Number", "Step Num"),
}
_DIRECTED = {**_STOREY, **_CASE, "direction": _column("text", "Direction")}

LAYOUTS: dict[Subject, Layout] = {
    "storeys": Layout(
        ("Story Definitions", "Story Data"),
        {
            "storey": _column("text", "Name", "Story"),
            "height": _column("length", "Height"),
            "elevation": _optional("length", "Elevation"),
            "tower": _optional("text", "Tower"),
        },
    ),
    "base": Layout(
        ("Tower and Base Story Definitions", "Tower and Base Story Definition"),
        {"name": _column("text", "BSName"), "elevation": _column("length", "BSElev")},
    ),
    "mass": Layout(
        ("Mass Summary by Story",),
        {**_STOREY, "x": _column("mass", "UX"), "y": _optional("mass", "UY")},
    ),
    "diaphragms": Layout(
        ("Centers Of Mass And Rigidity",),
        {
            **_STOREY,
            "diaphragm": _optional("text", "Diaphragm"),
            "x": _column("mass", "Mass X"),
            "y": _optional("mass", "Mass Y"),
        },
    ),
    "mass_source": Layout(
        ("Mass Source Definition",),
        {
            "name": _column("text", "Name"),
            "default": _optional("text", "Is Default"),
            "loads": _optional("text", "Source Load Patterns?"),
        },
    ),
    "modes": Layout(
        ("Modal Participating Mass Ratios",),
        {
            "mode": _column("ratio", "Mode"),
            "case": _optional("text", "Case"),
            "period": _column("time", "Period"),
            "x": _column("ratio", "UX"),
            "y": _column("ratio", "UY"),
            "twist": _optional("ratio", "RZ"),
        },
    ),
    "reactions": Layout(
        ("Base Reactions",),
        {
            **_CASE,
            "x": _column("force", "FX"),
            "y": _column("force", "FY"),
            "vertical": _optional("force", "FZ"),
        },
    ),
    "forces": Layout(
        ("Story Forces",),
        {
            **_STOREY,
            **_CASE,
            "location": _column("text", "Location"),
            "x": _column("force", "VX"),
            "y": _column("force", "VY"),
            "vertical": _optional("force", "P"),
        },
    ),
    "drift": Layout(
        ("Story Drifts",),
        {**_DIRECTED, "value": _column("ratio", "Drift"), "elevation": _optional("length", "Z")},
    ),
    "stiffness": Layout(
        ("Story Stiffness",),
        {
            **_STOREY,
            **_CASE,
            "x": _column("stiffness", "Stiff X", "Stiffness X"),
            "y": _column("stiffness", "Stiff Y", "Stiffness Y"),
            "shear_x": _optional("force", "Shear X"),
            "shear_y": _optional("force", "Shear Y"),
        },
    ),
    "edge_displacement": Layout(
        (
            "Story Max Over Avg Displacements",
            "Story Max/Avg Displacements",
            "Story Max Over Avg Disp",
        ),
        {**_DIRECTED, "largest": _column("length", "Maximum"), "value": _column("ratio", "Ratio")},
    ),
    "edge_drift": Layout(
        ("Story Max Over Avg Drifts", "Story Max/Avg Drifts"),
        {
            **_DIRECTED,
            "largest": _column("length", "Max Drift"),
            "value": _column("ratio", "Ratio"),
        },
    ),
    "static_loads": Layout(
        ("Load Pattern Definitions - Auto Seismic",),
        {
            "name": _column("text", "Name", "Load Pattern"),
            "period": _optional("time", "Period Used"),
            "weight": _optional("force", "Weight Used"),
        },
    ),
}
TITLES: dict[Subject, str] = {subject: layout.titles[0] for subject, layout in LAYOUTS.items()}
_SUBJECTS = {fold(title): s for s, layout in LAYOUTS.items() for title in layout.titles}


def subject_of(title: str) -> Subject | None:
    # The title of the automatic seismic loads goes on to name a code.
    is_load = fold(title).removeprefix("loadpatterndefinitions").startswith("autoseismic")
    return "static_loads" if is_load else _SUBJECTS.get(fold(title))
