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
# Mixes of the three loads under which the governing places are sought
_MIXES = np.array(list(product((0, 0.3, 1), *[(-1, -0.6, -0.3, -0.1, 0, 0.1, 0.3, 0.6, 1)] * 2)))
# A further place is kept if it raises the energy of some mix by this share.
_WORTH_KEEPING = 1e-3


@dataclass(frozen=True, eq=False)
class BondResponse:
    """stress = steady + per MPa * bare live stress + per degree * (temperature - bonding temperature)"""

    stack: Stack
    bonding_temperature_c: float
    # Steady, for 1 MPa, and for 1 °C
    profiles: tuple[Profile, ...]

    @staticmethod
    @lru_cache(maxsize=32)
    def of(stack: Stack, bonding_temperature_c: float, per_mpa: Action, steady: Action | None = None) -> "BondResponse":
        """`steady` is what was added after bonding and stays."""
        actions = [steady or Action(), per_mpa, Action(temperature_change_c=1.0)]
        return BondResponse(stack, bonding_temperature_c, tuple(solve(stack, actions)))

    @cached_property
    def unit_stresses_mpa(self) -> FloatArray:
        """Axes: the three profiles; shear and peel; glue line; station."""
        return np.array([(profile.shear_mpa, profile.peel_mpa) for profile in self.profiles])

    def profile(self, live_mpa: float, change_c: float) -> Profile:
        shares, steady = [1.0, live_mpa, change_c], self.profiles[0]
        shear_mpa, peel_mpa = np.tensordot(shares, self.unit_stresses_mpa, 1)
        parts = [(each.parts.centre_mpa, each.parts.front_mpa, each.parts.back_mpa) for each in self.profiles]
        return replace(
            steady, parts=PartStresses(*np.tensordot(shares, parts, 1)), shear_mpa=shear_mpa, peel_mpa=peel_mpa
        )

    @property
    def development_length_mm(self) -> float:
        """From the end until the plates have 99 % of their force: the steps, and the slowest decay beyond them."""
        lengths_mm = [ply.length_mm for ply in self.stack.plies]
        return (max(lengths_mm) - min(lengths_mm)) / 2 + _DECAYS_TO_DEVELOP / self.profiles[0].decay_per_mm

    @cached_property
    def _root_energies(self) -> FloatArray:
        """The unit stresses, scaled so that the squares of shear and peel add up to G. Places are on one axis."""
        glues = [ply.glue for ply in self.stack.plies]
        compliances = [
            [glue.thickness_mm / (2 * glue.shear_modulus_mpa) for glue in glues],
            [glue.thickness_mm / (2 * glue.modulus_mpa) for glue in glues],
        ]
        scaled: FloatArray = self.unit_stresses_mpa * np.sqrt(compliances)[:, :, None]
        return scaled.reshape(3, 2, -1)

    @cached_property
    def _places(self) -> IntArray:
        """The few places, nearly always ends and steps, of which one has the largest G under any load."""
        sizes = np.hypot(*self._root_energies.swapaxes(0, 1))
        largest = np.maximum(sizes.max(axis=1, keepdims=True), 1e-30)
        candidates = np.flatnonzero((sizes >= 0.2 * largest).any(axis=0))
        scaled = self._root_energies[:, :, candidates] / largest[:, :, None]
        energies = (np.tensordot(_MIXES, scaled, 1) ** 2).sum(axis=1)
        peaks, kept = energies.max(axis=1), [int(energies.sum(axis=0).argmax())]
        while (missed := (peaks - energies[:, kept].max(axis=1)) / (peaks + 0.01)).max() > _WORTH_KEEPING:
            kept.append(int(energies[missed.argmax()].argmax()))
        return candidates[kept]

    def _energies(self, live_mpa: ArrayLike, change_c: ArrayLike) -> FloatArray:
        steady, per_mpa, per_c = self._root_energies[:, :, self._places]
        roots = steady + np.asarray(live_mpa)[..., None, None] * per_mpa + np.asarray(change_c)[..., None, None] * per_c
        return np.asarray((roots**2).sum(axis=-2))

    def energy_n_per_mm(self, live_mpa: ArrayLike, change_c: ArrayLike) -> FloatArray:
        """The largest energy release rate G = shear² ta / (2 Ga) + peel² ta / (2 Ea) of any place.

        Peel counts under either sign, as a plate's end in compression is not known to be any stronger.
        """
        return np.asarray(self._energies(live_mpa, change_c).max(axis=-1))

    def worst_place(self, live_mpa: float, change_c: float) -> tuple[int, int]:
        """The glue line and station of that G."""
        return divmod(int(self._places[self._energies(live_mpa, change_c).argmax()]), self.profiles[0].x_mm.size)

    def live_limits_mpa(self, energy_n_per_mm: FloatArray, change_c: FloatArray) -> FloatArray:
        """The tension and the compression, both as sizes, beyond which G passes these values.

        Both are 0 where it is passed with no live load. `change_c` runs along the last axis of the energies.
        """
        limits_mpa = np.full((2, *energy_n_per_mm.shape), np.inf)
        for steady, per_mpa, per_c in np.moveaxis(self._root_energies[:, :, self._places], -1, 0):
            unloaded = steady + change_c[:, None] * per_c
            spare = energy_n_per_mm - (unloaded**2).sum(axis=1)
            slope, curvature = unloaded @ per_mpa, max(per_mpa @ per_mpa, 1e-30)
            root = np.sqrt(slope**2 + curvature * np.maximum(spare, 0))
            np.minimum(limits_mpa, np.array([root - slope, root + slope]) * ((spare > 0) / curvature), out=limits_mpa)
        return limits_mpa
