"""Sudden fracture of a cracked plate: the first passage of the stress over what the crack can bear.

Its rate comes from the tails of the loads and of the temperature, not from the peaks that a life happens to meet.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special

from simulate.engines.life_model import LifeModel
from simulate.fatigue.binned_hours import hours_by_year
from simulate.fatigue.crack_growth import CrackLaw
from simulate.fatigue.damage_limit import DamageLimit, DamageLimits
from simulate.inputs import HOURS_PER_YEAR, FloatArray
from simulate.results.base import Case
from simulate.traffic.extremes import peak_tail
from simulate.traffic.schedule import Traffic
from simulate.traffic.spectrum import live_terms

_STRESS_STEPS = 256
_THERMAL_BINS = 64
_WEATHER_YEARS = 50
_RARER_YEARS = 20
# Under growth, the rate of fracture is found in these years.
_GROWTH_YEARS = np.array([0.0, 5, 10, 15, 20, 30, 40, 50, 60, 80, 100, 150, 200, 300, 500, 1000])
# Stands for "at once", where the initial crack is already critical
_SHORTEST_LIFE_YEARS = 1 / HOURS_PER_YEAR
# Divides the details into classes by the rank of their damage limit
_RANK_EDGES = special.ndtr(np.linspace(-8, 8, 129))


def can_fracture(model: LifeModel) -> bool:
    """Whether the model has a crack whose toughness is given."""
    return isinstance(model.law, CrackLaw) and model.law.path.toughness is not None


@dataclass(frozen=True, eq=False)
class _ThermalYears:
    """Years of thermal stress, as hours in bins, with ever rarer ones beyond the worst that was drawn."""

    # Upper edge of each bin, falling
    stress_mpa: FloatArray
    # (1 + loads, years, bins): plain hours, then hours weighted by each load's profile
    hours: FloatArray
    # Of each year
    chances: FloatArray

    @classmethod
    def of(cls, model: LifeModel, case: Case) -> "_ThermalYears":
        """Draw years of a case's thermal stress. A case without any has one year, at zero."""
        per_c = model.response.thermal_stress_mpa_per_c
        if case != "with_thermal" or per_c == 0:
            whole_year = np.full((1 + len(model.traffic), 1, 1), float(HOURS_PER_YEAR))
            return cls(np.zeros(1), whole_year, np.ones(1))
        temperature_c = next(model.weather.stream(np.random.default_rng(0), 0, _WEATHER_YEARS))
        stress_mpa = per_c * (temperature_c.reshape(_WEATHER_YEARS, -1) - model.response.bonding_temperature_c)
        bin_mpa = max(np.ptp(stress_mpa) / _THERMAL_BINS, 1e-6)

        # Annual extremes follow a Gumbel distribution: each step of its scale is e times as rare.
        annual_highest_mpa = stress_mpa.max(axis=1)
        gumbel_scale_bins = np.sqrt(6) / np.pi * annual_highest_mpa.std() / bin_mpa
        shifts = np.ceil(gumbel_scale_bins * np.arange(1, _RARER_YEARS + 1)).astype(np.int64)
        bin_count = _THERMAL_BINS + 1 + shifts[-1]
        edges_mpa = stress_mpa.max() + bin_mpa * (shifts[-1] - np.arange(bin_count))

        bins = ((stress_mpa.max() - stress_mpa) / bin_mpa).astype(np.int64) + shifts[-1]
        drawn_hours = []
        for week in [None, *(load.week for load in model.traffic)]:
            weights = None if week is None else np.resize(week, bins.shape)
            drawn_hours.append(hours_by_year(bins, bin_count, weights))
        drawn = np.array(drawn_hours)

        worst_year = drawn[:, annual_highest_mpa.argmax()]
        rarer = np.stack([np.roll(worst_year, -shift, axis=1) for shift in shifts], axis=1)
        rarer_weights = -np.diff(np.exp(-np.arange(_RARER_YEARS + 1.0)))
        year_weights = np.append(np.ones(_WEATHER_YEARS), rarer_weights)
        hours = np.concatenate([drawn, rarer], axis=1)
        return cls(edges_mpa, hours, year_weights / year_weights.sum())

    def hazard_per_year(self, passages: FloatArray) -> FloatArray:
        """Minus the logarithm of the chance of a year with no passage, from each year's mean number (first axis).

        The passages of one cold spell come together, so chances are averaged over the years, and not rates.
        """
        chance = self.chances @ -np.expm1(-passages)
        where_unlikely = -np.log1p(-np.minimum(chance, 0.5))
        where_likely = -special.logsumexp(-passages, axis=0, b=self.chances[:, None])
        return np.where(chance < 0.5, where_unlikely, where_likely)


def _share_of_arrivals_over(load: Traffic, year: float, scale: float, levels_mpa: FloatArray) -> FloatArray:
    """How many peaks of one arrival reach each level, where the member's stress is `scale` times the bare one."""
    peaks, reaching = peak_tail(load, year, np.copysign(1.0, scale))
    # The peaks fall, and a search needs rising values.
    negated_peaks_mpa = -abs(scale) * load.scale_in(np.array(year)) * peaks
    peaks_over = np.searchsorted(negated_peaks_mpa, -levels_mpa, "right")
    return np.append(0.0, reaching)[peaks_over]


@dataclass(frozen=True, eq=False)
class Fracture:
    """How often one case's stress passes each level that would break the plate at some length of the crack."""

    law: CrackLaw
    # Rising
    stress_mpa: FloatArray
    years: FloatArray
    # (years, stresses)
    per_year: FloatArray

    @staticmethod
    @lru_cache(maxsize=6)
    def of(model: LifeModel, case: Case) -> "Fracture":
        """Find the yearly rates of passage, from the stress that breaks the longest crack to that for the shortest."""
        assert isinstance(model.law, CrackLaw)
        breaks_first_mpa, breaks_last_mpa = model.law.breaking_stress_mpa(model.law.path.half_lengths_mm[[0, -1]])
        stress_mpa = np.geomspace(breaks_last_mpa, breaks_first_mpa, _STRESS_STEPS)
        thermal = _ThermalYears.of(model, case)
        scale, offset_mpa = live_terms(model.response, case)
        # Axes: bin of thermal stress, level
        left_for_traffic_mpa = stress_mpa - offset_mpa - thermal.stress_mpa[:, None]
        years = _GROWTH_YEARS if any(load.trends for load in model.traffic) else _GROWTH_YEARS[:1]
        per_year = []
        for year in years:
            passages = thermal.hours[0] @ (left_for_traffic_mpa <= 0)
            for load, hours in zip(model.traffic, thermal.hours[1:], strict=True):
                per_arrival = _share_of_arrivals_over(load, year, scale, left_for_traffic_mpa)
                per_hour = load.per_day_in(np.array(year)) / 24
                passages += hours @ per_arrival * per_hour
            per_year.append(thermal.hazard_per_year(passages))
        return Fracture(model.law, stress_mpa, years, np.array(per_year))

    @property
    def critical_half_length_mm(self) -> float:
        """The half-length at which the first year's stress breaks the plate once a year, or else the path's end."""
        levels_passed_yearly = int((self.per_year[0] >= 1).sum())
        yearly_mpa = self.stress_mpa[min(levels_passed_yearly, _STRESS_STEPS - 1)]
        return self.law.broken_at_mm(yearly_mpa)

    def damage(self, sums: FloatArray, ends_years: FloatArray) -> FloatArray:
        """The share of the growth to the critical length that is used by the end of each period of `sums`."""
        is_critical_at_first = self.per_year[0, -1] >= 1
        if is_critical_at_first:
            return ends_years / _SHORTEST_LIFE_YEARS
        used_at_lengths = self.law.used_at_lengths(sums, ends_years)
        used_at_critical = np.interp(self.critical_half_length_mm, self.law.path.half_lengths_mm, used_at_lengths)
        return self.law.accumulate(sums, ends_years) / max(used_at_critical, 1e-12)

    def _rates(self, dates_years: FloatArray, bearable_mpa: FloatArray) -> FloatArray:
        """Passages a year over these stresses, whose last axis is that of the dates. It rounds to the safe side."""
        year_before = np.maximum(np.arange(self.years.size) - 1, 0)
        worse_per_year = np.maximum(self.per_year, self.per_year[year_before])
        year_after = np.minimum(np.searchsorted(self.years, dates_years), self.years.size - 1)
        level_below = np.maximum(np.searchsorted(self.stress_mpa, bearable_mpa * (1 + 1e-9)) - 1, 0)
        return worse_per_year[year_after, level_below]

    def hazard(
        self, sums: FloatArray, ends_years: FloatArray, dates_years: FloatArray, damage: FloatArray, limit: DamageLimit
    ) -> FloatArray:
        """Minus the logarithm of the chance of no fracture by each date, among cracks not yet at their critical length.

        `damage` is that at each date. Scatter and the Miner limit set how far the crack has grown, but they do not
        delay a load. The arrays inside have the axes rank of the damage limit, and date.
        """
        limits = DamageLimits([limit])
        ranks = (_RANK_EDGES[None, :-1] + _RANK_EDGES[1:]) / 2
        damage_at_failure = limits.at_ranks(ranks)[0] + limit.prior_damage
        share_of_failure = np.minimum((limit.prior_damage + damage) / damage_at_failure[:, None], 1.0)

        lengths_mm = self.law.path.half_lengths_mm
        used_at_lengths = self.law.used_at_lengths(sums, ends_years)
        used_at_critical = np.interp(self.critical_half_length_mm, lengths_mm, used_at_lengths)
        crack_mm = np.interp(share_of_failure * used_at_critical, used_at_lengths, lengths_mm)

        rates = self._rates(dates_years, self.law.breaking_stress_mpa(crack_mm))
        between_dates = (rates[:, 1:] + rates[:, :-1]) / 2 * np.diff(dates_years)
        hazard_by_rank = np.column_stack([np.zeros(len(between_dates)), np.cumsum(between_dates, axis=1)])
        broken = -np.expm1(-hazard_by_rank)

        ended_by_growth = limits.failure_probability(damage[None])
        alive = np.maximum(_RANK_EDGES[1:, None] - np.maximum(_RANK_EDGES[:-1, None], ended_by_growth), 0.0)
        chance = (alive * broken).sum(axis=0) / np.maximum(alive.sum(axis=0), 1e-300)
        return np.maximum.accumulate(-np.log1p(-np.minimum(chance, 1 - 1e-15)))
