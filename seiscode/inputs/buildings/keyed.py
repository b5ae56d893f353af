"""A building given by its keys, as in TOML and JSON."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from seiscode.building.description import Building
from seiscode.building.fields import Part
from seiscode.building.schema import Entry, entries, walk
from seiscode.errors import InputError, Key, Problem, describe_key, suggest
from seiscode.inputs.buildings.names import Vocabulary, likeness
from seiscode.inputs.buildings.reading import Place, Reading, TableRow
from seiscode.inputs.buildings.storey_order import STOREYS, in_order
from seiscode.inputs.buildings.synonyms import SETTINGS, STOREY_COLUMNS
from seiscode.inputs.buildings.table import MAX_TABLE_ROWS
from seiscode.inputs.buildings.validation import check_version, choose_schema, validate
from seiscode.inputs.buildings.values import conversion_note, label_in_text, read_value
from seiscode.inputs.buildings.workbook import MAX_BUILDING_BYTES, read_table_file
from seiscode.inputs.source import Source, open_source
from seiscode.inputs.tables.frames import frame_source, from_numpy, is_frame
from seiscode.inputs.tables.numbers import CellError, quoted

_MAX_UNKNOWN_KEYS = 200


def read_keys(
    data: object, reading: Reading, folder: Path | None, lines: Mapping[Key, int]
) -> Building:
    if not isinstance(data, Mapping):
        cause = "a building is a group of keys such as site and storeys."
        raise InputError(Problem(cause, reading.file))
    if "schema_version" in data and ("directions" in data or "checks" in data):
        cause = "this holds the results of a run, not a building. Give the building's own file."
        raise InputError(Problem(cause, reading.file))
    check_version(data.get("format_version"), _place(reading, lines, ("format_version",)))
    schema, code = choose_schema(data.get("code"), _place(reading, lines, ("code",)))
    given = {**data, "code": code, "format_version": None}
    values = _Reader(schema, reading, folder, lines).section(schema, given, ())
    return validate(schema, values, reading)


def _place(reading: Reading, lines: Mapping[Key, int], key: Key) -> Place:
    line = f"line {lines[key]}, " if key in lines else ""
    return Place(reading.file, line + describe_key(key), key)


@dataclass
class _Reader:
    schema: type[Building]
    reading: Reading
    folder: Path | None
    lines: Mapping[Key, int]

    def place(self, key: Key) -> Place:
        return _place(self.reading, self.lines, key)

    def section(self, part: type[Part], data: Mapping[Any, Any], key: Key) -> dict[str, Any]:
        row = self._group(part, data, key)
        self.reading.keep_fields(key, row)
        return row.values

    def _group(self, part: type[Part], data: Mapping[Any, Any], key: Key) -> TableRow:
        row = TableRow(self.place(key))
        known = {entry.name: entry for entry in entries(part)}
        for name, given in data.items():
            raw = from_numpy(given)
            if name not in known:
                if len(self.reading.problems) < _MAX_UNKNOWN_KEYS:
                    self._unknown(str(name), [e for e in known if e not in data], part, key, row)
                continue
            entry, place = known[name], self.place((*key, name))
            if entry.kind != "section":
                row.places[name] = place
            if raw is None or (isinstance(raw, str) and not raw.strip()):
                continue
            try:
                value = self._value(entry, raw, (*key, name))
            except CellError as error:
                self.reading.refuse(place, f"{label_in_text(entry)} is {error}")
                row.faulty.add(name)
                continue
            if entry.kind == "table":
                row.places[name] = self.reading.places.get((*key, name), place)
            if value not in ({}, []):
                row.values[name] = value
        return row

    def _value(self, entry: Entry, raw: object, key: Key) -> Any:
        if entry.kind == "table":
            read = self._table_file if isinstance(raw, str) or is_frame(raw) else self._table
            return read(entry, raw, key)
        if entry.kind == "section":
            if not isinstance(raw, Mapping):
                raise CellError(f"not a group of keys. In TOML, put them under [{entry.name}].")
            return self.section(entry.part, raw, key)
        value, unit = read_value(entry, raw)
        if unit:
            self.reading.note(self.place(key), conversion_note(entry, [unit]))
        return value

    def _table(self, entry: Entry, raw: object, key: Key) -> list[dict[str, Any]]:
        if not isinstance(raw, list | tuple) or not all(isinstance(row, Mapping) for row in raw):
            raise CellError(
                "neither a list of rows nor the name of a file. "
                f"In TOML, begin each row with [[{describe_key(key)}]]."
            )
        if len(raw) > MAX_TABLE_ROWS:
            limit = entry.limits.get("max_length", MAX_TABLE_ROWS)
            raise CellError(f"a table of {len(raw)} rows; the limit is {limit}.")
        rows = [self._group(entry.part, row, (*key, index)) for index, row in enumerate(raw)]
        if key == STOREYS:
            rows = in_order(rows, self.reading, self.place(key), unstated="upward")
        return self.reading.keep_rows(key, rows)

    def _table_file(self, entry: Entry, raw: Any, key: Key) -> list[dict[str, Any]]:
        """The rows of a DataFrame, or of the file that `raw` names."""
        if is_frame(raw) and len(raw) == 0:
            return []
        try:
            source = frame_source(raw, describe_key(key)) if is_frame(raw) else self._open(raw)
            return read_table_file(source, entry, key, self.reading)
        except InputError as error:
            self.reading.problems += error.problems
            self.reading.faulty.add(key)
            return []

    def _open(self, name: str) -> Source:
        if self.folder is None:
            raise CellError(f"{quoted(name)}, but no other file can be read here. Give the rows.")
        source = open_source(self.folder / name.strip().replace("\\", "/"), MAX_BUILDING_BYTES)
        self.reading.sources.append(source)
        return source

    def _unknown(
        self, name: str, free: list[str], part: type[Part], key: Key, row: TableRow
    ) -> None:
        shown = quoted(name)
        place = self.place((*key, name if name.isidentifier() and len(name) < 60 else shown))
        homes = [home for home, known in _homes(self.schema) if known == name]
        nearest = _nearest(name, part, free)
        in_rows = all(home.kind == "table" for home in homes if home)
        if homes and not (in_rows and nearest):
            where = " or ".join(map(_describe_home, homes))
            self.reading.refuse(place, f"{shown} does not belong here. Put it {where}.")
            self.reading.faulty.update((*(home.key if home else ()), name) for home in homes)
        elif nearest:
            self.reading.refuse(place, f'{shown} is not a key. Did you mean "{nearest}"?')
            row.faulty.add(nearest)
        else:
            hint = suggest(name[:200], [entry.name for entry in entries(part)])
            self.reading.refuse(place, f"{shown} is not a key. {hint}")


def _nearest(name: str, part: type[Part], free: list[str]) -> str | None:
    vocabulary = Vocabulary(entries(part), {**SETTINGS, **STOREY_COLUMNS}, of_rows=True)
    if match := vocabulary.match(name):
        return match.entry.name
    best = max(free, key=lambda known: likeness(name, known), default=None)
    return best if best and likeness(name, best) >= 0.7 else None


def _homes(schema: type[Building]) -> Iterator[tuple[Entry | None, str]]:
    """Every key with the section or table that holds it; None is the top of the file."""
    yield from ((None, entry.name) for entry in entries(schema))
    for home in walk(schema):
        yield from ((home, entry.name) for entry in entries(home.part))


def _describe_home(home: Entry | None) -> str:
    if home is None:
        return "at the top of the file, before any [heading]"
    name = ".".join(home.key)
    return f"under [[{name}]]" if home.kind == "table" else f"under [{name}]"
