"""The side calculations."""

import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated

import typer

from seiscode.cli.options import ALL_FORMATS, AsJson, print_json, print_written
from seiscode.errors import InputError


def calc(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="Without it, the calculators are listed.")
    ] = None,
    file: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help="Its input, in TOML or JSON.")
    ] = None,
    as_json: AsJson = False,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write the calculation sheet here.")
    ] = None,
    formats: Annotated[
        str | None,
        typer.Option("--format", metavar="LIST", help=f"The files to write, of {ALL_FORMATS}."),
    ] = None,
    example: Annotated[bool, typer.Option("--example", help="Print a file to start from.")] = False,
) -> None:
    """Side calculations: frames, walls, tanks and vibration."""
    from seiscode.jobs.calc.table import CALCULATORS, calculator_named

    if name is None and not (example or as_json or out or formats):
        width = max(map(len, CALCULATORS))
        for each in CALCULATORS.values():
            print(f"{each.name:<{width}}  {each.summary}")
        print("\nStart with `seiscode calc NAME --example`, then run `seiscode calc NAME FILE`.")
        return
    if name is None:
        raise InputError("Name a calculator. `seiscode calc` lists them.")
    calculator = calculator_named(name)
    if example:
        if file or as_json or out or formats:
            raise InputError("--example prints a file to start from, and takes nothing else.")
        print(calculator.example, end="")
        return
    if file is None:
        raise InputError(f"Give an input file. `seiscode calc {name} --example` prints one.")
    if formats is not None and out is None:
        raise InputError("--format chooses the files to write. Give --out too.")

    from seiscode.inputs.source import open_source
    from seiscode.jobs.calc.report.sheet import calculation_data, calculation_text
    from seiscode.jobs.calc.run import MAX_INPUT_BYTES, calculate_file, write_calculation
    from seiscode.report.output import parse_formats, refuse_to_overwrite

    chosen = parse_formats(ALL_FORMATS if formats is None else formats)
    done, written = calculate_file(calculator, open_source(file, MAX_INPUT_BYTES)), None
    if out is not None:
        refuse_to_overwrite([file], out, chosen)
        written = write_calculation(done, out, chosen)
    if as_json:
        print_json(calculation_data(done))
    else:
        print(calculation_text(done))
    if written:
        with redirect_stdout(sys.stderr if as_json else sys.stdout):
            print_written(written)
