"""The strut as the engines and the report see it."""

from simulate.assessment.assessment import Assessment
from simulate.assessment.response import Exposure, LiveExtremes
from simulate.members.strut.angle import Strut
from simulate.members.strut.assessment import assess


class StrutMember(Strut):
    """A concentrically loaded angle with CFRP plates along both legs."""

    def assess(self, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
        return assess(self, exposure, live)
