"""Simulates a family of trials, which share one stock of years: its weather, and what they can of its traffic.

A trial that takes the stock meets the same chances as one that draws its own years, so no estimate is biased.
Families are independent of each other, so the spread between them shows the error of all that they share.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from simulate.engines.base import join_periods
from simulate.engines.condensed import BlockCounter, CondensedEngine
from simulate.engines.drawing import DrawnBlock
from simulate.engines.life_model import LifeModel
from simulate.engines.sifting import warm_side
from simulate.fatigue.damage_limit import DamageLimits
from simulate.fatigue.law import Tally
from simulate.inputs import FloatArray
from simulate.life.damage_history import damage_at_ends
from simulate.life.simulation import PROBES_PER_TRIAL, TRAFFIC, Life, Simulation, yearly_load_spread

# In a shorter trial the sampled years are a large part of all, and decide its largest range.
_FEWEST_YEARS = 20
_PILOT_SEED = 0
_PILOT_YEARS = 25
# Trials share only if chance scatters their damage by less than this share of the damage limit's scatter.
_MOST_CHANCE = 0.02
# For fewer trials, it does not pay to keep the stock's temperature and live stress as two histories.
_FEWEST_TO_KEEP_APART = 3


def _yearly_spread(model: LifeModel) -> float:
    """The coefficient of variation of one year's damage, in the case where it is largest, from a pilot trial.

    It is infinite if some years do damage and others do none, or if none does with temperature.
    """
    pilot = Simulation(model, _PILOT_SEED, 0).tally(CondensedEngine, model.law, 0, _PILOT_YEARS, budget_years=100)
    one_year = np.ones(1)
    # The first year also opens the largest cycles, and is left out.
    by_year = [damage_at_ends(model, pilot.sums[:, [year]], one_year) for year in range(1, _PILOT_YEARS)]
    damage = np.hstack(by_year)
    with_thermal = damage[-1]
    damaged_cases = damage[damage.any(axis=1)]
    if not (with_thermal.all() and damaged_cases.all() and np.isfinite(damaged_cases).all()):
        return math.inf
    # Steps from year to year, so that a trend does not count as chance
    steps = np.diff(np.log(damaged_cases), axis=1)
    return float(steps.std(axis=1).max()) / math.sqrt(2)


def may_share(model: LifeModel, years: int) -> bool:
    """Whether trials of so many years may share a stock, because chance in weather and traffic hardly matters.

    Where rare heat, cold or vehicles decide the damage, or nothing else scatters the life, each trial draws its own.
    """
    allowed_yearly_spread = _MOST_CHANCE * DamageLimits([model.limit]).typical_sd * math.sqrt(years)
    if years < _FEWEST_YEARS or yearly_load_spread(model) >= allowed_yearly_spread:
        return False
    return _yearly_spread(model) < allowed_yearly_spread


def _in_weather_of(stock: LifeModel, model: LifeModel) -> LifeModel | None:
    """A model that has the same stresses in the stock's weather as `model` has in its own. None if there is none."""
    swings = model.weather.swings_over(stock.weather)
    response = model.response
    if swings is None or bool(response.thermal_stress_mpa_per_c) != bool(stock.response.thermal_stress_mpa_per_c):
        return None
    factor, centre_c = swings
    scaled_response = replace(
        response,
        thermal_stress_mpa_per_c=factor * response.thermal_stress_mpa_per_c,
        bonding_temperature_c=centre_c + (response.bonding_temperature_c - centre_c) / factor,
    )
    return replace(model, response=scaled_response, weather=stock.weather)


def _event_scale(stock: LifeModel, model: LifeModel) -> float | None:
    """The one factor by which all the model's loads are larger than the stock's. None if they differ otherwise."""
    # The stock's events are sifted for the direction in which temperature stresses its member.
    if warm_side(model.response) != warm_side(stock.response):
        return None
    ratios = []
    for stock_load, load in zip(stock.traffic, model.traffic, strict=True):
        if stock_load.scale * load.scale <= 0 or replace(load, scale=stock_load.scale) != stock_load:
            return None
        ratios.append(load.scale / stock_load.scale)
    first_ratio = ratios[0] if ratios else 1.0
    is_common = all(math.isclose(ratio, first_ratio, rel_tol=1e-12) for ratio in ratios)
    return first_ratio if is_common else None


@dataclass(frozen=True, eq=False)
class _Heir:
    """A trial that takes the stock's weather."""

    trial: Simulation
    # The trial's model, as it is in the stock's weather
    model: LifeModel
    # Its loads over the stock's; None if it must draw all its traffic itself
    event_scale: float | None

    def new_counter(self) -> BlockCounter:
        """A fresh counter of the stock's events in this trial's member."""
        assert self.event_scale is not None
        return BlockCounter(self.model, self.model.law, self.event_scale)


class Family:
    """Simulates trials with the years of `stock`, whose model has the inputs as written.

    A trial with those very inputs draws its own largest events, and takes the sample of smaller ones. One whose
    loads are only scaled counts all the stock's events. One with other loads takes the weather alone, and one with
    other weather takes nothing.
    """

    def __init__(self, stock: Simulation) -> None:
        self._stock = stock
        # Both by their first year and their number of years
        self._drawn_probes: dict[tuple[int, int], list[DrawnBlock]] = {}
        self._probes_as_written: dict[tuple[int, int], Tally] = {}

    def lives(self, trials: Sequence[Simulation], years: int, dates_years: FloatArray) -> list[Life]:
        """Simulate `years` years of each trial, and follow its damage on to the last of `dates_years`."""
        stock_model = self._stock.model
        heirs = []
        lives = {}
        for trial in trials:
            model = _in_weather_of(stock_model, trial.model)
            if model is None:
                lives[trial] = trial.life(years, dates_years)
            else:
                heirs.append(_Heir(trial, model, _event_scale(stock_model, trial.model)))
        for heir, tally in self._tallies(heirs, years).items():
            heir.trial.checkpoint()
            lives[heir.trial] = heir.trial.followed_on(tally, dates_years, partial(self._probe, heir))
        return [lives[trial] for trial in trials]

    def _is_as_written(self, heir: _Heir) -> bool:
        return heir.trial.model is self._stock.model

    def _tallies(self, heirs: list[_Heir], years: int) -> dict[_Heir, Tally]:
        """Each heir's tally of the first `years` years. All take a block of the stock in turn, so only one is kept."""
        if not heirs:
            return {}
        counters = {heir: heir.new_counter() for heir in heirs if heir.event_scale is not None}
        own_rngs = {heir: heir.trial.rng(TRAFFIC) for heir in heirs if self._is_as_written(heir)}
        own_engines = {
            heir: heir.trial.condensed_engine(heir.model, 0, years) for heir in heirs if heir not in counters
        }
        is_counted_often = len(counters) - len(own_rngs) >= _FEWEST_TO_KEEP_APART
        stock_engine = self._stock.condensed_engine(self._stock.model, 0, years)
        parts: dict[_Heir, list[Tally]] = defaultdict(list)
        for temperature, block_years in self._stock.weather(0, years, stock_engine.years_per_block):
            for heir, engine in own_engines.items():
                parts[heir].append(engine.simulate(temperature, block_years))
            if not counters:
                continue
            for drawn in stock_engine.draw(temperature, block_years, is_shared=is_counted_often):
                for heir, tally in self._counted(drawn, counters, own_rngs).items():
                    parts[heir].append(tally)
        return {heir: join_periods(tallies) for heir, tallies in parts.items()}

    @staticmethod
    def _counted(
        drawn: DrawnBlock, counters: dict[_Heir, BlockCounter], own_rngs: dict[_Heir, np.random.Generator]
    ) -> dict[_Heir, Tally]:
        """Each heir's tally of one drawn block. Those in `own_rngs` draw their own largest events."""
        tallies = {}
        smaller = None
        for heir, counter in counters.items():
            heir.trial.checkpoint()
            if heir not in own_rngs:
                tallies[heir] = counter.count(drawn)
                continue
            own_block = drawn.block.for_one_trial(own_rngs[heir])
            largest = counter.count_largest(own_block, own_block.draw_largest())
            if smaller is None:
                smaller = Tally(np.zeros_like(largest.sums), np.zeros_like(largest.peaks))
                counter.add_smaller(drawn, smaller)
            # The sample's peaks come from the stock's largest events, which this trial did not meet.
            tallies[heir] = Tally(largest.sums + smaller.sums, largest.peaks)
        return tallies

    def _probe(self, heir: _Heir, first_year: int, years: int) -> Tally:
        """A heir's tallies of a few later years, from the stock's if its loads allow."""
        if heir.event_scale is None:
            return heir.trial.probe(first_year, years)
        span = (first_year, years)
        if self._is_as_written(heir):
            if span not in self._probes_as_written:
                self._probes_as_written[span] = self._stock.probe(first_year, years)
            return self._probes_as_written[span]
        if span not in self._drawn_probes:
            engine = self._stock.condensed_engine(self._stock.model, first_year, PROBES_PER_TRIAL * years)
            temperature, probe_years = next(self._stock.weather(first_year, years, years))
            self._drawn_probes[span] = list(engine.draw(temperature, probe_years, is_shared=True))
        counter = heir.new_counter()
        return join_periods([counter.count(drawn) for drawn in self._drawn_probes[span]])
