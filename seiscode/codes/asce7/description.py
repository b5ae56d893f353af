"""The keys of a structure under ASCE 7. The IBC of 2000 has those that need no table of systems."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from seiscode.building.fields import optional
from seiscode.codes.kit import description
from seiscode.codes.kit.description import FORCES, IMPORTANCE_KEYS, REDUCTION_KEYS
from seiscode.codes.kit.fields import Reduction, per_direction

System = Literal["rc_smrf", "rc_imrf", "rc_omrf", "steel_smrf", "rc_special_walls"]


@per_direction("response_reduction", "deflection_amplification")
class Structure(description.RatedStructure):
    response_reduction: Reduction | None = optional("Response modification coefficient", "R.")
    deflection_amplification: Reduction | None = optional(
        "Deflection amplification factor", "Cd. Needed where there is stiffness."
    )
    drift_class: Literal["other", "tolerant_low_rise", "masonry_cantilever", "masonry"] = optional(
        "Drift class",
        "tolerant_low_rise is up to four storeys, with finishes made for the drift.",
        default="other",
    )
    shear_demand_ratio: Annotated[float, Field(ge=0.05, le=1)] = optional(
        "Shear demand over capacity", "β, in the limit on θ.", default=1.0
    )


@per_direction("system", "overstrength", "redundancy")
class SystemStructure(Structure):
    system: System | None = optional("System", "Gives R, Ω0 and Cd, unless they are given.")
    overstrength: Reduction | None = optional("Overstrength factor", "Ω0.")
    risk_category: Literal["I", "II", "III", "IV"] | None = optional("Risk category", "Gives Ie.")
    redundancy: Annotated[float, Field(ge=1, le=1.3)] | None = optional(
        "Redundancy factor",
        "Divides a moment frame's drift limit. Blank is 1.3 in design categories D to F.",
    )


class Building(description.Building):
    structure: Structure = Field(title="Structure")

    overridden_by: ClassVar = {
        "response_reduction": FORCES,
        "deflection_amplification": ("displacement_factor", "stability_limit"),
        "drift_class": ("drift_limit",),
        "shear_demand_ratio": ("stability_limit",),
    }


class SystemBuilding(Building):
    structure: SystemStructure = Field(title="Structure")

    overridden_by: ClassVar = {
        "system": (
            "response_reduction",
            "deflection_amplification",
            "overstrength",
            *REDUCTION_KEYS,
        ),
        "risk_category": ("drift_limit", *IMPORTANCE_KEYS),
        "redundancy": ("drift_limit",),
    }
