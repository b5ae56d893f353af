"""One worker, as its parent sees it: a subprocess that can be started, called and stopped.

`multiprocessing` is not used: a Dask worker may not, and it would run the caller's script again.
"""

import math
import os
import pickle
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO, Any, cast

from seiscode.errors import InputError
from seiscode.version import __version__

GREETING = b"seiscode worker "
_START_LIMIT_S = 300.0
_POLL_S = 0.25
_THREADED_LIBRARIES = ("OMP", "OPENBLAS", "MKL", "NUMBA")


class WorkerDied(Exception):
    """The process ended without answering. The message is its exit status."""


class TimedOut(Exception):
    """The process was killed at the call's time limit."""

    def __init__(self, limit_s: float) -> None:
        super().__init__(f"no answer in {limit_s:g} s")
        self.limit_s = limit_s


class Worker:
    def __init__(self, setup: object, stopping: threading.Event) -> None:
        self.is_warm, self.calls, self.last_used_s = False, 0, 0.0
        self._setup, self._stopping = setup, stopping
        self._deadline_s, self._cleanup = math.inf, ExitStack()

    @property
    def is_ready(self) -> bool:
        return self.is_warm and self._process.poll() is None

    def start(self) -> None:
        """Replace the process with a new one, and wait until that is warm."""
        self.stop()
        try:
            # Temporary files go where they can be cleared even after a kill.
            scratch = tempfile.mkdtemp(prefix="seiscode-")
            self._cleanup.callback(shutil.rmtree, scratch, ignore_errors=True)
            self._process = self._cleanup.enter_context(_spawn(scratch))
        except OSError as error:
            raise InputError(f"A worker process cannot be started ({error.strerror}).") from None
        self._cleanup.callback(self._process.kill)
        self._input = cast(IO[bytes], self._process.stdin)
        self._output = cast(IO[bytes], self._process.stdout)
        self._deadline_s = time.monotonic() + _START_LIMIT_S
        threading.Thread(target=self._watch, args=(self._process,), daemon=True).start()
        # Python's own start-up files may print before the worker does.
        greeting = next((line for line in self._output if line.startswith(GREETING)), b"")
        if greeting and (found := greeting.split()[-1].decode()) != __version__:
            raise other_version("A worker", found, __version__)
        try:
            failure = self._exchange(self._setup, _START_LIMIT_S)
        except (WorkerDied, TimedOut) as error:
            failure = error
        if failure:
            raise InputError(f"Worker processes end as soon as they start ({failure}).")
        self.is_warm, self.calls = True, 0

    def call(self, argument: object, limit_s: float, counts_as: int) -> Any:
        if not self.is_ready:
            self.start()
        self.calls += counts_as
        return self._exchange(argument, limit_s)

    def stop(self) -> None:
        self.is_warm = False
        with suppress(OSError):
            self._cleanup.close()

    def _exchange(self, argument: object, limit_s: float) -> Any:
        self._deadline_s = time.monotonic() + limit_s
        try:
            self._input.write(pickle.dumps(argument))
            self._input.flush()
            return pickle.load(self._output)
        except (EOFError, OSError, pickle.UnpicklingError):
            is_late = time.monotonic() > self._deadline_s
            self.stop()
            if is_late:
                raise TimedOut(limit_s) from None
            raise WorkerDied(f"exit status {self._process.returncode}") from None
        finally:
            self._deadline_s, self.last_used_s = math.inf, time.monotonic()

    def _watch(self, process: subprocess.Popen[bytes]) -> None:
        """Windows cannot wait on a pipe with a time limit, but a kill ends the wait anywhere."""
        while not self._stopping.wait(_POLL_S) and process.poll() is None:
            if time.monotonic() > self._deadline_s:
                self.is_warm = False
                break
        process.kill()


def _spawn(scratch: str) -> subprocess.Popen[bytes]:
    # A notebook may have found seiscode through a working folder that it has since left.
    paths, home = [str(path) for path in sys.path if path], str(Path(__file__).parents[2])
    env = os.environ | {f"{library}_NUM_THREADS": "1" for library in _THREADED_LIBRARIES}
    env["VECLIB_MAXIMUM_THREADS"] = "1"
    env["PYTHONPATH"] = os.pathsep.join(paths if home in paths else [home, *paths])
    python, flags = sys.executable, 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
        # A venv's python.exe only launches the real one, which is the process to watch and kill.
        if (real := getattr(sys, "_base_executable", python)) != python:
            env["__PYVENV_LAUNCHER__"], python = python, real
    return subprocess.Popen(
        [python, "-P", "-m", "seiscode.workers", scratch],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        # What libraries print or warn may quote the input, so none of it may reach a log.
        stderr=subprocess.DEVNULL,
        env=env,
        # Ctrl-C is for the parent alone, which then stops its workers.
        start_new_session=True,
        creationflags=flags,
    )


def other_version(who: str, found: object, wanted: str) -> InputError:
    has = f"seiscode {found}" if isinstance(found, str) else "no seiscode"
    return InputError(
        f"{who} has {has}, but this is seiscode {wanted}. Install the same version everywhere, "
        "and start it again."
    )
