"""The class that both engines share: it simulates a life block by block, and answers with yearly tallies."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Literal

import numpy as np

from simulate.engines.life_model import LifeModel
from simulate.engines.temperature import TemperatureCurve
from simulate.fatigue.counting import Counter
from simulate.fatigue.law import Tallier, Tally
from simulate.inputs import IntArray

EngineName = Literal["condensed", "events"]


def join_periods(tallies: Sequence[Tally]) -> Tally:
    """One tally with the periods of all these tallies, in order. Each has the axes case and period."""
    return Tally(
        np.concatenate([tally.sums for tally in tallies], axis=1),
        np.concatenate([tally.peaks for tally in tallies], axis=1),
    )


def sum_periods(tallies: Sequence[Tally]) -> Tally:
    """One tally with a single period, which has the sums and the highest peaks of all these."""
    joined = join_periods(tallies)
    return Tally(joined.sums.sum(axis=1, keepdims=True), joined.peaks.max(axis=1, keepdims=True))


class Engine(ABC):
    """Simulates one life, block by block. `checkpoint` is called often, and raises to stop the work.

    An engine that samples spreads the effort of one life over `years`.
    """

    def __init__(
        self,
        model: LifeModel,
        tallier: Tallier,
        rng: np.random.Generator,
        years: int,
        counter: Counter,
        checkpoint: Callable[[], None],
    ) -> None:
        self.model = model
        self.tallier = tallier
        self.rng = rng
        self.years = years
        self.counter = counter
        self.checkpoint = checkpoint

    @property
    def years_per_block(self) -> int:
        """The number of years that one call of `simulate` should be given."""
        return 10

    @abstractmethod
    def simulate(self, temperature: TemperatureCurve, years: IntArray) -> Tally:
        """Simulate consecutive years at this temperature, and return their tally by case and year."""
