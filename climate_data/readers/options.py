"""What a user can say about a weather file that the file does not say itself."""

import re
from contextlib import suppress
from datetime import date
from typing import ClassVar, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, field_validator, model_validator

from climate_data.errors import ClimateError
from simulate.facts.messages import Message

Unit = Literal["C", "F", "K", "0.1C"]
DateOrder = Literal["day-first", "month-first", "year-first"]

COLUMN_OPTIONS = ("date_column", "max_column", "min_column", "temperature_column", "radiation_column", "wind_column")
_UNIT_NAMES = {"CELSIUS": "C", "℃": "C", "FAHRENHEIT": "F", "KELVIN": "K"}


def option(key: str) -> Message:
    """Return an option's name for use in a message: the scenario key, then the command-line flag."""
    return Message("weather.option", "{key} (--{flag})", key=key, flag=key.replace("_", "-"))


class ReadOptions(BaseModel):
    """How to read a weather file."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)
    of_steel: ClassVar[bool] = False
    beside_steel: ClassVar[bool] = False

    station: str | None = Field(
        None, min_length=1, description="Name or number of the station, in a file that has several"
    )
    unit: Unit | None = Field(None, description="Unit of the temperatures, where the file does not state it")
    start: date | None = Field(None, description="First day to use; a year means its 1 January")
    end: date | None = Field(None, description="Last day to use; a year means its 31 December")
    latitude_deg: float | None = Field(
        None, ge=-90, le=90, description="Latitude of the site, north positive; picks the nearest grid point"
    )
    longitude_deg: float | None = Field(None, ge=-180, le=360, description="Longitude of the site, east positive")
    utc_offset_hours: float | None = Field(
        None, ge=-12, le=14, description="Hours by which the site's standard time is ahead of UTC"
    )
    stamps_in_utc: bool | None = Field(
        None, description="Whether times that carry no zone are UTC and not local standard time"
    )
    date_order: DateOrder | None = Field(None, description="How to read a date such as 01/02/2024")
    sheet: str | None = Field(None, min_length=1, description="Sheet of a workbook")
    date_column: str | None = Field(None, min_length=1, description="Column of dates or time stamps")
    max_column: str | None = Field(None, min_length=1, description="Column of daily maximum temperatures")
    min_column: str | None = Field(None, min_length=1, description="Column of daily minimum temperatures")
    temperature_column: str | None = Field(None, min_length=1, description="Column of hourly temperatures")
    radiation_column: str | None = Field(
        None, min_length=1, description="Column of global radiation: W/m2, or MJ/m2 in a daily table"
    )
    wind_column: str | None = Field(None, min_length=1, description="Column of mean wind speed, m/s")

    @field_validator("station", "sheet", *COLUMN_OPTIONS, mode="before")
    @classmethod
    def _number_as_name(cls, value: object) -> object:
        """Return a whole number as text, since a station or a column may be given by its number."""
        return str(value) if type(value) is int else value

    @field_validator("unit", mode="before")
    @classmethod
    def _any_spelling(cls, value: object) -> object:
        """Return the short name of a unit that is spelt as "celsius" or "°F"."""
        if not isinstance(value, str):
            return value
        name = value.strip().upper().replace("°", "")
        return _UNIT_NAMES.get(name, name)

    @field_validator("start", "end", mode="before")
    @classmethod
    def _year_or_day(cls, value: object, info: ValidationInfo) -> object:
        """Return a day as a date. A year gives its first day for `start`, and its last for `end`."""
        if value is None or isinstance(value, date):
            return value
        match = re.fullmatch(r"(\d{4})(?:[-/.](\d{1,2})[-/.](\d{1,2}))?", str(value).strip())
        if match is not None:
            year, month, day = match.groups()
            if month is None:
                month, day = ("1", "1") if info.field_name == "start" else ("12", "31")
            with suppress(ValueError):
                return date(int(year), int(month), int(day))
        raise ClimateError(
            Message(
                "weather.not-a-year-or-day",
                "{value} is not a year or a day: write it as 1984 or 1984-04-01",
                value=str(value),
            )
        )

    @model_validator(mode="after")
    def _consistent_reading(self) -> Self:
        """Refuse options that contradict one another."""
        if self.start and self.end and self.start > self.end:
            raise ClimateError(
                Message(
                    "weather.start-after-end",
                    "start ({start}) is after end ({end}): swap them",
                    start=self.start,
                    end=self.end,
                )
            )
        if self.temperature_column and (self.max_column or self.min_column):
            raise ClimateError(
                Message(
                    "weather.hourly-and-daily-columns",
                    "give temperature_column for hourly data or max_column and min_column for daily, not both",
                )
            )
        if self.max_column and self.max_column == self.min_column:
            raise ClimateError(
                Message("weather.same-column", "max_column and min_column name the same column: name one for each")
            )
        return self


class SteelOptions(ReadOptions):
    """How to read a file of the steel's own temperature."""

    of_steel: ClassVar[bool] = True


class AirOptions(ReadOptions):
    """How to read the air in a logger's file, which is known to hold the steel too."""

    beside_steel: ClassVar[bool] = True
