"""The files that a job is given, whichever door they came through."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, ClassVar, Literal

from seiscode.errors import InputError, Problem
from seiscode.inputs.building_file import BuildingFile, parse_building, read_building
from seiscode.inputs.buildings.workbook import MAX_BUILDING_BYTES
from seiscode.inputs.source import MAX_FILE_BYTES, Source, open_source
from seiscode.jobs.record_files import Reading, RecordFiles, matching_files, read_record_files
from seiscode.motion.record import Record

MAX_CASES = 200
"""In one request that is not local, such as the combinations of a sweep."""

Given = Path | Source | Mapping[str, Any] | Record
"""A file on the user's own disk, an upload, or from Python the keys or the record themselves."""
Progress = Callable[[float], object]


@dataclass(frozen=True)
class FileInput:
    name: str
    """The route's key, the Python argument and the flag."""
    label: str
    note: str = ""
    kind: Literal["building", "records", "file"] = "file"
    """A building may be given as keys. Records may be folders, and come with `Reading`."""
    required: bool = True
    many: bool = False
    argument: str = ""
    """Its name in the command's usage, if it is given by position."""
    example: str = ""
    """A file that ships with seiscode."""

    @property
    def flag(self) -> str:
        return self.argument or f"--{self.name}"


BUILDING = FileInput(
    "building",
    "Building",
    "A building's workbook, TOML or JSON file.",
    "building",
    argument="BUILDING",
    example="office.xlsx",
)
RECORDS = FileInput(
    "record",
    "Records",
    "An agency's record (PEER, COSMOS, PESMOS and others), or plain columns.",
    "records",
    many=True,
    example="elcentro_1940_ns.csv",
)
RECORD_ARGUMENTS = replace(RECORDS, argument="FILE")


def _no_progress(task: str) -> AbstractContextManager[Progress]:
    return nullcontext(lambda share: None)


@dataclass
class Request:
    is_local: ClassVar[bool] = True

    files: Mapping[str, Sequence[Given]] = field(default_factory=dict)
    """By the name of their `FileInput`."""
    out: Path | None = None
    """Where the result will be written, if that is known."""
    progress: Callable[[str], AbstractContextManager[Progress]] = _no_progress
    """Takes the name of a task, and yields what to call with the share that is done."""
    reading: Reading | None = None
    opened: list[Path] = field(default_factory=list)
    """Every file read so far. None of them may be overwritten."""
    record_folders: Sequence[Path] = ()
    """Folders in which the job's own tables would pass for records."""

    def check_folder(self, out: Path | None) -> None:
        if out and out.resolve() in self.record_folders:
            cause = "the next run would read the results as records. Choose another."
            raise InputError(Problem(cause, key=("out",)))

    def expect_slow(self) -> None:
        """Call before work that takes more than a moment. A server moves it off its quick queue."""

    def file_problems(self, expected: Iterable[FileInput]) -> Iterator[Problem]:
        for file in expected:
            count = len(self.files.get(file.name, ()))
            if file.required and not count:
                yield Problem("a file is needed.", key=(file.name,))
            elif count > 1 and not file.many:
                yield Problem("give only one file.", key=(file.name,))

    def given(self, name: str) -> list[Given]:
        """With wildcards expanded, since Windows shells pass them on as they are."""
        found: list[Given] = []
        for each in self.files.get(name, ()):
            found += matching_files(each) if isinstance(each, Path) else [each]
        return found

    def sources(self, name: str, max_bytes: int = MAX_FILE_BYTES) -> list[Source]:
        return [self.open(name, each, max_bytes) for each in self.given(name)]

    def source(self, name: str, max_bytes: int = MAX_FILE_BYTES) -> Source | None:
        return self.open(name, one, max_bytes) if (one := self._one(name)) is not None else None

    def open(self, name: str, given: Given, max_bytes: int = MAX_FILE_BYTES) -> Source:
        if isinstance(given, Path):
            self.opened.append(given.absolute())
            return open_source(given, max_bytes)
        if isinstance(given, Mapping):
            return Source(f"{name}.json", _keys_as_json(name, given).encode())
        if isinstance(given, Record):
            raise InputError(Problem("give a file here, not a record.", key=(name,)))
        return given

    def building(self, given: Given | None = None) -> BuildingFile:
        """By default, the one file named "building"."""
        given = self._one("building") if given is None else given
        assert given is not None, "the job requires a building, or has seen that there is one"
        if isinstance(given, Mapping):
            return parse_building(given)
        file = read_building(self.open("building", given, MAX_BUILDING_BYTES))
        if folder := file.sources[0].folder:
            named = (folder / record.file for record in file.building.records)
            beside = (side.folder / side.name for side in file.sources[1:] if side.folder)
            self.opened += (path.absolute() for path in (*named, *beside))
        return file

    def records(self, name: str = "record", *, subfolders: bool = False) -> RecordFiles:
        given: list[Path | Source | Record] = []
        for each in self.files.get(name, ()):
            if isinstance(each, Mapping):
                raise InputError(Problem("give a file or a record here, not keys.", key=(name,)))
            given.append(each)
        if not given:
            return RecordFiles()
        with self.progress("Reading records") as progress:
            found = read_record_files(given, self.reading, progress, subfolders, self.out)
        self.opened += (path.absolute() for path in found.paths)
        return found

    def _one(self, name: str) -> Given | None:
        found = self.given(name)
        if found[1:]:
            raise InputError(Problem(f"give only one file; {len(found)} match.", key=(name,)))
        return found[0] if found else None


def _keys_as_json(name: str, keys: Mapping[str, Any]) -> str:
    if "storeys" in keys:
        from seiscode.report.building_text import building_json

        return building_json(parse_building(keys).building)
    try:
        return json.dumps(dict(keys), default=lambda value: value.tolist())
    except (AttributeError, TypeError, ValueError):
        cause = "these keys may hold only numbers, text, lists and further keys."
        raise InputError(Problem(cause, key=(name,))) from None
