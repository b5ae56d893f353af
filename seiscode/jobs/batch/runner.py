"""A batch's tasks on this machine's worker pool. A crash or a hang costs only its item."""

import os
from collections.abc import Sequence
from concurrent.futures import Future

from seiscode.jobs.batch.task import Outcome, Task
from seiscode.workers.pool import WorkerPool
from seiscode.workers.worker import TimedOut, WorkerDied


class LocalRunner:
    chunk_s = 0.0
    """Sending is cheap here, so each chunk is one task."""

    def __init__(self, workers: int | None) -> None:
        affinity = getattr(os, "sched_getaffinity", None)
        self._pool = task_pool(workers or (len(affinity(0)) if affinity else os.cpu_count() or 1))

    def capacity(self) -> int:
        return 2 * self._pool.size + 1

    def submit(self, tasks: Sequence[Task]) -> Future[Outcome]:
        (task,) = tasks
        return self._pool.submit(task, task.timeout_s)

    def outcomes(self, future: Future[Outcome]) -> list[Outcome]:
        return [outcome_of(future)]

    def close(self) -> None:
        self._pool.close()


def task_pool(size: int) -> WorkerPool[Outcome]:
    # A worker may be killed from outside, so one death does not fail its item.
    return WorkerPool("seiscode.jobs.batch.work:perform", size, retries=1)


def outcome_of(future: Future[Outcome]) -> Outcome:
    try:
        return future.result()
    except TimedOut as error:
        cause = f"stopped after {error.limit_s:g} s. To allow longer, give --timeout."
        return Outcome(failure="timeout", cause=cause, seconds=error.limit_s)
    except WorkerDied as error:
        cause = f"its worker process died twice ({error}). It may need more memory than there is."
        return Outcome(failure="died", cause=cause)
