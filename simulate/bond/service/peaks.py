"""How often the joint's utilisation passes a level: sums over the hours' temperatures and the loads' peaks."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from simulate.bond.mechanics.energy import WeightedEnergy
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


class _Tail(NamedTuple):
    """Peaks of one sign: their rising sizes, and how many reach each size. `reaching` ends with a further zero."""

    sizes: FloatArray
    reaching: FloatArray


@dataclass(frozen=True, eq=False)
class _VehiclePeaks:
    """The peaks of stress that an average arrival gives, before the load's scale is applied."""

    # Tension, and then compression
    tails: tuple[_Tail, ...]
    count: float

    def beyond(self, limits: FloatArray) -> FloatArray:
        """How many peaks pass their limit. The first axis of `limits` is tension and compression, and is summed."""
        passing = np.zeros(limits.shape[1:])
        for tail, limit in zip(self.tails, limits, strict=True):
            if tail.sizes.size:
                passing += tail.reaching[np.searchsorted(tail.sizes, limit, side="right")]
        # A cycle that passes both limits is one peak.
        return np.minimum(passing, self.count)


@lru_cache(maxsize=32)
def _peaks(cycles: Cycles) -> _VehiclePeaks:
    """The peaks in tension and in compression among an arrival's cycles. Ripples on a larger stress are left out."""
    tails = []
    is_any_peak = np.zeros(cycles.counts.size, bool)
    for sign in (1, -1):
        sizes = sign * cycles.means + cycles.ranges / 2
        is_peak = (sizes > 0) & (cycles.ranges >= UNLOADING * sizes)
        largest_first = np.flatnonzero(is_peak)[np.argsort(-sizes[is_peak])]
        rising_sizes = sizes[largest_first][::-1].copy()
        reaching = np.cumsum(cycles.counts[largest_first])[::-1]
        tails.append(_Tail(rising_sizes, np.append(reaching, 0.0)))
        is_any_peak |= is_peak
    return _VehiclePeaks(tuple(tails), float(cycles.counts[is_any_peak].sum()))


def _peaks_in(load: Traffic, year: float) -> _VehiclePeaks:
    """An arrival's peaks in a year. Between two of `_FLOW_YEARS`, the busier one decides how often vehicles meet."""
    earlier = max(int(np.searchsorted(_FLOW_YEARS, year, side="right")) - 1, 0)
    flow_years = _FLOW_YEARS[earlier : earlier + 2]
    if year == flow_years[0]:
        flow_years = flow_years[:1]
    flow_per_hour = max(load.flow_per_hour(flow_year) for flow_year in flow_years)
    return _peaks(load.source.cycles(flow_per_hour))


def _hourly_shares(load: Traffic) -> FloatArray:
    """The share of a load's arrivals in each of the 24 hours. The weather knows no days of the week."""
    if load.week is None:
        return np.full(24, 1 / 24)
    return np.asarray(load.week.reshape(7, 24).mean(axis=0) / 24)


def _knot_years(load: Traffic, last_year: float) -> FloatArray:
    """The years at which a load's peaks are worked out, until `last_year` or the end of its growth."""
    if load.weight_growth:
        knot_years = _WEIGHT_YEARS
    elif load.growth:
        knot_years = _FLOW_YEARS
    else:
        knot_years = np.zeros(1)
    last_needed = np.searchsorted(knot_years, min(last_year, load.growth_years))
    return knot_years[: last_needed + 1]


def _interpolation_weights(years: FloatArray, knot_years: FloatArray) -> FloatArray:
    """The weights that interpolate linearly from values at the knots to the years, with the axes year and knot."""
    return np.array([np.interp(years, knot_years, one_knot) for one_knot in np.eye(knot_years.size)]).T


@dataclass(frozen=True, eq=False)
class LoadedBond:
    """A joint under traffic and weather. Every utilisation is that of the design strength."""

    response: BondResponse
    strength: BondStrength
    traffic: Sequence[Traffic]
    hours: SteelHours
    # False holds the joint free of thermal strain, at the strength of its one temperature.
    with_thermal: bool = True
    # The member's design load as bare live stresses. It is taken to come once, and not counted among the peaks.
    design_mpa: tuple[float, ...] = ()

    @property
    def _energy(self) -> WeightedEnergy:
        return self.response.weighted_energy(self.strength.opening_weight)

    @property
    def trends(self) -> bool:
        """Whether the climate or any load changes from year to year."""
        return self.hours.stage_years.size > 1 or any(load.trends for load in self.traffic)

    @property
    def _changes_c(self) -> FloatArray:
        """The change since bonding that strains the joint, at each of the hours' temperatures."""
        if not self.with_thermal:
            return np.zeros(self.hours.temperatures_c.size)
        return self.hours.temperatures_c - self.response.bonding_temperature_c

    @property
    def unloaded_utilisations(self) -> FloatArray:
        """The utilisation with no live load, at each of the hours' temperatures."""
        energies_n_per_mm = self._energy.n_per_mm(0.0, self._changes_c)
        return self.strength.design_utilisation(energies_n_per_mm, self.hours.temperatures_c)

    @property
    def certain_utilisation(self) -> float:
        """The utilisation that is reached whatever the traffic: at rest, or by the design load in the worst hour."""
        at_rest = float(self.unloaded_utilisations.min())
        if not any(self.design_mpa):
            return at_rest
        energies_n_per_mm = self._energy.n_per_mm(np.array(self.design_mpa)[:, None], self._changes_c)
        under_design_load = self.strength.design_utilisation(energies_n_per_mm, self.hours.temperatures_c)
        return max(at_rest, float(under_design_load.max()))

    def _limits_mpa(self, utilisations: FloatArray) -> FloatArray:
        """The bare live stress that passes each utilisation. Axes: tension or compression, utilisation, temperature.

        Where temperature alone passes the utilisation, every vehicle does: one that relieves the joint loads it again
        as it leaves. Otherwise heavier traffic would lengthen the life in a cold place.
        """
        at_unit_energy = self.strength.design_utilisation(1.0, self.hours.temperatures_c)
        energies_n_per_mm = (utilisations[:, None] / at_unit_energy) ** 2
        return self._energy.live_limits_mpa(energies_n_per_mm, self._changes_c)

    def peaks_over(self, utilisations: FloatArray, years: FloatArray) -> FloatArray:
        """How many peaks pass each of the rising utilisations, with the axes year and utilisation.

        Each vehicle's peaks count, and so does each day on which temperature alone passes the utilisation.
        """
        stage_weights = _interpolation_weights(years, self.hours.stage_years)
        limits_mpa = self._limits_mpa(utilisations)
        peaks = np.zeros((years.size, utilisations.size))
        if self.with_thermal:
            peaks += stage_weights @ self.hours.days_over(utilisations, self.unloaded_utilisations)
        for load in self.traffic:
            knot_years = _knot_years(load, years[-1])
            # Axes: stage, temperature
            arrival_shares = _hourly_shares(load) @ self.hours.by_hour
            arrivals_per_year = DAYS_PER_YEAR * load.per_day_in(years)[:, None]
            arrivals_by_knot = (arrivals_per_year * _interpolation_weights(years, knot_years)).T
            for knot_year, scale, arrivals in zip(knot_years, load.scale_in(knot_years), arrivals_by_knot, strict=True):
                passing = _peaks_in(load, knot_year).beyond(limits_mpa / scale)
                passing_by_stage = arrival_shares @ passing.T
                near_knot = arrivals > 0
                peaks[near_knot] += arrivals[near_knot, None] * (stage_weights[near_knot] @ passing_by_stage)
        return peaks

    @property
    def peaks_over_threshold_per_year(self) -> float:
        """How many peaks pass the fatigue threshold in the first year."""
        return float(self.peaks_over(np.array([self.strength.threshold]), np.zeros(1))[0, 0])

    def peaks_over_threshold_within(self, years: int) -> float:
        """How many peaks pass the fatigue threshold in so many years, with growth and warming."""
        summed_years = np.arange(years if self.trends else 1, dtype=np.float64)
        return years * float(self.peaks_over(np.array([self.strength.threshold]), summed_years).mean())

    def vehicle_peaks_by_hour(self, utilisation: float) -> FloatArray:
        """How many of the vehicles' peaks pass a utilisation in the first year, with the axes month and hour."""
        limits_mpa = self._limits_mpa(np.array([utilisation]))
        peaks = np.zeros((12, 24))
        for load in self.traffic:
            passing_by_temperature = _peaks_in(load, 0.0).beyond(limits_mpa / load.scale)[0]
            arrivals_by_hour = DAYS_PER_YEAR * load.per_day * _hourly_shares(load)
            peaks += arrivals_by_hour * (self.hours.by_month @ passing_by_temperature)
        return peaks
