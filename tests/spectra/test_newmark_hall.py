"""Expected values are from Rajasekaran (2009), chapter 17, or worked by hand from its rules."""

import math
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seiscode.errors import InputError
from seiscode.report.notation import evaluate
from seiscode.spectra.demand_diagram import performance_point
from seiscode.spectra.newmark_hall import newmark_hall
from seiscode.units import G

PERIODS = [0.02, 0.06, 0.25, 0.55, 1, 5]
HALF_G = newmark_hall(0.5)
VARIANTS = [
    HALF_G,
    newmark_hall(0.3, 0.02, 50, ground="rock"),
    newmark_hall(0.3, 0.03, factors="broad_band", site="soft_sediment", component="vertical"),
    newmark_hall(0.4, pgv_m_s=0.6, pgd_m=0.02),
    newmark_hall(0.4, pgv_m_s=0.15, site="competent_rock"),
]


@pytest.mark.parametrize(
    ("percentile", "factors"), [(50, (2.12, 1.65, 1.39)), (84.1, (2.71, 2.30, 2.01))]
)
def test_factors_at_five_per_cent(percentile, factors):
    assert newmark_hall(1, 0.05, percentile).amplification == pytest.approx(factors, abs=5e-3)


def test_elastic_and_inelastic_ordinates():
    elastic = [0.5, 0.8080, 1.3531, 1.3531, 0.8990, 0.1477]
    assert HALF_G.psa_g(PERIODS) == pytest.approx(elastic, abs=5e-5)
    ductile = [0.5, 0.5055, 0.5114, 0.4086, 0.2247, 0.0369]
    assert HALF_G.yield_g(PERIODS, 4) == pytest.approx(ductile, abs=5e-5)


@pytest.mark.parametrize(("ductility", "yield_g"), [(1, 0.90), (2, 0.45), (4, 0.225), (8, 0.113)])
def test_table_17_7(ductility, yield_g):
    assert HALF_G.yield_g([1], ductility) == pytest.approx([yield_g], rel=6e-3)
    assert HALF_G.sd_m([1], ductility) == pytest.approx([0.2235], rel=1e-3)


def test_example_17_6_broad_band():
    spectrum = newmark_hall(0.308, factors="broad_band")
    assert spectrum.psa_g([0.033, 0.17]) == pytest.approx([0.308, 0.801], rel=5e-4)
    assert spectrum.sd_m([1]) * 2 * math.pi == pytest.approx([0.7135], rel=1e-4)
    assert spectrum.sd_m([6]) == pytest.approx([0.3943], rel=1e-4)


def test_broad_band_factors_are_interpolated():
    spectrum = newmark_hall(1, 0.06, factors="broad_band")
    assert spectrum.amplification == pytest.approx((2.25, 1.7, 1.3))


def test_example_17_9_mohraz():
    spectrum = newmark_hall(0.4, ground="medium_alluvium")
    assert (spectrum.pgv_m_s, spectrum.pgd_m) == pytest.approx((0.468, 0.435), abs=6e-4)


def test_mohraz_vertical_ratios_apply_to_the_vertical_pga():
    spectrum = newmark_hall(0.6, percentile=50, ground="rock", component="vertical")
    assert (spectrum.pga_g, spectrum.pgv_m_s) == pytest.approx((0.4, 0.284))
    assert spectrum.pgd_m == pytest.approx(6.1 * 0.284**2 / (0.4 * G))


@pytest.mark.parametrize(
    ("options", "factor"),
    [
        ({"component": "vertical"}, 2 / 3),
        ({"site": "competent_rock"}, 0.67),
        ({"site": "soft_sediment", "pgv_m_s": 0.6096, "pgd_m": 0.4572}, 1.5),
    ],
)
def test_site_and_vertical_scale_every_ordinate(options, factor):
    assert newmark_hall(0.5, **options).psa_g(PERIODS) == pytest.approx(
        factor * HALF_G.psa_g(PERIODS)
    )


def test_the_ends_are_the_ground_peaks():
    assert HALF_G.psa_g([0]) == [0.5]
    amplified = 0.4572 * (2.73 - 0.45 * math.log(5))
    assert HALF_G.sd_m([0, 10, math.sqrt(330), 33, 100]) == pytest.approx(
        [0, amplified, math.sqrt(amplified * 0.4572), 0.4572, 0.4572]
    )


def test_a_high_velocity_line_drops_out():
    spectrum = newmark_hall(0.4, pgv_m_s=0.6, pgd_m=0.02)
    assert spectrum.corner_periods_s.c == spectrum.corner_periods_s.d
    assert spectrum.sd_m([0.5, 5]) == pytest.approx(0.02 * spectrum.amplification[2])


@given(spectrum=st.sampled_from(VARIANTS), ductility=st.floats(1, 30))
def test_spectra_have_no_jump_and_fall_with_ductility(spectrum, ductility):
    periods = np.geomspace(0.01, 50, 4000)
    strength = spectrum.yield_g(periods, ductility)
    assert np.abs(np.diff(np.log(strength))).max() < 0.03
    assert (spectrum.yield_g(periods, ductility + 0.5) <= strength * (1 + 1e-12)).all()


@pytest.mark.parametrize("spectrum", VARIANTS)
def test_each_formula_gives_its_value(spectrum):
    steps = (
        spectrum.working
        + performance_point(spectrum, 0.1, period_s=0.8).working
        + performance_point(spectrum, 0.1, yield_displacement_m=0.03).working
    )
    worked = [step for step in steps if step.formula]
    assert len(worked) >= 12
    for step in worked:
        assert evaluate(step.formula, dict(step.numbers)) == pytest.approx(step.value), step.symbol


@pytest.mark.parametrize(
    ("period", "yield_g", "ductility"),
    [(0.06, 0.5055, 4), (0.25, 0.5114, 4), (0.55, 0.4086, 4), (1, 0.1124, 8), (1, 1.798, 0.5)],
)
def test_performance_point(period, yield_g, ductility):
    at_yield_m = yield_g * G * (period / (2 * math.pi)) ** 2
    point = performance_point(HALF_G, yield_g, yield_displacement_m=at_yield_m)
    assert point.period_s == pytest.approx(period)
    assert point.ductility == pytest.approx(ductility, rel=1e-3)
    assert point.sd_m == pytest.approx(ductility * at_yield_m, rel=1e-3)
    assert point.acc_g == pytest.approx(yield_g * min(1, ductility), rel=1e-3)


def test_demand_curves_pass_through_the_performance_point():
    point = performance_point(HALF_G, 0.5, period_s=0.3)
    curve = HALF_G.yield_g(0.3, point.ductility)[0], HALF_G.sd_m(0.3, point.ductility)[0]
    assert curve == pytest.approx((0.5, point.sd_m))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: newmark_hall(0), "PGA in g is 0"),
        (lambda: newmark_hall(math.nan), "not a finite"),
        (lambda: newmark_hall(0.3, 0), "from 0.005 to 0.2"),
        (lambda: newmark_hall(0.3, 5), "0.05 for 5 %"),
        (lambda: newmark_hall(0.3, percentile=90), "50 or 84.1"),
        (lambda: newmark_hall(0.3, percentile=50, factors="broad_band"), "no median"),
        (lambda: newmark_hall(0.3, ground="aluvium"), 'Did you mean "alluvium"'),
        (lambda: newmark_hall(0.3, ground="rock", site="firm"), "not both"),
        (lambda: newmark_hall(0.3, pgv_m_s=35), "PGV in m/s"),
        (lambda: newmark_hall(0.3, pgv_m_s=0.01), "corners Tc and Td"),
        (lambda: newmark_hall(0.3, pgd_m=-1), "above zero"),
        (lambda: HALF_G.psa_g([-1]), "Period 1 is -1"),
        (lambda: HALF_G.yield_g([1], 0.5), "Ductility is 0.5"),
        (lambda: performance_point(HALF_G, 0.2), "either the period"),
        (lambda: performance_point(HALF_G, 0.2, period_s=0.02), "at least 0.5 g"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_numba_is_not_imported():
    code = "import sys, seiscode.spectra.demand_diagram; print('numba' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
