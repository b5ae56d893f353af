"""A job's options model as form fields, and text from a form as that model."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from pydantic import Field, create_model

from seiscode.building.fields import Part, unit_of
from seiscode.building.schema import Entry, entries
from seiscode.errors import InputError, Key, Problem, gather
from seiscode.jobs.number_lists import parse_numbers
from seiscode.jobs.refusals import parse_options
from seiscode.service.body import json_value

_MOST_PROBLEMS = 50


@cache
def option_entries(model: type[Part]) -> tuple[Entry, ...]:
    """As `entries`, but a list of values, which no building has, is one line of text."""
    lists = _lists(model)
    fields: dict[str, Any] = {}
    for name, info in model.model_fields.items():
        default = ... if info.is_required() else info.default
        as_text = Field(default, title=info.title, description=info.description)
        fields[name] = (str, as_text) if name in lists else (info.annotation, info)
    flat = entries(create_model(model.__name__, __base__=Part, **fields))
    return tuple(
        replace(e, unit=unit_of(e.name), suggestions=tuple(lists[e.name].get("enum", ())))
        if e.name in lists
        else e
        for e in flat
    )


def validated(model: type[Part], values: Mapping[str, Any]) -> Part:
    """Blank text is an option left out. Every problem's key leads to its field, even in a row."""
    known = {entry.name: entry for entry in option_entries(model)}
    problems: list[Problem] = []
    ready = {
        name: gather(problems, _within, (name,), _ready, model, known.get(name), value)
        for name, value in values.items()
        if value is not None and not (isinstance(value, str) and not value.strip())
    }
    faulty = {problem.key[:1] for problem in problems}
    try:
        options = parse_options(model, ready)
    except InputError as error:
        problems += (problem for problem in error.problems if problem.key[:1] not in faulty)
    if problems:
        raise InputError(*problems[:_MOST_PROBLEMS])
    return options


@cache
def _lists(model: type[Part]) -> dict[str, dict[str, Any]]:
    """The fields that are lists of plain values, each with the JSON schema of its items."""
    return {
        name: choice.get("items", {})
        for name, schema in model.model_json_schema().get("properties", {}).items()
        for choice in schema.get("anyOf", [schema])
        if choice.get("type") == "array" and "$ref" not in choice.get("items", {})
    }


def _within(key: Key, read: Any, *arguments: object) -> Any:
    try:
        return read(*arguments)
    except InputError as error:
        raise InputError(*(Problem(p.cause, key=(*key, *p.key)) for p in error.problems)) from None


def _ready(model: type[Part], entry: Entry | None, value: Any) -> Any:
    if entry is None:
        return value
    if entry.kind in ("section", "table"):
        value = json_value(value) if isinstance(value, str) else value
        return _group(entry.part, value) if entry.kind == "section" else _rows(entry, value)
    items = _lists(model).get(entry.name)
    if items is not None and isinstance(value, str):
        if items.get("type") in ("number", "integer"):
            return parse_numbers(value)
        return [word.strip() for word in value.split(",") if word.strip()]
    if isinstance(value, bool) and entry.is_numeric:
        raise InputError("this must be a number.")
    if isinstance(value, str):
        return next((c for c in entry.choices if str(c) == value.strip()), value)
    return value


def _group(part: type[Part], value: object) -> Part:
    if not isinstance(value, dict):
        raise InputError("this must be a group of keys.")
    return validated(part, value)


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
