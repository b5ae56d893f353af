"""A job for each side calculator."""

import tomllib

from seiscode.jobs.calc.calculator import Calculator
from seiscode.jobs.calc.inputs import Inputs
from seiscode.jobs.calc.report.sheet import calculation_data, calculation_document
from seiscode.jobs.calc.report.workbook import calculation_workbook
from seiscode.jobs.calc.run import calculate
from seiscode.jobs.calc.table import CALCULATORS
from seiscode.service.job import Given, Job, Product


def _job(calculator: Calculator) -> Job:
    def run(inputs: Inputs, _: Given) -> Product:
        done = calculate(calculator, inputs)
        return Product(
            lambda: calculation_data(done),
            lambda: calculation_document(done),
            files={"xlsx": ("results.xlsx", lambda: calculation_workbook(done))},
        )

    example = tomllib.loads(calculator.example)
    return Job(
        f"calc-{calculator.name}",
        calculator.title,
        calculator.summary,
        run,
        calculator.inputs,
        group="Side calculations",
        first=tuple(key for key in example if key != "format_version"),
        example=example,
    )


JOBS = tuple(map(_job, CALCULATORS.values()))
