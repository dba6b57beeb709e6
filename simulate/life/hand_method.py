"""The hand method of Suzuki, Namiki and Matsumoto: each temperature range is added to the day's largest live range."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
import pandas as pd
from pydantic import Field

from simulate.assessment.response import Response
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
from simulate.results.base import CASES, Case
from simulate.results.life import DesignLife, SteelResult, SuperpositionResult
from simulate.traffic.measured.replay import GaugeRecordSource
from simulate.traffic.schedule import Traffic
from simulate.traffic.spectrum import daily_cycles

# The day's largest range is grouped into at most this many values.
_PEAK_GROUPS = 1000
# Damage is summed over this when the base life has no end.
_DEFAULT_YEARS, _LONGEST_SUM_YEARS = 100.0, 1e8
# Under growth, each stretch of years between these has the truck meetings of its middle.
_GROWTH_ENDS = (0, 10, 25, 50, 100, 200, 500)
_DISPLAY_BIN_C = 1.0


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
    """L - L / (1 + increase), with the increase summed over L and taken against the damage that ends L."""
    return base_life_years - base_life_years / (1 + damage_increase / damage_limit)


def largest_of_day(traffic: Sequence[Traffic], response: Response) -> Cycles:
    """The distribution of the day's largest live cycle, with probabilities as counts.

    For Poisson arrivals P(largest <= s) = exp(-cycles a day above s). A day without a vehicle has the range zero.
    """
    days = [daily_cycles(load, response) for load in traffic]
    ranges, means = np.concatenate([day.ranges for day in days]), np.concatenate([day.means for day in days])
    order = np.argsort(-ranges)
    owner = np.repeat(np.arange(len(days)), [day.counts.size for day in days])[order]
    counts = np.concatenate([day.counts for day in days])[order]
    none_so_large = np.ones(order.size)
    for index, load in enumerate(traffic):
        above = np.cumsum(counts * (owner == index))
        # A repeated history comes like clockwork.
        none_so_large *= np.maximum(1 - above, 0) if isinstance(load.source, GaugeRecordSource) else np.exp(-above)
    probabilities = -np.diff(none_so_large, prepend=1.0, append=0.0)
    ranges, means = np.append(ranges[order], 0.0), np.append(means[order], response.dead_stress_mpa)

    likely = probabilities > 1e-15
    ranges, means, probabilities = ranges[likely], means[likely], probabilities[likely]
    group = (ranges / max(ranges.max(), 1e-300) * _PEAK_GROUPS).astype(np.int64)
    weights = np.bincount(group, probabilities).astype(np.float64)
    used = weights > 0
    ranges, means = (np.bincount(group, probabilities * values)[used] / weights[used] for values in (ranges, means))
    return Cycles(ranges, means, weights[used])


@dataclass(frozen=True, eq=False)
class HandMethod:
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
        peak_mpa = self.settings.peak_stress_range_mpa
        if peak_mpa is None:
            return largest_of_day(self.traffic, self.response)
        mean_mpa = self.response.dead_stress_mpa + np.copysign(peak_mpa, self.response.live_stress_factor) / 2
        return Cycles(np.array([peak_mpa], np.float64), np.array([mean_mpa]), np.ones(1))

    def _with_temperature(self, mpa_per_c: float) -> FloatArray:
        """Yearly damage of each temperature cycle with the peak on it."""
        temperature, peaks = self.temperature, self._peaks
        # Centuries of cycles hold few different ones, once those within a thousandth of a degree are taken together.
        means_c = np.round(temperature.means, 1) * (self.law.curve.mean_stress != NO_CORRECTION)
        kinds, kind = np.unique(np.round(temperature.ranges, 3) + 1j * means_c, return_inverse=True)
        ranges_mpa = abs(mpa_per_c) * kinds.real
        means_mpa = mpa_per_c * (kinds.imag - self.response.bonding_temperature_c)
        damage = np.zeros(kinds.size)
        for range_mpa, mean_mpa, probability in zip(peaks.ranges, peaks.means, peaks.counts, strict=True):
            damage += probability * self.law.cycle_weights(ranges_mpa + range_mpa, means_mpa + mean_mpa)
        return temperature.counts * damage[kind]

    def _proof(self) -> Proof:
        proof = Proof.of(self.response, self.law, self.traffic, self.limit, self.extremes_c)
        if self.settings.base_life_years is not None:
            proof = replace(proof, failed_because="the base life is given")
        if peak_mpa := self.settings.peak_stress_range_mpa:
            bare_mpa = peak_mpa / max(abs(self.response.live_stress_factor), 1e-9)
            highest_mpa = max(proof.live.highest_mpa, proof.live.lowest_mpa + bare_mpa)
            proof = replace(proof, live=replace(proof.live, highest_mpa=highest_mpa))
        return proof

    def response_of(self, case: Case) -> Response:
        """For the loads' own cycles. Compression earns only the credit that is left at the year's worst temperature."""
        response, cycles = self.response, self.temperature
        if case == "bare" or self.law.curve.mean_stress == NO_CORRECTION:
            return response
        per_c = response.thermal_stress_mpa_per_c
        highest_mpa = per_c * (cycles.means - response.bonding_temperature_c) + abs(per_c) * cycles.ranges / 2
        return replace(response, dead_stress_mpa=response.dead_stress_mpa + float(highest_mpa.max(initial=0.0)))

    @cached_property
    def _loads_per_year(self) -> dict[Case, FloatArray]:
        return {case: self._sum_loads(case) for case in CASES[:2]}

    def _sum_loads(self, case: Case) -> FloatArray:
        """The loads' own damage in each year for as long as it changes. The last goes on for ever."""
        base_years = self.settings.base_life_years
        if base_years is not None and case != "bare":
            return np.array([max(self.limit.design_allowance, 0.0) / base_years])
        ends = _GROWTH_ENDS if any(load.trends for load in self.traffic) else (0, 1)
        stretches = (np.arange(start, end) for start, end in pairwise(ends))
        loaded = self.traffic, self.response_of(case), self.law, self.law, case
        return np.concatenate([sums_without_temperature(*loaded, years)[:, 0] for years in stretches])

    @cached_property
    def thermal_damage(self) -> tuple[FloatArray, FloatArray]:
        """Yearly damage of the day's largest range in each temperature cycle: with that cycle added, and without."""
        return self._with_temperature(self.response.thermal_stress_mpa_per_c), self._with_temperature(0.0)

    def _damage_per_year(self, case: Case) -> FloatArray:
        """In each year for as long as it changes. The last goes on for ever."""
        if case != "with_thermal":
            return self._loads_per_year[case]
        loads, (with_thermal, without) = self._loads_per_year["without_thermal"], self.thermal_damage
        # Under growth, what temperature adds keeps its first share, which is on the safe side.
        added = float((with_thermal - without).sum()) * (np.maximum(loads / loads[0], 1.0) if loads[0] else 1.0)
        return np.maximum(loads + added, 0.0)

    def accrued(self, case: Case) -> tuple[FloatArray, FloatArray, float]:
        """Dates in years, the damage by each, and the damage a year after the last."""
        per_year = self._damage_per_year(case)
        damage = np.append(0.0, np.cumsum(per_year))
        return np.arange(damage.size * 1.0), damage, max(per_year[-1], LEAST_DAMAGE_PER_YEAR)

    def _life(self, proof: Proof, case: Case) -> DesignLife:
        dates_years, damage, rate = self.accrued(case)
        years = float(years_to_reach(np.array(self.limit.design_allowance), dates_years, damage, rate))
        test = proof.test(case)
        return DesignLife(
            years=None if test.outcome == "passed" else years,
            counted_years=years,
            damage_per_year=damage[1],
            test=test,
        )

    def solve(self, counting: str) -> tuple[SuperpositionResult, SteelResult]:
        peaks, proof, (with_thermal, without) = self._peaks, self._proof(), self.thermal_damage
        steel = SteelResult(
            method="hand",
            bare=self._life(proof, "bare") if self.traffic else None,
            without_thermal=self._life(proof, "without_thermal"),
            with_thermal=self._life(proof, "with_thermal"),
        )
        base_years, life_years = steel.without_thermal.years, steel.with_thermal.years
        years = base_years if base_years and base_years < _LONGEST_SUM_YEARS else _DEFAULT_YEARS
        summed_years = 0.0 if life_years is None else years
        lost_years = 0.0 if life_years is None else None if base_years is None else base_years - life_years
        result = SuperpositionResult(
            counting=counting,
            cycles_per_year=round(float(self.temperature.counts.sum()), 9),
            peak_stress_range_mpa=float(peaks.counts @ peaks.ranges),
            peak_from_loads=self.settings.peak_stress_range_mpa is None,
            base_life_years=base_years,
            summed_over_years=years,
            damage_with_thermal=summed_years * float(with_thermal.sum()),
            damage_without_thermal=summed_years * float(without.sum()),
            damage_increase=summed_years * float((with_thermal - without).sum()),
            life_years=life_years,
            life_reduction_years=lost_years,
            bare_life_years=steel.bare.years if steel.bare else None,
            cycles=self._display_bins(summed_years * (with_thermal - without)),
        )
        return result, steel

    def _display_bins(self, damage_increase: FloatArray) -> pd.DataFrame:
        # Closed on the right, as the paper's are
        bins = np.maximum(np.ceil(np.round(self.temperature.ranges / _DISPLAY_BIN_C, 9)) - 1, 0).astype(np.int64)
        counts = np.bincount(bins, self.temperature.counts)
        centres_c = (np.arange(counts.size) + 0.5) * _DISPLAY_BIN_C
        table = {
            "member_range_c": centres_c,
            "thermal_stress_range_mpa": abs(self.response.thermal_stress_mpa_per_c) * centres_c,
            "cycles_per_year": counts,
            "damage_increase": np.bincount(bins, damage_increase),
        }
        return pd.DataFrame(table)[counts > 0].reset_index(drop=True)
