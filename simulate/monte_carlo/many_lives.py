"""Simulates many lives of one problem, each with its own draw of the uncertain inputs."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import special

from simulate.engines.life_model import LifeModel
from simulate.fatigue.damage_limit import DamageLimit, DamageLimits
from simulate.inputs import FloatArray, IntArray
from simulate.life.damage_history import curve_years, is_steady
from simulate.life.families import Family, may_share
from simulate.life.simulation import Life, Simulation
from simulate.monte_carlo.damage_curves import DamageCurves
from simulate.monte_carlo.inspections import Inspected
from simulate.monte_carlo.sampling import GROUPS, families_of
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

    @cached_property
    def in_families(self) -> bool:
        """Whether the trials are simulated in families, which each share one stock of years."""
        settings = self.settings
        has_two_in_each = settings.lives >= 2 * GROUPS
        return settings.engine == "condensed" and has_two_in_each and may_share(self.nominal, settings.years)

    @property
    def years_of_traffic(self) -> int:
        """The different years of traffic that the main trials meet. With uncertain inputs, a family may share them."""
        settings = self.settings
        if self.uncertain and self.in_families:
            return settings.years * np.unique(families_of(np.arange(settings.lives))).size
        return settings.years * settings.lives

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


class _Trial(NamedTuple):
    """What tells one trial from another: the number that picks its weather and traffic, and its uncertain inputs."""

    number: int
    values: FloatArray


def _live_alone(shared: tuple[Problem, FloatArray], trial: _Trial, checkpoint: Checkpoint) -> tuple[Life, DamageLimit]:
    """Simulate one trial on a worker, and return its life and its damage limit."""
    problem, dates_years = shared
    model = problem.model(trial.values)
    settings = problem.settings
    simulation = Simulation(model, settings.seed, trial.number, checkpoint)
    life = simulation.life(settings.years, dates_years, settings.engine, settings.counter)
    return life, model.limit


def _live_as_family(
    shared: tuple[Problem, FloatArray], family: tuple[int, list[_Trial]], checkpoint: Checkpoint
) -> list[tuple[Life, DamageLimit]]:
    """Simulate a family, given by its number and its trials, on a worker. Returns each one's life and damage limit."""
    problem, dates_years = shared
    family_number, trials = family
    settings = problem.settings
    stock = Simulation(problem.nominal, settings.seed, family_number, checkpoint, of_family=True)
    simulations = [Simulation(problem.model(trial.values), settings.seed, trial.number, checkpoint) for trial in trials]
    lives = Family(stock).lives(simulations, settings.years, dates_years)
    return [(life, simulation.model.limit) for life, simulation in zip(lives, simulations, strict=True)]


def simulate_lives(
    problem: Problem, numbers: IntArray, scores: FloatArray, workers: Workers, *, independent: bool = False
) -> Lives:
    """Simulate a trial for each number, which picks its weather and traffic. Its row of `scores` sets its inputs.

    The trials share stocks of years where the problem allows it, unless they must be `independent`.
    """
    dates_years = problem.dates_years()
    shared = (problem, dates_years)
    trials = [_Trial(*trial) for trial in zip(numbers.tolist(), problem.values_at(scores), strict=True)]
    if independent or not problem.in_families:
        return Lives(dates_years, workers.map(_live_alone, shared, trials))

    families: dict[int, list[_Trial]] = defaultdict(list)
    for family_number, trial in zip(families_of(numbers).tolist(), trials, strict=True):
        families[family_number].append(trial)
    sizes = [len(members) for members in families.values()]
    by_family = workers.map(_live_as_family, shared, list(families.items()), sizes)
    outcomes: dict[int, tuple[Life, DamageLimit]] = {}
    for members, family_outcomes in zip(families.values(), by_family, strict=True):
        outcomes.update(zip((trial.number for trial in members), family_outcomes, strict=True))
    return Lives(dates_years, [outcomes[trial.number] for trial in trials])
