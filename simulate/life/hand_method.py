"""The hand method of Suzuki, Namiki and Matsumoto: each temperature range is added to the day's largest live range."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
import pandas as pd
from pydantic import Field

from simulate.assessment.response import Response
from simulate.facts.messages import Message
from simulate.fatigue.counting import Cycles
from simulate.fatigue.curves import NO_CORRECTION
from simulate.fatigue.damage_limit import DamageLimit
from simulate.fatigue.horizon import LEAST_DAMAGE_PER_YEAR
from simulate.fatigue.miner import MinerLaw
from simulate.fatigue.temperature_cycles import Counting
from simulate.inputs import FloatArray, InputModel
from simulate.life.damage_history import years_to_reach
from simulate.life.design import sums_without_temperature
from simulate.life.unlimited import Proof
from simulate.results.base import Case
from simulate.results.life import DesignLife, SteelResult, SuperpositionResult
from simulate.traffic.measured.replay import GaugeRecordSource
from simulate.traffic.schedule import Traffic
from simulate.traffic.spectrum import daily_cycles

# The day's largest range is grouped into at most this many values.
_PEAK_GROUPS = 1000
# Damage is summed over the default years when the base life has no end, or is longer than the longest.
_DEFAULT_YEARS = 100.0
_LONGEST_SUM_YEARS = 1e8
# Under growth, each stretch of years between these has the truck meetings of its middle.
_GROWTH_ENDS = (0, 10, 25, 50, 100, 200, 500)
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

    def _damage_of_peaks(self, mpa_per_c: float) -> FloatArray:
        """For each temperature cycle, the damage a year of the day's largest live range with that cycle added."""
        # Centuries of cycles hold few different ones, once those within a thousandth of a degree are taken together.
        ranges_c = np.round(self.temperature.ranges, 3)
        means_c = np.round(self.temperature.means, 1)
        if self.law.curve.mean_stress == NO_CORRECTION:
            means_c = np.zeros_like(means_c)
        # A complex number holds the pair, so that `unique` can sort it.
        kinds, kind_of_cycle = np.unique(ranges_c + 1j * means_c, return_inverse=True)
        thermal_ranges_mpa = abs(mpa_per_c) * kinds.real
        thermal_means_mpa = mpa_per_c * (kinds.imag - self.response.bonding_temperature_c)

        peaks = self._peaks
        damage = np.zeros(kinds.size)
        for range_mpa, mean_mpa, probability in zip(peaks.ranges, peaks.means, peaks.counts, strict=True):
            damage += probability * self.law.cycle_weights(thermal_ranges_mpa + range_mpa, thermal_means_mpa + mean_mpa)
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

    def response_of(self, case: Case) -> Response:
        """The response for the loads' own cycles, whose mean stress includes the year's highest thermal stress.

        So compression earns only the credit that is left at the year's worst temperature.
        """
        response = self.response
        if case == "bare" or self.law.curve.mean_stress == NO_CORRECTION:
            return response
        per_c = response.thermal_stress_mpa_per_c
        means_mpa = per_c * (self.temperature.means - response.bonding_temperature_c)
        highest_mpa = means_mpa + abs(per_c) * self.temperature.ranges / 2
        return replace(response, dead_stress_mpa=response.dead_stress_mpa + float(highest_mpa.max(initial=0.0)))

    @cached_property
    def _loads_per_year(self) -> dict[Case, FloatArray]:
        return {"bare": self._sum_loads("bare"), "without_thermal": self._sum_loads("without_thermal")}

    def _sum_loads(self, case: Case) -> FloatArray:
        """The loads' own damage in each year for as long as it changes. The last goes on for ever."""
        base_years = self.settings.base_life_years
        if base_years is not None and case != "bare":
            return np.array([max(self.limit.design_allowance, 0.0) / base_years])
        ends = _GROWTH_ENDS if any(load.trends for load in self.traffic) else (0, 1)
        response = self.response_of(case)
        per_year = []
        for start, end in pairwise(ends):
            sums = sums_without_temperature(self.traffic, response, self.law, self.law, case, np.arange(start, end))
            per_year.append(sums[:, 0])
        return np.concatenate(per_year)

    @cached_property
    def thermal_damage(self) -> tuple[FloatArray, FloatArray]:
        """Yearly damage of the day's largest range in each temperature cycle: with that cycle added, and without."""
        return self._damage_of_peaks(self.response.thermal_stress_mpa_per_c), self._damage_of_peaks(0.0)

    def _damage_per_year(self, case: Case) -> FloatArray:
        """A case's damage in each year for as long as it changes. The last goes on for ever."""
        if case != "with_thermal":
            return self._loads_per_year[case]
        by_loads = self._loads_per_year["without_thermal"]
        with_thermal, without_thermal = self.thermal_damage
        added_at_first = float((with_thermal - without_thermal).sum())
        # Under growth, what temperature adds keeps its first share, which is on the safe side.
        growth = np.maximum(by_loads / by_loads[0], 1.0) if by_loads[0] else 1.0
        return np.maximum(by_loads + added_at_first * growth, 0.0)

    def accrued(self, case: Case) -> tuple[FloatArray, FloatArray, float]:
        """A case's damage against time: dates in years, the damage by each, and the damage a year after the last."""
        per_year = self._damage_per_year(case)
        damage = np.append(0.0, np.cumsum(per_year))
        dates_years = np.arange(float(damage.size))
        return dates_years, damage, max(per_year[-1], LEAST_DAMAGE_PER_YEAR)

    def _life(self, proof: Proof, case: Case) -> DesignLife:
        dates_years, damage, final_rate = self.accrued(case)
        years = float(years_to_reach(np.array(self.limit.design_allowance), dates_years, damage, final_rate))
        test = proof.test(case)
        return DesignLife(
            years=None if test.outcome == "passed" else years,
            counted_years=years,
            damage_per_year=damage[1],
            test=test,
        )

    def solve(self, counting: str) -> tuple[SuperpositionResult, SteelResult]:
        """The paper's figures, and the design lives. `counting` names how the temperature cycles were counted."""
        proof = self._proof()
        steel = SteelResult(
            method="hand",
            bare=self._life(proof, "bare") if self.traffic else None,
            without_thermal=self._life(proof, "without_thermal"),
            with_thermal=self._life(proof, "with_thermal"),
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
        with_thermal, without_thermal = self.thermal_damage
        added = with_thermal - without_thermal
        result = SuperpositionResult(
            counting=counting,
            cycles_per_year=round(float(self.temperature.counts.sum()), 9),
            peak_stress_range_mpa=float(self._peaks.counts @ self._peaks.ranges),
            peak_from_loads=self.settings.peak_stress_range_mpa is None,
            base_life_years=base_years,
            summed_over_years=period_years,
            damage_with_thermal=damaged_years * float(with_thermal.sum()),
            damage_without_thermal=damaged_years * float(without_thermal.sum()),
            damage_increase=damaged_years * float(added.sum()),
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
