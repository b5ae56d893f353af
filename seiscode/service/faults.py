"""The field that each problem belongs to, whichever way its layer described the place."""

import re
from collections.abc import Iterable, Iterator

from seiscode.building.schema import entries
from seiscode.errors import Problem
from seiscode.jobs.job import Job
from seiscode.jobs.options import FLAG_IN_TEXT, reworded
from seiscode.service.body import BUILDING_KEYS, Files
from seiscode.service.messages import Fault
from seiscode.service.routes import JOBS

_COMMAND = re.compile(r"(?<!`)\bseiscode ([a-z-]+)\b")


def faults_of(problems: Iterable[Problem], job: Job, files: Files, labels: bool) -> Iterator[Fault]:
    """The command line's flags become keys, or with `labels` the words beside the fields."""
    titles = {e.name: e.label for model in job.models(local=False) for e in entries(model)}
    titles |= {file.name: file.label for file in job.files}
    by_flag = {flag: name for name, flag in job.flags(local=False).items()}
    names = {flag: f"“{titles[name]}”" if labels else name for flag, name in by_flag.items()}
    by_file = {source.name: name for name, sources in files.items() for source in sources}

    def page_of(command: re.Match[str]) -> str:
        other = JOBS.get(command[1])
        return f"“{other.title}”" if other and other is not job else command[0]

    for problem in problems:
        flagged = [by_flag[f] for f in FLAG_IN_TEXT.findall(problem.place) if f in by_flag]
        asked_for = [by_flag[f] for f in FLAG_IN_TEXT.findall(problem.cause) if f in by_flag]
        field = flagged[0] if flagged else ".".join(map(str, problem.key))
        if not field:
            field = asked_for[0] if asked_for else by_file.get(problem.file, "")
        file = "" if problem.file == BUILDING_KEYS else problem.file
        cause = reworded(problem.cause, names)
        if labels:
            cause = _COMMAND.sub(page_of, cause)
        yield Fault(cause, field, file, "" if flagged else problem.place)
