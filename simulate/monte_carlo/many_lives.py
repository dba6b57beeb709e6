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
        return self.build(values.tolist()) if self.build and self.uncertain else self.nominal

    def values_at(self, scores: FloatArray) -> FloatArray:
        """The uncertain inputs, a row for each life, from standard normal scores."""
        values = np.empty_like(scores)
        for column, distribution in enumerate(self.uncertain.values()):
            values[:, column] = distribution.exceeded(special.ndtr(-scores[:, column]))
        return values

    def dates_years(self) -> FloatArray:
        # An uncertain growth may be zero at its median, but not off it.
        drawn = self.model(self.values_at(np.full((1, len(self.uncertain)), 0.5))[0])
        return curve_years(self.settings.years, is_steady(self.nominal) and is_steady(drawn))


@dataclass(frozen=True, eq=False)
class Lives:
    dates_years: FloatArray
    outcomes: list[tuple[Life, DamageLimit]]

    def curves(self, case: Case) -> DamageCurves:
        return DamageCurves.of([life for life, _ in self.outcomes], case, self.dates_years)

    def limits(self) -> DamageLimits:
        return DamageLimits([limit for _, limit in self.outcomes])


def _live(
    shared: tuple[Problem, FloatArray], item: tuple[int, FloatArray], checkpoint: Checkpoint
) -> tuple[Life, DamageLimit]:
    (problem, dates_years), (number, values) = shared, item
    model = problem.model(values)
    settings = problem.settings
    simulation = Simulation(model, settings.seed, number, checkpoint)
    life = simulation.life(settings.years, dates_years, settings.engine, settings.counter)
    return life, model.limit


def simulate_lives(problem: Problem, numbers: IntArray, scores: FloatArray, workers: Workers) -> Lives:
    """A life's number picks its weather and traffic, and its row of `scores` its uncertain inputs."""
    dates_years = problem.dates_years()
    items = list(zip(numbers.tolist(), problem.values_at(scores), strict=True))
    return Lives(dates_years, workers.map(_live, (problem, dates_years), items))
