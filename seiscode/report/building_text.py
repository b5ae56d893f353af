"""A building as a TOML or JSON file that reads back the same."""

import json
from collections.abc import Iterator
from typing import Any

from seiscode.building.description import FORMAT_VERSION, Building
from seiscode.building.schema import given_values
from seiscode.codes.registry import DEFAULT_CODE


def stored_values(building: Building) -> dict[str, Any]:
    """What the user set, and what a reader needs to choose the schema."""
    code = {} if building.code == DEFAULT_CODE else {"code": building.code}
    return {"format_version": FORMAT_VERSION, **code, **given_values(building)}


def value_at(values: dict[str, Any], key: tuple[str, ...]) -> Any:
    """None if it, or a section that would hold it, is not given."""
    for name in key[:-1]:
        values = values.get(name) or {}
    return values.get(key[-1])


def building_json(building: Building) -> str:
    return json.dumps(stored_values(building), indent=2, ensure_ascii=False) + "\n"


def building_toml(building: Building) -> str:
    return "\n".join(_lines(stored_values(building), "")) + "\n"


def _lines(values: dict[str, Any], prefix: str) -> Iterator[str]:
    for name, value in values.items():
        if not isinstance(value, dict | list):
            # JSON's values are TOML's, except that TOML forbids a bare delete character.
            yield f"{name} = " + json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    for name, value in values.items():
        if isinstance(value, dict):
            yield f"\n[{prefix}{name}]"
            yield from _lines(value, f"{prefix}{name}.")
        elif isinstance(value, list):
            for row in value:
                yield f"\n[[{prefix}{name}]]"
                yield from _lines(row, f"{prefix}{name}.")
