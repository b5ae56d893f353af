"""What is gathered while a building file is read: places, faults and notes."""

from dataclasses import dataclass, field, replace
from typing import Any

from seiscode.errors import InputError, Key, Problem, describe_key
from seiscode.inputs.source import Source

_MAX_PROBLEMS = 50


@dataclass(frozen=True)
class Place:
    file: str
    text: str = ""
    key: Key = ()
    """In a file of keys. Rows count as they were written, not as they are put in order."""


@dataclass
class TableRow:
    """One row on its way to the description. Its number is not known until it is in order."""

    place: Place
    values: dict[str, Any] = field(default_factory=dict)
    places: dict[str, Place] = field(default_factory=dict)
    faulty: set[str] = field(default_factory=set)
    """Fields whose fault has been reported."""

    def place_of(self, name: str) -> Place:
        return self.places.get(name, self.place)


@dataclass
class Reading:
    file: str
    sources: list[Source] = field(default_factory=list)
    places: dict[Key, Place] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    faulty: set[Key] = field(default_factory=set)
    """Keys whose fault has been reported, so that they are not also called missing."""

    def refuse(self, place: Place, cause: str, key: Key = ()) -> None:
        self.problems.append(Problem(cause, place.file, place.text, place.key or key))
        if key:
            self.faulty.add(key)

    def note(self, place: Place, sentence: str) -> None:
        self.notes.append(str(Problem(sentence, place.file, place.text)))

    def note_ignored(self, place: Place, noun: str, names: list[str], how: str = "ignored") -> None:
        if len(names) > 1:
            self.note(place, f"{noun}s {listed(names)} were {how}.")
        elif names:
            self.note(place, f"{noun} {names[0]} was {how}.")

    def is_reported(self, key: Key) -> bool:
        return any(key[:length] in self.faulty for length in range(1, len(key) + 1))

    def keep_fields(self, key: Key, row: TableRow) -> None:
        self.places.update({(*key, name): at for name, at in row.places.items()})
        self.faulty.update((*key, name) for name in row.faulty)

    def keep_rows(self, key: Key, rows: list[TableRow]) -> list[dict[str, Any]]:
        for index, row in enumerate(rows):
            self.places[*key, index] = row.place
            self.keep_fields((*key, index), row)
        return [row.values for row in rows]

    def locate(self, problem: Problem) -> Problem:
        """Give a problem the place of its key, or else of the nearest key that holds it."""
        if problem.file:
            return problem
        for length in range(len(problem.key), 0, -1):
            if place := self.places.get(problem.key[:length]):
                rest = describe_key(problem.key[length:]).strip()
                text = problem.place or ", ".join(filter(None, (place.text, rest)))
                key = (*place.key, *problem.key[length:]) if place.key else problem.key
                return replace(problem, file=place.file, place=text, key=key)
        return replace(problem, file=self.file)

    def error(self) -> InputError:
        problems = list(dict.fromkeys(self.problems))
        if (more := len(problems) - _MAX_PROBLEMS) > 0:
            problems[_MAX_PROBLEMS:] = [Problem(f"{more} more faults are not listed.", self.file)]
        return InputError(*problems)


def put(data: dict[str, Any], key: tuple[str, ...], value: object) -> None:
    for name in key[:-1]:
        data = data.setdefault(name, {})
    data[key[-1]] = value


def listed(words: list[str], most: int = 8) -> str:
    """As "a, b and c"."""
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1} more"]
    return " and ".join(filter(None, (", ".join(words[:-1]), words[-1])))
