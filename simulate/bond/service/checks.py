"""The bond's two checks, and what would ease them: more steps, or another bonding temperature."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from simulate.assessment.assessment import Assessment, Stepping
from simulate.bond.mechanics.response import BondResponse
from simulate.bond.mechanics.strength import BondStrength
from simulate.inputs import FloatArray

MOST_STEPS_TRIED = 12
# An ambient-cure adhesive is not worked outside these.
COLDEST_CURE_C, HOTTEST_CURE_C = 5.0, 35.0


@dataclass(frozen=True)
class WorstState:
    live_mpa: float
    temperature_c: float
    change_c: float
    energy_n_per_mm: float
    retention: float
    use: float


@dataclass(frozen=True, eq=False)
class BondChecks:
    """At every temperature from the cold extreme to the hot one and as bonded, with each live stress and none."""

    response: BondResponse
    strength: BondStrength
    cold_c: float
    hot_c: float
    # Bare stresses: all that are checked, and those that repeat
    static_mpa: tuple[float, ...]
    repeated_mpa: tuple[float, ...]

    @cached_property
    def temperatures_c(self) -> FloatArray:
        """In service. A strength that is given in pairs can be at its worst between the extremes."""
        corners_c = np.clip([at_c for at_c, _ in self.strength.bond.retention or ()], self.cold_c, self.hot_c)
        return np.union1d(np.linspace(self.cold_c, self.hot_c, 61), corners_c)

    def energies_n_per_mm(self, live_mpa: tuple[float, ...], temperatures_c: FloatArray) -> FloatArray:
        """By live stress and temperature."""
        changes_c = temperatures_c - self.response.bonding_temperature_c
        return self.response.energy_n_per_mm(np.array(live_mpa)[:, None], changes_c)

    def _worst(self, live_mpa: tuple[float, ...], *, by_energy: bool = False) -> WorstState:
        live_mpa, bonding_c = (0.0, *live_mpa), self.response.bonding_temperature_c
        temperatures_c = np.append(self.temperatures_c, bonding_c)
        # After a hot cure the joint is never loaded at that heat, so it is no softer than at the hot extreme.
        softened_c = np.minimum(temperatures_c, self.hot_c)
        energies = self.energies_n_per_mm(live_mpa, temperatures_c)
        uses = self.strength.design_use(energies, softened_c)
        live, at = np.unravel_index((energies if by_energy else uses).argmax(), uses.shape)
        at_c, retention = float(temperatures_c[at]), float(self.strength.retention(softened_c[at]))
        return WorstState(
            live_mpa[live], at_c, at_c - bonding_c, float(energies[live, at]), retention, float(uses[live, at])
        )

    @cached_property
    def static(self) -> WorstState:
        return self._worst(self.static_mpa)

    @cached_property
    def repeated(self) -> WorstState:
        return self._worst(self.repeated_mpa)

    @cached_property
    def most_energy(self) -> WorstState:
        return self._worst(self.static_mpa, by_energy=True)

    @property
    def under_threshold(self) -> bool:
        return self.repeated.use <= self.strength.threshold

    def peak_stresses_mpa(self) -> tuple[float, float]:
        """Shear and peel of either sign, anywhere and in any state."""
        bonding_c = self.response.bonding_temperature_c
        changes_c = {0.0, self.cold_c - bonding_c, self.hot_c - bonding_c}
        shares = [(1.0, live_mpa, change_c) for live_mpa in {0.0, *self.static_mpa} for change_c in changes_c]
        shear_mpa, peel_mpa = np.abs(np.tensordot(shares, self.response.unit_stresses_mpa, 1)).max(axis=(0, 2, 3))
        return float(shear_mpa), float(peel_mpa)

    def steps_needed(self, stepping: Stepping) -> int | None:
        """The fewest that pass both checks and the member's own of its glue lines."""
        for steps in sorted({*range(1, min(stepping.most, MOST_STEPS_TRIED) + 1), stepping.steps}):
            own = Assessment()
            other = replace(self, response=stepping.check(own, steps))
            if other.under_threshold and other.static.use <= 1 and all(check.passes for check in own.checks):
                return steps
        return None

    def best_bonding(self) -> tuple[float, float] | None:
        """Of the whole degrees at which one can bond here, the one with the lowest repeated use; and that use.

        None if the bonding temperature makes next to no difference.
        """
        bonding_c = np.arange(max(np.ceil(self.cold_c), COLDEST_CURE_C), min(self.hot_c, HOTTEST_CURE_C + 1))[:, None]
        if not bonding_c.size:
            return None
        at_c = np.hstack([np.tile(self.temperatures_c, (bonding_c.size, 1)), bonding_c])
        energies = self.response.energy_n_per_mm(np.array([0.0, *self.repeated_mpa])[:, None, None], at_c - bonding_c)
        uses = self.strength.design_use(energies, at_c).max(axis=(0, 2))
        if np.ptp(uses) <= 0.01 * uses.max():
            return None
        return float(bonding_c[uses.argmin(), 0]), float(uses.min())
