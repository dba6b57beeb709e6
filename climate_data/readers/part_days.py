"""Maxima and minima of parts of a day, such as the 12 hours to 09:00 and to 21:00, joined into those of days."""

from typing import Literal

import numpy as np
import pandas as pd

from climate_data.readers.readings import DAY_S, HOUR_S, LONGEST_STEP_HOURS, Readings, Stamps
from simulate.facts.messages import Message

_EXTREMES: dict[str, Literal["max", "min"]] = {"tmax_c": "max", "tmin_c": "min"}


def parts_of_a_day(stamps: Stamps) -> int | None:
    """Return how many rows a day has, where they are too far apart to be hourly readings. Otherwise None."""
    steps_s = np.diff(np.unique(stamps.clock).astype(np.int64)).astype(np.int64)
    if not steps_s.size:
        return None
    usual_step_s = int(np.quantile(steps_s, 0.4, method="lower"))
    is_part_of_day = LONGEST_STEP_HOURS * HOUR_S < usual_step_s < DAY_S and DAY_S % usual_step_s == 0
    return DAY_S // usual_step_s if is_part_of_day else None


def join_into_days(readings: Readings, parts: int) -> None:
    """Give each day the highest maximum and the lowest minimum of its `parts` rows. With fewer, it is missing.

    A row belongs to the day of its stamp, and the first row of each day holds the day's values.
    """
    clock = readings.stamps.clock
    days = clock.astype("datetime64[D]")
    is_first_of_day = ~pd.Series(days).duplicated().to_numpy()
    for quantity, extreme in _EXTREMES.items():
        if quantity not in readings.values:
            continue
        values = pd.Series(readings.values[quantity])
        known_stamps = pd.Series(clock).where(values.notna())
        is_whole = known_stamps.groupby(days).transform("nunique").to_numpy() >= parts
        of_day = values.groupby(days).transform(extreme).to_numpy()
        readings.drop(quantity, is_first_of_day & ~is_whole, Message("weather.part-of-day", "of incomplete days"))
        readings.values[quantity] = np.where(is_first_of_day & is_whole, of_day, np.nan)
    readings.stamps = Stamps(days.astype("datetime64[s]"))
    readings.assume(
        Message(
            "weather.parts-joined",
            "each day was given the highest maximum and the lowest minimum of its {parts} rows. "
            "Any sun and wind were not used.",
            parts=parts,
        )
    )
