"""Column headings: which lines they are, and what each says."""

import csv
import re
from dataclasses import dataclass
from typing import Literal

from seiscode.inputs.records.acceleration_units import UNIT_PATTERN, parse_units, plain_letters

Kind = Literal["time", "index", "period", "velocity", "displacement", "samples"]

SCALED = r"(?:\d|\^|[x×*]\s*)\s*$"
"""Text that ends in a factor: the unit after it, as in "0.001 g", is not the samples' unit."""

_OF_THE_SITE = re.compile(
    r"\b(?:(?:wave|site|rupture|slip|fault|peak|max\w*)\W+(?:ground )?(?:vel|displ)|"
    r"(?:velocity|displacement)\W+(?:based|class|model|profile)|"
    r"depth|elevation|altitude|distance|vs ?30|vs(?= ?[=:\d]))(?:(?!veloc|displ)[^,;])*"
)
_NOT_THE_SAMPLES_UNIT = rf"[(\[].*{SCALED}|(?<!\w)[\d.]+ ?$|\b(pga|peak|max)"
_LENGTH = r"(?:[cm]?m|in|inch(?:es)?|ft)"
_KINDS: tuple[tuple[Kind, str], ...] = (
    ("period", r"^(period|per|freq\w*|tn)\b|\b(psa|psv|sa|sd|sv)\b"),
    ("velocity", rf"\b(vel|veloc\w*)\b|\b({_LENGTH} ?[/ ] ?s(ec)?|kine)\W*$"),
    ("displacement", rf"\b(dis|disp|displ\w*)\b|[(\[]{_LENGTH}[)\]]| [cm]?m$"),
    (
        "time",
        r"^\W*((elapsed |rel\w* )?time(?! ?(hist|series))\w*|t|zeit|tiempo|temps|tempo|waktu)\b"
        r"|^\W*(s|secs?|seconds?|ms)\W*$",
    ),
    ("index", r"^\W*(n|i|no|nr|num\w*|index|idx|step|sample|point|row|s\W*no|s[lr]\W*no)\W*$|^#$"),
)
_BRACKETED = r"(?:\s*[(\[][^)\]]*[)\]])*"
_UNITS_ONLY = re.compile(rf"\W*(s|secs?|seconds?|ms|{_LENGTH}(/s(ec)?)?|{UNIT_PATTERN}|)\W*")
_NAME_LIST = re.compile(r"^\W*(?:components?|columns?|channels?|fields)\s*[:=]\s*", re.IGNORECASE)
_LINES_SEARCHED = 4


@dataclass(frozen=True)
class Label:
    name: str = ""
    kind: Kind = "samples"
    units: str | None = None
    seconds: float | None = None
    """The unit of a time column."""


def without_site_facts(words: str) -> str:
    """A shear-wave velocity or a depth in m does not make the samples velocity or displacement."""
    return re.sub(r"\w+[ -]pulse", "", _OF_THE_SITE.sub("", words))


def read_label(text: str) -> Label:
    words = without_site_facts(plain_letters(text.replace("_", " ")))
    found = re.search(UNIT_PATTERN, plain_letters(text))
    units = parse_units(found[0]) if found else None
    if found and re.search(_NOT_THE_SAMPLES_UNIT, found.string[: found.start()]):
        units = None
    kind: Kind = next((kind for kind, form in _KINDS if re.search(form, words)), "samples")
    if found and kind != "period":
        kind = "samples"
    seconds = None
    if kind == "time" and (unit := re.search(r"\b(?:(ms|msec|millis\w*)|s|sec\w*)\b", words)):
        seconds = 0.001 if unit[1] else 1.0
    name = re.sub(r"\s*[(\[][^)\]]*[)\]]\s*$", "", text) if units else text
    return Label("" if parse_units(name) else name.strip(), kind, units, seconds)


def column_labels(header: list[str], separator: str, width: int) -> list[str]:
    """The nearest line above the data with a cell for each column, joined to a row of units."""
    units_row = [""] * width
    lines = [line for line in header if re.search(r"[^\W_]", line)]
    for distance, line in enumerate(reversed(lines[-_LINES_SEARCHED:])):
        cells = _cells(line, separator, width)
        are_units = cells and all(map(_UNITS_ONLY.fullmatch, map(plain_letters, cells)))
        if are_units and not any(units_row):
            units_row = [f"({cell.strip('()[] ')})" if cell else "" for cell in cells]
        elif cells and (distance <= any(units_row) or _NAME_LIST.match(line)):
            return [f"{name} {unit}".strip() for name, unit in zip(cells, units_row, strict=True)]
    return units_row if any(units_row) else []


def _cells(line: str, separator: str, width: int) -> list[str]:
    text = _NAME_LIST.sub("", re.sub(r"^ *(#+(?![,;\t])|%+(?!g)|//|!)", "", line))
    if re.search(r"[=:]|\*\*\*", text):
        return []
    spaced = [re.findall(rf"[^\s(\[]+{_BRACKETED}|[(\[][^)\]]*[)\]]", text), text.split()]
    ways = [re.split(r"\s*[\t,;]\s*|\s{2,}", text.strip()), *spaced]
    if separator != " ":
        cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True), [])
        short = width > len(cells) > 1 or not any(map(str.strip, cells[width:]))
        ways.insert(0, (cells + [""] * width)[:width] if short and len(cells) > 1 else cells)
    for cells in ways:
        cells = [cell.strip(' "') for cell in cells]
        if len(cells) == width and not _is_prose(cells, cells in spaced):
            return cells
    return []


def _is_prose(cells: list[str], parted_by_spaces: bool) -> bool:
    """A title can have as many words as the data have columns."""
    if len(cells) > 1 and any(re.fullmatch(r"[-+]?\d*[.,]\d+(e[-+]?\d+)?", c) for c in cells):
        return True
    if not parted_by_spaces or len(cells) == 1:
        return False
    known = r"(?i)acc|comp|chan|col|north|east|vert|long|trans|^\W*[a-z\d-]{1,3}\W*$"
    labels = zip(cells, map(read_label, cells), strict=True)
    return not all(it.kind != "samples" or it.units or re.search(known, c) for c, it in labels)
