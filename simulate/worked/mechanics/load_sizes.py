"""The sizes of a load's cycles, in classes that can be drawn."""

import numpy as np

from simulate.results.worked import LoadSheet
from simulate.traffic.schedule import Traffic
from simulate.worked.mechanics.round_numbers import round_step

_MOST_CLASSES = 32
# A distribution is drawn up to the range that this share of the vehicles passes.
_DRAWN_TAIL = 1e-4


def load_sizes(traffic: Traffic, *, is_counted: bool) -> LoadSheet:
    """A load's cycles a day by stress range in MPa: each exact range if there are few, and else round classes.

    A load that is not counted is a distribution, and its far tail is left out.
    """
    cycles = traffic.cycles(0)
    ranges_mpa, range_of_cycle = np.unique(cycles.ranges, return_inverse=True)
    per_day = traffic.per_day * np.bincount(range_of_cycle, cycles.counts)
    lows_mpa = highs_mpa = ranges_mpa
    if ranges_mpa.size > _MOST_CLASSES:
        is_shown = np.full(per_day.size, True)
        if not is_counted:
            is_shown = per_day.cumsum() <= (1 - _DRAWN_TAIL) * per_day.sum()
            is_shown[:2] = True
        width_mpa = round_step(ranges_mpa[is_shown][-1], _MOST_CLASSES)
        class_of_range = np.maximum(np.ceil(ranges_mpa[is_shown] / width_mpa) - 1, 0).astype(np.int64)
        per_day = np.bincount(class_of_range, per_day[is_shown]).astype(np.float64)
        lows_mpa = width_mpa * np.arange(per_day.size, dtype=np.float64)
        highs_mpa = lows_mpa + width_mpa
    classes = np.column_stack([lows_mpa, highs_mpa, per_day])[per_day > 0]
    return LoadSheet(classes=classes.tolist(), is_counted=is_counted)
