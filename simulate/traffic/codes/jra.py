"""The fatigue design load of the Japan Road Association.

Specifications for Highway Bridges, part II, chapter 8 (2017). Every value is recalled, and can be overridden.
"""

import math

import numpy as np

from simulate.fatigue.horizon import TEST_YEARS
from simulate.inputs import FloatArray
from simulate.traffic.axles.influence import Line
from simulate.traffic.codes.inputs import CodeLoad
from simulate.traffic.codes.procedure import CodeLine, Passage, Procedure
from simulate.traffic.road.trucks import Lane
from simulate.traffic.road.vehicles import standard_fleets

FREQUENCY_FACTOR = 0.03
TOGETHER_FACTOR = 1.1
# Vehicles cross together on a line that is longer than this, in a lane that is busier than this.
TOGETHER_LENGTH_M = 50
TOGETHER_PER_DAY = 2000
# Ordinates under this share of the largest are rounding in a table, and do not make the line change sign.
_SIGN_NOISE = 0.01
_ZERO = 1e-9


def _extent_m(line: Line, ordinates: FloatArray, first: int, last: int) -> float:
    """The length in m between the zeros of `ordinates` that lie just before point `first` and after point `last`."""
    start_m = np.interp(0.0, ordinates[[first - 1, first]], line.positions_m[[first - 1, first]])
    end_m = np.interp(0.0, ordinates[[last + 1, last]], line.positions_m[[last + 1, last]])
    return float(end_m - start_m)


def base_length_m(line: Line) -> float:
    """LB (基線長): the length in m, from zero to zero, of the lobe that holds the line's largest ordinate.

    Of lobes that are equally high, the longest counts.
    """
    heights = np.abs(line.ordinates)
    lengths_m = []
    for peak in np.flatnonzero(heights >= heights.max() * (1 - _ZERO)):
        ordinates = line.ordinates / line.ordinates[peak]
        outside = np.flatnonzero(ordinates <= _ZERO)
        first = outside[outside < peak].max() + 1
        last = outside[outside > peak].min() - 1
        lengths_m.append(_extent_m(line, ordinates, first, last))
    return max(lengths_m)


def loaded_length_m(line: Line) -> float:
    """The length in m of the line, without any stretch of zeros at its ends."""
    heights = np.abs(line.ordinates) / np.abs(line.ordinates).max()
    loaded = np.flatnonzero(heights > _ZERO)
    return _extent_m(line, heights, loaded[0], loaded[-1])


def keeps_one_sign(line: Line) -> bool:
    """Whether the line's ordinates are all of one sign."""
    lesser, greater = sorted([line.ordinates.max(), -line.ordinates.min()])
    return bool(lesser <= _SIGN_NOISE * greater)


def gamma_t1(load: CodeLoad, line: Line) -> float:
    """The correction of the T load (活荷重補正係数): log10(LB) + 1.5, kept between 2 and 3."""
    by_formula = math.log10(base_length_m(line)) + 1.5
    return load.factors.gamma_t1 or min(max(by_formula, 2.0), 3.0)


def most_per_day(load: CodeLoad, lane: Lane) -> float:
    """The most heavy vehicles a day that a lane carries, with any growth in the coming century."""
    growing_years = min(load.growth_years or math.inf, TEST_YEARS)
    growth = (1 + max(load.growth_percent, 0) / 100) ** growing_years
    return float(load.per_day * load.traffic_share(lane) * growth)


def gamma_t2(load: CodeLoad, line: Line, lane: Lane) -> float:
    """The factor for vehicles that cross together (同時載荷係数), in one lane."""
    if load.factors.gamma_t2:
        return load.factors.gamma_t2
    is_long = loaded_length_m(line) > TOGETHER_LENGTH_M
    is_busy = most_per_day(load, lane) > TOGETHER_PER_DAY
    return TOGETHER_FACTOR if is_long and is_busy and keeps_one_sign(line) else 1.0


def dynamic_factor(load: CodeLoad, code_line: CodeLine) -> float:
    """One plus the impact for fatigue, 1 + 10 / (50 + L), with L in m."""
    return load.dynamic_factor or 1 + 10 / (50 + code_line.span_m)


def procedure(load: CodeLoad, code_line: CodeLine) -> Procedure:
    """The factored T load in each lane, which crosses 0.03 times for each heavy vehicle (頻度補正係数)."""
    (t_load,) = standard_fleets()["JRA"].classes
    factor_in_all_lanes = gamma_t1(load, code_line.line) * dynamic_factor(load, code_line)
    passages = []
    for lane in load.all_lanes:
        factor = factor_in_all_lanes * gamma_t2(load, code_line.line, lane)
        passages.append(Passage(t_load, lane, factor, load.traffic_share(lane)))
    return Procedure(tuple(passages), load.factors.gamma_n or FREQUENCY_FACTOR, limit_factor=1.0)
