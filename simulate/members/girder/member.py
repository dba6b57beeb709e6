"""The girder as the engines and the report see it."""

from dataclasses import replace
from typing import Self

from pydantic import model_validator

from simulate.assessment.assessment import Assessment
from simulate.assessment.response import Exposure, LiveExtremes, Response, Span
from simulate.assessment.working import Working
from simulate.bond.mechanics.response import BondResponse
from simulate.members.girder.assessment import assess_girder
from simulate.members.girder.elastic import ElasticGirder, steel_top_mm
from simulate.members.girder.inputs import Girder
from simulate.members.girder.plate_end import end_response
from simulate.members.girder.steps import explain_detail


class GirderMember(Girder):
    """A simply supported steel or composite girder, with CFRP under its tension flange or as it stands."""

    @model_validator(mode="after")
    def _elastic_when_built(self) -> Self:
        elastic, faces_mm = ElasticGirder.of(self), (0.0, steel_top_mm(self))
        moment_knm, alone_knm, yield_mpa = self.bonding_moment_knm, self.steel_alone_moment_knm, self.steel.yield_mpa
        if any(abs(elastic.bare_stress_mpa(alone_knm, at)) >= yield_mpa for at in faces_mm):
            raise ValueError(f"steel_alone_moment_knm ({alone_knm:g}) yields the steel before the deck sets; check it")
        if self.cfrp is None:
            return self
        if any(abs(elastic.bare_stress_mpa(moment_knm, at)) >= yield_mpa for at in faces_mm):
            key = "dead_moment_knm" if self.moment_at_bonding_knm is None else "moment_at_bonding_knm"
            raise ValueError(
                f"{key} ({moment_knm:g}) yields the bare girder before the plate is bonded; "
                "check it, or prop the girder and give a lower moment_at_bonding_knm"
            )
        if any(abs(elastic.mismatch_stress_mpa(self.cfrp.prestrain, at)) >= yield_mpa for at in faces_mm):
            raise ValueError(f"cfrp.prestress_mpa ({self.cfrp.prestress_mpa:g}) yields the steel; lower it")
        return self

    @property
    def locations(self) -> dict[str, str]:
        found = {"mid-span": "the underside of the tension flange at mid-span"}
        if self.cfrp is not None:
            found["plate-end"] = "the unstrengthened tension flange at the end of the plate"
        return found

    def response(self, location: str) -> Response:
        elastic = ElasticGirder.of(self)
        bare_mpa_per_knm, bare_dead_mpa = (
            elastic.mpa_per_knm(elastic.bare),
            elastic.bare_stress_mpa(self.dead_moment_knm),
        )
        span = Span(self.span_m, self.span_m / 2, bare_mpa_per_knm)
        if self.cfrp is None:
            return Response.unstrengthened(bare_dead_mpa, span)
        if location == "plate-end":
            span = replace(span, position_m=self.cfrp.end_distance_mm / 1000)
            return Response.unstrengthened(bare_dead_mpa * self.end_moment_share, span)
        return Response(
            live_stress_factor=elastic.mpa_per_knm(elastic.strengthened) / bare_mpa_per_knm,
            thermal_stress_mpa_per_c=elastic.mismatch_stress_mpa(self.expansion_difference_per_c),
            bonding_temperature_c=self.bonding_temperature_c,
            dead_stress_mpa=elastic.dead_stress_mpa(),
            bare_dead_stress_mpa=bare_dead_mpa,
            span=span,
        )

    def bond_response(self) -> BondResponse:
        return end_response(ElasticGirder.of(self), self.plate.steps)

    def explain(self, location: str, working: Working) -> None:
        explain_detail(working, self, location)

    def assess(self, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
        return assess_girder(self, exposure, live)
