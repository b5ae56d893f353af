"""A description's fields as plain data, for whatever reads, writes or shows a building."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from seiscode.building.fields import Part, unit_of

Kind = Literal["number", "integer", "boolean", "text", "choice", "section", "table"]

SETTINGS_SHEET = "Building"
"""The sheet of labels and values. Each table has a sheet named by its label."""

_KIND_BY_TYPE: dict[object, Kind] = {float: "number", int: "integer", bool: "boolean", str: "text"}
_LIMITS = ("gt", "ge", "lt", "le", "min_length", "max_length")


@dataclass(frozen=True)
class Entry:
    """One field: a value, a section of values or a table of rows."""

    key: tuple[str, ...]
    kind: Kind
    label: str = field(compare=False)
    note: str = field(compare=False)
    unit: str = field(compare=False)
    required: bool = field(compare=False)
    default: Any = field(compare=False)
    choices: tuple[Any, ...] = field(compare=False)
    spellings: dict[str, Any] = field(compare=False)
    """Other ways to write a choice."""
    suggestions: tuple[str, ...] = field(compare=False)
    """Values to offer, which do not forbid others."""
    limits: dict[str, float] = field(compare=False)
    part: type[Part] = field(compare=False)
    """The model of a section or of a table's row."""
    item_kind: Kind | None = field(default=None, compare=False)
    """Of a list of values, which is typed as one line of text. Only a job's options have these."""

    @property
    def name(self) -> str:
        return self.key[-1]

    @property
    def is_numeric(self) -> bool:
        return self.kind in ("number", "integer")

    @property
    def default_text(self) -> str:
        """What a blank stands for."""
        default = self.default
        if isinstance(default, bool):
            return "Yes" if default else "No"
        values = default if isinstance(default, tuple) else () if default is None else (default,)
        return ", ".join(f"{v:g}" if isinstance(v, float) else str(v) for v in values)

    @property
    def header(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


@cache
def entries(part: type[Part]) -> tuple[Entry, ...]:
    """The fields of `part` itself."""
    return tuple(_entry(name, info) for name, info in part.model_fields.items())


def walk(part: type[Part], key: tuple[str, ...] = ()) -> Iterator[Entry]:
    """The fields of `part` and of its sections, each with its whole key. Not those of rows."""
    for entry in entries(part):
        yield replace(entry, key=(*key, entry.name))
        if entry.kind == "section":
            yield from walk(entry.part, (*key, entry.name))


def settings(part: type[Part]) -> tuple[Entry, ...]:
    return tuple(entry for entry in walk(part) if entry.kind not in ("section", "table"))


def tables(part: type[Part]) -> tuple[Entry, ...]:
    return tuple(entry for entry in walk(part) if entry.kind == "table")


def sheet_name(table: Entry) -> str:
    """Excel allows 31 characters, and not every one."""
    return "".join(" " if c in "[]:*?/\\" else c for c in table.label)[:31].strip()


def sheet_title(label: str) -> str:
    """Cell A1 of an input sheet. It tells input sheets from the result sheets beside them."""
    return f"seiscode input: {label}"


def given_values(part: Part) -> dict[str, Any]:
    """What the user set, as JSON data. Defaults stay out, so that they remain assumptions."""
    values: dict[str, Any] = {}
    for entry in entries(type(part)):
        value = getattr(part, entry.name)
        if entry.name not in part.model_fields_set or value in (None, "", ()):
            continue
        if entry.kind == "table":
            value = [given_values(row) for row in value]
        values[entry.name] = given_values(value) if entry.kind == "section" else value
    return values


def _entry(name: str, info: FieldInfo) -> Entry:
    constraints = list(info.metadata)
    types = list(_alternatives(info.annotation, constraints))
    choices = tuple(c for t in types if get_origin(t) is Literal for c in get_args(t))
    main = next((t for t in types if get_origin(t) is not Literal), None)
    kind, part = _kind(name, main)
    extra: Any = info.json_schema_extra if isinstance(info.json_schema_extra, dict) else {}
    is_list, item = kind == "text" and main is not str, None
    if is_list and get_args(main)[-1] is ...:
        item = _entry(name, FieldInfo.from_annotation(get_args(main)[0]))
    return Entry(
        key=(name,),
        kind=kind,
        label=info.title or name.replace("_", " ").capitalize(),
        note=info.description or "",
        unit=unit_of(name) if is_list or kind in ("number", "integer") else "",
        required=info.is_required(),
        default=None if info.is_required() or info.default_factory else info.default,
        choices=choices,
        spellings=dict(extra.get("spellings", {})),
        suggestions=tuple(extra.get("suggestions", item.choices if item else ())),
        limits={n: getattr(c, n) for c in constraints for n in _LIMITS if hasattr(c, n)},
        part=part,
        item_kind=item.kind if item else None,
    )


def _kind(name: str, annotation: Any) -> tuple[Kind, type[Part]]:
    if annotation is None:
        return "choice", Part
    if annotation in _KIND_BY_TYPE:
        return _KIND_BY_TYPE[annotation], Part
    is_table = get_origin(annotation) is tuple
    part = get_args(annotation)[0] if is_table else annotation
    if isinstance(part, type) and issubclass(part, Part):
        return "table" if is_table else "section", part
    if is_table:
        return "text", Part
    raise TypeError(f"{name} is neither a section, a table nor a value that fits in one cell")


def _alternatives(annotation: Any, constraints: list[Any]) -> Iterator[Any]:
    """The types that an annotation allows besides None. Their constraints are collected."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        for extra in arguments[1:]:
            constraints += extra.metadata if isinstance(extra, FieldInfo) else [extra]
        yield from _alternatives(arguments[0], constraints)
    elif origin in (Union, UnionType):
        for argument in arguments:
            yield from _alternatives(argument, constraints)
    elif annotation is not NoneType:
        yield annotation
