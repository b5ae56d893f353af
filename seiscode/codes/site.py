"""What a code may offer for a site that is given by its zone and soil, with no building."""

from dataclasses import dataclass
from typing import Annotated, Literal, Protocol, runtime_checkable

from pydantic import Field

from seiscode.building.description import Building
from seiscode.working import Step

Zone = Literal["II", "III", "IV", "V"]
Soil = Literal["rock", "medium", "soft"]
Factor = Annotated[float, Field(ge=1, le=10)]
"""Of importance, or of response reduction."""


@dataclass(frozen=True)
class Site:
    zone: Zone
    soil: Soil
    importance: float
    response_reduction: float
    damping: float | None = None
    """None takes the code's."""


class SiteSpectra(Protocol):
    def building_on(self, site: Site) -> Building:
        """The least building that has the site's spectrum."""

    def target_basis(
        self, parameters: tuple[Step, ...], reduced: bool
    ) -> tuple[tuple[Step, ...], str]:
        """Those of a design's parameters that its spectrum holds, and the elastic one in words."""


@runtime_checkable
class ZonedCode(Protocol):
    def spectra(self) -> SiteSpectra: ...
