"""The jobs history and pushover."""

from seiscode.jobs.examples import OFFICE, PULSE
from seiscode.jobs.history.options import HistoryOptions, PushoverOptions
from seiscode.jobs.history.reply import HistoryResults
from seiscode.jobs.job import ON_A_BUILDING, WITH_EXHIBITS, Form, Job, Route
from seiscode.jobs.request import BUILDING, RECORDS, FileInput, Request
from seiscode.report.report import Report


def _history(options: HistoryOptions, request: Request) -> Report:
    from seiscode.jobs.history.report.document import history_report
    from seiscode.jobs.history.run import run_history

    file, first, second = request.building(), request.records(), request.records("second")
    with request.progress("Shaking the building") as progress:
        result = run_history(
            file,
            first.horizontal(),
            options,
            second=second.horizontal(),
            notes=[*first.notes, *second.notes],
            progress=progress,
        )
    return history_report(result)


def _pushover(options: PushoverOptions, request: Request) -> Report:
    from seiscode.jobs.history.report.pushover import pushover_report
    from seiscode.jobs.history.run import run_pushover

    return pushover_report(run_pushover(request.building(), options))


_ACROSS = FileInput(
    "second",
    "Records across",
    "The component that acts across each record, in order.",
    "records",
    required=False,
    many=True,
)
HISTORY = Job(
    "Time history",
    _history,
    HistoryOptions,
    (BUILDING, RECORDS, _ACROSS),
    WITH_EXHIBITS,
    Route(HistoryResults, example={"building": OFFICE, **PULSE}),
    Form(ON_A_BUILDING, first=("direction", "scale", "nonlinear", "damping"), live=False),
    details="By default the history is linear, along X, with 5 % damping in every mode, and each "
    "horizontal component acts in turn, as given.",
)
PUSHOVER = Job(
    "Pushover",
    _pushover,
    PushoverOptions,
    (BUILDING,),
    WITH_EXHIBITS,
    Route(example={"building": OFFICE}),
    Form(ON_A_BUILDING),
)
