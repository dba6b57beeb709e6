"""The Deutscher Wetterdienst's daily, hourly and ten-minute climate products."""

from climate_data.readers.general import Conventions, read_columns
from climate_data.readers.options import ReadOptions
from climate_data.readers.readings import Readings
from climate_data.readers.refusals import MONTHLY_OR_YEARLY_VALUES, too_coarse
from climate_data.tables.table import Table
from simulate.facts.messages import Message

# TGK and TM5_10 are 5 cm above the ground, and are left alone.
_CONVENTIONS = Conventions(
    Message("dwd.format", "DWD"),
    "C",
    {
        "max": ("txk", "lufttemperatur_maximum"),
        "min": ("tnk", "lufttemperatur_minimum"),
        "mean": ("tmk",),
        "reading": ("tt_tu", "tt_10", "tt", "lufttemperatur"),
    },
    wind={"fm": 1},
)


def is_dwd(table: Table) -> bool:
    """Return whether a table has DWD's column of dates."""
    return table.find("mess_datum", "mess datum", "mess_datum_beginn") is not None


def read_dwd(table: Table, options: ReadOptions) -> Readings:
    """Return the readings of a DWD table, whose hours are in UTC and whose stations are at UTC+1."""
    if table.find("mess_datum_beginn") is not None:
        raise too_coarse(table.name, MONTHLY_OR_YEARLY_VALUES)
    readings = read_columns(table, options, _CONVENTIONS).readings
    readings.utc_offset_hours = 1
    if readings.resolution == "hourly" and options.stamps_in_utc is not False:
        readings.stamps = readings.stamps.in_zone(0)
        readings.assume(
            Message(
                "dwd.times-in-utc",
                "DWD's times were taken as UTC. Older records are in Central European Time, "
                "which shifts them by an hour and leaves the ranges as they are.",
            )
        )
    return readings
