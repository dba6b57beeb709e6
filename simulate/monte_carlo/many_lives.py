"""Simulates many lives of one problem, each with its own draw of the uncertain inputs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import special

from simulate.engines.life_model import LifeModel
from simulate.fatigue.damage_limit import DamageLimit, DamageLimits
from simulate.inputs import FloatArray, IntArray
from simulate.life.damage_history import curve_years, is_steady
from simulate.life.simulation import Life, Simulation
from simulate.monte_carlo.damage_curves import DamageCurves
from simulate.monte_carlo.inspections import Inspected
from simulate.monte_carlo.settings import MonteCarlo
from simulate.monte_carlo.workers import Checkpoint, Workers
from simulate.results.base import Case
from simulate.sampling.distributions import Distribution


@dataclass(frozen=True, eq=False)
class Problem:
    """Everything a worker needs. It can be pickled, and refers to no file."""

    settings: MonteCarlo
    # The inputs as written
    nominal: LifeModel
    uncertain: dict[str, Distribution]
    # Makes the model of one life from values in the order of `uncertain`
    build: Callable[[Sequence[float]], LifeModel] | None = None
    inspected: Inspected = field(default_factory=Inspected)

    def model(self, values: FloatArray) -> LifeModel:
        """The model of one trial, whose uncertain inputs have these values."""
        if self.build is None or not self.uncertain:
            return self.nominal
        return self.build(values.tolist())

    def values_at(self, scores: FloatArray) -> FloatArray:
        """The values of the uncertain inputs at standard normal scores. Both have the axes trial and input."""
        values = np.empty_like(scores)
        for column, distribution in enumerate(self.uncertain.values()):
            values[:, column] = distribution.exceeded(special.ndtr(-scores[:, column]))
        return values

    def dates_years(self) -> FloatArray:
        """The years after the repair at which every trial records its damage. A steady model needs fewer."""
        # An uncertain growth may be zero at its median, but not off it.
        scores_off_median = np.full((1, len(self.uncertain)), 0.5)
        off_median = self.model(self.values_at(scores_off_median)[0])
        return curve_years(self.settings.years, is_steady(self.nominal) and is_steady(off_median))


@dataclass(frozen=True, eq=False)
class Lives:
    """Simulated trials: each one's history of damage at `dates_years`, and its damage limit."""

    dates_years: FloatArray
    outcomes: list[tuple[Life, DamageLimit]]

    def curves(self, case: Case) -> DamageCurves:
        """The damage against time of all trials, in one case."""
        return DamageCurves.of([life for life, _ in self.outcomes], case, self.dates_years)

    def limits(self) -> DamageLimits:
        """The damage limits of all trials."""
        return DamageLimits([limit for _, limit in self.outcomes])


def _live(
    shared: tuple[Problem, FloatArray], item: tuple[int, FloatArray], checkpoint: Checkpoint
) -> tuple[Life, DamageLimit]:
    """Simulate one trial on a worker, and return its life and its damage limit."""
    problem, dates_years = shared
    number, values = item
    model = problem.model(values)
    settings = problem.settings
    simulation = Simulation(model, settings.seed, number, checkpoint)
    life = simulation.life(settings.years, dates_years, settings.engine, settings.counter)
    return life, model.limit


def simulate_lives(problem: Problem, numbers: IntArray, scores: FloatArray, workers: Workers) -> Lives:
    """Simulate a trial for each number, which picks its weather and traffic. Its row of `scores` sets its inputs."""
    dates_years = problem.dates_years()
    items = list(zip(numbers.tolist(), problem.values_at(scores), strict=True))
    return Lives(dates_years, workers.map(_live, (problem, dates_years), items))
