"""Cycles of temperature and live stress, and the number of layers that keeps a crack from growing."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from simulate.assessment.response import Exposure, LiveExtremes
from simulate.inputs import FloatArray, IntArray
from simulate.members.cracked_plate.inputs import CrackedPlate
from simulate.members.cracked_plate.mechanics.intensity import threshold_delta_k
from simulate.members.cracked_plate.mechanics.plate import initial_intensity_per_mpa, stress_terms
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


class _Cycles(NamedTuple):
    """A load case's cycles at the initial crack. Axes of each array: number of layers; cycle."""

    lows_mpa: FloatArray
    highs_mpa: FloatArray
    delta_k: FloatArray
    thresholds: FloatArray  # infinite where the crack stays closed


@dataclass(frozen=True, eq=False)
class LoadCase:
    """Cycles of warming since bonding, each widened by the same live stress in the bare plate."""

    plate: CrackedPlate
    ranges_c: FloatArray
    means_c: FloatArray
    live: LiveExtremes
    # Every cycle counts in full against the base threshold.
    held_open: bool

    def _cycles(self, layers: IntArray) -> _Cycles:
        """Return each cycle's stresses, range of K and threshold, with each of these numbers of layers."""
        terms = stress_terms(self.plate, layers[:, np.newaxis])
        means_mpa = terms.dead_mpa + terms.mpa_per_c * self.means_c
        amplitudes_mpa = np.abs(terms.mpa_per_c) * self.ranges_c / 2
        lows_mpa = means_mpa - amplitudes_mpa + terms.live_factor * self.live.lowest_mpa
        highs_mpa = means_mpa + amplitudes_mpa + terms.live_factor * self.live.highest_mpa
        delta_k = (highs_mpa - lows_mpa) * initial_intensity_per_mpa(self.plate)
        base_threshold = self.plate.growth.base_threshold
        if self.held_open:
            return _Cycles(lows_mpa, highs_mpa, delta_k, np.full(delta_k.shape, base_threshold))
        opens = highs_mpa > 0
        stress_ratios = lows_mpa / np.where(opens, highs_mpa, 1.0)
        thresholds = np.where(opens, threshold_delta_k(stress_ratios, base_threshold), np.inf)
        return _Cycles(lows_mpa, highs_mpa, delta_k, thresholds)

    def utilisations(self, layers: IntArray) -> FloatArray:
        """Return the range of K over its threshold. Above 1 the crack grows. Axes: number of layers; cycle."""
        cycles = self._cycles(layers)
        return cycles.delta_k / cycles.thresholds

    def worst_utilisations(self, layers: IntArray) -> FloatArray:
        """Return the worst cycle's range of K over its threshold, with each of these numbers of layers."""
        candidates = self._largest_cycle() if self.held_open else self
        return candidates.utilisations(layers).max(axis=1)

    def _largest_cycle(self) -> "LoadCase":
        """Return the case with its largest cycle alone, which is the worst for a crack held open."""
        largest = [np.argmax(self.ranges_c)]
        return replace(self, ranges_c=self.ranges_c[largest], means_c=self.means_c[largest])

    def worst(self, layers: int) -> WorstCycle:
        """Return the cycle that is worst against its threshold, or the largest if none opens the crack."""
        cycles = self._cycles(np.array([layers]))
        delta_k = cycles.delta_k[0]
        thresholds = cycles.thresholds[0]
        is_closed = np.isinf(thresholds)
        severities = delta_k if is_closed.all() else np.where(is_closed, -1, delta_k / thresholds)
        index = np.argmax(severities)
        mean_c = float(self.means_c[index])
        amplitude_c = float(self.ranges_c[index]) / 2
        return WorstCycle(
            changes_c=(mean_c - amplitude_c, mean_c + amplitude_c),
            low_mpa=float(cycles.lows_mpa[0, index]),
            high_mpa=float(cycles.highs_mpa[0, index]),
            delta_k=float(delta_k[index]),
            threshold=finite(thresholds[index]),
        )

    def least_layers(self, most: int) -> int | None:
        """Return the fewest layers, up to `most`, with which no cycle grows the crack, or None if no number does.

        Every number is tried, as more layers cut the live range but add thermal stress and raise the ratio.
        """
        arrests_largest = self._largest_cycle().worst_utilisations(np.arange(most + 1)) <= 1
        for layers in np.flatnonzero(arrests_largest):
            if self.worst_utilisations(np.array([layers]))[0] <= 1:
                return int(layers)
        return None


def held_at(plate: CrackedPlate, changes_c: list[float], live: LiveExtremes, held_open: bool) -> LoadCase:
    """Return the case of the live cycle alone, at each of some steady changes of temperature since bonding."""
    return LoadCase(plate, np.zeros(len(changes_c)), np.array(changes_c), live, held_open)


class SiteCases(NamedTuple):
    """The load cases at a site."""

    thermal: LoadCase  # temperature alone
    shifted: LoadCase  # the live cycle at steady temperatures
    together: LoadCase


def site_cases(plate: CrackedPlate, exposure: Exposure, shifted: LoadCase) -> SiteCases:
    """Return the site's cycles of temperature alone, and together with the live cycle of `shifted`."""
    # The swing between the design extremes comes last. It is no yearly cycle, but arrest must outlast it.
    ranges_c = np.append(exposure.cycle_ranges_c, exposure.hot_c - exposure.cold_c)
    means_c = np.append(exposure.cycle_means_c, (exposure.hot_c + exposure.cold_c) / 2) - plate.bonding_temperature_c
    # Temperature alone has the yearly cycles, or that swing if none were counted.
    count = max(exposure.cycle_ranges_c.size, 1)
    thermal = LoadCase(plate, ranges_c[:count], means_c[:count], LiveExtremes(0.0, 0.0), plate.welded)
    together = replace(
        shifted, ranges_c=np.append(ranges_c, shifted.ranges_c), means_c=np.append(means_c, shifted.means_c)
    )
    return SiteCases(thermal, shifted, together)
