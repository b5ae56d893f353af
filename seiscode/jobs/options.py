"""An option is declared once, as a field of a job's options model. Every door is made from that.

Its name is the route's key and the Python argument. A form shows its title and description, and
the help its description alone. Its flag is its name without the unit, unless it has a `Flag`.
"""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from pydantic import BeforeValidator

from seiscode.building.fields import Part
from seiscode.building.schema import Entry, entries
from seiscode.errors import InputError, Key, Problem, gather
from seiscode.inputs.buildings.documents import parse_json
from seiscode.inputs.source import Source
from seiscode.jobs.number_lists import parse_numbers
from seiscode.jobs.refusals import parse_options

FLAG_IN_TEXT = re.compile(r"(?<![\w\"-])--[a-z][a-z-]*")
"""Messages name an option by its flag. The other doors put their own name for it in its place."""
_UNIT_ENDING = re.compile(r"_(m_s|m2?|s|g|hz)$")
_MOST_PROBLEMS = 50


@dataclass(frozen=True)
class Flag:
    """An option on the command line, where that cannot be told from its name and type."""

    name: str = ""
    """Such as "--resample". A name in capitals is given by position."""
    value: str = ""
    """What stands for its value in the help."""
    repeats: bool = False


class NoOptions(Part):
    pass


def _listed(value: object) -> object:
    if isinstance(value, str):
        return parse_numbers(value)
    return [value] if isinstance(value, int | float) else value


NUMBERS = BeforeValidator(_listed)
"""For a list that may also be one number, or text."""
ANY_CASE = BeforeValidator(lambda value: value.strip().lower() if isinstance(value, str) else value)


def flag_of(model: type[Part], name: str) -> Flag:
    given = next((m for m in model.model_fields[name].metadata if isinstance(m, Flag)), Flag())
    unit = _UNIT_ENDING.search(name)
    return replace(
        given,
        name=given.name or "--" + _UNIT_ENDING.sub("", name).replace("_", "-"),
        value=given.value or (unit[1].upper().replace("_", "/") if unit else ""),
    )


def reworded(text: str, names: Mapping[str, str]) -> str:
    """`text` with each flag that is a key of `names` replaced."""
    return FLAG_IN_TEXT.sub(lambda flag: names.get(flag[0], flag[0]), text)


def without_blanks(values: Mapping[str, Any]) -> dict[str, Any]:
    return {k: v for k, v in values.items() if not (isinstance(v, str) and not v.strip())}


def validated(model: type[Part], values: Mapping[str, Any]) -> Part:
    """From values or from text. Every problem's key leads to its field, even in a row."""
    known = {entry.name: entry for entry in entries(model)}
    problems: list[Problem] = []
    ready = {
        name: gather(problems, _within, (name,), _ready, known.get(name), value)
        for name, value in values.items()
        if value is not None
    }
    faulty = {problem.key[:1] for problem in problems}
    try:
        options = parse_options(model, ready)
    except InputError as error:
        problems += (problem for problem in error.problems if problem.key[:1] not in faulty)
    if problems:
        raise InputError(*problems[:_MOST_PROBLEMS])
    return options


def json_value(text: str) -> Any:
    value = parse_json(Source("", b""), text)
    try:
        json.dumps(value, ensure_ascii=False).encode()
    except UnicodeEncodeError:
        raise InputError("the text has a broken character in it.") from None
    return value


def _within(key: Key, read: Any, *arguments: object) -> Any:
    try:
        return read(*arguments)
    except InputError as error:
        raise InputError(*(Problem(p.cause, key=(*key, *p.key)) for p in error.problems)) from None


def _ready(entry: Entry | None, value: Any) -> Any:
    if entry is None:
        return value
    if entry.kind in ("section", "table"):
        value = json_value(value) if isinstance(value, str) else value
        return _group(entry.part, value) if entry.kind == "section" else _rows(entry, value)
    if entry.item_kind in ("number", "integer"):
        if isinstance(value, list) and value and all(isinstance(each, str) for each in value):
            value = ",".join(value)
        return parse_numbers(value) if isinstance(value, str) else value
    if entry.item_kind and isinstance(value, str):
        return [word.strip() for word in value.split(",") if word.strip()]
    if isinstance(value, bool) and entry.is_numeric:
        raise InputError("this must be a number.")
    if isinstance(value, str):
        return next((c for c in entry.choices if str(c) == value.strip()), value)
    return value


def _group(part: type[Part], value: object) -> Part:
    if not isinstance(value, dict):
        raise InputError("this must be a group of keys.")
    return validated(part, without_blanks(value))


def _rows(entry: Entry, value: object) -> list[Part | None]:
    if not isinstance(value, list):
        raise InputError("this must be a list of rows.")
    problems: list[Problem] = []
    rows = []
    for index, row in enumerate(value):
        rows.append(gather(problems, _within, (index,), _group, entry.part, row))
        if len(problems) >= _MOST_PROBLEMS:
            break
    if problems:
        raise InputError(*problems)
    return rows
