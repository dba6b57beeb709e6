"""How long a simulation will take, from a few timed trials."""

import math
import time

import numpy as np

from simulate.engines.event_by_event import EventEngine
from simulate.inputs import HOURS_PER_YEAR
from simulate.life.simulation import Simulation
from simulate.monte_carlo import sampling, sensitivity
from simulate.monte_carlo.lanes import SECONDS_WORTH_A_PROCESS, usable_cores
from simulate.monte_carlo.many_lives import Problem, simulate_lives
from simulate.monte_carlo.run import with_usable_engine
from simulate.monte_carlo.workers import ThisThread

# What threads gain together, as they share the interpreter
_GAIN_OF_THREADS = 1.3
_PROCESS_START_SECONDS = 2.0
# Of a long run, the share that only one core can do, such as the statistics
_UNSHARED = 0.05


def on_cores(seconds: float, cores: int) -> float:
    """The seconds by the clock on so many cores of this machine, for work that takes `seconds` on one."""
    cores = min(cores, usable_cores())
    if cores == 1:
        return seconds
    processes = min(int(seconds / SECONDS_WORTH_A_PROCESS), cores - 1)
    if not processes:
        return seconds / _GAIN_OF_THREADS
    shared_seconds = (1 - _UNSHARED) * seconds + processes * _PROCESS_START_SECONDS
    return _UNSHARED * seconds + shared_seconds / (processes + 1)


def estimate_seconds(problem: Problem) -> float:
    """The seconds that the run's trials will take on one core of this machine, once it is compiled."""
    problem, _ = with_usable_engine(problem)
    settings = problem.settings
    trials = settings.lives
    if problem.uncertain:
        trials += sampling.tail_lives(settings.lives)
    # These share no stock of years.
    sobol_trials = 0
    if settings.sensitivity:
        sobol_trials = sensitivity.rows_for(settings.lives) * (len(problem.uncertain) + 3)
    if settings.engine == "events":
        return (trials + sobol_trials) * _seconds_event_by_event(problem)

    # The first round loads the kernels and builds the stocks of events.
    _seconds_per_trial(problem, 1, independent=True)
    alone_seconds = _seconds_per_trial(problem, 1, independent=True)
    if not problem.in_families:
        return (trials + sobol_trials) * alone_seconds
    family_size = min(math.ceil(settings.lives / sampling.GROUPS), sampling.FAMILY_SIZE)
    return trials * _seconds_per_trial(problem, family_size, independent=False) + sobol_trials * alone_seconds


def _seconds_per_trial(problem: Problem, count: int, *, independent: bool) -> float:
    """The mean seconds that so many trials of one family take, with uncertain inputs that are near their medians."""
    numbers = sampling.GROUPS * np.arange(count)
    # Off the median, and different each time, so that no trial finds its work in a cache
    scores = np.random.default_rng().uniform(-0.5, 0.5, (count, len(problem.uncertain)))
    started = time.perf_counter()
    simulate_lives(problem, numbers, scores, ThisThread(lambda: None), independent=independent)
    return (time.perf_counter() - started) / count


def _seconds_event_by_event(problem: Problem) -> float:
    """The seconds that one trial takes with the event engine, which is timed on part of one year."""
    settings = problem.settings
    model = problem.nominal
    simulation = Simulation(model, settings.seed, 0)
    daily_events = sum(load.events_per_day_in(np.arange(settings.years)).mean() for load in model.traffic)
    hours = int(np.clip(24 * 100_000 / max(daily_events, 1), 24, HOURS_PER_YEAR))
    for _ in range(3):  # The first rounds load the kernels and wait for fresh memory.
        started = time.perf_counter()
        engine = EventEngine(model, model.law, simulation.rng(0), 1, settings.counter, simulation.checkpoint)
        weather_c = next(model.weather.stream(simulation.rng(0), 0, 1))
        engine.simulate_hours(weather_c, settings.years // 2, hours)
        seconds = time.perf_counter() - started
    return seconds * settings.years * HOURS_PER_YEAR / hours
