"""The adhesive's stress near the plate's end: in closed form at a square end, and layer by layer at steps."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from simulate.assessment.states import State
from simulate.bond.mechanics.closed_form import Adherend, EndLoading, Joint, principal_stress_mpa
from simulate.bond.mechanics.response import BondResponse
from simulate.inputs import FloatArray
from simulate.members.girder.mechanics.elastic import ElasticGirder
from simulate.members.girder.mechanics.plate_end import end_action, end_response, later_dead_loading


@dataclass(frozen=True, eq=False)
class AdhesiveCase:
    """The adhesive's stresses in one state, under one load."""

    state: State
    # Axes: shear and peel; glue line, from the steel out; station, from the end in
    stresses_mpa: FloatArray

    @cached_property
    def peak_mpa(self) -> float:
        """The largest principal stress, in any glue line and at any station."""
        shear_mpa, peel_mpa = self.stresses_mpa
        return float(principal_stress_mpa(shear_mpa, peel_mpa).max())


def worst_of(cases: Iterable[AdhesiveCase]) -> AdhesiveCase:
    """Return the case with the largest principal stress."""
    return max(cases, key=lambda case: case.peak_mpa)


@dataclass(frozen=True, eq=False)
class AdhesiveStress:
    """Near one end of the plate, under the `static` live loads and, for fatigue, the `repeated` ones."""

    elastic: ElasticGirder
    steps: int
    all_states: list[State]
    static: list[EndLoading]
    repeated: list[EndLoading]

    @cached_property
    def response(self) -> BondResponse:
        return end_response(self.elastic, self.steps)

    @cached_property
    def joint(self) -> Joint:
        """The bare girder and a square-ended plate, as the closed form takes them."""
        bare = self.elastic.bare
        cfrp = self.elastic.girder.plate
        beam = Adherend(bare.axial_n, bare.rigidity_nmm2, bare.centroid_y_mm)
        plate = Adherend.plate(cfrp.width_mm, cfrp.thickness_mm, cfrp.modulus_mpa)
        return Joint(beam, plate, cfrp.width_mm, self.elastic.girder.adhesive)

    @cached_property
    def stations_mm(self) -> FloatArray:
        """Distances from the plate's end at which stresses are found, until the plate has taken up its force."""
        half_mm = self.elastic.girder.plate_length_mm / 2
        reach_mm = min(self.response.development_length_mm, half_mm)
        if self.steps == 1:
            # Close-set near the end, where peel changes sign within a few millimetres.
            return reach_mm * np.linspace(0, 1, 61) ** 2
        from_end_mm = half_mm - self.response.profiles[0].x_mm[::-1]
        return from_end_mm[from_end_mm <= reach_mm]

    @cached_property
    def _unit_stresses_mpa(self) -> FloatArray:
        """The multi-layer stresses under unit loads, with the closed form's signs.

        Axes: moment, shear force and mismatch; shear and peel; glue line; station, from the end in.
        """
        unit_loadings = EndLoading(moment_nmm=1), EndLoading(shear_n=1), EndLoading(mismatch_strain=1)
        actions = tuple(end_action(self.elastic.girder, loading) for loading in unit_loadings)
        profiles = replace(self.response, actions=actions).profiles
        from_middle_mpa = np.array([(-profile.shear_mpa, profile.peel_mpa) for profile in profiles])
        from_end_mpa = from_middle_mpa[..., ::-1]
        return from_end_mpa[..., : self.stations_mm.size]

    def _case(self, state: State, live: EndLoading, dead_factor: float) -> AdhesiveCase:
        """Return the stresses from a state's temperature, a live load, the factored dead load and any prestress."""
        girder = self.elastic.girder
        mismatch = EndLoading(mismatch_strain=girder.mismatch_strain(state.change_c))
        loading = later_dead_loading(girder, dead_factor) + mismatch + live
        if self.steps == 1:
            shear_and_peel_mpa = np.array(self.joint.stresses_mpa(loading, self.stations_mm))
            return AdhesiveCase(state, shear_and_peel_mpa[:, np.newaxis])
        sizes = loading.moment_nmm, loading.shear_n, loading.mismatch_strain
        return AdhesiveCase(state, np.einsum("l,l...->...", sizes, self._unit_stresses_mpa))

    def worst_by_state(
        self, live_loads: list[EndLoading], live_factor: float = 1.0, dead_factor: float = 1.0
    ) -> list[AdhesiveCase]:
        """Return the worst case at each temperature that the girder meets.

        Load relieves a cold joint, so the girder is also tried without traffic, and without either factor.
        """
        no_traffic = EndLoading()
        combinations = list(product((no_traffic, *live_loads), {1.0, live_factor}, {1.0, dead_factor}))
        worst_cases = []
        for state in self.all_states:
            cases = [self._case(state, live * on_live, on_dead) for live, on_live, on_dead in combinations]
            worst_cases.append(worst_of(cases))
        return worst_cases
