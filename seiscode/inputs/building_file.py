"""Reads a building from TOML, JSON, a workbook or a single sheet."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from seiscode.building.description import Building
from seiscode.errors import InputError
from seiscode.inputs.buildings.documents import kind_of_text, parse_keys
from seiscode.inputs.buildings.keyed import read_keys
from seiscode.inputs.buildings.reading import Place, Reading
from seiscode.inputs.buildings.workbook import MAX_BUILDING_BYTES, read_workbook
from seiscode.inputs.source import Source, open_source
from seiscode.inputs.tables.reader import is_workbook
from seiscode.inputs.tables.text import decode_text, has_guessed_encoding


@dataclass(frozen=True)
class BuildingFile:
    building: Building
    sources: tuple[Source, ...]
    """Every file that was read, the building's own first."""
    notes: tuple[str, ...]
    """How the input was understood: order reversed, units converted, rows and columns left out."""
    _reading: Reading = field(repr=False, compare=False)

    def locate(self, error: InputError) -> InputError:
        """The same error, with each problem's key turned into its file and place."""
        return InputError(*map(self._reading.locate, error.problems))


def read_building(source: Source | str | Path) -> BuildingFile:
    """Raises one `InputError` that lists every fault found."""
    if not isinstance(source, Source):
        source = open_source(source, MAX_BUILDING_BYTES)
    if len(source.data) > MAX_BUILDING_BYTES:
        raise source.error(f"the file is larger than the limit of {MAX_BUILDING_BYTES / 1e6:g} MB.")
    reading = Reading(source.name, [source])
    return _finished(_read(source, reading), reading)


def parse_building(data: Mapping[str, Any], name: str = "") -> BuildingFile:
    """From keys and values. A table may be a DataFrame, but not the name of a file."""
    reading = Reading(name)
    return _finished(read_keys(data, reading, None, {}), reading)


def _read(source: Source, reading: Reading) -> Building:
    if is_workbook(source):
        return read_workbook(source, reading)
    text = decode_text(source)
    if not text.strip():
        raise source.error("the file is empty.")
    if kind_of_text(source.name, text) == "table":
        return read_workbook(source, reading)
    keys, lines = parse_keys(source, text)
    return read_keys(keys, reading, source.folder, lines)


def _finished(building: Building, reading: Reading) -> BuildingFile:
    for source in reading.sources:
        if not is_workbook(source) and has_guessed_encoding(source):
            note = "the text was read as Windows-1252. If names look wrong, save it as UTF-8."
            reading.note(Place(source.name), note)
    return BuildingFile(building, tuple(reading.sources), tuple(reading.notes), reading)
