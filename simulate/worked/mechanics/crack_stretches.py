"""A crack's growth, cut into a few stretches that can each be worked at one length."""

from dataclasses import dataclass, replace

import numpy as np

from simulate.fatigue.crack_growth import CrackLaw
from simulate.inputs import FloatArray
from simulate.life.design import DesignDamage
from simulate.life.stretches import stretch_from
from simulate.life.yearly_sums import yearly_sums

_MOST_STRETCHES = 8


@dataclass(frozen=True, eq=False)
class Stretches:
    """Each array has one value for each stretch, but `ends_mm` has one more. Stress intensities are in MPa m^0.5."""

    ends_mm: FloatArray
    times_years: FloatArray
    rates_mm_per_year: FloatArray
    # The half-length at which the crack grows at the stretch's mean rate. The values below are those at that length.
    worked_at_mm: FloatArray
    intensity_per_mpa: FloatArray
    cycles_per_year: FloatArray
    # The constant range and threshold of stress intensity that give the same growth in as many cycles
    delta_k: FloatArray
    threshold_k: FloatArray


def _cycles_over_threshold(design: DesignDamage, law: CrackLaw, threshold_powers: FloatArray) -> FloatArray:
    """How many of the first year's cycles pass their threshold, at each length of the crack's path.

    `threshold_powers` is the sum of those cycles' thresholds, each to the law's exponent. It gives their number if all
    have the base threshold. Otherwise they are counted again, and that number is their upper bound.
    """
    path = law.path
    if_all_at_base = threshold_powers / max(path.base_threshold, 1e-9) ** path.exponent
    if path.held_open and path.base_threshold:
        return if_all_at_base
    # With an exponent of 0, the sum of the ranges' powers is their number.
    counting_law = CrackLaw(replace(path, exponent=0.0))
    sums = yearly_sums(design.model, counting_law, stretch_from(design.model, 0))[-1, 0]
    counted = np.cumsum(sums[: threshold_powers.size])
    within_bound = (counted < if_all_at_base) | (if_all_at_base == 0)
    return np.where((counted > 0) & within_bound, counted, if_all_at_base)


def stretches_of(design: DesignDamage, law: CrackLaw, years: FloatArray, lengths_mm: FloatArray) -> Stretches:
    """Cut the first year's growth curve, which has these half-lengths after these years, into a few stretches."""
    path = law.path
    ends = np.unique(np.linspace(0, years.size - 1, _MOST_STRETCHES + 1).round().astype(np.int64))
    ends_mm = lengths_mm[ends]
    mean_rates_mm_per_year = np.diff(ends_mm) / np.diff(years[ends])

    middles_mm = (lengths_mm[1:] + lengths_mm[:-1]) / 2
    rates_at_middles = np.maximum.accumulate(np.diff(lengths_mm) / np.diff(years))
    worked_at_mm = np.interp(mean_rates_mm_per_year, rates_at_middles, middles_mm)
    worked_at_mm = np.clip(worked_at_mm, ends_mm[:-1], ends_mm[1:])

    def at_worked_lengths(along_path: FloatArray) -> FloatArray:
        return np.interp(worked_at_mm, path.half_lengths_mm, along_path)

    new_range_powers, new_threshold_powers = np.split(design.first_year[-1], 2)
    powers_along_path = np.cumsum(new_threshold_powers)
    counts = np.maximum(at_worked_lengths(_cycles_over_threshold(design, law, powers_along_path)), 1e-12)
    threshold_powers = np.maximum(at_worked_lengths(powers_along_path), 0)
    delta_k_powers = at_worked_lengths(path.intensity_per_mpa**path.exponent * np.cumsum(new_range_powers))
    # Worked forward from the tallied cycles, and not through the law's own code, so that the two can disagree
    rates_mm_per_year = 1000 * path.coefficient * np.maximum(delta_k_powers - threshold_powers, 1e-300)
    return Stretches(
        ends_mm=ends_mm,
        times_years=np.diff(ends_mm) / rates_mm_per_year,
        rates_mm_per_year=rates_mm_per_year,
        worked_at_mm=worked_at_mm,
        intensity_per_mpa=at_worked_lengths(path.intensity_per_mpa),
        cycles_per_year=counts,
        delta_k=(delta_k_powers / counts) ** (1 / path.exponent),
        threshold_k=(threshold_powers / counts) ** (1 / path.exponent),
    )
