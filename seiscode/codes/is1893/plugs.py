"""The two editions, as the registry finds them."""

from functools import partial
from typing import TYPE_CHECKING

from seiscode.codes.is1893 import edition_2002, edition_2016
from seiscode.codes.is1893.basis import Is1893

if TYPE_CHECKING:
    from seiscode.codes.audit import Auditor
    from seiscode.codes.site import PartProvisions, Site, SiteSpectra, TankProvisions


class Is1893Plug(Is1893):
    """With what the code offers besides a building's design. Each is imported on first use."""

    def auditor(self) -> "Auditor":
        from seiscode.codes.is1893.audit import audit

        return partial(audit, self.edition)

    def spectra(self) -> "SiteSpectra":
        from seiscode.codes.is1893.site import Spectra

        return Spectra(self.edition)

    def tanks(self, site: "Site") -> "TankProvisions":
        from seiscode.codes.is1893.tanks import Tanks

        return Tanks(site)

    def parts(self) -> "PartProvisions":
        from seiscode.codes.is1893.parts import Parts

        return Parts(self.edition)


CODE_2016 = Is1893Plug(edition_2016.EDITION)
CODE_2002 = Is1893Plug(edition_2002.EDITION)
