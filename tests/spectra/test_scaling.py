from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seiscode.spectra.period_grid import checked_periods
from seiscode.spectra.scaling import best_fit, choose_suite, pairs_to_swap


def test_best_fit_by_hand():
    factors, misfits = best_fit(np.array([[0.5, 0.5], [1.0, 4.0]]))
    assert factors == pytest.approx([2, 0.5])
    assert misfits == pytest.approx([0, np.log(2)])


def test_records_that_share_a_trough_are_not_taken_together():
    ratios = np.array([[0.8, 1.25], [0.79, 1.27], [1.3, 0.77]])
    suite = choose_suite(ratios, 2, 0.1, 4)
    assert 2 in suite.members
    assert suite.lift < 1


def test_others_make_up_for_a_record_at_the_cap():
    """By hand: (2 × 0.5 × 0.5 + f × 0.5) / 2 = 1 would need f = 3, so f stops at the cap too."""
    short = choose_suite(np.array([[0.25, 1.0], [0.5, 2.0]]), 2, 0.1, 2)
    assert short.factors == (2, 2)
    enough = choose_suite(np.array([[0.25, 1.0], [1.0, 4.0]]), 2, 0.1, 2)
    assert enough.factors == pytest.approx((2, 1.5), abs=0.0011)


@given(st.integers(0, 10_000), st.integers(1, 6), st.floats(1.0, 5.0))
def test_the_mean_just_covers_the_target_unless_the_cap_forbids(seed, count, most):
    rng = np.random.default_rng(seed)
    ratios = np.exp(rng.normal(0, 0.3, (8, 20)) + rng.normal(0, 0.4, (8, 1)))
    suite = choose_suite(ratios, count, 0.1, most)
    factors = np.array(suite.factors)
    lowest = (factors @ ratios[list(suite.members)]).min() / count
    assert len(set(suite.members)) == count
    assert factors.max() <= most
    assert 1 <= lowest < 1.002 or (lowest < 1 and factors == pytest.approx(most))


def test_the_choice_is_near_the_best_of_all_suites():
    ratios = np.exp(np.random.default_rng(3).normal(0, 0.3, (10, 12)))
    fitted = ratios * best_fit(ratios)[0][:, None]

    def scatter(rows):
        return np.mean(np.log(fitted[list(rows)] / fitted[list(rows)].mean(axis=0).min()) ** 2)

    best = min(map(scatter, combinations(range(10), 4)))
    assert scatter(choose_suite(ratios, 4, 0.01, 100).members) <= 1.05 * best


def test_the_grid_holds_the_ends_and_the_corners():
    grid = checked_periods(0.2, 1.5, (0.1, 0.55, 4))
    assert (grid[0], grid[-1]) == (0.2, 1.5)
    assert 0.55 in grid
    assert (grid[1:] / grid[:-1]).max() < 1.006


def test_pairs_are_turned_so_that_neither_direction_gets_every_weak_component():
    strong_first = np.array([[[2.0, 2.0], [0.5, 0.5]]] * 4)
    assert len(pairs_to_swap(strong_first)) == 2
    assert pairs_to_swap(np.array([strong_first[0], strong_first[0, ::-1]])) == []
