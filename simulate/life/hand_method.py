"""The hand method of Suzuki, Namiki and Matsumoto: each temperature range is added to the day's largest live range."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from pydantic import Field

from simulate.assessment.response import Response
from simulate.engines.life_model import LifeModel, NoWeather
from simulate.facts.messages import Message
from simulate.fatigue.counting import Cycles
from simulate.fatigue.curves import NO_CORRECTION
from simulate.fatigue.damage_limit import DamageLimit
from simulate.fatigue.miner import MinerLaw
from simulate.fatigue.temperature_cycles import Counting
from simulate.inputs import FloatArray, InputModel, IntArray
from simulate.life.design import DesignDamage
from simulate.life.stretches import Stretch, stretch_from
from simulate.life.unlimited import Proof
from simulate.life.yearly_sums import without_temperature, yearly_sums
from simulate.results.life import SteelResult, SuperpositionResult
from simulate.traffic.measured.replay import GaugeRecordSource
from simulate.traffic.schedule import Traffic
from simulate.traffic.spectrum import daily_cycles

# The day's largest range is grouped into at most this many values.
_PEAK_GROUPS = 1000
# Damage is summed over the default years when the base life has no end, or is longer than the longest.
_DEFAULT_YEARS = 100.0
_LONGEST_SUM_YEARS = 1e8
_DISPLAY_BIN_C = 1.0
_BASE_LIFE_GIVEN = Message("unlimited.base-life-given", "the base life is given")


class Superposition(InputModel):
    """The hand method."""

    counting: Counting | None = Field(
        None, description='How a record or a site is counted; left out, "calendar", as in the paper'
    )
    peak_stress_range_mpa: float | None = Field(
        None, gt=0, le=2000, description="The day's largest live range in the strengthened member; left out, from loads"
    )
    base_life_years: float | None = Field(
        None, gt=0, le=10_000, description="Life without temperature; left out, from loads"
    )


def life_reduction_years(base_life_years: float, damage_increase: float, damage_limit: float = 1.0) -> float:
    """The years that temperature takes from a base life L: L - L / (1 + increase) (Suzuki and others).

    The increase in damage is summed over L, and is taken as a share of `damage_limit`, the damage that ends L.
    """
    return base_life_years - base_life_years / (1 + damage_increase / damage_limit)


def _grouped(ranges_mpa: FloatArray, means_mpa: FloatArray, probabilities: FloatArray) -> Cycles:
    """Cycles of nearly the same range taken together, at their mean range and mean stress."""
    group = (ranges_mpa / max(ranges_mpa.max(), 1e-300) * _PEAK_GROUPS).astype(np.int64)
    weights = np.bincount(group, probabilities).astype(np.float64)
    used = weights > 0
    group_ranges_mpa = np.bincount(group, probabilities * ranges_mpa)[used] / weights[used]
    group_means_mpa = np.bincount(group, probabilities * means_mpa)[used] / weights[used]
    return Cycles(group_ranges_mpa, group_means_mpa, weights[used])


def largest_of_day(traffic: Sequence[Traffic], response: Response) -> Cycles:
    """The distribution of the day's largest live cycle, in MPa, with probabilities as counts.

    For Poisson arrivals P(largest <= s) = exp(-cycles a day above s). A day without a vehicle has the range zero.
    """
    days = [daily_cycles(load, response) for load in traffic]
    ranges_mpa = np.concatenate([day.ranges for day in days])
    means_mpa = np.concatenate([day.means for day in days])
    falling = np.argsort(-ranges_mpa)
    counts = np.concatenate([day.counts for day in days])[falling]
    load_of_cycle = np.repeat(np.arange(len(days)), [day.counts.size for day in days])[falling]

    none_so_large = np.ones(falling.size)
    for index, load in enumerate(traffic):
        per_day_above = np.cumsum(np.where(load_of_cycle == index, counts, 0.0))
        if isinstance(load.source, GaugeRecordSource):
            # A repeated history comes like clockwork.
            none_so_large *= np.maximum(1 - per_day_above, 0)
        else:
            none_so_large *= np.exp(-per_day_above)
    probabilities = -np.diff(none_so_large, prepend=1.0, append=0.0)
    ranges_mpa = np.append(ranges_mpa[falling], 0.0)
    means_mpa = np.append(means_mpa[falling], response.dead_stress_mpa)

    likely = probabilities > 1e-15
    return _grouped(ranges_mpa[likely], means_mpa[likely], probabilities[likely])


@dataclass(frozen=True, eq=False)
class HandMethod:
    """The hand method at one detail."""

    settings: Superposition
    response: Response
    law: MinerLaw
    # Cycles of member temperature in one year
    temperature: Cycles
    traffic: Sequence[Traffic]
    limit: DamageLimit
    # The design extremes of the steel's temperature, where the climate has them
    extremes_c: Callable[[], tuple[float, float]] | None

    @cached_property
    def _peaks(self) -> Cycles:
        """The day's largest live cycle, with probabilities as counts: as given, or else from the loads."""
        peak_mpa = self.settings.peak_stress_range_mpa
        if peak_mpa is None:
            return largest_of_day(self.traffic, self.response)
        mean_mpa = self.response.dead_stress_mpa + np.copysign(peak_mpa, self.response.live_stress_factor) / 2
        return Cycles(np.array([peak_mpa], np.float64), np.array([mean_mpa]), np.ones(1))

    @cached_property
    def _temperature_kinds(self) -> tuple[Cycles, IntArray]:
        """The different cycles of temperature in a year, in °C, and the index among them of each cycle."""
        # Centuries of cycles hold few different ones, once those within a thousandth of a degree are taken together.
        ranges_c = np.round(self.temperature.ranges, 3)
        means_c = np.round(self.temperature.means, 1)
        if self.law.curve.mean_stress == NO_CORRECTION:
            means_c = np.zeros_like(means_c)
        # A complex number holds the pair, so that `unique` can sort it.
        kinds, kind_of_cycle = np.unique(ranges_c + 1j * means_c, return_inverse=True)
        counts = np.bincount(kind_of_cycle, self.temperature.counts).astype(np.float64)
        return Cycles(kinds.real.copy(), kinds.imag.copy(), counts), kind_of_cycle

    def peak_cycles(self, mpa_per_c: float) -> Iterator[tuple[float, Cycles]]:
        """Give each size of the day's largest live cycle its probability, and a year's cycles of stress in MPa.

        Those are the cycles of temperature, at so much stress a degree, each with that live cycle added.
        """
        kinds, _ = self._temperature_kinds
        thermal_ranges_mpa = abs(mpa_per_c) * kinds.ranges
        thermal_means_mpa = mpa_per_c * (kinds.means - self.response.bonding_temperature_c)
        peaks = self._peaks
        for range_mpa, mean_mpa, probability in zip(peaks.ranges, peaks.means, peaks.counts, strict=True):
            yield probability, Cycles(thermal_ranges_mpa + range_mpa, thermal_means_mpa + mean_mpa, kinds.counts)

    def _damage_of_peaks(self, mpa_per_c: float) -> FloatArray:
        """Return the damage a year of the day's largest live range with each temperature cycle added to it."""
        kinds, kind_of_cycle = self._temperature_kinds
        damage = np.zeros(kinds.counts.size)
        for probability, cycles in self.peak_cycles(mpa_per_c):
            damage += probability * self.law.cycle_weights(cycles.ranges, cycles.means)
        return self.temperature.counts * damage[kind_of_cycle]

    def _proof(self) -> Proof:
        """The test for unlimited life, which also takes a peak or a base life that is given by hand."""
        proof = Proof.of(self.response, self.law, self.traffic, self.limit, self.extremes_c)
        if self.settings.base_life_years is not None:
            proof = replace(proof, failed_because=_BASE_LIFE_GIVEN)
        peak_mpa = self.settings.peak_stress_range_mpa
        if peak_mpa:
            bare_peak_mpa = peak_mpa / max(abs(self.response.live_stress_factor), 1e-9)
            highest_mpa = max(proof.live.highest_mpa, proof.live.lowest_mpa + bare_peak_mpa)
            proof = replace(proof, live=replace(proof.live, highest_mpa=highest_mpa))
        return proof

    @cached_property
    def loads_alone(self) -> LifeModel:
        """The detail without temperature."""
        return without_temperature(LifeModel(self.response, self.law, tuple(self.traffic), NoWeather(), self.limit))

    @cached_property
    def loads_at_worst_temperature(self) -> LifeModel:
        """The detail under its loads, with the year's highest thermal stress in their mean stress.

        So compression earns only the credit that is left then. It is `loads_alone` if that makes no difference.
        """
        per_c = self.response.thermal_stress_mpa_per_c
        means_mpa = per_c * (self.temperature.means - self.response.bonding_temperature_c)
        highest_mpa = float((means_mpa + abs(per_c) * self.temperature.ranges / 2).max(initial=0.0))
        if self.law.curve.mean_stress == NO_CORRECTION or not highest_mpa:
            return self.loads_alone
        response = self.loads_alone.response
        return replace(
            self.loads_alone, response=replace(response, dead_stress_mpa=response.dead_stress_mpa + highest_mpa)
        )

    @cached_property
    def _thermal_damage(self) -> tuple[FloatArray, FloatArray]:
        """Yearly damage of the day's largest range in each temperature cycle: with that cycle added, and without."""
        return self._damage_of_peaks(self.response.thermal_stress_mpa_per_c), self._damage_of_peaks(0.0)

    def _sums_of_loads(self, stretch: Stretch) -> FloatArray:
        """The damage of the loads' own cycles, with the axes case, year and term. Temperature only shifts them."""
        sums = yearly_sums(self.loads_alone, self.law, stretch)
        if self.settings.base_life_years is not None:
            sums[1:] = max(self.limit.design_allowance, 0.0) / self.settings.base_life_years
        elif self.loads_at_worst_temperature is not self.loads_alone:
            sums[-1] = yearly_sums(self.loads_at_worst_temperature, self.law, stretch)[-1]
        return sums

    @cached_property
    def _first_sums_of_loads(self) -> FloatArray:
        return self._sums_of_loads(stretch_from(self.loads_alone, 0))

    def _sums(self, stretch: Stretch) -> FloatArray:
        """The damage of a stretch of years by this method, with the axes case, year and term."""
        is_first = stretch.years[0] == 0
        bare, repaired, shifted = self._first_sums_of_loads if is_first else self._sums_of_loads(stretch)
        with_thermal, without_thermal = self._thermal_damage
        added_at_first = float((with_thermal - without_thermal).sum())
        # Under growth, what temperature adds keeps its first share, which is on the safe side.
        shifted_at_first = self._first_sums_of_loads[-1, 0, 0]
        growth = np.maximum(shifted / shifted_at_first, 1.0) if shifted_at_first else 1.0
        return np.array([bare, repaired, np.maximum(shifted + added_at_first * growth, 0.0)])

    @cached_property
    def damage(self) -> DesignDamage:
        """The damage against time by this method."""
        return replace(DesignDamage.of(self.loads_alone, self._sums), proof=self._proof())

    def solve(self, counting: str) -> tuple[SuperpositionResult, SteelResult]:
        """The paper's figures, and the design lives. `counting` names how the temperature cycles were counted."""
        steel = SteelResult(
            method="hand",
            bare=self.damage.life("bare") if self.traffic else None,
            without_thermal=self.damage.life("without_thermal"),
            with_thermal=self.damage.life("with_thermal"),
        )
        base_years = steel.without_thermal.years
        life_years = steel.with_thermal.years
        period_years = base_years if base_years and base_years < _LONGEST_SUM_YEARS else _DEFAULT_YEARS
        # An unlimited life takes no damage and loses no years.
        damaged_years = 0.0
        lost_years: float | None = 0.0
        if life_years is not None:
            damaged_years = period_years
            lost_years = None if base_years is None else base_years - life_years
        with_thermal, without_thermal = self._thermal_damage
        added = with_thermal - without_thermal
        _, repaired, shifted = self._first_sums_of_loads[:, 0, 0]
        lost_credit = damaged_years * float(shifted - repaired)
        result = SuperpositionResult(
            counting=counting,
            cycles_per_year=round(float(self.temperature.counts.sum()), 9),
            peak_stress_range_mpa=float(self._peaks.counts @ self._peaks.ranges),
            peak_from_loads=self.settings.peak_stress_range_mpa is None,
            base_life_years=base_years,
            summed_over_years=period_years,
            damage_with_thermal=damaged_years * float(with_thermal.sum()),
            damage_without_thermal=damaged_years * float(without_thermal.sum()),
            damage_increase=damaged_years * float(added.sum()) + lost_credit,
            damage_by_lost_credit=lost_credit,
            life_years=life_years,
            life_reduction_years=lost_years,
            bare_life_years=steel.bare.years if steel.bare else None,
            cycles=self._display_bins(damaged_years * added),
        )
        return result, steel

    def _display_bins(self, damage_increase: FloatArray) -> pd.DataFrame:
        """The temperature cycles, and the damage that each adds, in classes of one degree."""
        # Closed on the right, as the paper's are
        upper_edges = np.ceil(np.round(self.temperature.ranges / _DISPLAY_BIN_C, 9))
        bins = np.maximum(upper_edges - 1, 0).astype(np.int64)
        counts = np.bincount(bins, self.temperature.counts)
        centres_c = (np.arange(counts.size) + 0.5) * _DISPLAY_BIN_C
        table = {
            "member_range_c": centres_c,
            "thermal_stress_range_mpa": abs(self.response.thermal_stress_mpa_per_c) * centres_c,
            "cycles_per_year": counts,
            "damage_increase": np.bincount(bins, damage_increase),
        }
        return pd.DataFrame(table)[counts > 0].reset_index(drop=True)
