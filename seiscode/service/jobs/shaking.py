"""A building's time history and pushover."""

from typing import Any

from seiscode.jobs.history.options import HistoryOptions, PushoverOptions
from seiscode.jobs.history.report.document import history_report
from seiscode.jobs.history.report.pushover import pushover_report
from seiscode.jobs.history.run import run_history, run_pushover
from seiscode.service.job import Given, Product
from seiscode.service.jobs.building import building_in
from seiscode.service.jobs.records import only, records_in, reported


def history(options: Any, given: Given) -> Product:
    file = building_in(given.needed("building"), given)
    first, second = (
        records_in(given.all(name), options, vertical=False) for name in ("record", "second")
    )
    result = run_history(file, first, only(HistoryOptions, options), second=second)
    return reported(history_report(result))


def pushover(options: PushoverOptions, given: Given) -> Product:
    file = building_in(given.needed("building"), given)
    return reported(pushover_report(run_pushover(file, options)))
