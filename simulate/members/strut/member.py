"""The strut as the engines and the report see it."""

from typing import Self

from pydantic import model_validator

from simulate.assessment.assessment import Assessment
from simulate.assessment.response import Exposure, LiveExtremes, Response
from simulate.assessment.step_recorder import Working
from simulate.bond.mechanics.response import BondResponse
from simulate.facts.messages import Message
from simulate.inputs import InputError
from simulate.members.strut.checks import assess_strut
from simulate.members.strut.explanation import explain_strut
from simulate.members.strut.inputs import Strut
from simulate.members.strut.mechanics.strength import NMM2_PER_KNM2, bare_column, end_response, steel_response

_STEEL = Message("strut.steel", "the steel of the angle, away from its ends")


class StrutMember(Strut):
    """A concentrically loaded angle with CFRP plates along both legs."""

    @model_validator(mode="after")
    def _rigidity_includes_the_steel(self) -> Self:
        """Refuse a rigidity of the strengthened strut that is less than that of the bare angle."""
        bare_knm2 = bare_column(self).rigidity_nmm2 / NMM2_PER_KNM2
        if self.rigidity_knm2 is not None and self.rigidity_knm2 < bare_knm2:
            raise InputError(
                Message(
                    "strut.rigidity-below-bare",
                    "rigidity_knm2 ({rigidity_knm2:g}) includes the steel, so it must be at least the bare angle's "
                    "{bare_knm2:.4g}",
                    rigidity_knm2=self.rigidity_knm2,
                    bare_knm2=bare_knm2,
                )
            )
        return self

    @property
    def locations(self) -> dict[str, Message]:
        return {"steel": _STEEL}

    @property
    def detail_thickness_mm(self) -> float | None:
        return self.steel.thickness_mm

    def response(self, location: str) -> Response:
        return steel_response(self)

    @property
    def why_bond_is_not_assessed(self) -> Message | None:
        """The input that is missing for the bond to be assessed, in words. None if nothing is missing."""
        if self.cfrp.plies is not None:
            return None
        return Message(
            "strut.no-thickness", "the plates' thickness is not given; give member.cfrp its sizes in place of area_mm2"
        )

    def bond_response(self) -> BondResponse:
        return end_response(self)

    def explain(self, location: str, working: Working) -> None:
        explain_strut(working, self)

    def assess(self, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
        return assess_strut(self, exposure, live)
