"""Nonlinear history against OpenSees, closed forms and its own energy."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from seiscode.dynamics.recorder import Recorder, at_sub_steps
from seiscode.dynamics.storeys import Storeys, Viscosity, shake_storeys
from seiscode.errors import InputError
from seiscode.jobs.history import nonlinear
from seiscode.jobs.history.report.data import history_data
from seiscode.motion.record import Record
from seiscode.units import G
from tests.buildings import design, drawn_building, storey_building
from tests.shaken import (
    CORRALITOS,
    EL_CENTRO,
    PACOIMA,
    build_twin,
    excite_twin,
    peaks,
    record,
    shake,
    tapered,
    with_storeys,
)

BEARINGS = {
    "floor_weight_kN": 4500.0,
    "initial_stiffness_kN_per_m": 130_000.0,
    "yield_force_kN": 1300.0,
    "post_yield_ratio": 0.1,
    "damper_kN_s_per_m": 400.0,
    "bearing_height_m": 4.0,
}
CASES = {
    "elasto-plastic": (tapered(5, 0.2, 0.0), EL_CENTRO, False),
    "P-delta and dampers": (
        with_storeys(tapered(10, 0.1, 0.03), damper_x_kN_s_per_m=2000),
        CORRALITOS[0],
        True,
    ),
    "isolated": (tapered(4, 0.2, 0.05, isolation=BEARINGS), PACOIMA, True),
}


def drifts_by_opensees(ops, keys, ground, p_delta, seconds):
    """The twin is built from the keys, and finds its own periods for the damping."""
    order = ("weight_kN", "height_m", "stiffness_x_kN_per_m", "strength_x_kN")
    order += ("post_yield_ratio", "damper_x_kN_s_per_m")
    rows = [[storey.get(key, 0) for key in order] for storey in keys["storeys"]]
    weight, _, stiffness, *_ = np.transpose(rows)
    build_twin(ops, weight / G, stiffness)
    first, second = np.sqrt(ops.eigen("-fullGenLapack", 2))
    if bearings := keys.get("isolation"):
        inherent, on_mass = np.append(0, 0.1 / first * stiffness), 0.0
        order = ("floor_weight_kN", "bearing_height_m", "initial_stiffness_kN_per_m")
        order += ("yield_force_kN", "post_yield_ratio", "damper_kN_s_per_m")
        rows.insert(0, [bearings[key] for key in order])
    else:
        inherent = 0.1 / (first + second) * stiffness
        on_mass = 0.1 * first * second / (first + second)
    weight, height, stiffness, strength, hardening, dampers = np.transpose(rows)
    lean = p_delta * np.cumsum(weight[::-1])[::-1] / height
    build_twin(ops, weight / G, stiffness, strength, hardening, lean, inherent + dampers)
    ops.rayleigh(on_mass, 0.0, 0.0, 0.0)
    excite_twin(ops, ground.acc_m_s2, ground.dt_s)
    step_s, floors = 0.0025, []
    for _ in range(round(seconds / step_s)):
        assert ops.analyze(1, step_s) == 0
        floors.append([ops.nodeDisp(i + 1, 1) for i in range(len(rows))])
    return np.diff(floors, prepend=0)


@pytest.mark.parametrize("name", CASES)
def test_drifts_agree_with_opensees(name, opensees):
    keys, file, p_delta = CASES[name]
    whole = record(file)
    ground = Record("", np.append(whole.acc_m_s2[: round(14 / whole.dt_s)], 0), whole.dt_s)
    result = shake(keys, [ground], nonlinear=True, p_delta=p_delta)
    run = result.directions["x"].runs[0]
    theirs = drifts_by_opensees(opensees, keys, ground, p_delta, run.reached_s)
    assert run.outcome == "completed"
    assert run.peaks["ductility"][result.above].max() > 1.5
    assert run.peaks["drift_m"] == pytest.approx(np.abs(theirs).max(axis=0), rel=0.005)
    last = result.directions["x"].traces.storeys["drift_m"][-1]
    assert last == pytest.approx(theirs[-1], abs=0.005 * run.peaks["drift_m"].max())
    assert 0 < run.energy_imbalance < 0.001


def test_a_sudden_steady_load_by_closed_form():
    """Undamped and elasto-plastic under 3/4 of its strength: μ = 1 / (2 (1 − 3/4)) = 2."""
    keys = with_storeys(storey_building([G], [100.0]), strength_x_kN=2.0)
    steady = Record("", np.full(2001, -1.5), 0.005)
    found = peaks(shake(keys, [steady], nonlinear=True, damping=0))
    assert found["ductility"] == pytest.approx([2], rel=0.002)
    assert found["storey_shear_kN"] == pytest.approx([2])
    assert found["residual_drift_m"] == pytest.approx([0.02], rel=0.004)
    assert found["yielding_energy_kNm"] == pytest.approx([2 * 0.02], rel=0.004)


def test_storeys_too_strong_to_yield_give_the_linear_history():
    keys = with_storeys(tapered(6, 50), damper_x_kN_s_per_m=1500)
    linear = peaks(shake(keys, damping_model="rayleigh"))
    found = peaks(shake(keys, nonlinear=True))
    for name, values in linear.items():
        assert found[name] == pytest.approx(values, rel=0.005), name
    assert not found["residual_drift_m"].round(12).any()


@settings(max_examples=15)
@given(st.integers(1, 12), st.floats(0.03, 0.5), st.floats(0, 0.5), st.booleans())
def test_energy_balances_and_springs_keep_to_their_law(count, coefficient, hardening, p_delta):
    result = shake(tapered(count, coefficient, hardening), nonlinear=True, p_delta=p_delta)
    found = result.directions["x"]
    assert found.runs[0].energy_imbalance < 0.01
    storeys, traces = found.setup.storeys, found.traces.storeys
    plastic = traces["storey_shear_kN"] - hardening * storeys.stiffness_kN_per_m * traces["drift_m"]
    assert (np.abs(plastic) <= (1 - hardening) * storeys.yield_kN * (1 + 1e-8)).all()


def test_a_coarse_step_shows_in_the_energy():
    keys = tapered(2, 0.3, 0.0, stiffness=4e6)
    coarse = shake(keys, nonlinear=True, sub_steps=1)
    assert coarse.directions["x"].runs[0].energy_imbalance > 0.01
    assert "energy is out" in coarse.warnings[0]
    assert not shake(keys, nonlinear=True).warnings


def test_collapse_is_reported_where_gravity_takes_the_last_strength():
    keys = with_storeys(storey_building([1000.0], [4000.0], 4.0), strength_x_kN=30.0)
    result = shake(keys, [record(), record(PACOIMA)], nonlinear=True, p_delta=True, scale="0.05,1")
    survived, fallen = result.directions["x"].runs
    assert (survived.outcome, fallen.outcome, result.traced) == ("completed", "collapsed", 1)
    assert fallen.peaks["drift_m"] == pytest.approx([30 * 4 / 1000], rel=0.05)
    data = history_data(result)
    assert (data["outcome"], data["verdict"]) == ("collapsed", "fail")
    assert data["directions"]["x"]["mean"] is None
    assert "history" not in data["directions"]["x"]["side_by_side"]
    assert shake(keys, [record(PACOIMA)], nonlinear=True).outcome == "completed"


def test_a_building_that_cannot_stand_is_refused():
    keys = with_storeys(storey_building([1000.0], [200.0], 4.0), strength_x_kN=30.0)
    with pytest.raises(InputError, match="collapses under its own weight"):
        shake(keys, nonlinear=True, p_delta=True)


def test_steps_that_will_not_converge_are_halved():
    ones = np.ones(6)
    storeys = Storeys(ones, 3 * ones, 4e4 * ones, 0.8 * np.arange(6, 0, -1), 0.02 * ones, 0 * ones)
    ground = record().acc_m_s2

    def run(sub_steps, most_iterations):
        fine = at_sub_steps(ground[:, None], sub_steps)[:, 0]
        recorder = Recorder(6 * 6 + 7, len(fine) - 1)
        viscosity = Viscosity(0.5, 20 * ones, 0 * ones)
        ending = shake_storeys(
            storeys, viscosity, fine, 0.02 / sub_steps, recorder, most_iterations
        )
        return ending, recorder.peaks[5]

    (halved, roof), (plain, expected) = run(8, 2), run(8, 12)
    assert (halved.outcome, plain.halvings) == ("completed", 0)
    assert halved.halvings > 10
    assert roof == pytest.approx(expected, rel=0.005)


def test_a_step_that_never_converges_is_reported(monkeypatch):
    """One iteration is too few for a spring that hovers at yield."""
    monkeypatch.setattr(nonlinear, "shake_storeys", lambda *given: shake_storeys(*given, 1))
    result = shake(tapered(3), nonlinear=True)
    assert (result.outcome, result.verdict) == ("not_converged", "incomplete")
    assert "did not converge" in result.warnings[0]
    assert history_data(result)["directions"]["x"]["runs"][0]["reached_s"] < 3


def test_linear_bearings_under_a_stiff_building_are_one_oscillator():
    """Chopra's spectrum of El Centro gives 7.47 in at 2 s and 2 % damping."""
    mass_t, omega = 300.0, np.pi
    bearings = {
        "floor_weight_kN": 100 * G,
        "initial_stiffness_kN_per_m": mass_t * omega**2,
        "damper_kN_s_per_m": 2 * 0.02 * mass_t * omega,
    }
    keys = storey_building([100 * G] * 2, [1e7] * 2, isolation=bearings)
    data = history_data(shake(keys, nonlinear=True))
    assert data["isolation"]["peak_drift_m"] == pytest.approx(7.47 * 0.0254, rel=0.005)
    assert len(data["peak_displacement_m"]) == 2


def test_methods_that_ignore_isolators_and_dampers_say_so():
    keys = with_storeys(tapered(3, isolation=BEARINGS), damper_y_kN_s_per_m=100)
    isolation, dampers = design(keys).warnings[:2]
    assert "ignore the isolation storey" in isolation
    assert "ignore the added dampers" in dampers
    linear = shake(keys)
    assert "ignores the isolation storey" in linear.warnings[0]
    assert linear.verdict != "pass"


@pytest.mark.parametrize("key", ["floor_weight_kN", "yield_force_kN", "post_yield_ratio"])
def test_half_given_isolation_is_refused(key):
    bearings = {name: value for name, value in BEARINGS.items() if name != key}
    with pytest.raises(InputError, match=key):
        design(tapered(2, isolation=bearings))


def test_a_drawn_building_is_reduced_and_says_so():
    keys = with_storeys(drawn_building(3), strength_x_kN=1500)
    result = shake(keys, nonlinear=True)
    assert any("reduced to its storey stiffnesses" in line for line in result.assumptions)
    assert peaks(result)["storey_shear_kN"][0] == pytest.approx(1500)
