"""Sizes at and beyond the ends of their ranges give a result or a refusal, never a crash."""

from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from seiscode.building.fields import SMALLEST
from seiscode.errors import InputError
from seiscode.inputs.building_file import parse_building
from seiscode.jobs.design.report.data import results_data
from seiscode.report.json_data import render_json
from tests.buildings import design, drawn_building, storey_building

LARGEST = {
    ("storeys", 0, "height_m"): 100,
    ("storeys", 0, "weight_kN"): 1e15,
    ("storeys", 0, "stiffness_x_kN_per_m"): 1e15,
    ("structure", "plan_x_m"): 1e15,
    ("structure", "period_s"): 20,
}


def changed(building, values):
    for key, value in values.items():
        holder = building
        for step in key[:-1]:
            holder = holder[step]
        holder[key[-1]] = value
    return building


@pytest.mark.parametrize("key", [*LARGEST, ("columns", 0, "size_x_mm")], ids=lambda key: key[-1])
@pytest.mark.parametrize(
    ("value", "words"),
    [(5e-324, "too small"), (1e-300, "too small"), (0, "more than 0"), (-1, "more than 0")],
)
def test_a_tiny_size_is_refused_by_its_key(key, value, words):
    with pytest.raises(InputError, match=words) as refusal:
        parse_building(changed(drawn_building(), {key: value}))
    assert [problem.key for problem in refusal.value.problems] == [key]


def test_round_off_in_a_load_is_zero():
    keys = changed(drawn_building(), {("slabs", 0, "imposed_kN_per_m2"): 1e-17})
    assert parse_building(keys).building.slabs[0].imposed_kN_per_m2 == 0


@given(
    st.integers(1, 2),
    st.fixed_dictionaries(
        {}, optional={key: st.sampled_from([SMALLEST, most]) for key, most in LARGEST.items()}
    ),
)
def test_the_ends_of_the_ranges_never_crash(storeys, values):
    keys = changed(storey_building([2000] * storeys, [4e5] * storeys), values)
    with suppress(InputError):
        assert "Infinity" not in render_json(results_data(design(keys))).decode()
