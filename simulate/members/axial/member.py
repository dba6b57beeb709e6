"""The tie as the engines and the report see it."""

from simulate.assessment.assessment import Assessment
from simulate.assessment.response import Exposure, LiveExtremes, Response
from simulate.assessment.step_recorder import Working
from simulate.bond.mechanics.response import BondResponse
from simulate.facts.messages import Message
from simulate.members.axial.checks import assess_tie
from simulate.members.axial.explanation import explain_tie
from simulate.members.axial.inputs import Tie
from simulate.members.axial.mechanics import end_response, steel_response

_STEEL = Message("tie.steel", "the steel under the CFRP, away from its ends")


class AxialMember(Tie):
    """A tie with CFRP bonded symmetrically."""

    @property
    def locations(self) -> dict[str, Message]:
        return {"steel": _STEEL}

    def response(self, location: str) -> Response:
        return steel_response(self)

    @property
    def why_bond_is_not_assessed(self) -> Message | None:
        """The input that is missing for the bond to be assessed, in words. None if nothing is missing."""
        if self.cfrp.thickness_mm is not None:
            return None
        if self.cfrp.modulus_mpa is None:
            return Message(
                "tie.no-thickness-or-modulus",
                "the plate's thickness is not given; add member.cfrp.thickness_mm and modulus_mpa",
            )
        return Message("tie.no-thickness", "the plate's thickness is not given; add member.cfrp.thickness_mm")

    def bond_response(self) -> BondResponse:
        return end_response(self)

    def plate_responses(self) -> tuple[BondResponse, ...]:
        """Return the bond's response at the plate's end, and also with the middle's steel section if that differs."""
        if self.steel.end_share == 1:
            return (self.bond_response(),)
        same_section = self.steel.model_copy(update={"area_beyond_plate_mm2": None})
        under_the_middle = self.model_copy(update={"steel": same_section})
        return self.bond_response(), under_the_middle.bond_response()

    @property
    def length_on_steel_mm(self) -> float:
        return self.cfrp.length_mm or super().length_on_steel_mm

    def explain(self, location: str, working: Working) -> None:
        explain_tie(working, self)

    def assess(self, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
        return assess_tie(self, exposure, live)
