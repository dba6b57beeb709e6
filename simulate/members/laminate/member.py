"""The laminate as the engines and the report see it."""

from simulate.assessment.assessment import Assessment
from simulate.assessment.response import Exposure, LiveExtremes
from simulate.assessment.working import Working
from simulate.members.laminate.assessment import assess
from simulate.members.laminate.plates import Laminate
from simulate.members.laminate.steps import explain_face


class LaminateMember(Laminate):
    """A steel plate with a stack of CFRP, aluminium or other plates on one or both faces."""

    def explain(self, location: str, working: Working) -> None:
        explain_face(working, self, location)

    def assess(self, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
        return assess(self, exposure, live)
