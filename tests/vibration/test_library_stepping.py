"""Time stepping, against closed forms, plain recurrences and each other."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from seiscode import InputError
from seiscode import vibration as vib

MASS = np.array([[2, 0.3], [0.3, 1]])
STIFFNESS, DAMPING = vib.chain_matrix([300, 100]), vib.chain_matrix([0.5, 3])


def misfit(found, expected):
    return np.abs(found - expected).max() / np.abs(expected).max()


@pytest.mark.parametrize(
    ("method", "order"),
    [("central_difference", 2), ("runge_kutta", 4), ("newmark", 2), ("wilson", 2), ("duhamel", 2)],
)
def test_every_method_closes_on_the_exact_one_at_its_own_order(method, order):
    def error(steps):
        time = np.linspace(0, 1, steps + 1)
        arguments = MASS, STIFFNESS, 1 / steps, np.outer(1 - time, [50, -20])
        options = {"ground": 9 * time, "damping": DAMPING, "u0": [0.1, 0], "v0": [0, 2]}
        found, exact = (
            vib.time_history(*arguments, **options, method=m) for m in (method, "exact")
        )
        return [misfit(vars(found)[name], part) for name, part in list(vars(exact).items())[1:]]

    assert np.log2(np.divide(error(200), error(400))) == pytest.approx(order, abs=0.15)


def test_central_difference_is_the_three_point_recurrence():
    """Chopra, Dynamics of Structures, central difference method."""
    m, c, k, dt, force = 2, 1.5, 90, 0.05, np.cos(np.arange(30))
    u = [0.1 - dt * 0.4 + dt**2 / 2 * (force[0] - c * 0.4 - k * 0.1) / m, 0.1]
    for f in force[:-1]:
        known = f - (m / dt**2 - c / 2 / dt) * u[-2] - (k - 2 * m / dt**2) * u[-1]
        u.append(known / (m / dt**2 + c / 2 / dt))
    run = vib.time_history(m, k, dt, force, damping=c, u0=0.1, v0=0.4, method="central_difference")
    assert run.displacement == pytest.approx(u[1:], abs=1e-12)


def test_wilson_matches_bathes_two_freedoms():
    """Bathe, Finite Element Procedures, the Wilson θ example of chapter 9."""
    force = np.tile([0, 10], (7, 1))
    run = vib.time_history([2, 1], [[6, -2], [-2, 4]], 0.28, force, method="wilson", theta=1.4)
    printed = [[0.00605, 0.0525, 0.196, 0.490, 0.952, 1.54], [0.366, 1.34, 2.64, 3.92, 4.88, 5.31]]
    assert pytest.approx(np.array(printed), rel=3e-3) == run.displacement[1:].T


def largest_step(*system, **options):
    with pytest.raises(InputError, match="largest stable step") as refusal:
        vib.time_history(*system, 50, ground=[0, 0], **options)
    return float(re.search(r"step is (\S+)\.$", str(refusal.value))[1])


@pytest.mark.parametrize(
    ("options", "radians"),
    [
        ({"method": "central_difference"}, 2),
        ({"method": "runge_kutta"}, 8**0.5),
        ({"method": "newmark", "beta": 1 / 6}, 12**0.5),
        ({"method": "wilson", "theta": 1}, 12**0.5),
    ],
)
def test_the_step_offered_is_the_known_limit(options, radians):
    assert largest_step(1, 49, **options) == pytest.approx(radians / 7, rel=5e-4)


@pytest.mark.parametrize(
    "options",
    [
        {"method": "central_difference"},
        {"method": "runge_kutta"},
        {"method": "newmark", "beta": 0.1, "gamma": 0.7},
        {"method": "wilson", "theta": 1.2},
    ],
)
def test_with_damping_the_step_offered_is_where_growth_begins(options, monkeypatch):
    options = {**options, "damping": DAMPING}
    step = largest_step(MASS, STIFFNESS, **options)

    def last(dt):
        run = vib.time_history(MASS, STIFFNESS, dt, np.zeros((900, 2)), u0=[1, 0], **options)
        return np.abs(run.displacement[-10:]).max()

    assert last(step * 0.99) < 0.1
    last(step)
    monkeypatch.setattr("seiscode.vibration._stepping._check_step", lambda *_: None)
    assert last(step * 1.02) > 10


@pytest.mark.parametrize("method", ["exact", "newmark", "wilson"])
def test_some_methods_take_any_step(method):
    run = vib.time_history(1, 1e4, 1, [1e4] * 400, damping_ratio=0.5, method=method)
    assert run.displacement[-1] == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(
    ("ratio", "expected"),
    [
        (0.6, lambda t: np.exp(-3 * t) * (np.cos(4 * t) + 1.25 * np.sin(4 * t))),
        (1, lambda t: np.exp(-5 * t) * (1 + 7 * t)),
        (1.25, lambda t: 1.6 * np.exp(-2.5 * t) - 0.6 * np.exp(-10 * t)),
    ],
)
def test_viscous_free_vibration_at_any_damping(ratio, expected):
    options = {"u0": 1, "v0": 2, "damping_ratio": ratio}
    stepped = vib.time_history(2, 50, 0.1, np.zeros(20), **options)
    free = vib.free_vibration(2, 50, stepped.time, **options)
    assert free.displacement == pytest.approx(expected(free.time))
    assert stepped.displacement == pytest.approx(free.displacement)
    assert stepped.velocity == pytest.approx(free.velocity)


@settings(max_examples=15)
@given(st.integers(-9, 9), st.integers(-12, 12))
def test_coulomb_friction_follows_the_equation_of_motion(u0, v0):
    def turn(t, state):
        return state[1]

    t, u, v, turn.terminal = 0, u0, v0, True
    while v or abs(4 * u) > 5.3:
        way = np.sign(v or -u)
        turn.direction = -way
        options = {"events": turn, "method": "DOP853", "rtol": 1e-9, "atol": 1e-9}
        leg = solve_ivp(lambda _, z, w=way: [z[1], -4 * z[0] - 5.3 * w], (t, 99), [u, v], **options)
        found = vib.free_vibration(1, 4, leg.t, u0=u0, v0=v0, friction=5.3)
        assert np.array([found.displacement, found.velocity]) == pytest.approx(leg.y, abs=1e-6)
        t, u, v = leg.t[-1], leg.y[0, -1], 0
    end = vib.free_vibration(1, 4, t + 9, u0=u0, v0=v0, friction=5.3)
    found = [end.stop_time, end.stop_displacement, *end.displacement, *end.velocity]
    assert found == pytest.approx([t, u, u, 0], abs=1e-6)


def test_a_loss_factor_gives_back_its_decay():
    loss = vib.loss_factor_from_decay(1.25)
    swing = vib.free_vibration(1, 1, np.linspace(5, 7, 201), u0=1, loss_factor=loss)
    assert swing.displacement.max() == pytest.approx(1 / 1.25, rel=1e-3)


def test_the_generalised_cantilever_has_its_closed_forms():
    extras = {"compression": 0.5, "point_masses": [(3, 7)], "springs": [(2, 8)]}
    post = vib.generalised_oscillator(3, lambda x: 1 - np.cos(np.pi * x / 6), 2, 5, **extras)
    assert post.mass == pytest.approx(6 * (1.5 - 4 / np.pi) + 7)
    assert post.stiffness == pytest.approx(5 * np.pi**4 / 32 / 27 + 8 / 4)
    assert post.geometric_stiffness == pytest.approx(0.5 * np.pi**2 / 24)
    assert post.participation * post.mass == pytest.approx(6 * (1 - 2 / np.pi) + 7)
    assert post.buckling_load == pytest.approx(post.stiffness * 24 / np.pi**2)
    stepped = vib.generalised_oscillator(1, lambda x: x**2, lambda x: x, lambda x: 1 + (x < 0.3))
    assert stepped.omega**2 == pytest.approx(4 * 1.3 * 6)


def test_the_true_shape_gives_the_true_frequency():
    one = vib.generalised_oscillator(4, lambda x: np.sin(np.pi * x / 4), 3, 50, compression=20)
    exact = vib.member_modes(vib.Beam(4, 50, 3, 20), ("pinned", "pinned"))
    assert one.omega == pytest.approx(exact.omega[0])


@pytest.mark.parametrize(("speed", "ratio"), [(0.3, 0.05), (1, 0), (2.5, 0.02)])
def test_a_moving_load_agrees_with_stepped_elements(speed, ratio):
    bars = [vib.Bar(i, i + 1, ea=1e4, ei=1, mass=1, compression=2) for i in range(30)]
    x = np.linspace(0, 1, 31)
    span = vib.frame_model(np.c_[x, 0 * x], bars, {0: "pinned", 30: "roller_x"}, divisions=1)
    speed *= np.sqrt(np.pi**2 - 2)
    time, force = np.arange(61) / 30 / speed, np.zeros((61, len(span.mass)))
    for node in range(1, 30):
        force[node, span.freedoms.index((node, "y"))] = 1
    modes = vib.natural_modes(span.mass, span.stiffness, 8)
    stepped = vib.modal_history(modes, time[1], force, damping_ratio=ratio)
    run = vib.moving_load(vib.Beam(1, 1, 1, 2), 1, speed, x=0.4, time=time, damping_ratio=ratio)
    assert misfit(stepped.displacement[:, span.freedoms.index((12, "y"))], run.displacement) < 3e-3


def test_a_crawling_load_gives_the_static_deflection():
    run = vib.moving_load(vib.Beam(2, 3, 1), 5, 1e-5, time=1e5)
    assert run.displacement == pytest.approx(5 * 8 / 48 / 3, rel=1e-4)


def test_earthquake_sizes():
    """Hanks and Kanamori (1979), Gutenberg and Richter (1956), and Richter's definition."""
    size = vib.earthquake_size(magnitude=6)
    assert size.moment_N_m == pytest.approx(1.122e18, rel=1e-3)
    assert (size.energy_J, size.yearly_count) == pytest.approx((6.31e13, 19.95), rel=1e-3)
    assert vib.earthquake_size(energy_J=1000 * size.energy_J).magnitude == pytest.approx(8)
    assert vib.earthquake_size(moment_N_m=1000 * size.moment_N_m).magnitude == pytest.approx(8)
    assert vib.local_magnitude(1) == pytest.approx(3)
