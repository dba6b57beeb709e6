"""The laminate as a stack of plies, the loads on it, and its stresses."""

from dataclasses import dataclass, replace

import numpy as np

from simulate.assessment.response import Response
from simulate.assessment.states import State
from simulate.bond.mechanics.multilayer import Profile
from simulate.bond.mechanics.peak_stresses import profiles_in
from simulate.bond.mechanics.response import BondResponse
from simulate.bond.mechanics.stack import Action, Beam, Glue, PartStresses, Ply, Stack, composite_stresses
from simulate.inputs import FloatArray
from simulate.members.laminate.inputs import Aluminium, Laminate, LaminateCfrp, Layer


def _material_of(laminate: Laminate, layer: Layer) -> LaminateCfrp | Aluminium | Layer:
    """Return the table that gives a layer's modulus and expansion."""
    if layer.material == "cfrp":
        assert laminate.cfrp is not None
        return laminate.cfrp
    if layer.material == "aluminium":
        return laminate.aluminium
    return layer


def plies_of(laminate: Laminate, layers: tuple[Layer, ...]) -> tuple[Ply, ...]:
    """Return the plates of one face from the steel out, each with its length and its glue line."""
    plies = []
    width_under_mm = laminate.width_mm
    length_mm = laminate.bonded_length_mm
    for layer in layers:
        material = _material_of(laminate, layer)
        assert material.modulus_mpa is not None
        assert material.expansion_per_c is not None
        width_mm = layer.width_mm or laminate.width_mm
        if layer.length_mm is not None:
            length_mm = layer.length_mm
        for _ in range(layer.count):
            glue = Glue.of(laminate.adhesive, min(width_mm, width_under_mm), layer.adhesive_thickness_mm)
            ply = Ply(width_mm, layer.thickness_mm, length_mm, material.modulus_mpa, material.expansion_per_c, glue)
            plies.append(ply if layer.material == "cfrp" else replace(ply, cfrp_stress_share=0.0))
            width_under_mm = width_mm
            length_mm -= 2 * laminate.step_mm
    return tuple(plies)


def stack_of(laminate: Laminate) -> Stack:
    """Return the steel and its plates. The bonded face is the stack's front."""
    steel = laminate.steel
    beam = Beam.plate(laminate.width_mm, steel.thickness_mm, steel.modulus_mpa, steel.expansion_per_c)
    front = plies_of(laminate, laminate.layers)
    back = front if laminate.both_faces else plies_of(laminate, laminate.back_layers)
    return Stack(beam, front, back)


def steady_action(laminate: Laminate, change_c: float = 0.0) -> Action:
    """Return the steady force and moment that were added after bonding, with a warming of `change_c`."""
    return Action(change_c, force_n=laminate.axial_force_kn * 1e3, moment_nmm=laminate.moment_knm * 1e6)


def unit_live_action(laminate: Laminate) -> Action:
    """Return the force or the moment that puts a live stress of 1 MPa into the bare plate."""
    area_mm2 = float(laminate.width_mm * laminate.steel.thickness_mm)
    if laminate.live_stress == "axial":
        return Action(force_n=area_mm2)
    section_modulus_mm3 = area_mm2 * laminate.steel.thickness_mm / 6
    return Action(moment_nmm=section_modulus_mm3)


def glue_response(laminate: Laminate) -> BondResponse:
    """Return the response of the glue lines to live stress in the bare plate."""
    return BondResponse.of(
        stack_of(laminate), laminate.bonding_temperature_c, unit_live_action(laminate), steady_action(laminate)
    )


def face_response(laminate: Laminate, location: str) -> Response:
    """Return the response of the steel's "bonded-face" or "free-face" at mid-length, by composite theory."""
    is_bonded_face = {"bonded-face": True, "free-face": False}[location]

    def stress_mpa(stack: Stack, action: Action) -> float:
        stresses = composite_stresses(stack, action)
        by_part_mpa = stresses.front_mpa if is_bonded_face else stresses.back_mpa
        return float(by_part_mpa[0])

    plated = stack_of(laminate)
    bare = Stack(plated.beam, ())
    steady = steady_action(laminate)
    is_opposite_to_load = laminate.live_stress == "bending" and not is_bonded_face
    return Response(
        live_stress_factor=stress_mpa(plated, unit_live_action(laminate)),
        thermal_stress_mpa_per_c=stress_mpa(plated, Action(temperature_change_c=1.0)),
        bonding_temperature_c=laminate.bonding_temperature_c,
        dead_stress_mpa=laminate.dead_stress_mpa + stress_mpa(plated, steady),
        bare_dead_stress_mpa=laminate.dead_stress_mpa + stress_mpa(bare, steady),
        bare_live_sign=-1.0 if is_opposite_to_load else 1.0,
    )


@dataclass(frozen=True)
class Solution:
    """A laminate's stresses in each of some states. In arrays by part, the steel is first and the plates follow."""

    bond: BondResponse
    # By the multi-layer solution: in every state, and in those with no live load
    with_live: list[Profile]
    steady: list[Profile]
    # By composite theory: at the first state's temperature, and for 1 MPa of live stress in the bare plate
    composite: PartStresses
    unit_live_composite: PartStresses

    @classmethod
    def of(cls, laminate: Laminate, all_states: list[State]) -> "Solution":
        """Return the stresses in the states that the laminate meets."""
        bond = glue_response(laminate)
        profiles = profiles_in(bond, all_states)
        return cls(
            bond=bond,
            with_live=profiles,
            steady=[profile for profile, state in zip(profiles, all_states, strict=True) if state.loading == "off"],
            composite=composite_stresses(bond.stack, steady_action(laminate, all_states[0].change_c)),
            unit_live_composite=composite_stresses(bond.stack, unit_live_action(laminate)),
        )

    @property
    def stack(self) -> Stack:
        return self.bond.stack

    @property
    def shear_lag(self) -> float:
        """The error of composite theory in the steel's live stress at mid-length, as a share of that stress."""
        multilayer = self.bond.profiles[1].parts  # for 1 MPa of live stress
        multilayer_mpa = np.array([multilayer.front_mpa[0, 0], multilayer.back_mpa[0, 0]])
        composite_mpa = np.array([self.unit_live_composite.front_mpa[0], self.unit_live_composite.back_mpa[0]])
        missed_mpa = np.abs(multilayer_mpa - composite_mpa).max()
        largest_mpa = max(np.abs(composite_mpa).max(), np.abs(multilayer_mpa).max())
        return float(missed_mpa / largest_mpa)

    def peak_stresses_mpa(self, dead_stress_mpa: float) -> FloatArray:
        """Return the largest stress of either sign on any face, with the steel's dead stress. Axes: state; part."""
        # Axes: state; part; station along one face and then the other
        faces_mpa = np.array(
            [np.hstack([profile.parts.front_mpa, profile.parts.back_mpa]) for profile in self.with_live]
        )
        faces_mpa[:, 0] += dead_stress_mpa
        return np.abs(faces_mpa).max(axis=2)
