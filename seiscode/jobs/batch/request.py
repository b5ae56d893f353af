"""What the user asked of a batch, checked before any work is done."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from seiscode.errors import InputError, Problem, suggest
from seiscode.jobs.batch.items import REPORTS, Plan, plan_folder
from seiscode.jobs.batch.task import Kind, Settings

DEFAULT_PERIODS = "0.1,0.2,0.3,0.5,1,2,3"
MAX_PERIODS = 1000
MAX_WORKERS = 256
MAX_TIMEOUT_S = 1e6
_KINDS: dict[str, Kind] = {"buildings": "buildings", "records": "records"}
_RECORD_OPTIONS = "--dt, --units, --layout, --periods and --damping"


@dataclass(frozen=True)
class Request:
    source: Path
    out: Path
    kind: str | None = None
    recursive: bool = False
    sweep: Sequence[tuple[str, str, str]] = ()
    """The option as typed, a key, and its values between commas."""
    formats: str | None = None
    """Of each item's report. None makes no reports."""
    dt_s: float | None = None
    units: str | None = None
    layout: str | None = None
    periods: str | None = None
    damping: str | None = None
    workers: int | None = None
    scheduler: str | None = None
    timeout_s: float = 600.0

    @property
    def describes_records(self) -> bool:
        given = (self.dt_s, self.units, self.layout, self.periods, self.damping)
        return any(value is not None for value in given)


def prepare(request: Request) -> tuple[Plan, Settings, dict[str, str]]:
    """The items, their settings, and the file name of each format of report."""
    _check_running(request)
    report_files = _report_files(request.formats)
    try:
        plan = _plan(request)
    except OSError as error:
        cause = f"this cannot be used ({error.strerror})."
        raise InputError(Problem(cause, str(error.filename or request.source))) from None
    if plan.kind == "records":
        return plan, _record_settings(request), report_files
    if request.describes_records:
        raise InputError(f"{_RECORD_OPTIONS} are for a folder of records, not for buildings.")
    return plan, Settings("buildings"), report_files


def _check_running(request: Request) -> None:
    if request.workers is not None:
        if request.scheduler is not None:
            raise InputError("--workers counts local processes. With --scheduler, leave it out.")
        if not 1 <= request.workers <= MAX_WORKERS:
            raise InputError(f"--workers is {request.workers}; give 1 to {MAX_WORKERS}.")
    if request.scheduler is not None and not request.scheduler.strip():
        raise InputError("--scheduler is blank. Give an address such as tcp://HOST:8786.")
    if not 0 < request.timeout_s <= MAX_TIMEOUT_S:
        raise InputError(
            f"--timeout is {request.timeout_s:g} s; it must be above 0 and at most "
            f"{MAX_TIMEOUT_S:,.0f}."
        )


def _report_files(formats: str | None) -> dict[str, str]:
    if formats is None:
        return {}
    from seiscode.report.output import FILE_NAMES, parse_formats

    return {name: FILE_NAMES[name] for name in parse_formats(formats)}


def _plan(request: Request) -> Plan:
    source, kind = request.source, _KINDS.get((request.kind or "").lower())
    if request.kind is not None and kind is None:
        raise InputError(f'--kind is "{request.kind}". {suggest(request.kind, _KINDS)}')
    if not source.exists():
        raise InputError(Problem("there is no such folder or file.", str(source)))
    if source.resolve().is_relative_to((request.out / REPORTS).resolve()):
        cause = "this input could be overwritten. Choose another folder with --out."
        raise InputError(Problem(cause, str(source)))
    if source.is_dir() and not request.sweep:
        kind = kind or ("records" if request.describes_records else None)
        return plan_folder(source, request.out, kind, request.recursive)
    if source.is_dir() or not request.sweep or kind == "records":
        cause = "give a folder, or else one building with --zones, --soils, --systems or --vary."
        raise InputError(Problem(cause, str(source)))
    from seiscode.jobs.batch.sweep import plan_sweep

    return plan_sweep(source, request.sweep)


def _record_settings(request: Request) -> Settings:
    from seiscode.inputs.records.acceleration_units import UNIT_CHOICES, parse_units
    from seiscode.inputs.records.plain.layout import LAYOUTS
    from seiscode.jobs.motion.options import SpectrumOptions
    from seiscode.jobs.refusals import parse_options

    dt_s, units, layout = request.dt_s, request.units, request.layout
    if dt_s is not None and not 0 < dt_s < math.inf:
        raise InputError(f"--dt is {dt_s:g} s; it must be above 0.")
    if units is not None and not parse_units(units):
        raise InputError(f'--units is "{units}", not a unit of acceleration. Give {UNIT_CHOICES}.')
    if layout is not None and layout.strip().lower() not in LAYOUTS:
        raise InputError(f'--layout is "{layout}". {suggest(layout, LAYOUTS)}')
    periods = DEFAULT_PERIODS if request.periods is None else request.periods
    try:
        options = parse_options(SpectrumOptions, {"periods_s": periods, "damping": request.damping})
    except InputError as error:
        flags: dict[object, str] = {("periods_s",): "--periods", ("damping",): "--damping"}
        raise InputError(*(replace(p, place=flags[p.key]) for p in error.problems)) from None
    periods_s = tuple(dict.fromkeys(options.periods_s or ()))
    if len(periods_s) > MAX_PERIODS:
        raise InputError(f"--periods gives {len(periods_s):,}; the limit is {MAX_PERIODS:,}.")
    if len(options.damping) > 1:
        raise InputError("--damping takes one value in a batch.")
    return Settings("records", dt_s, units, layout, periods_s, options.damping[0])
