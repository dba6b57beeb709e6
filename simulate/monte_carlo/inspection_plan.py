"""The years in which to inspect, so that the chance of failure in any one year stays under a target."""

import math

import numpy as np
import pandas as pd

from simulate.inputs import FloatArray
from simulate.monte_carlo.survivors import Survivors
from simulate.results.monte_carlo import InspectionPlanResult


def plan_inspections(survivors: Survivors, weights: FloatArray, years: int) -> InspectionPlanResult:
    """The years in which to inspect within the first `years`, from trials with these weights.

    Inspect at the end of the last year before the target would be passed, assume that nothing is found, and go on.
    """
    inspected = survivors.inspected
    plan = inspected.plan
    assert plan is not None
    start_year = inspected.start_year or 0
    first_date = min(math.ceil(inspected.last_known_years), years)
    dates = np.arange(first_date, years + 1.0)
    cells, failed_in_cell = survivors.below(survivors.scores_at(dates))
    failing_shares = survivors.curves.failing_shares[:, None]
    unfractured = np.exp(-survivors.curves.hazard_at(dates))

    def annual_probabilities(unseen: FloatArray) -> FloatArray:
        """The chance of failure in each year, given the chance `unseen` that all inspections missed a crack."""
        likelihoods = np.broadcast_to(survivors.over_first_depths(unseen), survivors.masses.shape)
        from_cell_up = np.cumsum((survivors.masses * likelihoods)[:, ::-1], axis=1)[:, ::-1]
        lost_in_cell = failed_in_cell * np.take_along_axis(likelihoods, cells, 1)
        uncracked = np.take_along_axis(from_cell_up, cells, 1) - lost_in_cell
        # Where the life is unlimited, no more than its failing share is ever lost.
        never_lost = (1 - failing_shares) * np.maximum(from_cell_up[:, :1], 1e-300)
        uncracked = np.where(failing_shares < 1, np.maximum(uncracked, never_lost), uncracked)
        standing = weights @ (uncracked * unfractured)
        return np.clip(1 - standing[1:] / np.maximum(standing[:-1], 1e-300), 0.0, 1.0)

    unseen = survivors.unseen
    without_plan = annual_probabilities(unseen)
    with_plan = without_plan.copy()
    planned_years = []
    for index, date in enumerate(dates[:-1]):
        just_inspected = any(made == date for made, _ in inspected.found_nothing)
        if with_plan[index] > plan.annual_probability and not just_inspected:
            planned_years.append(int(date) + start_year)
            unseen = unseen * survivors.missed(date, plan.detection)
            with_plan[index:] = annual_probabilities(unseen)[index:]
    year_ends = dates[1:].astype(np.int64)
    years_over_target = year_ends[with_plan > plan.annual_probability]
    return InspectionPlanResult(
        years=planned_years,
        annual_probability=plan.annual_probability,
        first_year_over_target=int(years_over_target[0]) + start_year if years_over_target.size else None,
        by_year=pd.DataFrame({"year": year_ends, "with_plan": with_plan, "without_plan": without_plan}),
    )
