"""A history as JSON. Keys may be added; none is renamed or removed within a schema version."""

from seiscode.jobs.history.motions import GroundMotion
from seiscode.jobs.history.report.common import heading_data
from seiscode.jobs.history.report.tables import methods_of
from seiscode.jobs.history.result import DesignLevel, DirectionHistory, HistoryResult, Peaks, Run
from seiscode.jobs.history.shaker import ModalShares
from seiscode.jobs.motion.report.components import lists_of
from seiscode.report.json_data import Json, check_data, steps_data
from seiscode.units import Direction

_NOT_PEAKS = ("ductility", "residual_drift_m", "yielding_energy_kNm")


def history_data(result: HistoryResult) -> Json:
    """At the top stand the largest peaks along the first direction, before any code factor."""
    options, first = result.options, result.directions[result.options.direction]
    return {
        **heading_data(result.design, result.provenance),
        "analysis": "nonlinear" if options.nonlinear else "linear",
        "direction": options.direction,
        "damping": result.damping,
        "outcome": result.outcome,
        **_peaks(result, first.suite("maximum")),
        "verdict": result.verdict,
        "options": options.model_dump(mode="json"),
        "storey_names": list(result.design.assembly.floors.names),
        "records": list(map(_motion, result.motions)),
        "histories_of": result.traced + 1,
        "directions": {d: _direction(result, d, found) for d, found in result.directions.items()},
        "element_forces": {
            element.response.key: {
                "title": element.response.title,
                "unit": element.response.unit,
                "headings": list(element.response.headings),
                "labels": list(map(list, element.response.labels)),
                "mean": element.mean.tolist(),
                "maximum": element.maximum.tolist(),
                "design": result.element_design(element).tolist(),
            }
            for element in result.elements
        },
        "checks": list(map(check_data, result.checks)),
        "assumptions": list(result.assumptions),
        "warnings": list(result.warnings),
    }


def _peaks(result: HistoryResult, peaks: Peaks) -> Json:
    named = {name if name in _NOT_PEAKS else f"peak_{name}": v for name, v in peaks.items()}
    data: Json = {name: values[result.above].tolist() for name, values in named.items()}
    if result.isolated:
        data["isolation"] = {name: float(values[0]) for name, values in named.items()}
    return data


def _motion(motion: GroundMotion) -> Json:
    return {
        "label": motion.label,
        "scale": motion.scale,
        "dt_s": motion.dt_s,
        "components": {
            d: {"file": r.file, "name": r.name, "n_samples": r.n_samples, "pga_g": r.pga_g}
            for d, r in motion.records.items()
        },
    }


def _direction(result: HistoryResult, direction: Direction, found: DirectionHistory) -> Json:
    level, against = result.design_levels.get(direction), found.compatibility
    traced = found.traces.storeys
    mean_g, largest_g = found.floor_spectra_g("mean"), found.floor_spectra_g("maximum")
    return {
        "method": found.setup.method,
        "modes_used": found.setup.modes_used,
        "modes": _modes(found.setup.shares) | {"damping": found.setup.damping_ratio.tolist()},
        "runs": [_run(result, run) for run in found.runs],
        "mean": _peaks(result, found.suite("mean")) if found.completed else None,
        "maximum": _peaks(result, found.suite("maximum")),
        "against_code_spectrum": {
            "period_s": against.period_s.tolist(),
            "mean_psa_g": against.mean_g.tolist(),
            "code_g": against.target_g.tolist(),
            "least_ratio": float(against.ratio.min()),
            "largest_ratio": float(against.ratio.max()),
        },
        "design_level": _level(result, level) if level else None,
        "side_by_side": {
            method.key: {name: values.tolist() for name, values in method.values.items()}
            for method in methods_of(result, direction)
        },
        "floor_spectra": None
        if mean_g is None or largest_g is None
        else {
            "floor": list(result.spectrum_floors),
            "damping": result.options.floor_damping,
            "period_s": found.floor_period_s.tolist(),
            "mean_psa_g": mean_g.tolist(),
            "maximum_psa_g": largest_g.tolist(),
        },
        "histories": {
            "dt_s": found.traces.dt_s,
            "ground_acc_g": found.traces.ground_acc_g.tolist(),
            "roof_displacement_m": traced["displacement_m"][:, -1].tolist(),
            "base_shear_kN": traced["storey_shear_kN"][:, int(result.isolated)].tolist(),
        },
    }


def _modes(shares: ModalShares) -> Json:
    return {
        "period_s": shares.period_s.tolist(),
        "mass_ratio": shares.mass_ratio.tolist(),
        "effective_height_m": list(shares.effective_height_m),
        "contribution_factor": {name: v.tolist() for name, v in shares.contribution.items()},
    }


def _run(result: HistoryResult, run: Run) -> Json:
    data: Json = {"outcome": run.outcome, "step_s": run.step_s, "reached_s": run.reached_s}
    if ending := run.ending:
        storey = None if ending.storey is None else ending.storey + 1 - result.isolated
        data |= {"collapsed_storey": storey, "halvings": ending.halvings}
        data["energy_imbalance"] = run.energy_imbalance
    return data | _peaks(result, run.peaks)


def _level(result: HistoryResult, level: DesignLevel) -> Json:
    return {
        "statistic": result.statistic,
        "reduction_factor": level.reduction,
        "force_scale_factor": level.force_scale,
        "displacement_scale_factor": level.displacement_scale,
        "further_factor_on_shear": level.further_on_shear.tolist(),
        "further_factor_on_drift": level.further_on_drift.tolist(),
        **lists_of(level, "storey_shear_kN", "overturning_kNm", "displacement_m", "drift_m"),
        "working": steps_data(level.working),
    }
