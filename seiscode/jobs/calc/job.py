"""The job calc, which takes a calculator's input from a file, and a job for each calculator."""

import tomllib
from functools import partial
from typing import Annotated

from seiscode.building.fields import Part, optional
from seiscode.errors import InputError
from seiscode.jobs.calc.calculator import Calculator
from seiscode.jobs.calc.inputs import Inputs
from seiscode.jobs.calc.report.sheet import (
    Calculation,
    calculation_data,
    calculation_document,
    calculation_text,
)
from seiscode.jobs.calc.report.workbook import calculation_workbook
from seiscode.jobs.calc.run import MAX_INPUT_BYTES, calculate, calculate_file
from seiscode.jobs.calc.table import CALCULATORS, calculator_named
from seiscode.jobs.job import Form, Job, Route
from seiscode.jobs.options import Flag
from seiscode.jobs.request import FileInput, Request
from seiscode.report.json_data import versioned
from seiscode.report.report import Report


class CalcOptions(Part):
    name: Annotated[str | None, Flag("NAME")] = optional(
        "Calculator", "Without it, the calculators are listed."
    )
    example: bool = optional("Example", "Print a file to start from.", default=False)


def _calc(options: CalcOptions, request: Request) -> Report:
    has_more = request.out or request.files.get("file")
    if options.name is None:
        if has_more or options.example:
            raise InputError("Name a calculator. `seiscode calc` lists them.")
        summaries = {name: each.summary for name, each in CALCULATORS.items()}
        return Report(lambda: versioned(calculators=summaries), _listing)
    calculator = calculator_named(options.name)
    if options.example:
        if has_more:
            raise InputError("--example prints a file to start from, and takes nothing else.")
        return Report(partial(tomllib.loads, calculator.example), calculator.example.rstrip)
    if source := request.source("file", MAX_INPUT_BYTES):
        return _report(calculate_file(calculator, source))
    raise InputError(f"Give an input file. `seiscode calc {options.name} --example` prints one.")


def _listing() -> str:
    width = max(map(len, CALCULATORS))
    lines = [f"{name:<{width}}  {each.summary}" for name, each in CALCULATORS.items()]
    start = "Start with `seiscode calc NAME --example`, then run `seiscode calc NAME FILE`."
    return "\n".join([*lines, "", start])


def _report(done: Calculation) -> Report:
    return Report(
        partial(calculation_data, done),
        partial(calculation_text, done),
        partial(calculation_document, done),
        partial(calculation_workbook, done),
    )


def _job(calculator: Calculator) -> Job:
    def run(inputs: Inputs, _: Request) -> Report:
        return _report(calculate(calculator, inputs))

    example = tomllib.loads(calculator.example)
    return Job(
        calculator.title,
        run,
        calculator.inputs,
        route=Route(example=example),
        form=Form("Side calculations", tuple(key for key in example if key != "format_version")),
        name=f"calc-{calculator.name}",
        summary=calculator.summary,
    )


_INPUT = FileInput("file", "Input", "Its input, in TOML or JSON.", required=False, argument="FILE")
CALC = Job("Side calculations", _calc, CalcOptions, (_INPUT,), route=None)
CALCULATOR_JOBS = {job.name: job for job in map(_job, CALCULATORS.values())}
