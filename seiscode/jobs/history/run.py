"""Shaking a building with records, and pushing it over."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from seiscode.dynamics.compiled import Progress
from seiscode.errors import InputError
from seiscode.inputs.building_file import BuildingFile
from seiscode.jobs.design.run import run_design
from seiscode.jobs.history.options import HistoryOptions, PushoverOptions
from seiscode.jobs.history.pushover import PushoverResult, study_pushover
from seiscode.jobs.history.result import HistoryResult
from seiscode.jobs.history.study import study_history
from seiscode.motion.record import Record


def run_history(
    file: BuildingFile,
    records: Sequence[Record],
    options: HistoryOptions,
    *,
    second: Sequence[Record] = (),
    notes: Sequence[str] = (),
    progress: Progress | None = None,
) -> HistoryResult:
    """Shake the building with each record in turn.

    Each of `second` acts across the record in the same place. `notes` join the warnings.
    """
    design = run_design(file, named_records=False)
    with _located(file):
        return study_history(design, records, options, second, notes, progress)


def run_pushover(file: BuildingFile, options: PushoverOptions) -> PushoverResult:
    design = run_design(file, named_records=False)
    with _located(file):
        return study_pushover(design, options)


@contextmanager
def _located(file: BuildingFile) -> Iterator[None]:
    """Give a fault of the building its place. A fault of an option keeps that option as its key."""
    try:
        yield
    except InputError as error:
        of_building = any(problem.key[:1] == ("storeys",) for problem in error.problems)
        raise (file.locate(error) if of_building else error) from None
