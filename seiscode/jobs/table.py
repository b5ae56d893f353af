"""The table of jobs. A line here gives a command, a route, a form and a name for `seiscode.run`.

A job is loaded only when it is asked for, so that one command does not wait for the others.
"""

from dataclasses import replace
from functools import cache
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from seiscode.errors import InputError, suggest

if TYPE_CHECKING:
    from seiscode.jobs.job import Job

# Each name, its package, and what it does. The `Job` is the name in capitals in that package's job.
_TABLE = {
    "demo": ("design", "Design the example building, and compare it with El Centro."),
    "design": ("design", "Write a building's report and workbook."),
    "check": ("design", "Analyse a building, and give its verdict."),
    "template": ("design", "Write a blank building workbook to fill in."),
    "convert": ("design", "Save a building as a workbook, as TOML or as JSON."),
    "compare": ("compare", "Set codes and editions side by side for one building."),
    "history": ("history", "Shake a building with ground records."),
    "pushover": ("history", "Find a building's capacity curve and performance point."),
    "batch": ("batch", "Sweep one building, or work through many files."),
    "record": ("motion", "Measure a ground record, and correct or filter it."),
    "spectrum": ("motion", "Find the elastic and inelastic spectra of records."),
    "newmark-hall": ("motion", "Build a Newmark-Hall design spectrum from ground peaks."),
    "oscillator": ("motion", "Find one oscillator's history, loop and energy."),
    "select": ("suite", "Select and scale a suite of records to a target spectrum."),
    "match": ("suite", "Match records to a target spectrum by adding wavelets."),
    "audit": ("audit", "Check an ETABS model's exported tables against the code."),
    "import": ("audit", "Turn an ETABS model's exported tables into a building file."),
    "export": ("export", "Write spectra and storey forces for ETABS and STAAD."),
    "calc": ("calc", "Side calculations: frames, walls, tanks and vibration."),
}
COMMANDS = {name: summary for name, (_, summary) in _TABLE.items()}


@cache
def job_named(name: str) -> "Job":
    if name in _TABLE:
        package, summary = _TABLE[name]
        job: Job = resolve_name(f"seiscode.jobs.{package}.job:{name.upper().replace('-', '_')}")
        return replace(job, name=name, summary=summary)
    calculators = _calculators()
    if name not in calculators:
        raise InputError(f'"{name}" is not a job. {suggest(name, [*_TABLE, *calculators])}')
    return calculators[name]


def all_jobs() -> list["Job"]:
    return [job_named(name) for name in (*_TABLE, *_calculators())]


def _calculators() -> dict[str, "Job"]:
    """Each calculator of calc/table.py is a job too, whose options are its input."""
    from seiscode.jobs.calc.job import CALCULATOR_JOBS

    return CALCULATOR_JOBS
