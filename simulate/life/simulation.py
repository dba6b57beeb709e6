"""Simulates one life: its years one by one, and then samples of later years for as long as anything changes."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from simulate.engines.base import Engine, EngineName, join_periods
from simulate.engines.condensed import CondensedEngine, obstacle
from simulate.engines.event_by_event import EventEngine
from simulate.engines.life_model import LifeModel
from simulate.engines.temperature import Hours, TemperatureCurve
from simulate.fatigue.counting import Counter
from simulate.fatigue.law import Tallier, Tally
from simulate.inputs import FloatArray, IntArray
from simulate.life.damage_history import LEAST_YEARS, DamageHistory, damage_at_ends
from simulate.traffic.spectrum import yearly_cycles

# Beyond the simulated years, one probe serves for at most this share of the age.
_PERIOD_SHARE = 0.3
_PROBE_YEARS = 5
# Each probe gets the sampling of a trial, divided by this.
PROBES_PER_TRIAL = 4
# The rate of damage after all change has ended is the mean of at least this many years.
_STEADY_YEARS = 40
# A sample gets the effort of a life for each so many of its years.
_SAMPLE_BUDGET_YEARS = 25
# Coefficient of variation of what temperature adds in one year, on the high side
_THERMAL_SPREAD = 0.2
# Coefficient of variation of a life that is too small to show
_NEGLIGIBLE_SPREAD = 0.003
# The purposes that each have a random stream of their own
_WEATHER, TRAFFIC, _FRACTURE = range(3)

# Given a first year and a number of years, it returns their tallies.
Probe = Callable[[int, int], Tally]


@dataclass(frozen=True, eq=False)
class Life:
    """The outcome of one simulated trial."""

    history: DamageHistory
    # Of each case, within the years that were asked for
    largest_range_mpa: FloatArray
    # The hazard at which this life fractures
    fracture_hazard: float = np.inf


@lru_cache(maxsize=4)
def yearly_load_spread(model: LifeModel) -> float:
    """Coefficient of variation of the loads' damage in one year, for Poisson arrivals."""
    cycles = yearly_cycles(model.traffic, model.response)
    weights = model.law.cycle_weights(cycles.ranges, cycles.means)
    deviation = np.sqrt(cycles.counts @ weights**2)
    return float(deviation / max(cycles.counts @ weights, 1e-300))


def _steady_period(single_years: Tally, steady_from: int, start: int, probe_of: Probe) -> Tally:
    """The tally of one period of `_STEADY_YEARS` from the year `start`, whose rate holds for ever.

    Nothing changes from the year `steady_from`. If enough of the single years come after it, they give the rate.
    """
    # The first year of a count also opens its largest cycles, so it is no steady year.
    first_steady = max(steady_from, 1)
    steady = Tally(single_years.sums[:, first_steady:], single_years.peaks[:, first_steady:])
    if steady.peaks.shape[1] < _STEADY_YEARS:
        steady = probe_of(start, _STEADY_YEARS)
    return Tally(_STEADY_YEARS * steady.sums.mean(axis=1, keepdims=True), steady.peaks.max(axis=1, keepdims=True))


ENGINES: dict[EngineName, type[Engine]] = {"condensed": CondensedEngine, "events": EventEngine}


@dataclass(frozen=True, eq=False)
class Simulation:
    """One life's model with its own random streams, which depend on nothing but the seed and its number."""

    model: LifeModel
    seed: int
    number: int
    # Called often; it raises to stop the work.
    checkpoint: Callable[[], None] = lambda: None
    # Whether the number is that of a family of trials, whose streams differ from those of any one trial
    of_family: bool = False

    def rng(self, purpose: int, first_year: int = 0) -> np.random.Generator:
        """This life's random stream for one purpose, such as weather, in the years from `first_year`."""
        key = (self.number, purpose, first_year)
        sequence = np.random.SeedSequence(self.seed, spawn_key=(*key, 0) if self.of_family else key)
        return np.random.Generator(np.random.SFC64(sequence))

    def weather(self, first_year: int, years: int, most_years: int) -> Iterator[tuple[TemperatureCurve, IntArray]]:
        """The temperature of `years` years from `first_year`, in blocks of up to `most_years`, each with its years."""
        years_per_block = min(most_years, years)
        curves = self.model.weather.curves(self.rng(_WEATHER, first_year), first_year, years_per_block)
        end_year = first_year + years
        for start in range(first_year, end_year, years_per_block):
            block_years = np.arange(start, min(start + years_per_block, end_year))
            block = next(curves)
            temperature = Hours(block) if isinstance(block, np.ndarray) else block
            if block_years.size < years_per_block:
                temperature = temperature.in_years(block_years - start)
            yield temperature, block_years

    def condensed_engine(self, model: LifeModel, first_year: int, budget_years: int) -> CondensedEngine:
        """An engine for `model` with this life's stream of traffic from `first_year`."""
        return CondensedEngine(
            model, model.law, self.rng(TRAFFIC, first_year), budget_years, "compiled", self.checkpoint
        )

    def tally(
        self,
        kind: type[Engine],
        tallier: Tallier,
        first_year: int,
        years: int,
        counter: Counter = "compiled",
        budget_years: int | None = None,
    ) -> Tally:
        """Simulate `years` years from `first_year`, and return their tallies, with the axes case and year.

        An engine that samples spreads the effort of one life over `budget_years`, or else over these years.
        """
        traffic_rng = self.rng(TRAFFIC, first_year)
        engine = kind(self.model, tallier, traffic_rng, budget_years or years, counter, self.checkpoint)
        blocks = self.weather(first_year, years, engine.years_per_block)
        return join_periods([engine.simulate(temperature, block_years) for temperature, block_years in blocks])

    def sample(self, tallier: Tallier, first_year: int, years: int) -> FloatArray:
        """The mean sums of these years, with the axes case and term.

        With the same seed, heavier traffic has the same events, only larger.
        """
        tally = self.tally(CondensedEngine, tallier, first_year, years, budget_years=_SAMPLE_BUDGET_YEARS)
        return tally.sums.mean(axis=1)

    def probe(self, first_year: int, years: int) -> Tally:
        """The tallies of a few later years, with the axes case and year. They get less sampling than a whole trial."""
        return self.tally(CondensedEngine, self.model.law, first_year, years, budget_years=PROBES_PER_TRIAL * years)

    def _later_periods(self, start: int, probe_of: Probe) -> tuple[Tally, list[int]]:
        """The tallies of two periods from the year `start`, and the years at which they end.

        Only a few years in their middle are simulated, and these are scaled by the traffic's growth.
        """
        most_years = max(round(_PERIOD_SHARE * start / 2), 2)
        first_period = self.model.steady_stretch(start, most_years)
        second_period = self.model.steady_stretch(start + first_period.size, most_years)
        years = np.append(first_period, second_period)

        probe_years = min(_PROBE_YEARS, years.size)
        offset = (years.size - probe_years) // 2
        probe = probe_of(int(years[offset]), probe_years)

        growth = self.model.traffic_growth(years)
        growth_by_period = np.add.reduceat(growth, [0, first_period.size])
        period_over_probe = growth_by_period / growth[offset : offset + probe_years].sum()
        sums = period_over_probe[:, None] * probe.sums.sum(axis=1, keepdims=True)
        peaks = np.tile(probe.peaks.max(axis=1, keepdims=True), 2)
        return Tally(sums, peaks), [start + first_period.size, start + years.size]

    def _has_ended(self, tally: Tally, ends_years: FloatArray) -> bool:
        """Whether every case has taken a damage that practically no detail outlasts."""
        final_damage = damage_at_ends(self.model, tally.sums, ends_years)[:, -1]
        return bool((final_damage >= self.model.limit.nearly_all).all())

    def _years_to_even_out(self, tally: Tally, ends_years: FloatArray) -> int:
        """How many more years to simulate, so that the chance of a few years is not taken for the spread of lives."""
        model = self.model
        years = ends_years.size
        if years >= LEAST_YEARS or obstacle(model, years) is not None:
            return 0
        final_damage = damage_at_ends(model, tally.sums, ends_years)[:, -1]
        _, without_thermal, with_thermal = final_damage
        thermal_share = abs(with_thermal - without_thermal) / max(with_thermal, without_thermal, 1e-300)
        yearly_spread = np.hypot(yearly_load_spread(model), _THERMAL_SPREAD * thermal_share)
        years_until_even = (yearly_spread / _NEGLIGIBLE_SPREAD) ** 2
        years_until_ended = years * model.limit.nearly_all / max(final_damage.min(), 1e-300)
        wanted_years = int(min(years_until_even, years_until_ended, LEAST_YEARS))
        return max(wanted_years - years, 0)

    def life(
        self, years: int, dates_years: FloatArray, engine: EngineName = "condensed", counter: Counter = "compiled"
    ) -> Life:
        """Simulate `years` years with the engine, and follow the damage on to the last of `dates_years`."""
        tally = self.tally(ENGINES[engine], self.model.law, 0, years, counter)
        return self.followed_on(tally, dates_years, self.probe)

    def followed_on(self, tally: Tally, dates_years: FloatArray, probe_of: Probe) -> Life:
        """The life that starts with this tally of single years, followed on to the last of `dates_years`."""
        model = self.model
        largest_range_mpa = tally.peaks.max(axis=1)
        years = tally.peaks.shape[1]
        ends_years = np.arange(1.0, years + 1)

        more_years = self._years_to_even_out(tally, ends_years)
        if more_years:
            tally = join_periods([tally, self.tally(CondensedEngine, model.law, years, more_years)])
            ends_years = np.arange(1.0, years + more_years + 1)
        if model.trends:
            tally, ends_years = self._with_later_years(tally, ends_years, dates_years[-1], probe_of)

        history = DamageHistory.of(model, tally.sums, ends_years, dates_years)
        return Life(history, largest_range_mpa, self.rng(_FRACTURE).standard_exponential())

    def _with_later_years(
        self, tally: Tally, ends_years: FloatArray, last_year: float, probe_of: Probe
    ) -> tuple[Tally, FloatArray]:
        """The tally of single years with later periods added, and the years at which all its periods end.

        Periods are added until `last_year`, or until the life has ended, or until nothing changes any more.
        """
        changing_years = max(self.model.growing_years, self.model.weather.changing_years)
        single_years = tally
        while ends_years[-1] < last_year and not self._has_ended(tally, ends_years):
            start = int(ends_years[-1])
            if start >= changing_years:
                steady = _steady_period(single_years, math.ceil(changing_years), start, probe_of)
                return join_periods([tally, steady]), np.append(ends_years, start + _STEADY_YEARS)
            periods, period_ends = self._later_periods(start, probe_of)
            tally = join_periods([tally, periods])
            ends_years = np.append(ends_years, period_ends)
        return tally, ends_years
