"""What one file says about one place, before it is joined to others and checked."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from climate_data.arrays import BoolArray, FloatArray, IntArray
from climate_data.readers.refusals import MONTHLY_VALUES, too_coarse
from simulate.facts.findings import Findings, about
from simulate.facts.messages import Message

Times = NDArray[np.datetime64]
Resolution = Literal["daily", "hourly"]
Medium = Literal["air", "steel"]

HOUR_S = 3600
DAY_S = 24 * HOUR_S
LONGEST_STEP_HOURS = 3
MJ_M2_DAY_PER_W_M2 = DAY_S / 1e6
TEMPERATURES = ("tmax_c", "tmin_c", "temperature_c")
# The temperatures that a record of each resolution needs
TEMPERATURES_OF = {"daily": ("tmax_c", "tmin_c"), "hourly": ("temperature_c",)}
RADIATION_OF = {"daily": "radiation_mj_m2", "hourly": "radiation_w_m2"}
FLAGGED = Message("weather.flagged", "flagged by the publisher")


@dataclass(frozen=True, eq=False)
class Stamps:
    """The time of each row of a file."""

    # As written, in whole seconds
    clock: Times
    # How far each is ahead of UTC, where that is known
    zone_s: IntArray | None = None

    def in_zone(self, seconds: int) -> "Stamps":
        """Return these stamps in a zone that is `seconds` ahead of UTC, unless they have a zone already."""
        if self.zone_s is not None:
            return self
        return Stamps(self.clock, np.full(len(self.clock), seconds))

    def are_all_at_midnight(self) -> bool:
        """Return whether no stamp has a time of day."""
        second_of_day = self.clock.astype(np.int64) % DAY_S
        return not second_of_day.any()


class DroppedRows(NamedTuple):
    """The rows of a file in which one quantity was set to missing, and why."""

    reason: Message
    quantity: str
    rows: BoolArray


@dataclass(eq=False)
class Readings:
    """The values of one file, a row for each stamp, and what the file says about them."""

    name: str
    format: Message
    stamps: Stamps
    resolution: Resolution
    # By the column names of `TemperatureRecord`, and in its units
    values: dict[str, FloatArray] = field(default_factory=dict)
    line_numbers: IntArray | None = None
    # The station's name, then any other names or numbers that it goes by
    station: tuple[str, ...] = ()
    # What stands above the header, which may name the place
    title: str = ""
    latitude_deg: float | None = None
    longitude_deg: float | None = None
    utc_offset_hours: float | None = None
    # A model's grid point, which no move of a station affects
    modelled: bool = False
    typical_year: bool = False
    # Measured on the member.
    of_steel: bool = False
    # The first stamps after a change of site or instrument
    breaks: list[np.datetime64] = field(default_factory=list)
    dropped: list[DroppedRows] = field(default_factory=list)
    # The options that bore on this file, out of those that only some formats take
    options_used: set[str] = field(default_factory=set)
    findings: Findings = field(default_factory=Findings)

    @property
    def medium(self) -> Medium:
        return "steel" if self.of_steel else "air"

    def assume(self, assumption: Message) -> None:
        """Record an assumption, with this file's name in front."""
        self.findings.assume(about(self.name, assumption))

    def assume_grid_cell(self) -> None:
        """Record that the values come from a weather model."""
        self.findings.assume(
            Message(
                "weather.grid-cell",
                "{file} holds a weather model's values for a grid cell, not a station's.",
                file=self.name,
            )
        )

    def drop(self, quantity: str, rows: BoolArray, reason: Message = FLAGGED) -> None:
        """Set a quantity to missing in these rows, and record those that had a value."""
        rows_with_value = rows & ~np.isnan(self.values[quantity])
        self.values[quantity] = np.where(rows_with_value, np.nan, self.values[quantity])
        self.dropped.append(DroppedRows(reason, quantity, rows_with_value))


def format_with_columns(file_format: Message, columns: list[str]) -> Message:
    """Return a format's name, followed by the columns or variables that were read."""
    return Message("weather.format-with-columns", "{format} ({columns})", format=file_format, columns=columns)


def line_of(file: str, line_number: int) -> Message:
    """Return the name of one line of a file, for an error."""
    return Message("weather.line", "{file}, line {line}", file=file, line=line_number)


def resolution_of(stamps: Stamps, file: str) -> Resolution:
    """Return "daily" or "hourly", from the usual step between stamps, and refuse any other step.

    Anything finer than hourly counts as hourly.
    """
    steps_s = np.diff(np.sort(stamps.clock.astype(np.int64)))
    steps_s = np.sort(steps_s[steps_s > 0])
    if not len(steps_s):
        return "daily"
    # A little below the median, because gaps make long steps
    usual_step_s = int(steps_s[int(0.4 * (len(steps_s) - 1))])
    hours = usual_step_s / HOUR_S
    if hours <= LONGEST_STEP_HOURS:
        return "hourly"
    if 20 <= hours <= 28:
        return "daily"
    if hours < 20:
        raise too_coarse(file, Message("weather.hours-apart", "readings {hours:.0f} hours apart", hours=hours))
    days = round(hours / 24)
    if 28 <= days <= 31:
        raise too_coarse(file, MONTHLY_VALUES)
    raise too_coarse(file, Message("weather.days-apart", "values {days} days apart", days=days))


def calendar_days(years: IntArray, months: IntArray, days: IntArray) -> Times:
    """Return midnight of each date, to the second. A date that does not exist is NaT."""
    valid = (years >= 1) & (years <= 9999) & (months >= 1) & (months <= 12) & (days >= 1) & (days <= 31)
    months_since_1970 = np.where(valid, (years - 1970) * 12 + months - 1, 0)
    month = months_since_1970.astype("datetime64[M]")
    day = month.astype("datetime64[D]") + np.where(valid, days - 1, 0).astype("timedelta64[D]")
    # 30 February has run over into March.
    valid &= day.astype("datetime64[M]") == month
    return np.where(valid, day.astype("datetime64[s]"), np.datetime64("NaT", "s"))


def new_years_days(years: IntArray) -> Times:
    """Return midnight of 1 January of each year."""
    return calendar_days(years, np.ones_like(years), np.ones_like(years))
