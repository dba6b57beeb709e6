"""NREL's solar data, with the place above the table: NSRDB downloads and TMY3 typical years."""

from climate_data.errors import ClimateError
from climate_data.readers.general import Conventions, number_within, read_columns
from climate_data.readers.headers import unit_of
from climate_data.readers.options import ReadOptions
from climate_data.readers.readings import HOUR_S, Readings
from climate_data.tables.cells import fold
from climate_data.tables.layout import Layout
from climate_data.tables.table import read_table

_NSRDB_PLACE = {"latitude", "longitude", "time zone"}
_TMY3_PLACE = ("number", "name", "state", "time zone", "latitude", "longitude")
_TMY3_HEADER = ["date (mm/dd/yyyy)", "time (hh:mm)"]


def _head(rows: list[list[str]]) -> tuple[int, dict[str, str]] | None:
    """The row of the header, and what the rows above it say of the place."""
    above: list[list[str]] = []
    for index, row in enumerate(rows[:20]):
        cells = [fold(cell) for cell in row]
        keys = next((keys for keys in above[:-1] if set(map(fold, keys)) >= _NSRDB_PLACE), None)
        if keys and "year" in cells:
            return index, dict(zip(map(fold, keys), above[-1], strict=False))
        if above and cells[:2] == _TMY3_HEADER and sum(map(bool, above[-1])) >= len(_TMY3_PLACE):
            return index, dict(zip(_TMY3_PLACE, above[-1], strict=False))
        above += [row] * any(row)
    return None


def is_nrel(rows: list[list[str]]) -> bool:
    return _head(rows) is not None


def read_nrel(text: str, name: str, separator: str, rows: list[list[str]], options: ReadOptions) -> Readings:
    header, place = _head(rows) or (0, {})
    tmy3 = fold(rows[header][0]) == _TMY3_HEADER[0]
    if tmy3:
        conventions = Conventions("TMY3", names={"reading": ("dry-bulb (c)",)})
    else:
        unit = unit_of(place.get("temperature units", "C"))
        conventions = Conventions("NSRDB", unit, {"reading": ("temperature",)}, {"wind speed": 1}, ("ghi",))
    table = read_table(text, name, Layout(separator, rows, header + 1, header))
    readings = read_columns(table, options, conventions).readings
    zone_hours = number_within(place.get("time zone", ""), 14)
    if zone_hours is None:
        raise ClimateError(f"{name} has lost its time zone: download it again.")
    readings.stamps = readings.stamps.in_zone(round(zone_hours * HOUR_S))
    local_hours = number_within(place.get("local time zone", ""), 14)
    # Without a local zone, 0 says only that the times are UTC.
    readings.utc_offset_hours = local_hours if local_hours is not None else zone_hours or None
    readings.latitude_deg = number_within(place.get("latitude", ""), 90)
    readings.longitude_deg = number_within(place.get("longitude", ""), 180)
    readings.modelled = True
    if tmy3:
        readings.station = (place["name"], place["number"])
    else:
        readings.assumptions.append(f"{name} holds a weather model's values for a grid cell, not a station's.")
    return readings
