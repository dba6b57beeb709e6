"""What a search aims at."""

from dataclasses import dataclass
from typing import Literal, Self

from reports.measures import Measure
from scenarios.format.scenario import Scenario
from scenarios.format.study_tables import Solve
from simulate.facts.messages import Message

TargetKind = Literal["figure", "design-life", "life", "reliability-index", "checks"]


@dataclass(frozen=True)
class Target:
    """The figure that a search measures, and the value that it must reach."""

    solve: Solve
    kind: TargetKind
    # Within a sentence, such as "median life"
    name: Message
    unit: str
    value: float
    less_is_better: bool = False

    @classmethod
    def of(cls, scenario: Scenario, figure: Measure | None) -> Self:
        """Return the target of the scenario's [solve] table. `figure` describes the one that it names, if any."""
        solve = scenario.solve
        assert solve is not None
        simulation = scenario.monte_carlo
        if figure is not None:
            name = Message("solve.figure", "{words:small}", words=figure.words)
            bound = solve.at_most or solve.at_least or 0.0
            return cls(solve, "figure", name, figure.unit, bound, less_is_better=solve.at_most is not None)
        if solve.design_life_years:
            name = Message("solve.design-life", "design life")
            return cls(solve, "design-life", name, "years", solve.design_life_years)
        if solve.life_years:
            name = _life_name(solve.percentile, is_simulated=simulation is not None)
            return cls(solve, "life", name, "years", solve.life_years)
        if simulation and solve.reliability_index is not None:
            name = Message("solve.reliability-index", "reliability index at {years} years", years=simulation.years)
            return cls(solve, "reliability-index", name, "", solve.reliability_index)
        name = Message("solve.failed-checks", "number of failed checks")
        return cls(solve, "checks", name, "", 0, less_is_better=True)

    @property
    def needs_simulation(self) -> bool:
        """The design life and the checks are found without simulating."""
        return self.kind not in ("design-life", "checks")

    @property
    def score(self) -> float:
        """The least score that meets the target."""
        return self.score_of(self.value)

    def score_of(self, figure: float) -> float:
        """Return a value of the figure with the sign that makes higher better."""
        return -figure if self.less_is_better else figure


def _life_name(percentile: int, *, is_simulated: bool) -> Message:
    """Return the name of the life that `life_years` aims at."""
    if not is_simulated:
        return Message("solve.hand-life", "life by the hand method")
    if percentile == 50:
        return Message("solve.median-life", "median life")
    return Message("solve.percentile-life", "{percentile}th-percentile life", percentile=percentile)
