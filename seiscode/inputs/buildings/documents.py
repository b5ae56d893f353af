"""TOML and JSON text to data."""

import json
import re
import tomllib
from collections import Counter
from typing import Any

from seiscode.errors import Key
from seiscode.inputs.source import Source
from seiscode.inputs.tables.numbers import quoted

_HEADING = re.compile(r"\s*(\[\[?)\s*([A-Za-z_][\w.-]*)\s*\]\]?\s*(#.*)?")
_ASSIGNMENT = re.compile(r"\s*\"?([A-Za-z_][\w.-]*)\"?\s*=")
_TOO_DEEP = "the file is nested too deeply, or holds a number too long, to be a building."
_TOML_HINTS = {
    "Invalid value": 'Put text in straight quotes, as in zone = "IV".',
    "Expected newline": "Write numbers with a decimal point, and without units or commas.",
    "Cannot overwrite": "This key is given twice.",
    "Cannot declare": "This heading is given twice. A table's rows each take [[two brackets]].",
    "Unescaped": "Write a path with / in place of \\.",
    "Invalid hex": "Write a path with / in place of \\.",
}


def kind_of_text(name: str, text: str) -> str:
    """Whether this is "json", "toml" or a "table". The content decides, then the name."""
    lines = (line.strip() for line in text.split("\n", 200)[:200])
    first = next((line for line in lines if line and not line.startswith("#")), "")
    if first.startswith("{"):
        return "json"
    suffix = name.lower().rpartition(".")[2]
    if suffix in ("json", "toml"):
        return "toml" if _ASSIGNMENT.match(first) else suffix
    is_toml = _HEADING.fullmatch(first) or _ASSIGNMENT.match(first)
    return "toml" if is_toml and suffix not in ("csv", "tsv") and first[:4] != "sep=" else "table"


def parse_keys(source: Source, text: str) -> tuple[Any, dict[Key, int]]:
    """JSON's data, or else TOML's with the line of each key."""
    if kind_of_text(source.name, text) == "json":
        return parse_json(source, text), {}
    return parse_toml(source, text), toml_lines(text)


def parse_json(source: Source, text: str) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        for name, count in Counter(name for name, _ in pairs).items():
            if count > 1:
                raise KeyError(name)
        return dict(pairs)

    try:
        return json.loads(text, object_pairs_hook=without_repeats)
    except KeyError as error:
        raise source.error(f"the key {quoted(error.args[0])} is given twice.") from None
    except json.JSONDecodeError as error:
        cause = f"this is not valid JSON ({error.msg.removesuffix(' at').lower()})."
        raise source.error(cause, f"line {error.lineno}, column {error.colno}") from None
    except (RecursionError, ValueError):
        raise source.error(_TOO_DEEP) from None


def parse_toml(source: Source, text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        if "\xa0" in text:  # Text copied from a web page has no-break spaces.
            return parse_toml(source, text.replace("\xa0", " "))
        reason, _, place = str(error).removesuffix(")").rpartition(" (at ")
        hint = next((hint for start, hint in _TOML_HINTS.items() if reason.startswith(start)), "")
        cause = f"this is not valid TOML ({reason[:1].lower()}{reason[1:200]}). {hint}"
        raise source.error(cause.strip(), place) from None
    except (RecursionError, ValueError):
        raise source.error(_TOO_DEEP) from None


def toml_lines(text: str) -> dict[Key, int]:
    """The line of each heading, and of each key that begins a line."""
    lines: dict[Key, int] = {}
    rows: Counter[str] = Counter()
    section: Key = ()
    for number, line in enumerate(text.split("\n"), start=1):
        if heading := _HEADING.fullmatch(line):
            section = tuple(heading[2].split("."))
            if heading[1] == "[[":
                section += (rows[heading[2]],)
                rows[heading[2]] += 1
            lines.setdefault(section, number)
        elif assignment := _ASSIGNMENT.match(line):
            lines.setdefault((*section, *assignment[1].split(".")), number)
    return lines
