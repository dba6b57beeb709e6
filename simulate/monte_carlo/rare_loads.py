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
    """Pairs of cycles a year and the damage of one, for groups of the rarest cycles."""
    model = design.model
    alone: Case = "bare" if case == "bare" else "without_thermal"
    cycles = yearly_cycles(model.traffic, model.response, alone)
    weights = model.law.cycle_weights(cycles.ranges, cycles.means)
    total = cycles.counts @ weights
    if not total > 0:
        return []
    order = np.argsort(-weights)
    rare = order[: np.searchsorted(np.cumsum(cycles.counts[order]), _FEWEST_MEETINGS / simulated_years)]
    rare = rare[weights[rare] > 0]
    if rare.size == 0:
        return []
    counts = cycles.counts[rare]
    damage: FloatArray = weights[rare] * (design.history.damage[CASES.index(alone), 1] / total)
    # Each group is ten times as rare as the one before.
    groups = np.minimum(np.log10(counts.sum() / np.maximum(np.cumsum(counts), 1e-300)), _GROUPS - 1).astype(np.int64)
    numbers, sums = np.bincount(groups, counts), np.bincount(groups, counts * damage)
    return [(float(number), float(summed / number)) for number, summed in zip(numbers, sums, strict=True) if number > 0]
