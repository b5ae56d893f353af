"""Buildings given by storey data or placed elements."""

import subprocess
import sys

import numpy as np
import pytest

from tests.building.support import build, modes, problems, push, read, table

LOADED = {"height_m": 3, "area_m2": 100, "dead_kN_per_m2": 10, "imposed_kN_per_m2": 3}
WEIGHED = {"height_m": 3, "weight_kN": 1000}


def test_eq21_example_1_weights():
    floor = {"area_m2": 300, "dead_kN_per_m2": 12, "imposed_kN_per_m2": 4, "height_m": 3.2}
    roof = {"area_m2": 300, "dead_kN_per_m2": 10, "height_m": 3.2}
    assembly = build({"storeys": [{**floor, "repeat": 3}, roof]})
    assert assembly.floors.weight_kN == pytest.approx([4200, 4200, 4200, 3000])
    assert assembly.floors.gravity_kN == pytest.approx([4800, 4800, 4800, 3000])
    assert not assembly.models
    assert any("no partition load" in text for text in assembly.assumptions)


def test_a_repeat_that_reaches_the_roof_leaves_out_its_imposed_load_and_has_snow_once():
    row = {**LOADED, "repeat": 3, "partition_kN_per_m2": 0.2, "snow_kN_per_m2": 2, "name": "Flat"}
    assembly = build({"storeys": [row]})
    assert assembly.floors.weight_kN == pytest.approx([1125, 1125, 1090])
    assert assembly.floors.names == ("Flat (1)", "Flat (2)", "Flat (3)")
    working = table(assembly.weight_working, "Seismic weight from floor loads")
    assert working["Imposed share"] == (0.25, 0.25, 0)


def test_given_weights_leave_gravity_unknown_and_roof_items_add():
    assembly = build({"storeys": [WEIGHED, LOADED], "roof_items": [{"name": "T", "weight_kN": 50}]})
    assert assembly.floors.weight_kN == pytest.approx([1000, 1050])
    assert assembly.floors.gravity_kN is None
    assert [storey.plan for storey in assembly.survey.storeys] == [None, None]


def test_every_storey_fault_is_reported_at_once():
    storeys = [
        {"height_m": 3, "stiffness_x_kN_per_m": 1},
        {**LOADED, "weight_kN": 5, "stiffness_x_kN_per_m": 1, "strength_y_kN": 1},
        {"height_m": 3, "area_m2": 10, "dead_kN_per_m2": 1200, "repeat": 199},
    ]
    assert set(problems({"storeys": storeys})) == {
        ("storeys", 0, "weight_kN"),
        ("storeys", 0, "strength_y_kN"),
        ("storeys", 1, "weight_kN"),
        *(("storeys", 2, field) for field in ("repeat", "imposed_kN_per_m2", "dead_kN_per_m2")),
        *(("storeys", 2, field) for field in ("stiffness_x_kN_per_m", "strength_y_kN")),
    }


def springs(xs, ys, size=(16, 8), storeys=(WEIGHED,), more=()):
    along_y = [{"name": f"x={x}", "x_m": x, "y_m": 4, "stiffness_y_kN_per_m": 1e4} for x in xs]
    along_x = [{"name": f"y={y}", "x_m": 4, "y_m": y, "stiffness_x_kN_per_m": 1e4} for y in ys]
    return {
        "structure": {"plan_x_m": size[0], "plan_y_m": size[1]},
        "storeys": storeys,
        "elements": [*along_y, *along_x, *more],
    }


def test_eq21_centre_of_stiffness():
    assembly = build(springs((0, 5, 10, 20), (0, 5, 10), (20, 10)))
    assert assembly.survey.storeys[0].rigidity_centre_m == pytest.approx((8.75, 5.0))


def test_eq21_torsion_example():
    models = build(springs((0, 12), (0, 8))).models

    def shears(direction, design_eccentricity):
        model, twist = models[direction], models[direction].twist
        torque = 100 * (design_eccentricity - twist.eccentricity_m) * twist.torque_per_force
        return read(model, "element_shear", push(model, [100], torque))

    assert models["y"].twist.eccentricity_m == pytest.approx([2])
    assert shears("y", 3.8)["x=12", "Y", 1] == pytest.approx(71.92, abs=0.005)
    assert shears("x", 0.4)["y=8", "X", 1] == pytest.approx(51.54, abs=0.005)
    assert shears("x", -0.4)["y=0", "X", 1] == pytest.approx(51.54, abs=0.005)


def test_periods_of_a_symmetric_floor():
    mass = 1000 / 9.80665
    twist = 2e4 * (8**2 + 4**2) / (mass * (16**2 + 8**2) / 12)
    periods, _ = modes(build(springs((0, 16), (0, 8))).models["x"])
    assert periods == pytest.approx(2 * np.pi / np.sqrt([2e4 / mass, 2e4 / mass, twist]))


def test_drift_is_read_on_one_vertical_when_the_mass_centre_moves():
    model = build(springs((0, 16), (0, 8), storeys=[WEIGHED, {**WEIGHED, "mass_centre_x_m": 12}]))
    model = model.models["y"]
    u = push(model, [100, 0], [500, 0])
    assert (model.drift @ u)[1] == pytest.approx(0, abs=1e-12)
    assert (model.twist.edge_drift @ u)[:, 1] == pytest.approx([0, 0], abs=1e-12)
    assert model.twist.eccentricity_m == pytest.approx([0, 4])


def test_an_element_may_stop_or_start_part_way_up():
    extra = {"x_m": 8, "y_m": 4, "stiffness_x_kN_per_m": 5e3, "from_storey": 2, "to_storey": 2}
    assembly = build(springs((0, 16), (0, 8), storeys=[WEIGHED] * 3, more=[extra]))
    assert assembly.storey_stiffness_kN_per_m["x"] == pytest.approx([2e4, 2.5e4, 2e4])
    assert [s.out_of_plane_offsets for s in assembly.survey.storeys] == [(), None, ()]


@pytest.mark.parametrize(
    ("description", "key", "words"),
    [
        (springs((0, 17), (0, 8)), ("elements", 1, "x_m"), "x=17 is off the plan"),
        (springs((0, 16), ()), ("elements",), "along X in storey 1"),
        (springs((3,), (5,)), ("elements",), "nothing resists twist"),
        (springs((0, 16), (0,), (None, 8)), ("structure", "plan_x_m"), "plan size"),
        (
            springs((0, 16), (0,), more=[{"x_m": 0, "y_m": 0}]),
            ("elements", 3, "stiffness_x_kN_per_m"),
            "no stiffness",
        ),
        (
            springs((0, 16), (0,), storeys=[{**WEIGHED, "stiffness_y_kN_per_m": 1}]),
            ("storeys", 0, "stiffness_y_kN_per_m"),
            "Leave it blank",
        ),
        (
            springs((0, 16), (0,), storeys=[{**WEIGHED, "mass_centre_y_m": 9}]),
            ("storeys", 0, "mass_centre_y_m"),
            "off the plan",
        ),
    ],
)
def test_bad_elements(description, key, words):
    assert words in problems(description)[key]


def test_storey_data_need_neither_scipy_nor_shapely():
    script = (
        "import sys, seiscode.structure.assembly; print({'scipy', 'shapely'} & set(sys.modules))"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert run.stdout.strip() == "set()"
