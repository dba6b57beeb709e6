"""The bond's two checks, and how a flaw or another bonding temperature would move them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from simulate.bond.mechanics.energy import WeightedEnergy
from simulate.bond.mechanics.response import BondResponse
from simulate.bond.mechanics.strength import BondStrength
from simulate.inputs import FloatArray

# An ambient-cure adhesive is not worked outside these.
COLDEST_CURE_C = 5.0
HOTTEST_CURE_C = 35.0


@dataclass(frozen=True)
class WorstState:
    """The bare live stress and steel temperature that govern a check, and what they do to the joint."""

    live_mpa: float
    temperature_c: float
    change_c: float
    # G at the place that governs, and the share of it that opens the joint
    energy_n_per_mm: float
    opening_share: float
    retention: float
    utilisation: float


@dataclass(frozen=True, eq=False)
class BondChecks:
    """The joint's worst states.

    They are sought at every temperature from the cold extreme to the hot one and as bonded, with each live stress and
    with none.
    """

    response: BondResponse
    strength: BondStrength
    cold_c: float
    hot_c: float
    # Bare stresses: all that are checked, and those that repeat
    static_mpa: tuple[float, ...]
    repeated_mpa: tuple[float, ...]

    @cached_property
    def temperatures_c(self) -> FloatArray:
        """The rising temperatures in service at which the joint is checked.

        They include those of the user's retention pairs, as the strength can be at its worst between the extremes.
        """
        retention_c = [at_c for at_c, _ in self.strength.bond.retention or ()]
        corners_c = np.clip(retention_c, self.cold_c, self.hot_c)
        return np.union1d(np.linspace(self.cold_c, self.hot_c, 61), corners_c)

    @property
    def energy(self) -> WeightedEnergy:
        """The energy in the glue lines, with opening weighted as this joint's toughness requires."""
        return self.response.weighted_energy(self.strength.opening_weight)

    def utilisations(self, live_mpa: tuple[float, ...]) -> FloatArray:
        """The utilisation, with the axes live stress and temperature in service."""
        changes_c = self.temperatures_c - self.response.bonding_temperature_c
        energies_n_per_mm = self.energy.n_per_mm(np.array(live_mpa)[:, None], changes_c)
        return self.strength.design_utilisation(energies_n_per_mm, self.temperatures_c)

    def _worst(self, live_mpa: tuple[float, ...]) -> WorstState:
        """The state with the highest utilisation.

        Each live stress, and no live stress, is tried at each temperature in service and at the bonding temperature.
        """
        live_mpa = (0.0, *live_mpa)
        bonding_c = self.response.bonding_temperature_c
        temperatures_c = np.append(self.temperatures_c, bonding_c)
        # After a hot cure the joint is never loaded at that heat, so it is no softer than at the hot extreme.
        softened_c = np.minimum(temperatures_c, self.hot_c)
        energy = self.energy
        weighted_n_per_mm = energy.n_per_mm(np.array(live_mpa)[:, None], temperatures_c - bonding_c)
        utilisations = self.strength.design_utilisation(weighted_n_per_mm, softened_c)
        row, column = np.unravel_index(utilisations.argmax(), utilisations.shape)
        temperature_c = float(temperatures_c[column])
        opening_share = energy.opening_share(live_mpa[row], temperature_c - bonding_c)
        mean_weight = 1 + (energy.opening_weight - 1) * opening_share
        return WorstState(
            live_mpa=live_mpa[row],
            temperature_c=temperature_c,
            change_c=temperature_c - bonding_c,
            energy_n_per_mm=float(weighted_n_per_mm[row, column]) / mean_weight,
            opening_share=opening_share,
            retention=float(self.strength.retention(softened_c[column])),
            utilisation=float(utilisations[row, column]),
        )

    @cached_property
    def static(self) -> WorstState:
        """The state with the highest utilisation under any load that is checked."""
        return self._worst(self.static_mpa)

    @cached_property
    def repeated(self) -> WorstState:
        """The state with the highest utilisation under the loads that repeat."""
        return self._worst(self.repeated_mpa)

    @property
    def most_energy_n_per_mm(self) -> float:
        """The highest energy release rate under any load that is checked. It lies at an extreme of temperature."""
        bonding_c = self.response.bonding_temperature_c
        changes_c = np.array([0.0, self.cold_c - bonding_c, self.hot_c - bonding_c])
        live_mpa = np.array([0.0, *self.static_mpa])[:, None]
        return float(self.response.energy_n_per_mm(live_mpa, changes_c).max())

    @property
    def holds(self) -> bool:
        """Whether the joint passes the check against sudden debonding."""
        return self.static.utilisation <= 1

    @property
    def under_threshold(self) -> bool:
        """Whether the loads that repeat keep the joint at or under its fatigue threshold."""
        return self.repeated.utilisation <= self.strength.threshold

    def peak_stresses_mpa(self) -> tuple[float, float]:
        """The largest shear and the largest peel of either sign, in any glue line and any state."""
        bonding_c = self.response.bonding_temperature_c
        changes_c = {0.0, self.cold_c - bonding_c, self.hot_c - bonding_c}
        factors = [(1.0, live_mpa, change_c) for live_mpa in {0.0, *self.static_mpa} for change_c in changes_c]
        # Axes: state, shear or peel, glue line, station
        stresses_mpa = np.tensordot(factors, self.response.unit_stresses_mpa, 1)
        shear_mpa, peel_mpa = np.abs(stresses_mpa).max(axis=(0, 2, 3))
        return float(shear_mpa), float(peel_mpa)

    def with_flaw(self, flaw_mm: float) -> "BondChecks":
        """The checks when this length at each end is not bonded to the steel."""
        return replace(self, response=self.response.with_flaw(flaw_mm))

    def utilisation_by_bonding_c(self) -> dict[int, float]:
        """The utilisation under repeated load after bonding at each whole degree, from the coldest up.

        Only temperatures that the site has, and at which adhesive is worked, are included.
        """
        coldest_c = max(np.ceil(self.cold_c), COLDEST_CURE_C)
        too_hot_c = min(self.hot_c, HOTTEST_CURE_C + 1)
        bonding_c = np.arange(coldest_c, too_hot_c)[:, None]
        # Axes: live stress, bonding temperature, temperature of the steel
        steel_c = np.hstack([np.tile(self.temperatures_c, (bonding_c.size, 1)), bonding_c])
        live_mpa = np.array([0.0, *self.repeated_mpa])[:, None, None]
        energies = self.energy.n_per_mm(live_mpa, steel_c - bonding_c)
        utilisations = self.strength.design_utilisation(energies, steel_c).max(axis=(0, 2))
        return dict(zip(bonding_c[:, 0].astype(int).tolist(), utilisations.tolist(), strict=True))
