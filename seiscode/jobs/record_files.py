"""Jobs on ground motion alone. Each `study_*` takes records and options and returns a result."""

import glob
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from seiscode.dynamics.compiled import Progress
from seiscode.errors import InputError, Problem
from seiscode.inputs.records.reader import pick_component, read_records
from seiscode.jobs.motion.newmark_hall import study_newmark_hall
from seiscode.jobs.motion.oscillator import study_oscillator
from seiscode.jobs.motion.records import MAX_COMPONENTS, study_records
from seiscode.jobs.motion.spectra import study_spectra
from seiscode.jobs.refusals import blaming
from seiscode.motion.record import Record
from seiscode.report.output import FILE_NAMES

__all__ = [
    "RecordFiles",
    "read_record_files",
    "study_newmark_hall",
    "study_oscillator",
    "study_records",
    "study_spectra",
]


@dataclass(frozen=True)
class RecordFiles:
    records: tuple[Record, ...]
    paths: tuple[Path, ...]
    notes: tuple[str, ...]
    """Which files of a folder were left out, and why."""


def read_record_files(
    names: Iterable[str | Path],
    dt_s: float | None = None,
    units: str | None = None,
    *,
    layout: str | None = None,
    components: Sequence[str] = (),
    progress: Progress | None = None,
) -> RecordFiles:
    """Read files, folders and wildcards in order, each file once.

    A file that is named or matched must be a record. In a folder, which usually holds other things
    too, a file that cannot be read is left out with a note.
    """
    found: dict[Path, tuple[Path, bool]] = {}
    for name in names:
        for path, required in _expand(Path(name)):
            if required or path.resolve() not in found:
                found[path.resolve()] = path, required
    if len(found) > MAX_COMPONENTS:
        raise InputError(f"There are {len(found):,} files; the limit is {MAX_COMPONENTS:,}.")
    records: list[Record] = []
    paths: list[Path] = []
    left_out: list[Problem] = []
    for done, (path, required) in enumerate(found.values(), 1):
        try:
            held = read_records(path, dt_s, units, layout=layout)
            with blaming("component"):
                records += dict.fromkeys(pick_component(held, name) for name in components) or held
            paths.append(path)
        except InputError as error:
            if required:
                raise
            left_out += error.problems
        if progress:
            progress(done / len(found))
    if not records:
        raise InputError(*left_out or [Problem("No record is given.")])
    return RecordFiles(tuple(records), tuple(paths), tuple(f"Left out {p}" for p in left_out))


def _expand(path: Path) -> Iterator[tuple[Path, bool]]:
    """Each file that a name stands for, and whether it must be a record."""
    try:
        is_folder = path.is_dir()
        if is_folder:
            # A suite's folder also holds its report, whose workbook could pass for a record.
            listed = (p for p in path.iterdir() if p.name not in FILE_NAMES.values())
            files = [p for p in listed if not p.name.startswith((".", "~$"))]
        elif re.search(r"[*?]", str(path)) and not path.exists():
            # Windows shells pass wildcards on as they are. Brackets there are part of a name.
            pattern = str(path).replace("[", "[[]")
            files = [Path(name) for name in glob.glob(pattern, recursive=True)]  # noqa: PTH207
        else:
            yield path, True
            return
        files = sorted(filter(Path.is_file, files), key=lambda file: str(file).casefold())
    except OSError as error:
        raise InputError(Problem(f"cannot be read ({error.strerror}).", str(path))) from None
    if not files:
        cause = "this folder holds no files." if is_folder else "no file matches."
        raise InputError(Problem(cause, str(path)))
    yield from ((file, not is_folder) for file in files)
