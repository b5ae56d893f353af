import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid
from scipy.signal import bilinear, lfilter

from seiscode.errors import InputError
from seiscode.inputs.records.reader import read_records
from seiscode.motion.record import Record
from seiscode.spectra.elastic import elastic_spectrum
from seiscode.spectra.matching import Goal, baseline_corrected, match_record
from seiscode.spectra.matching_wavelets import Wavelets
from seiscode.spectra.period_grid import checked_periods
from seiscode.units import G

TEN_EVENTS = [
    "india/india.200101260317.ahmdgl.dat",
    "elcentro_1940/elcentro_chopra.csv",
    "peer_nga_west2/RSN1633_MANJIL_ABBAR--L.AT2",
    "peer_nga_west2/RSN753_LOMAP_CLS000.AT2",
    "peer_old/H-E12140.AT2",
    "peer_old/LV3090.AT2",
    "csmip_v2/INGLEWOO.V2",
    "csmip_v2/ce36456p_CE36456.V2",
    "esm_asc/IT.AMT..HGN.D.EMSC-20160824_0000006.ACC.MP.ASC",
    "geonet_v2a/20161113_110259_WTMC_20.V2A",
]


def zone_iv_medium_g(period_s):
    """IS 1893:2016, 6.4.2(b), with Z/2 = 0.12."""
    descent = np.where(period_s <= 0.55, 2.5, 1.36 / np.minimum(period_s, 4))
    return 0.12 * np.where(period_s < 0.1, 1 + 15 * period_s, descent)


def goal(shortest_s, longest_s, **more):
    return Goal(zone_iv_medium_g, checked_periods(shortest_s, longest_s), **more)


def stepped_psa(acc, dt_s, period_s, damping):
    """omega² u by Newmark's average acceleration, which shares no code with ours."""
    omega = 2 * np.pi / period_s
    return lfilter(*bilinear([-(omega**2)], [1, 2 * damping * omega, omega**2], 1 / dt_s), acc)


def assert_matches(match, shortest_s, longest_s):
    """On a grid that the matching has never seen."""
    record, period_s = match.record, np.geomspace(shortest_s, longest_s, 997)
    psa_g = elastic_spectrum(record.acc_m_s2, record.dt_s, period_s).psa_g
    misfit = np.abs(psa_g / zone_iv_medium_g(period_s) - 1)
    assert match.converged
    assert misfit.max() <= 0.10
    assert misfit.mean() <= 0.03
    assert match.misfit.largest > misfit.max() - 0.001
    velocity = cumulative_trapezoid(record.acc_m_s2, dx=record.dt_s, initial=0)
    displacement = cumulative_trapezoid(velocity, dx=record.dt_s, initial=0)
    assert abs(velocity[-1]) < 1e-6 * np.abs(velocity).max()
    assert abs(displacement[-1]) < 1e-3 * np.abs(displacement).max()
    assert record.initial_velocity_m_s == 0


@pytest.fixture(scope="module")
def el_centro(shared):
    return read_records(shared / "records" / TEN_EVENTS[1])[0]


@pytest.mark.parametrize("file", TEN_EVENTS)
def test_ten_events_match_is1893(shared, file):
    match = match_record(read_records(shared / "records" / file)[0], goal(0.2, 2))
    assert_matches(match, 0.2, 2)
    assert np.abs(match.record.displacement_m).max() < 0.2


@pytest.mark.parametrize("range_s", [(0.04, 0.3), (0.05, 4), (0.8, 6)])
@pytest.mark.parametrize("file", [TEN_EVENTS[0], TEN_EVENTS[2]])
def test_other_ranges_keep_the_character(shared, file, range_s):
    match = match_record(read_records(shared / "records" / file)[0], goal(*range_s))
    assert_matches(match, *range_s)
    assert match.correlation > 0.75
    assert match.energy_shift < 0.15


def test_a_record_ruled_by_motion_outside_the_range_matches(shared):
    """Mexico City 1985, which is nearly a 2 s sine, at short periods."""
    record = read_records(shared / "records/plain/sct190985.txt", units="g")[1]
    assert_matches(match_record(record, goal(0.04, 0.3)), 0.04, 0.3)


def test_another_integrator_agrees_at_other_damping(el_centro):
    record = match_record(el_centro, goal(0.1, 2, damping=0.02)).record
    fine_s = np.arange(0, record.duration_s, 0.0005)
    acc = np.interp(fine_s, record.time_s, record.acc_m_s2)
    period_s = np.geomspace(0.1, 2, 25)
    psa_g = np.array([np.abs(stepped_psa(acc, 0.0005, t, 0.02)).max() / G for t in period_s])
    assert psa_g == pytest.approx(zone_iv_medium_g(period_s), rel=0.10)


def test_drift_in_the_original_is_taken_out(el_centro):
    clean = match_record(el_centro, goal(0.2, 1.5))
    drifting = replace(el_centro, acc_m_s2=el_centro.acc_m_s2 + 0.02)
    match = match_record(drifting, goal(0.2, 1.5))
    assert drifting.displacement_m[-1] > 9
    assert match.baseline_spans > 1
    assert np.abs(match.record.displacement_m).max() < np.abs(clean.record.displacement_m).max()


def test_an_impossible_target_does_not_converge(el_centro):
    def notched_g(period_s):
        return np.where(np.abs(period_s - 0.5) < 0.01, 0.05, 0.3)

    match = match_record(el_centro, Goal(notched_g, checked_periods(0.4, 0.6)))
    assert not match.converged
    assert match.misfit.largest > 0.3


def test_wavelet_influence_agrees_with_time_stepping():
    wavelets = Wavelets(np.array([0.3, 0.5, 2.0]), np.array([9.0, 10.0, 10.5]), 0.05)
    period_s = np.repeat([0.1, 0.3, 0.5, 0.55, 2.0, 5.0], 4)
    time_s = np.tile([8.8, 10.0, 10.5, 14.0], 6)
    found = wavelets.influence(period_s, time_s)
    for j, unit in enumerate(np.eye(3)):
        acc = wavelets.history(unit, 40_000, 0.0005)
        expected = [
            stepped_psa(acc, 0.0005, period, 0.05)[round(time / 0.0005)]
            for period, time in zip(period_s, time_s, strict=True)
        ]
        assert found[:, j] == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("period_s", [0.05, 1.0, 6.0])
def test_a_wavelet_leaves_next_to_no_velocity(period_s):
    """The integral of a Gaussian times a cosine, in closed form."""
    acc = Wavelets(np.array([period_s]), np.array([5 * period_s]), 0.05).history(
        np.ones(1), 1000, period_s / 100
    )
    record = Record("", acc, period_s / 100)
    width_s, omega = 1.178 * period_s**0.93, 2 * np.pi * np.sqrt(1 - 0.05**2) / period_s
    area = width_s * np.sqrt(np.pi) * np.exp(-((omega * width_s / 2) ** 2))
    cut_tails = width_s * np.sqrt(np.pi) * math.erfc(3.5)
    assert record.velocity_m_s[-1] == pytest.approx(area, abs=2 * cut_tails)


@pytest.mark.parametrize("spans", [1, 5])
def test_a_straight_baseline_is_removed_exactly(spans):
    assert baseline_corrected(np.linspace(1, 3, 500), 0.01, spans) == pytest.approx(0, abs=1e-8)


@pytest.mark.parametrize(
    ("samples", "words"), [(np.ones(999), "no motion"), (np.arange(9.0), "too short")]
)
def test_useless_records_are_refused(samples, words):
    with pytest.raises(InputError, match=words):
        match_record(Record("", samples, 0.02), goal(0.2, 1.5))


def test_too_many_samples_are_refused():
    with pytest.raises(InputError, match="limit is 400,000"):
        match_record(Record("", np.sin(np.arange(30_000.0)), 0.02), goal(0.01, 1))
