"""The jobs on ground motion alone. Each loads only what it needs: Newmark-Hall needs no numba."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from seiscode.jobs.examples import PULSE
from seiscode.jobs.job import GROUND_MOTION, WITH_EXHIBITS, Form, Job, Route
from seiscode.jobs.motion.options import (
    NewmarkHallOptions,
    OscillatorOptions,
    RecordOptions,
    SpectrumOptions,
)
from seiscode.jobs.motion.reply import RecordResults, SpectrumResults
from seiscode.jobs.request import RECORD_ARGUMENTS, Request
from seiscode.report.report import Report

Result = TypeVar("Result")


def _record(options: RecordOptions, request: Request) -> Report:
    from seiscode.jobs.motion.records import run_record
    from seiscode.jobs.motion.report.record import record_report

    return record_report(_on_records(run_record, options, request))


def _spectrum(options: SpectrumOptions, request: Request) -> Report:
    from seiscode.jobs.motion.report.spectra import spectrum_report
    from seiscode.jobs.motion.spectra import run_spectrum

    return spectrum_report(_on_records(run_spectrum, options, request))


def _oscillator(options: OscillatorOptions, request: Request) -> Report:
    from seiscode.jobs.motion.oscillator import run_oscillator
    from seiscode.jobs.motion.report.oscillator import oscillator_report

    return oscillator_report(_on_records(run_oscillator, options, request))


def _newmark_hall(options: NewmarkHallOptions, _: Request) -> Report:
    from seiscode.jobs.motion.newmark_hall import run_newmark_hall
    from seiscode.jobs.motion.report.newmark_hall import newmark_hall_report

    return newmark_hall_report(run_newmark_hall(options))


def _on_records(run: Callable[..., Result], options: RecordOptions, request: Request) -> Result:
    request.record_folders = [p.resolve() for p in request.files["record"] if isinstance(p, Path)]
    request.check_folder(request.out)
    found = request.records()
    with request.progress("Computing") as progress:
        return run(found.records, options, found.notes, progress)


_PERIODS = {"periods_s": [0.1, 0.5, 1]}

RECORD = Job(
    "Record",
    _record,
    RecordOptions,
    (RECORD_ARGUMENTS,),
    WITH_EXHIBITS,
    Route(RecordResults, example=PULSE),
    Form(GROUND_MOTION),
)
SPECTRUM = Job(
    "Record spectra",
    _spectrum,
    SpectrumOptions,
    (RECORD_ARGUMENTS,),
    WITH_EXHIBITS,
    Route(SpectrumResults, example=PULSE | _PERIODS),
    Form(GROUND_MOTION, ("periods_s", "damping", "ductility", "rotd"), "(?i)spectr", in_menu=True),
    details="Several files, a folder or a wildcard make a suite, with its mean and percentiles.",
)
NEWMARK_HALL = Job(
    "Newmark-Hall",
    _newmark_hall,
    NewmarkHallOptions,
    output=WITH_EXHIBITS,
    route=Route(SpectrumResults, example={"pga_g": 0.5, **_PERIODS}),
    form=Form(GROUND_MOTION, ("damping", "percentile", "ductility"), in_menu=True),
)
OSCILLATOR = Job(
    "Oscillator",
    _oscillator,
    OscillatorOptions,
    (RECORD_ARGUMENTS,),
    WITH_EXHIBITS,
    Route(RecordResults, example=PULSE | {"period_s": 0.5}),
    Form(GROUND_MOTION, ("damping", "ductility", "ry", "yield_g"), "^(?!The record)"),
)
