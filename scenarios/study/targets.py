"""What a solve aims at, and how near a trial comes to it."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from reports.measures import Measure, life_years, outcomes
from reports.study_data import StudyPoint
from scenarios.errors import ScenarioError
from scenarios.format.scenario import Scenario
from scenarios.format.study_tables import Solve
from simulate.monte_carlo.reliability import reliability_index
from simulate.results.member import Check

_ALL_PASS = "pass in every design check"
# Below the score of any trial that has a figure
_NO_FIGURE = -1e12
_LEAST_SHORTFALL = 1e-6


@dataclass(frozen=True)
class Trial:
    # Infinite if unbounded, and NaN if there is no figure
    achieved: float
    # Higher is better, and it reaches the signed target only if all is met
    score: float
    # What stands in the way besides the figure, in words
    obstacle: str = ""
    # Whether it misses a target index only because its probability is not resolved
    is_undecided: bool = False


def _shortfall(check: Check) -> float:
    """From 0 for a check that only just fails, so that the search can tell which way to go."""
    if check.demand is None or check.capacity is None or check.demand == check.capacity:
        return 1.0
    return abs(check.demand - check.capacity) / max(abs(check.demand), abs(check.capacity))


def _index(probability: float) -> float:
    return float(reliability_index(np.array(probability)))


@dataclass(frozen=True)
class Target:
    solve: Solve
    words: str
    unit: str
    value: float
    # -1 where less is better
    sign: int = 1

    @classmethod
    def of(cls, scenario: Scenario, figure: Measure | None) -> Self:
        """`figure` describes the one that the table names, if any."""
        solve, simulation = scenario.solve, scenario.monte_carlo
        assert solve is not None
        if figure is not None:
            words = figure.title if figure.title[1:2].isupper() else figure.title[:1].lower() + figure.title[1:]
            value = solve.at_most or solve.at_least or 0.0
            return cls(solve, words, figure.unit, value, 1 if solve.at_most is None else -1)
        if solve.design_life_years:
            return cls(solve, "design life", "years", solve.design_life_years)
        if solve.life_years:
            life = "median life" if solve.percentile == 50 else f"{solve.percentile}th-percentile life"
            return cls(solve, life if simulation else "life by the hand method", "years", solve.life_years)
        if simulation and solve.reliability_index is not None:
            return cls(solve, f"reliability index at {simulation.years} years", "", solve.reliability_index)
        return cls(solve, "number of failed checks", "", 0, -1)

    @property
    def needs_lives(self) -> bool:
        """The design life and the checks are found without simulating any."""
        return (self.solve.life_years, self.solve.reliability_index, self.solve.figure) != (None, None, None)

    @property
    def _is_checks_alone(self) -> bool:
        return not self.needs_lives and not self.solve.design_life_years

    @property
    def measure(self) -> str:
        return (
            f"{self.words} in {self.unit}"
            if self.unit and self.unit != "a year"
            else f"{self.words} {self.unit}".strip()
        )

    @property
    def goal(self) -> str:
        """To follow "a" in a sentence."""
        if self._is_checks_alone:
            return _ALL_PASS
        bound = "at most " if self.sign < 0 else "at least " if self.solve.figure else ""
        goal = f"{self.words} of {bound}{self.value:g} {self.unit}".rstrip()
        return f"{goal} with a {_ALL_PASS}" if self.solve.checks_pass else goal

    def text(self, achieved: float) -> str:
        unit = f"failed check{'s' * (achieved != 1)}" if self._is_checks_alone else self.unit
        return f"{float(f'{achieved:.3g}'):g} {unit}".rstrip()

    def _figure(self, point: StudyPoint) -> float:
        solve, figures = self.solve, outcomes(point)
        if solve.figure:
            if solve.figure not in figures:
                why = point.bond.reason if point.bond and solve.figure.startswith("bond_") else None
                raise ScenarioError(f'this scenario gives no "{solve.figure}". {why or "Choose another figure."}')
            return figures[solve.figure]
        if solve.design_life_years:
            return life_years(point)
        if solve.life_years:
            simulated = f"with_thermal_life_p{solve.percentile:02}_years"
            return figures[simulated if point.monte_carlo else "superposition_life_years"]
        if solve.reliability_index is None or point.monte_carlo is None:
            return figures["failed_checks"]
        case = point.monte_carlo.with_thermal
        # What is not resolved counts at its worst.
        resolved = case.failure_probability_resolved
        return _index(case.failure_probability if resolved else case.failure_probability_interval[1])

    def judge(self, point: StudyPoint) -> Trial:
        solve, achieved = self.solve, self._figure(point)
        bond, simulation = point.bond, point.monte_carlo
        # How far each obstacle is from being cleared, as a share
        obstacles: dict[str, float] = {}
        is_of_index = simulation is not None and solve.reliability_index is not None
        needed_years = simulation.years if simulation and is_of_index else solve.life_years or solve.design_life_years
        if needed_years and point.verdict and point.steel and (years := point.verdict.design_life_years) is not None:
            is_elsewhere = point.verdict.governed_by == "steel" and years != point.steel.with_thermal.years
            if is_elsewhere and years < needed_years:
                obstacles["another place has too short a design life"] = 1 - years / needed_years
        if needed_years and point.verdict and point.verdict.governed_by == "not-established":
            achieved, obstacles["the bond's life is not established"] = math.nan, 1.0
        elif needed_years and bond and (bond_years := bond.design_life_years) is not None:
            achieved = achieved if is_of_index else min(achieved, bond_years)
            if bond_years < needed_years:
                obstacles["the bond's design life is too short"] = 1 - bond_years / needed_years
        elif math.isnan(achieved):
            obstacles["there is no such figure"] = 1.0
        if solve.checks_pass and not point.checks:
            raise ScenarioError(
                "checks_pass: no design check applies to this member; give what one needs, or remove it"
            )
        if solve.checks_pass and (failed := [check for check in point.checks if not check.passes]):
            worst = max(failed, key=_shortfall)
            obstacles[f"a design check fails ({worst.name})"] = _shortfall(worst)

        score = self.sign * achieved
        if math.isnan(achieved):
            score = _NO_FIGURE * (1 + ((bond and bond.fatigue_use) or 0))
        elif obstacles:
            short = max(*obstacles.values(), _LEAST_SHORTFALL) * (abs(self.value) or 1)
            score = -short if self._is_checks_alone else min(score, self.sign * self.value - short)
        estimate = _index(simulation.with_thermal.failure_probability) if simulation and is_of_index else -math.inf
        return Trial(achieved, score, " and ".join(obstacles), not obstacles and achieved < self.value <= estimate)
