"""The spectrum of a site with no building: for record targets, and for stacks."""

from dataclasses import dataclass, replace

from seiscode.codes.is1893.common import CURVE_END_S, ZONE_FACTOR
from seiscode.codes.is1893.description import Building
from seiscode.codes.is1893.edition import Edition, Hazard
from seiscode.codes.site import Coefficient, Site, Zone
from seiscode.errors import InputError
from seiscode.working import Step


def zone_factor(zone: Zone, edition: Edition) -> Step:
    note, clause = f"Zone {zone}. {edition.title}.", edition.clauses["zone"]
    return Step("Z", ZONE_FACTOR[zone], title="Zone factor", clause=clause, note=note)


def hazard_of(site: Site, edition: Edition) -> Hazard:
    i = Step("I", site.importance, title="Importance factor", note="Given.")
    r = Step("R", site.response_reduction, title="Response reduction factor", note="Given.")
    return edition.hazard(zone_factor(site.zone, edition), i, r, site.soil, site.damping or 0.05)


@dataclass(frozen=True)
class Spectra:
    edition: Edition

    def building_on(self, site: Site) -> Building:
        return Building.model_validate(
            {
                "code": f"IS1893:{self.edition.year}",
                "site": {"zone": site.zone, "soil": site.soil},
                "structure": {
                    "importance": site.importance,
                    "response_reduction": site.response_reduction,
                    "period_formula": "rc_frame",
                    "plan_x_m": 10,
                    "plan_y_m": 10,
                },
                "analysis": {"damping": site.damping},
                "storeys": [{"height_m": 3, "weight_kN": 1000}],
            }
        )

    def target_basis(
        self, parameters: tuple[Step, ...], reduced: bool
    ) -> tuple[tuple[Step, ...], str]:
        held = tuple(step for step in parameters if step.symbol in ("Z", "I", "R" * reduced))
        z, i = (step.value for step in held[:2])
        return held, f"Z/2 × I × Sa/g = {z / 2:g} × {i:g} × Sa/g, not reduced by R"

    def stack(self, site: Site, period_s: float) -> Coefficient:
        edition, hazard = self.edition, hazard_of(site, self.edition)
        try:
            edition.damping(site.damping, False)
        except InputError as error:
            raise InputError(replace(error.problems[0], key=("damping",))) from None
        sa = edition.modal_sa_g(period_s, hazard)
        factors = hazard.z, hazard.i, hazard.r
        held = f"The spectrum is held level beyond {CURVE_END_S:g} s."
        warning = (
            f"This is the building spectrum of {edition.title}, with no least base shear and no "
            "scaling to a static one. The rules of Part 4 for stacks are not applied."
        )
        return Coefficient(
            edition.horizontal_coefficient(period_s, sa, hazard),
            (*factors, sa.renamed(sa.symbol, f"{sa.title}, first mode")),
            (held,) if period_s > CURVE_END_S else (),
            (warning,),
        )
