"""A member's second linear response: the stress in its glue lines, and the energy that debonding would release."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from simulate.bond.mechanics.multilayer import Profile, solve
from simulate.bond.mechanics.stack import Action, PartStresses, Stack
from simulate.inputs import FloatArray, IntArray

# A plate has taken up 99 % of its force at this many decay lengths from its end.
_DECAYS_TO_DEVELOP = 4.6
# Places whose stress reaches this share of the largest, under one of the three loads, may govern.
_MAY_GOVERN = 0.2
# Mixes of the three loads under which the governing places are sought
_STEADY_SHARES = (0, 0.3, 1)
_VARYING_SHARES = (-1, -0.6, -0.3, -0.1, 0, 0.1, 0.3, 0.6, 1)
_MIXES = np.array(list(product(_STEADY_SHARES, _VARYING_SHARES, _VARYING_SHARES)))
# A further place is kept if it raises the energy of some mix by this share.
_WORTH_KEEPING = 1e-3


@dataclass(frozen=True, eq=False)
class BondResponse:
    """The stress in a stack's glue lines, which is linear in the live stress and the temperature.

    stress = steady + per MPa * bare live stress + per degree * (temperature - bonding temperature)
    """

    stack: Stack
    bonding_temperature_c: float
    # Steady, for 1 MPa, and for 1 °C
    profiles: tuple[Profile, ...]

    @staticmethod
    @lru_cache(maxsize=32)
    def of(stack: Stack, bonding_temperature_c: float, per_mpa: Action, steady: Action | None = None) -> "BondResponse":
        """Solve a stack. `per_mpa` gives 1 MPa of bare live stress, and `steady` was added after bonding and stays."""
        actions = [steady or Action(), per_mpa, Action(temperature_change_c=1.0)]
        return BondResponse(stack, bonding_temperature_c, tuple(solve(stack, actions)))

    @cached_property
    def unit_stresses_mpa(self) -> FloatArray:
        """The glue lines' stresses, with the axes load (steady, 1 MPa, 1 °C), shear or peel, glue line and station."""
        return np.array([(profile.shear_mpa, profile.peel_mpa) for profile in self.profiles])

    def profile(self, live_mpa: float, change_c: float) -> Profile:
        """The stresses along the stack under a bare live stress, and a change from the bonding temperature."""
        factors = [1.0, live_mpa, change_c]
        shear_mpa, peel_mpa = np.tensordot(factors, self.unit_stresses_mpa, 1)
        unit_parts = [profile.parts for profile in self.profiles]
        unit_parts_mpa = [(parts.centre_mpa, parts.front_mpa, parts.back_mpa) for parts in unit_parts]
        part_stresses = PartStresses(*np.tensordot(factors, unit_parts_mpa, 1))
        return replace(self.profiles[0], parts=part_stresses, shear_mpa=shear_mpa, peel_mpa=peel_mpa)

    @property
    def development_length_mm(self) -> float:
        """The distance from the end at which the plates have 99 % of their force."""
        lengths_mm = [ply.length_mm for ply in self.stack.plies]
        stepped_mm = (max(lengths_mm) - min(lengths_mm)) / 2
        return stepped_mm + _DECAYS_TO_DEVELOP / self.profiles[0].decay_per_mm

    @cached_property
    def _root_energies(self) -> FloatArray:
        """The unit stresses, scaled so that the squares of shear and peel add up to the energy release rate G.

        The axes are load (steady, 1 MPa, 1 °C), shear or peel, and place: each station of each glue line in turn.
        """
        glues = [ply.glue for ply in self.stack.plies]
        compliances = [
            [glue.thickness_mm / (2 * glue.shear_modulus_mpa) for glue in glues],
            [glue.thickness_mm / (2 * glue.modulus_mpa) for glue in glues],
        ]
        scaled: FloatArray = self.unit_stresses_mpa * np.sqrt(compliances)[:, :, None]
        return scaled.reshape(3, 2, -1)

    @cached_property
    def _places(self) -> IntArray:
        """The indices of the few places, nearly always ends and steps, of which one has the largest G under any load.

        Places are added one by one, each time the worst one for the mix of loads that is served least well so far.
        """
        shears, peels = self._root_energies.swapaxes(0, 1)
        sizes = np.hypot(shears, peels)
        largest_by_load = np.maximum(sizes.max(axis=1, keepdims=True), 1e-30)
        candidates = np.flatnonzero((sizes >= _MAY_GOVERN * largest_by_load).any(axis=0))
        scaled = self._root_energies[:, :, candidates] / largest_by_load[:, :, None]
        # Axes: mix, candidate
        energies = (np.tensordot(_MIXES, scaled, 1) ** 2).sum(axis=1)
        peak_by_mix = energies.max(axis=1)
        kept = [int(energies.sum(axis=0).argmax())]
        while True:
            missed_by_mix = (peak_by_mix - energies[:, kept].max(axis=1)) / (peak_by_mix + 0.01)
            if not missed_by_mix.max() > _WORTH_KEEPING:
                return candidates[kept]
            kept.append(int(energies[missed_by_mix.argmax()].argmax()))

    def _energies(self, live_mpa: ArrayLike, change_c: ArrayLike) -> FloatArray:
        """G in N/mm at each place that may govern. The arguments broadcast, and the places are a new last axis."""
        steady, per_mpa, per_c = self._root_energies[:, :, self._places]
        roots = steady + np.asarray(live_mpa)[..., None, None] * per_mpa + np.asarray(change_c)[..., None, None] * per_c
        return np.asarray((roots**2).sum(axis=-2))

    def energy_n_per_mm(self, live_mpa: ArrayLike, change_c: ArrayLike) -> FloatArray:
        """The largest energy release rate G = shear² ta / (2 Ga) + peel² ta / (2 Ea) of any place.

        Peel counts under either sign, as a plate's end in compression is not known to be any stronger.
        """
        return np.asarray(self._energies(live_mpa, change_c).max(axis=-1))

    def worst_place(self, live_mpa: float, change_c: float) -> tuple[int, int]:
        """The indices of the glue line and the station that have the largest energy release rate in one state."""
        place = int(self._places[self._energies(live_mpa, change_c).argmax()])
        return divmod(place, self.profiles[0].x_mm.size)

    def live_limits_mpa(self, energy_n_per_mm: FloatArray, change_c: FloatArray) -> FloatArray:
        """The bare live stresses beyond which the energy release rate G passes the given values.

        The result has a new first axis: tension and compression, both as positive sizes. Both are 0 where G is
        passed with no live load. `change_c` runs along the last axis of the energies.
        """
        limits_mpa = np.full((2, *energy_n_per_mm.shape), np.inf)
        for steady, per_mpa, per_c in np.moveaxis(self._root_energies[:, :, self._places], -1, 0):
            # At one place, G = unloaded² + 2 slope * live + curvature * live², which is solved for the live stress.
            unloaded = steady + change_c[:, None] * per_c
            spare_energy = energy_n_per_mm - (unloaded**2).sum(axis=1)
            slope = unloaded @ per_mpa
            curvature = max(per_mpa @ per_mpa, 1e-30)
            root = np.sqrt(slope**2 + curvature * np.maximum(spare_energy, 0))
            per_curvature = np.where(spare_energy > 0, 1 / curvature, 0.0)
            limits_here_mpa = np.array([root - slope, root + slope]) * per_curvature
            np.minimum(limits_mpa, limits_here_mpa, out=limits_mpa)
        return limits_mpa
