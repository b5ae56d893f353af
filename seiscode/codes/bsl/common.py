"""What the two routes of the law share."""

from typing import Annotated, ClassVar, Literal, TypeVar

from pydantic import Field

from seiscode.building.fields import Part, optional
from seiscode.codes.kit import description
from seiscode.codes.kit.description import STATIC_FORCE
from seiscode.codes.kit.fields import Share
from seiscode.codes.kit.provisions import Modelling, Provisions
from seiscode.formula import named
from seiscode.working import Step


class Site(Part):
    zone_factor: Annotated[float, Field(ge=0.7, le=1.5)] = Field(
        title="Zone factor", description="Z: 1.0, 0.9, 0.8 or 0.7, unless a local rule raises it."
    )
    soil: Literal[1, 2, 3] = Field(title="Soil", description="1 is hard and 3 is soft.")


class Structure(description.Structure):
    steel_height_share: Share | None = optional(
        "Steel or timber share of the height", "For the period. Blank follows the period formula."
    )


class Building(description.Building):
    site: Site = Field(title="Site")
    structure: Structure = Field(default_factory=Structure, title="Structure")

    overridden_by: ClassVar = {
        "period_formula": ("steel_height_share", "period_s", "approximate_period_s", STATIC_FORCE),
        "steel_height_share": ("period_s", "approximate_period_s", STATIC_FORCE),
    }


B = TypeVar("B", bound=Building)


class Law(Provisions[B]):
    modelling = Modelling(accidental=0.0)

    def approximate_period(self) -> Step:
        share = self.building.structure.steel_height_share
        if share is None:
            share = float(self.period_kind() in ("steel_frame", "eccentric_braced"))
        period = self.height * (0.02 + 0.01 * named("alpha", share))
        note = "α is the share of the height that is of steel or timber."
        return self.step("T_a", period, "Approximate period", "period", "s", note)
