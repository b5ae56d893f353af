"""Headers and labels to the fields that they name."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import lru_cache

from seiscode.building.fields import unit_of
from seiscode.building.schema import Entry
from seiscode.inputs.tables.quantities import is_unit

_LONGEST_NAME = 120
_MISSPELT = 0.78
_SPELLING = {"story": "storey", "stories": "storeys", "rcc": "rc", "%": "percent"}
_FILLERS = {
    *("seismic", "lateral", "lumped", "direction", "dir", "axis"),
    *("along", "at", "each", "in", "of", "per", "the"),
}
_STOREY_WORDS = {"storey", "floor", "level"}
_DERIVED = {"ratio", "check", "irregularity", "percent", "factor", "share", "remarks", "status"}
_STIFFNESS = {"k", "ki", "kx", "ky"}
_SERIAL_NUMBERS = {"sno", "slno", "srno", "no"}
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
# A symbol such as (Wi), or a sum such as (DL + 0.25 LL), does not change what a name means.
_ASIDE = re.compile(r"[^\W\d_]{1,2}|.*\+.*")


def words(text: str) -> list[str]:
    plain = unicodedata.normalize("NFKC", text).casefold()
    return [_SPELLING.get(word, word) for word in re.findall(r"[^\W\d_]+|\d+|[%∑]", plain)]


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """A name without its case, spacing and punctuation."""
    return "".join(words(text))


def likeness(one: str, other: str) -> float:
    one, other = fold(one[:_LONGEST_NAME]), fold(other)
    if min(len(one), len(other)) < max(len(one), len(other)) / 2:
        return 0.0
    swapped = len(one) > 3 and sorted(one) == sorted(other)
    one_slip = len(one) == len(other) > 3 and sum(map(str.__ne__, one, other)) == 1
    return max(SequenceMatcher(None, one, other).ratio(), _MISSPELT * (swapped or one_slip))


def stem(name: str) -> str:
    """A key without its unit."""
    unit = unit_of(name)
    return name.rsplit("_", 1 + 2 * unit.count("/"))[0] if unit else name


def split_unit(text: str) -> tuple[str, str | None]:
    """A name and the unit in brackets after it."""
    for match in reversed(list(_BRACKETS.finditer(text))):
        unit = re.sub(r"^in\s+", "", match[1].strip(), flags=re.IGNORECASE)
        if fold(unit) and is_unit(unit):
            return f"{text[: match.start()]} {text[match.end() :]}".strip(), unit
    return text, None


def _likeness_of_phrases(one: str, other: str) -> float:
    """Shared words do not make "Number of storeys" a slip for "Number of modes"."""
    score = likeness(one, other)
    if score < _MISSPELT:
        return score
    shared = set(words(one)) & set(words(other))
    rests = ["".join(w for w in words(text) if w not in shared) for text in (one, other)]
    return 0.0 if shared and all(rests) and likeness(*rests) < 0.6 else score


@dataclass(frozen=True)
class Match:
    entries: tuple[Entry, ...]
    """More than one only if sections share a label."""
    unit: str | None = None
    is_ours: bool = False
    """Written as our key or as in our template."""

    @property
    def entry(self) -> Entry:
        return self.entries[0]


class Vocabulary:
    def __init__(
        self, entries: Iterable[Entry], synonyms: Mapping[str, str], *, of_rows: bool = False
    ) -> None:
        # In a row "Storey height" is the height. Among the labels it is not the building's height.
        self._fillers = _FILLERS | _STOREY_WORDS if of_rows else _FILLERS
        self._matches: dict[str, Match | None] = {}
        self.entries = tuple(entries)
        self._ours: dict[str, dict[Entry, None]] = {}
        self._exact: dict[str, dict[Entry, None]] = {}
        self._loose: dict[tuple[str, ...], dict[Entry, None]] = {}
        self._names = {
            entry: [entry.label, stem(entry.name), *synonyms.get(entry.name, "").split(", ")]
            for entry in self.entries
        }
        for entry in self.entries:
            for name in (entry.header, entry.name, ".".join(entry.key)):
                self._ours.setdefault(fold(name), {})[entry] = None
        # A label outranks any other field's key or synonym.
        for rank in (slice(0, 1), slice(1, None)):
            exact, loose = set(self._exact), set(self._loose)
            for entry, names in self._names.items():
                for name in filter(None, names[rank]):
                    if fold(name) not in exact:
                        self._exact.setdefault(fold(name), {})[entry] = None
                    if self._key_words(name) and self._key_words(name) not in loose:
                        self._loose.setdefault(self._key_words(name), {})[entry] = None

    def _key_words(self, text: str) -> tuple[str, ...]:
        return tuple(sorted(word for word in words(text) if word not in self._fillers))

    def match(self, text: str) -> Match | None:
        if text not in self._matches:
            self._matches[text] = self._match(text)
        return self._matches[text]

    def _match(self, text: str) -> Match | None:
        if len(text) > _LONGEST_NAME:
            return None
        if ours := tuple(self._ours.get(fold(text), ())):
            return Match(ours, ours[0].unit or None, is_ours=True)
        name, unit = split_unit(text)
        if unit and (ours := tuple(self._ours.get(fold(name), ()))):
            return Match(ours, unit)
        if unit and (found := self._find(name)):
            return Match(found, unit)
        gaps = () if unit else re.finditer(r"[\s_,/:-]+", text)
        for gap in gaps:
            ending = text[gap.end() :].strip(": ")
            if fold(ending) and is_unit(ending):
                found = self._find(text[: gap.start()])
                if found and found[0].is_numeric:
                    return Match(found, ending)
        found = self._find(text)
        return Match(found) if found else None

    def _find(self, name: str) -> tuple[Entry, ...]:
        bare = _BRACKETS.sub(lambda m: " " if _ASIDE.fullmatch(m[1].strip()) else m[0], name)
        if found := self._look_up(name) or self._look_up(bare):
            return found
        # A name and then its symbol, as in "Importance factor I".
        *first, symbol = words(name) or [""]
        found = self._look_up(" ".join(first))
        return found if found == self._look_up(symbol) else ()

    def _look_up(self, name: str) -> tuple[Entry, ...]:
        return tuple(self._exact.get(fold(name)) or self._loose.get(self._key_words(name), ()))

    def misspelt(self, text: str, free: Iterable[Entry]) -> Entry | None:
        """The field, of those not yet given, that an unknown name was probably meant for."""
        name = _BRACKETS.sub(" ", text[:_LONGEST_NAME])
        if fold(name) in _SERIAL_NUMBERS:
            return None
        best, best_score = None, _MISSPELT - 1e-9
        for entry in free:
            known = [n for n in (*self._names[entry], entry.name) if len(n) > 3]
            tried = (name, " ".join(word for word in words(name) if word not in self._fillers))
            score = max(
                (_likeness_of_phrases(one, other) for one in tried for other in known), default=0
            )
            if score > best_score:
                best, best_score = entry, score
        return best

    def mentioned(self, text: str, free: Iterable[Entry]) -> list[Entry]:
        """The fields whose label begins with a word of `text`, as "Stiffness X" for "Stiffness"."""
        said = {"stiffness" if word in _STIFFNESS else word for word in words(text)} - self._fillers
        if said & _DERIVED:
            return []
        return [e for e in free if e.unit and said.intersection(words(e.label)[:1])]
