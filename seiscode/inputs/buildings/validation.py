"""The schema's verdict, in plain words."""

from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from seiscode.building.description import FORMAT_VERSION, Building
from seiscode.building.fields import Part
from seiscode.building.schema import Entry, entries
from seiscode.codes.registry import DEFAULT_CODE, canonical_code, schema_for
from seiscode.errors import InputError, Key, Problem
from seiscode.inputs.buildings.reading import Place, Reading
from seiscode.inputs.buildings.values import label_in_text
from seiscode.inputs.tables.numbers import quoted

_BOUNDS = {
    "greater_than": ("gt", "more than"),
    "greater_than_equal": ("ge", "at least"),
    "less_than": ("lt", "less than"),
    "less_than_equal": ("le", "at most"),
}
_MAX_CHOICES_LISTED = 24


def choose_schema(code: object, place: Place) -> tuple[type[Building], str | None]:
    """The schema, and the code's registered name if one was given."""
    if code is None or code == "":
        return schema_for(DEFAULT_CODE), None
    try:
        name = canonical_code(f"{code:g}" if isinstance(code, float) else str(code)[:200].strip())
    except InputError as error:
        located = (Problem(p.cause, place.file, place.text, p.key) for p in error.problems)
        raise InputError(*located) from None
    return schema_for(name), name


def check_version(version: object, place: Place) -> None:
    """Checked before all else, because a newer format's keys would only read as misspelt."""
    text = "1" if version is None else quoted(version).strip('"').replace(",", ".")
    whole, _, fraction = text.partition(".")
    if not whole.isdecimal() or fraction.strip("0") or int(whole) < 1:
        cause = f"format version is {quoted(version)}, but must be a whole number from 1."
    elif int(whole) > FORMAT_VERSION:
        cause = (
            f"the file is in format version {whole}, but this seiscode reads up to version "
            f"{FORMAT_VERSION}. Upgrade seiscode."
        )
    else:
        return
    raise InputError(Problem(cause, place.file, place.text, ("format_version",)))


def validate(schema: type[Building], data: dict[str, Any], reading: Reading) -> Building:
    """The building, or every fault found so far and here."""
    _open_required_sections(schema, data)
    try:
        building = schema.model_validate(data)
    except ValidationError as error:
        for detail in error.errors(include_url=False):
            problems = _problems(schema, detail)
            new = (problem for problem in problems if not reading.is_reported(problem.key))
            reading.problems += map(reading.locate, new)
        raise reading.error() from None
    if reading.problems:
        raise reading.error()
    return building


def _open_required_sections(part: type[Part], data: dict[str, Any]) -> None:
    """An absent section is then reported by the values that it lacks."""
    for entry in entries(part):
        if entry.kind == "section" and (entry.required or entry.name in data):
            _open_required_sections(entry.part, data.setdefault(entry.name, {}))


def _problems(schema: type[Building], detail: ErrorDetails) -> list[Problem]:
    key, entry = _follow(schema, detail["loc"])
    raised = detail.get("ctx", {}).get("error")
    if isinstance(raised, InputError):
        return [Problem(p.cause, key=(*key, *p.key)) for p in raised.problems]
    if raised is not None or entry is None:
        return [Problem(str(raised or detail["msg"]), key=key)]
    # Pydantic counts only the rows that passed, and the others have their own messages.
    if detail["type"] == "too_short" and len(detail["input"]) >= detail["ctx"]["min_length"]:
        return []
    return [Problem(_cause(entry, detail), key=key)]


def _follow(part: type[Part], location: Key) -> tuple[Key, Entry | None]:
    entry = None
    for depth, step in enumerate(location):
        if isinstance(step, str):
            inner = next((e for e in entries(part) if e.name == step), None)
            if inner is None:
                return location[:depth], entry
            entry, part = inner, inner.part
    return location, entry


def _cause(entry: Entry, detail: ErrorDetails) -> str:
    kind, value, limits = detail["type"], detail["input"], detail.get("ctx", {})
    name = label_in_text(entry)
    if entry.kind == "table":
        if kind == "too_long":
            return f"there are {len(value)} rows of {name}; the limit is {limits['max_length']}."
        least = limits.get("min_length", 1)
        return f"give at least {'one row' if least == 1 else f'{least} rows'} of {name}."
    if kind in ("missing", "string_too_short"):
        listable = 0 < len(entry.choices) <= _MAX_CHOICES_LISTED
        choices = f" Give one of: {', '.join(map(str, entry.choices))}." if listable else ""
        return f"{name} is missing.{choices}"
    if kind == "string_too_long":
        return f"{name} has {len(value)} characters; the limit is {limits['max_length']}."
    if kind not in _BOUNDS:
        return f"{name} is {quoted(value)}, which is not allowed. {entry.note}".strip()
    limit, relation = _BOUNDS[kind]
    unit = f" {entry.unit}" if entry.unit else ""
    cause = f"{name} is {quoted(value)}{unit}, but must be {relation} {limits[limit]:g}{unit}."
    if not unit and limit[0] == "l" and value / 100 <= limits[limit] <= 1:
        cause += f" For {value:g} %, write {value / 100:g}."
    return cause
