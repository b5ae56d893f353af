"""From a calculator's input file to its sheet."""

import hashlib
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from seiscode.errors import InputError, Key, Problem, describe_key, gather, suggest
from seiscode.inputs.buildings.documents import kind_of_text, parse_json, parse_toml, toml_lines
from seiscode.inputs.source import Source
from seiscode.inputs.tables.numbers import quoted
from seiscode.inputs.tables.reader import is_workbook
from seiscode.inputs.tables.text import decode_text, has_guessed_encoding
from seiscode.jobs.calc.calculator import Calculator
from seiscode.jobs.calc.inputs import Inputs
from seiscode.jobs.calc.report.sheet import Calculation
from seiscode.jobs.refusals import parse_options

MAX_INPUT_BYTES = 1_000_000
_MOST_UNKNOWN_KEYS = 20


def calculate(calculator: Calculator, inputs: Inputs) -> Calculation:
    checksum = hashlib.sha256(inputs.model_dump_json().encode()).hexdigest()
    return Calculation(calculator, calculator.run(inputs), checksum)


def calculate_file(calculator: Calculator, source: Source) -> Calculation:
    """Every refusal names the file, and the line and key where it can."""
    data, lines = _keys(calculator, source)
    try:
        sheet = calculator.run(_validated(calculator, data))
    except InputError as error:
        raise InputError(*(_located(p, source, lines) for p in error.problems)) from None
    if has_guessed_encoding(source) and not sheet.inputs.name.isascii():
        guess = "The file was read as Windows-1252. If its name looks wrong, save it as UTF-8."
        sheet = replace(sheet, warnings=(*sheet.warnings, guess))
    return Calculation(calculator, sheet, source.sha256)


def _keys(calculator: Calculator, source: Source) -> tuple[Mapping[str, Any], dict[Key, int]]:
    text = "" if is_workbook(source) else decode_text(source)
    kind = kind_of_text(source.name, text) if text.strip() else ""
    if kind == "toml":
        return parse_toml(source, text), toml_lines(text)
    if kind == "json" and isinstance(data := parse_json(source, text), dict):
        if "schema_version" in data:
            raise source.error('this holds results. Their "input" can be run again.')
        return data, {}
    raise source.error(
        f"this is not a TOML or JSON file of keys. `seiscode calc {calculator.name} --example` "
        "prints one."
    )


def _validated(calculator: Calculator, data: Mapping[str, Any]) -> Inputs:
    known = calculator.inputs.model_fields
    problems: list[Problem] = []
    values = {key: value for key, value in data.items() if key in known}
    inputs = gather(problems, parse_options, calculator.inputs, values)
    # A newer format's keys would only read as misspelt.
    if newer := [problem for problem in problems if problem.key == ("format_version",)]:
        raise InputError(*newer)
    problems = [
        p if values.get(str(p.key[0])) is not None else replace(p, cause="this is missing.")
        for p in problems
    ]
    for key in [key for key in data if key not in known][:_MOST_UNKNOWN_KEYS]:
        hint = suggest(key[:200], [name for name in known if name not in data] or known)
        cause = f"{quoted(key)} is not a key of this calculator. {hint}"
        problems.append(Problem(cause, key=(key,) if key.isidentifier() and len(key) < 60 else ()))
    if problems or inputs is None:
        raise InputError(*problems)
    return inputs


def _located(problem: Problem, source: Source, lines: Mapping[Key, int]) -> Problem:
    line = f"line {lines[problem.key]}, " if problem.key in lines else ""
    return replace(problem, file=source.name, place=line + describe_key(problem.key))
