"""What the speed benchmarks share."""

import math
import subprocess
import sys
import time
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

import numpy as np
import psutil
from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder

from scenarios import Scenario
from scenarios.assessment.read_inputs import Preparer
from simulate.monte_carlo.many_lives import Problem, simulate_lives
from simulate.monte_carlo.sampling import GROUPS
from simulate.monte_carlo.workers import Workers

CASES = Path(__file__).with_name("cases")
CENTURY = CASES / "century.toml"
# The examples of release 0.2, which never change, so that a case cannot shrink
FROZEN_EXAMPLES = Path(__file__).parents[1] / "tests" / "scenarios" / "released_examples"
# A century of 2,000 vehicles a day has this many turning points, of which pyLife counts a slice.
POINTS_PER_CENTURY, SLICE = 146_000_000, 10_000_000


def best_seconds(
    *tasks: Callable[[], object], rounds: int = 5, clock: Callable[[], float] = time.process_time
) -> list[float]:
    """The quickest of several rounds of each, in CPU time. They take turns, so that a busy spell slows all alike."""
    best = [math.inf] * len(tasks)
    for _ in range(rounds):
        for index, task in enumerate(tasks):
            started = clock()
            task()
            best[index] = min(best[index], clock() - started)
    return best


def measured(arguments: list[str], folder: Path | None = None) -> tuple[float, float]:
    """Seconds, and peak memory in MB, of Python run with these arguments."""
    started, peak = time.perf_counter(), 0
    with psutil.Popen([sys.executable, *arguments], cwd=folder, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            peak = max(peak, process.memory_info().rss)
            time.sleep(0.01)
    if process.returncode:
        raise SystemExit(f"{' '.join(arguments)} failed")
    return time.perf_counter() - started, peak / 1e6


def pylife_count(values: np.ndarray) -> None:
    """With its lightest recorder, which keeps values and no indices."""
    FourPointDetector(recorder=LoopValueRecorder()).process(values)


@cache
def slice_of_a_century() -> np.ndarray:
    """A trough and a peak for each vehicle, on a daily thermal swing."""
    history = np.repeat(3.3 * np.sin(2 * np.pi * np.arange(SLICE // 2) / 2000), 2)
    history[1::2] += np.random.default_rng(1).lognormal(2.66, 0.385, SLICE // 2)
    return history


def pylife_century_seconds() -> float:
    """The CPU time that pyLife takes to count a century, scaled up from a slice.

    Its rounds follow each other, as pyLife is many times slower on memory that the system has taken back.
    """
    (seconds,) = best_seconds(partial(pylife_count, slice_of_a_century()))
    return seconds * POINTS_PER_CENTURY / SLICE


def problem_of(scenario: Scenario) -> Problem:
    prepared = Preparer().prepare(scenario)
    return prepared.problem(prepared.loaded)


def lives_of(problem: Problem, count: int) -> Callable[[], None]:
    """Whole lives: their inputs drawn and built, their weather, their traffic and the three cases.

    They are those of one group, and so form whole families, as the lives of a full run do.
    """
    scores = np.random.default_rng(1).standard_normal((count, len(problem.uncertain)))

    def simulate() -> None:
        with Workers(1) as workers:
            simulate_lives(problem, GROUPS * np.arange(count), scores, workers)

    return simulate


class Scoreboard:
    def __init__(self) -> None:
        self.missed = 0

    def show(self, name: str, figure: float, detail: str, least: float = -math.inf, most: float = math.inf) -> None:
        met = least <= figure <= most
        self.missed += not met
        target = " and ".join(
            f"{sign} {bound:g}" for sign, bound in ((">=", least), ("<=", most)) if math.isfinite(bound)
        )
        print(f"{name}: {figure:.3g} (target {target or 'none'}{'' if met else ', MISSED'}); {detail}", flush=True)
