"""Plain steel as the engines and the report see it."""

from simulate.assessment.assessment import Assessment
from simulate.assessment.response import Exposure, LiveExtremes, Response
from simulate.assessment.step_recorder import Working
from simulate.facts.messages import Message
from simulate.members.plain.checks import assess_plain
from simulate.members.plain.inputs import Plain
from simulate.members.shared_steps import explain_response

_STEEL = Message("plain.steel", "the steel where the loads' stress is given")


class PlainMember(Plain):
    """Steel as it stands. It is free to expand, so temperature does not stress it."""

    @property
    def locations(self) -> dict[str, Message]:
        return {"steel": _STEEL}

    def response(self, location: str) -> Response:
        return Response.unstrengthened(self.dead_stress_mpa)

    def explain(self, location: str, working: Working) -> None:
        if "k_live" not in working:
            explain_response(working, self.response(location))

    def assess(self, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
        return assess_plain(self, live)
