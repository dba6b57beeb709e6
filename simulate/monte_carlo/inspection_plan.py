"""The years in which to inspect, so that the chance of failure in any one year stays under a target."""

import math

import numpy as np
import pandas as pd

from simulate.inputs import FloatArray
from simulate.monte_carlo.survivors import Survivors
from simulate.results.monte_carlo import InspectionPlanResult


def plan_inspections(survivors: Survivors, weights: FloatArray, years: int) -> InspectionPlanResult:
    """Inspect at the end of the last year before the target would be passed, assume no find, and go on."""
    inspected, plan = survivors.inspected, survivors.inspected.plan
    assert plan is not None
    dates = np.arange(min(math.ceil(inspected.last_known_years), years), years + 1.0)
    cells, part = survivors.below(survivors.scores_at(dates))
    failing, whole = survivors.curves.failing_shares[:, None], np.exp(-survivors.curves.hazard_at(dates))

    def annual(unseen: FloatArray) -> FloatArray:
        likelihoods = np.broadcast_to(survivors.over_first_depths(unseen), survivors.masses.shape)
        above = np.cumsum((survivors.masses * likelihoods)[:, ::-1], axis=1)[:, ::-1]
        uncracked = np.take_along_axis(above, cells, 1) - part * np.take_along_axis(likelihoods, cells, 1)
        # Where the life is unlimited, no more than its failing share is ever lost.
        uncracked = np.where(
            failing < 1, np.maximum(uncracked, (1 - failing) * np.maximum(above[:, :1], 1e-300)), uncracked
        )
        standing = weights @ (uncracked * whole)
        return np.clip(1 - standing[1:] / np.maximum(standing[:-1], 1e-300), 0.0, 1.0)

    unseen, planned = survivors.unseen, []
    unplanned = annual(unseen)
    with_plan = unplanned.copy()
    for index, date in enumerate(dates[:-1]):
        just_made = any(made == date for made, _ in inspected.found_nothing)
        if with_plan[index] > plan.annual_probability and not just_made:
            planned.append(int(date) + (inspected.start_year or 0))
            unseen = unseen * survivors.missed(date, plan.detection)
            with_plan[index:] = annual(unseen)[index:]
    missed = dates[1:][with_plan > plan.annual_probability]
    return InspectionPlanResult(
        years=planned,
        annual_probability=plan.annual_probability,
        first_year_over_target=int(missed[0]) + (inspected.start_year or 0) if missed.size else None,
        by_year=pd.DataFrame({"year": dates[1:].astype(np.int64), "with_plan": with_plan, "without_plan": unplanned}),
    )
