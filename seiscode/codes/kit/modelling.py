"""Load shares, section factors and eccentricity: the code's, the user's, or a refusal."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from math import hypot

import numpy as np

from seiscode.building.description import Storey
from seiscode.building.drawing import SlabRow
from seiscode.building.rules import InfillPanel, LoadRules, ModellingRules, StiffnessRules
from seiscode.codes.interface import Eccentricity
from seiscode.codes.kit.description import Analysis, Building, Structure
from seiscode.errors import InputError, Problem
from seiscode.structure.model import Floors, Twist
from seiscode.units import Array, Direction
from seiscode.working import Clause, Table, column

_MEMBERS = ("columns", "beams", "walls")


@dataclass(frozen=True)
class Modelling:
    """None is a rule that seiscode does not know. A building that needs it must give it."""

    imposed_share: float | None = None
    roof_imposed_share: float | None = None
    snow_share: Callable[[float], float] | None = None
    """From the load in kN/m²."""
    least_partition_kN_per_m2: float = 0.0
    storage_note: str = ""
    """The share that storage floors take, which the user must give."""
    cracked: tuple[float, float, float] | None = None
    """On the inertia of columns, beams and walls."""
    accidental: float | None = None
    """Eccentricity, over the floor's width."""
    static_eccentricity: tuple[float, float] = (1.0, 1.0)
    """Its factors where the accidental part adds to it, and where it takes away."""


def modelling_rules(
    own: Modelling, clauses: Mapping[str, Clause], structure: Structure, analysis: Analysis
) -> ModellingRules:
    def imposed(load: float, is_roof: bool) -> float:
        roof = (structure.roof_imposed_share, own.roof_imposed_share) if is_roof else ()
        shares = (*roof, structure.imposed_share, own.imposed_share, None if load else 0.0)
        return _known("structure", "imposed_share", "the share of imposed load to count", *shares)

    def snow(load: float) -> float:
        share = own.snow_share(load) if own.snow_share else None if load else 0.0
        what = "the share of snow to count"
        return _known("structure", "snow_share", what, structure.snow_share, share)

    def modulus_MPa(strength_MPa: float) -> float:
        return strength_MPa * (analysis.masonry_modulus_ratio or 0.0)

    def strut_m(panel: InfillPanel) -> float:
        what = "the strut that stands for an infill"
        share = _known("analysis", "strut_width_share", what, analysis.strut_width_share)
        return share * hypot(panel.clear_height_m, panel.clear_length_m)

    def partition(load: float) -> float:
        return max(load, own.least_partition_kN_per_m2)

    # A factor or modulus that is not known is never used: see `unknown_sections`.
    columns, beams, walls = (factor or 1.0 for factor in _cracked(own, analysis))
    struts = Clause("Given", "Width of infill struts", "text")
    return ModellingRules(
        LoadRules(imposed, snow, partition, clauses["weight"]),
        StiffnessRules(columns, beams, walls, clauses["sections"], modulus_MPa, strut_m, struts),
    )


def unknown_sections(own: Modelling, building: Building) -> Iterator[Problem]:
    for table, factor in _cracked_tables(own, building):
        if factor is None:
            yield _unknown("analysis", f"cracked_{table}", f"the stiffness of cracked {table}")
    bare = {
        _folded(m.name) for m in building.materials if m.kind == "masonry" and not m.modulus_MPa
    }
    stiff = [row.material for table in (*_MEMBERS, "braces") for row in getattr(building, table)]
    stiff += (row.material for row in building.infills if row.strut)
    is_needed = any(_folded(material) in bare for material in stiff)
    if is_needed and not building.analysis.masonry_modulus_ratio:
        yield _unknown("analysis", "masonry_modulus_ratio", "the modulus of masonry")


def modelling_assumptions(own: Modelling, building: Building) -> Iterator[str]:
    has_loads = building.slabs or any(storey.imposed_kN_per_m2 for storey in building.storeys)
    if has_loads and building.structure.imposed_share is None and own.imposed_share is not None:
        share = f"{own.imposed_share * 100:g} % of the imposed load on floors"
        yield f"The seismic weight holds {share}. {own.storage_note}".strip()
    if factors := [f"{f:g} for {table}" for table, f in _cracked_tables(own, building)]:
        yield f"Unless a row gives its own, the factor on gross inertia is {', '.join(factors)}."


def unconfirmed_keys(
    own: Modelling, clauses: Mapping[str, Clause], building: Building, has_twist: bool
) -> Iterator[str]:
    """The keys left blank whose value this building took from an unconfirmed provision."""
    floors: tuple[Storey | SlabRow, ...] = (*building.storeys, *building.slabs)
    has_imposed = any(row.imposed_kN_per_m2 for row in floors)
    more, less = own.static_eccentricity
    used = {
        "imposed_share": ("weight", has_imposed),
        "roof_imposed_share": ("weight", has_imposed and own.roof_imposed_share is not None),
        "snow_share": ("weight", any(row.snow_kN_per_m2 for row in floors)),
        **{f"cracked_{table}": ("sections", True) for table, _ in _cracked_tables(own, building)},
        "accidental_eccentricity": ("eccentricity", has_twist),
        "eccentricity_amplification": ("eccentricity", has_twist and more != 1),
        "eccentricity_reduction": ("eccentricity", has_twist and less != 1),
    }
    given = dict(building.structure) | dict(building.analysis)
    for key, (clause, is_used) in used.items():
        if is_used and given[key] is None and clauses[clause].evidence == "memory":
            yield key


def design_eccentricity(
    own: Modelling,
    analysis: Analysis,
    clause: Clause,
    floors: Floors,
    direction: Direction,
    twist: Twist,
    floor_force_kN: Array,
) -> Eccentricity:
    """The accidental part has one sense on every floor: first that of the building's own twist."""
    given, what = analysis.accidental_eccentricity, "accidental eccentricity"
    share = _known("analysis", "accidental_eccentricity", what, given, own.accidental)
    more, less = own.static_eccentricity
    more = analysis.eccentricity_amplification or more
    less = less if analysis.eccentricity_reduction is None else analysis.eccentricity_reduction
    static = twist.eccentricity_m
    overall = float(floor_force_kN @ static) / float(np.abs(floor_force_kN) @ twist.width_m)
    accidental = share * twist.width_m * (-1 if overall < -1e-9 else 1)
    cases = {
        f"{more:g} es + {share:g} b".removeprefix("1 "): more * static + accidental,
        f"{less:g} es − {share:g} b".removeprefix("1 "): less * static - accidental,
    }
    first, second = cases
    table = Table(
        f"Design eccentricity for shaking along {direction.upper()}",
        (
            column("Floor", floors.names),
            column("e_s", static, "m", 3),
            column("b", twist.width_m, "m", 2),
            *(column(f"e_d,{n}", case, "m", 3) for n, case in enumerate(cases.values(), 1)),
        ),
        "es runs from the centre of rigidity to the centre of mass, and b is the floor's size "
        f"across the force. ed,1 = {first} and ed,2 = {second}. The model already holds es, so the "
        "force is moved by ed − es from the centre of mass; in the modal method, in every mode.",
        clause,
    )
    return Eccentricity(tuple(cases), np.array(list(cases.values())) - static, table)


def _cracked(own: Modelling, analysis: Analysis) -> list[float | None]:
    given = (analysis.cracked_columns, analysis.cracked_beams, analysis.cracked_walls)
    return [a or b for a, b in zip(given, own.cracked or (None,) * 3, strict=True)]


def _cracked_tables(own: Modelling, building: Building) -> Iterator[tuple[str, float | None]]:
    """The tables with a member that takes the cracked-section factor, and that factor."""
    steels = {"steel", *(_folded(m.name) for m in building.materials if m.kind == "steel")}
    for table, factor in zip(_MEMBERS, _cracked(own, building.analysis), strict=True):
        rows = getattr(building, table)
        if any(not row.inertia_factor and _folded(row.material) not in steels for row in rows):
            yield table, factor


def _folded(material: str) -> str:
    return "".join(material.casefold().replace("-", "").split())


def _known(section: str, key: str, what: str, *in_order: float | None) -> float:
    for value in in_order:
        if value is not None:
            return value
    raise InputError(_unknown(section, key, what))


def _unknown(section: str, key: str, what: str) -> Problem:
    cause = f"seiscode does not hold this code's rule for {what}, which this building needs."
    return Problem(f"{cause} Give it here.", key=(section, key))
