"""Carries out the [solve] table: finds the value of one key that meets a target."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reports.study_data import SolveResult
from scenarios.errors import located
from scenarios.format import dotted_keys
from scenarios.format.scenario import Scenario, resolved, single_run
from scenarios.format.study_tables import Solve
from scenarios.study.conclusions import Conclusion, measure_of
from scenarios.study.judging import Trial, judge
from scenarios.study.key_names import key_name
from scenarios.study.planning import place_of_point, plan_point
from scenarios.study.saved_points import Points
from scenarios.study.search import Search
from scenarios.study.targets import Target
from simulate.results.base import finite

# About this many runs, for the estimate of the time
TYPICAL_TRIALS = 18


@dataclass(frozen=True)
class SearchRange:
    """The least and the greatest value to try, in the key's unit."""

    low: float
    high: float
    whole_numbers: bool


def search_range(scenario: Scenario, solve: Solve) -> SearchRange:
    """Return the ends of the search. They are whole numbers if the key takes no others."""
    at_low_end = {solve.key: solve.low}
    with located(place_of_point(None, at_low_end)):
        probe = single_run(scenario).with_values(at_low_end)
    validated_value = dotted_keys.value_at(resolved(probe), solve.key)
    if isinstance(validated_value, int):
        return SearchRange(round(solve.low), math.floor(solve.high), whole_numbers=True)
    return SearchRange(solve.low, solve.high, whole_numbers=False)


def solve_for(scenario: Scenario, target: Target, points: Points) -> SolveResult:
    """Search for the value that meets the target, or else the best one, and return it with all that were tried."""
    solve = target.solve
    trials: dict[float, Trial] = {}

    def score_of(value: float) -> float:
        """Run the scenario with this value of the key, keep the trial, and return its score against the target."""
        plan = plan_point(scenario, None, {solve.key: value}, points.preparer)
        point = points.run(plan, simulate=target.needs_simulation)
        trials[value] = judge(target, point)
        return trials[value].score

    ends = search_range(scenario, solve)
    search = Search(score_of, target.score, ends.whole_numbers)
    search.scan(ends.low, ends.high)
    greatest = _wants_greatest(solve, search, ends.low)
    answer = search.edge(greatest) if search.meets(search.best) else search.best

    name = key_name(solve.key, scenario)
    obstacles = [trial.obstacle for trial in trials.values() if trial.obstacle is not None]
    return SolveResult(
        key=solve.key,
        key_words=name.words,
        unit=name.unit,
        measure=measure_of(target),
        measure_unit=target.unit,
        target=target.value,
        reached=search.meets(answer),
        value=answer,
        achieved=finite(trials[answer].achieved),
        conclusion=Conclusion(target, name, search, trials, answer, greatest).message(),
        trials=_trial_table(trials, search),
        obstacles=list(dict.fromkeys(obstacles)),
    )


def _wants_greatest(solve: Solve, search: Search, low: float) -> bool:
    """Return whether the greatest value that meets the target is wanted, and not the least.

    Unless `find` says which, it is the greatest where the scan found that `low` meets the target and another does not.
    """
    if solve.find is not None:
        return solve.find == "greatest"
    return search.meets(low) and not search.all_meet


def _trial_table(trials: dict[float, Trial], search: Search) -> pd.DataFrame:
    """Return a row for each value that was tried, from the least."""
    values = sorted(trials)
    return pd.DataFrame(
        {
            "value": np.array(values, dtype=np.float64),
            "achieved": np.array([finite(trials[value].achieved) for value in values], dtype=np.float64),
            "meets_target": [search.meets(value) for value in values],
            "obstacle": [str(trials[value].obstacle or "") for value in values],
        }
    )
