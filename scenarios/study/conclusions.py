"""What a search measured and what it found, as messages."""

import math
from dataclasses import dataclass

from reports.key_words import unit_words
from reports.study_data import KeyName
from scenarios.study.judging import Trial
from scenarios.study.search import Search
from scenarios.study.targets import Target
from simulate.facts.findings import sentences
from simulate.facts.messages import Message


def measure_of(target: Target) -> Message:
    """Return the name of the target's figure with its unit, such as "median life in years"."""
    if not target.unit:
        return target.name
    if target.unit == "a year":
        return Message("solve.measure-a-year", "{name} a year", name=target.name)
    return Message("solve.measure-in-unit", "{name} in {unit}", name=target.name, unit=unit_words(target.unit))


def _goal(target: Target) -> Message:
    """Return the name of all that must be reached, such as "design life of 75 years"."""
    if target.kind == "checks":
        return Message("solve.goal-checks", "pass in every design check")
    amount = _amount(target.value, target.unit)
    if target.less_is_better:
        goal = Message("solve.goal-at-most", "{name} of at most {amount}", name=target.name, amount=amount)
    elif target.kind == "figure":
        goal = Message("solve.goal-at-least", "{name} of at least {amount}", name=target.name, amount=amount)
    else:
        goal = Message("solve.goal", "{name} of {amount}", name=target.name, amount=amount)
    if target.solve.checks_pass:
        return Message("solve.goal-with-checks", "{goal} with a pass in every design check", goal=goal)
    return goal


def _amount(number: float, unit: str) -> Message:
    """Return a number with its unit, if it has one."""
    if not unit:
        return Message("solve.number", "{number:g}", number=number)
    return Message("solve.number-and-unit", "{number:g} {unit}", number=number, unit=unit_words(unit))


@dataclass(frozen=True)
class Conclusion:
    """A finished search."""

    target: Target
    key: KeyName
    search: Search
    trials: dict[float, Trial]
    # The value that meets the target, or else the best one
    answer: float
    # Whether the greatest value that meets the target was sought, and not the least
    greatest: bool

    def message(self) -> Message:
        """Return the search's answer in a sentence or two."""
        is_reached = self.search.meets(self.answer)
        if not is_reached and any(trial.is_undecided for trial in self.trials.values()):
            return Message(
                "solve.undecided",
                "The sampling cannot tell which {key} reaches a reliability index of {index:g}: too few "
                "trials fail. Give detail.scatter_log10, or raise monte_carlo.lives.",
                key=self.key.words,
                index=self.target.value,
            )
        if len(set(self.search.scores.values())) == 1:
            return self._no_effect()
        if not is_reached:
            return self._out_of_reach()
        if self.search.all_meet:
            return Message(
                "solve.all-reach",
                "Every {key} tried from {low:g} to {high} reaches a {goal}; widen the range to find the limit.",
                key=self.key.words,
                low=self._low,
                high=self._high,
                goal=_goal(self.target),
            )
        return self._upper_limit() if self.greatest else self._lower_limit()

    @property
    def _low(self) -> float:
        return min(self.trials)

    @property
    def _high(self) -> Message:
        """The greatest value tried, with the unit that serves for both ends of the range."""
        return self._with_unit(max(self.trials))

    def _with_unit(self, value: float) -> Message:
        return _amount(value, self.key.unit)

    def _no_effect(self) -> Message:
        """Return the conclusion where every value gives the same result."""
        key = self.key.words
        goal = _goal(self.target)
        obstacle = self.trials[self.answer].obstacle
        if self.search.meets(self.answer):
            return Message(
                "solve.all-reach-alike",
                "Every {key} from {low:g} to {high} reaches a {goal}: the result is the same for all of them.",
                key=key,
                low=self._low,
                high=self._high,
                goal=goal,
            )
        if obstacle is None:
            return Message(
                "solve.all-miss-alike",
                "No {key} from {low:g} to {high} reaches a {goal}: the result is the same for all of them.",
                key=key,
                low=self._low,
                high=self._high,
                goal=goal,
            )
        return Message(
            "solve.all-hindered-alike",
            "No {key} from {low:g} to {high} reaches a {goal}: the result is the same for all of them, "
            "where {obstacle}.",
            key=key,
            low=self._low,
            high=self._high,
            goal=goal,
            obstacle=obstacle,
        )

    def _out_of_reach(self) -> Message:
        """Return the conclusion where no value meets the target."""
        out_of_reach = Message(
            "solve.out-of-reach",
            "A {goal} is out of reach with the {key} from {low:g} to {high}.",
            goal=_goal(self.target),
            key=self.key.words,
            low=self._low,
            high=self._high,
        )
        remarks = [out_of_reach, self._best_found()]
        if self.answer in (min(self.trials), max(self.trials)):
            remarks.append(Message("solve.end-of-range", "That is the end of the range, so a wider one may do better."))
        return sentences(*remarks)

    def _best_found(self) -> Message:
        """Return the sentence on the value that came closest, with its figure and obstacle if it has them."""
        best = self.trials[self.answer]
        value = self._with_unit(self.answer)
        if not math.isfinite(best.achieved):
            if best.obstacle is None:
                return Message("solve.nearest", "The nearest is at {value}.", value=value)
            return Message(
                "solve.nearest-hindered",
                "The nearest is at {value}, where {obstacle}.",
                value=value,
                obstacle=best.obstacle,
            )
        achieved = self._achieved_amount(best.achieved)
        if best.obstacle is None:
            return Message("solve.best", "The best is {achieved}, at {value}.", achieved=achieved, value=value)
        return Message(
            "solve.best-hindered",
            "The best is {achieved}, at {value}, where {obstacle}.",
            achieved=achieved,
            value=value,
            obstacle=best.obstacle,
        )

    def _achieved_amount(self, achieved: float) -> Message:
        """Return a value of the target's figure, to three digits and with its unit."""
        if self.target.kind == "checks":
            return Message.counted(
                "solve.count-of-failed", "{count} failed check", "{count} failed checks", count=int(achieved)
            )
        return _amount(float(f"{achieved:.3g}"), self.target.unit)

    def _values_that_miss(self) -> list[float]:
        return [value for value in self.trials if not self.search.meets(value)]

    def _lower_limit(self) -> Message:
        """Return the least value that meets the target, and the nearest greater one that misses it, if any does."""
        limit = Message(
            "solve.at-least",
            "For a {goal}, the {key} must be at least {value}.",
            goal=_goal(self.target),
            key=self.key.words,
            value=self._with_unit(self.answer),
        )
        greater_misses = [value for value in self._values_that_miss() if value > self.answer]
        if not greater_misses:
            return limit
        nearest = self._with_unit(min(greater_misses))
        return sentences(
            limit, Message("solve.more-misses", "More is not always better: {value} misses it.", value=nearest)
        )

    def _upper_limit(self) -> Message:
        """Return the greatest value that meets the target, and the nearest lesser one that misses it, if any does."""
        limit = Message(
            "solve.at-most",
            "For a {goal}, the {key} must be at most {value}.",
            goal=_goal(self.target),
            key=self.key.words,
            value=self._with_unit(self.answer),
        )
        lesser_misses = [value for value in self._values_that_miss() if value < self.answer]
        if not lesser_misses:
            return limit
        nearest = self._with_unit(max(lesser_misses))
        return sentences(
            limit, Message("solve.less-misses", "Less is not always better: {value} misses it.", value=nearest)
        )
