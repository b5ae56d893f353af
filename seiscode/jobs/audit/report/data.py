"""An audit's results.json. Keys may be added; none is renamed or removed within a version."""

import math

from seiscode.building.reported import Quantity, SeismicCases
from seiscode.jobs.audit.result import AuditResult
from seiscode.report.json_data import Json, check_data, provenance_data, steps_data, versioned
from seiscode.units import Array, Direction

_QUANTITIES: dict[str, Quantity] = {
    "storey_shear_kN": "forces",
    "drift_ratio": "drift",
    "max_over_mean_displacement": "edge_displacement",
    "max_over_mean_drift": "edge_drift",
}


def listed(values: Array | None) -> list[float | None] | None:
    return None if values is None else [None if math.isnan(v) else v for v in values.tolist()]


def audit_data(result: AuditResult) -> Json:
    model, findings, modes = result.model, result.findings, result.modes
    return {
        **versioned(kind="audit"),
        "name": result.building.name,
        "code": result.building.code,
        "code_title": result.code_title,
        "verdict": result.verdict,
        "seismic_weight_kN": findings.weight.value if findings.weight else None,
        **provenance_data(result.provenance),
        "tables": [{"title": t.title, "place": t.place, "rows": t.rows} for t in model.tables],
        "cases_not_taken": list(result.cases_left),
        "assumptions": list(findings.assumptions),
        "warnings": list(result.warnings),
        "parameters": steps_data(findings.parameters),
        "storeys": {
            "name": list(model.storeys),
            "height_m": listed(model.height_m),
            "weight_kN": listed(model.weight_kN),
        },
        "modes": modes
        and {
            "period_s": listed(modes.period_s),
            **{f"mass_ratio_{d}": listed(ratio) for d, ratio in modes.mass_ratio.items()},
            "torsional_mass_ratio": listed(modes.twist_ratio),
        },
        "directions": {d: _direction(result, d) for d in findings.directions},
        "checks": [check_data(check) for check in result.checks],
    }


def _direction(result: AuditResult, direction: Direction) -> Json:
    found = result.findings.directions[direction]
    load, scaling = found.load, found.scaling
    return {
        "static": {
            "period_s": found.period_s,
            "sa_g": load and load.sa_g,
            "ah": load and load.ah,
            "base_shear_kN": load and load.base_shear_kN,
            "working": steps_data(found.working),
        },
        "model": {
            "period_s": result.model_period_s(direction),
            "static": _case(result.cases["static", direction]),
            "spectrum": _case(result.cases["spectrum", direction]),
        },
        "recomputed_modal_base_shear_kN": found.modal_base_shear_kN,
        "scale_factor": scaling and scaling.force,
        "displacement_scale_factor": scaling and scaling.displacement,
        "first_run_factors": [
            {"function": f.function, "plateau": f.plateau, "m_s2": f.m_s2, "mm_s2": f.m_s2 * 1000}
            for f in found.first_run
        ],
        "drift_ratio": listed(found.drift_ratio),
        "drift_limit": listed(found.drift_limit),
    }


def _case(cases: SeismicCases) -> Json | None:
    if not cases.cases:
        return None
    return {
        "cases": list(cases.names),
        "reason": cases.reason,
        "base_shear_kN": cases.base_shear_kN,
        "stiffness_kN_per_m": listed(cases.first("stiffness")),
        **{key: listed(cases.worst(quantity)) for key, quantity in _QUANTITIES.items()},
    }
