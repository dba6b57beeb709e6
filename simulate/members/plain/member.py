"""Plain steel as the engines and the report see it."""

from dataclasses import replace

from simulate.assessment.assessment import Assessment
from simulate.assessment.response import Exposure, LiveExtremes, Response
from simulate.assessment.step_recorder import Working
from simulate.facts.messages import Message
from simulate.members.plain.checks import assess_plain
from simulate.members.plain.inputs import Plain
from simulate.members.shared_steps import explain_response

_STEEL = Message("plain.steel", "the steel where the loads' stress is given")


class PlainMember(Plain):
    """Steel as it stands. Temperature stresses it only if it is restrained."""

    @property
    def locations(self) -> dict[str, Message]:
        return {"steel": _STEEL}

    def response(self, location: str) -> Response:
        """Return the stress at the detail of bare steel. Temperature adds to it only if the steel is restrained."""
        free_to_expand = Response.unstrengthened(self.dead_stress_mpa)
        if self.thermal_stress_mpa_per_c is None:
            return free_to_expand
        return replace(
            free_to_expand,
            thermal_stress_mpa_per_c=self.thermal_stress_mpa_per_c,
            bonding_temperature_c=self.stress_free_c,
        )

    def explain(self, location: str, working: Working) -> None:
        if "k_live" not in working:
            explain_response(working, self.response(location))

    def assess(self, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
        return assess_plain(self, exposure, live)
