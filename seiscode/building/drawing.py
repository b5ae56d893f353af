"""The tables in which a building is described as drawn.

Members are placed by grid names. A choice of lines is "all", "A", "A, C" or "A to D". What a row
leaves blank is trimmed to the floor; what it names must lie on the floor.
"""

from typing import Annotated, Any, Literal

from pydantic import Field

from seiscode.building.fields import Coordinate, Label, NonNegative, Part, Positive, Ranged

MAX_GRID_LINES = 60
"""In each direction."""

MaterialKind = Literal["concrete", "steel", "masonry"]
BracePattern = Literal["x", "chevron", "v", "rising", "falling"]
Corners = Annotated[str, Field(max_length=4000)]
InertiaFactor = Annotated[float, Field(ge=0.01, le=10)]

_CORNERS = (
    "Corners in order, as grid crossings, A/1 D/1 D/3 ..., or in metres, (0, 0) (12, 0) ... "
    "Two opposite corners make a rectangle."
)
_MATERIAL = "A concrete grade such as M25, steel, or a name from the Materials table."
_FACTOR = "Multiplies the gross second moment in place of the code's cracked-section factor."


def optional(title: str, note: str | None = None) -> Any:
    """A field that may be left blank."""
    return Field(None, title=title, description=note)


class Framing(Part):
    """How drawn members are modelled."""

    base: Literal["fixed", "pinned"] = Field(
        "fixed", title="Column bases", description="Walls are always fixed at the base."
    )
    rigid_beams: bool = Field(
        False,
        title="Rigid beams",
        description="For textbook cases: beams do not bend and columns do not shorten.",
    )
    column_shortening: bool = Field(
        True, title="Column shortening", description="No makes columns inextensible, as by hand."
    )
    deduct_overlaps: bool = Field(
        True,
        title="Deduct overlaps",
        description="Weigh beams and infills by their clear sizes. No uses centre-line sizes.",
    )


class GridRow(Part):
    """A grid line, or the first of several evenly spaced ones."""

    name: Label = Field(title="Grid", description="Such as A or 1. No two lines share a name.")
    x_m: Coordinate | None = optional("X", "For a line that runs along Y. Give X or Y.")
    y_m: Coordinate | None = optional("Y", "For a line that runs along X. Give X or Y.")
    bays: Annotated[int, Field(ge=1, lt=MAX_GRID_LINES)] | None = optional(
        "Bays", "Adds this many more lines, named on: B, C, ... or 2, 3, ..."
    )
    spacing_m: Positive | None = optional("Spacing", "Of the added lines.")
    secondary: bool = Field(
        False,
        title="Secondary",
        description="Yes for a line used only where it is named, such as the end of a short wall.",
    )


class MaterialRow(Part):
    """Masonry, or a concrete or steel that differs from the usual."""

    name: Label = Field(title="Material", description="The name that member rows use.")
    kind: MaterialKind = Field(title="Kind", description="Steel members are never cracked.")
    strength_MPa: Positive | None = optional(
        "Strength", "Cube strength of concrete; prism strength of masonry."
    )
    brick_strength_MPa: Positive | None = optional(
        "Brick strength", "With the mortar's, in place of a prism strength."
    )
    mortar_strength_MPa: Positive | None = optional(
        "Mortar strength", "With the brick's, in place of a prism strength."
    )
    modulus_MPa: Positive | None = optional("Modulus", "Blank is worked out from the strength.")
    unit_weight_kN_per_m3: NonNegative | None = optional(
        "Unit weight", "Blank is 25 for concrete, 78.5 steel, 20 masonry."
    )


class SlabRow(Ranged):
    """A floor, or a part of one with its own loads. Parts touch but never overlap."""

    name: Label = Field("", title="Slab", description="Optional name.")
    outline: Corners = Field(
        "", title="Outline", description=f"{_CORNERS} Blank is the whole grid."
    )
    thickness_mm: NonNegative = Field(
        title="Thickness", description="0 if the deck's weight is in the finishes."
    )
    material: Label | None = optional(
        "Material", "For the unit weight. Blank is reinforced concrete."
    )
    finishes_kN_per_m2: NonNegative = Field(
        0.0, title="Finishes", description="All dead load that the slab carries besides itself."
    )
    imposed_kN_per_m2: NonNegative = Field(
        title="Imposed load", description="The full value; the code's share is applied."
    )
    partition_kN_per_m2: NonNegative | None = optional(
        "Partition load", "For partitions that are not drawn as infills."
    )
    snow_kN_per_m2: NonNegative | None = optional(
        "Snow load", "The full value. It lies where no floor is above."
    )


class OpeningRow(Ranged):
    """A hole in the floor."""

    name: Label = Field("", title="Opening", description="Optional name.")
    outline: Corners = Field(title="Outline", description=_CORNERS)


class ColumnRow(Ranged):
    """Columns at grid crossings. With no grids named, there is one at every crossing."""

    on: Label = Field("all", title="On grids", description="all, A, A to D, a list, or perimeter.")
    at: Label = Field(
        "all", title="At grids", description="The crossing lines: all, 1, 1 to 4, ..."
    )
    omit: Corners = Field("", title="Omit", description="Crossings to leave out: B/2, C/2.")
    material: Label = Field(title="Material", description=_MATERIAL)
    size_x_mm: Positive | None = optional("Size along X", "Of a rectangle.")
    size_y_mm: Positive | None = optional("Size along Y", "Of a rectangle.")
    diameter_mm: Positive | None = optional("Diameter", "Of a round column.")
    area_cm2: Positive | None = optional(
        "Area", "With both second moments, for a steel or other section."
    )
    inertia_x_cm4: Positive | None = optional(
        "Second moment for X", "The one that resists sway along X."
    )
    inertia_y_cm4: Positive | None = optional(
        "Second moment for Y", "The one that resists sway along Y."
    )
    inertia_factor: InertiaFactor | None = optional("Inertia factor", _FACTOR)


class LineRow(Ranged):
    """Something that lies along grid lines."""

    on: Label = Field(title="On grids", description="all, A, A to D, a list, or perimeter.")
    between: Label = Field(
        "all",
        title="Between grids",
        description="Crossing lines: 2 to 3, or 1 to 2, 4 to 5. Blank is as far as the floor goes.",
    )


class BeamRow(LineRow):
    """Beams in the floor at the top of each storey."""

    on: Label = Field("all", title="On grids", description="all, A, A to D, a list, or perimeter.")
    material: Label = Field(title="Material", description=_MATERIAL)
    width_mm: Positive | None = optional("Width", "Of the web.")
    depth_mm: Positive | None = optional("Depth", "Overall, with the slab.")
    area_cm2: Positive | None = optional(
        "Area", "With the second moment, for a steel or other section."
    )
    inertia_cm4: Positive | None = optional("Second moment", "For bending in the vertical plane.")
    inertia_factor: InertiaFactor | None = optional("Inertia factor", _FACTOR)
    pinned: bool = Field(False, title="Pinned", description="Yes if the ends carry no moment.")


class WallRow(LineRow):
    """Solid structural walls. Draw a wall with doors as piers joined by beams."""

    material: Label = Field(title="Material", description=_MATERIAL)
    thickness_mm: Positive = Field(title="Thickness", description="Without plaster.")
    inertia_factor: InertiaFactor | None = optional("Inertia factor", _FACTOR)


class BraceRow(LineRow):
    """Pin-ended braces in each bay, acting in both tension and compression."""

    pattern: BracePattern = Field(
        title="Pattern",
        description="chevron is an inverted v. One diagonal is rising or falling as X or Y grows.",
    )
    material: Label = Field(title="Material", description=_MATERIAL)
    area_cm2: Positive = Field(title="Area", description="Of one brace.")


class InfillRow(LineRow):
    """Masonry panels that fill the frame."""

    material: Label = Field(title="Material", description="A masonry from the Materials table.")
    thickness_mm: Positive = Field(title="Thickness", description="Such as 230 or 115.")
    opening_share: Annotated[float, Field(ge=0, lt=1)] = Field(
        0.0,
        title="Opening share",
        description="Doors and windows: 0.2 is 20 %. It lessens the weight, not the strut.",
    )
    strut: bool = Field(
        True, title="Acts as a strut", description="No counts the panel's weight but no stiffness."
    )


class LineLoadRow(LineRow):
    """Dead load along a line of the floor, such as a parapet or cladding."""

    name: Label = Field("", title="Load", description="Optional name, shown in the take-off.")
    load_kN_per_m: Positive = Field(
        title="Weight", description="Per metre run. On perimeter, it follows the floor's outline."
    )
