"""A member's second linear response: the stress in its glue lines, and the energy that debonding would release."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from simulate.bond.mechanics.energy import WeightedEnergy, opening_factors
from simulate.bond.mechanics.multilayer import Profile, solve
from simulate.bond.mechanics.stack import Action, PartStresses, Stack
from simulate.bond.mechanics.strength import LONG_BOND_MM
from simulate.inputs import FloatArray

# A plate has taken up 99 % of its force at this many decay lengths from its end.
_DECAYS_TO_DEVELOP = 4.6
_ONE_DEGREE = Action(temperature_change_c=1.0)
# Enough for the flaws that one member's verdicts try. A solution of many steps takes several megabytes.
_SOLUTIONS_KEPT = 16


@lru_cache(maxsize=_SOLUTIONS_KEPT)
def _unit_profiles(stack: Stack, actions: tuple[Action, ...]) -> tuple[Profile, ...]:
    """The stack's solution under each action. It is kept, because every verdict on one plate asks for the same."""
    return tuple(solve(stack, actions))


@lru_cache(maxsize=_SOLUTIONS_KEPT)
def _weighted_energy(stack: Stack, actions: tuple[Action, ...], opening_weight: float) -> WeightedEnergy:
    """The energy in the stack's glue lines, G = shear² ta / (2 Ga) + peel² ta / (2 Ea), with its opening weighted."""
    glues = [ply.glue for ply in stack.plies]
    compliances = [
        [glue.thickness_mm / (2 * glue.shear_modulus_mpa) for glue in glues],
        [glue.thickness_mm / (2 * glue.modulus_mpa) for glue in glues],
    ]
    profiles = _unit_profiles(stack, actions)
    stresses_mpa = np.array([(profile.shear_mpa, profile.peel_mpa) for profile in profiles])
    roots = (stresses_mpa * np.sqrt(compliances)[:, :, None]).reshape(3, 2, -1)
    # Axes: glue line, station
    is_end = profiles[0].x_mm == stack.glue_ends_mm[:, None]
    return WeightedEnergy(roots, opening_factors(roots, is_end.ravel()), opening_weight)


@dataclass(frozen=True, eq=False)
class BondResponse:
    """The stress in a stack's glue lines, which is linear in the live stress and the temperature.

    stress = steady + per MPa * bare live stress + per degree * (temperature - bonding temperature)
    """

    stack: Stack
    bonding_temperature_c: float
    # Steady, for 1 MPa, and for 1 °C
    actions: tuple[Action, ...]

    @staticmethod
    def of(stack: Stack, bonding_temperature_c: float, per_mpa: Action, steady: Action | None = None) -> "BondResponse":
        """A stack's response. `per_mpa` gives 1 MPa of bare live stress, and `steady` came after bonding and stays."""
        return BondResponse(stack, bonding_temperature_c, (steady or Action(), per_mpa, _ONE_DEGREE))

    def with_flaw(self, flaw_mm: float) -> "BondResponse":
        """The response when this length at each end is not bonded to the steel."""
        return replace(self, stack=replace(self.stack, unbonded_mm=flaw_mm))

    @cached_property
    def profiles(self) -> tuple[Profile, ...]:
        """The stresses along the stack under each of `actions`."""
        return _unit_profiles(self.stack, self.actions)

    @cached_property
    def unit_stresses_mpa(self) -> FloatArray:
        """The glue lines' stresses, with the axes load (steady, 1 MPa, 1 °C), shear or peel, glue line and station."""
        return np.array([(profile.shear_mpa, profile.peel_mpa) for profile in self.profiles])

    @property
    def unit_cfrp_stresses_mpa(self) -> FloatArray:
        """The stress at mid-thickness of the CFRP plies, with the axes load (steady, 1 MPa, 1 °C), ply and station."""
        shares = np.array([ply.cfrp_stress_share for ply in self.stack.plies])
        return np.array([shares[:, None] * profile.parts.centre_mpa[1:] for profile in self.profiles])

    def profile(self, live_mpa: float, change_c: float) -> Profile:
        """The stresses along the stack under a bare live stress, and a change from the bonding temperature."""
        factors = [1.0, live_mpa, change_c]
        shear_mpa, peel_mpa = np.tensordot(factors, self.unit_stresses_mpa, 1)
        unit_parts = [profile.parts for profile in self.profiles]
        unit_parts_mpa = [(parts.centre_mpa, parts.front_mpa, parts.back_mpa) for parts in unit_parts]
        part_stresses = PartStresses(*np.tensordot(factors, unit_parts_mpa, 1))
        return replace(self.profiles[0], parts=part_stresses, shear_mpa=shear_mpa, peel_mpa=peel_mpa)

    @property
    def transfer_length_mm(self) -> float:
        """The bonded length over which the whole stack takes up 99 % of its force."""
        return _DECAYS_TO_DEVELOP / self.profiles[0].decay_per_mm

    @property
    def development_length_mm(self) -> float:
        """The distance from the end at which the plates have 99 % of their force."""
        return max(self.stack.stepped_mm, self.stack.unbonded_mm) + self.transfer_length_mm

    def longest_flaw_mm(self, plate_length_mm: float) -> float:
        """The longest flaw that stays under the steps, or that leaves the plate enough bond to take up its force."""
        needed_mm = max(self.transfer_length_mm, LONG_BOND_MM)
        return max(plate_length_mm / 2 - needed_mm, self.stack.stepped_mm)

    def weighted_energy(self, opening_weight: float = 1.0) -> WeightedEnergy:
        """The energy in the glue lines, in which the part that opens them counts `opening_weight` times."""
        return _weighted_energy(self.stack, self.actions, opening_weight)

    def energy_n_per_mm(self, live_mpa: ArrayLike, change_c: ArrayLike) -> FloatArray:
        """The largest energy release rate G of any place.

        Peel counts under either sign, as a plate's end in compression is not known to be any stronger.
        """
        return self.weighted_energy().n_per_mm(live_mpa, change_c)
