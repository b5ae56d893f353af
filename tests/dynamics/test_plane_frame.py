import numpy as np
import pytest
from scipy.linalg import eigh

from seiscode.dynamics.plane_frame import (
    Bar,
    End,
    PlaneFrame,
    condense,
    vertical_stiffness_kN_per_m,
)


def at(level, x):
    return End(level, x, x)


def regular(xs, levels):
    """Equal members that do not stretch, columns first."""
    floors = range(1, len(levels))
    bars = [Bar(at(i - 1, x), at(i, x), 1e9, 1.0) for i in floors for x in xs]
    bars += [Bar(at(i, xs[k]), at(i, x), 0.0, 1.0) for i in floors for k, x in enumerate(xs[1:])]
    return PlaneFrame(levels, tuple(bars))


def test_rajasekaran_example_18_10():
    stiffness = condense(regular((0, 2), (0, 1, 2))).stiffness_kN_per_m
    np.testing.assert_allclose(stiffness, [[37.15069, -15.12329], [-15.12329, 10.19178]], rtol=1e-6)
    squares = eigh(stiffness, np.diag([1, 0.5]), eigvals_only=True)
    assert np.sqrt(squares) == pytest.approx([2.407311, 7.192990], rel=1e-6)


def test_rajasekaran_table_20_3_by_the_stiffness_method():
    frame = condense(regular((0, 10, 16), (0, 4, 8)))
    sway = frame.sway_m(np.array([12.0, 6.0]))
    assert (frame.axial_kN @ sway)[:3] == pytest.approx([2.0211, 3.1685, -5.1896], abs=1e-4)
    assert (frame.shear_kN @ sway)[:3] == pytest.approx([5.2811, 6.8216, 5.8973], abs=1e-4)
    moments = (frame.start_moment_kN_m @ sway)[:3]
    assert moments == pytest.approx([13.9255, 15.9795, 14.7471], abs=1e-4)


def test_cantilever_bends_and_shears():
    frame = PlaneFrame((0, 3), (Bar(at(0, 0), at(1, 0), 1e6, 9e4, 2e4),))
    assert condense(frame).stiffness_kN_per_m[0, 0] == pytest.approx(1 / (27 / 27e4 + 3 / 2e4))


@pytest.mark.parametrize(
    ("hinges", "expected"), [((0, 0), 12), ((1, 0), 3), ((0, 1), 3), ((1, 1), 0)]
)
def test_hinged_columns_under_a_rigid_beam(hinges, expected):
    columns = [Bar(at(0, x), at(1, x), 1e9, 1.0, np.inf, *hinges) for x in (0, 1)]
    frame = PlaneFrame((0, 1), (*columns, Bar(at(1, 0), at(1, 1), 0.0, 1e8)))
    assert condense(frame).stiffness_kN_per_m[0, 0] == pytest.approx(2 * expected, abs=1e-5)


def test_brace_gives_ea_cos_squared_over_length():
    frame = PlaneFrame((0, 3), (Bar(at(0, 0), at(1, 4), 1000.0), Bar(at(0, 4), at(1, 4), 1e12)))
    assert condense(frame).stiffness_kN_per_m[0, 0] == pytest.approx(1000 * 0.8**2 / 5)


def test_midspan_of_a_simple_beam():
    props = [Bar(at(0, x), at(1, x), 1e12) for x in (0, 6)]
    halves = [Bar(at(1, x), at(1, x + 3), 0.0, 900.0) for x in (0, 3)]
    stiffness = vertical_stiffness_kN_per_m(PlaneFrame((0, 3), (*props, *halves)), at(1, 3))
    assert stiffness == pytest.approx(48 * 900 / 6**3)


def test_the_sparse_solver_of_large_frames_agrees_with_the_dense_one(monkeypatch):
    frame = regular((0, 10, 16), (0, 4, 8, 11))
    dense = condense(frame).stiffness_kN_per_m
    monkeypatch.setattr("seiscode.dynamics.plane_frame._MOST_DENSE_DOFS", 0)
    np.testing.assert_allclose(condense(frame).stiffness_kN_per_m, dense, rtol=1e-8)
