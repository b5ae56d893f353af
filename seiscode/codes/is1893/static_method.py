"""Base shear and its distribution by the equivalent static method."""

from dataclasses import dataclass

from seiscode.codes.interface import StaticLoad
from seiscode.codes.is1893 import common
from seiscode.codes.is1893.edition import Edition, Hazard
from seiscode.codes.site import Zone
from seiscode.structure.model import Floors
from seiscode.working import Step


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
    computed = Step(
        "V_B,0" if share else "V_B",
        ah.value * weight_kN,
        "kN",
        title="Base shear" if share else "Design base shear",
        clause=edition.clauses["base_shear"],
        formula="{ah} × {W}",
        ah=ah,
        W=weight_kN,
    )
    if share is None:
        return BaseShear(sa_g, ah, computed, None, computed)
    clause = edition.clauses["minimum_base_shear"]
    minimum = Step(
        "V_B,min",
        share * weight_kN,
        "kN",
        title="Minimum base shear",
        clause=clause,
        formula="{rho} × {W}",
        rho=share,
        W=weight_kN,
    )
    design = Step(
        "V_B",
        max(computed.value, minimum.value),
        "kN",
        title="Design base shear",
        clause=clause,
        formula="max({computed}, {minimum})",
        note="The minimum governs." if minimum.value > computed.value else "",
        computed=computed,
        minimum=minimum,
    )
    return BaseShear(sa_g, ah, computed, minimum, design)


def static_load(
    period_steps: tuple[Step, ...], shear: BaseShear, floors: Floors, edition: Edition
) -> StaticLoad:
    total = shear.design.value
    table = common.distribution_table(floors, total, edition.clauses["distribution"])
    return StaticLoad(
        period_s=period_steps[-1].value,
        sa_g=shear.sa_g.value,
        ah=shear.ah.value,
        base_shear_kN=total,
        floor_force_kN=total * common.vertical_shares(floors),
        working=(*period_steps, *shear.steps, table),
    )
