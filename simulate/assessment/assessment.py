"""Collects a member's figures, checks and findings."""

from collections.abc import Callable
from dataclasses import dataclass, field

from simulate.assessment.advice import Advice
from simulate.assessment.step_recorder import Working
from simulate.facts.findings import Findings
from simulate.facts.messages import Message, id_of
from simulate.results.member import Chart, Check, Outline, Quantity, QuantityValue

# Headings of the worked steps
SECTION = Message("steps.section", "The section")
DETAIL = Message("steps.detail", "Stress at the detail")
CHECKS = Message("steps.checks", "The checks")
BOND = Message("steps.bond", "The bond")


# Heading of the finding on `Member.alternative`
ALTERNATIVE = Message("highlight.alternative", "Alternative")


@dataclass(frozen=True)
class BondBrief:
    """What the bond's assessment needs of a member besides its response."""

    # The member's design load as bare live stresses, and whether it repeats where the scenario has no loads
    design_mpa: tuple[float, ...] = ()
    design_repeats: bool = False
    # A stated change of temperature, which serves where there is no climate
    change_c: float = 0.0
    # G in the symbols of the member's steps and in {live} and {change}, where a closed form gives it
    energy_formula: str = ""


@dataclass
class Assessment(Findings):
    """A member's design figures and checks, in a form that the report shows without knowing the type."""

    # The main design result in a sentence, for the report's first screen
    headline: Message | None = None
    # Further results for that screen: heading -> sentence, in which "{key}" stands for a quantity as it is shown
    highlights: dict[Message, Message] = field(default_factory=dict)
    quantities: list[Quantity] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    cross_section: list[Outline] = field(default_factory=list)
    # Each makes some of `charts`. They wait until those are wanted, as most assessments serve only a verdict.
    chart_makers: list[Callable[[], list[Chart]]] = field(default_factory=list)
    # For the verdict to settle
    advice: list[Advice] = field(default_factory=list)
    # The keys of checks that stand in for a life. They lapse where a life is both required and calculated.
    in_place_of_life: set[str] = field(default_factory=set)
    checklist: list[Message] = field(default_factory=list)
    # The steps that lead to each check
    working: Working = field(default_factory=Working)
    bond: BondBrief = BondBrief()

    @property
    def charts(self) -> list[Chart]:
        return [chart for make_charts in self.chart_makers for chart in make_charts()]

    def draw(self, make_chart: Callable[[], Chart]) -> None:
        """Record a chart, which is made only if a note wants it."""
        self.chart_makers.append(lambda: [make_chart()])

    def add(self, key: str, label: Message, value: QuantityValue, unit: str = "") -> None:
        """Record a figure of the member. `key` is its name in results.json."""
        self.quantities.append(Quantity(key=key, label=label, value=value, unit=unit))

    def check(self, name: Message, demand: float, capacity: float, unit: str, key: str = "") -> None:
        """Record a check that the demand is at most the capacity. Give a `key` where one name serves several checks."""
        self.checks.append(Check.at_most(name, demand, capacity, unit, key))

    def require(
        self, subject: Message, value: float, limit: float, unit: str, advice: Message, *, least: bool = False
    ) -> None:
        """Require that a value is within the method's range: at most `limit`, or with `least` at least that.

        Within the range nothing is recorded. Beyond it a check fails, and `advice` becomes a warning.
        """
        if least:
            demand = limit
            capacity = value
            name = Message("range.least", "Range of the method: {subject} against the least allowed", subject=subject)
            limit_label = Message("range.least-allowed", "The least allowed")
        else:
            demand = value
            capacity = limit
            name = Message("range.most", "Range of the method: {subject} against the most allowed", subject=subject)
            limit_label = Message("range.most-allowed", "The most allowed")
        if demand <= capacity:
            return
        key = f"range.{id_of(subject)}"
        self.checks.append(
            Check(key=key, name=name, demand=demand, capacity=capacity, unit=unit, passes=False, bounds_method=True)
        )
        self.warn(advice)
        value_label = Message("range.outside", "Outside the range of the method: {subject}", subject=subject)
        number = len(self.checks)
        self.working.heading = CHECKS
        self.working.given(f"x_{number}", value_label, value, unit)
        self.working.given(f"x_lim_{number}", limit_label, limit, unit)
