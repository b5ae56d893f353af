"""What a batch will work through, checked before any work is done."""

import math
from pathlib import Path

from seiscode.errors import InputError, Problem, suggest
from seiscode.jobs.batch.items import REPORTS, Plan, plan_folder
from seiscode.jobs.batch.options import DEFAULT_PERIODS_S, BatchOptions
from seiscode.jobs.batch.task import Settings
from seiscode.report.writer import check_folder

MAX_PERIODS = 1000
_RECORD_OPTIONS = "--dt, --units, --layout, --periods and --damping"


def prepare(source: Path, out: Path, options: BatchOptions) -> tuple[Plan, Settings]:
    try:
        plan = _plan(source, out, options)
    except OSError as error:
        cause = f"this cannot be used ({error.strerror})."
        raise InputError(Problem(cause, str(error.filename or source))) from None
    if plan.kind == "records":
        return plan, _record_settings(options)
    if options.describes_records:
        raise InputError(f"{_RECORD_OPTIONS} are for a folder of records, not for buildings.")
    return plan, Settings("buildings")


def check_destination(source: Path, out: Path) -> None:
    if source.resolve().is_relative_to((out / REPORTS).resolve()):
        cause = "this input could be overwritten. Choose another folder with --out."
        raise InputError(Problem(cause, str(source)))
    if source.resolve() == out.resolve():
        cause = "the results would mix with the items. Choose another folder with --out."
        raise InputError(Problem(cause, str(out)))
    check_folder(out, ("summary.xlsx", "summary.json"), [source])


def _plan(source: Path, out: Path, options: BatchOptions) -> Plan:
    kind = options.kind
    if not source.exists():
        raise InputError(Problem("there is no such folder or file.", str(source)))
    check_destination(source, out)
    if source.is_dir() and not options.sweep:
        kind = kind or ("records" if options.describes_records else None)
        return plan_folder(source, out, kind, options.recursive)
    if source.is_dir() or not options.sweep or kind == "records":
        cause = "give a folder, or else one building with --zones, --soils, --systems or --vary."
        raise InputError(Problem(cause, str(source)))
    from seiscode.jobs.batch.sweep import plan_sweep

    return plan_sweep(source, options.sweep)


def _record_settings(options: BatchOptions) -> Settings:
    from seiscode.inputs.records.acceleration_units import UNIT_CHOICES, parse_units
    from seiscode.inputs.records.plain.layout import LAYOUTS

    dt_s, units, layout = options.dt_s, options.units, options.layout
    if dt_s is not None and not 0 < dt_s < math.inf:
        raise InputError(f"--dt is {dt_s:g} s; it must be above 0.")
    if units is not None and not parse_units(units):
        raise InputError(f'--units is "{units}", not a unit of acceleration. Give {UNIT_CHOICES}.')
    if layout is not None and layout.strip().lower() not in LAYOUTS:
        raise InputError(f'--layout is "{layout}". {suggest(layout, LAYOUTS)}')
    periods_s = tuple(dict.fromkeys(options.periods_s or DEFAULT_PERIODS_S))
    if len(periods_s) > MAX_PERIODS:
        raise InputError(f"--periods gives {len(periods_s):,}; the limit is {MAX_PERIODS:,}.")
    damping = 0.05 if options.damping is None else options.damping
    return Settings("records", dt_s, units, layout, periods_s, damping)
