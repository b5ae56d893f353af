"""The shape of its JSON, for OpenAPI."""

from pydantic import Field

from seiscode.jobs.reply import Checked, Open
from seiscode.units import Direction


class Static(Open):
    period_s: float
    sa_g: float
    ah: float
    base_shear_kN: float
    floor_force_kN: list[float] = Field(description="Bottom to top, as every list of storeys.")
    storey_shear_kN: list[float]
    overturning_kNm: list[float]
    drift_m: list[float] | None


class Modal(Open):
    period_s: list[float] = Field(description="Longest first.")
    mass_ratio: list[float]
    unscaled_base_shear_kN: float
    scale_factor: float
    storey_shear_kN: list[float] = Field(description="Scaled.")
    displacement_m: list[float]
    drift_m: list[float] = Field(description="As checked.")


class Along(Open):
    static: Static
    modal: Modal | None = Field(description="Null without stiffness.")


class DesignResults(Checked):
    """results.json."""

    seismic_weight_kN: float
    directions: dict[Direction, Along]
