"""A year's cycles, tallied by their range and gathered into a few round classes.

Nothing here calls the damage law. Only ranges and counts are tallied, so their sum is a check on that law.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from simulate.engines.life_model import LifeModel
from simulate.fatigue.code_tables import REFERENCE_CYCLES
from simulate.fatigue.curves import Curve, corrected_ranges_mpa
from simulate.fatigue.law import LIMIT_MARGIN, Tally
from simulate.fatigue.stream import PeriodCycles
from simulate.inputs import FloatArray
from simulate.life.hand_method import HandMethod
from simulate.life.stretches import stretch_from
from simulate.life.yearly_sums import yearly_sums
from simulate.results.base import CASES, Case
from simulate.traffic.spectrum import tallied
from simulate.worked.mechanics.round_numbers import round_step

# Cycles are tallied in bins of 1 MPa up to this range, and of 10 MPa beyond it.
_FINE_MPA = 200
_LOWS_MPA = np.append(np.arange(_FINE_MPA), np.arange(_FINE_MPA, 2000.0, 10))
_MOST_CLASSES = 10
# At either end, so much of the damage needs no class of its own.
_TAIL_SHARE = 0.005
# A class with a smaller share of the damage holds only errors of rounding.
_EMPTY_SHARE = 1e-9
# Counts are tallied in so large a unit that the powers alone decide whether a tally has grown.
_COUNT_UNIT = 1e30


def _pivot_mpa(curve: Curve) -> float:
    """A range that lies on every slope of the curve: its knee, or else its strength."""
    return curve.knee_mpa or curve.strength_mpa


class Bins(NamedTuple):
    """A year's cycles above the curve's cut-off, in narrow bins. No bin straddles the knee."""

    curve: Curve
    # Rising
    lows_mpa: FloatArray
    counts: FloatArray
    # The sum of (range / pivot) to the power of the curve's slope in that bin
    powers: FloatArray


class StressClass(NamedTuple):
    """The cycles a year between two ranges, and their equivalent range. An open limit is infinite."""

    low_mpa: float
    high_mpa: float
    cycles: float
    # NaN if there is none, because sampling has left the class with less than nothing
    range_mpa: float


@dataclass(frozen=True)
class _ByRange:
    """Tallies cycles by their corrected range."""

    curve: Curve

    @cached_property
    def lows_mpa(self) -> FloatArray:
        return np.union1d(_LOWS_MPA, self.curve.knee_mpa)

    def tally(self, periods: PeriodCycles, scale: float, offset_mpa: float) -> Tally:
        """Each period's counts in the bins, followed by its powers in the same bins."""
        curve = self.curve
        cycles = periods.cycles
        n_bins = self.lows_mpa.size
        n_periods = periods.ends.size
        means_mpa = scale * cycles.means + offset_mpa
        ranges_mpa = corrected_ranges_mpa(curve.mean_stress, abs(scale) * cycles.ranges, means_mpa)
        counts = np.where(ranges_mpa > curve.cut_off_mpa * LIMIT_MARGIN, cycles.counts, 0.0)
        slopes = np.where(ranges_mpa < curve.knee_mpa, curve.second_slope, curve.slope)
        powers = counts * (ranges_mpa / _pivot_mpa(curve)) ** slopes

        cells = np.repeat(n_bins * np.arange(n_periods), np.diff(periods.ends, prepend=0))
        cells += np.searchsorted(self.lows_mpa[1:], ranges_mpa - 1e-9)
        binned_counts = np.bincount(cells, counts / _COUNT_UNIT, n_periods * n_bins).reshape(n_periods, n_bins)
        binned_powers = np.bincount(cells, powers, n_periods * n_bins).reshape(n_periods, n_bins)
        return Tally(np.hstack([binned_counts, binned_powers]).astype(np.float64), np.zeros(n_periods))

    def bins(self, sums: FloatArray) -> Bins:
        """The bins that one period's sums hold."""
        counts, powers = sums.reshape(2, -1)
        return Bins(self.curve, self.lows_mpa, _COUNT_UNIT * counts, powers)


def counted_bins(model: LifeModel, curve: Curve, case: Case) -> Bins:
    """One case's cycles in the first year. They are those that gave the design life."""
    tallier = _ByRange(curve)
    sums = yearly_sums(model, tallier, stretch_from(model, 0))
    return tallier.bins(sums[CASES.index(case), 0])


def peak_bins(hand: HandMethod, mpa_per_c: float) -> Bins:
    """The hand method's cycles in a year: the day's largest live cycle, with each of temperature at this stress."""
    tallier = _ByRange(hand.law.curve)
    sums = [probability * tallied(tallier, cycles, 1.0, 0.0) for probability, cycles in hand.peak_cycles(mpa_per_c)]
    return tallier.bins(np.sum(sums, axis=0))


def _round_edges_mpa(bins: Bins) -> list[float]:
    """The edges between a few classes of one round width, which cover nearly all of the damage."""
    positive_powers = np.maximum(bins.powers, 0.0)
    cumulative_shares = np.cumsum(positive_powers) / positive_powers.sum()
    lowest, highest = bins.lows_mpa[np.searchsorted(cumulative_shares, [_TAIL_SHARE, 1 - _TAIL_SHARE])]
    bin_width = 10 if highest >= _FINE_MPA else 1
    width = max(round_step(highest - lowest + 1, _MOST_CLASSES), bin_width)
    return [width * index for index in range(int(lowest // width) + 1, int(highest // width) + 1)]


def _classes_between(bins: Bins, edges_mpa: set[float]) -> list[StressClass]:
    """The classes that these edges divide the bins into, without the empty ones."""
    curve = bins.curve
    classes = []
    for low_mpa, high_mpa in pairwise([-math.inf, *sorted(edges_mpa), math.inf]):
        within = (bins.lows_mpa >= low_mpa) & (bins.lows_mpa < high_mpa)
        count = float(bins.counts[within].sum())
        power = float(bins.powers[within].sum())
        if abs(power) <= _EMPTY_SHARE * bins.powers.sum():
            continue
        slope = curve.second_slope if high_mpa <= curve.knee_mpa else curve.slope
        range_mpa = math.nan
        if count > 0 and power > 0:
            range_mpa = _pivot_mpa(curve) * (power / count) ** (1 / slope)
        classes.append(StressClass(low_mpa, high_mpa, count, range_mpa))
    return classes


def _edge_to_drop(classes: list[StressClass], round_edges_mpa: set[float]) -> float | None:
    """A round edge of a class whose equivalent range is not within it, or None if there is no such edge."""
    for stress_class in classes:
        if stress_class.low_mpa <= stress_class.range_mpa <= stress_class.high_mpa * LIMIT_MARGIN:
            continue
        for edge_mpa in (stress_class.low_mpa, stress_class.high_mpa):
            if edge_mpa in round_edges_mpa:
                return edge_mpa
    return None


def round_classes(bins: Bins) -> list[StressClass]:
    """Gather bins into a few classes of one round width, with a further edge at any knee. The outer two are open.

    Temperature and pairing move cycles from one bin to another, and are sampled. A class that this leaves with too
    few cycles is joined to its neighbour.
    """
    if not bins.powers.sum() > 0:
        return []
    knee_mpa = {bins.curve.knee_mpa} if bins.curve.knee_mpa else set()
    round_edges_mpa = set(_round_edges_mpa(bins))
    while True:
        classes = _classes_between(bins, round_edges_mpa | knee_mpa)
        edge_mpa = _edge_to_drop(classes, round_edges_mpa)
        if edge_mpa is None:
            return [stress_class for stress_class in classes if not math.isnan(stress_class.range_mpa)]
        round_edges_mpa.remove(edge_mpa)


def knee_cycles(curve: Curve) -> float:
    """The endurance at the knee of a curve that has one."""
    return float(REFERENCE_CYCLES * (curve.strength_mpa / curve.knee_mpa) ** curve.slope)


def endurance(curve: Curve, range_mpa: float) -> float:
    """The cycles to failure at a range above the cut-off, by the formula that the note prints."""
    if range_mpa < curve.knee_mpa:
        return float(knee_cycles(curve) * (curve.knee_mpa / range_mpa) ** curve.second_slope)
    return float(REFERENCE_CYCLES * (curve.strength_mpa / range_mpa) ** curve.slope)
