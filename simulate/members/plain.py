"""Steel as it stands, whose loads give the stress at its detail."""

from typing import Literal

from pydantic import Field

from simulate.assessment.assessment import CHECKS, Assessment
from simulate.assessment.response import Exposure, LiveExtremes, Response
from simulate.assessment.states import NO_YIELD_CHECK, check_yield, states, warn_of_buckling
from simulate.assessment.working import Working
from simulate.inputs import InputModel
from simulate.inputs.materials import Stress, YieldStress
from simulate.members.base import Member, explain_response


class PlainSteel(InputModel):
    yield_mpa: YieldStress | None = Field(None, description="Yield stress; when given, peak stress is checked")


class PlainMember(Member):
    """Steel as it stands. It is free to expand, so temperature does not stress it."""

    type: Literal["plain"] = Field(description="The member type")
    dead_stress_mpa: Stress = Field(0, description="Stress from permanent load")
    steel: PlainSteel = Field(PlainSteel(), description="The steel")

    @property
    def locations(self) -> dict[str, str]:
        return {"steel": "the steel where the loads' stress is given"}

    def response(self, location: str) -> Response:
        return Response.unstrengthened(self.dead_stress_mpa)

    def explain(self, location: str, working: Working) -> None:
        if "k_live" not in working:
            explain_response(working, self.response(location), "", "", "", "")

    def assess(self, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
        found = Assessment()
        response, working = self.response("steel"), found.working
        self.explain("steel", working)
        stresses_mpa = {state: state.stress_mpa(response) for state in states(0.0, None, live)}
        for key, word, pick in (("peak", "Highest", max), ("least", "Lowest", min)):
            label = f"{word} stress: dead and the year's {word.lower()} live"
            found.add(f"{key}_stress_mpa", label, pick(stresses_mpa.values()), "MPa")
        warn_of_buckling(found, min(stresses_mpa.values()))
        if self.steel.yield_mpa is None:
            found.assumptions.append(NO_YIELD_CHECK)
            return found
        working.heading = CHECKS
        worst = max(stresses_mpa, key=lambda state: abs(stresses_mpa[state]))
        peak_mpa, formula = abs(stresses_mpa[worst]), f"abs(sigma_dead + {worst.live_symbol(working)})"
        working.step("sigma_peak", "Largest stress of either sign", formula, peak_mpa, "MPa")
        check_yield(found, "Peak stress against yield", peak_mpa, self.steel.yield_mpa)
        return found
