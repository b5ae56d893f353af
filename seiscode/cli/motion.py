"""Ground motion with no building: record, spectrum, newmark-hall and oscillator.

The parameters are read from the context by name, in `motion_run`.
"""

from typing import Annotated

import typer

from seiscode.cli import motion_options as shared
from seiscode.cli import options
from seiscode.cli.motion_options import Many, One, flag


def record(
    context: typer.Context,
    files: shared.Files,
    dt: options.Step = None,
    units: options.Units = None,
    layout: options.Layout = None,
    component: shared.Components = None,
    start_s: shared.Start = None,
    end_s: shared.End = None,
    resample_dt_s: shared.Resample = None,
    baseline_degree: shared.Baseline = None,
    high_pass_hz: shared.HighPass = None,
    low_pass_hz: shared.LowPass = None,
    filter_order: shared.FilterOrder = None,
    as_json: options.AsJson = False,
    out: shared.Out = None,
    formats: shared.Formats = None,
) -> None:
    """Measure a ground record, and correct or filter it."""
    from seiscode.cli.motion_run import run_on_records
    from seiscode.jobs.motion.options import RecordOptions
    from seiscode.jobs.motion.report.record import record_report, record_text
    from seiscode.jobs.record_files import study_records

    run_on_records(context, RecordOptions, study_records, record_report, record_text)


def spectrum(
    context: typer.Context,
    files: shared.Files,
    dt: options.Step = None,
    units: options.Units = None,
    layout: options.Layout = None,
    component: shared.Components = None,
    periods_s: shared.Periods = None,
    damping: shared.Dampings = None,
    ductility: shared.Ductilities = None,
    ry: Annotated[
        Many, flag("--ry", "LIST", "Add the demand for each ratio of elastic to yield force.")
    ] = None,
    yield_g: Annotated[
        Many, flag("--yield", "LIST", "Add the demand for each yield strength, in g.")
    ] = None,
    hardening: shared.Hardening = None,
    rotd: Annotated[
        bool, typer.Option("--rotd", help="Add RotD50 and RotD100 of each horizontal pair.")
    ] = False,
    percentiles: Annotated[
        Many, flag("--percentiles", "LIST", "Of a suite of records. Default: 16,50,84.")
    ] = None,
    start_s: shared.Start = None,
    end_s: shared.End = None,
    resample_dt_s: shared.Resample = None,
    baseline_degree: shared.Baseline = None,
    high_pass_hz: shared.HighPass = None,
    low_pass_hz: shared.LowPass = None,
    filter_order: shared.FilterOrder = None,
    as_json: options.AsJson = False,
    out: shared.Out = None,
    formats: shared.Formats = None,
) -> None:
    """Find the elastic and inelastic spectra of records.

    Several files, a folder or a wildcard make a suite, with its mean and percentiles.
    """
    from seiscode.cli.motion_run import run_on_records
    from seiscode.jobs.motion.options import SpectrumOptions
    from seiscode.jobs.motion.report.spectra import spectrum_report, spectrum_text
    from seiscode.jobs.record_files import study_spectra

    run_on_records(context, SpectrumOptions, study_spectra, spectrum_report, spectrum_text)


def newmark_hall(
    context: typer.Context,
    pga_g: Annotated[str, flag("--pga", "G", "Peak horizontal ground acceleration, in g.")],
    pgv_m_s: Annotated[One, flag("--pgv", "M/S", "Peak ground velocity, if known.")] = None,
    pgd_m: Annotated[One, flag("--pgd", "M", "Peak ground displacement, if known.")] = None,
    damping: shared.Dampings = None,
    percentile: Annotated[One, flag("--percentile", "P", "50 or 84.1. Default: 84.1.")] = None,
    factors: Annotated[
        One, flag("--factors", "SET", "formula (1982, the default) or broad-band (earlier).")
    ] = None,
    ground: Annotated[
        One,
        flag(
            "--ground",
            "NAME",
            "Mohraz's PGV and PGD for rock, thin-alluvium (under 10 m), medium-alluvium "
            "(10 to 70 m) or alluvium.",
        ),
    ] = None,
    site: Annotated[
        One, flag("--site", "NAME", "Scale for competent-rock, firm or soft-sediment.")
    ] = None,
    component: Annotated[
        One, flag("--component", "NAME", "larger (the default), smaller or vertical.")
    ] = None,
    ductility: shared.Ductilities = None,
    periods_s: shared.Periods = None,
    capacity_yield_g: Annotated[
        One, flag("--capacity-yield", "G", "Find the performance point for this yield strength.")
    ] = None,
    capacity_period_s: Annotated[
        One, flag("--capacity-period", "S", "That system's period.")
    ] = None,
    capacity_displacement_m: Annotated[
        One, flag("--capacity-displacement", "M", "Or its yield displacement.")
    ] = None,
    as_json: options.AsJson = False,
    out: shared.Out = None,
    formats: shared.Formats = None,
) -> None:
    """Build a Newmark-Hall design spectrum from ground peaks."""
    from seiscode.cli.motion_run import checked_options, naming_options, show
    from seiscode.jobs.motion.newmark_hall import study_newmark_hall
    from seiscode.jobs.motion.options import NewmarkHallOptions
    from seiscode.jobs.motion.report.newmark_hall import newmark_hall_report, newmark_hall_text

    with naming_options(context):
        result = study_newmark_hall(checked_options(context, NewmarkHallOptions))
        show(context, newmark_hall_report(result), lambda: newmark_hall_text(result))


def oscillator(
    context: typer.Context,
    files: shared.Files,
    period_s: Annotated[str, flag("--period", "S", "The oscillator's period.")],
    dt: options.Step = None,
    units: options.Units = None,
    layout: options.Layout = None,
    component: shared.Components = None,
    damping: Annotated[One, flag("--damping", "RATIO", "Of critical. Default: 0.05.")] = None,
    ductility: Annotated[
        One, flag("--ductility", "MU", "Yield at the strength that gives this ductility.")
    ] = None,
    ry: Annotated[One, flag("--ry", "RY", "Or at the elastic peak force over this.")] = None,
    yield_g: Annotated[One, flag("--yield", "G", "Or at this strength, in g.")] = None,
    hardening: shared.Hardening = None,
    start_s: shared.Start = None,
    end_s: shared.End = None,
    resample_dt_s: shared.Resample = None,
    baseline_degree: shared.Baseline = None,
    high_pass_hz: shared.HighPass = None,
    low_pass_hz: shared.LowPass = None,
    filter_order: shared.FilterOrder = None,
    as_json: options.AsJson = False,
    out: shared.Out = None,
    formats: shared.Formats = None,
) -> None:
    """Find one oscillator's history, loop and energy."""
    from seiscode.cli.motion_run import run_on_records
    from seiscode.jobs.motion.options import OscillatorOptions
    from seiscode.jobs.motion.report.oscillator import oscillator_report, oscillator_text
    from seiscode.jobs.record_files import study_oscillator

    run_on_records(context, OscillatorOptions, study_oscillator, oscillator_report, oscillator_text)


COMMANDS = (record, spectrum, newmark_hall, oscillator)
