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
    """In order of time, each a shape times a factor that is zero or more."""

    times_h: FloatArray
    shape: IntArray
    factors: FloatArray
    shapes: Shapes

    def where(self, keep: BoolArray | IntArray) -> "Events":
        return Events(self.times_h[keep], self.shape[keep], self.factors[keep], self.shapes)


def merge_events(parts: Sequence[Events]) -> Events:
    """Interleave independent loads. Events of different loads never overlap."""
    parts = [part for part in parts if part.times_h.size]
    if len(parts) < 2:
        return parts[0] if parts else Events(np.empty(0), np.empty(0, np.int64), np.empty(0), PULSE)
    distinct = list(dict.fromkeys(part.shapes for part in parts))
    offsets = dict(zip(distinct, accumulate(map(len, distinct), initial=0), strict=False))
    merged = parts[0].times_h, parts[0].shape, parts[0].factors
    for part in parts[1:]:
        size, before = merged[0].size + part.times_h.size, merged
        merged = np.empty(size), np.empty(size, np.int64), np.empty(size)
        _interleave(*before, part.times_h, part.shape, part.factors, offsets[part.shapes], *merged)
    return Events(*merged, join_shapes(distinct))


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
    a = b = np.uint64(0)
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
        steady = events.times_h.size > self.scales.size and (self.scales == self.scales[0]).all()
        scales = self.scales[0] if steady else self.scales[events.times_h.astype(np.int64)]
        return Events(events.times_h, events.shape, events.factors * scales, events.shapes)


@kernel()
def _spread_over_steps(gaps: FloatArray, counts: FloatArray, stretch: float) -> None:
    step, last_step, position = np.uint64(0), np.uint64(counts.size - 1), 0.0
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
