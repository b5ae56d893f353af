"""The site and system, which an export does not hold: from options, over a building file's."""

from dataclasses import dataclass, replace
from typing import Any

from seiscode.building.description import Building
from seiscode.building.schema import given_values
from seiscode.codes.registry import DEFAULT_CODE, code_named, schema_for
from seiscode.errors import InputError, Problem, describe_key
from seiscode.inputs.building_file import parse_building, read_building
from seiscode.inputs.buildings.documents import kind_of_text, parse_keys
from seiscode.inputs.source import Source
from seiscode.inputs.tables.reader import is_workbook
from seiscode.inputs.tables.text import decode_text
from seiscode.jobs.audit.options import SiteOptions
from seiscode.jobs.options import flag_of
from seiscode.jobs.refusals import refusal
from seiscode.structure.assembly import assemble

_KEPT = ("name", "code", "project", "site", "structure", "analysis", "declared")
_SECTION = {"name": "", "code": "", "scale_drift": "analysis"}
_SECTION |= dict.fromkeys(("zone", "town", "soil"), "site")
_R = ("response_reduction", "response_reduction_x", "response_reduction_y")
# What in the file would otherwise win over an option.
_DISPLACES = {
    "zone": ("town",),
    "town": ("zone",),
    "occupancy": ("importance",),
    "system": ("system_x", "system_y", *_R),
    "response_reduction": _R,
    "period_formula": (
        *("period_formula_x", "period_formula_y"),
        *("period_s", "period_x_s", "period_y_s"),
    ),
}
# Of each group one is needed.
_ESSENTIALS = {
    "the zone or the town": ("zone", "town"),
    "the soil (rock, medium or soft)": ("soil",),
    "the system (such as rc_smrf) or R": ("system", "system_x", *_R),
    "the importance factor or the occupancy": ("importance", "occupancy"),
}


@dataclass(frozen=True)
class Settings:
    building: Building
    """Its one storey only satisfies the schema, as does its soil while that is `missing`."""
    missing: tuple[Problem, ...]
    blanks: tuple[str, ...]
    """What is not given, in words."""
    weight_kN: float | None
    """Of the building file's own storeys."""
    sources: tuple[Source, ...]
    from_file: frozenset[str]

    @property
    def draft(self) -> Building:
        """`building` with what was not given left blank."""
        site = getattr(self.building, "site", None)
        if site is None or all(problem.key != ("site", "soil") for problem in self.missing):
            return self.building
        return self.building.model_copy(update={"site": site.model_copy(update={"soil": None})})

    def locate(self, error: InputError) -> InputError:
        return _located(error, self.sources, self.from_file)


def _flag(name: str) -> str:
    return flag_of(SiteOptions, name).name


def read_settings(options: SiteOptions, source: Source | None) -> Settings:
    data, weight_kN, sources = _from_file(source) if source else ({}, None, ())
    given = {n: v for n in SiteOptions.model_fields if (v := getattr(options, n)) not in (None, "")}
    for name in given:
        for displaced in _DISPLACES.get(name, ()):
            _section(data, name).pop(displaced, None)
    in_file = {*data, *(name for part in data.values() if isinstance(part, dict) for name in part)}
    for name, value in given.items():
        _section(data, name)[name] = value
    from_file = frozenset(in_file - given.keys())
    absent = {w: n for w, n in _ESSENTIALS.items() if not (in_file | given.keys()) & set(n)}
    missing = tuple(
        Problem(f"give {words}.", place=_flags(names), key=(_section_name(names[0]), names[0]))
        for words, names in absent.items()
    )
    blanks = list(absent)
    if not {"period_formula", "period_formula_x", "plan_x_m"} & (in_file | given.keys()):
        blanks.append("the period formula, and the plan size unless it is a bare frame")
    try:
        _require_is1893(str(data.get("code") or DEFAULT_CODE))
    except InputError as error:
        raise _located(error, sources, from_file) from None
    try:
        _section(data, "soil").setdefault("soil", "rock")
        building = parse_building({**data, "storeys": [{"height_m": 1.0}]}).building
    except InputError as error:
        raise InputError(*missing, *_located(error, sources, from_file).problems) from None
    return Settings(building, missing, tuple(blanks), weight_kN, sources, from_file)


def _require_is1893(code: str) -> None:
    if schema_for(code) is not schema_for(DEFAULT_CODE):
        raise refusal("code", "ETABS models are read for IS 1893 only.")


def _flags(names: tuple[str, ...]) -> str:
    return " or ".join(_flag(name) for name in names if name in SiteOptions.model_fields)


def _section_name(name: str) -> str:
    return _SECTION.get(name, "structure")


def _section(data: dict[str, Any], name: str) -> dict[str, Any]:
    if not (title := _section_name(name)):
        return data
    section = data.setdefault(title, {})
    if not isinstance(section, dict):
        raise InputError(Problem(f"{title} must be a group of keys.", place="--building"))
    return section


def _located(
    error: InputError, sources: tuple[Source, ...], from_file: frozenset[str]
) -> InputError:
    def located(problem: Problem) -> Problem:
        place = problem.place or describe_key(problem.key)
        name = place.rpartition(".")[2]
        if name in SiteOptions.model_fields and name not in from_file:
            return replace(problem, place=_flag(name))
        return replace(problem, file=sources[0].name if sources else "", place=place)

    return InputError(*map(located, error.problems))


def _from_file(source: Source) -> tuple[dict[str, Any], float | None, tuple[Source, ...]]:
    """A TOML or JSON file may hold settings alone."""
    text = None if is_workbook(source) else decode_text(source)
    if text is not None and kind_of_text(source.name, text) != "table":
        keys, _ = parse_keys(source, text)
        if isinstance(keys, dict) and "storeys" not in keys:
            return keys, None, (source,)
    file = read_building(source)
    try:
        _require_is1893(file.building.code)
        assembly = assemble(
            file.building, code_named(file.building.code).modelling_for(file.building)
        )
    except InputError as error:
        raise file.locate(error) from None
    data = {key: value for key, value in given_values(file.building).items() if key in _KEPT}
    for d, size_m in assembly.plan_m.items():
        data.setdefault("structure", {})[f"plan_{d}_m"] = size_m
    return data, assembly.floors.total_weight_kN, file.sources
