"""One building under every combination of some of its settings."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any

from seiscode.building.description import Building
from seiscode.building.schema import Entry, given_values, settings, walk
from seiscode.codes.kit.fields import directed
from seiscode.codes.registry import schema_for
from seiscode.errors import InputError, Problem, suggest
from seiscode.inputs.building_file import BuildingFile, read_building
from seiscode.inputs.buildings.reading import Reading, put
from seiscode.inputs.buildings.validation import validate
from seiscode.inputs.buildings.values import label_in_text, read_value
from seiscode.inputs.tables.numbers import CellError
from seiscode.jobs.batch.items import MAX_ITEMS, Item, Plan
from seiscode.jobs.batch.task import Varied, describe_varied
from seiscode.units import DIRECTIONS

_CODE_KEYS = ("site", "structure", "analysis")
_AXIS = re.compile(r"_([xy])(?=_|$)")
_LONGEST_NAME = 200
_SYSTEM_NOTE = (
    "A varied system sets R and the checks of that system. Weights, stiffness, the period formula "
    "and declarations stay as the file gives them."
)


def plan_sweep(path: Path, asked: Sequence[tuple[str, str, str]]) -> Plan:
    building = read_building(path).building
    cases, notes = sweep_cases(building, asked)
    items = [Item(f"{path.name} ({describe_varied(case)})", path.name, case) for case in cases]
    return Plan("buildings", building.name or path.name, path.parent, items, {}, notes)


def sweep_cases(
    building: Building, asked: Sequence[tuple[str, str, str]]
) -> tuple[list[Varied], tuple[str, ...]]:
    """The cases, and notes on them. `asked` holds a flag, a key, and its values between commas."""
    axes: dict[str, list[Any]] = {}
    for option, name, text in asked:
        entry = _entry(building, option, name)
        if (key := ".".join(entry.key)) in axes:
            raise InputError(Problem(f"{entry.name} is varied twice.", place=option))
        axes[key] = _values(entry, option, text)
    if (count := math.prod(map(len, axes.values()))) > MAX_ITEMS:
        raise InputError(f"The sweep has {count:,} cases; the limit is {MAX_ITEMS:,}.")
    cases = [tuple(zip(axes, values, strict=True)) for values in product(*axes.values())]
    notes = _override(type(building), given_values(building), cases[0])
    if any(key.startswith("structure.system") for key in axes):
        notes.append(_SYSTEM_NOTE)
    return cases, tuple(notes)


def vary(file: BuildingFile, varied: Varied) -> BuildingFile:
    """The building of one case. Its name and notes tell its report from that of the file."""
    values, case = given_values(file.building), describe_varied(varied)
    notes = [f"This is one case of a sweep, and differs from the file: {case}."]
    notes += _override(type(file.building), values, varied)
    suffix = f" ({case})"[:_LONGEST_NAME]
    values["name"] = (values.get("name", "Building")[: _LONGEST_NAME - len(suffix)]) + suffix
    schema = schema_for(values.get("code", file.building.code))
    building = validate(schema, values, Reading(file.sources[0].name if file.sources else ""))
    return replace(file, building=building, notes=(*file.notes, *notes))


def _entry(building: Building, option: str, name: str) -> Entry:
    known = [e for e in settings(type(building)) if e.name not in ("format_version", "name")]
    wanted = name.strip().casefold()
    found = [e for e in known if wanted in (e.name.casefold(), ".".join(e.key).casefold())]
    if len(found) == 1:
        return found[0]
    hint = suggest(name, [".".join(e.key) for e in found] or [e.name for e in known])
    fault = "fits several keys" if found else f"is not a setting of a building to {building.code}"
    raise InputError(Problem(f'"{name}" {fault}. {hint}', place=option))


def _values(entry: Entry, option: str, text: str) -> list[Any]:
    if text.strip().lower() == "all" and entry.kind in ("choice", "boolean"):
        return list(entry.choices or (False, True))
    words = [word.strip() for word in text.split(",")]
    if not all(words):
        cause = f"a value of {entry.name} is missing. Write KEY=A,B,C."
        raise InputError(Problem(cause, place=option))
    try:
        return list(dict.fromkeys(read_value(entry, word).value for word in words))
    except CellError as error:
        raise InputError(Problem(f"{label_in_text(entry)} is {error}", place=option)) from None


def _override(schema: type[Building], values: dict[str, Any], varied: Varied) -> list[str]:
    """Set the varied keys, take out whatever would hide their effect, and say what that was."""
    rivals = schema.overridden_by
    homes = {e.name: e.key[:-1] for e in walk(schema) if e.key[0] in _CODE_KEYS or not e.key[1:]}
    notes = []
    keys = [key.split(".") for key, _ in varied]
    for *home, name in keys:
        axis, plain = _split_axis(name)
        for rival in (plain, *rivals.get(plain, ()), *rivals.get(".".join(home), ())):
            section = values
            for part in home if rival == plain else homes[rival]:
                section = section.setdefault(part, {})
            other = directed(rival, "y" if axis == "x" else "x")
            if axis and rival != plain and rival in section and other in homes:
                # Given for both directions, it still holds for the one that is not varied.
                section.setdefault(other, section[rival])
            twins = [directed(rival, d) for d in DIRECTIONS if axis in ("", d)]
            for key in twins + [rival] * (rival != plain):
                if key in section and key != name:
                    was = section.pop(key)
                    what = f"{key} table" if isinstance(was, list) else f"{key} = {was}"
                    notes.append(f"The file's {what} is set aside, as {name} is varied.")
    for path, (_, value) in zip(keys, varied, strict=True):
        put(values, tuple(path), value)
    return notes


def _split_axis(name: str) -> tuple[str, str]:
    found = _AXIS.search(name)
    return found[1] if found else "", _AXIS.sub("", name)
