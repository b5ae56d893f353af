"""What a batch has finished, kept in its output folder.

SQLite makes each entry whole or absent after any interruption. Its lock keeps a second batch out,
and the system frees that lock however the first one ends.
"""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from seiscode.errors import InputError, Problem
from seiscode.jobs.batch.task import Failure

JOURNAL_NAME = "batch-journal.sqlite"
_FORMAT_VERSION = 1
_LOCK_WAIT_S = 0.5


@dataclass(frozen=True)
class Entry:
    fingerprint: str = ""
    """Of the item's files and settings. Blank if the item must be tried again in any case."""
    result: dict[str, Any] = field(default_factory=dict)
    failure: Failure | None = None
    cause: str = ""
    side_names: list[str] = field(default_factory=list)
    report_bytes: dict[str, int] = field(default_factory=dict)
    """The size of each file written to the item's folder."""


class Journal:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def get(self, item: str) -> Entry:
        query = "SELECT entry FROM items WHERE item = ?"
        row = self._database.execute(query, [json.dumps(item)]).fetchone()
        return Entry(**json.loads(row[0])) if row else Entry()

    def put(self, item: str, entry: Entry) -> None:
        row = json.dumps(item), json.dumps(vars(entry))
        self._database.execute("INSERT OR REPLACE INTO items VALUES (?, ?)", row)


@contextmanager
def open_journal(folder: Path) -> Iterator[Journal]:
    """The folder is this batch's alone until the block ends."""
    path = folder / JOURNAL_NAME
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = f"this cannot be made a folder ({error.strerror}). Choose another with --out."
        raise InputError(Problem(cause, str(folder))) from None
    try:
        with closing(sqlite3.connect(path, _LOCK_WAIT_S, isolation_level=None)) as database:
            # Locked first, the log needs no shared memory, which a network drive cannot give.
            database.execute("PRAGMA locking_mode = EXCLUSIVE")
            database.execute("PRAGMA journal_mode = WAL")
            database.execute("PRAGMA synchronous = NORMAL")
            if database.execute("PRAGMA user_version").fetchone()[0] > _FORMAT_VERSION:
                cause = "a newer seiscode wrote this. Upgrade, or choose another folder with --out."
                raise InputError(Problem(cause, str(path)))
            database.execute(f"PRAGMA user_version = {_FORMAT_VERSION}")
            database.execute("CREATE TABLE IF NOT EXISTS items (item TEXT PRIMARY KEY, entry TEXT)")
            yield Journal(database)
    except sqlite3.DatabaseError as error:
        raise InputError(_problem(error, path)) from None


def _problem(error: sqlite3.DatabaseError, path: Path) -> Problem:
    name = getattr(error, "sqlite_errorname", "")
    if name.startswith("SQLITE_BUSY"):
        cause = "another batch is writing here. Wait for it, or choose another folder with --out."
        return Problem(cause, str(path.parent))
    if name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")):
        return Problem("this file is damaged. Delete it, and every item is done anew.", str(path))
    return Problem(f"cannot be written ({error}). Fix that, and run again.", str(path))
