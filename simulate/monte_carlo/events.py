"""The event engine: every vehicle, added in time to the thermal stress and counted as one stream."""

from collections.abc import Callable, Sequence
from typing import ClassVar

import numpy as np

from simulate.fatigue.counting import Counter
from simulate.fatigue.law import Tallier, Tally
from simulate.inputs import HOURS_PER_YEAR, FloatArray, IntArray
from simulate.monte_carlo.model import LifeModel
from simulate.monte_carlo.paired import PairedStream, thermal_stress_mpa
from simulate.traffic.events import merge_events

# Events handled at a time: few enough for the cache, enough that threads seldom wait for the interpreter
_CHUNK_EVENTS = 400_000


def join_periods(tallies: Sequence[Tally]) -> Tally:
    return Tally(
        np.concatenate([tally.sums for tally in tallies], axis=1),
        np.concatenate([tally.peaks for tally in tallies], axis=1),
    )


def sum_periods(tallies: Sequence[Tally]) -> Tally:
    joined = join_periods(tallies)
    return Tally(joined.sums.sum(axis=1, keepdims=True), joined.peaks.max(axis=1, keepdims=True))


class Engine:
    """Simulates one life, block by block. `checkpoint` is called often, and raises to stop the work."""

    years_per_block: ClassVar[int] = 10

    def __init__(
        self,
        model: LifeModel,
        tallier: Tallier,
        rng: np.random.Generator,
        years: int,
        counter: Counter,
        checkpoint: Callable[[], None],
    ) -> None:
        self.model, self.rng, self.years, self.checkpoint = model, rng, years, checkpoint
        self.stream = PairedStream(model.response, tallier, counter)

    def simulate(self, temperature_c: FloatArray, years: IntArray) -> Tally:
        """Tallies of consecutive years, with the axes case and year."""
        thermal_mpa = thermal_stress_mpa(self.model.response, temperature_c)
        return join_periods(
            [self.simulate_hours(thermal_mpa[i * HOURS_PER_YEAR :], year) for i, year in enumerate(years)]
        )

    def simulate_hours(self, thermal_mpa: FloatArray, year: int, hours: int = HOURS_PER_YEAR) -> Tally:
        """The first `hours` of one year, as a single period."""
        traffic, one_year = self.model.traffic, np.array([year])
        clocks = [load.clock(one_year) for load in traffic]
        per_hour = sum(float(load.events_per_day_in(one_year)[0]) for load in traffic) / 24
        step = int(np.clip(_CHUNK_EVENTS / max(per_hour, 1e-9), 1, hours))
        tallies = []
        for first in range(0, hours, step):
            self.checkpoint()
            last = min(first + step, hours)
            parts = [(load.source, clock[first:last]) for load, clock in zip(traffic, clocks, strict=True)]
            events = merge_events([clock.scaled(source.draw(self.rng, clock)) for source, clock in parts])
            tallies.append(self.stream.add(thermal_mpa[first:], events, np.array([last - first])))
        return sum_periods(tallies)
