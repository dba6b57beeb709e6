"""The girder as the engines and the report see it."""

from collections.abc import Callable
from functools import partial
from typing import Self

from pydantic import model_validator

from simulate.assessment.assessment import Assessment
from simulate.assessment.response import Exposure, LiveExtremes, Response
from simulate.assessment.step_recorder import Working
from simulate.bond.mechanics.response import BondResponse
from simulate.facts.messages import Message
from simulate.inputs import InputError
from simulate.members.girder.checks.assessment import assess_girder
from simulate.members.girder.explanation import explain_detail
from simulate.members.girder.inputs import Girder
from simulate.members.girder.mechanics.elastic import ElasticGirder, flange_response, steel_top_mm
from simulate.members.girder.mechanics.plate_end import end_response
from simulate.members.girder.places import girder_places, location_names
from simulate.members.places import Place


class GirderMember(Girder):
    """A simply supported steel or composite girder, with CFRP under its tension flange or as it stands."""

    @model_validator(mode="after")
    def _elastic_when_built(self) -> Self:
        """Refuse a girder whose steel yields before the deck sets, or before the plate is bonded."""
        elastic = ElasticGirder.of(self)
        alone_knm = self.steel_alone_moment_knm
        if self._yields(partial(elastic.bare_stress_mpa, alone_knm)):
            raise InputError(
                Message(
                    "girder.yields-before-deck",
                    "steel_alone_moment_knm ({alone_knm:g}) yields the steel before the deck sets; check it",
                    alone_knm=alone_knm,
                )
            )
        if self.cfrp is None:
            return self
        if self._yields(partial(elastic.bare_stress_mpa, self.bonding_moment_knm)):
            key = "dead_moment_knm" if self.moment_at_bonding_knm is None else "moment_at_bonding_knm"
            raise InputError(
                Message(
                    "girder.yields-before-bonding",
                    "{key} ({moment_knm:g}) yields the bare girder before the plate is bonded; check it, or prop the "
                    "girder and give a lower moment_at_bonding_knm",
                    key=key,
                    moment_knm=self.bonding_moment_knm,
                )
            )
        if self._yields(partial(elastic.mismatch_stress_mpa, self.cfrp.prestrain)):
            raise InputError(
                Message(
                    "girder.prestress-yields",
                    "cfrp.prestress_mpa ({prestress_mpa:g}) yields the steel; lower it",
                    prestress_mpa=self.cfrp.prestress_mpa,
                )
            )
        return self

    def _yields(self, stress_mpa_at: Callable[[float], float]) -> bool:
        """Return whether the steel's underside or top yields, given its stress as a function of height in mm."""
        faces_mm = (0.0, steel_top_mm(self))
        return any(abs(stress_mpa_at(height_mm)) >= self.steel.yield_mpa for height_mm in faces_mm)

    @property
    def locations(self) -> dict[str, Message]:
        return location_names(self)

    @property
    def places(self) -> list[Place]:
        return girder_places(self)

    def under_axles(self) -> "GirderMember":
        if self.traffic_pattern == "vehicles":
            return self
        return _GirderUnderAxles.model_construct(self.model_fields_set, **dict(self))

    @property
    def detail_thickness_mm(self) -> float | None:
        return self.steel.flange_thickness_mm

    def response(self, location: str) -> Response:
        return flange_response(self, location)

    def bond_response(self) -> BondResponse:
        return end_response(ElasticGirder.of(self), self.plate.steps)

    def explain(self, location: str, working: Working) -> None:
        explain_detail(working, self, location)

    def assess(self, exposure: Exposure | None, live: LiveExtremes | None) -> Assessment:
        return assess_girder(self, exposure, live)


class _GirderUnderAxles(GirderMember):
    """A girder whose design load is uniform, but whose loads list vehicles, which are not."""

    @property
    def traffic_pattern(self) -> str:
        return "vehicles"
