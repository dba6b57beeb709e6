"""How often the steel is at each temperature: all that the bond's sums need of the weather."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from simulate.fatigue.binned_hours import hours_in_bins
from simulate.inputs import DAYS_PER_YEAR, FloatArray, IntArray

STEP_C = 0.2
# A changing climate is followed in this many stages.
_STAGES = 7


@dataclass(frozen=True, eq=False)
class SteelHours:
    """How often the steel is at each temperature, in each stage of a changing climate.

    The climate changes evenly between the stages, and stays as it is after the last.
    """

    temperatures_c: FloatArray
    stage_years: FloatArray
    # Share of the days on which each hour has each temperature. Axes: stage, hour of the day, temperature.
    by_hour: FloatArray
    # The same in the first stage, by month and as a share of the whole year
    by_month: FloatArray
    # Indices into `temperatures_c`. Axes: stage, lowest or highest of the day, day.
    daily_extremes: IntArray

    @classmethod
    def of(cls, hourly_c: FloatArray, month: IntArray, change: tuple[float, FloatArray] | None = None) -> Self:
        """Sort hourly temperatures, with the axes year and hour, into bins of `STEP_C`.

        `month` gives each day's month from 1 to 12. For a climate that changes, `change` holds the year at which the
        change ends and the same weather as it would be then.
        """
        last_year, last_c = change or (0.0, hourly_c)
        ends_c = [hourly_c] if change is None else [hourly_c, last_c]
        lowest_bin = round(min(end_c.min() for end_c in ends_c) / STEP_C)
        highest_bin = round(max(end_c.max() for end_c in ends_c) / STEP_C)
        n_bins = highest_bin - lowest_bin + 2
        stage_shares = np.linspace(0, 1, _STAGES if change else 1)
        month_and_hour = (month[:, None] - 1) * 24 + np.arange(24)
        hours_by_stage = []
        extremes_by_stage = []
        for share in stage_shares:
            stage_c = hourly_c + share * (last_c - hourly_c) if share else hourly_c
            bins = (stage_c / STEP_C + (0.5 - lowest_bin)).astype(np.int32).reshape(-1, DAYS_PER_YEAR, 24)
            hours = hours_in_bins(bins, month_and_hour, 12 * 24, n_bins)
            hours_by_stage.append(hours.reshape(12, 24, n_bins))
            # With the days along the rows, the extremes are found much faster.
            bins_by_hour = bins.reshape(-1, 24).T.copy()
            extremes_by_stage.append((bins_by_hour.min(axis=0), bins_by_hour.max(axis=0)))
        shares_of_days = np.array(hours_by_stage) / (len(hourly_c) * DAYS_PER_YEAR)
        return cls(
            temperatures_c=STEP_C * (lowest_bin + np.arange(n_bins, dtype=np.float64)),
            stage_years=last_year * stage_shares,
            by_hour=shares_of_days.sum(axis=1),
            by_month=shares_of_days[0],
            daily_extremes=np.array(extremes_by_stage, np.int64),
        )

    @classmethod
    def held_at(cls, temperature_c: float) -> Self:
        """The hours of steel that is always at one temperature."""
        return cls(
            temperatures_c=np.array([temperature_c]),
            stage_years=np.zeros(1),
            by_hour=np.ones((1, 24, 1)),
            by_month=np.full((12, 24, 1), 1 / 12),
            daily_extremes=np.zeros((1, 2, 1), np.int64),
        )

    def days_over(self, levels: FloatArray, values: FloatArray) -> FloatArray:
        """The days a year on which a quantity passes each of the rising `levels`, with the axes stage and level.

        `values` gives the quantity at each of `temperatures_c`. A day counts at its lowest or highest temperature,
        whichever gives the larger value.
        """
        levels_passed_by_temperature = np.searchsorted(levels, values)
        levels_passed_by_day = levels_passed_by_temperature[self.daily_extremes].max(axis=1)
        n_days = levels_passed_by_day.shape[1]
        days_by_levels_passed = np.array(
            [np.bincount(stage, minlength=levels.size + 1) for stage in levels_passed_by_day]
        )
        # A day that passes a level passes every lower one too, so the days are summed from the top down.
        days_from_top = days_by_levels_passed[:, :0:-1].cumsum(axis=1)
        return np.asarray(days_from_top[:, ::-1] * (DAYS_PER_YEAR / n_days))
