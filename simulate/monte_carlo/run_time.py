"""How long a simulation will take, from a timed trial."""

import time

import numpy as np

from simulate.engines.event_by_event import EventEngine
from simulate.inputs import HOURS_PER_YEAR
from simulate.life.simulation import Simulation
from simulate.monte_carlo import sampling, sensitivity
from simulate.monte_carlo.many_lives import Problem
from simulate.monte_carlo.run import with_usable_engine

# Of a life's time, what threads cannot share, from their gain on two cores
_LOCKED_SHARES = {"condensed": 0.4, "events": 0.2}


def estimate_seconds(problem: Problem, cores: int) -> float:
    """The seconds that the run will take on so many cores of this machine, once it is compiled."""
    problem, _ = with_usable_engine(problem)
    settings = problem.settings
    lives = settings.lives
    if problem.uncertain:
        lives += sampling.tail_lives(settings.lives)
    if settings.sensitivity:
        lives += sensitivity.rows_for(settings.lives) * (len(problem.uncertain) + 3)
    locked_share = _LOCKED_SHARES[settings.engine]
    share_of_one_core = locked_share + (1 - locked_share) / min(cores, lives)
    return _seconds_per_life(problem) * lives * share_of_one_core


def _seconds_per_life(problem: Problem) -> float:
    """The seconds that one trial takes. The event engine is timed on part of one year, and scaled up."""
    settings = problem.settings
    model = problem.nominal
    simulation = Simulation(model, settings.seed, 0)
    daily_events = sum(load.events_per_day_in(np.arange(settings.years)).mean() for load in model.traffic)
    for _ in range(3):  # The first rounds load the kernels and wait for fresh memory.
        started = time.perf_counter()
        if settings.engine == "condensed":
            simulation.life(settings.years, problem.dates_years())
            scale = 1.0
        else:
            hours = int(np.clip(24 * 100_000 / max(daily_events, 1), 24, HOURS_PER_YEAR))
            engine = EventEngine(model, model.law, simulation.rng(0), 1, settings.counter, simulation.checkpoint)
            weather_c = next(model.weather.stream(simulation.rng(0), 0, 1))
            engine.simulate_hours(weather_c, settings.years // 2, hours)
            scale = settings.years * HOURS_PER_YEAR / hours
        seconds = scale * (time.perf_counter() - started)
    return seconds
