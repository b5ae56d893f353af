"""Rewrite each example workbook from its TOML, and each calculator example from its module."""

from pathlib import Path

from seiscode.inputs.building_file import read_building
from seiscode.jobs.calc.table import CALCULATORS
from seiscode.report.input_sheets import building_workbook

examples = Path(__file__).parent.parent / "examples"
for toml in sorted(examples.glob("*.toml")):
    toml.with_suffix(".xlsx").write_bytes(building_workbook(read_building(toml).building))
for name, calculator in CALCULATORS.items():
    (examples / "calc" / f"{name}.toml").write_bytes(calculator.example.encode())
