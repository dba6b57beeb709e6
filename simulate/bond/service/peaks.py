"""How often the joint's use passes a level: sums over the hours' temperatures and the loads' peaks."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from simulate.bond.mechanics.response import BondResponse
from simulate.bond.mechanics.strength import BondStrength
from simulate.bond.service.hours import SteelHours
from simulate.fatigue.counting import Cycles
from simulate.inputs import DAYS_PER_YEAR, FloatArray
from simulate.traffic.schedule import Traffic

# A cycle is a peak of its own if the live stress falls back by this share of it, as between a train's bogies.
# A ripple on top of a crossing is not.
UNLOADING = 0.5
# Years at which growth in weight is followed, and those at which growth in number makes more vehicles meet
_WEIGHT_YEARS = np.r_[0:100:2, np.geomspace(100, 1000, 40)]
_FLOW_YEARS = np.array([0.0, 33.0, 66.0, 99.0])


@dataclass(frozen=True, eq=False)
class _VehiclePeaks:
    """Of an average arrival."""

    # For tension and for compression: rising sizes, and how many peaks reach each, with a last zero
    tails: tuple[tuple[FloatArray, FloatArray], ...]
    count: float

    def beyond(self, limits: FloatArray) -> FloatArray:
        """How many pass the limit in tension or that in compression."""
        passing = np.zeros(limits.shape[1:])
        for (sizes, reaching), limit in zip(self.tails, limits, strict=True):
            if sizes.size:
                passing += reaching[np.searchsorted(sizes, limit, side="right")]
        return np.minimum(passing, self.count)


@lru_cache(maxsize=32)
def _peaks(cycles: Cycles) -> _VehiclePeaks:
    tails, counted = [], np.zeros(cycles.counts.size, bool)
    for sign in (1, -1):
        sizes = sign * cycles.means + cycles.ranges / 2
        own = (sizes > 0) & (cycles.ranges >= UNLOADING * sizes)
        order = np.flatnonzero(own)[np.argsort(-sizes[own])]
        tails.append((sizes[order][::-1].copy(), np.append(np.cumsum(cycles.counts[order])[::-1], 0.0)))
        counted |= own
    return _VehiclePeaks(tuple(tails), float(cycles.counts[counted].sum()))


def _peaks_in(load: Traffic, year: float) -> _VehiclePeaks:
    ends = _FLOW_YEARS[np.clip(np.searchsorted(_FLOW_YEARS, year, side="right") - 1, 0, None) :][:2]
    flows = [load.flow_per_hour(end) for end in (ends[:1] if year == ends[0] else ends)]
    return _peaks(load.source.cycles(max(flows)))


def _hourly_shares(load: Traffic) -> FloatArray:
    """The weather knows no days of the week, so only the hour counts."""
    return np.full(24, 1 / 24) if load.week is None else np.asarray(load.week.reshape(7, 24).mean(axis=0) / 24)


def _between(years: FloatArray, knots: FloatArray) -> FloatArray:
    """Weights that interpolate from the knots to the years."""
    return np.array([np.interp(years, knots, unit) for unit in np.eye(knots.size)]).T


@dataclass(frozen=True, eq=False)
class LoadedBond:
    """A joint under traffic and weather. A use is on the design strength."""

    response: BondResponse
    strength: BondStrength
    traffic: Sequence[Traffic]
    hours: SteelHours
    # False holds the joint free of thermal strain, at the strength of its one temperature.
    with_thermal: bool = True

    @property
    def trends(self) -> bool:
        return self.hours.stage_years.size > 1 or any(load.trends for load in self.traffic)

    @property
    def _changes_c(self) -> FloatArray:
        return (self.hours.temperatures_c - self.response.bonding_temperature_c) * self.with_thermal

    @property
    def unloaded_uses(self) -> FloatArray:
        """At each temperature."""
        return self.strength.design_use(self.response.energy_n_per_mm(0.0, self._changes_c), self.hours.temperatures_c)

    def _limits_mpa(self, uses: FloatArray) -> FloatArray:
        """Axes: tension and compression, use, temperature.

        Where temperature alone passes the use, every vehicle does: one that relieves the joint loads it again as it
        leaves. Otherwise heavier traffic would lengthen the life in a cold place.
        """
        energies = (uses[:, None] / self.strength.design_use(1.0, self.hours.temperatures_c)) ** 2
        return self.response.live_limits_mpa(energies, self._changes_c)

    def peaks_over(self, uses: FloatArray, years: FloatArray) -> FloatArray:
        """How many pass each of the rising uses in each year: vehicles, and days on which temperature alone does."""
        stages, limits_mpa = _between(years, self.hours.stage_years), self._limits_mpa(uses)
        total = stages @ self.hours.days_over(uses, self.unloaded_uses) * self.with_thermal
        for load in self.traffic:
            knots = _WEIGHT_YEARS if load.weight_growth else _FLOW_YEARS if load.growth else np.zeros(1)
            knots = knots[: np.searchsorted(knots, min(years[-1], load.growth_years)) + 1]
            weights = _hourly_shares(load) @ self.hours.by_hour
            arrivals = DAYS_PER_YEAR * load.per_day_in(years)[:, None] * _between(years, knots)
            for knot, scale, own in zip(knots, load.scale_in(knots), arrivals.T, strict=True):
                by_stage, near = weights @ _peaks_in(load, knot).beyond(limits_mpa / scale).T, own > 0
                total[near] += own[near, None] * (stages[near] @ by_stage)
        return np.asarray(total)

    @property
    def peaks_over_threshold_per_year(self) -> float:
        """In the first year."""
        return float(self.peaks_over(np.array([self.strength.threshold]), np.zeros(1))[0, 0])

    def vehicle_peaks_by_hour(self, use: float) -> FloatArray:
        """Those over a use in the first year, by month and hour."""
        limits_mpa, total = self._limits_mpa(np.array([use])), np.zeros((12, 24))
        for load in self.traffic:
            passing = _peaks_in(load, 0.0).beyond(limits_mpa / load.scale)[0]
            total += DAYS_PER_YEAR * load.per_day * _hourly_shares(load) * (self.hours.by_month @ passing)
        return total
