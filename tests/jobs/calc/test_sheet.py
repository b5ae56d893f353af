"""A calculator needs only its inputs, its formulas and its checks. The numbers are by hand."""

import pytest

from seiscode.building.fields import optional
from seiscode.jobs.calc.calculator import Calculator
from seiscode.jobs.calc.inputs import Inputs, Size, needed
from seiscode.jobs.calc.sheet import SheetBuilder
from seiscode.working import Clause


class PadInputs(Inputs):
    load_kN: Size = needed("Load")
    pressure_kN_per_m2: Size = needed("Allowed pressure")
    area_m2: Size | None = optional("Area")


def pad(given):
    sheet = SheetBuilder(given)
    sheet.topic("Bearing")
    load, pressure = sheet.given("P", "load_kN"), sheet.given("q", "pressure_kN_per_m2")
    least = sheet.step("A_min", 1.1 * load / pressure, "m²", "Least area", key="least_area_m2")
    about = "area", "Area", Clause("Statics", "Bearing", "text")
    if given.area_m2 is None:
        sheet.not_checked(*about, "the area (area_m2)")
    else:
        sheet.check(*about, given.area_m2, least, "m²", "Widen the pad.", bound="min")
    return sheet.finish()


def run(**keys):
    inputs = PadInputs(load_kN=500, pressure_kN_per_m2=200, **keys)
    return Calculator("Pad", "The area of a pad.", PadInputs, pad, example="").run(inputs)


def test_one_expression_gives_the_value_and_the_working():
    found = run()
    (step,) = found.steps
    assert (step.formula, dict(step.numbers)) == ("1.1 × {P} / {q}", {"P": 500, "q": 200})
    assert found.values == {"least_area_m2": pytest.approx(2.75)}
    assert found.symbols == {"load_kN": ["P"], "pressure_kN_per_m2": ["q"]}


@pytest.mark.parametrize(
    ("area_m2", "verdict", "message", "utilisation"),
    [
        (5.5, "pass", "5.5 m² is at least 2.75 m².", 0.5),
        (2.5, "fail", "2.5 m² is less than 2.75 m². Widen the pad.", 1.1),
        (None, "incomplete", "Needs the area (area_m2).", None),
    ],
)
def test_a_check_on_a_least_value(area_m2, verdict, message, utilisation):
    found = run(area_m2=area_m2)
    (check,) = found.checks
    assert (found.verdict, check.message) == (verdict, message)
    assert check.utilisation == pytest.approx(utilisation)
