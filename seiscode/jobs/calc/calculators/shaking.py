"""The IS 1893 coefficients that tanks, walls, sunshades and chimneys share."""

from typing import Annotated, Literal

from pydantic import Field

from seiscode.codes.is1893 import edition_2002, edition_2016
from seiscode.codes.is1893.common import ZONE_FACTOR
from seiscode.codes.is1893.edition import Edition, Hazard
from seiscode.codes.site import Soil, Zone
from seiscode.jobs.calc.sheet import Hand
from seiscode.working import Step

Code = Literal["IS1893:2016", "IS1893:2002"]
SpectrumDamping = Annotated[float, Field(gt=0, le=0.3)]
SOIL_NOTE = "rock is type I, medium is type II, soft is type III."
CODE_NOTE = "Blank takes IS1893:2016."


def edition_of(code: Code | None) -> Edition:
    return edition_2002.EDITION if code == "IS1893:2002" else edition_2016.EDITION


def zone_factor(edition: Edition, zone: Zone) -> Step:
    note = f"Zone {zone}. {edition.title}."
    clause = edition.clauses["zone"]
    return Step("Z", ZONE_FACTOR[zone], title="Zone factor", clause=clause, note=note)


def hazard(
    hand: Hand,
    edition: Edition,
    zone: Zone,
    soil: Soil,
    importance: float,
    response_reduction: float,
    damping: float = 0.05,
) -> Hazard:
    """Z, I and R are written on the sheet."""
    z = zone_factor(edition, zone)
    i = Step("I", importance, title="Importance factor", note="Given.")
    r = Step("R", response_reduction, title="Response reduction factor", note="Given.")
    hand.write(z, i, r)
    return Hazard(z, i, r, soil, damping)
