"""Meteostat's exports, and its bulk files, which have no header."""

import re
from dataclasses import replace

from climate_data.readers.general import Conventions, read_columns
from climate_data.readers.options import ReadOptions
from climate_data.readers.readings import Readings
from climate_data.tables.table import Table
from simulate.facts.messages import Message

_BULK_COLUMNS = {
    11: ["date", "tavg", "tmin", "tmax", "prcp", "snow", "wdir", "wspd", "wpgt", "pres", "tsun"],
    13: ["date", "hour", "temp", "dwpt", "rhum", "prcp", "snow", "wdir", "wspd", "wpgt", "pres", "tsun", "coco"],
}
_OWN_NAMES = ("dwpt", "rhum", "prcp", "wdir", "wspd", "wpgt", "pres", "tsun", "cldc", "coco")
_CONVENTIONS = Conventions(
    Message("meteostat.format", "Meteostat"),
    names={"max": ("tmax",), "min": ("tmin",), "mean": ("tavg",), "reading": ("temp",)},
    wind={"wspd": 1 / 3.6},
)


def is_meteostat(table: Table, options: ReadOptions) -> bool:
    """Return whether a table has Meteostat's headings, or has none and is shaped like its bulk files."""
    if table.layout.header_row is not None:
        # A file leaves out the columns that its station lacks.
        own_names = [name for name in _OWN_NAMES if table.find(name) is not None]
        has_its_names = len(own_names) >= 3 or table.find("temp_source") is not None
        return has_its_names and table.find("temp", "tavg", "tmax", "tmin") is not None
    user_names_columns = options.max_column or options.min_column or options.temperature_column
    starts_with_date = re.fullmatch(r"\d{4}-\d\d-\d\d", table.layout.body[0][0]) is not None
    return len(table.columns) in _BULK_COLUMNS and starts_with_date and not user_names_columns


def read_meteostat(table: Table, options: ReadOptions) -> Readings:
    """Return the readings of a Meteostat table, whose hours are in UTC, with a warning on its blended data."""
    is_bulk = table.layout.header_row is None
    if is_bulk:
        table = replace(table, columns=_BULK_COLUMNS[len(table.columns)])
    # The web site can also export F and mph.
    conventions = replace(_CONVENTIONS, wind={}) if options.unit == "F" else _CONVENTIONS
    readings = read_columns(table, options, conventions).readings
    if readings.resolution == "hourly" and options.stamps_in_utc is not False:
        readings.stamps = readings.stamps.in_zone(0)
    if is_bulk:
        readings.findings.assume(
            Message("meteostat.bulk", "{file} has no header, and was read as a Meteostat bulk file.", file=table.name)
        )
    readings.findings.warn(
        Message(
            "meteostat.blended",
            "Meteostat may blend stations and fill gaps from a model: its daily range for Tokyo is about 10 % "
            "below JMA's. Prefer the national weather service's own record.",
        )
    )
    return readings
