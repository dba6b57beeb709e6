"""Sudden fracture of a cracked plate: the first passage of the stress over what the crack can bear.

Its rate comes from the tails of the loads and of the temperature, not from the peaks that a life happens to meet.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special

from simulate.engines.life_model import LifeModel
from simulate.fatigue.crack_growth import CrackLaw
from simulate.fatigue.damage_limit import DamageLimit, DamageLimits
from simulate.inputs import HOURS_PER_YEAR, FloatArray
from simulate.results.base import Case
from simulate.traffic.extremes import peak_tail
from simulate.traffic.spectrum import live_terms

_STRESS_STEPS, _THERMAL_BINS, _WEATHER_YEARS, _RARER_YEARS = 256, 64, 50, 20
_GROWTH_YEARS = np.array([0.0, 5, 10, 15, 20, 30, 40, 50, 60, 80, 100, 150, 200, 300, 500, 1000])
# Stands for "at once", where the initial crack is already critical
_SHORTEST_LIFE_YEARS = 1 / HOURS_PER_YEAR
_RANK_EDGES = special.ndtr(np.linspace(-8, 8, 129))


def can_fracture(model: LifeModel) -> bool:
    return isinstance(model.law, CrackLaw) and model.law.path.toughness is not None


@dataclass(frozen=True, eq=False)
class _ThermalYears:
    """Years of thermal stress, as hours in bins, with ever rarer ones beyond the worst that was drawn."""

    # Upper edge of each bin
    stress_mpa: FloatArray
    # (1 + loads, years, bins): plain hours, then hours weighted by each load's profile
    hours: FloatArray
    chances: FloatArray

    @classmethod
    def of(cls, model: LifeModel, case: Case) -> "_ThermalYears":
        per_c = model.response.thermal_stress_mpa_per_c
        if case != "with_thermal" or per_c == 0:
            return cls(np.zeros(1), np.full((1 + len(model.traffic), 1, 1), float(HOURS_PER_YEAR)), np.ones(1))
        temperature_c = next(model.weather.stream(np.random.default_rng(0), 0, _WEATHER_YEARS))
        stress = per_c * (temperature_c.reshape(_WEATHER_YEARS, -1) - model.response.bonding_temperature_c)
        width = max(np.ptp(stress) / _THERMAL_BINS, 1e-6)
        # Annual extremes follow a Gumbel distribution: each step of its scale is e times as rare.
        yearly = stress.max(axis=1)
        shifts = np.ceil(np.sqrt(6) / np.pi * yearly.std() / width * np.arange(1, _RARER_YEARS + 1)).astype(np.int64)
        bins, size = ((stress.max() - stress) / width).astype(np.int64) + shifts[-1], _THERMAL_BINS + 1 + shifts[-1]
        cells = (bins + size * np.arange(_WEATHER_YEARS)[:, None]).ravel()
        weights = [None, *(None if load.week is None else np.resize(load.week, cells.size) for load in model.traffic)]
        drawn = np.array([np.bincount(cells, each, size * _WEATHER_YEARS).reshape(-1, size) for each in weights])
        rarer = np.stack([np.roll(drawn[:, yearly.argmax()], -shift, axis=1) for shift in shifts], axis=1)
        chances = np.append(np.ones(_WEATHER_YEARS), -np.diff(np.exp(-np.arange(_RARER_YEARS + 1.0))))
        edges_mpa = stress.max() + width * (shifts[-1] - np.arange(size))
        return cls(edges_mpa, np.concatenate([drawn, rarer], axis=1).astype(np.float64), chances / chances.sum())


@dataclass(frozen=True, eq=False)
class Fracture:
    """How often one case's stress passes each level that would break the plate at some length of the crack."""

    law: CrackLaw
    stress_mpa: FloatArray
    years: FloatArray
    # (years, stresses)
    per_year: FloatArray

    @staticmethod
    @lru_cache(maxsize=6)
    def of(model: LifeModel, case: Case) -> "Fracture":
        assert isinstance(model.law, CrackLaw)
        first_mpa, last_mpa = model.law.breaking_stress_mpa(model.law.path.half_lengths_mm[[0, -1]])
        stress_mpa, thermal = np.geomspace(last_mpa, first_mpa, _STRESS_STEPS), _ThermalYears.of(model, case)
        scale, offset_mpa = live_terms(model.response, case)
        left_mpa = stress_mpa - offset_mpa - thermal.stress_mpa[:, None]
        years = _GROWTH_YEARS if any(load.trends for load in model.traffic) else _GROWTH_YEARS[:1]
        per_year = []
        for year in years:
            passages = thermal.hours[0] @ (left_mpa <= 0)
            for load, hours in zip(model.traffic, thermal.hours[1:], strict=True):
                peaks, reaching = peak_tail(load, year, np.copysign(1.0, scale))
                over = np.searchsorted(-abs(scale) * load.scale_in(np.array(year)) * peaks, -left_mpa, "right")
                passages += hours @ np.append(0.0, reaching)[over] * (load.per_day_in(np.array(year)) / 24)
            # The passages of one cold spell come together, so chances are averaged over years, not rates.
            chance = thermal.chances @ -np.expm1(-passages)
            certain = -special.logsumexp(-passages, axis=0, b=thermal.chances[:, None])
            per_year.append(np.where(chance < 0.5, -np.log1p(-np.minimum(chance, 0.5)), certain))
        return Fracture(model.law, stress_mpa, years, np.array(per_year))

    @property
    def critical_half_length_mm(self) -> float:
        """Where the first year's stress breaks the plate once a year, or else the path's end."""
        yearly = int((self.per_year[0] >= 1).sum())
        return self.law.broken_at_mm(self.stress_mpa[min(yearly, _STRESS_STEPS - 1)])

    def damage(self, sums: FloatArray, ends_years: FloatArray) -> FloatArray:
        """Share used of the growth to the critical length."""
        if self.per_year[0, -1] >= 1:
            return ends_years / _SHORTEST_LIFE_YEARS
        at_lengths = self.law.used_at_lengths(sums, ends_years)
        critical = np.interp(self.critical_half_length_mm, self.law.path.half_lengths_mm, at_lengths)
        return self.law.accumulate(sums, ends_years) / max(critical, 1e-12)

    def hazard(
        self, sums: FloatArray, ends_years: FloatArray, dates_years: FloatArray, damage: FloatArray, limit: DamageLimit
    ) -> FloatArray:
        """Minus the logarithm of the chance of no fracture by each date, among cracks not yet at their critical length.

        Scatter and the Miner limit set how far the crack has grown, but they do not delay a load.
        """
        limits, lengths_mm = DamageLimits([limit]), self.law.path.half_lengths_mm
        at_failure = limits.at_ranks((_RANK_EDGES[None, :-1] + _RANK_EDGES[1:]) / 2)[0] + limit.prior_damage
        at_lengths = self.law.used_at_lengths(sums, ends_years)
        grown = np.minimum((limit.prior_damage + damage) / at_failure[:, None], 1.0)
        grown *= np.interp(self.critical_half_length_mm, lengths_mm, at_lengths)
        bearable_mpa = self.law.breaking_stress_mpa(np.interp(grown, at_lengths, lengths_mm))
        later = np.minimum(np.searchsorted(self.years, dates_years), self.years.size - 1)
        # Between two of the years, the worse; and the step of stress on the safe side
        worse = np.maximum(self.per_year, self.per_year[np.maximum(np.arange(self.years.size) - 1, 0)])
        rates = worse[later, np.maximum(np.searchsorted(self.stress_mpa, bearable_mpa * (1 + 1e-9)) - 1, 0)]
        steps = (rates[:, 1:] + rates[:, :-1]) / 2 * np.diff(dates_years)
        broken = -np.expm1(-np.column_stack([np.zeros(len(steps)), np.cumsum(steps, axis=1)]))
        ended = limits.failure_probability(damage[None])
        alive = np.maximum(_RANK_EDGES[1:, None] - np.maximum(_RANK_EDGES[:-1, None], ended), 0.0)
        chance = (alive * broken).sum(axis=0) / np.maximum(alive.sum(axis=0), 1e-300)
        return np.maximum.accumulate(-np.log1p(-np.minimum(chance, 1 - 1e-15)))
