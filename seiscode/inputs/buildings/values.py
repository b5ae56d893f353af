"""One cell, or one value of a TOML or JSON file, as its field wants it."""

import re
from collections.abc import Collection, Mapping
from datetime import date, time
from typing import Any, NamedTuple

from seiscode.building.schema import Entry
from seiscode.errors import suggest
from seiscode.inputs.buildings.names import fold, words
from seiscode.inputs.tables.numbers import CellError, Mark, not_a_number, parse_quantity, quoted
from seiscode.inputs.tables.quantities import is_mass, is_unit, scaled, unit_factor
from seiscode.inputs.tables.sheet import Unusable
from seiscode.units import G

_BOOLEANS = {
    **dict.fromkeys(("yes", "y", "true"), True),
    **dict.fromkeys(("no", "n", "false"), False),
}
_BLANKS = {"", "-", "--", "–", "—", "n/a", "na", "n.a."}
_AROUND_A_CHOICE = {"type", "class", "category", "seismic", "site"}
_LARGEST = 1e300


class Value(NamedTuple):
    value: Any
    unit: str = ""
    """The unit that it was converted from, if it was."""


def label_in_text(entry: Entry) -> str:
    """A label as it stands inside a sentence."""
    first = entry.label.split()[0]
    is_plain = len(first) > 1 and first[1:].islower()
    return entry.label[0].lower() + entry.label[1:] if is_plain else entry.label


def is_blank(entry: Entry, raw: object) -> bool:
    if not isinstance(raw, str):
        return raw is None
    text = raw.strip().casefold()
    return not text or (entry.kind != "text" and text in _BLANKS and text not in entry.choices)


def own_unit(entry: Entry) -> str:
    return entry.unit or ("%" if "percent" in entry.name else "")


def read_value(entry: Entry, raw: object, mark: Mark | None = None, unit: str = "") -> Value:
    """`unit` is that of the header; a unit in the cell overrides it. Raises CellError."""
    if isinstance(raw, Unusable):
        raise CellError(raw.cause)
    if isinstance(raw, date | time):
        raw = raw.isoformat()
    if isinstance(raw, Collection) and not isinstance(raw, str):
        what = "a group of keys" if isinstance(raw, Mapping) else "a list"
        raise CellError(f"{what}, but must be a single value.")
    if not isinstance(raw, str | int | float):
        raise CellError(f"{quoted(raw)}, but must be a number or text.")
    if isinstance(raw, int) and abs(raw) > _LARGEST:
        raise CellError("too large a number.")
    if entry.choices and not isinstance(raw, bool) and (found := _choice(entry, _text(raw))):
        return Value(found[0])
    if entry.is_numeric:
        return _number(entry, raw, mark, unit)
    if entry.kind == "boolean":
        if isinstance(raw, bool) or fold(str(raw)) in _BOOLEANS:
            return Value(_BOOLEANS[fold(str(raw))])
        raise CellError(f"{quoted(raw)}, but must be yes or no (true or false).")
    if entry.kind == "choice":
        hint = suggest(_text(raw)[:200], map(_text, entry.choices))
        raise CellError(f"{quoted(raw)}, which is not a choice. {hint}")
    if isinstance(raw, bool) or raw != raw:
        raise CellError(f"{quoted(raw)}, but must be text.")
    if re.search("[\ud800-\udfff]", _text(raw)):
        raise CellError("text with a broken character in it.")
    return Value(_text(raw))


def conversion_note(entry: Entry, units: list[str]) -> str:
    sentence = f"{label_in_text(entry)} was converted from {' and '.join(units)} to "
    sentence += entry.unit or "a ratio"
    return sentence + (f", with g = {G} m/s²." if any(map(is_mass, units)) else ".")


def wrong_unit(entry: Entry, unit: str | None) -> CellError:
    wanted = f"cannot be converted to {entry.unit}" if entry.unit else "takes no unit"
    return CellError(f"in {quoted(unit)}, but {wanted}.")


def _text(raw: str | float) -> str:
    return f"{raw:.15g}" if isinstance(raw, float) else str(raw).strip()


def _number(entry: Entry, raw: str | float, mark: Mark | None, unit: str) -> Value:
    number, typed_unit = parse_quantity(raw, mark)
    if typed_unit and not is_unit(typed_unit):
        raise not_a_number(raw)
    unit = typed_unit or unit or own_unit(entry)
    factor = unit_factor(unit, own_unit(entry))
    if factor is None:
        raise wrong_unit(entry, unit)
    number = scaled(number, factor)
    if entry.kind == "integer" and not number.is_integer():
        raise CellError(f"{quoted(raw)}, but must be a whole number.")
    return Value(int(number) if entry.kind == "integer" else number, unit if factor != 1 else "")


def _choice(entry: Entry, text: str) -> list[Any]:
    """The choice that `text` means, if just one: "iv", "Zone 4", "Type II (medium)"."""
    names = {**entry.spellings, **{_text(choice): choice for choice in entry.choices}}
    if text in names:
        return [names[text]]
    # Folding drops punctuation, which must not turn -4 or 0.4 into 4.
    if re.match(r"[-−.,]\d|\d+[.,]\d*[1-9]", text):
        return []
    text = re.sub(r"^(\d+)[.,]0+$", r"\1", text)
    padding = _AROUND_A_CHOICE | set(words(entry.label))

    def meanings(part: str) -> set[Any]:
        forms = (fold(part), "".join(word for word in words(part) if word not in padding))
        found = ({c for name, c in names.items() if fold(name) == form} for form in forms)
        return next(filter(None, found), set())

    found = meanings(text)
    if not found:
        parts = [meanings(part) for part in re.split(r"[-–:,()/]", text[:200]) if fold(part)]
        found = set().union(*parts) if all(parts) else set()
    return list(found) if len(found) == 1 else []
