"""The girder as the engines and the report see it."""

from typing import ClassVar, Self

from pydantic import model_validator

from simulate.members.base import Assessment, Exposure, LiveExtremes, Response, Span
from simulate.members.girder.assessment import assess_girder
from simulate.members.girder.elastic import ElasticGirder, steel_top_mm
from simulate.members.girder.inputs import Girder


class GirderMember(Girder):
    """A simply supported steel or composite girder with CFRP under its tension flange."""

    locations: ClassVar[dict[str, str]] = {
        "mid-span": "the underside of the tension flange at mid-span",
        "plate-end": "the unstrengthened tension flange at the end of the plate",
    }

    @model_validator(mode="after")
    def _elastic_when_bonded(self) -> Self:
        elastic, faces_mm = ElasticGirder.of(self), (0.0, steel_top_mm(self))
        moment_knm, yield_mpa = self.bonding_moment_knm, self.steel.yield_mpa
        if any(abs(moment_knm * elastic.mpa_per_knm(elastic.bare, at)) >= yield_mpa for at in faces_mm):
            key = "dead_moment_knm" if self.moment_at_bonding_knm is None else "moment_at_bonding_knm"
            raise ValueError(
                f"{key} ({moment_knm:g}) yields the bare girder before the plate is bonded; "
                "check it, or prop the girder and give a lower moment_at_bonding_knm"
            )
        if any(abs(elastic.mismatch_stress_mpa(self.cfrp.prestrain, at)) >= yield_mpa for at in faces_mm):
            raise ValueError(f"cfrp.prestress_mpa ({self.cfrp.prestress_mpa:g}) yields the steel; lower it")
        return self

    def response(self, location: str) -> Response:
        elastic = ElasticGirder.of(self)
        bare_mpa_per_knm = elastic.mpa_per_knm(elastic.bare)
        bare_dead_mpa = self.dead_moment_knm * bare_mpa_per_knm
        if location == "plate-end":
            return Response(
                live_stress_factor=1.0,
                thermal_stress_mpa_per_c=0.0,
                bonding_temperature_c=self.bonding_temperature_c,
                dead_stress_mpa=bare_dead_mpa * self.end_moment_share,
                bare_dead_stress_mpa=bare_dead_mpa * self.end_moment_share,
                span=Span(self.span_m, self.cfrp.end_distance_mm / 1000, bare_mpa_per_knm),
            )
        return Response(
            live_stress_factor=elastic.mpa_per_knm(elastic.strengthened) / bare_mpa_per_knm,
            thermal_stress_mpa_per_c=elastic.mismatch_stress_mpa(self.expansion_difference_per_c),
            bonding_temperature_c=self.bonding_temperature_c,
            dead_stress_mpa=elastic.permanent_stress_mpa(self.dead_moment_knm),
            bare_dead_stress_mpa=bare_dead_mpa,
            span=Span(self.span_m, self.span_m / 2, bare_mpa_per_knm),
        )

    def assess(self, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
        return assess_girder(self, exposure, live)
