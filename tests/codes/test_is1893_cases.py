"""Published IS 1893 examples. Where a print has a slip, the value was recomputed elsewhere."""

import numpy as np
import pytest
from pytest import approx

from seiscode.analysis.modal import ModalSystem
from seiscode.analysis.modes import vibration_of
from seiscode.building.rules import InfillPanel
from seiscode.codes.is1893 import common
from seiscode.dynamics.combination import Combination
from seiscode.dynamics.modes import Modes, modal_peaks
from seiscode.inputs.records.reader import read_records
from seiscode.resources import bundled
from seiscode.structure.model import sum_from_top
from seiscode.units import G
from seiscode.working import Step, Table
from tests.buildings import design, storey_building, worst

OLD = "IS1893:2002"
SRSS = {"combination": "srss"}
KIP, INCH = 4.4482216, 0.0254


def along_x(keys):
    result = design(keys).directions["x"]
    return result.static, result.modal


def topic(result, title):
    items = next(t.items for t in result.findings.topics if t.title == title)
    steps = {i.symbol: i.value for i in items if isinstance(i, Step)}
    return steps, next((i for i in items if isinstance(i, Table)), None)


def test_rajasekaran_2009_program_19_1():
    weights = [262.59 * 9.81] * 5 + [229.934 * 9.81]
    stiffness = [586926] * 3 + [318652, 318562, 318562]
    structure = {"system": "rc_omrf", "plan_x_m": 14.0}
    keys = storey_building(weights, stiffness, 3.5, code=OLD, structure=structure, analysis=SRSS)
    static, modal = along_x(keys)
    periods = [0.589328, 0.223705, 0.138951, 0.104123, 0.093019, 0.072667]
    ratios = [0.813473, 0.132582, 0.025087, 0.013297, 0.011226, 0.004336]
    shears = [1198.573, 1119.972, 991.685, 839.604, 623.537, 329.037]
    assert modal.period_s == approx(periods, rel=1e-3)
    assert modal.mass_ratio == approx(ratios, rel=1e-3)
    assert (static.load.period_s, static.load.base_shear_kN) == approx((0.505124, 1198.573), 1e-3)
    assert modal.unscaled_base_shear_kN == approx(860.802, rel=1e-3)
    assert modal.scaled.storey_shear_kN == approx(shears, rel=1e-3)
    assert modal.drift_m * 1000 == approx([2.042, 1.908, 1.690, 2.635, 1.957, 1.033], rel=1e-3)


def example_19_8(**rest):
    structure = {"system": "rc_omrf", "plan_x_m": 14.0}
    stiffness = [586926] * 3 + [318652] * 3
    return storey_building([2576] * 5 + [2240], stiffness, 3.5, structure=structure, **rest)


def test_rajasekaran_2009_example_19_8_under_2002():
    static, modal = along_x(example_19_8(code=OLD, analysis=SRSS))
    expected = [1197.33, 1183.46, 1127.96, 1003.10, 781.13, 434.30]
    assert static.actions.storey_shear_kN == approx(expected, abs=0.006)
    assert modal.unscaled_base_shear_kN == approx(860.80, abs=0.006)
    expected = [1197.33, 1118.71, 990.35, 838.12, 621.74, 326.87]
    assert modal.scaled.storey_shear_kN == approx(expected, abs=0.006)


def test_rajasekaran_2009_example_19_8_under_2016():
    _, modal = along_x(example_19_8())
    assert modal.unscaled_base_shear_kN == approx(863.37, abs=0.006)
    expected = [1197.33, 1116.70, 987.46, 834.26, 617.12, 322.53]
    assert modal.scaled.storey_shear_kN == approx(expected, abs=0.006)
    assert modal.drift_m * 1000 == approx([1.47, 1.37, 1.21, 1.89, 1.40, 0.73], abs=0.006)
    assert worst(example_19_8(), "system_allowed") == "fail"


@pytest.mark.parametrize(
    ("weights", "stiffness", "system", "periods", "base_shear"),
    [
        ([321, 318, 181], [41630, 41630, 20060], "rc_omrf", [0.35782, 0.15815, 0.10406], 110.376),
        ([260, 260, 169], [51630, 51630, 26930], "steel_smrf", [0.29802, 0.12868, 0.08402], 77.802),
    ],
)
def test_rajasekaran_2009_examples_19_4_and_19_5(weights, stiffness, system, periods, base_shear):
    keys = storey_building(
        weights, stiffness, code=OLD, zone="V", structure={"system": system}, analysis=SRSS
    )
    _, modal = along_x(keys)
    assert modal.period_s == approx(periods, abs=6e-6)
    assert modal.unscaled_base_shear_kN == approx(base_shear, abs=6e-4)


def test_rajasekaran_2009_example_19_9():
    structure = {"system": "rc_omrf", "plan_x_m": 22.5}
    keys = storey_building(
        [3512.6] * 7 + [2693.7], code=OLD, zone="III", soil="medium", structure=structure
    )
    load = along_x(keys)[0].load
    assert load.period_s == approx(0.45537, abs=6e-6)
    assert (load.base_shear_kN, load.floor_force_kN[-1]) == approx((1818.79, 472.11), abs=0.006)


def test_rajasekaran_2009_example_19_10():
    keys = storey_building(
        [5147.9] * 14 + [4173.2], [1804800] * 15, code=OLD, zone="V", structure={"plan_x_m": 30}
    )
    static, modal = along_x(keys)
    assert modal.period_s[:3] == approx([1.04494, 0.34957, 0.21126], abs=6e-6)
    assert static.load.base_shear_kN == approx(3712.04, abs=0.006)
    assert modal.scaling.force == approx(1.606, abs=6e-4)


def test_rajasekaran_2009_example_19_2_sunshade():
    sunshade = {"name": "Sunshade", "kind": "horizontal", "weight_kN": 1.44, "lever_arm_m": 0.5}
    structure = {"response_reduction": 2.5}  # Ah = 0.18
    keys = storey_building([100, 100], code=OLD, zone="V", structure=structure)
    steps, _ = topic(
        design(keys | {"projections": [sunshade]}), "Parapets, balconies and roof items"
    )
    assert (steps["F"], steps["M"]) == approx((0.864, 1.152))


def test_rajasekaran_2009_example_19_3_tank_as_one_mass():
    structure = {"importance": 1.5, "response_reduction": 4, "period_s": 0.3}
    for weight, shear in ((1060, 250.4), (3060, 722.9)):
        keys = storey_building(
            [weight], code=OLD, zone="V", structure=structure, analysis={"damping": 0.02}
        )
        load = along_x(keys)[0].load
        assert load.ah == approx(0.23625)
        assert load.base_shear_kN == approx(shear, abs=0.06)


def test_rajasekaran_2009_example_19_7_design_eccentricity():
    springs = [{"x_m": x, "y_m": 0, "stiffness_y_kN_per_m": 1e5} for x in (0, 15.62)]
    springs += [{"x_m": 0, "y_m": y, "stiffness_x_kN_per_m": 1e5} for y in (0, 12)]
    result = design(storey_building([5600], elements=springs)).directions["y"]
    assert result.static.load.base_shear_kN == approx(336)
    row = result.eccentricity.table.rows[0]
    assert (row[1], row[3], row[6]) == approx((0.19, 1.085, 364.56))


def test_staad_verification_2016_static():
    structure = {"importance": 1.2, "period_formula": "rc_frame"}
    result = design(storey_building([100] * 3, zone="V", structure=structure))
    static = result.directions["x"].static
    load = static.load
    assert (load.period_s, load.sa_g, load.ah) == approx((0.38971, 2.5, 0.108), abs=6e-6)
    assert load.floor_force_kN == approx([2.3143, 9.2571, 20.8286], abs=6e-5)
    assert static.actions.storey_shear_kN == approx([32.4, 30.0857, 20.8286], abs=6e-5)
    assert next(c.limit for c in result.checks if c.id == "minimum_base_shear") == approx(7.2)
    steps, table = topic(result, "Vertical shaking")
    assert (steps["A_v"], steps["V_v"]) == approx((0.072, 21.6))
    assert table.columns[-1].values == approx([1.5429, 6.1714, 13.8857], abs=6e-5)


def test_staad_verification_2016_with_floors_below_ground():
    structure = {"system": "steel_omrf", "period_formula": "steel_frame", "height_m": 30.48}
    keys = storey_building([400] * 9, None, [0.6096] + [3.048] * 8, zone="III", structure=structure)
    keys["site"]["foundation_depth_m"] = 5.4864
    result = design(keys)
    load = result.directions["x"].static.load
    assert (load.period_s, load.sa_g, load.ah) == approx((1.10263, 0.9069, 0.024185), rel=3e-5)
    assert load.floor_force_kN[4:] == approx([7.0206, 10.7617, 15.2988, 20.6318, 26.7609], abs=6e-5)
    steps, table = topic(result, "Vertical shaking")
    assert (steps["A_h,depth"], steps["A_v,depth"]) == approx((0.021973, 0.040380), abs=6e-7)
    assert table.columns[-1].values[4:] == approx(
        [12.902, 19.777, 28.115, 37.916, 49.179], abs=6e-4
    )


def staad_three_storeys(**rest):
    structure = {"importance": 1.0 if rest.get("code") else 1.2, "period_formula": "rc_frame"}
    weights = [98.07, 98.07, 49.035]
    return storey_building(weights, [16355.3] * 3, zone="V", structure=structure, **rest)


def test_staad_verification_2016_response_spectrum():
    _, modal = along_x(staad_three_storeys(analysis=SRSS))
    assert modal.period_s == approx([0.30014, 0.10986, 0.08042], rel=1e-4)
    assert modal.participation == approx([1.244, 0.3333, 0.0893], abs=6e-5)
    assert modal.mass_ratio * 245.175 == approx([227.66, 16.345, 1.173], rel=5e-4)
    assert modal.sa_g[:3] == approx([2.5, 2.5, 2.2063], abs=6e-5)
    assert modal.peak_actions.storey_shear_kN[0, :3] == approx([24.5869, 1.7653, 0.1118], abs=6e-5)
    assert modal.shear_by_rule_kN["srss"] == approx([24.6504, 18.0878, 6.8332], abs=6e-5)
    assert modal.shear_by_rule_kN["cqc"] == approx([24.6657, 18.0753, 6.8113], abs=6e-5)
    assert modal.scaling.force == approx(1.0742, abs=6e-5)


def test_staad_verification_2002_response_spectrum():
    """STAAD has 0.0932 kN in mode 3, as it does not apply Ah ≥ Z/2 to a mode below 0.1 s."""
    _, modal = along_x(staad_three_storeys(code=OLD))
    shears = modal.peak_actions.storey_shear_kN.copy()
    assert shears[0, :3] == approx([20.4891, 1.4710, 0.18 * 1.173], abs=2e-4)
    shears[:, 2] *= 0.036 * modal.sa_g[2] / 0.18
    assert np.linalg.norm(shears, axis=1) == approx([20.5420, 15.0732, 5.6943], abs=6e-5)


def test_staad_verification_2016_vertical_spectrum():
    """Its third mode is above 33 Hz, and so arrives here as the missing mass."""
    keys = staad_three_storeys(analysis=SRSS)
    for storey in keys["storeys"]:
        storey["stiffness_x_kN_per_m"] *= (0.30014 / 0.10088) ** 2
    result = design(keys)
    assembly = result.assembly
    vibration = vibration_of(assembly.models)["x"]
    system = ModalSystem(
        "x", assembly.floors, assembly.models["x"], vibration, result.modal_rules, None
    )
    assert system.modes_used == 2
    shears = system.combine(system.peaks(np.full(3, 0.072))[0].storey_shear_kN)
    assert shears == approx([16.4337, 12.0590, 4.5579], abs=6e-5)


def test_staad_verification_mass_irregularity():
    checks = [
        c for c in design(storey_building([40, 64, 92])).checks if c.id == "mass_irregularity"
    ]
    assert [(c.storey, c.status) for c in checks] == [(2, "irregular"), (3, "pass")]
    assert [c.demand for c in checks] == approx([1.6, 1.4375])


def test_staad_verification_2002_static():
    keys = storey_building([100] * 3, code=OLD, zone="V", structure={"period_formula": "rc_frame"})
    static, _ = along_x(keys)
    assert static.load.floor_force_kN == approx([1.929, 7.714, 17.357], abs=6e-4)
    assert static.actions.storey_shear_kN == approx([27, 25.0714, 17.3571], abs=6e-5)


@pytest.mark.parametrize("code", ["IS1893:2016", OLD])
def test_iitk_gsdma_eq21_example_1(code):
    """The print has 1,440 kN for 0.09 × 15,600 = 1,404 kN."""
    keys = storey_building(
        [1], code=code, zone="V", soil="medium", structure={"plan_x_m": 20, "plan_y_m": 15}
    )
    keys["storeys"] = [
        {"height_m": h, "area_m2": 300, "dead_kN_per_m2": dead, "imposed_kN_per_m2": 4}
        for h, dead in ((4.2, 12), (3.2, 12), (3.2, 12), (3.2, 10))
    ]
    result = design(keys)
    assert result.assembly.floors.weight_kN == approx([4200, 4200, 4200, 3000])
    x, y = (result.directions[d].static for d in "xy")
    assert (x.load.period_s, y.load.period_s) == approx((0.27772, 0.32068), abs=6e-6)
    assert x.load.floor_force_kN == approx([77.205, 239.669, 491.768, 595.358], abs=6e-4)
    assert x.actions.storey_shear_kN == approx([1404, 1326.795, 1087.126, 595.358], abs=6e-4)


@pytest.mark.parametrize(
    ("soil", "rule", "shears"),
    [
        ("rock", "srss", [611.17, 510.50, 371.28, 182.07]),
        ("medium", "srss", [827.29, 693.21, 493.51, 231.83]),
        ("medium", "cqc", [827.81, 693.04, 492.92, 231.13]),
    ],
)
def test_iitk_gsdma_eq21_example_2(soil, rule, shears):
    """The example gives three modes in place of stiffness. Its print follows the rock curve."""
    mass, periods = np.array([4200, 4200, 4200, 3000]) / G, np.array([0.860, 0.265, 0.145])
    shapes = np.array(
        [[0.441, 0.716, 0.904, 1], [-0.921, -0.701, 0.216, 1], [1.016, -0.574, -0.831, 1]]
    ).T
    modes = Modes(2 * np.pi / periods, shapes / np.sqrt(mass @ shapes**2), mass)
    assert modes.mass_ratio(np.ones(4)) * 100 == approx([92.63, 6.13, 1.03], abs=0.006)
    spectrum = design(storey_building([1], code=OLD, zone="V", soil=soil)).spectra["x"]
    forces, _ = modal_peaks(modes, np.ones(4), G * np.vectorize(spectrum.design_g)(periods), 0)
    combine = Combination(rule, modes.omega_rad_s, 0.05)
    assert combine(sum_from_top(forces)) == approx(shears, abs=0.006)


def test_iitk_gsdma_eq21_torsion_example():
    walls = [{"x_m": x, "y_m": 4, "stiffness_y_kN_per_m": 1e5} for x in (0, 12)]
    walls += [{"x_m": 8, "y_m": y, "stiffness_x_kN_per_m": 1e5} for y in (0, 8)]
    structure = {"plan_y_m": 8, "period_s": 0.3}
    result = design(storey_building([100 / 0.06], code=OLD, structure=structure, elements=walls))
    assert result.directions["y"].eccentricity.table.rows[0][3:5] == approx((3.8, 1.2))
    assert result.directions["x"].eccentricity.table.rows[0][3:5] == approx((0.4, -0.4))
    forces = result.element_forces[0]
    for direction, shears in (("y", [50, 71.92]), ("x", [51.54, 51.54])):
        along = [label[1] == direction.upper() for label in forces.response.labels]
        assert forces.static[direction][along] == approx(shears, abs=0.006)


def test_iitk_gsdma_eq26_six_storeys():
    weights = [2027, 6138, 6381, 6381, 6381, 6381, 5597]
    structure = {"importance": 1.5, "period_formula": "rc_frame", "height_m": 30.5}
    keys = storey_building(
        weights,
        None,
        [1.1, 4.1] + [5.0] * 5,
        code=OLD,
        zone="III",
        soil="medium",
        structure=structure,
    )
    load = along_x(keys)[0].load
    assert (load.period_s, load.sa_g, load.ah) == approx((0.97339, 1.39718, 0.033532), rel=2e-5)
    expected = [0.23, 15.54, 62.17, 138.06, 243.83, 379.48, 478.04]
    assert load.floor_force_kN == approx(expected, abs=0.006)


def test_agarwal_and_shrikhande_four_storey_frame():
    keys = storey_building(
        [632.25] * 3 + [363.82],
        [35642.36] * 4,
        3.5,
        code=OLD,
        structure={"period_formula": "rc_frame"},
    )
    static, modal = along_x(keys)
    assert static.load.floor_force_kN == approx([4.307, 17.227, 38.761, 39.653], abs=6e-4)
    assert modal.period_s == approx([0.6977, 0.2450, 0.1636, 0.1383], rel=4e-4)
    assert modal.mass_ratio * 100 == approx([90.09, 8.04, 1.66, 0.20], abs=0.006)
    assert modal.shear_by_rule_kN["srss"] == approx([70.941, 59.943, 42.656, 18.090], rel=3e-4)
    assert modal.shear_by_rule_kN["cqc"] == approx([71.049, 59.935, 42.561, 17.915], rel=3e-4)


@pytest.mark.parametrize(
    ("rule", "base_kip", "top_kip", "roof_in"),
    [
        ("abs", 98.352, 56.572, 7.972),
        ("srss", 66.034, 30.057, 6.802),
        ("cqc", 66.474, 29.321, 6.794),
    ],
)
def test_chopra_five_storeys_on_the_el_centro_spectrum(rule, base_kip, top_kip, roof_in):
    keys = storey_building(
        [100 * KIP] * 5, [31.54 * KIP / INCH] * 5, 3.6576, analysis={"combination": rule}
    )
    result = design(keys, read_records(bundled("records") / "elcentro_1940_ns.csv"))
    case = next(case for case in result.comparison.cases if "elcentro" in case.name)
    response = case.responses["x"]
    assert not case.reduced
    assert response.storey_shear_kN[[0, -1]] / KIP == approx([base_kip, top_kip], rel=5e-3)
    assert response.roof_displacement_m / INCH == approx(roof_in, rel=5e-3)


def test_nptel_example_3_6_on_the_el_centro_spectrum():
    weights = [5 * 9.80665, 2.5 * 9.80665]
    analysis = SRSS | {"damping": 0.02}
    keys = storey_building(weights, [394.784, 197.392], code=OLD, analysis=analysis)
    result = design(keys, read_records(bundled("records") / "elcentro_1940_ns.csv"))
    assert result.directions["x"].modal.period_s == approx([1.0, 0.5], rel=1e-5)
    response = next(c for c in result.comparison.cases if "elcentro" in c.name).responses["x"]
    assert response.roof_displacement_m == approx(0.2034, rel=5e-3)
    assert response.storey_shear_kN[0] == approx(40.89, rel=5e-3)


def test_classroom_school():
    structure = {"importance": None, "occupancy": "school", "plan_x_m": 7}
    keys = storey_building([1090, 1090, 655], None, 3.5, code=OLD, zone="V", structure=structure)
    load = along_x(keys)[0].load
    assert load.base_shear_kN == approx(382.73, abs=0.006)
    assert load.floor_force_kN == approx([36.77, 147.09, 198.87], abs=0.006)


def test_classroom_hospital():
    structure = {"importance": None, "occupancy": "hospital"}
    keys = storey_building(
        [50, 50], [2000, 1000], code=OLD, zone="III", structure=structure, analysis=SRSS
    )
    _, modal = along_x(keys)
    assert modal.period_s == approx([0.58619, 0.24281], abs=6e-6)
    assert modal.unscaled.storey_shear_kN == approx([3.6034, 2.548], abs=6e-4)


def test_classroom_delhi_at_two_per_cent_damping():
    keys = storey_building(
        [100] * 4, code=OLD, structure={"plan_x_m": 24}, analysis={"damping": 0.02}
    )
    result = design(keys | {"site": {"town": "Delhi", "soil": "medium"}})
    assert result.directions["x"].static.load.ah == approx(0.084)
    assert topic(result, "Vertical shaking")[0]["A_v"] == approx(0.056)


def test_infill_strut_of_a_published_calculation():
    panel = InfillPanel(3, 4, 0.23, 2750e3, 25000e3, 0.3**4 / 12)
    assert common.strut_width_m(panel) == approx(0.505, abs=6e-4)
