"""Traffic as events: brief excursions of live stress that start and end at zero.

An event lasts seconds and the temperature changes over hours, so each is taken to happen at one instant.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from simulate.compiled.kernels import kernel
from simulate.inputs import BoolArray, FloatArray, IntArray
from simulate.traffic.events.shapes import PULSE, Shapes, join_shapes


@dataclass(frozen=True, eq=False)
class Events:
    """Events in order of time. Event i is the shape `shapes[shape[i]]` times `factors[i]`, which is zero or more."""

    times_h: FloatArray
    shape: IntArray
    factors: FloatArray
    shapes: Shapes

    def where(self, keep: BoolArray | IntArray) -> "Events":
        """The events that a mask, or an array of indices, selects."""
        return Events(self.times_h[keep], self.shape[keep], self.factors[keep], self.shapes)


def merge_events(parts: Sequence[Events]) -> Events:
    """The events of independent loads as one series in order of time. Events of different loads never overlap."""
    # The smallest first, so that the largest are copied least often
    parts = sorted((part for part in parts if part.times_h.size), key=lambda part: part.times_h.size)
    if not parts:
        return Events(np.empty(0), np.empty(0, np.int64), np.empty(0), PULSE)
    if len(parts) == 1:
        return parts[0]
    distinct_shapes = list(dict.fromkeys(part.shapes for part in parts))
    # Where each part's shapes start among the joined ones
    offsets = dict(zip(distinct_shapes, accumulate(map(len, distinct_shapes), initial=0), strict=False))
    shapes = join_shapes(distinct_shapes)
    merged = parts[0]
    for part in parts[1:]:
        earlier = merged
        size = earlier.times_h.size + part.times_h.size
        merged = Events(np.empty(size), np.empty(size, np.int64), np.empty(size), shapes)
        _interleave(
            earlier.times_h,
            earlier.shape,
            earlier.factors,
            part.times_h,
            part.shape,
            part.factors,
            offsets[part.shapes],
            merged.times_h,
            merged.shape,
            merged.factors,
        )
    return merged


@kernel()
def _interleave(
    times_a: FloatArray,
    shape_a: IntArray,
    factors_a: FloatArray,
    times_b: FloatArray,
    shape_b: IntArray,
    factors_b: FloatArray,
    offset_b: int,
    times: FloatArray,
    shape: IntArray,
    factors: FloatArray,
) -> None:
    """Merge the events a and b by time into the last three arrays. `offset_b` is added to the shape indices of b."""
    a = np.uint64(0)
    b = np.uint64(0)
    for i in range(np.uint64(times.size)):
        if b == np.uint64(times_b.size) or (a < np.uint64(times_a.size) and times_a[a] <= times_b[b]):
            times[i], shape[i], factors[i] = times_a[a], shape_a[a], factors_a[a]
            a += np.uint64(1)
        else:
            times[i], shape[i], factors[i] = times_b[b], shape_b[b] + offset_b, factors_b[b]
            b += np.uint64(1)


@dataclass(frozen=True, eq=False)
class Clock:
    """How much of one load is due in each of a run of steps, which are hours unless said otherwise.

    The times of events that are drawn with it count those steps.
    """

    # Expected arrivals
    counts: FloatArray
    # Arrivals expected before the step, which tells a repeating history where it stands
    elapsed: FloatArray
    # Turns the source's own unit into bare stress, with the growth in weight
    scales: FloatArray

    def __getitem__(self, hours: slice | IntArray) -> "Clock":
        return Clock(self.counts[hours], self.elapsed[hours], self.scales[hours])

    def scaled(self, events: Events) -> Events:
        """The events in bare MPa: each one's factor is multiplied by the scale of the step in which it comes."""
        # With many events and one scale for all steps, looking up each event's step can be spared.
        steady = events.times_h.size > self.scales.size and (self.scales == self.scales[0]).all()
        scales = self.scales[0] if steady else self.scales[events.times_h.astype(np.int64)]
        return Events(events.times_h, events.shape, events.factors * scales, events.shapes)


@kernel()
def _spread_over_steps(gaps: FloatArray, counts: FloatArray, stretch: float) -> None:
    """Turn the `gaps` between arrivals, in place, into times in steps that expect `counts` arrivals each.

    `stretch` scales the gaps so that they add up to all the counts. The last gap is left unused.
    """
    step = np.uint64(0)
    last_step = np.uint64(counts.size - 1)
    # Expected arrivals since the start of the step
    position = 0.0
    for i in range(gaps.size - 1):
        position += gaps[i] * stretch
        while position >= counts[step] and step < last_step:
            position -= counts[step]
            step += np.uint64(1)
        gaps[i] = step + min(position / counts[step], 1 - 1e-9)


def poisson_times_h(rng: np.random.Generator, counts: FloatArray) -> FloatArray:
    """Sorted times of Poisson arrivals, given the number expected in each step."""
    total = counts.sum()
    gaps = rng.standard_exponential(rng.poisson(total) + 1)
    _spread_over_steps(gaps, counts, total / gaps.sum())
    return gaps[:-1]
