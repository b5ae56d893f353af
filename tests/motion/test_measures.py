"""Integration and intensity measures against closed forms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seiscode.motion.measures import fourier_spectrum, intensity_measures
from seiscode.motion.record import Record
from seiscode.units import G

DT = 0.001
TIME = np.arange(20_001) * DT


@given(st.floats(-5, 5), st.floats(-5, 5), st.floats(-1, 1), st.floats(-1, 1))
def test_integration_of_a_ramp_is_exact_at_any_step(a, slope, v0, d0):
    t = np.arange(7) * 0.5
    record = Record("", a + slope * t, 0.5, initial_velocity_m_s=v0, initial_displacement_m=d0)
    np.testing.assert_allclose(record.velocity_m_s, v0 + a * t + slope * t**2 / 2, atol=1e-12)
    expected = d0 + v0 * t + a * t**2 / 2 + slope * t**3 / 6
    np.testing.assert_allclose(record.displacement_m, expected, atol=1e-12)


def test_a_cosine():
    peak, omega = 0.1 * G, 4 * np.pi
    measures = intensity_measures(Record("", peak * np.cos(omega * TIME), DT))
    assert (measures.pga_g, measures.pga_time_s) == pytest.approx((0.1, 0))
    assert measures.pgv_m_s == pytest.approx(peak / omega, rel=1e-4)
    assert measures.pgd_m == pytest.approx(2 * peak / omega**2, rel=1e-4)
    assert measures.arias_m_s == pytest.approx(np.pi / (2 * G) * peak**2 * 10)
    assert measures.cav_m_s == pytest.approx(2 / np.pi * peak * 20, rel=1e-4)
    assert measures.mean_period_s == pytest.approx(0.5, rel=0.01)
    assert not measures.drifts


def test_durations_of_a_ramp():
    measures = intensity_measures(Record("", 0.2 * G * TIME / 20, DT))  # Arias grows as t³.
    start, middle, end = 20 * np.cbrt([0.05, 0.75, 0.95])
    assert measures.significant_duration_5_75_s == pytest.approx(middle - start)
    assert measures.significant_duration_5_95_s == pytest.approx(end - start)
    assert measures.bracketed_duration_s == pytest.approx(15, abs=1.01 * DT)
    assert measures.drifts


def test_mean_period_weights_by_power_and_ignores_what_is_outside_its_band():
    waves = sum(size * np.sin(2 * np.pi * hz * TIME) for size, hz in ((1, 1), (2, 5), (3, 40)))
    measures = intensity_measures(Record("", waves * np.hanning(len(TIME)), DT))
    assert measures.mean_period_s == pytest.approx((1 / 1 + 4 / 5) / 5, rel=0.002)


def test_fourier_spectrum_of_a_gaussian_pulse():
    frequency_hz, amplitude_m_s = fourier_spectrum(
        Record("", np.exp(-(((TIME - 10) / 0.1) ** 2)), DT)
    )
    expected = 0.1 * np.sqrt(np.pi) * np.exp(-((np.pi * 0.1 * frequency_hz) ** 2))
    np.testing.assert_allclose(amplitude_m_s, expected, atol=1e-10)


def test_a_dead_channel_has_no_measure_but_zero():
    assert set(vars(intensity_measures(Record("", np.zeros(100), 0.01))).values()) == {0}
