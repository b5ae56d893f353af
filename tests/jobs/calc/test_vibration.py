"""Numbered cases are from Rajasekaran (2009), recomputed with its g of 9.81."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import signal

from seiscode.units import G
from tests.jobs.calc.calculating import BOOK_G, example, sheet, values

ONE_HERTZ = {"mass_t": 1000 / (2 * math.pi) ** 2, "stiffness_kN_per_m": 1000}


def test_case_01_pull_back_test():
    keys = {"first_amplitude_mm": 50, "later_amplitude_mm": 35, "cycles": 5, "duration_s": 2}
    found = values("decay-test", **keys, force_kN=144, target_amplitude_mm=5)
    assert found["stiffness_kN_per_m"] == approx(2880)
    assert found["damping"] == approx(0.011353, abs=6e-7)
    assert found["mass_t"] == approx(11.6707, abs=6e-5)
    assert found["damper_kN_s_per_m"] == approx(4.1626, abs=6e-5)
    assert found["cycles_to_target"] == approx(32.28, abs=6e-3)


def test_case_04_unbalance():
    mount = {"mass_t": 0.4, "static_deflection_mm": 2.4 * G / BOOK_G, "damper_kN_s_per_m": 2}
    found = sheet("machine", **mount, speed_rpm=500, unbalance_kg=18, eccentricity_mm=80)
    assert found.values["force_kN"] == approx(3.94784, abs=6e-6)
    assert found.values["amplitude_mm"] == approx(7.1980, abs=6e-5)
    assert found.values["resonant_speed_rpm"] == approx(610.52, abs=6e-3)
    assert "resonance" in found.warnings[0]


def test_case_05_isolation():
    keys = {"mass_t": 0.5 / BOOK_G, "stiffness_kN_per_m": 12.8, "damping": 0.1, "frequency_hz": 10}
    passed = values("machine", **keys, base_amplitude_mm=1)
    assert (passed["transmissibility"], passed["amplitude_mm"]) == approx([0.086576] * 2, abs=6e-7)
    heavier = values("isolator", **keys, transmissibility=0.05)
    assert 1000 * BOOK_G * heavier["least_mass_t"] == approx(843.28, abs=6e-3)
    assert values("isolator", **keys, transmissibility=0.5)["added_mass_t"] == 0


def test_case_06_decaying_triangular_pulse():
    load = {"shape": "falling_triangle", "force_kN": 4, "duration_s": 0.05}
    found = values("pulse", mass_t=2.5 / BOOK_G, stiffness_kN_per_m=1000, **load)
    assert found["period_s"] == approx(0.10030, abs=6e-6)
    assert found["amplification"] == approx(1.1943, abs=6e-5)


@given(st.floats(0.01, 0.95), st.floats(0, 0.6))
def test_sized_springs_give_the_target_in_the_machine_calculator(target, damping):
    keys = {"mass_t": 3, "speed_rpm": 900, "damping": damping}
    k = values("isolator", **keys, transmissibility=target)["stiffness_kN_per_m"]
    found = values("machine", **keys, stiffness_kN_per_m=k, force_kN=1)
    assert found["transmitted_force_kN"] == approx(target)


def test_a_block_on_soil_at_resonance_and_its_check():
    keys = {"mass_t": 40, "soil_coefficient_kN_per_m3": 5e4, "base_area_m2": 8, "damping": 0.25}
    keys |= {"frequency_hz": 100 / (2 * math.pi), "force_kN": 20}
    found = values("machine", **keys)
    assert (found["amplitude_mm"], found["phase_deg"]) == approx((0.05 / 0.5, 90))
    checked = [sheet("machine", **keys, allowed_amplitude_mm=mm) for mm in (0.09, 0.11)]
    assert [each.checks[0].status for each in checked] == ["fail", "pass"]


def test_an_absorber_tuned_to_the_speed_stills_the_mass():
    keys = example("absorber", tuning="running_speed", absorber_mass_t=None, stroke_mm=5)
    found = values("absorber", **keys)
    assert (found["amplitude_mm"], found["stroke_mm"]) == approx((0, 5), abs=1e-9)


def test_an_absorber_that_does_harm_at_the_running_speed_says_so():
    assert not sheet("absorber", **example("absorber")).warnings
    assert "is 0.4328 mm" in sheet("absorber", **example("absorber", frequency_hz=5.2)).warnings[0]


def test_any_absorber_agrees_with_the_two_mass_equations():
    own = {"tuning": None, "absorber_stiffness_kN_per_m": 700, "absorber_damping": 0.1}
    found = values("absorber", **example("absorber", **own))
    omega, link = 2 * math.pi * 6.2, np.array([[1, -1], [-1, 1]])
    mass, stiffness = np.diag([8, 0.4]), np.diag([12000, 0]) + 700 * link
    damper = np.diag([0.02 * math.sqrt(8 * 12000), 0]) + 0.2 * math.sqrt(0.4 * 700) * link
    u = 1000 * np.linalg.solve(stiffness + 1j * omega * damper - omega**2 * mass, [1.5, 0])
    got = [found[key] for key in ("amplitude_mm", "absorber_amplitude_mm", "stroke_mm")]
    assert got == approx(np.abs([*u, u[1] - u[0]]))
    roots = np.sort(np.linalg.eigvals(np.linalg.solve(mass, stiffness))) ** 0.5 / (2 * math.pi)
    assert [found["lower_frequency_hz"], found["upper_frequency_hz"]] == approx(roots)


def test_a_broad_band_absorber_reaches_den_hartogs_peak():
    curve = sheet("absorber", **example("absorber", damping=None)).drawings[0].lines[0]
    assert curve.y.max() / (1.5 / 12) == approx(math.sqrt(1 + 2 / 0.05), rel=0.003)


@pytest.mark.parametrize("damping", [0.01, 0.2])
def test_three_resonance_tests_and_a_decay_test_find_the_same_damping(damping):
    hertz = 5 * np.linspace(1 - 3 * damping, 1 + 3 * damping, 1201)
    gain = 1 / np.hypot(1 - (hertz / 5) ** 2, 2 * damping * hertz / 5)
    swept = values("resonance-test", frequencies_hz=list(hertz), amplitudes_mm=list(gain))
    assert swept == approx({"damping": damping, "natural_frequency_hz": 5}, rel=1e-4)
    half = 2 * damping * math.sqrt(1 - damping**2)
    lower, upper = (5 * math.sqrt(1 - 2 * damping**2 + side * half) for side in (-1, 1))
    assert values("resonance-test", lower_hz=lower, upper_hz=upper)["damping"] == approx(damping)
    peak = values("resonance-test", peak_amplitude_mm=gain.max(), static_amplitude_mm=1)
    assert peak["damping"] == approx(damping, rel=1e-5)
    later = math.exp(-4 * math.pi * damping / math.sqrt(1 - damping**2))
    decay = values("decay-test", first_amplitude_mm=1, later_amplitude_mm=later, cycles=2)
    assert decay["damping"] == approx(damping)


def test_a_resonance_curve_with_a_second_peak_is_warned_of():
    keys = example("resonance-test")
    assert not sheet("resonance-test", **keys).warnings
    keys["amplitudes_mm"][1] = 1.0
    assert "second mode" in sheet("resonance-test", **keys).warnings[0]


def test_a_short_blow_at_all_but_critical_damping():
    """An impulse I moves a critically damped mass by I / (m ω e)."""
    blow = {"times_s": [0, 1e-4], "forces_kN": [1, 1]}
    found = sheet("pulse", **ONE_HERTZ, damping=1 - 1e-16, **blow)
    assert found.values["amplification"] == approx(2e-4 * math.pi / math.e, rel=1e-4)
    assert "drop to zero" in found.warnings[0]


def _half_sine(r):
    """Free vibration after the pulse."""
    return 4 * r * np.abs(np.sinc(0.5 - r)) * np.pi / (2 + 4 * r)


@pytest.mark.parametrize(
    ("shape", "part", "closed_form"),
    [
        ("rectangle", "amplification", lambda r: 2 * np.sin(np.pi * np.minimum(r, 0.5))),
        ("ramped_step", "amplification", lambda r: 1 + np.abs(np.sinc(r))),
        ("triangle", "after", lambda r: np.pi * r * np.sinc(r / 2) ** 2),
        ("half_sine", "after", _half_sine),
        (
            "rising_triangle",
            "after",
            lambda r: np.hypot(1 - np.sinc(2 * r), np.sin(np.pi * r) * np.sinc(r)),
        ),
    ],
)
def test_shock_spectra_follow_the_closed_forms(shape, part, closed_form):
    """Chopra, Dynamics of Structures, chapter 4."""
    found = values("pulse", **ONE_HERTZ, shape=shape, force_kN=1, duration_s=7.3)["shock_spectrum"]
    assert found[part] == approx(closed_form(np.array(found["duration_ratio"])), abs=2e-5)


def test_a_drawn_damped_pulse_agrees_with_scipy():
    times, forces = [0, 0.2, 0.7, 1.1, 1.6], [3, 8, -10, 2, 0]
    found = values("pulse", **ONE_HERTZ, damping=0.07, times_s=times, forces_kN=forces)
    t, w = np.linspace(0, 4, 4001), 2 * math.pi
    _, u, _ = signal.lsim(([w**2], [1, 0.14 * w, w**2]), np.interp(t, times, forces), t)
    assert found["peak_displacement_mm"] == approx(np.abs(u).max(), rel=1e-5)
    assert found["peak_time_s"] == approx(t[np.abs(u).argmax()], abs=1e-3)


@pytest.mark.parametrize(
    ("shape", "mean", "cosines", "sines"),
    [
        ("square", 0, [0, 0, 0], [4 / np.pi, 0, 4 / (3 * np.pi)]),
        ("triangle", 0, [0, 0, 0], [8 / np.pi**2, 0, -8 / (3 * np.pi) ** 2]),
        ("sawtooth", 0.5, [0, 0, 0], [-1 / (n * np.pi) for n in (1, 2, 3)]),
        ("half_sine", 1 / np.pi, [0, -2 / (3 * np.pi), 0], [0.5, 0, 0]),
        ("rectified_sine", 2 / np.pi, [-4 / (n * np.pi) for n in (3, 15, 35)], [0, 0, 0]),
    ],
)
def test_fourier_terms_are_the_tabulated_ones(shape, mean, cosines, sines):
    found = values("periodic", **ONE_HERTZ, shape=shape, force_kN=1, load_period_s=1.3)
    terms = found["harmonics"]
    got = [found["mean_force_kN"], *terms["cosine_kN"][:3], *terms["sine_kN"][:3]]
    assert got == approx([mean, *cosines, *sines], abs=1e-5)


def test_the_fourier_response_is_what_repeated_pulses_settle_to():
    times, forces = np.array([0, 0.4, 0.4, 1.5, 2.3]), [1, 5, -2, -1, 0]
    keys = {**ONE_HERTZ, "damping": 0.1}
    steady = values("periodic", **keys, times_s=list(times), forces_kN=forces)
    train = np.concatenate([2.3 * n + times for n in range(12)]).round(9)
    history = (
        sheet("pulse", **keys, times_s=list(train), forces_kN=forces * 12).drawings[0].lines[0]
    )
    last = history.y[(history.x >= 2.3 * 11) & (history.x <= 2.3 * 12)]
    extremes = steady["min_displacement_mm"], steady["max_displacement_mm"]
    assert extremes == approx((last.min(), last.max()), rel=1e-4)


def test_an_absent_harmonic_cannot_resonate_and_too_few_are_warned_of():
    keys = {**ONE_HERTZ, "shape": "square", "force_kN": 1}
    assert values("periodic", **keys, load_period_s=2)["amplification"] == approx(2, rel=1e-4)
    assert "may miss" in sheet("periodic", **keys, load_period_s=8.5, terms=5).warnings[0]
