"""Records for design: select and match.

A parameter has the name of the options model's field that it fills, and is read from the context.
"""

from pathlib import Path
from typing import Annotated

import typer

from seiscode.cli import motion_options as shared
from seiscode.cli import options
from seiscode.cli.motion_options import One, flag

_ALL_FORMATS = "pdf,xlsx,html,json,at2,txt"

Building = Annotated[
    Path | None, flag("--building", "FILE", "Target: this building's code spectrum and period.")
]
Level = Annotated[
    One,
    flag(
        "--level",
        "NAME",
        "elastic (Z/2 x I x Sa/g, the default), design (divided by R), or own (the building's "
        "own table).",
    ),
]
Direction = Annotated[One, flag("--direction", "x|y", "Of the building. Default: both.")]
Zone = Annotated[One, flag("--zone", "ZONE", "Target: IS 1893 in zone II, III, IV or V.")]
Soil = Annotated[One, flag("--soil", "SOIL", "With --zone: rock, medium or soft.")]
Importance = Annotated[One, flag("--importance", "I", "With --zone: the importance factor.")]
Reduction = Annotated[One, flag("--reduction", "R", "With --zone and --level design.")]
Code = Annotated[One, flag("--code", "NAME", "With --zone. Default: IS1893:2016.")]
Pga = Annotated[One, flag("--pga", "G", "Target: Newmark-Hall for this PGA, in g.")]
Pgv = Annotated[One, flag("--pgv", "M/S", "With --pga. Default: firm ground.")]
Pgd = Annotated[One, flag("--pgd", "M", "With --pga. Default: firm ground.")]
Percentile = Annotated[One, flag("--percentile", "P", "With --pga: 50 or 84.1. Default: 84.1.")]
Spectrum = Annotated[
    Path | None, flag("--table", "FILE", "Target: your table, headed Period (s) and Sa (g).")
]
Damping = Annotated[One, flag("--damping", "RATIO", "Of the target. Default: 0.05.")]
Factor = Annotated[One, flag("--target-factor", "F", "Multiply the target by this. Default: 1.")]
Period = Annotated[One, flag("--period", "S", "Use 0.2 to 1.5 times this period.")]
Range = Annotated[One, flag("--range", "S,S", "Use these periods instead, such as 0.05,4.")]
Out = Annotated[Path | None, flag("--out", "DIR", "Write the report and the records here.")]
Formats = Annotated[One, flag("--format", "LIST", f"With --out, only these of {_ALL_FORMATS}.")]


def select(
    context: typer.Context,
    files: shared.Files,
    building: Building = None,
    level: Level = None,
    direction: Direction = None,
    zone: Zone = None,
    soil: Soil = None,
    importance: Importance = None,
    response_reduction: Reduction = None,
    code: Code = None,
    pga_g: Pga = None,
    pgv_m_s: Pgv = None,
    pgd_m: Pgd = None,
    percentile: Percentile = None,
    spectrum: Spectrum = None,
    damping: Damping = None,
    target_factor: Factor = None,
    period_s: Period = None,
    range_s: Range = None,
    count: Annotated[One, flag("--count", "N", "Records or pairs, up to 40. Default: 7.")] = None,
    pairs: Annotated[
        bool, typer.Option("--pairs", help="Select both horizontal components of each station.")
    ] = False,
    max_scale: Annotated[One, flag("--max-scale", "F", "The largest factor. Default: 4.")] = None,
    min_scale: Annotated[One, flag("--min-scale", "F", "The smallest. Default: 0.02.")] = None,
    dt: options.Step = None,
    units: options.Units = None,
    layout: options.Layout = None,
    component: shared.Components = None,
    as_json: options.AsJson = False,
    out: Out = None,
    formats: Formats = None,
) -> None:
    """Select and scale a suite of records to a target spectrum.

    Example: seiscode select records --building office.xlsx --out suite
    """
    from seiscode.cli.suite_run import run_suite
    from seiscode.jobs.suite import run as job

    run_suite(context, job.SelectOptions, job.run_select, job.selection_data, job.selection_text)


def match(
    context: typer.Context,
    files: shared.Files,
    building: Building = None,
    level: Level = None,
    direction: Direction = None,
    zone: Zone = None,
    soil: Soil = None,
    importance: Importance = None,
    response_reduction: Reduction = None,
    code: Code = None,
    pga_g: Pga = None,
    pgv_m_s: Pgv = None,
    pgd_m: Pgd = None,
    percentile: Percentile = None,
    spectrum: Spectrum = None,
    damping: Damping = None,
    target_factor: Factor = None,
    period_s: Period = None,
    range_s: Range = None,
    tolerance: Annotated[
        One, flag("--tolerance", "RATIO", "The misfit allowed at any period. Default: 0.1.")
    ] = None,
    mean_tolerance: Annotated[
        One, flag("--mean-tolerance", "RATIO", "The mean misfit allowed. Default: 0.03.")
    ] = None,
    dt: options.Step = None,
    units: options.Units = None,
    layout: options.Layout = None,
    component: shared.Components = None,
    as_json: options.AsJson = False,
    out: Out = None,
    formats: Formats = None,
) -> None:
    """Match records to a target spectrum by adding wavelets.

    Example: seiscode match bhuj.dat --zone IV --soil medium --importance 1 --period 1 --out matched
    """
    from seiscode.cli.suite_run import run_suite
    from seiscode.jobs.suite import run as job

    run_suite(context, job.MatchOptions, job.run_match, job.matching_data, job.matching_text)
