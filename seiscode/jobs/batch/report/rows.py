"""What a batch's summary keeps of one result. Keys may be added; none is renamed or removed."""

from typing import TYPE_CHECKING

from seiscode.analysis.result import DesignResult
from seiscode.codes.outcome import DirectionResult
from seiscode.report.check_digest import governing, unchecked_titles
from seiscode.report.json_data import Json, check_data

if TYPE_CHECKING:
    from seiscode.jobs.motion.spectra import SpectrumResult


def building_row(result: DesignResult) -> Json:
    floors = result.assembly.floors
    drifts = [c for c in result.checks if c.id == "drift" and c.utilisation is not None]
    return {
        "name": result.building.name,
        "code": result.building.code,
        "verdict": result.verdict,
        "input_sha256": result.provenance.checksum,
        "basis": dict(result.summary),
        "parameters": [
            {"symbol": step.symbol, "title": step.title, "value": step.value, "unit": step.unit}
            for step in result.parameters
        ],
        "storeys": len(floors.height_m),
        "seismic_weight_kN": result.seismic_weight_kN,
        "directions": {d: _direction(found) for d, found in result.directions.items()},
        "drift_utilisation": max((c.utilisation or 0.0 for c in drifts), default=None),
        "governing": [check_data(check) for check in governing(result.checks)],
        "not_checked": unchecked_titles(result.checks),
        "warnings": list(result.warnings),
        "input_notes": list(result.provenance.notes),
    }


def _direction(found: DirectionResult) -> Json:
    load, modal = found.static.load, found.modal
    return {
        "static": {"period_s": load.period_s, "ah": load.ah, "base_shear_kN": load.base_shear_kN},
        "modal": modal
        and {
            "fundamental_period_s": float(modal.period_s[modal.fundamental_mode]),
            "unscaled_base_shear_kN": modal.unscaled_base_shear_kN,
            "scale_factor": modal.scaling.force,
            "base_shear_kN": float(modal.scaled.storey_shear_kN[0]),
        },
    }


def record_row(result: "SpectrumResult") -> Json:
    from seiscode.jobs.motion.report.components import record_data

    components = [
        {key: value for key, value in data.items() if key not in ("processing", "label", "file")}
        | {"psa_g": found.elastic.psa_g.tolist(), "sd_m": found.elastic.sd_m.tolist()}
        for data, found in zip(record_data(result)["components"], result.spectra, strict=True)
    ]
    return {"input_sha256": result.provenance.checksum, "components": components}
