"""GBJ 11-89."""

from typing import ClassVar, Literal

from pydantic import Field

from seiscode.building.fields import Part, optional
from seiscode.codes.gb50011.common import BaseShearMethod
from seiscode.codes.kit import description
from seiscode.codes.kit.clauses import clause_table
from seiscode.codes.kit.description import FORCES
from seiscode.codes.kit.fields import per_direction
from seiscode.formula import Operand, Quantity, greatest

CLAUSES = clause_table(
    "GBJ 11",
    site=("", "αmax and Tg (αmax from a textbook only)", "memory"),
    rare=("", "Greatest influence coefficient of the rare earthquake", "memory"),
    spectrum=("", "Influence coefficient to 3 s, with its floor of 0.2 αmax", "memory"),
    period_cap=("", "The period comes from analysis", "memory"),
    base_shear=("", "Base shear method (from a textbook only)", "memory"),
    distribution=("", "Distribution, with the roof force (from a textbook only)", "memory"),
    drift=("", "Elastic drift limits", "memory"),
    analysis_method=("", "The base shear method serves up to 40 m", "memory"),
)
FREQUENT = {6: 0.04, 7: 0.08, 8: 0.16, 9: 0.32}
RARE = {7: 0.50, 8: 0.90, 9: 1.40}
CHARACTERISTIC_S = {  # near and distant
    "I": (0.20, 0.25),
    "II": (0.30, 0.40),
    "III": (0.40, 0.55),
    "IV": (0.65, 0.85),
}
SYSTEMS = {  # name, and the storey height over the drift limit
    "rc_frame": ("RC frame", 450),
    "rc_frame_infills": ("RC frame, with the infills' stiffness counted", 550),
    "rc_frame_walls": ("RC frame and walls", 650),
    "rc_frame_walls_fine": ("RC frame and walls, with fine finishes", 800),
    "rc_walls": ("RC walls", None),
    "inner_frame_brick": ("Brick with an inner frame", None),
    "other": ("Other", None),
}
System = Literal[
    "rc_frame",
    "rc_frame_infills",
    "rc_frame_walls",
    "rc_frame_walls_fine",
    "rc_walls",
    "inner_frame_brick",
    "other",
]


class Site(Part):
    intensity: Literal[6, 7, 8, 9] = Field(title="Intensity")
    event: Literal["near", "distant"] = Field(title="Near or distant event")
    site_class: Literal["I", "II", "III", "IV"] = Field(title="Site class")


@per_direction("system")
class Structure(description.Structure):
    system: System = Field(title="System", description="Sets the roof force and the drift limit.")


class Analysis(description.Analysis):
    earthquake: Literal["frequent", "rare"] = optional("Earthquake level", default="frequent")


class Building(description.Building):
    code: Literal["GBJ11:1989"] = optional("Code", default="GBJ11:1989")
    site: Site = Field(title="Site")
    structure: Structure = Field(title="Structure")
    analysis: Analysis = Field(default_factory=Analysis, title="Analysis")

    overridden_by: ClassVar = {"system": ("drift_limit", "roof_force_share"), "earthquake": FORCES}


class Gbj1989(BaseShearMethod[Building]):
    title = "GBJ 11-89, China"
    superseded_by = "GB 50011"
    schema = Building
    clauses = CLAUSES
    end_s = 3.0
    left_out: ClassVar = {"rare_drift": "Inelastic drift in the rare earthquake"}

    def prepare(self) -> None:
        site, analysis = self.building.site, self.building.analysis
        self.note_the_level(analysis.earthquake)
        peak = (RARE if self.is_rare else FREQUENT).get(site.intensity)
        if peak is None:
            raise self.refusal("analysis.earthquake", "intensity 6 has no rare earthquake.")
        title, clause = "Greatest influence coefficient", "rare" if self.is_rare else "site"
        self.peak = self.parameter("alpha_max", peak, title, clause)
        tg = CHARACTERISTIC_S[site.site_class][site.event == "distant"]
        self.tg = self.parameter("T_g", tg, "Characteristic period", "site", "s")
        self.corner_periods_s = (0.1, tg, self.end_s)
        self.site_words = (
            f"Intensity {site.intensity}, {analysis.earthquake} earthquake; {site.event}; "
            f"class {site.site_class}"
        )
        self.system_words = SYSTEMS[self.building.structure.system][0]
        self.includes = f"αmax = {peak:g}, of the {analysis.earthquake} earthquake"

    def influence(self, period: Quantity) -> Quantity:
        if period.value < 0.1:
            return (0.45 + 5.5 * period) * self.peak
        if period.value <= self.tg.value:
            return self.peak
        return greatest((self.tg / period) ** 0.9, 0.2) * self.peak

    def roof_share(self) -> Operand:
        system = self.building.structure.system
        if system.startswith("rc_"):
            return self.frame_roof_share(0.25, 0.4)
        return 0.2 if system == "inner_frame_brick" else 0

    def drift_limit(self) -> float | None:
        ratio = SYSTEMS[self.building.structure.system][1]
        return 1 / ratio if ratio else None
