"""Filling of short gaps. Interpolation would flatten the daily cycle, so it is borrowed from nearby days."""

import numpy as np

from climate_data.arrays import BoolArray, FloatArray, IntArray

LONGEST_FILLED_DAYS = 7
LONGEST_INTERPOLATED_HOURS = 2
_FARTHEST_DONOR_DAYS = 30


def runs(mask: BoolArray) -> tuple[IntArray, IntArray]:
    """Return the starts and the (exclusive) ends of the runs of true values."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return edges[::2], edges[1::2]


def in_short_run(mask: BoolArray, longest: int) -> BoolArray:
    """Return a mask of the true values that lie in a run of at most `longest`."""
    starts, ends = runs(mask)
    lengths = ends - starts
    is_in_short_run = np.zeros_like(mask)
    is_in_short_run[mask] = np.repeat(lengths <= longest, lengths)
    return is_in_short_run


def fill_days(tmin_c: FloatArray, tmax_c: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return copies of daily extremes with short gaps filled.

    The middle of a day's extremes is interpolated, and its range is that of a day before the gap.
    """
    is_missing = np.isnan(tmin_c + tmax_c)
    known_days = np.flatnonzero(~is_missing)
    gap_days = np.flatnonzero(in_short_run(is_missing, LONGEST_FILLED_DAYS))
    donor_days = _mirrored_days(gap_days, known_days)
    range_c = tmax_c[donor_days] - tmin_c[donor_days]
    middle_c = np.interp(gap_days, known_days, (tmin_c[known_days] + tmax_c[known_days]) / 2)

    # An extreme that was recorded stays, and the other one lies the borrowed range from it.
    recorded_min_c = tmin_c[gap_days]
    recorded_max_c = tmax_c[gap_days]
    estimated_min_c = np.where(np.isnan(recorded_max_c), middle_c - range_c / 2, recorded_max_c - range_c)
    filled_min_c = tmin_c.copy()
    filled_min_c[gap_days] = np.where(np.isnan(recorded_min_c), estimated_min_c, recorded_min_c)
    filled_max_c = tmax_c.copy()
    filled_max_c[gap_days] = np.where(np.isnan(recorded_max_c), filled_min_c[gap_days] + range_c, recorded_max_c)
    return filled_min_c, filled_max_c


def _mirrored_days(gap_days: IntArray, known_days: IntArray) -> IntArray:
    """Return a known day for each day of a gap: for its n-th day, the n-th known day before the gap.

    Where the record has too few days before the gap, the count turns round at the record's start.
    """
    # A position in `known_days`, as `mirrored` is
    last_before_gap = np.maximum(np.searchsorted(known_days, gap_days) - 1, 0)
    days_into_gap = np.abs(gap_days - known_days[last_before_gap])
    mirrored = np.abs(last_before_gap + 1 - days_into_gap)
    return known_days[np.minimum(mirrored, len(known_days) - 1)]


def interpolate_hours(values: FloatArray) -> FloatArray:
    """Return a copy of hourly values with straight lines across gaps too brief to hide much of a daily cycle."""
    filled = values.copy()
    is_missing = np.isnan(values)
    if not is_missing.all():
        gap_hours = np.flatnonzero(in_short_run(is_missing, LONGEST_INTERPOLATED_HOURS))
        filled[gap_hours] = np.interp(gap_hours, np.flatnonzero(~is_missing), values[~is_missing])
    return filled


def borrow_hours(temperature_c: FloatArray) -> FloatArray:
    """Return hourly values with short gaps filled by the same hours of nearby days, tilted to meet both ends."""
    filled_c = temperature_c.copy()
    for start, end in zip(*runs(np.isnan(temperature_c)), strict=True):
        if end - start > 24 * LONGEST_FILLED_DAYS:
            continue
        # The gap, and the reading on each side of it
        hours = np.arange(max(start - 1, 0), min(end + 1, len(filled_c)))
        donor_c = _nearest_complete(temperature_c, hours)
        if donor_c is None:
            continue
        offset_c = temperature_c[hours] - donor_c
        is_recorded = ~np.isnan(offset_c)
        tilted_c = donor_c + np.interp(hours, hours[is_recorded], offset_c[is_recorded])
        filled_c[start:end] = tilted_c[~is_recorded]
    return filled_c


def _nearest_complete(values: FloatArray, hours: IntArray) -> FloatArray | None:
    """Return the values at `hours` shifted by the fewest whole days that avoid all gaps, or None if that is far."""
    for days in range(1, _FARTHEST_DONOR_DAYS + 1):
        for shift_hours in (-24 * days, 24 * days):
            if hours[0] + shift_hours < 0 or hours[-1] + shift_hours >= len(values):
                continue
            donor = values[hours + shift_hours]
            if not np.isnan(donor).any():
                return donor
    return None
