"""The bytes of one input file. Readers take these, so that none of them opens a path."""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from seiscode.errors import InputError, Problem, suggest

MAX_FILE_BYTES = 250_000_000


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes
    folder: Path | None = None
    """Where files that this one names are looked for. None forbids naming other files."""

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.data).hexdigest()

    def error(self, cause: str, place: str = "") -> InputError:
        return InputError(Problem(cause, self.name, place))


def open_source(path: str | Path, max_bytes: int = MAX_FILE_BYTES) -> Source:
    """Read a file whole, or say plainly why that cannot be done."""
    path = Path(path)
    try:
        if path.is_dir():
            cause = "this is a folder, not a file."
        else:
            with path.open("rb") as file:
                data = b"" if path.stat().st_size > max_bytes else file.read(max_bytes + 1)
            if max(len(data), path.stat().st_size) <= max_bytes:
                return Source(path.name, data, path.parent)
            cause = f"the file is larger than the limit of {max_bytes / 1e6:g} MB."
    except FileNotFoundError:
        cause = f"there is no such file. {_similar_file(path)}".strip()
    except PermissionError:
        cause = "the file cannot be read. If it is open in Excel or another program, close it."
    except (OSError, ValueError) as error:
        cause = f"the file cannot be read ({getattr(error, 'strerror', None) or error})."
    raise InputError(Problem(cause, str(path)))


def _similar_file(path: Path) -> str:
    try:
        names = [p.name for p in path.parent.iterdir() if p.suffix.lower() == path.suffix.lower()]
    except OSError:
        return ""
    hint = suggest(path.name, names)
    return hint[: hint.index('"?') + 2] if hint.startswith("Did you mean") else ""
