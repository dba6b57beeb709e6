"""Cycles of temperature and live stress, and the number of layers that keeps a crack from growing."""

from dataclasses import dataclass, replace

import numpy as np

from simulate.assessment.response import LiveExtremes
from simulate.inputs import FloatArray, IntArray
from simulate.members.cracked_plate.intensity import threshold_delta_k
from simulate.members.cracked_plate.plate import CrackedPlate
from simulate.results.base import finite


@dataclass(frozen=True)
class WorstCycle:
    """The cycle that comes nearest to its threshold, or passes it by the largest factor.

    The ratio is None if it never reaches tension, and the threshold too if that keeps the crack closed.
    """

    # Warming since bonding at its two ends
    changes_c: tuple[float, float]
    low_mpa: float
    high_mpa: float
    delta_k: float
    threshold: float | None

    @property
    def stress_ratio(self) -> float | None:
        return self.low_mpa / self.high_mpa if self.high_mpa > 0 else None

    @property
    def grows(self) -> bool:
        return self.threshold is not None and self.delta_k > self.threshold


@dataclass(frozen=True, eq=False)
class LoadCase:
    """Cycles of warming since bonding, each widened by the same live stress in the bare plate."""

    plate: CrackedPlate
    ranges_c: FloatArray
    means_c: FloatArray
    live: LiveExtremes
    # Every cycle counts in full against the base threshold.
    held_open: bool

    def _judged(self, layers: IntArray) -> tuple[FloatArray, FloatArray, FloatArray, FloatArray]:
        """Lowest and highest stress, range of K and its threshold (infinite if closed), by layers and cycle."""
        factor, per_c, dead_mpa = self.plate.stress_terms(layers[:, None])
        means_mpa, halves_mpa = dead_mpa + per_c * self.means_c, np.abs(per_c) * self.ranges_c / 2
        lows_mpa = means_mpa - halves_mpa + factor * self.live.lowest_mpa
        highs_mpa = means_mpa + halves_mpa + factor * self.live.highest_mpa
        base, opens = self.plate.growth.base_threshold, highs_mpa > 0
        if self.held_open:
            limits = np.full(opens.shape, base)
        else:
            limits = np.where(opens, threshold_delta_k(lows_mpa / np.where(opens, highs_mpa, 1.0), base), np.inf)
        return lows_mpa, highs_mpa, (highs_mpa - lows_mpa) * self.plate.initial_intensity_per_mpa, limits

    def uses(self, layers: IntArray) -> FloatArray:
        """Range of K over its threshold, by layers and cycle. Above 1 the crack grows."""
        _, _, delta_k, limits = self._judged(layers)
        return delta_k / limits

    def worst_uses(self, layers: IntArray) -> FloatArray:
        """The same for the worst cycle of each number of layers."""
        cycles = self._largest() if self.held_open else self
        return cycles.uses(layers).max(axis=1)

    def _largest(self) -> "LoadCase":
        """The largest cycle alone, which is the worst for a crack held open."""
        at = [np.argmax(self.ranges_c)]
        return replace(self, ranges_c=self.ranges_c[at], means_c=self.means_c[at])

    def worst(self, layers: int) -> WorstCycle:
        lows_mpa, highs_mpa, delta_k, limits = (each[0] for each in self._judged(np.array([layers])))
        at = np.argmax(delta_k if np.isinf(limits).all() else np.where(np.isinf(limits), -1, delta_k / limits))
        mean_c, half_c = float(self.means_c[at]), float(self.ranges_c[at]) / 2
        stresses_mpa = float(lows_mpa[at]), float(highs_mpa[at])
        return WorstCycle((mean_c - half_c, mean_c + half_c), *stresses_mpa, float(delta_k[at]), finite(limits[at]))

    def least_layers(self, most: int) -> int | None:
        """The fewest layers at which no cycle grows the crack.

        Every number is tried, as more layers cut the live range but add thermal stress and raise the ratio.
        """
        possible = np.flatnonzero(self._largest().worst_uses(np.arange(most + 1)) <= 1)
        return next((int(layers) for layers in possible if self.worst_uses(np.array([layers]))[0] <= 1), None)


def held_at(plate: CrackedPlate, changes_c: list[float], live: LiveExtremes, held_open: bool) -> LoadCase:
    """The live cycle alone, at each of some steady changes of temperature."""
    return LoadCase(plate, np.zeros(len(changes_c)), np.array(changes_c), live, held_open)
