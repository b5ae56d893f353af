"""A queue of calls, and a thread for each worker that takes from it.

The standard pools cannot stop one call, and lose every call when one worker dies.
"""

import logging
import math
import threading
import time
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass
from queue import Empty, Full, SimpleQueue
from typing import Any, Generic, TypeVar

from seiscode.errors import InputError
from seiscode.workers.worker import Worker, WorkerDied

_log = logging.getLogger(__name__)
_Result = TypeVar("_Result")
_POLL_S = 0.5
_RESTART_WAIT_S = 5.0
_IDLE_LIMIT_S = 10.0


@dataclass
class WorkerPool(Generic[_Result]):
    """Workers start when they are needed and end when long idle, unless they are kept warm."""

    function: str
    """As "module:name". It takes one argument. If it raises, its worker dies."""
    size: int
    _: KW_ONLY
    warm_up: tuple[Any, ...] = ()
    """The name of a function, and its arguments, for each new worker to call first."""
    queue_size: float = math.inf
    renew_after: float = math.inf
    """A worker is replaced after this many calls, to keep memory flat."""
    retries: int = 0
    """How often a call is tried again, in a new worker, if its worker dies."""

    def __post_init__(self) -> None:
        # A cancelled call lets go of its argument at once, though its future stays in the queue.
        self._calls: dict[Future[_Result], tuple[object, float, int]] = {}
        self._queue: SimpleQueue[Future[_Result] | None] = SimpleQueue()
        self._threads: dict[Worker, threading.Thread] = {}
        self._lock, self._stopping = threading.Lock(), threading.Event()
        self._keeps_warm = False

    @property
    def workers_ready(self) -> int:
        return sum(worker.is_ready for worker in list(self._threads))

    @property
    def unfinished_calls(self) -> int:
        return len(self._calls)

    def keep_warm(self) -> None:
        """Start every worker now, before any call, and replace each as soon as it ends."""
        self._keeps_warm = True
        self._grow_to(self.size)

    def submit(self, argument: object, limit_s: float, counts_as: int = 1) -> Future[_Result]:
        """Raises `queue.Full` if the call cannot be taken. Cancel the future to leave the queue.

        The future may raise `TimedOut`, `WorkerDied`, or `InputError` if no worker can start.
        """
        future: Future[_Result] = Future()
        future.add_done_callback(lambda done: self._calls.pop(done, None))
        with self._lock:
            if len(self._calls) >= self.size + self.queue_size or self._stopping.is_set():
                raise Full
            self._calls[future] = argument, limit_s, counts_as
            self._queue.put(future)
            self._grow_to(min(len(self._calls), self.size))
        return future

    def close(self) -> None:
        """Cancel the calls that wait, and kill the workers, busy or not."""
        with self._lock:
            self._stopping.set()
        for future in list(self._calls):
            future.cancel()
        for _ in self._threads:
            self._queue.put(None)
        for thread in self._threads.values():
            thread.join()

    def _grow_to(self, count: int) -> None:
        while len(self._threads) < count:
            worker = Worker((self.function, self.warm_up), self._stopping)
            thread = threading.Thread(target=self._serve, args=(worker,), daemon=True)
            thread.start()
            self._threads[worker] = thread

    def _serve(self, worker: Worker) -> None:
        while not self._stopping.is_set():
            if self._keeps_warm and not worker.is_ready:
                self._restart(worker)
                continue
            with suppress(Empty):
                self._take(worker, self._queue.get(timeout=_POLL_S))
            is_idle = not self._keeps_warm and time.monotonic() - worker.last_used_s > _IDLE_LIMIT_S
            if is_idle or worker.calls >= self.renew_after:
                worker.stop()
        worker.stop()

    def _restart(self, worker: Worker) -> None:
        if worker.is_warm:
            _log.warning("An idle worker died, and is replaced.")
        try:
            worker.start()
        except InputError as error:
            worker.stop()
            if not self._stopping.is_set():
                _log.error("%s", error)
                self._stopping.wait(_RESTART_WAIT_S)

    def _take(self, worker: Worker, future: Future[_Result] | None) -> None:
        if self._keeps_warm and not worker.is_ready:
            self._queue.put(future)
        elif future and future.set_running_or_notify_cancel():
            try:
                future.set_result(self._call(worker, future))
            except Exception as error:
                worker.stop()
                future.set_exception(error)

    def _call(self, worker: Worker, future: Future[_Result]) -> Any:
        try:
            for _ in range(self.retries):
                with suppress(WorkerDied, InputError):
                    return worker.call(*self._calls[future])
            return worker.call(*self._calls[future])
        finally:
            # Before the caller wakes, so that its next call finds this worker free.
            del self._calls[future]
