"""The [climate] and [member_temperature] tables of a scenario."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from climate_data.errors import ClimateError
from climate_data.hourly.warming import Warming
from climate_data.readers import is_series
from climate_data.readers.options import ReadOptions
from climate_data.sites.stations import NEAREST, folded, station_named
from climate_data.steel.heat_balance import HeatBalance
from climate_data.steel.models import FactorModel, MeasuredSteel, MemberTemperature
from simulate.facts.messages import Message

__all__ = ["ClimateInput", "FactorModel", "HeatBalance", "MeasuredSteel", "MemberTemperature", "Warming"]

_Path = Annotated[str, Field(min_length=1)]
_Paths = Annotated[tuple[_Path, ...], Field(min_length=1)]
_RangeAndCount = tuple[Annotated[float, Field(gt=0, le=120)], Annotated[float, Field(ge=0, le=10_000)]]
_MonthlyMean = Annotated[float, Field(ge=-70, le=50)]
_SOURCE_KEYS = ("file", "series", "site", "ranges_c", "monthly_max_c")
PLACE_KEYS = ("latitude_deg", "longitude_deg", "utc_offset_hours")


def _is_data(value: object) -> bool:
    """Return whether a value is a pandas or xarray series, or a TemperatureRecord."""
    # A record is told by its fields, as importing its class would import pandas.
    return is_series(value) or (hasattr(value, "daily") and hasattr(value, "reading_extremes_c"))


class ClimateInput(ReadOptions):
    """Where the air temperature comes from."""

    file: _Path | _Paths | None = Field(None, description="Weather file, or a list of files to join")
    series: str | None = Field(
        None, repr=False, description="From Python: a pandas or xarray series, or a TemperatureRecord, stored as text"
    )
    site: _Path | None = Field(
        None,
        description='A built-in station, "nearest" to latitude_deg and longitude_deg, or a fitted site file',
    )
    ranges_c: tuple[_RangeAndCount, ...] | None = Field(
        None, min_length=1, description="Pairs of air temperature range and cycles a year"
    )
    monthly_max_c: tuple[_MonthlyMean, ...] | None = Field(
        None, min_length=12, max_length=12, description="Mean daily maximum of each month, from January"
    )
    monthly_min_c: tuple[_MonthlyMean, ...] | None = Field(
        None, min_length=12, max_length=12, description="Mean daily minimum of each month, from January"
    )
    day_to_day_sd_c: float | None = Field(
        None,
        ge=0.2,
        le=8,
        description="With monthly means: standard deviation of the daily mean about its seasonal value",
    )
    model: Literal["replay", "resample", "synthetic"] | None = Field(
        None, description="A file's years in order, drawn at random (a file's default), or a fitted generator"
    )
    warming: Warming | None = Field(None, description="Change of climate over the years")
    cold_margin_c: float | None = Field(None, ge=0, le=40, description="Lowers the steel's cold design extreme")
    hot_margin_c: float | None = Field(None, ge=0, le=40, description="Raises the steel's hot design extreme")

    @model_validator(mode="before")
    @classmethod
    def _stores_a_series(cls, table: Any) -> Any:
        """Return the table with a series from Python packed as text. It may stand for the table, or for its file."""
        if _is_data(table):
            table = {"series": table}
        if not isinstance(table, dict):
            return table
        if _is_data(table.get("file")) and table.get("series") is None:
            table = dict(table)
            table["series"] = table.pop("file")
        series = table.get("series")
        if _is_data(series):
            from climate_data.stored_series import packed

            return table | {"series": packed(table["series"])}
        if not isinstance(series, str | None):
            raise ClimateError(
                Message(
                    "climate.series-without-dates",
                    "series needs its dates; give a pandas or xarray series with a time index",
                )
            )
        return table

    @property
    def has_record(self) -> bool:
        """Whether the temperatures were measured, and are not generated or a table of ranges."""
        return self.file is not None or self.series is not None

    @model_validator(mode="after")
    def _keys_fit_together(self) -> Self:
        self._refuse_idle_keys(self._only_source())
        self._check_place()
        self._check_ranges()
        self._check_monthly_means()
        return self

    def _only_source(self) -> str:
        """Return the key that gives the temperatures. Raises ClimateError unless there is exactly one."""
        if (self.monthly_max_c is None) != (self.monthly_min_c is None):
            raise ClimateError(
                Message("climate.half-of-means", "monthly_max_c and monthly_min_c go together; give both")
            )
        sources = [key for key in _SOURCE_KEYS if getattr(self, key) is not None]
        if not sources:
            raise ClimateError(
                Message(
                    "climate.no-source",
                    "no source of temperature; give one of file, site, ranges_c, or monthly_max_c with monthly_min_c",
                )
            )
        if len(sources) > 1:
            raise ClimateError(
                Message(
                    "climate.several-sources",
                    "{keys:and} are given together; give one of file, site, ranges_c, "
                    "or monthly_max_c with monthly_min_c",
                    keys=sources,
                )
            )
        return sources[0]

    def _refuse_idle_keys(self, source: str) -> None:
        """Refuse a key that would be ignored where the key `source` gives the temperatures."""
        idle_keys = []
        if source != "monthly_max_c":
            idle_keys.append("day_to_day_sd_c")
        if not self.has_record:
            idle_keys += [key for key in ReadOptions.model_fields if key not in PLACE_KEYS]
        if source == "ranges_c":
            idle_keys += [*PLACE_KEYS, "model", "warming"]
        for key in idle_keys:
            if getattr(self, key) is not None:
                raise ClimateError(
                    Message("climate.idle-key", "{key} has no effect with {source}; remove it", key=key, source=source)
                )
        if not self.has_record and self.model not in (None, "synthetic"):
            raise ClimateError(
                Message(
                    "climate.model-needs-record",
                    'model = "{model}" needs a record; give file, or use model = "synthetic"',
                    model=self.model,
                )
            )

    def _check_place(self) -> None:
        """Refuse a place that is not enough to find the nearest station, or to set solar noon."""
        has_position = self.latitude_deg is not None and self.longitude_deg is not None
        site = self.site or ""
        is_nearest = folded(site) == NEAREST
        if is_nearest and not has_position:
            raise ClimateError(
                Message(
                    "climate.nearest-needs-place",
                    'site = "nearest" needs the place; add latitude_deg and longitude_deg',
                )
            )
        if self.has_record:
            return
        # The longitude then serves to find the distance to a built-in station, whose time zone is known.
        if has_position and (is_nearest or station_named(site)):
            return
        if (self.longitude_deg is None) != (self.utc_offset_hours is None):
            raise ClimateError(
                Message(
                    "climate.half-of-noon",
                    "longitude_deg and utc_offset_hours set solar noon together; give both or neither",
                )
            )

    def _check_ranges(self) -> None:
        """Refuse a table of ranges in which every count is 0."""
        if self.ranges_c is not None and not any(count for _, count in self.ranges_c):
            raise ClimateError(
                Message("climate.no-cycles", "ranges_c has no cycles; each pair is a range in C and its cycles a year")
            )

    def _check_monthly_means(self) -> None:
        """Refuse a month whose mean daily range is not that of real weather."""
        if self.monthly_max_c is None or self.monthly_min_c is None:
            return
        for month, (max_c, min_c) in enumerate(zip(self.monthly_max_c, self.monthly_min_c, strict=True), start=1):
            if not 0.5 <= max_c - min_c <= 30:
                raise ClimateError(
                    Message(
                        "climate.odd-monthly-range",
                        "month {month}: monthly_max_c ({max_c:g}) must be 0.5 to 30 C above monthly_min_c "
                        "({min_c:g}); give the means of the daily maxima and minima, in C",
                        month=month,
                        max_c=max_c,
                        min_c=min_c,
                    )
                )
