"""The energy that debonding would release from the glue lines, with more weight on the part that opens them.

A joint fails where G_I / GIc + G_II / Gf = 1 (Teng, Fernando and Yu, 2015). Times Gf, the left side is the
weighted energy G_II + (Gf / GIc) G_I. With a weight of 1 it is the energy release rate G itself.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from simulate.inputs import BoolArray, FloatArray, IntArray

# Finite elements put 27 to 49 % of G into opening at an end that opens. Beams on springs put as little as 14 % there
# under a thick ply, so their opening is raised to this share.
LEAST_OPENING_SHARE = 0.3
# Places whose stress reaches this share of the largest, under one of the three loads, may govern.
_MAY_GOVERN = 0.2
# Mixes of the three loads under which the governing places are sought
_STEADY_SHARES = (0, 0.3, 1)
_VARYING_SHARES = (-1, -0.6, -0.3, -0.1, 0, 0.1, 0.3, 0.6, 1)
_MIXES = np.array(list(product(_STEADY_SHARES, _VARYING_SHARES, _VARYING_SHARES)))
# A further place is kept if it raises the energy of some mix by this share.
_WORTH_KEEPING = 1e-3


def opening_factors(roots: FloatArray, is_end: BoolArray) -> FloatArray:
    """The factor on each place's energy in peel that gives its G_I. The axes of `roots` are those in `WeightedEnergy`.

    It is 1, except at a glue line's end where no load puts `LEAST_OPENING_SHARE` of G into peel.
    """
    energies = (roots**2).sum(axis=1)
    peel_shares = (roots[:, 1] ** 2 / np.maximum(energies, 1e-30)).max(axis=0)
    raised = np.maximum(LEAST_OPENING_SHARE / np.maximum(peel_shares, 1e-30), 1.0)
    return np.where(is_end, raised, 1.0)


def _weighted(shear_roots: FloatArray, peel_roots: FloatArray, open_weights: FloatArray) -> FloatArray:
    """The weighted energy from scaled stresses. Peel that presses the joint shut counts as shear does."""
    peel_weights = np.where(peel_roots > 0, open_weights, 1.0)
    return np.asarray(shear_roots**2 + peel_weights * peel_roots**2)


def _rising_root(unloaded: FloatArray, per_mpa: FloatArray, energy_n_per_mm: FloatArray) -> FloatArray:
    """The larger live stress at which the squares of `unloaded + live * per_mpa` add up to each energy.

    `unloaded` has the axes temperature, and shear or peel. The energies have the temperature as their last axis.
    """
    spare_energy = energy_n_per_mm - (unloaded**2).sum(axis=1)
    slope = unloaded @ per_mpa
    curvature = max(per_mpa @ per_mpa, 1e-30)
    root = np.sqrt(np.maximum(slope**2 + curvature * spare_energy, 0))
    return np.asarray((root - slope) / curvature)


def _limit_mpa(
    unloaded: FloatArray, per_mpa: FloatArray, open_weight: float, energy_n_per_mm: FloatArray
) -> FloatArray:
    """The live stress at which one place reaches each weighted energy. The axes are those of `_rising_root`.

    The energy is one parabola in the live stress while the joint is shut, and a higher one while it is open.
    """
    shut_mpa = _rising_root(unloaded, per_mpa, energy_n_per_mm)
    if open_weight == 1:
        return shut_mpa
    weights = np.sqrt([1.0, open_weight])
    open_mpa = _rising_root(unloaded * weights, per_mpa * weights, energy_n_per_mm)
    is_open = unloaded[:, 1] + shut_mpa * per_mpa[1] > 0
    return np.where(is_open, open_mpa, shut_mpa)


@dataclass(frozen=True, eq=False)
class WeightedEnergy:
    """The weighted energy in N/mm of a stack's worst place, under any live stress and change of temperature."""

    # The unit stresses, scaled so that the squares of shear and peel add up to G.
    # Axes: load (steady, 1 MPa, 1 °C), shear or peel, and place: each station of each glue line in turn.
    roots: FloatArray
    # For each place: G_I over the energy in peel, while the peel opens the joint
    opening_factors: FloatArray
    # Gf / GIc, which is at least 1
    opening_weight: float

    @cached_property
    def _open_weights(self) -> FloatArray:
        """The weight of each place's energy in peel, while the peel opens the joint."""
        return 1 + (self.opening_weight - 1) * self.opening_factors

    def _stand_out(self, peel_weights: FloatArray | float) -> FloatArray:
        """Each place's stress as a share of the largest, under the load for which that share is highest."""
        sizes = np.hypot(self.roots[:, 0], np.sqrt(peel_weights) * self.roots[:, 1])
        largest_by_load = np.maximum(sizes.max(axis=1, keepdims=True), 1e-30)
        return np.asarray((sizes / largest_by_load).max(axis=0))

    @cached_property
    def places(self) -> IntArray:
        """The indices of the few places, nearly always ends and steps, of which one is the worst under any load.

        Places are added one by one, each time the worst one for the mix of loads that is served least well so far.
        """
        shares = np.maximum(self._stand_out(1.0), self._stand_out(self._open_weights))
        candidates = np.flatnonzero(shares >= _MAY_GOVERN)
        largest_by_load = np.maximum(np.hypot(self.roots[:, 0], self.roots[:, 1]).max(axis=1), 1e-30)
        scaled = self.roots[:, :, candidates] / largest_by_load[:, None, None]
        mixed = np.tensordot(_MIXES, scaled, 1)
        # Axes: mix, candidate
        energies = _weighted(mixed[:, 0], mixed[:, 1], self._open_weights[candidates])
        peak_by_mix = energies.max(axis=1)
        kept = [int(energies.sum(axis=0).argmax())]
        while True:
            missed_by_mix = (peak_by_mix - energies[:, kept].max(axis=1)) / (peak_by_mix + 0.01)
            if not missed_by_mix.max() > _WORTH_KEEPING:
                return candidates[kept]
            kept.append(int(energies[missed_by_mix.argmax()].argmax()))

    def _by_place(self, live_mpa: ArrayLike, change_c: ArrayLike) -> FloatArray:
        """The weighted energy at each of `places`. The arguments broadcast, and the places are a new last axis."""
        steady, per_mpa, per_c = self.roots[:, :, self.places]
        roots = steady + np.asarray(live_mpa)[..., None, None] * per_mpa + np.asarray(change_c)[..., None, None] * per_c
        return _weighted(roots[..., 0, :], roots[..., 1, :], self._open_weights[self.places])

    def n_per_mm(self, live_mpa: ArrayLike, change_c: ArrayLike) -> FloatArray:
        """The largest weighted energy of any place. The arguments broadcast."""
        return np.asarray(self._by_place(live_mpa, change_c).max(axis=-1))

    def worst_place(self, live_mpa: float, change_c: float) -> int:
        """The index of the place that has the largest weighted energy in one state."""
        return int(self.places[self._by_place(live_mpa, change_c).argmax()])

    def opening_share(self, live_mpa: float, change_c: float) -> float:
        """G_I / G at the worst place in one state. It is 0 where the joint is pressed shut or carries nothing."""
        place = self.worst_place(live_mpa, change_c)
        shear_root, peel_root = np.array([1.0, live_mpa, change_c]) @ self.roots[:, :, place]
        if peel_root <= 0:
            return 0.0
        return float(self.opening_factors[place] * peel_root**2 / (shear_root**2 + peel_root**2))

    def live_limits_mpa(self, energy_n_per_mm: FloatArray, change_c: FloatArray) -> FloatArray:
        """The bare live stresses beyond which the weighted energy passes the given values.

        The result has a new first axis: tension and compression, both as positive sizes. Both are 0 where the energy
        is passed with no live load. `change_c` runs along the last axis of the energies.
        """
        limits_mpa = np.full((2, *energy_n_per_mm.shape), np.inf)
        for place in self.places:
            steady, per_mpa, per_c = self.roots[:, :, place]
            open_weight = self._open_weights[place]
            unloaded = steady + change_c[:, None] * per_c
            limits_here_mpa = [_limit_mpa(unloaded, sign * per_mpa, open_weight, energy_n_per_mm) for sign in (1, -1)]
            np.minimum(limits_mpa, limits_here_mpa, out=limits_mpa)
        has_spare_energy = energy_n_per_mm > self.n_per_mm(0.0, change_c)
        return np.where(has_spare_energy, limits_mpa, 0.0)
