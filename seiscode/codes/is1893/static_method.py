"""Base shear and its distribution by the equivalent static method."""

from dataclasses import dataclass

from seiscode.codes.interface import StaticLoad
from seiscode.codes.is1893 import provisions
from seiscode.codes.is1893.edition import Edition, Hazard
from seiscode.codes.kit.formulas import distribution_table
from seiscode.codes.site import Zone
from seiscode.formula import cell, named
from seiscode.structure.model import Floors
from seiscode.units import Array
from seiscode.working import Step, column


@dataclass(frozen=True)
class BaseShear:
    sa_g: Step
    ah: Step
    computed: Step
    minimum: Step | None
    design: Step

    @property
    def steps(self) -> tuple[Step, ...]:
        floor = (self.minimum, self.design) if self.minimum else ()
        return (self.sa_g, self.ah, self.computed, *floor)


def base_shear(
    period_s: float, weight_kN: float, zone: Zone, hazard: Hazard, edition: Edition
) -> BaseShear:
    """VB = Ah W in kN, and not below the edition's minimum."""
    sa_g = edition.static_sa_g(period_s, hazard)
    ah = edition.horizontal_coefficient(period_s, sa_g, hazard)
    share = edition.minimum_shear_share.get(zone)
    weight = named("W", weight_kN)
    found, clause = provisions.base_shear(ah, weight), edition.clauses["base_shear"]
    design = Step("V_B", found, "kN", title="Design base shear", clause=clause)
    if share is None:
        return BaseShear(sa_g, ah, design, None, design)
    computed, clause = design.renamed("V_B,0", "Base shear"), edition.clauses["minimum_base_shear"]
    found = provisions.minimum_base_shear(named("rho", share), weight)
    minimum = Step("V_B,min", found, "kN", title="Minimum base shear", clause=clause)
    found = provisions.design_base_shear(computed, minimum)
    note = "The minimum governs." if minimum.value > computed.value else ""
    design = Step("V_B", found, "kN", title=design.title, clause=clause, note=note)
    return BaseShear(sa_g, ah, computed, minimum, design)


def distribution(floors: Floors) -> tuple[Array, Array]:
    """Each floor's W h², and its share of the base shear."""
    moments = provisions.floor_moment(cell("W", floors.weight_kN), cell("h", floors.level_m))
    return moments.evaluate({}), provisions.floor_share(moments, moments).evaluate({})


def static_load(
    period_steps: tuple[Step, ...], shear: BaseShear, floors: Floors, edition: Edition
) -> StaticLoad:
    total = shear.design.value
    moments, shares = distribution(floors)
    table = distribution_table(
        floors,
        f"Q = VB × W h² / Σ W h², with h from the base; Σ W h² = {moments.sum():.0f} kN·m².",
        edition.clauses["distribution"],
        column("W_i × h_i²", moments, "kN·m²", 0),
        column("Share", shares, "", 5),
        column("Q_i", total * shares, "kN", 2),
    )
    return StaticLoad(
        period_s=period_steps[-1].value,
        sa_g=shear.sa_g.value,
        ah=shear.ah.value,
        base_shear_kN=total,
        floor_force_kN=total * shares,
        working=(*period_steps, *shear.steps, table),
    )
