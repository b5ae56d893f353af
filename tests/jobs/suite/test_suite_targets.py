import tomllib

import numpy as np
import pytest

from seiscode.analysis.pipeline import design_building
from seiscode.errors import InputError
from seiscode.inputs.building_file import parse_building
from seiscode.jobs.refusals import parse_options
from seiscode.jobs.suite.options import SelectOptions
from seiscode.jobs.suite.target import target_of

SITE = {"zone": "IV", "soil": "medium", "importance": 1.5, "period_s": 1}
TABLE = [{"period_s": 0.1, "sa_g": 0.6}, {"period_s": 2.1, "sa_g": 0.2}]
ONE_STOREY = """
site = {zone = "V", soil = "rock"}
[structure]
response_reduction_x = 5
response_reduction_y = 3
importance = 1
period_formula = "rc_frame"
plan_x_m = 10
plan_y_m = 10
[[storeys]]
height_m = 4
weight_kN = 980.665
stiffness_x_kN_per_m = 10000
stiffness_y_kN_per_m = 2500
"""


def target(design=None, **values):
    return target_of(parse_options(SelectOptions, values), design)


def at(found, *period_s):
    return found.shape.psa_g(np.array(period_s))


def designed(**more):
    return design_building(parse_building(tomllib.loads(ONE_STOREY) | more).building)


def test_is1893_is_elastic_unless_asked():
    """IS 1893:2016, 6.4.2: Z/2 × I × Sa/g with Sa/g = 1.75, 2.5 and 1.36."""
    elastic = target(**SITE)
    assert at(elastic, 0.05, 0.3, 1) == pytest.approx([0.315, 0.45, 0.2448])
    assert "not reduced by R" in elastic.shape.level
    assert elastic.range_s == (0.2, 1.5)
    assert 0.55 in elastic.checked_s
    assert (elastic.period_s[elastic.inside] == elastic.checked_s).all()
    reduced = target(**SITE, level="design", response_reduction=5)
    assert at(reduced, 0.3) == pytest.approx(0.09)
    assert "1/R = 1/5" in reduced.shape.level
    assert at(target(**SITE, target_factor=2), 0.3) == pytest.approx(0.9)


def test_the_2002_edition_takes_other_damping():
    """IS 1893:2002, Table 3: 1.40 at 2 %."""
    found = target(**SITE, code="IS1893:2002", damping=0.02)
    assert at(found, 0.3) == pytest.approx(0.45 * 1.4)
    assert found.shape.damping == 0.02


def test_a_building_gives_spectrum_and_range():
    """100 t on 10,000 and 2,500 kN/m: omega is 10 and 5 rad/s."""
    design = designed()
    assert target(design).range_s == pytest.approx((0.2 * np.pi / 5, 1.5 * np.pi / 2.5))
    along_y = target(design, direction="y", level="design")
    assert along_y.range_s[0] == pytest.approx(0.2 * np.pi / 2.5)
    assert at(along_y, 0.3) == pytest.approx(0.18 * 2.5 / 3)
    assert at(target(design, spectrum=TABLE), 1.1) == pytest.approx(0.4)
    with pytest.raises(InputError, match="differs along X and Y"):
        target(design, level="design")


def test_a_buildings_own_table():
    design = designed(spectrum=TABLE, comparison={"spectrum_is_reduced": False})
    assert at(target(design, level="own"), 1.1) == pytest.approx(0.4)
    assert any("own spectrum table is not used" in line for line in target(design).assumptions)


def test_newmark_hall():
    """Rajasekaran 2009, Table 17.7: 0.90 g at 1 s."""
    assert at(target(pga_g=0.5, period_s=1), 1) == pytest.approx(0.90, abs=0.002)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"period_s": 1}, "no target"),
        ({"pga_g": 0.3}, "give the structure's period"),
        (SITE | {"importance": None}, "needs the importance"),
        (SITE | {"soil": None}, "needs its soil"),
        (SITE | {"zone": "VI"}, "not a choice"),
        (SITE | {"pga_g": 0.3}, "Choose one target"),
        (SITE | {"level": "design"}, "needs R"),
        (SITE | {"response_reduction": 5}, "is not reduced"),
        (SITE | {"damping": 0.02}, "fixes it at 0.05"),
        (SITE | {"code": "IS1893:2025"}, "withdrawn"),
        (SITE | {"range_s": "0.1,2"}, "not both"),
        (SITE | {"direction": "x"}, "goes with a building"),
        (SITE | {"count": 41}, "at most 40"),
        (SITE | {"min_scale": 5}, "above the largest"),
        ({"pga_g": 0.3, "range_s": "2,1"}, "must rise"),
        ({"pga_g": 0.3, "range_s": "2"}, "shortest and the longest"),
        ({"pga_g": 0.3, "period_s": 1, "level": "design"}, "as it stands"),
        ({"spectrum": TABLE, "period_s": 2}, "Extend the table"),
        ({"spectrum": TABLE[::-1], "period_s": 1}, "periods must rise"),
        ({"spectrum": [TABLE[0], {"period_s": 1.5, "sa_g": 0}], "period_s": 1}, "target is 0 g"),
    ],
)
def test_refusals(values, words):
    with pytest.raises(InputError, match=words):
        target(**values)
