"""Systems of matrices: every route to the modes and to a response gives the same answer."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from seiscode import vibration as vib
from seiscode.dynamics import plane_frame
from seiscode.dynamics.modes import solve_modes

few = settings(max_examples=12)
chains = st.lists(st.tuples(st.floats(0.5, 5), st.floats(50, 500)), min_size=1, max_size=6).map(
    lambda storeys: np.array(storeys).T
)


@few
@given(chains, st.sampled_from([1e-9, 1, 1e9]))
def test_every_method_finds_the_same_modes_in_any_units(chain, unit):
    masses, springs = chain[0] * unit, chain[1] / unit
    stiffness = vib.chain_matrix(springs)
    modes = vib.natural_modes(masses, stiffness)
    assert modes.omega / solve_modes(masses, stiffness).omega_rad_s == pytest.approx(1)
    assert modes.effective_mass().sum() / masses.sum() == pytest.approx(1)
    for other in (
        vib.holzer(masses, springs),
        vib.transfer_matrices(masses, springs),
        vib.power_iteration(masses, stiffness, len(masses)),
        vib.assumed_modes(masses, stiffness, np.tri(len(masses))),
    ):
        assert other.omega / modes.omega == pytest.approx(1)
        assert other.shapes * unit**0.5 == pytest.approx(modes.shapes * unit**0.5, abs=1e-6)
    uppers = [vib.rayleigh_bound(masses, stiffness, refinements=n) for n in range(4)]
    ladder = np.array([*uppers, modes.omega[0], vib.dunkerley_bound(masses, stiffness)])
    assert (np.diff(ladder * unit) < 1e-10).all()


def test_a_tall_tapered_chain_keeps_its_highest_shapes():
    masses, springs = np.linspace(1, 2, 60), np.linspace(900, 100, 60)
    expected = vib.natural_modes(masses, vib.chain_matrix(springs)).shapes
    assert vib.holzer(masses, springs).shapes == pytest.approx(expected, abs=1e-8)


def test_a_free_chain_has_its_closed_form():
    expected = 2 * np.sin(np.arange(6) * np.pi / 12)
    free = vib.natural_modes([1] * 6, vib.chain_matrix([0] + [1] * 5), free=True)
    for modes in (free, vib.holzer([1] * 6, [1] * 5), vib.transfer_matrices([1] * 6, [1] * 5)):
        assert modes.omega == pytest.approx(expected)
    pushed = vib.modal_history(free, 0.5, np.ones((5, 6)))
    assert pushed.displacement[-1] == pytest.approx(2)


def test_power_iteration_finds_modes_that_a_uniform_shape_lacks():
    assert vib.power_iteration([1, 1], [[2, 1], [1, 2]], 2).omega ** 2 == pytest.approx([1, 3])


@few
@given(chains, st.floats(0, 0.9), st.integers(0, 99))
def test_all_the_modes_give_the_direct_history(chain, ratio, seed):
    size, draw = len(chain[0]), np.random.default_rng(seed).normal
    system = np.diag(chain[0]) + 0.1, vib.chain_matrix(chain[1])
    loads = {"force": draw(size=(20, size)), "ground": draw(size=(20, 2)), "damping_ratio": ratio}
    loads |= {"influence": draw(size=(size, 2)), "u0": draw(size=size), "v0": draw(size=size)}
    direct = vib.time_history(*system, 0.07, **loads)
    for method in ("superposition", "acceleration"):
        modal = vib.modal_history(vib.natural_modes(*system), 0.07, **loads, method=method)
        for name, part in vars(direct).items():
            np.testing.assert_allclose(vars(modal)[name], part, atol=1e-8)


def test_mode_acceleration_mends_a_truncated_history():
    system, force = ([1] * 5, vib.chain_matrix([400] * 5)), np.zeros((200, 5))
    force[:, 0] = np.sin(np.arange(200) * 0.02)
    exact = vib.time_history(*system, 0.02, force).displacement
    first = vib.natural_modes(*system, 1)
    plain, corrected = (
        np.abs(vib.modal_history(first, 0.02, force, method=method).displacement - exact).max()
        for method in ("superposition", "acceleration")
    )
    assert corrected < plain / 10


def test_classical_damping_gives_real_modes_and_the_direct_steady_response():
    modes = vib.natural_modes([2, 1.5, 1], vib.chain_matrix([1800, 1200, 600]))
    damping = vib.rayleigh_damping(modes, 0.05, (0, 2))
    damped = vib.complex_modes(modes.mass, modes.stiffness, damping.matrix)
    assert damped.omega == pytest.approx(modes.omega)
    assert damped.damping_ratio == pytest.approx(damping.ratios)
    assert damped.shapes / damped.shapes[0] == pytest.approx(modes.shapes / modes.shapes[0])
    direct = np.linalg.solve(modes.stiffness + 30j * damping.matrix - 900 * modes.mass, [1, 0, 2])
    steady = vib.harmonic_response(modes, [1, 0, 2], 30, damping_ratio=damping.ratios)
    assert steady == pytest.approx(direct)


def test_moving_supports_act_as_forces_through_their_springs():
    whole, time = vib.chain_matrix([0, 30, 50, 20]), np.linspace(0, 2, 1001)
    inner, ground = whole[1:3, 1:3], np.c_[np.ones_like(time), -3 * time]
    influence = vib.support_influence(whole, [0, 3])
    shaken = vib.time_history([1, 2], inner, 0.002, ground=ground, influence=influence)
    pulled = vib.time_history([1, 2], inner, 0.002, np.c_[30 * time**2 / 2, -20 * time**3 / 2])
    np.testing.assert_allclose(shaken.total_displacement, pulled.displacement, atol=1e-5)
    np.testing.assert_allclose(shaken.total_acceleration, pulled.acceleration, atol=1e-3)


def test_a_turning_base_loads_an_inverted_l_by_its_lever_arms():
    bars = [vib.Bar(0, 1, ea=1e8, ei=100), vib.Bar(1, 2, ea=1e8, ei=100)]
    frame = vib.frame_model([(0, 0), (0, 3), (2, 3)], bars, {0: "fixed"}, point_masses={2: 5})
    modes = vib.natural_modes(frame.mass, frame.stiffness)
    options = {"influence": frame.influence("rotation"), "damping_ratio": 0.5}
    settled = vib.modal_history(modes, 50, ground=[1, 1], **options).displacement[-1]
    # The tip's inertia is 15 to the right and 10 down, on a post of height 3 with an arm of 2.
    sway = (15 * 3**3 / 3 + 10 * 2 * 3**2 / 2) / 100
    assert settled[frame.freedoms.index((1, "x"))] == pytest.approx(sway, rel=1e-5)


def test_a_frame_has_the_stiffness_that_the_design_solver_finds():
    foot, head = ([plane_frame.End(level, x, x) for x in (0.0, 5.0)] for level in (0, 1))
    drawn = [(foot[0], head[0]), (foot[1], head[1]), (head[0], head[1])]
    bars = (*(plane_frame.Bar(*ends, 900, 40, 300) for ends in drawn),)
    bars += (plane_frame.Bar(foot[0], head[1], 70),)
    expected = plane_frame.condense(plane_frame.PlaneFrame((0, 3), bars)).stiffness_kN_per_m
    members = [(0, 2, 900), (1, 3, 900), (2, 3, 1e10)]
    ours = [vib.Bar(*member, ei=40, shear_ga=300) for member in members] + [vib.Bar(0, 3, 70)]
    frame = vib.frame_model([(0, 0), (5, 0), (0, 3), (5, 3)], ours, {0: "fixed", 1: "fixed"})
    found = vib.condense(frame.stiffness, [frame.freedoms.index((2, "x"))]).stiffness
    assert found == pytest.approx(expected)


def test_results_are_frozen_and_arguments_are_left_alone():
    mass = np.eye(2)
    modes = vib.natural_modes(mass, [[2, -1], [-1, 1]])
    mass[0, 0] = 5
    assert modes.mass[0, 0] == 1
    with pytest.raises(ValueError, match="read-only"):
        modes.shapes[0, 0] = 1
    with pytest.raises(AttributeError):
        modes.omega = 1
