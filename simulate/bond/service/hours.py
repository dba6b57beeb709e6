"""How often the steel is at each temperature: all that the bond's sums need of the weather."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from simulate.inputs import DAYS_PER_YEAR, FloatArray, IntArray

STEP_C = 0.2
# A changing climate is followed in this many stages.
_STAGES = 7


@dataclass(frozen=True, eq=False)
class SteelHours:
    """In each stage of the climate. It changes evenly between them, and stays as it is after the last."""

    temperatures_c: FloatArray
    stage_years: FloatArray
    # Share of the days on which each hour has each temperature. Axes: stage, hour of the day, temperature.
    by_hour: FloatArray
    # The same in the first stage, by month and as a share of the whole year
    by_month: FloatArray
    # Places in `temperatures_c` of each day's lowest and highest. Axes: stage, the two, day.
    daily_extremes: IntArray

    @classmethod
    def of(cls, hourly_c: FloatArray, month: IntArray, change: tuple[float, FloatArray] | None = None) -> Self:
        """From whole years, one a row, and each day's month. `change` is a later year and the same weather then."""
        last_year, last_c = change or (0.0, hourly_c)
        ends_c = [hourly_c] if change is None else [hourly_c, last_c]
        lowest, highest = (
            round(pick(map(pick_one, ends_c)) / STEP_C) for pick, pick_one in ((min, np.min), (max, np.max))
        )
        size, shares = highest - lowest + 2, np.linspace(0, 1, _STAGES if change else 1)
        cells = ((month[:, None] - 1) * 24 + np.arange(24)) * size
        counts, extremes = [], []
        for share in shares:
            stage_c = hourly_c + share * (last_c - hourly_c) if share else hourly_c
            places = (stage_c / STEP_C + (0.5 - lowest)).astype(np.int32).reshape(-1, DAYS_PER_YEAR, 24)
            counts.append(np.bincount((places + cells).ravel(), minlength=12 * 24 * size).reshape(12, 24, size))
            by_hour = places.reshape(-1, 24).T.copy()
            extremes.append((by_hour.min(axis=0), by_hour.max(axis=0)))
        by_month = np.array(counts) / (len(hourly_c) * DAYS_PER_YEAR)
        temperatures_c = STEP_C * (lowest + np.arange(size, dtype=np.float64))
        return cls(temperatures_c, last_year * shares, by_month.sum(axis=1), by_month[0], np.array(extremes, np.int64))

    @classmethod
    def held_at(cls, temperature_c: float) -> Self:
        by_month = np.full((12, 24, 1), 1 / 12)
        return cls(np.array([temperature_c]), np.zeros(1), np.ones((1, 24, 1)), by_month, np.zeros((1, 2, 1), np.int64))

    def days_over(self, levels: FloatArray, values: FloatArray) -> FloatArray:
        """Days a year at whose lowest or highest temperature a value passes each rising level, by stage."""
        passed = np.searchsorted(levels, values)[self.daily_extremes].max(axis=1)
        counts = np.array([np.bincount(stage, minlength=levels.size + 1) for stage in passed])
        return np.asarray(counts[:, :0:-1].cumsum(axis=1)[:, ::-1] * (DAYS_PER_YEAR / passed.shape[1]))
