"""Loads too rare for the simulated lives to have met, and the damage that one of them would do."""

import numpy as np

from simulate.inputs import FloatArray
from simulate.life.design import DesignDamage
from simulate.results.base import CASES, Case
from simulate.traffic.spectrum import yearly_cycles

# Cycles that all lives together meet fewer times than this are not covered by the sample.
_FEWEST_MEETINGS = 8
_GROUPS = 6


def unmet_loads(design: DesignDamage, case: Case, simulated_years: float) -> list[tuple[float, float]]:
    """The cycles that `simulated_years` in all are too few to meet, in groups by rarity.

    Each group is a pair: its cycles a year, and the damage that one of them does.
    """
    model = design.model
    traffic_case: Case = "bare" if case == "bare" else "without_thermal"
    cycles = yearly_cycles(model.traffic, model.response, traffic_case)
    cycle_weights = model.law.cycle_weights(cycles.ranges, cycles.means)
    yearly_weight = cycles.counts @ cycle_weights
    if not yearly_weight > 0:
        return []
    worst_first = np.argsort(-cycle_weights)
    rare_count = np.searchsorted(np.cumsum(cycles.counts[worst_first]), _FEWEST_MEETINGS / simulated_years)
    rare = worst_first[:rare_count]
    rare = rare[cycle_weights[rare] > 0]
    if rare.size == 0:
        return []
    per_year = cycles.counts[rare]
    first_year_damage = design.history.damage[CASES.index(traffic_case), 1]
    damage_of_one: FloatArray = cycle_weights[rare] * (first_year_damage / yearly_weight)
    # Each group is ten times as rare as the one before.
    decades = np.log10(per_year.sum() / np.maximum(np.cumsum(per_year), 1e-300))
    groups = np.minimum(decades, _GROUPS - 1).astype(np.int64)
    group_counts = np.bincount(groups, per_year)
    group_damages = np.bincount(groups, per_year * damage_of_one)
    return [
        (float(count), float(damage / count))
        for count, damage in zip(group_counts, group_damages, strict=True)
        if count > 0
    ]
