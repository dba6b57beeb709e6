"""A year's cycles and their damage, gathered into a few round classes."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from simulate.engines.life_model import LifeModel
from simulate.fatigue.code_tables import REFERENCE_CYCLES
from simulate.fatigue.counting import Cycles
from simulate.fatigue.curves import Curve, corrected_ranges_mpa
from simulate.fatigue.law import Tally
from simulate.fatigue.miner import MinerLaw
from simulate.fatigue.stream import PeriodCycles
from simulate.inputs import FloatArray
from simulate.life.design import sums_without_temperature, yearly_sums
from simulate.life.hand_method import HandMethod
from simulate.results.base import CASES, Case
from simulate.worked.mechanics.round_numbers import round_step

FIRST_YEAR = np.zeros(1, np.int64)
# Cycles are tallied in bins of 1 MPa up to this range, and of 10 MPa beyond it.
_FINE_MPA = 200
_EDGES_MPA = np.append(np.arange(_FINE_MPA), np.arange(_FINE_MPA, 2000.0, 10))
_MOST_CLASSES = 10
# At either end, so much of the damage needs no class of its own.
_TAIL_SHARE = 0.005
# Counts are tallied in so large a unit that damage alone decides whether a tally has grown.
_COUNT_UNIT = 1e30


class Bins(NamedTuple):
    """Narrow bins in rising order: the lower edge of each, and its cycles and damage a year."""

    lows: FloatArray
    counts: FloatArray
    damage: FloatArray


class Classes(NamedTuple):
    """Round classes: the limits of each, and its cycles and damage a year. An open limit is infinite."""

    limits: list[tuple[float, float]]
    counts: FloatArray
    damage: FloatArray


@dataclass(frozen=True)
class _ByRange:
    """Tallies the cycles that do damage, and that damage, by their corrected range."""

    law: MinerLaw

    def tally(self, periods: PeriodCycles, scale: float, offset_mpa: float) -> Tally:
        """Each period's counts in the bins of `_EDGES_MPA`, followed by its damage in the same bins."""
        cycles = periods.cycles
        n_bins = _EDGES_MPA.size
        n_periods = periods.ends.size
        ranges_mpa = abs(scale) * cycles.ranges
        means_mpa = scale * cycles.means + offset_mpa
        damage_of_one = self.law.cycle_weights(ranges_mpa, means_mpa)
        count_of_one = np.where(damage_of_one > 0, 1 / _COUNT_UNIT, 0.0)
        corrected_mpa = corrected_ranges_mpa(self.law.curve.mean_stress, ranges_mpa, means_mpa)
        cells = np.repeat(n_bins * np.arange(n_periods), np.diff(periods.ends, prepend=0))
        cells += np.searchsorted(_EDGES_MPA[1:], corrected_mpa - 1e-9)
        counts = np.bincount(cells, cycles.counts * count_of_one, n_periods * n_bins).reshape(n_periods, n_bins)
        damage = np.bincount(cells, cycles.counts * damage_of_one, n_periods * n_bins).reshape(n_periods, n_bins)
        return Tally(np.hstack([counts, damage]).astype(np.float64), np.zeros(n_periods))


def _bins_of(sums: FloatArray) -> Bins:
    """The bins of stress range in MPa that one period's sums from `_ByRange` hold."""
    counts, damage = sums.reshape(2, -1)
    return Bins(_EDGES_MPA, _COUNT_UNIT * counts, damage)


def counted_bins(model: LifeModel, case: Case) -> Bins:
    """One case's first year by stress range in MPa, as the simulation's method counts it."""
    assert isinstance(model.law, MinerLaw)
    sums = yearly_sums(model, _ByRange(model.law), FIRST_YEAR)
    return _bins_of(sums[CASES.index(case), 0])


def load_bins(hand: HandMethod, case: Case) -> Bins:
    """One case's first year by stress range in MPa, under the loads alone."""
    tallier = _ByRange(hand.law)
    sums = sums_without_temperature(hand.traffic, hand.response_of(case), hand.law, tallier, case, FIRST_YEAR)
    return _bins_of(sums[0])


def temperature_bins(cycles_c: Cycles, damage: FloatArray) -> Bins:
    """Cycles of temperature by their range in whole °C, given the damage of each. Harmless cycles are not counted."""
    order = np.argsort(cycles_c.ranges)
    lows_c = np.maximum(np.ceil(cycles_c.ranges[order].round(9)) - 1, 0)
    harmful_counts = np.where(damage > 0, cycles_c.counts, 0.0)
    return Bins(lows_c, harmful_counts[order], damage[order])


def round_classes(bins: Bins) -> Classes:
    """Gather bins into a few classes of one round width. The outer two are open, and harmless ones are left out."""
    positive_damage = np.maximum(bins.damage, 0.0)
    cumulative_shares = np.cumsum(positive_damage) / positive_damage.sum()
    lowest, highest = bins.lows[np.searchsorted(cumulative_shares, [_TAIL_SHARE, 1 - _TAIL_SHARE])]
    bin_width = 10 if highest >= _FINE_MPA else 1
    width = max(round_step(highest - lowest + 1, _MOST_CLASSES), bin_width)
    first_class = int(lowest // width)
    last_class = int(highest // width)
    inner_edges = [width * index for index in range(first_class + 1, last_class + 1)]
    limits = list(pairwise([-math.inf, *inner_edges, math.inf]))

    class_of_bin = np.clip(bins.lows // width, first_class, last_class).astype(np.int64) - first_class
    counts = np.bincount(class_of_bin, bins.counts).astype(np.float64)
    damage = np.bincount(class_of_bin, bins.damage).astype(np.float64)
    harmful = np.flatnonzero((counts > 0) & (damage > 1e-9 * damage.sum()))
    return Classes([limits[index] for index in harmful], counts[harmful], damage[harmful])


def knee_cycles(curve: Curve) -> float:
    """The endurance at the knee of a curve that has one."""
    return float(REFERENCE_CYCLES * (curve.strength_mpa / curve.knee_mpa) ** curve.slope)


def range_with_endurance_mpa(curve: Curve, endurance: FloatArray) -> FloatArray:
    """The stress range to which the curve's slopes give this number of cycles. The cut-off is ignored."""
    on_first_slope = curve.strength_mpa * (REFERENCE_CYCLES / endurance) ** (1 / curve.slope)
    if not curve.knee_mpa:
        return on_first_slope
    on_second_slope = curve.knee_mpa * (knee_cycles(curve) / endurance) ** (1 / curve.second_slope)
    return np.where(on_first_slope >= curve.knee_mpa, on_first_slope, on_second_slope)
