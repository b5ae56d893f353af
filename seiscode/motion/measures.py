"""Intensity measures that need no oscillator (Kramer, Geotechnical Earthquake Engineering, 3.3)."""

import math
from dataclasses import dataclass

import numpy as np

from seiscode.motion.integration import running_integral
from seiscode.motion.record import MAX_SAMPLES, Record
from seiscode.units import Array, G

BRACKET_THRESHOLD_G = 0.05
MEAN_PERIOD_BAND_HZ = (0.25, 20.0)
_MEAN_PERIOD_SPACING_HZ = 0.05
_DRIFT_SHARE_OF_PEAK = 0.5


@dataclass(frozen=True)
class IntensityMeasures:
    """Peaks are absolute. A record with no motion has durations and a mean period of zero."""

    pga_g: float
    pga_time_s: float
    pgv_m_s: float
    pgd_m: float
    arias_m_s: float
    significant_duration_5_75_s: float
    significant_duration_5_95_s: float
    bracketed_duration_s: float
    cav_m_s: float
    mean_period_s: float
    drifts: bool
    """The displacement ends beyond half its peak: PGD is drift or a permanent offset."""


def intensity_measures(record: Record) -> IntensityMeasures:
    size = np.abs(record.acc_m_s2)
    displacement = np.abs(record.displacement_m)
    arias = arias_history_m_s(record)
    start_s, middle_s, end_s = (_time_at_share(arias, s, record.dt_s) for s in (0.05, 0.75, 0.95))
    strong = np.flatnonzero(size >= BRACKET_THRESHOLD_G * G)
    return IntensityMeasures(
        pga_g=record.pga_g,
        pga_time_s=float(size.argmax()) * record.dt_s,
        pgv_m_s=float(np.abs(record.velocity_m_s).max()),
        pgd_m=float(displacement.max()),
        arias_m_s=float(arias[-1]),
        significant_duration_5_75_s=middle_s - start_s,
        significant_duration_5_95_s=end_s - start_s,
        bracketed_duration_s=float(strong[-1] - strong[0]) * record.dt_s if strong.size else 0.0,
        cav_m_s=float(np.trapezoid(size, dx=record.dt_s)),
        mean_period_s=_mean_period_s(record),
        drifts=bool(displacement[-1] > _DRIFT_SHARE_OF_PEAK * displacement.max()),
    )


def arias_history_m_s(record: Record) -> Array:
    """π/(2g) ∫a² dt up to each sample: the Husid curve."""
    return math.pi / (2 * G) * running_integral(record.acc_m_s2**2, record.dt_s)


def fourier_spectrum(record: Record, padded_samples: int | None = None) -> tuple[Array, Array]:
    """Frequencies in Hz up to Nyquist's, and |∫a(t) exp(-2πift) dt| with no taper or smoothing."""
    samples = padded_samples or record.n_samples
    frequency_hz = np.asarray(np.fft.rfftfreq(samples, record.dt_s), dtype=np.float64)
    return frequency_hz, np.abs(np.fft.rfft(record.acc_m_s2, samples)) * record.dt_s


def _mean_period_s(record: Record) -> float:
    """Rathje, Faraj, Russell and Bray (2004): Σ(C²/f) / ΣC²."""
    needed = min(math.ceil(1 / (_MEAN_PERIOD_SPACING_HZ * record.dt_s)), MAX_SAMPLES)
    padded = 1 << (max(needed, record.n_samples) - 1).bit_length()
    frequency_hz, amplitude_m_s = fourier_spectrum(record, padded)
    low_hz, high_hz = MEAN_PERIOD_BAND_HZ
    band = (frequency_hz >= low_hz) & (frequency_hz <= high_hz)
    power = amplitude_m_s[band] ** 2
    return float((power / frequency_hz[band]).sum() / power.sum()) if power.any() else 0.0


def _time_at_share(history: Array, share: float, dt_s: float) -> float:
    target = share * history[-1]
    after = int(np.searchsorted(history, target))
    if after == 0:
        return 0.0
    overshoot = (history[after] - target) / (history[after] - history[after - 1])
    return float(after - overshoot) * dt_s
