"""NREL's solar data, with the place above the table: NSRDB downloads and TMY3 typical years."""

from climate_data.errors import ClimateError
from climate_data.readers.general import Conventions, number_within, read_columns
from climate_data.readers.headers import unit_of
from climate_data.readers.options import ReadOptions
from climate_data.readers.readings import HOUR_S, Readings
from climate_data.tables.cells import fold
from climate_data.tables.layout import Layout
from climate_data.tables.table import read_table
from simulate.facts.messages import Message

_NSRDB_PLACE = {"latitude", "longitude", "time zone"}
_TMY3_PLACE = ("number", "name", "state", "time zone", "latitude", "longitude")
_TMY3_HEADER = ["date (mm/dd/yyyy)", "time (hh:mm)"]


def is_nrel(rows: list[list[str]]) -> bool:
    """Return whether a file's first rows are the head of an NSRDB or TMY3 file."""
    return _header_and_place(rows) is not None


def read_nrel(text: str, name: str, separator: str, rows: list[list[str]], options: ReadOptions) -> Readings:
    """Return the readings of an NSRDB or TMY3 file, with the place and zone from above its table."""
    header_row, place = _header_and_place(rows) or (0, {})
    is_tmy3 = fold(rows[header_row][0]) == _TMY3_HEADER[0]
    if is_tmy3:
        conventions = Conventions(Message("nrel.tmy3-format", "TMY3"), names={"reading": ("dry-bulb (c)",)})
    else:
        conventions = Conventions(
            Message("nrel.nsrdb-format", "NSRDB"),
            unit_of(place.get("temperature units", "C")),
            names={"reading": ("temperature",)},
            wind={"wind speed": 1},
            sun=("ghi",),
        )
    table = read_table(text, name, Layout(separator, rows, header_row + 1, header_row))
    readings = read_columns(table, options, conventions).readings
    zone_hours = number_within(place.get("time zone", ""), 14)
    if zone_hours is None:
        raise ClimateError(Message("nrel.no-zone", "{file} has lost its time zone: download it again.", file=name))
    readings.stamps = readings.stamps.in_zone(round(zone_hours * HOUR_S))
    local_hours = number_within(place.get("local time zone", ""), 14)
    # Without a local zone, 0 says only that the times are UTC.
    if local_hours is None and zone_hours != 0:
        local_hours = zone_hours
    readings.utc_offset_hours = local_hours
    readings.latitude_deg = number_within(place.get("latitude", ""), 90)
    readings.longitude_deg = number_within(place.get("longitude", ""), 180)
    readings.modelled = True
    if is_tmy3:
        readings.station = (place["name"], place["number"])
    else:
        readings.assume_grid_cell()
    return readings


def _header_and_place(rows: list[list[str]]) -> tuple[int, dict[str, str]] | None:
    """Return the index of the header row and what the rows above it say of the place, or None if it is not NREL's."""
    rows_above: list[list[str]] = []
    for index, row in enumerate(rows[:20]):
        cells = [fold(cell) for cell in row]
        # NSRDB has a row of keys above the row of their values.
        keys = next((keys for keys in rows_above[:-1] if set(map(fold, keys)) >= _NSRDB_PLACE), None)
        if keys and "year" in cells:
            return index, dict(zip(map(fold, keys), rows_above[-1], strict=False))
        if rows_above and cells[:2] == _TMY3_HEADER:
            filled_cells_above = [cell for cell in rows_above[-1] if cell]
            if len(filled_cells_above) >= len(_TMY3_PLACE):
                return index, dict(zip(_TMY3_PLACE, rows_above[-1], strict=False))
        if any(row):
            rows_above.append(row)
    return None
