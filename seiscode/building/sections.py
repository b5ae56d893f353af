"""Materials, and the section that each member row describes."""

import re
from math import pi, sqrt

from seiscode.building.description import Building
from seiscode.building.drawing import BeamRow, BraceRow, ColumnRow, InfillRow, MaterialRow, WallRow
from seiscode.building.faults import Faults, RowError
from seiscode.building.fields import Part, unit_of
from seiscode.building.members import Material, Section
from seiscode.building.rules import StiffnessRules
from seiscode.errors import Key, suggest

MemberRow = ColumnRow | BeamRow | WallRow | BraceRow | InfillRow

UNIT_WEIGHT_KN_PER_M3 = {"concrete": 25.0, "steel": 78.5, "masonry": 20.0}
_STEEL_MODULUS_MPA = 200_000.0
_COMMON_MATERIALS = ("M20", "M25", "M30", "M35", "M40", "steel")

# What a real member can be. A value outside is almost surely in another unit.
_PLAUSIBLE = {
    "_mm": (40.0, 6000.0),
    "area_cm2": (0.5, 1e5),
    "_cm4": (5.0, 1e10),
    "strength_MPa": (0.3, 700.0),
    "modulus_MPa": (300.0, 300_000.0),
    "unit_weight_kN_per_m3": (0.5, 100.0),
}


def check_units(row: Part) -> None:
    for field, value in row:
        for ending, (least, most) in _PLAUSIBLE.items():
            if value and field.endswith(ending) and not least <= value <= most:
                unit = unit_of(field)
                raise RowError(
                    field,
                    f"{value:g} {unit} is too {'small' if value < least else 'large'}: it should "
                    f"be from {least:g} to {most:g} {unit}. Is it in another unit?",
                )


class Materials:
    """The Materials table, with concrete grades and steel known by name."""

    def __init__(self, building: Building, rules: StiffnessRules, faults: Faults) -> None:
        self._rules = rules
        self._known: dict[str, tuple[Material, str]] = {}
        self.used: dict[Material, str] = {}
        """With how the modulus was found."""
        for i, row in enumerate(building.materials):
            with faults.row("materials", i):
                if material_key(row.name) in self._known:
                    raise RowError("name", f'two materials are named "{row.name}".')
                check_units(row)
                self._known[material_key(row.name)] = self._define(row)

    def find(self, name: str) -> Material:
        folded = material_key(name)
        grade = re.fullmatch(r"m([1-9][0-9]|1[0-4][0-9])", folded)
        if folded in self._known:
            material, source = self._known[folded]
        elif grade:
            row = MaterialRow(name=f"M{grade[1]}", kind="concrete", strength_MPa=float(grade[1]))
            material, source = self._define(row)
        elif folded == "steel":
            material, source = self._define(MaterialRow(name="Steel", kind="steel"))
        else:
            names = [*(material.name for material, _ in self._known.values()), *_COMMON_MATERIALS]
            raise RowError("material", f'there is no material "{name}". {suggest(name, names)}')
        self.used[material] = source
        return material

    def _define(self, row: MaterialRow) -> tuple[Material, str]:
        strength = self._strength_MPa(row)
        if row.modulus_MPa:
            modulus, source = row.modulus_MPa, "given"
        elif row.kind == "steel":
            modulus, source = _STEEL_MODULUS_MPA, "usual for steel"
        elif strength is None:
            raise RowError("strength_MPa", "give the strength, or the modulus.")
        elif row.kind == "concrete":
            modulus, source = 5000 * sqrt(strength), "5000 √(strength)"
        else:
            modulus = self._rules.masonry_modulus_MPa(strength)
            source = f"{modulus / strength:.4g} × strength"
        weight = row.unit_weight_kN_per_m3
        weight = UNIT_WEIGHT_KN_PER_M3[row.kind] if weight is None else weight
        return Material(row.name, row.kind, strength, modulus * 1000, weight), source

    def _strength_MPa(self, row: MaterialRow) -> float | None:
        brick, mortar = row.brick_strength_MPa, row.mortar_strength_MPa
        if not (brick or mortar):
            if row.kind != "steel" and (row.strength_MPa or 0) > 150:
                cause = f"{row.strength_MPa:g} MPa is too strong for {row.kind}. Is it in kg/cm²?"
                raise RowError("strength_MPa", cause)
            return row.strength_MPa
        field = "brick_strength_MPa" if brick else "mortar_strength_MPa"
        if row.kind != "masonry":
            raise RowError(field, "only masonry has a brick and a mortar strength.")
        if row.strength_MPa or not (brick and mortar):
            raise RowError(field, "give the prism strength, or both brick and mortar strengths.")
        if self._rules.prism_strength_MPa is None:
            raise RowError(field, "this code has no formula for it. Give the prism strength.")
        return self._rules.prism_strength_MPa(brick, mortar)


def material_key(name: str) -> str:
    return re.sub(r"[\s-]", "", name.casefold())


def section_of(row: MemberRow, key: Key, materials: Materials, rules: StiffnessRules) -> Section:
    check_units(row)
    material = materials.find(row.material)
    if isinstance(row, BraceRow):
        return Section(key, material, area_m2=row.area_cm2 / 1e4)
    if isinstance(row, InfillRow):
        if material.kind != "masonry":
            cause = f"an infill is of masonry, and {material.name} is not. Add one to Materials."
            raise RowError("material", cause)
        return Section(key, material, row.thickness_mm / 1000)

    def factor(cracked: float) -> float:
        return row.inertia_factor or (1.0 if material.kind == "steel" else cracked)

    if isinstance(row, WallRow):
        thickness = row.thickness_mm / 1000
        return Section(key, material, thickness, inertia_factor=factor(rules.wall_factor))
    if isinstance(row, BeamRow):
        width, depth = _metres(row.width_mm), _metres(row.depth_mm)
        if given := _properties(row, "inertia_cm4"):
            area, inertia = given
        else:
            b, d = _rectangle(row, material, "width_mm", "depth_mm")
            area, inertia = b * d, b * d**3 / 12
        return Section(
            key, material, width, depth, area, inertia, inertia, factor(rules.beam_factor)
        )
    return _column_section(row, key, material, factor(rules.column_factor))


def _column_section(row: ColumnRow, key: Key, material: Material, factor: float) -> Section:
    diameter = _metres(row.diameter_mm)
    if diameter and (row.size_x_mm or row.size_y_mm):
        raise RowError("diameter_mm", "give a diameter or two sizes, not both.")
    sizes = (diameter or _metres(row.size_x_mm), diameter or _metres(row.size_y_mm))
    if given := _properties(row, "inertia_x_cm4", "inertia_y_cm4"):
        area, for_x, for_y = given
    elif diameter and material.kind != "steel":
        area = pi * diameter**2 / 4
        for_x = for_y = area * diameter**2 / 16
    else:
        x, y = _rectangle(row, material, "size_x_mm", "size_y_mm")
        area, for_x, for_y = x * y, y * x**3 / 12, x * y**3 / 12
    return Section(key, material, *sizes, area, for_x, for_y, factor, diameter is not None)


def _metres(size_mm: float | None) -> float | None:
    return None if size_mm is None else size_mm / 1000


def _rectangle(row: Part, material: Material, *fields: str) -> list[float]:
    if material.kind == "steel":
        raise RowError("area_cm2", "give a steel section by its area and second moment.")
    for field in fields:
        if getattr(row, field) is None:
            cause = "the size is missing. Give both sizes, or the area and second moment."
            raise RowError(field, cause)
    return [getattr(row, field) / 1000 for field in fields]


def _properties(row: ColumnRow | BeamRow, *inertias: str) -> list[float]:
    """The area and second moments in metres, if the row gives its section that way."""
    given = {field: getattr(row, field) for field in ("area_cm2", *inertias)}
    if not any(given.values()):
        return []
    for field, value in given.items():
        if value is None:
            raise RowError(field, "this is missing: an area and its second moments go together.")
    area = given.pop("area_cm2") / 1e4
    for field, value in given.items():
        radius = sqrt(value / 1e8 / area)
        if not 0.005 <= radius <= 2.5:
            cause = f"the radius of gyration would be {radius * 1000:.4g} mm. Use cm² and cm⁴."
            raise RowError(field, cause)
    return [area, *(value / 1e8 for value in given.values())]
