"""Records in JSON: lists of numbers, of rows or of objects, at any depth."""

import json
import re
from typing import Any

import numpy as np

from seiscode.inputs.records.channel import check_limit, refusal
from seiscode.inputs.records.plain.table import SUBSTANTIAL, Table
from seiscode.inputs.tables.numbers import CellError, is_number, parse_number
from seiscode.units import Array

_OPENING = re.compile(r'\s*(\{\s*["}]|\[\s*([\[{\]"]|-?\d[-+.\deE]*\s*[,\]]))')
_DEEPEST = 6


def is_json(text: str) -> bool:
    return bool(_OPENING.match(text))


def json_tables(text: str) -> list[Table]:
    try:
        document = json.loads(text, parse_int=float)
    except json.JSONDecodeError as error:
        cause = f"the JSON is cut short or damaged ({error.msg.lower()})."
        raise refusal(cause, f"line {error.lineno}") from None
    except RecursionError:
        raise refusal("the JSON is nested too deeply.") from None
    return _tables(document if isinstance(document, dict) else {"": document}, [], "", 0)


def _tables(node: dict[str, Any], inherited: list[str], title: str, depth: int) -> list[Table]:
    """An object's own values, such as its step, apply to every list within it."""
    header = inherited + _scalars(node)
    for value in node.values():
        if isinstance(value, dict) and not any(map(_is_container, value.values())):
            header += _scalars(value)
    title = str(node.get("component") or node.get("name") or title)
    names = node.get("columns")
    columns: dict[str, list[Any]] = {}
    tables = []
    for key, value in node.items():
        if isinstance(value, dict) and depth < _DEEPEST:
            tables += _tables(value, header, key, depth + 1)
        elif not isinstance(value, list) or not value:
            continue
        elif all(isinstance(row, list) for row in value):
            tables.append(_from_rows(value, names, header, title, key))
        elif all(isinstance(row, dict) for row in value):
            if any(map(_is_container, value[0].values())) and depth < _DEEPEST:
                tables += [table for row in value for table in _tables(row, header, "", depth + 1)]
            elif keys := [k for k, cell in value[0].items() if cell is None or is_number(cell)]:
                rows = [[row.get(name) for name in keys] for row in value]
                tables.append(_from_rows(rows, keys, header, title, key))
        elif any(map(is_number, value)):
            columns[key] = value
    if columns:
        tables.append(_from_columns(columns, header, title))
    return tables


def _is_container(value: Any) -> bool:
    return isinstance(value, list | dict)


def _scalars(node: dict[str, Any]) -> list[str]:
    return [
        f"{key}: {value:.15g}" if isinstance(value, float) else f"{key}: {value[:200]}"
        for key, value in node.items()
        if isinstance(value, float | str)
    ]


def _from_rows(rows: list[list[Any]], names: Any, header: list[str], title: str, key: str) -> Table:
    if all(isinstance(cell, str) and not is_number(cell) for cell in rows[0]) and len(rows) > 1:
        names, rows = rows[0], rows[1:]
    width = len(rows[0])
    for index, row in enumerate(rows):
        if len(row) != width or not row:
            cause = f"the row has {len(row)} values, but the first has {width}."
            raise refusal(cause, _place(key, index))
    values = _numbers([cell for row in rows for cell in row], key, width).reshape(-1, width)
    labels = list(map(str, names)) if isinstance(names, list) and len(names) == width else []
    return Table(values, [*header, key], labels, lambda row: _place(key, row), title or key)


def _from_columns(columns: dict[str, list[Any]], header: list[str], title: str) -> Table:
    longest = max(map(len, columns.values()))
    check_limit(longest)
    kept = {k: cells for k, cells in columns.items() if len(cells) >= min(SUBSTANTIAL, longest)}
    values = np.full((longest, len(kept)), np.nan)
    for column, (key, cells) in enumerate(kept.items()):
        values[: len(cells), column] = _numbers(cells, key, 1)
    return Table(values, header, list(kept), lambda row: _place("", row), title)


def _numbers(cells: list[Any], key: str, width: int) -> Array:
    values = np.empty(len(cells))
    for index, cell in enumerate(cells):
        try:
            if cell is None or _is_container(cell):
                raise CellError("null." if cell is None else "a list or an object.")
            values[index] = parse_number(cell)
        except CellError as error:
            raise refusal(f"a sample is {error}", _place(key, index // width)) from None
    return values


def _place(key: str, index: int) -> str:
    return f"{key} item {index + 1}".strip()
