"""Options and output that several commands share."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from seiscode.report.output import Written

DEFAULT_OUT = Path("out")
ALL_FORMATS = "pdf,xlsx,html,json"

Out = Annotated[Path, typer.Option(metavar="DIR", help="The folder to write to.")]
Formats = Annotated[str, typer.Option("--format", metavar="LIST", help="The files to write.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON in place of the summary.")]
Step = Annotated[
    float | None,
    typer.Option("--dt", metavar="S", help="A record's time step, if its file does not state it."),
]
Units = Annotated[
    str | None,
    typer.Option(metavar="U", help="A record's units (g, m/s2, cm/s2), if its file states none."),
]
Layout = Annotated[
    str | None,
    typer.Option(
        metavar="HOW",
        help="Several values on a record's line are: columns, or wrapped (one series).",
    ),
]
Component = Annotated[
    str | None, typer.Option(metavar="NAME", help="One component of a record, by name or number.")
]


def print_json(data: dict[str, Any]) -> None:
    from seiscode.report.json_data import render_json

    sys.stdout.write(render_json(data).decode())


def print_written(written: "Written") -> None:
    print()
    for path in written.paths:
        print(f"Wrote {path}")
    for notice in written.notices:
        print(notice, file=sys.stderr)
