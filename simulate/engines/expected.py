"""The expected damage of the vehicles that the condensed engine does not draw, each counted by itself.

Temperature changes it only as a mean stress.
"""

import numpy as np

from simulate.assessment.response import Response
from simulate.engines.temperature import TemperatureCurve
from simulate.engines.three_cases import thermal_stress_mpa
from simulate.fatigue.binned_hours import hours_shared_between_levels
from simulate.fatigue.counting import Cycles
from simulate.fatigue.law import Tallier
from simulate.inputs import HOURS_PER_YEAR, FloatArray, IntArray
from simulate.traffic.schedule import Traffic
from simulate.traffic.spectrum import live_terms, sums_at_scales, tallied

# The thermal stress is looked at every so many hours, which passes through all hours of the week.
_STRIDE_H = 11
# Levels of thermal stress at which the cycles are tallied: as many as this number of cycles in all allows
_WORK = 100_000
_FEWEST_LEVELS = 24
_MOST_LEVELS = 128
# Under growth in weight, the cycles are tallied at this many scales, and interpolated between them.
_SCALE_KNOTS = 3
# A mean stress beyond any real one
_FAR_MPA = 1e4


def _time_at_levels(
    stress_mpa: FloatArray, weights: FloatArray, levels: int, shift: float
) -> tuple[FloatArray, FloatArray]:
    """Evenly spaced levels of stress in MPa, and the share of arrivals at each, with the axes year and level.

    `stress_mpa` and the traffic's `weights` have the axes year and hour. `shift`, from 0 to 1, lowers the levels by
    that share of their spacing.
    """
    step_mpa = max(float(np.ptp(stress_mpa)), 1e-9) / (levels - 2)
    lowest_mpa = stress_mpa.min() - shift * step_mpa
    places = (stress_mpa - lowest_mpa) / step_mpa
    arrivals = hours_shared_between_levels(places, levels, weights)
    levels_mpa = lowest_mpa + step_mpa * np.arange(levels)
    return levels_mpa, arrivals / arrivals.sum(axis=1, keepdims=True)


def _thermal_change(
    cycles: Cycles,
    load: Traffic,
    response: Response,
    tallier: Tallier,
    temperature: TemperatureCurve,
    years: IntArray,
    shift: float,
) -> FloatArray | float:
    """What the thermal stress, as a mean stress, adds to the sums of one arrival, with the axes year and term."""
    live_factor, dead_mpa = live_terms(response, "without_thermal")
    scales = load.scale_in(years)
    # A mean stress only ever counts in one direction, so there is nothing to do if its extremes make no difference.
    in_compression = tallied(tallier, cycles, live_factor * scales.max(), -_FAR_MPA)
    in_tension = tallied(tallier, cycles, live_factor * scales.max(), _FAR_MPA)
    if (in_compression == in_tension).all():
        return 0.0

    hours = np.arange(int(shift * _STRIDE_H), HOURS_PER_YEAR, _STRIDE_H)
    times_h = np.add.outer(HOURS_PER_YEAR * np.arange(float(years.size)), hours)
    temperatures_c = temperature.at(times_h.ravel()).reshape(times_h.shape)
    stress_mpa = thermal_stress_mpa(response, temperatures_c)
    busyness = load.busyness(HOURS_PER_YEAR * years[:, None] + hours)
    levels = int(np.clip(_WORK / max(cycles.counts.size, 1), _FEWEST_LEVELS, _MOST_LEVELS))
    levels_mpa, shares_at_levels = _time_at_levels(stress_mpa, busyness, levels, shift)

    knots = np.unique(np.geomspace(scales.min(), scales.max(), _SCALE_KNOTS)) if load.weight_growth else scales[:1]
    change = 0.0
    for knot, one_at_knot in zip(knots, np.eye(knots.size), strict=True):
        at_dead_stress = tallied(tallier, cycles, live_factor * knot, dead_mpa)
        at_levels = np.array([tallied(tallier, cycles, live_factor * knot, level) for level in levels_mpa.tolist()])
        change_at_knot = shares_at_levels @ (at_levels - at_dead_stress)
        # Damage grows about as the cube of the scale, so only what differs from that is interpolated.
        yearly_weights = np.interp(scales, knots, one_at_knot) * (scales / knot) ** 3
        change += yearly_weights[:, None] * change_at_knot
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
    bare = sums_at_scales(tallier, cycles, scales, *live_terms(response, "bare"))
    without_thermal = sums_at_scales(tallier, cycles, scales, *live_terms(response, "without_thermal"))
    with_thermal = without_thermal
    if temperature is not None:
        with_thermal = without_thermal + _thermal_change(cycles, load, response, tallier, temperature, years, shift)
    per_arrival = np.array([bare, without_thermal, with_thermal])
    return per_arrival * load.per_year_in(years)[:, None]
