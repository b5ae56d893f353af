"""Compound walls, and parapets and sunshades on a building that is not itself described."""

from seiscode.codes.is1893.checks.projections import AMPLIFICATION, projection_force
from seiscode.codes.is1893.common import CORNER_PERIOD_S, PLATEAU
from seiscode.codes.is1893.edition import Edition
from seiscode.codes.is1893.provisions import vertical_share
from seiscode.codes.is1893.site import hazard_of, zone_factor
from seiscode.codes.site import Coefficient, Site, Zone
from seiscode.errors import InputError, Problem
from seiscode.formula import Quantity, bracket, named
from seiscode.working import Clause, Step

_COMPOUND_WALLS = Clause("7.12.3", "Compound walls", "memory")
_USUAL_BUILDING = (
    "The building has 5 % damping and a period above 0.1 s. If not, its Ah may be higher: give "
    "that in place of the zone."
)
_AV_ON_THE_PLATEAU = (
    "Under IS 1893:2016, Av is two-thirds of Ah on the plateau, whatever the building's period. "
    "If the Ah given is for a longer period, give the zone in its place."
)


class Parts:
    amplification = AMPLIFICATION

    def __init__(self, edition: Edition) -> None:
        self._edition, self._is_2002 = edition, edition.year == 2002
        self.clause = edition.clauses["projections"]

    def compound_wall(
        self, zone: Zone, importance: float | None, r: Quantity | None
    ) -> Coefficient:
        if self._is_2002:
            when, given = "for a compound wall, which takes I = 1", {"importance": importance}
        else:
            when = "for a compound wall under IS1893:2016, which takes I = R = 1"
            given = {"importance": importance, "response_reduction": r.value if r else None}
        if unused := [key for key in given if given[key]]:
            cause = f"this is not used {when}. Leave it out."
            raise InputError(*(Problem(cause, key=(key,)) for key in unused))
        if self._is_2002 and not r:
            cause = "this is needed under IS1893:2002."
            raise InputError(Problem(cause, key=("response_reduction",)))
        z, note = zone_factor(zone, self._edition), "On the plateau, with I = 1."
        ah = bracket(z / 2) * PLATEAU / (r or named("R", 1))
        step = Step("A_h", ah, title="Horizontal coefficient", clause=_COMPOUND_WALLS, note=note)
        return Coefficient(step, (z,))

    def on_building(self, zone: Zone, importance: float, r: float) -> Coefficient:
        hazard = hazard_of(Site(zone, "rock", importance, r), self._edition)
        plateau_s = CORNER_PERIOD_S["rock"]
        sa = self._edition.static_sa_g(plateau_s, hazard)
        note = "The plateau, since the building's period is not given."
        sa = Step(sa.symbol, sa.value, title=sa.title, clause=sa.clause, note=note)
        return Coefficient(
            self._edition.horizontal_coefficient(plateau_s, sa, hazard),
            (hazard.z, hazard.i, hazard.r, sa),
            (_USUAL_BUILDING,) if self._is_2002 else (),
        )

    def vertical(self, ah: Step, is_given: bool) -> Coefficient:
        av, clause = vertical_share(ah), self._edition.clauses["av"]
        step = Step("A_v", av, title="Vertical coefficient", clause=clause)
        warnings = (_AV_ON_THE_PLATEAU,) if is_given and not self._is_2002 else ()
        return Coefficient(step, warnings=warnings)

    def force(self, name: str, weight_kN: float, coefficient: Step) -> Step:
        return projection_force(name, weight_kN, coefficient, self.clause)
