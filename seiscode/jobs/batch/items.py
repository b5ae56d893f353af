"""The items of a folder, and what in it is passed over and why."""

import hashlib
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from seiscode.errors import InputError, Problem
from seiscode.jobs.batch.journal import JOURNAL_NAME
from seiscode.jobs.batch.task import Kind, Varied
from seiscode.report.exhibits import hyphenated

MAX_ITEMS = 100_000
REPORTS = "reports"
_BUILDING_ENDINGS = (".toml", ".json", ".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv")
_DOCUMENT_ENDINGS = (".pdf", ".md", ".doc", ".docx", ".html", ".png", ".jpg", ".jpeg", ".svg")
_SYSTEM_FILES = ("thumbs.db", "desktop.ini")
_FILES_SAMPLED = 8
_LONGEST_STEM = 48


@dataclass(frozen=True, slots=True)
class Item:
    name: str
    """Unique in its batch."""
    file: str
    """From the batch's folder, with forward slashes."""
    varied: Varied = ()

    @property
    def report_folder(self) -> str:
        """Safe on any system, and the same whichever other items there are."""
        stem, half = hyphenated(self.name), _LONGEST_STEM // 2
        if len(stem) > _LONGEST_STEM:
            stem = f"{stem[:half]}-{stem[-half:]}"
        mark = hashlib.sha256(self.name.encode(errors="surrogatepass")).hexdigest()[:10]
        return f"{REPORTS}/{stem or 'item'}-{mark}"


@dataclass(frozen=True)
class Plan:
    kind: Kind
    title: str
    folder: Path
    items: list[Item]
    skipped: dict[str, str]
    """The reason for each name."""
    notes: tuple[str, ...] = ()


def plan_folder(folder: Path, out: Path, kind: Kind | None, recursive: bool) -> Plan:
    found = dict(_walk(folder, "", out.resolve(), recursive))
    files = sorted((name for name, reason in found.items() if not reason), key=natural_order)
    kind = kind or _kind_of(folder, files)
    found |= {name: _unsuitable(name, kind) for name in files}
    items = [Item(name, name) for name in files if not found[name]]
    if not items:
        hint = "" if recursive else " To look in the folders inside it, give --recursive."
        raise InputError(Problem(f"no {kind} are in this folder.{hint}", str(folder)))
    if len(items) > MAX_ITEMS:
        cause = f"there are {len(items):,} {kind}; the limit is {MAX_ITEMS:,}."
        raise InputError(Problem(cause, str(folder)))
    skipped = {name: reason for name, reason in found.items() if reason}
    return Plan(kind, folder.resolve().name, folder, items, skipped)


def natural_order(name: str) -> tuple[list[str | int], str]:
    """Block 2 comes before block 10, on every system."""
    parts = re.split(r"([0-9]+)", name.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], name


def _walk(folder: Path, prefix: str, out: Path, recursive: bool) -> Iterator[tuple[str, str]]:
    """Each name, with the reason for passing over it if there is one."""
    try:
        paths = list(folder.iterdir())
    except OSError as error:
        cause = f"this folder cannot be read ({error.strerror})."
        if not prefix:
            raise InputError(Problem(cause, str(folder))) from None
        yield prefix, cause
        return
    # The output folder is listed alike whether or not an earlier run has made it.
    if (real := folder.resolve()) in out.parents:
        paths.append(folder / out.relative_to(real).parts[0])
    for path in dict.fromkeys(paths):
        name = prefix + path.name
        try:
            if path.name.startswith((".", "~$")) or path.name.lower() in _SYSTEM_FILES:
                yield name, "a hidden file, or one that Excel or the system keeps for itself."
            elif path.is_file():
                yield name, ""
            elif real / path.name == out or (path / JOURNAL_NAME).exists():
                yield f"{name}/", "the output folder of a batch."
            elif not path.is_dir() and real / path.name not in out.parents:
                yield name, "not an ordinary file, or a link to nothing."
            elif path.is_symlink():
                yield f"{name}/", "a link to a folder, which is not followed."
            elif not recursive:
                yield f"{name}/", "a folder. To look inside it, give --recursive."
            elif path.is_dir():
                yield from _walk(path, f"{name}/", out, recursive)
        except OSError as error:
            yield name, f"this cannot be read ({error.strerror})."


def _unsuitable(name: str, kind: Kind) -> str:
    name = name.lower()
    if name.rpartition("/")[2] == "results.json":
        return "the results of an earlier run."
    if name.endswith(_DOCUMENT_ENDINGS):
        return "a document or a picture."
    if kind == "buildings" and not name.endswith(_BUILDING_ENDINGS):
        return f"a building's name ends in one of {', '.join(_BUILDING_ENDINGS)}."
    return ""


def _kind_of(folder: Path, files: list[str]) -> Kind:
    """Buildings if any is found, since records often lie beside the buildings that name them."""
    possible = [name for name in files if not _unsuitable(name, "buildings")]
    if any(name.lower().endswith(".toml") for name in possible):
        return "buildings"
    # Side files and records are mostly CSV, so the other kinds are the likelier buildings.
    sample = sorted(possible, key=lambda name: name.lower().endswith("sv"))[:_FILES_SAMPLED]
    if any(_is_building(folder / name) for name in sample):
        return "buildings"
    others = sum(not _unsuitable(name, "records") for name in files) - len(possible)
    is_records = others > len(possible) or any(_is_record(folder / name) for name in sample)
    return "records" if is_records else "buildings"


def _is_building(path: Path) -> bool:
    """Any fault is left for a worker to meet and report."""
    with suppress(Exception):
        if path.suffix.lower() == ".json":
            with path.open("rb") as file:
                if b'"storeys"' in file.read(100_000):
                    return True
        from seiscode.inputs.building_file import read_building

        return bool(read_building(path))
    return False


def _is_record(path: Path) -> bool:
    from seiscode.inputs.records.reader import read_records

    try:
        return bool(read_records(path))
    except Exception as error:
        return "does not state its" in str(error) and path.suffix.lower() in (".csv", ".tsv")
