"""Response spectra as JSON. Keys may be added; none is renamed or removed within a version."""

from collections.abc import Iterator

from seiscode.jobs.motion.report.components import lists_of, naming_data, record_data
from seiscode.jobs.motion.spectra import PairSpectrum, RecordSpectra, SpectrumResult, Suite, Target
from seiscode.report.json_data import Json

_TARGET_KEYS = {"ductility": "ductility", "ry": "target_ry", "yield_g": "target_yield_g"}


def spectrum_data(result: SpectrumResult) -> Json:
    return {
        **record_data(result),
        "spectra": [entry for found in result.spectra for entry in _entries(found)],
        "rotd": [_pair(pair) for pair in result.pairs],
        "suite": [_suite(suite, result) for suite in result.suites],
    }


def _kind(target: Target | None) -> Json:
    if target is None:
        return {"kind": "elastic"}
    kind = "constant_ductility" if target.held == "ductility" else "constant_strength"
    return {"kind": kind, _TARGET_KEYS[target.held]: target.value}


def _entries(found: RecordSpectra) -> Iterator[Json]:
    """An inelastic entry repeats the elastic values, so that those keys never change meaning."""
    elastic = found.elastic
    opening = {**naming_data(found.motion), "damping": elastic.damping}
    values = lists_of(elastic, "period_s", "psa_g", "psv_m_s", "sd_m", "sv_m_s", "sa_g")
    if not found.inelastic:
        yield opening | _kind(None) | values
    for target, spectrum in found.inelastic.items():
        yield {
            **opening,
            **_kind(target),
            "hardening": spectrum.hardening,
            **values,
            "yield_g": spectrum.yield_g.tolist(),
            "ry": spectrum.ry.tolist(),
            "ductility_demand": spectrum.ductility.tolist(),
            "peak_displacement_m": spectrum.sd_m.tolist(),
            "yield_displacement_m": spectrum.yield_displacement_m.tolist(),
            "residual_displacement_m": spectrum.residual_m.tolist(),
        }


def _pair(pair: PairSpectrum) -> Json:
    return {
        "labels": [pair.first.label, pair.second.label],
        "damping": pair.spectrum.damping,
        **lists_of(
            pair.spectrum, "period_s", "rotd50_g", "rotd100_g", "rotd50_sd_m", "rotd100_sd_m"
        ),
    }


def _suite(suite: Suite, result: SpectrumResult) -> Json:
    statistics = suite.statistics
    return {
        "quantity": suite.quantity,
        "damping": suite.damping,
        **_kind(suite.target),
        "count": statistics.count,
        "labels": list(suite.members),
        "period_s": result.period_s.tolist(),
        "mean": statistics.mean.tolist(),
        "geometric_mean": statistics.geometric_mean.tolist(),
        "percentiles": {f"{p:g}": values.tolist() for p, values in statistics.percentiles.items()},
    }
