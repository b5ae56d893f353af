"""The records that a job is given: files, folders, wildcards and uploads."""

import glob
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from seiscode.building.fields import Part, Text, optional
from seiscode.errors import InputError, Problem
from seiscode.inputs.source import Source
from seiscode.jobs.options import Flag
from seiscode.jobs.refusals import blaming
from seiscode.motion.record import Record
from seiscode.report.report import FILE_NAMES

MAX_COMPONENTS = 1000
_MOST_FOLDERS = 1000
_HIDDEN = (".", "~$")


class RecordFormat(Part):
    """What a record's file may leave unsaid."""

    dt_s: float | None = optional(
        "Time step", "A record's time step, if its file does not state it."
    )
    units: Text | None = optional(
        "Units",
        "A record's units (g, m/s2, cm/s2), if its file states none.",
        json_schema_extra={"suggestions": ["g", "m/s2", "cm/s2"]},
    )
    layout: Text | None = optional(
        "Layout",
        "Several values on a record's line are columns, or wrapped (one series).",
        json_schema_extra={"suggestions": ["columns", "wrapped"]},
    )


class Reading(RecordFormat):
    """How to read the records."""

    component: Annotated[tuple[Text, ...], Flag(value="NAME")] = optional(
        "Component",
        "Use only this component, by name or number.",
        default=(),
        max_length=MAX_COMPONENTS,
    )


@dataclass(frozen=True)
class RecordFiles:
    records: tuple[Record, ...] = ()
    paths: tuple[Path, ...] = ()
    notes: tuple[str, ...] = ()
    """Which files of a folder were left out, and why."""
    are_named: bool = False
    """The user named the components."""

    def horizontal(self, *, from_each_file: bool = False) -> list[Record]:
        """The components named, or else all that their files do not call vertical."""
        taken = [record for record in self.records if self.are_named or not record.vertical]
        files = {record.file for record in taken}
        for record in self.records:
            if record.file not in files and (from_each_file or not taken):
                cause = "it holds only vertical motion. To use it all the same, name the component."
                raise InputError(Problem(cause, record.file))
        return taken


def read_record_files(
    given: Iterable[Path | Source | Record],
    how: Reading | None = None,
    progress: Callable[[float], object] = lambda share: None,
    subfolders: bool = False,
    out: Path | None = None,
) -> RecordFiles:
    """Read everything in order, and each path once. The subfolder `out` is not searched.

    A file that is named or matched must be a record. In a folder, which usually holds other things
    too, a file that cannot be read is left out with a note.
    """
    from seiscode.inputs.records.reader import pick_component, read_records

    how = how or Reading()
    named = list(filter(None, how.component))
    found: dict[object, tuple[Path | Source | Record, bool]] = {}
    for each in given:
        if not isinstance(each, Path):
            found[len(found)] = each, True
            continue
        for path, required in _files_in(each, subfolders, out):
            if required or path.resolve() not in found:
                found[path.resolve()] = path, required
    if len(found) > MAX_COMPONENTS:
        raise InputError(f"There are {len(found):,} files; the limit is {MAX_COMPONENTS:,}.")
    records: list[Record] = []
    paths: list[Path] = []
    left_out: list[Problem] = []
    for done, (each, required) in enumerate(found.values(), 1):
        if isinstance(each, Record):
            if how.model_fields_set:
                cause = "this is for reading a file, but a record is given that is already read."
                raise InputError(Problem(cause, key=(min(how.model_fields_set),)))
            records.append(each)
            continue
        try:
            held = read_records(each, how.dt_s, how.units, layout=how.layout)
            with blaming("component"):
                records += dict.fromkeys(pick_component(held, n) for n in named) or held
            paths += [each] if isinstance(each, Path) else []
        except InputError as error:
            if required:
                raise
            left_out += error.problems
        progress(done / len(found))
    if not records:
        raise InputError(*left_out or [Problem("No record is given.")])
    notes = tuple(f"Left out {problem}" for problem in left_out)
    return RecordFiles(tuple(records), tuple(paths), notes, bool(named))


def matching_files(path: Path) -> Sequence[Path]:
    """The files that a wildcard stands for, or else the path itself."""
    if not re.search(r"[*?]", str(path)) or os.path.lexists(path):
        return [path]
    # Brackets are part of a name, as they are to Windows.
    matches = map(Path, glob.glob(str(path).replace("[", "[[]"), recursive=True))  # noqa: PTH207
    if files := _in_order(match for match in matches if not match.name.startswith("~$")):
        return files
    raise InputError(Problem("no file matches.", str(path)))


def _files_in(path: Path, subfolders: bool, out: Path | None) -> Iterator[tuple[Path, bool]]:
    """Each file that a path stands for, and whether it must be a record."""
    try:
        if not path.is_dir():
            yield from ((file, True) for file in matching_files(path))
            return
        # A suite's folder also holds its report, whose workbook could pass for a record.
        files = [
            file
            for folder in (_folders_in(path, out) if subfolders else [path])
            for file in _in_order(folder.iterdir())
            if file.name not in FILE_NAMES.values() and not file.name.startswith(_HIDDEN)
        ]
    except OSError as error:
        raise InputError(Problem(f"cannot be read ({error.strerror}).", str(path))) from None
    if not files:
        raise InputError(Problem("this folder holds no files.", str(path)))
    yield from ((file, False) for file in files)


def _folders_in(top: Path, out: Path | None) -> Iterator[Path]:
    skipped = out and out.resolve()
    for count, (folder, inner, _) in enumerate(os.walk(top)):
        if count >= _MOST_FOLDERS:
            cause = f"this holds more than the limit of {_MOST_FOLDERS:,} folders."
            raise InputError(Problem(cause, str(top)))
        shown = (one for one in inner if not one.startswith("."))
        inner[:] = sorted(one for one in shown if Path(folder, one).resolve() != skipped)
        yield Path(folder)


def _in_order(paths: Iterable[Path]) -> list[Path]:
    return sorted(filter(Path.is_file, paths), key=lambda file: str(file).casefold())
