"""The years in which to inspect, so that the chance of failure in any one year stays under a target at every place."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from simulate.facts.messages import Message
from simulate.inputs import BoolArray, FloatArray
from simulate.monte_carlo.conditioning import WeightedLives
from simulate.monte_carlo.inspections import DetectionCurve
from simulate.results.monte_carlo import InspectionPlanResult

# Trials that a plan is made on, with uncertain inputs and without
_MOST_TRIALS = 700
_MOST_TRIALS_ALIKE = 32
# A plan is resolved if, in each year that it holds, the 95 % interval stays within this factor of the target.
_WIDEST_FACTOR = 1.5
_SCORE_95 = 1.96


@dataclass(frozen=True, eq=False)
class PlannedPlace:
    """The simulated trials of one place that a plan must protect."""

    trials: WeightedLives
    name: Message
    can_be_inspected: bool = True


class _AnnualChances:
    """One place's chance of failure in each year between the `dates`, as inspections that find nothing are added."""

    def __init__(self, place: PlannedPlace, dates: FloatArray) -> None:
        has_uncertain_inputs = place.trials.sample.has_uncertain_inputs
        trials = place.trials.at_most(_MOST_TRIALS if has_uncertain_inputs else _MOST_TRIALS_ALIKE)
        self.place = place
        self._dates = dates
        self._sample = trials.sample
        self._survivors = trials.survivors
        self._cells, self._failed_in_cell = self._survivors.below(self._survivors.scores_at(dates))
        self._unfractured = np.exp(-self._survivors.curves.hazard_at(dates))
        # The chance that all inspections so far missed a crack
        self._unseen = self._survivors.unseen
        self.without_plan, self.standard_errors = self._annual()
        self.with_plan = self.without_plan.copy()

    def _standing(self) -> FloatArray:
        """The chance that no crack has shown or come through, with the axes trial and date."""
        survivors = self._survivors
        likelihoods = np.broadcast_to(survivors.over_first_depths(self._unseen), survivors.masses.shape)
        from_cell_up = np.cumsum((survivors.masses * likelihoods)[:, ::-1], axis=1)[:, ::-1]
        lost_in_cell = self._failed_in_cell * np.take_along_axis(likelihoods, self._cells, 1)
        uncracked = np.take_along_axis(from_cell_up, self._cells, 1) - lost_in_cell
        # Where the life is unlimited, no more than its failing share is ever lost.
        failing_shares = survivors.curves.failing_shares[:, None]
        never_lost = (1 - failing_shares) * np.maximum(from_cell_up[:, :1], 1e-300)
        uncracked = np.where(failing_shares < 1, np.maximum(uncracked, never_lost), uncracked)
        return uncracked * self._unfractured

    def _annual(self) -> tuple[FloatArray, FloatArray]:
        """The chance of failure in each year, and its standard error from the trials' independent groups."""
        weights = self._sample.weights
        standing = self._standing()
        totals = weights @ standing
        at_start = np.maximum(totals[:-1], 1e-300)
        chances = np.clip(1 - totals[1:] / at_start, 0.0, 1.0)

        # The error of a ratio: what each trial loses in a year, less its share of the mean loss
        residuals = weights[:, None] * (standing[:, :-1] * (1 - chances) - standing[:, 1:])
        groups = np.unique(self._sample.groups)
        if groups.size < 2:
            return chances, np.full(chances.size, np.inf)
        by_group = np.array([residuals[self._sample.groups == group].sum(axis=0) for group in groups])
        variances = (by_group**2).sum(axis=0) * groups.size / (groups.size - 1)
        return chances, np.sqrt(variances) / at_start

    def inspect(self, index: int, detection: str | DetectionCurve) -> None:
        """Add an inspection that finds nothing, at the date with this index."""
        self._unseen = self._unseen * self._survivors.missed(self._dates[index], detection)
        chances, errors = self._annual()
        self.with_plan[index:] = chances[index:]
        self.standard_errors[index:] = errors[index:]

    def is_resolved(self, target: float) -> bool:
        """Whether the trials show that the target holds in each year in which it seems to."""
        holds: BoolArray = self.with_plan <= target
        highest = self.with_plan + _SCORE_95 * self.standard_errors
        if (highest[holds] > _WIDEST_FACTOR * target).any():
            return False
        return not holds.any() or self._unseen_chance() <= target

    def _unseen_chance(self) -> float:
        """How likely uncertain inputs can be that fail in time although no trial did, by the rule of three."""
        if not self._sample.has_uncertain_inputs or self.without_plan.any():
            return 0.0
        weights = self._sample.weights
        most_damaged = self._survivors.curves.at(self._dates[-1:])[:, 0].argmax()
        return float(3 * weights[most_damaged] / weights.sum())


def plan_inspections(places: Sequence[PlannedPlace], years: int) -> InspectionPlanResult:
    """The years in which to inspect within the first `years`.

    Inspect at the end of the last year before the target would be passed at any place that can be seen, assume that
    nothing is found, and go on. The chances that are returned are those of the worst place in each year.
    """
    inspected = max((place.trials.inspected for place in places), key=lambda known: known.last_known_years)
    plan = inspected.plan
    assert plan is not None
    target = plan.annual_probability
    start_year = inspected.start_year or 0
    first_date = min(math.ceil(inspected.last_known_years), years)
    dates = np.arange(first_date, years + 1.0)
    all_chances = [_AnnualChances(place, dates) for place in places]
    visible = [chances for chances in all_chances if chances.place.can_be_inspected]

    planned_years = []
    for index, date in enumerate(dates[:-1]):
        just_inspected = any(made == date for made, _ in inspected.found_nothing)
        if not just_inspected and any(chances.with_plan[index] > target for chances in visible):
            planned_years.append(int(date) + start_year)
            for chances in visible:
                chances.inspect(index, plan.detection)

    year_ends = dates[1:].astype(np.int64)
    # Axes place and year
    with_plan = np.array([chances.with_plan for chances in all_chances])
    without_plan = np.array([chances.without_plan for chances in all_chances])
    by_year = {"year": year_ends, "with_plan": with_plan.max(axis=0), "without_plan": without_plan.max(axis=0)}
    result = InspectionPlanResult(
        years=planned_years,
        annual_probability=target,
        first_year_over_target=None,
        resolved=all(chances.is_resolved(target) for chances in all_chances),
        by_year=pd.DataFrame(by_year),
    )
    over_target = np.flatnonzero(with_plan.max(axis=0) > target)
    if not over_target.size:
        return result
    first = over_target[0]
    worst = places[int(with_plan[:, first].argmax())]
    missed = {
        "first_year_over_target": int(year_ends[first]) + start_year,
        "hidden_place": None if worst.can_be_inspected else worst.name,
    }
    return result.model_copy(update=missed)
