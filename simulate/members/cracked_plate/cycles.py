"""Cycles of temperature and live stress, and the number of layers that keeps a crack from growing."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from simulate.inputs import FloatArray
from simulate.members.base import Exposure, LiveExtremes
from simulate.members.cracked_plate.intensity import Verdict, judge

if TYPE_CHECKING:
    from simulate.members.cracked_plate.member import CrackedPlateMember


@dataclass(frozen=True, eq=False)
class Cycles:
    """Cycles of member temperature, each widened at both ends by the same live stress in the bare plate."""

    ranges_c: FloatArray
    means_c: FloatArray
    live: LiveExtremes

    def stresses_mpa(self, member: "CrackedPlateMember", layers: int) -> tuple[FloatArray, FloatArray]:
        """Lowest and highest stress of each cycle, dead stress included."""
        response = member.response_with(layers)
        per_c, factor = response.thermal_stress_mpa_per_c, response.live_stress_factor
        means_mpa = response.dead_stress_mpa + per_c * (self.means_c - response.bonding_temperature_c)
        halves_mpa = abs(per_c) * self.ranges_c / 2
        return (
            means_mpa - halves_mpa + factor * self.live.lowest_mpa,
            means_mpa + halves_mpa + factor * self.live.highest_mpa,
        )

    def verdict(self, member: "CrackedPlateMember", layers: int) -> Verdict:
        lows_mpa, highs_mpa = self.stresses_mpa(member, layers)
        return judge(lows_mpa, highs_mpa, member.initial_intensity_per_mpa, member.growth.base_threshold)

    def least_layers(self, member: "CrackedPlateMember", most: int) -> int | None:
        """The fewest layers at which no cycle grows the crack.

        Every number is tried, as more layers cut the live range but add thermal stress and raise the ratio.
        """
        return next((layers for layers in range(most + 1) if not self.verdict(member, layers).grows), None)


def held_at(temperatures_c: list[float], live: LiveExtremes) -> Cycles:
    """The live cycle alone, at each of some steady temperatures."""
    return Cycles(np.zeros(len(temperatures_c)), np.array(temperatures_c), live)


def thermal_cycles(exposure: Exposure) -> tuple[Cycles, FloatArray]:
    """The site's cycles with no live stress, and how many of each come in a year."""
    unloaded = LiveExtremes(0.0, 0.0)
    if exposure.cycle_ranges_c.size == 0:
        return held_at([exposure.cold_c], unloaded), np.zeros(1)
    return Cycles(exposure.cycle_ranges_c, exposure.cycle_means_c, unloaded), exposure.cycles_per_year
