"""How near one run of a search comes to its target, and what else stands in the way."""

import math
from dataclasses import dataclass

import numpy as np

from reports.measures import life_years, outcomes
from reports.study_data import StudyPoint
from scenarios.errors import ScenarioError
from scenarios.study.targets import Target
from simulate.facts.messages import Message
from simulate.monte_carlo.reliability import reliability_index
from simulate.results.member import Check

# Below the score of any run that has a figure
_NO_FIGURE = -1e12
_LEAST_SHORTFALL = 1e-6


@dataclass(frozen=True)
class Trial:
    """The outcome of one value that a search tried."""

    # The target's figure: infinite if unbounded, and NaN if there is none
    achieved: float
    # Higher is better, and it reaches the target's score only if all is met
    score: float
    # What stands in the way besides the figure
    obstacle: Message | None
    # Whether it misses a target index only because its probability is not resolved
    is_undecided: bool


@dataclass(frozen=True)
class _Obstacle:
    message: Message
    # How far it is from being cleared, from 0 to 1
    shortfall: float


def judge(target: Target, point: StudyPoint) -> Trial:
    """Return how a point does against the target. A life counts only as far as the bond and other places reach it."""
    needed_years = _needed_years(target, point)
    achieved = _figure(target, point)
    obstacles = []
    if needed_years:
        obstacles += _other_place_obstacles(point, needed_years)
    bond_years = point.bond.design_life_years if point.bond else None
    if needed_years and point.verdict and point.verdict.governed_by == "not-established":
        achieved = math.nan
        obstacles.append(_Obstacle(Message("solve.bond-not-established", "the bond's life is not established"), 1.0))
    elif needed_years and bond_years is not None:
        if target.kind != "reliability-index":
            achieved = min(achieved, bond_years)
        if bond_years < needed_years:
            too_short = Message("solve.bond-too-short", "the bond's design life is too short")
            obstacles.append(_Obstacle(too_short, 1 - bond_years / needed_years))
    elif math.isnan(achieved):
        obstacles.append(_Obstacle(Message("solve.no-figure", "there is no such figure"), 1.0))
    if target.solve.checks_pass:
        obstacles += _check_obstacles(point.checks)

    score = _score(target, point, achieved, obstacles)
    if not obstacles:
        return Trial(achieved, score, None, _is_undecided(target, point, achieved))
    messages = [obstacle.message for obstacle in obstacles]
    return Trial(achieved, score, Message("solve.obstacles", "{obstacles:and}", obstacles=messages), False)


def _needed_years(target: Target, point: StudyPoint) -> float | None:
    """Return the years that the bond and every other place must last too, or None if the target is not about time."""
    if target.kind == "reliability-index" and point.monte_carlo is not None:
        return point.monte_carlo.years
    return target.solve.life_years or target.solve.design_life_years


def _figure(target: Target, point: StudyPoint) -> float:
    """Return the target's figure at a point, in the target's unit."""
    figures = outcomes(point)
    simulation = point.monte_carlo
    if column := target.solve.figure:
        if column not in figures:
            raise ScenarioError(_figure_not_given(column, point))
        return figures[column]
    if target.kind == "design-life":
        return life_years(point)
    if target.kind == "life":
        simulated_column = f"with_thermal_life_p{target.solve.percentile:02}_years"
        return figures[simulated_column if simulation else "superposition_life_years"]
    if target.kind == "checks" or simulation is None:
        return figures["failed_checks"]
    with_thermal = simulation.with_thermal
    if with_thermal.failure_probability_resolved:
        return _index_of(with_thermal.failure_probability)
    # What is not resolved counts at its worst.
    _, highest_probability = with_thermal.failure_probability_interval
    return _index_of(highest_probability)


def _figure_not_given(column: str, point: StudyPoint) -> Message:
    """Return the cause for a figure that a point lacks. For one of the bond's, it says why that was not assessed."""
    reason = point.bond.reason if point.bond and column.startswith("bond_") else None
    if reason:
        return Message(
            "solve.bond-figure-not-given", 'this scenario gives no "{figure}". {reason}', figure=column, reason=reason
        )
    return Message("solve.figure-not-given", 'this scenario gives no "{figure}". Choose another figure.', figure=column)


def _other_place_obstacles(point: StudyPoint, needed_years: float) -> list[_Obstacle]:
    """Return one obstacle if the steel lasts less than `needed_years` at another place than the detail, or none."""
    verdict = point.verdict
    if verdict is None or point.steel is None or verdict.design_life_years is None:
        return []
    years = verdict.design_life_years
    is_elsewhere = verdict.governed_by == "steel" and years != point.steel.with_thermal.years
    if not is_elsewhere or years >= needed_years:
        return []
    too_short = Message("solve.other-place-too-short", "another place has too short a design life")
    return [_Obstacle(too_short, 1 - years / needed_years)]


def _check_obstacles(checks: list[Check]) -> list[_Obstacle]:
    """Return one obstacle for the check that fails by most, or none. Raises ScenarioError if there is no check."""
    if not checks:
        cause = Message("solve.no-checks", "no design check applies to this member; give what one needs, or remove it")
        raise ScenarioError(cause, key="checks_pass")
    failed = [check for check in checks if not check.passes]
    if not failed:
        return []
    worst = max(failed, key=_shortfall)
    return [
        _Obstacle(Message("solve.check-fails", "a design check fails ({check})", check=worst.name), _shortfall(worst))
    ]


def _shortfall(check: Check) -> float:
    """Return by what share a check fails, from 0 if only just, so that the search can tell which way to go."""
    if check.demand is None or check.capacity is None or check.demand == check.capacity:
        return 1.0
    return abs(check.demand - check.capacity) / max(abs(check.demand), abs(check.capacity))


def _score(target: Target, point: StudyPoint, achieved: float, obstacles: list[_Obstacle]) -> float:
    """Return the figure's score, held below the target's by the share by which the worst obstacle falls short."""
    if math.isnan(achieved):
        # Among runs without a figure, the search moves toward a lower utilisation of the bond.
        bond_utilisation = point.bond.fatigue_use if point.bond else None
        return _NO_FIGURE * (1 + (bond_utilisation or 0))
    if not obstacles:
        return target.score_of(achieved)
    worst_shortfall = max(obstacle.shortfall for obstacle in obstacles)
    penalty = max(worst_shortfall, _LEAST_SHORTFALL) * (abs(target.value) or 1)
    if target.kind == "checks":
        return -penalty
    return min(target.score_of(achieved), target.score - penalty)


def _is_undecided(target: Target, point: StudyPoint, achieved: float) -> bool:
    """Return whether the best estimate of the reliability index meets the target, while its worst case does not."""
    if target.kind != "reliability-index" or point.monte_carlo is None:
        return False
    estimated_index = _index_of(point.monte_carlo.with_thermal.failure_probability)
    return achieved < target.value <= estimated_index


def _index_of(failure_probability: float) -> float:
    return float(reliability_index(np.array(failure_probability)))
