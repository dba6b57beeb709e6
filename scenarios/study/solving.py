"""The search for the value of one key that meets a target. The response need not be monotonic."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from reports.study_data import KeyName, SolveResult
from scenarios.format import dotted_keys
from scenarios.format.scenario import Scenario, resolved, single_run
from scenarios.format.study_tables import Solve
from scenarios.study.key_names import key_name
from scenarios.study.planning import plan_point
from scenarios.study.saved_points import Points
from scenarios.study.targets import Target, Trial
from simulate.results.base import finite

_SCAN_POINTS = 9
# The answer is found to this share of itself, and given to this many digits.
_TOLERANCE, _DIGITS = 0.002, 4
_PEAK_STEPS = 5
# About this many runs, for the estimate of the time
TYPICAL_TRIALS = 18


@dataclass
class Search:
    """A scan of the whole range, then bisection. If no point of the scan is enough, its best is refined first."""

    measure: Callable[[float], float]
    target: float
    whole_numbers: bool
    trials: dict[float, float] = field(default_factory=dict)

    def record(self, value: float) -> None:
        if value not in self.trials:
            self.trials[value] = self.measure(value)

    def meets(self, value: float) -> bool:
        return self.trials[value] >= self.target

    @property
    def best(self) -> float:
        return max(sorted(self.trials), key=self.trials.__getitem__)

    def scan(self, low: float, high: float) -> None:
        self.record(low)
        for value in np.linspace(low, high, _SCAN_POINTS)[1:-1]:
            self._between(low, high, value)
        self.record(high)
        for _ in range(_PEAK_STEPS):
            best, values = self.best, sorted(self.trials)
            if self.meets(best):
                break
            place = values.index(best)
            for neighbour in values[max(place - 1, 0) : place + 2]:
                self._between(best, neighbour, (best + neighbour) / 2)

    def _between(self, one: float, other: float, value: float) -> float | None:
        """Try the value, rounded, if that still lies strictly between the two."""
        value = round(value) if self.whole_numbers else float(f"{value:.{_DIGITS}g}")
        if not min(one, other) < value < max(one, other):
            return None
        self.record(value)
        return value

    def edge(self, greatest: bool) -> float:
        """The least or the greatest value that meets the target, given that one does."""
        values = sorted(self.trials, reverse=greatest)
        place = next(index for index, value in enumerate(values) if self.meets(value))
        good, bad = values[place], values[max(place - 1, 0)]
        floor = _TOLERANCE * abs(good - bad) / 10
        while abs(good - bad) > max(_TOLERANCE * abs(good), floor):
            middle = self._between(good, bad, (good + bad) / 2)
            if middle is None:
                break
            good, bad = (middle, bad) if self.meets(middle) else (good, middle)
        return good


def search_range(scenario: Scenario, solve: Solve) -> tuple[float, float, bool]:
    """The ends of the search, and whether the key takes whole numbers only."""
    probe = single_run(scenario).with_values({solve.key: solve.low})
    whole = isinstance(dotted_keys.value_at(resolved(probe), solve.key), int)
    return (round(solve.low), math.floor(solve.high), True) if whole else (solve.low, solve.high, False)


def _conclusion(search: Search, target: Target, best: Trial, name: KeyName, value: float, greatest: bool) -> str:
    unit, values = f" {name.unit}".rstrip(), sorted(search.trials)
    span, goal = f"{values[0]:g} to {values[-1]:g}{unit}", target.goal
    obstacle = f", where {best.obstacle}" if best.obstacle else ""
    if len(set(search.trials.values())) == 1:
        state = "Every" if search.meets(value) else "No"
        return f"{state} {name.words} from {span} reaches a {goal}: the result is the same for all of them{obstacle}."
    if not search.meets(value):
        end = " That is the end of the range, so a wider one may do better." if value in (values[0], values[-1]) else ""
        found = f"The best is {target.text(best.achieved)}," if math.isfinite(best.achieved) else "The nearest is"
        return f"A {goal} is out of reach with the {name.words} from {span}. {found} at {value:g}{unit}{obstacle}.{end}"
    if all(search.meets(each) for each in values):
        return f"Every {name.words} tried from {span} reaches a {goal}; widen the range to find the limit."
    text = f"For a {goal}, the {name.words} must be at {'most' if greatest else 'least'} {value:g}{unit}."
    beyond = [each for each in values if (each < value if greatest else each > value) and not search.meets(each)]
    if beyond:
        return f"{text} {'Less' if greatest else 'More'} is not always better: {beyond[-greatest]:g}{unit} misses it."
    return text


def solve_for(scenario: Scenario, target: Target, points: Points) -> SolveResult:
    solve, name = target.solve, key_name(target.solve.key, scenario)
    trials: dict[float, Trial] = {}

    def score(value: float) -> float:
        plan = plan_point(scenario, None, {solve.key: value}, points.preparer)
        trials[value] = target.judge(points.run(plan, simulate=target.needs_lives))
        return trials[value].score

    low, high, whole = search_range(scenario, solve)
    search = Search(score, target.sign * target.value, whole)
    search.scan(low, high)
    everywhere = all(search.meets(value) for value in search.trials)
    greatest = solve.find == "greatest" or (solve.find is None and search.meets(low) and not everywhere)
    value = search.edge(greatest) if search.meets(search.best) else search.best
    conclusion = _conclusion(search, target, trials[value], name, value, greatest)
    if not search.meets(value) and any(trial.is_undecided for trial in trials.values()):
        conclusion = (
            f"The sampling cannot tell which {name.words} reaches a reliability index of {target.value:g}: too few "
            "lives fail. Give detail.scatter_log10, or simulate more lives."
        )
    values = sorted(trials)
    return SolveResult(
        key=solve.key,
        key_words=name.words,
        unit=name.unit,
        measure=target.measure,
        target=target.value,
        reached=search.meets(value),
        value=value,
        achieved=finite(trials[value].achieved),
        conclusion=conclusion,
        trials=pd.DataFrame(
            {
                "value": np.array(values, dtype=np.float64),
                "achieved": np.array([finite(trials[each].achieved) for each in values], dtype=np.float64),
                "meets_target": [search.meets(each) for each in values],
                "obstacle": [trials[each].obstacle for each in values],
            }
        ),
    )
