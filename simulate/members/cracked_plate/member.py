"""The cracked plate as the engines and the report see it."""

from simulate.assessment.assessment import Assessment
from simulate.assessment.response import Exposure, LiveExtremes, Response
from simulate.assessment.step_recorder import Working
from simulate.bond.mechanics.response import BondResponse
from simulate.facts.messages import Message
from simulate.fatigue.crack_growth import CrackPath
from simulate.members.cracked_plate.checks import assess_cracked_plate
from simulate.members.cracked_plate.explanation import explain_crack
from simulate.members.cracked_plate.inputs import CrackedPlate
from simulate.members.cracked_plate.mechanics.plate import growth_path, steel_response
from simulate.members.cracked_plate.mechanics.taper import end_response, half_stack

_TIPS = Message("crack.tips", "the tips of the crack")
_TIP = Message("crack.tip", "the tip of the crack")


class CrackedPlateMember(CrackedPlate):
    """A plate with a through crack, bare or with carbon-fibre sheets on both faces."""

    @property
    def locations(self) -> dict[str, Message]:
        return {"crack": _TIP if self.is_edge_crack else _TIPS}

    def response(self, location: str) -> Response:
        return steel_response(self)

    def crack_path(self) -> CrackPath:
        return growth_path(self)

    @property
    def why_bond_is_not_assessed(self) -> Message | None:
        return None if self.is_repaired else Message("crack.no-sheets", "there are no sheets")

    def bond_response(self) -> BondResponse:
        return end_response(self, half_stack(self))

    def explain(self, location: str, working: Working) -> None:
        explain_crack(working, self)

    def assess(self, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
        return assess_cracked_plate(self, exposure, live)
