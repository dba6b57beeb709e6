"""The cycles of a histogram as a source of events."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from simulate.assessment.response import Response
from simulate.fatigue.counting import Cycles
from simulate.fatigue.curves import NO_CORRECTION
from simulate.fatigue.detail import Detail
from simulate.inputs import BoolArray, FloatArray
from simulate.traffic.events.shapes import PULSE, OwnCycles
from simulate.traffic.events.source import Flows
from simulate.traffic.events.stock import Catalogue, Stock
from simulate.traffic.pulses import Bins, PulseSource
from simulate.traffic.schedule import Traffic

# A cycle that comes within this share of its range to zero starts from the unloaded state.
_NEAR_ZERO = 1e-6
# Growth in weight is followed for this long, to find the classes that it brings to the cut-off.
_GROWTH_YEARS = 100.0
# A credit for compression leaves at least this share of a range (EN 1993-1-9, 7.2.1).
_LEAST_SHARE_IN_COMPRESSION = 0.6


@dataclass(frozen=True, eq=False)
class _CountedCatalogue(Catalogue):
    """Pulses whose cycles were counted already, and so have means of their own."""

    counted: OwnCycles

    @cached_property
    def own(self) -> OwnCycles:
        return self.counted


@dataclass(frozen=True, eq=False)
class HistogramSource(PulseSource):
    """Each counted cycle comes as one pulse of its range, so that no peak pairs anew with another cycle's trough."""

    sizes: Bins
    # The source with whole classes, if this one has some of them in slices
    unsliced: "HistogramSource | None" = None
    # The lowest and the highest cut-off in MPa for which it is sliced
    sliced_for_mpa: tuple[float, float] | None = None

    @cached_property
    def _cycles(self) -> Cycles:
        """The histogram's cycles from the largest down, with their shares as counts."""
        cycles = self.sizes.cycles()
        order = np.argsort(-cycles.ranges, kind="stable")
        return Cycles(cycles.ranges[order], cycles.means[order], cycles.counts[order])

    @cached_property
    def _stock(self) -> Stock:
        """The stock of pulses. A cycle that rides on a larger one is an inner cycle, and has no pulse of its own."""
        cycles = self._cycles
        rides = _rides_on_another(cycles)
        order = np.argsort(rides, kind="stable")
        pulses_mpa = np.where(rides, 0.0, cycles.ranges)[order]
        shares = cycles.counts[order]
        counted = OwnCycles(cycles.ranges[order], cycles.means[order], np.arange(order.size), rides[order])
        return Stock(_CountedCatalogue(PULSE, np.zeros(order.size, np.int64), pulses_mpa, shares, counted), shares)

    @cached_property
    def _at_upper_bounds(self) -> Cycles:
        return self.sizes.cycles(at_upper_bounds=True)

    def bounding_cycles(self, per_hour: Flows) -> Cycles:
        return self._at_upper_bounds


def _rides_on_another(cycles: Cycles) -> BoolArray:
    """Whether each cycle stays clear of zero, and lies within the reach of the cycles that start from zero."""
    peaks: FloatArray = cycles.means + cycles.ranges / 2
    troughs: FloatArray = cycles.means - cycles.ranges / 2
    tolerance = _NEAR_ZERO * cycles.ranges
    is_clear = (troughs > tolerance) | (peaks < -tolerance)
    highest = peaks[~is_clear].max(initial=0.0)
    lowest = troughs[~is_clear].min(initial=0.0)
    return is_clear & (peaks <= highest + tolerance) & (troughs >= lowest - tolerance)


def with_classes_cut(traffic: Traffic, detail: Detail, response: Response) -> Traffic:
    """A load whose classes count the part above the detail's cut-off. Any but a histogram of classes stays as it is."""
    source = traffic.source
    if not isinstance(source, HistogramSource) or source.sizes.widths_mpa is None or detail.curve is None:
        return traffic
    curve = detail.design_curve()
    # The stress at the detail for 1 MPa of the histogram: before and after a repair, now and after growth in weight
    states = [1.0, abs(response.live_stress_factor)]
    factors = np.outer(states, np.abs(traffic.scale_in(np.array([0.0, _GROWTH_YEARS]))))
    factors = factors[factors > 0]
    if not curve.cut_off_mpa or not factors.size:
        return traffic
    least_share = 1.0 if curve.mean_stress == NO_CORRECTION else _LEAST_SHARE_IN_COMPRESSION
    lowest_mpa = curve.cut_off_mpa / factors.max()
    highest_mpa = curve.cut_off_mpa / (least_share * factors.min())
    # Not left to the cache, so that a trial keeps the same source in every process
    if source.sliced_for_mpa == (lowest_mpa, highest_mpa):
        return traffic
    return replace(traffic, source=_sliced_source(source.unsliced or source, lowest_mpa, highest_mpa))


@lru_cache(maxsize=16)
def _sliced_source(source: HistogramSource, lowest_mpa: float, highest_mpa: float) -> HistogramSource:
    """A source with its classes sliced for cut-offs in this span. It is cached, as loads compare by their sources."""
    bins = source.sizes.sliced(lowest_mpa, highest_mpa)
    return source if bins is source.sizes else HistogramSource(bins, source, (lowest_mpa, highest_mpa))
