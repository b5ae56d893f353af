"""SDS and SD1 from mapped accelerations and tables of site coefficients."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from pydantic import Field

from seiscode.building.fields import Part, optional
from seiscode.codes.asce7.common import TwoPeriod
from seiscode.codes.kit.fields import Acceleration, Factor
from seiscode.codes.kit.formulas import interpolate
from seiscode.formula import fraction


class MappedSite(Part):
    ss_g: Acceleration = Field(title="Mapped short-period acceleration", description="Ss.")
    s1_g: Acceleration = Field(title="Mapped one-second acceleration", description="S1.")
    fa: Factor | None = optional("Short-period site coefficient", "Fa, from a site study.")
    fv: Factor | None = optional("Long-period site coefficient", "Fv, from a site study.")


@dataclass(frozen=True)
class SiteTable:
    """Past the end of a row that stops short, the site needs a study."""

    points_g: Sequence[float]
    rows: Mapping[str, Sequence[float]]

    def at(self, site_class: str, mapped_g: float) -> float | None:
        row = self.rows.get(site_class, ())
        points = self.points_g[: len(row)]
        if not row or (len(row) < len(self.points_g) and mapped_g > points[-1]):
            return None
        return interpolate(mapped_g, points, row)


def set_design_accelerations(
    code: TwoPeriod[Any], site: MappedSite, fa: float | None, fv: float | None, on_sm1: float = 1
) -> None:
    """Set SDS, SD1 and S1, in g. `fa` and `fv` are the tables' values, if they have any."""
    ss = code.given("S_S", site.ss_g, "Mapped short-period acceleration", "g")
    code.s1 = s1 = code.given("S_1", site.s1_g, "Mapped one-second acceleration", "g")
    for symbol, own, given, mapped in (("Fa", fa, site.fa, ss), ("Fv", fv, site.fv, s1)):
        if own is None and given is None:
            what = f"at {mapped.symbol.replace('_', '')} = {mapped.value:g} g, this site class"
            raise code.site_study("site.site_class", what, f"Give the study's {symbol.lower()}.")
    short = code.setting("site.fa", "F_a", fa, "Short-period site coefficient", "site")
    long = code.setting("site.fv", "F_v", fv, "Long-period site coefficient", "site")
    sds, sd1 = fraction(2, 3) * short * ss, fraction(2, 3) * long * s1
    if on_sm1 != 1:
        sd1 = sd1 * code.parameter("k_1", on_sm1, "Rise in place of a site study", "exception")
    code.sds = code.parameter("S_DS", sds, "Short-period design value", "site", "g")
    code.sd1 = code.parameter("S_D1", sd1, "One-second design value", "site", "g")
