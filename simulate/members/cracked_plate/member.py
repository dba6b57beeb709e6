"""The cracked plate as the engines and the report see it."""

from simulate.assessment.assessment import Assessment
from simulate.assessment.response import Exposure, LiveExtremes
from simulate.assessment.working import Working
from simulate.bond.mechanics.response import BondResponse
from simulate.members.cracked_plate.assessment import assess
from simulate.members.cracked_plate.plate import CrackedPlate
from simulate.members.cracked_plate.steps import explain_crack
from simulate.members.cracked_plate.taper import end_response, half_stack


class CrackedPlateMember(CrackedPlate):
    """A plate with a central through crack, repaired with carbon-fibre sheets on both faces."""

    def bond_response(self) -> BondResponse | str:
        return end_response(self, half_stack(self)) if self.cfrp.layers else "there are no sheets"

    def explain(self, location: str, working: Working) -> None:
        explain_crack(working, self)

    def assess(self, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
        return assess(self, exposure, live)
