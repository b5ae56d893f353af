"""The same tasks on a Dask cluster. Each thread of a Dask worker watches one worker process."""

import logging
import pickle
import sys
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from pkgutil import resolve_name
from typing import Any

from seiscode.errors import InputError
from seiscode.jobs.batch.runner import outcome_of, task_pool
from seiscode.jobs.batch.task import Outcome, Task
from seiscode.version import __version__
from seiscode.workers.worker import other_version

CONNECT_LIMIT_S = 10.0
WAIT_FOR_WORKERS_S = 30.0
_ANSWER_LIMIT_S = 60.0
_POLL_S = 1.0
_VERSION = "seiscode:__version__"
_KEPT = "Finished items are kept: run the same command to go on."

_POOL = task_pool(sys.maxsize)
"""Used in Dask workers only. It grows to one worker for each thread that waits on it."""


def perform_chunk(version: str, tasks: bytes) -> list[Outcome]:
    """The version is checked before unpickling, because a worker may join at any time."""
    if version != __version__:
        raise other_version("A worker", __version__, version)
    return [outcome_of(_POOL.submit(task, task.timeout_s)) for task in pickle.loads(tasks)]


async def _probe(distributed: Any, address: str) -> None:
    """A client would wait for ever on a port that is open but is not Dask's, such as a web page."""
    security = distributed.Security().get_connection_args("client")
    connection = await distributed.comm.connect(address, CONNECT_LIMIT_S, **security)
    await connection.close()


class ClusterRunner:
    chunk_s = 0.5
    """How much work to send at once, to outweigh the cost of sending."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError(
                '--scheduler needs Dask. Install it with: pip install "seiscode[cluster]"'
            ) from None
        # Dask logs a traceback for each lost connection; those that matter are told plainly here.
        logging.getLogger("distributed").setLevel(logging.CRITICAL + 1)
        self._address, self._killed = address, distributed.KilledWorker
        dask: Any = distributed
        try:
            # On a thread of its own, as a notebook's thread already runs an event loop.
            loop = dask.utils.LoopRunner()
            loop.run_sync(_probe, distributed, address, callback_timeout=CONNECT_LIMIT_S)
            self._client = dask.Client(address, timeout=CONNECT_LIMIT_S, set_as_default=False)
        except Exception:
            raise InputError(
                f"No Dask scheduler answers at {address}. Start one with `dask scheduler`, and "
                "give the address that it prints, such as tcp://HOST:8786."
            ) from None
        self._executor = self._client.get_executor(pure=False)
        self._threads, self._polled_s, self._had_workers_s = 0, -_POLL_S, time.monotonic()
        try:
            self._refuse_other_versions()
        except BaseException:
            self.close()
            raise

    def capacity(self) -> int:
        """How many chunks to have out at once. Raises if the cluster can no longer work."""
        now_s = time.monotonic()
        if now_s - self._polled_s >= _POLL_S:
            with self._plain_errors():
                workers = self._client.nthreads(callback_timeout=_ANSWER_LIMIT_S)
            if workers or self._threads:
                self._had_workers_s = now_s
            self._threads, self._polled_s = sum(workers.values()), now_s
            if now_s - self._had_workers_s > WAIT_FOR_WORKERS_S:
                raise InputError(
                    f"The cluster has had no worker for {WAIT_FOR_WORKERS_S:g} s. Start one with "
                    f"`dask worker {self._address}`. {_KEPT}"
                )
        return 2 * self._threads

    def submit(self, tasks: Sequence[Task]) -> Future[list[Outcome]]:
        with self._plain_errors():
            future: Future[list[Outcome]] = self._executor.submit(
                perform_chunk, __version__, pickle.dumps(tasks)
            )
        return future

    def outcomes(self, future: Future[list[Outcome]]) -> list[Outcome] | None:
        """None if the chunk was lost with its workers."""
        with self._plain_errors():
            try:
                return future.result()
            except self._killed:
                return None

    def close(self) -> None:
        with suppress(Exception):
            self._client.close(timeout=2)

    def _refuse_other_versions(self) -> None:
        async def ask_workers() -> Any:
            return await self._client.run(resolve_name, _VERSION, on_error="return")

        with self._plain_errors():
            # `Client.run` has no time limit of its own.
            workers = self._client.sync(ask_workers, callback_timeout=_ANSWER_LIMIT_S)
            found = {f"The worker at {address}": version for address, version in workers.items()}
            try:
                found["The scheduler"] = self._client.run_on_scheduler(resolve_name, _VERSION)
            except ImportError as error:
                found["The scheduler"] = error
        for who, version in found.items():
            # A worker that has just died says nothing, and is no reason to stop.
            if isinstance(version, str | ImportError) and version != __version__:
                raise other_version(who, version, __version__)

    @contextmanager
    def _plain_errors(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except Exception as error:
            detail = " ".join(f"{type(error).__name__}: {error!s:.200}".split()).rstrip(":.")
            cause = f"The cluster at {self._address} has stopped working ({detail})."
            raise InputError(f"{cause} {_KEPT}") from None
