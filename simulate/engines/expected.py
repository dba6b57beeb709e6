"""The expected damage of the vehicles that the condensed engine does not draw, each counted by itself.

Temperature changes it only as a mean stress.
"""

import numpy as np

from simulate.assessment.response import Response
from simulate.engines.temperature import TemperatureCurve
from simulate.engines.three_cases import thermal_stress_mpa
from simulate.fatigue.counting import Cycles
from simulate.fatigue.law import Tallier
from simulate.inputs import HOURS_PER_YEAR, FloatArray, IntArray
from simulate.results.base import CASES
from simulate.traffic.schedule import Traffic
from simulate.traffic.spectrum import live_terms, sums_at_scales, tallied

# The thermal stress is looked at every so many hours, which passes through all hours of the week.
_STRIDE_H = 11
# Levels of thermal stress at which the cycles are tallied: as many as this number of cycles in all allows
_WORK, _FEWEST_LEVELS, _MOST_LEVELS = 100_000, 24, 128
_SCALE_KNOTS = 3
_FAR_MPA = 1e4


def _time_at_levels(
    stress_mpa: FloatArray, weights: FloatArray, levels: int, shift: float
) -> tuple[FloatArray, FloatArray]:
    """Evenly spaced levels, and each year's share of arrivals at each, from samples with the axes year and hour."""
    step_mpa = max(float(np.ptp(stress_mpa)), 1e-9) / (levels - 2)
    lowest_mpa = stress_mpa.min() - shift * step_mpa
    places = (stress_mpa - lowest_mpa) / step_mpa
    below = places.astype(np.int64)
    upper = (places - below) * weights
    cells, size = (below + levels * np.arange(len(below))[:, None]).ravel(), levels * len(below)
    time = np.bincount(cells, (weights - upper).ravel(), size) + np.bincount(cells + 1, upper.ravel(), size)[:size]
    time = time.reshape(-1, levels)
    return lowest_mpa + step_mpa * np.arange(levels), time / time.sum(axis=1, keepdims=True)


def _thermal_change(
    cycles: Cycles,
    load: Traffic,
    response: Response,
    tallier: Tallier,
    temperature: TemperatureCurve,
    years: IntArray,
    shift: float,
) -> FloatArray | float:
    """What the thermal stress, as a mean stress, adds to an arrival's sums in each year."""
    factor, dead_mpa = live_terms(response, "without_thermal")
    scales = load.scale_in(years)
    # A mean stress only ever counts in one direction, so there is nothing to do if its extremes make no difference.
    low, high = (tallied(tallier, cycles, factor * scales.max(), far) for far in (-_FAR_MPA, _FAR_MPA))
    if (low == high).all():
        return 0.0
    knots = np.unique(np.geomspace(scales.min(), scales.max(), _SCALE_KNOTS)) if load.weight_growth else scales[:1]
    hours = np.arange(int(shift * _STRIDE_H), HOURS_PER_YEAR, _STRIDE_H)
    met_c = temperature.at(np.add.outer(HOURS_PER_YEAR * np.arange(float(years.size)), hours).ravel())
    stress_mpa = thermal_stress_mpa(response, met_c.reshape(years.size, -1))
    weights = load.busyness(HOURS_PER_YEAR * years[:, None] + hours)
    levels = int(np.clip(_WORK / max(cycles.counts.size, 1), _FEWEST_LEVELS, _MOST_LEVELS))
    levels_mpa, time = _time_at_levels(stress_mpa, weights, levels, shift)
    change = 0.0
    for knot, own in zip(knots, np.eye(knots.size), strict=True):
        base = tallied(tallier, cycles, factor * knot, dead_mpa)
        at_levels = np.array([tallied(tallier, cycles, factor * knot, level) for level in levels_mpa.tolist()])
        change += (np.interp(scales, knots, own) * (scales / knot) ** 3)[:, None] * (time @ (at_levels - base))
    return change


def expected_by_case(
    cycles: Cycles,
    load: Traffic,
    response: Response,
    tallier: Tallier,
    temperature: TemperatureCurve | None,
    years: IntArray,
    shift: float,
) -> FloatArray:
    """The sums of a load whose arrivals each have `cycles`, with the axes case, year and term.

    `shift`, from 0 to 1, moves the hours and levels that are looked at. Drawn at random, it leaves them no bias.
    """
    scales = load.scale_in(years)
    bare, without = (sums_at_scales(tallier, cycles, scales, *live_terms(response, case)) for case in CASES[:2])
    change = 0.0 if temperature is None else _thermal_change(cycles, load, response, tallier, temperature, years, shift)
    return np.array([bare, without, without + change]) * load.per_year_in(years)[:, None]
