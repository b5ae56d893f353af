"""Shaking a building and pushing it over: history and pushover.

A parameter has the name of the field of the job's options that it fills.
"""

from typing import Annotated

import typer

from seiscode.cli import motion_options as shared
from seiscode.cli import options
from seiscode.cli.building import BuildingPath
from seiscode.cli.motion_options import Many, One, flag

Along = Annotated[One, flag("--direction", "x|y", "The direction of loading. Default: x.")]
PDelta = Annotated[bool, typer.Option("--p-delta", help="Let gravity act on yielding storeys.")]
Hardening = Annotated[
    One, flag("--hardening", "RATIO", "Post-yield ratio of storeys that give none. Default: 0.")
]
Formats = Annotated[
    One, flag("--format", "LIST", "With --out, only these of pdf,xlsx,html,json,csv,png,svg.")
]


def history(
    context: typer.Context,
    building: BuildingPath,
    record: Annotated[
        list[str], flag("--record", "FILE", "A record, a folder or a wildcard. May be repeated.")
    ],
    dt: options.Step = None,
    units: options.Units = None,
    layout: options.Layout = None,
    component: shared.Components = None,
    direction: Along = None,
    second: Annotated[
        Many, flag("--second", "FILE", "The component that acts across each record, in order.")
    ] = None,
    pairs: Annotated[
        bool, typer.Option("--pairs", help="Take the records' components two by two, as pairs.")
    ] = False,
    scale: Annotated[
        Many, flag("--scale", "LIST", "A factor, or one for each record or pair. Default: 1.")
    ] = None,
    level: Annotated[
        One, flag("--level", "WORD", "elastic (default), or design if already reduced by R.")
    ] = None,
    method: Annotated[One, flag("--method", "WORD", "modal (default) or direct.")] = None,
    modes: Annotated[
        One, flag("--modes", "N", "Keep N modes, with a static correction. Default: all.")
    ] = None,
    damping: Annotated[
        One, flag("--damping", "RATIO", "Of critical. Default: the building's, or 0.05.")
    ] = None,
    damping_model: Annotated[
        One, flag("--damping-model", "WORD", "modal (default if linear) or rayleigh.")
    ] = None,
    rayleigh_periods_s: Annotated[
        Many, flag("--rayleigh-periods", "S,S", "Use Rayleigh damping, met at these periods.")
    ] = None,
    nonlinear: Annotated[
        bool, typer.Option("--nonlinear", help="Let storeys yield, and take in any isolation.")
    ] = False,
    p_delta: PDelta = False,
    hardening: Hardening = None,
    sub_steps: Annotated[
        One, flag("--sub-steps", "N", "Parts of a record's step. Default: enough for the building.")
    ] = None,
    members: Annotated[
        bool, typer.Option("--members", help="Add the forces in every drawn member.")
    ] = False,
    floors: Annotated[
        Many, flag("--floors", "LIST", "The floors whose spectra are wanted. Default: the roof.")
    ] = None,
    floor_damping: Annotated[
        One, flag("--floor-damping", "RATIO", "Of the floor spectra. Default: 0.05.")
    ] = None,
    histories_of: Annotated[
        One, flag("--histories-of", "N", "Keep the histories of record N. Default: the worst.")
    ] = None,
    as_json: options.AsJson = False,
    out: shared.Out = None,
    formats: Formats = None,
) -> None:
    """Shake a building with ground records.

    By default the history is linear, along X, with 5 % damping in every mode, and each horizontal
    component acts in turn, as given.
    """
    from seiscode.cli.motion_run import checked_options, naming_options, show
    from seiscode.cli.progress import show_progress
    from seiscode.inputs.building_file import read_building
    from seiscode.jobs.history.options import HistoryOptions
    from seiscode.jobs.history.report.document import history_report, history_text
    from seiscode.jobs.history.run import run_history, sideways
    from seiscode.jobs.record_files import read_record_files

    with naming_options(context):
        chosen = checked_options(context, HistoryOptions)
        file = read_building(building)
        with show_progress("Reading records") as progress:
            sets = [
                read_record_files(
                    names, dt, units, layout=layout, components=component or (), progress=progress
                )
                for names in filter(None, (record, second))
            ]
        first, *others = (found.records if component else sideways(found.records) for found in sets)
        notes = [note for found in sets for note in found.notes]
        with show_progress("Shaking the building") as progress:
            across = others[0] if others else ()
            result = run_history(file, first, chosen, second=across, notes=notes, progress=progress)
        inputs = [building, *(path for found in sets for path in found.paths)]
        show(context, history_report(result), lambda: history_text(result), result.warnings, inputs)


def pushover(
    context: typer.Context,
    building: BuildingPath,
    direction: Along = None,
    pattern: Annotated[
        One, flag("--pattern", "WORD", "The floor forces: mode (default), code or uniform.")
    ] = None,
    p_delta: PDelta = False,
    hardening: Hardening = None,
    max_drift: Annotated[
        One, flag("--max-drift", "RATIO", "Stop at this storey drift over height. Default: 0.05.")
    ] = None,
    scale: Annotated[
        One, flag("--scale", "FACTOR", "On the code's elastic spectrum. Default: 1.")
    ] = None,
    pga_g: Annotated[
        One, flag("--pga", "G", "For Newmark-Hall. Default: the building's, or the code's.")
    ] = None,
    percentile: Annotated[
        One, flag("--percentile", "50|84.1", "For Newmark-Hall. Default: the building's, or 84.1.")
    ] = None,
    as_json: options.AsJson = False,
    out: shared.Out = None,
    formats: Formats = None,
) -> None:
    """Find a building's capacity curve and performance point."""
    from seiscode.cli.motion_run import checked_options, naming_options, show
    from seiscode.inputs.building_file import read_building
    from seiscode.jobs.history.options import PushoverOptions
    from seiscode.jobs.history.report.pushover import pushover_report, pushover_text
    from seiscode.jobs.history.run import run_pushover

    with naming_options(context):
        chosen = checked_options(context, PushoverOptions)
        result = run_pushover(read_building(building), chosen)
        report = pushover_report(result)
        show(context, report, lambda: pushover_text(result), result.warnings, [building])
