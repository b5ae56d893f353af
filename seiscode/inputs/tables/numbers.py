"""Numbers as people type them: decimal commas, grouped digits, a unit after the figure."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import Literal

from seiscode.inputs.tables.sheet import Cell, Unusable

Mark = Literal[".", ",", "?"]
"""The decimal mark. "?" says that there is reason to doubt even "1.250"."""

_LONGEST_SHOWN = 60
_LONGEST_NUMBER = 100
_PLAIN = str.maketrans({"−": "-", "–": "-", "’": "'", "\u200b": None, "\u200e": None})
_QUANTITY = re.compile(
    r"(?P<sign>[-+]?) ?(?P<digits>[.,]?\d(?:[\d.,]|[ '](?=\d))*)"
    r"(?:(?:[eEdD]| ?[x×*] ?10\^)(?P<power>[-+]?\d+))? *(?P<unit>(?:[^\W\d]|[%°]).*)?"
)
_WHOLE = {
    mark: re.compile(
        rf"\d*|[1-9]\d{{0,2}}([{group} '])\d{{3}}(\1\d{{3}})*|[1-9]\d?([, ]\d\d)+[, ]\d{{3}}"
    )
    for mark, group in ((".", ","), (",", "."))
}


class CellError(ValueError):
    """A cell that cannot be used. The message completes "weight is ..."."""


def quoted(value: object) -> str:
    """A value as a message shows it."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.12g}"
    text = " ".join(str(value).split())
    text = "".join(c if c.isprintable() else "?" for c in text[: _LONGEST_SHOWN + 1])
    text = text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "..."
    return text if isinstance(value, int) else f'"{text}"'


def decimal_mark(cells: Iterable[Cell]) -> Mark | None:
    """The mark shown by the cells that can be read only one way; None if none can."""
    marks: set[Mark] = set()
    for cell in cells:
        if isinstance(cell, str) and (match := _match(cell)):
            readings = _readings(match["digits"])
            if len(readings) == 1:
                marks.update(readings)
    return "?" if len(marks) == 2 else next(iter(marks), None)


def column_mark(
    column: Iterable[Cell], table_mark: Mark | None, separator: str = ""
) -> Mark | None:
    """A column's own evidence, else its table's. Semicolons hint at decimal commas."""
    return decimal_mark(column) or table_mark or ("?" if separator == ";" else None)


def parse_quantity(cell: Cell, mark: Mark | None = None) -> tuple[float, str]:
    """A finite number and the unit typed after it, if any."""
    if isinstance(cell, Unusable):
        raise CellError(cell.cause)
    if cell is None:
        raise CellError("blank.")
    number, unit = math.nan, ""
    if isinstance(cell, str):
        if match := _match(cell):
            digits = _choose(_readings(match["digits"]), mark, cell)
            number = float(f"{match['sign']}{digits}e{match['power'] or 0}") if digits else math.nan
            unit = match["unit"] or ""
    elif not isinstance(cell, bool):
        number = float(cell)
    if not math.isfinite(number):
        raise not_a_number(cell)
    return number, unit


def parse_number(cell: Cell, mark: Mark | None = None) -> float:
    number, unit = parse_quantity(cell, mark)
    if unit:
        raise not_a_number(cell)
    return number


def is_number(cell: Cell) -> bool:
    """Whether the cell holds a figure without a unit, ambiguous or not."""
    if not isinstance(cell, str):
        return isinstance(cell, float)
    match = _match(cell)
    return bool(match and not match["unit"] and _readings(match["digits"]))


def not_a_number(cell: object) -> CellError:
    return CellError(f"{quoted(cell)}, which is not a number.")


def _match(text: str) -> re.Match[str] | None:
    # A raised digit straight after a figure is a power or a footnote, not one more digit.
    if len(text) > _LONGEST_NUMBER or re.search(r"\d[²³¹⁰-⁹¼-¾]", text):
        return None
    plain = unicodedata.normalize("NFKC", text).translate(_PLAIN).strip().removeprefix("'")
    return _QUANTITY.fullmatch(plain[2:-1] if re.fullmatch('=".*"', plain) else plain)


def _readings(digits: str) -> dict[Mark, str]:
    """The digits in Python's form, under each decimal mark that makes sense of them."""
    readings: dict[Mark, str] = {}
    marks: tuple[Mark, ...] = (".", ",")
    for mark in marks:
        whole, _, fraction = digits.partition(mark)
        if _WHOLE[mark].fullmatch(whole) and (not fraction or fraction.isdecimal()):
            readings[mark] = re.sub(r"\D", "", whole) + "." + fraction
    return readings


def _choose(readings: dict[Mark, str], mark: Mark | None, text: str) -> str | None:
    if len(set(readings.values())) < 2:
        return next(iter(readings.values()), None)
    if mark in readings:
        return readings[mark]
    if mark is None and "," not in text:
        return readings["."]
    low, high = sorted(map(float, readings.values()))
    raise CellError(
        f"{quoted(text)}, which could be {high:g} or {low:g}. "
        f"Write {high:g} without a separator, or {low:.4f} with four decimals."
    )
