"""Open-Meteo's CSV: the place, then an hourly or a daily block, or both."""

import re
from typing import NamedTuple

import numpy as np

from climate_data.errors import ClimateError
from climate_data.readers.general import Conventions, read_columns
from climate_data.readers.headers import Role
from climate_data.readers.options import ReadOptions, option
from climate_data.readers.readings import HOUR_S, Readings
from climate_data.readers.refusals import WHAT_TO_DOWNLOAD
from climate_data.tables.cells import fold
from climate_data.tables.layout import Layout, head_lines, split_line
from climate_data.tables.table import Table, read_table
from simulate.facts.messages import Message

_BLOCK_HEADER = re.compile(r'^(?=[^\d\n])(.*[\t;, "])?time([\t;, "].*)?$', re.MULTILINE | re.IGNORECASE)
_SUFFIXES: dict[Role, str] = {"max": "_max", "min": "_min", "mean": "_mean", "reading": "(?!_m(ax|in|ean))"}


class _Place(NamedTuple):
    latitude_deg: float
    longitude_deg: float
    utc_offset_s: float


class _Block(NamedTuple):
    """A header and its rows, between two positions in the text. Blocks compare by their length."""

    line_count: int
    start: int
    end: int


def is_open_meteo(rows: list[list[str]]) -> bool:
    """Return whether a file's first rows have Open-Meteo's headings for the place."""
    return _place_header_row(rows) is not None


def read_open_meteo(text: str, name: str, separator: str, rows: list[list[str]], options: ReadOptions) -> Readings:
    """Return the readings of an Open-Meteo file: its hours if it has them, and otherwise its days."""
    table = _temperature_block(text, name, separator)
    names = {role: _temperature_names(table, suffix) for role, suffix in _SUFFIXES.items()}
    user_names_columns = options.max_column or options.min_column or options.temperature_column
    if not user_names_columns and any(len(names_of_role) > 1 for names_of_role in names.values()):
        raise ClimateError(
            Message(
                "open-meteo.several-models",
                "{file} holds several weather models: download one, or set max_column (--max-column) and "
                "min_column (--min-column), or {hourly_option}.",
                file=name,
                hourly_option=option("temperature_column"),
            )
        )
    conventions = Conventions(Message("open-meteo.format", "Open-Meteo"), names=names)
    readings = read_columns(table, options, conventions).readings
    place = _place(rows, readings.station, name)
    # The number of a location in the file is no station.
    readings.station = ()
    readings.modelled = True
    readings.latitude_deg = place.latitude_deg
    readings.longitude_deg = place.longitude_deg
    readings.stamps = readings.stamps.in_zone(round(place.utc_offset_s))
    if place.utc_offset_s:
        readings.utc_offset_hours = place.utc_offset_s / HOUR_S
    elif readings.resolution == "daily" and abs(place.longitude_deg) > 45:
        readings.findings.warn(
            Message(
                "open-meteo.gmt-days",
                "{file} has days that run from midnight GMT, which splits the local day and changes its range. "
                "Download it again with the site's time zone.",
                file=name,
            )
        )
    if readings.values.keys() >= {"tmax_c", "tmin_c"}:
        _drop_unfinished_day(readings)
    readings.assume_grid_cell()
    return readings


def _drop_unfinished_day(readings: Readings) -> None:
    """Drop the last day if its maximum equals its minimum, as it does before the day's data have come in."""
    is_last = readings.stamps.clock == readings.stamps.clock.max()
    is_unfinished = is_last & np.isclose(readings.values["tmax_c"], readings.values["tmin_c"])
    for quantity in ("tmax_c", "tmin_c"):
        readings.drop(quantity, is_unfinished, Message("open-meteo.unfinished-day", "of an unfinished last day"))


def _place_header_row(rows: list[list[str]]) -> int | None:
    """Return the index of the row that heads the latitude, longitude and UTC offset, or None."""
    return next((index for index, row in enumerate(rows[:20]) if "utc_offset_seconds" in map(fold, row)), None)


def _temperature_names(table: Table, suffix: str) -> tuple[str, ...]:
    """Return the headings that start with temperature_2m and then match the pattern `suffix`."""
    return tuple(name for name in table.columns if re.match(f"temperature_2m{suffix}", fold(name).replace(" ", "_")))


def _temperature_block(text: str, name: str, separator: str) -> Table:
    """Return the longest block with air temperature, which is the hourly one if there are two."""
    headers = list(_BLOCK_HEADER.finditer(text))
    ends = [header.start() for header in headers[1:]] + [len(text)]
    blocks = [
        _Block(text.count("\n", header.start(), end), header.start(), end)
        for header, end in zip(headers, ends, strict=False)
        if re.search(r"(?<![a-z_])temperature[_ ]2m", header[0].lower())
    ]
    if not blocks:
        raise ClimateError(
            Message(
                "open-meteo.no-temperature",
                "{file} has no temperature_2m. {remedy}",
                file=name,
                remedy=WHAT_TO_DOWNLOAD,
            )
        )
    longest = max(blocks)
    block_text = text[longest.start : longest.end]
    rows = [split_line(line, separator) for line in head_lines(block_text)]
    dated_rows = (index for index in range(1, len(rows)) if re.search(r"\d{4}", "".join(rows[index])))
    layout = Layout(separator, rows, next(dated_rows, len(rows)), 0)
    return read_table(block_text, name, layout, lines_before=text.count("\n", 0, longest.start))


def _place(rows: list[list[str]], location: tuple[str, ...], name: str) -> _Place:
    """Return the place of the location that was read, from the rows above the data. `location` is empty if alone."""
    header_row = _place_header_row(rows) or 0
    keys = [fold(cell) for cell in rows[header_row]]
    for row in rows[header_row + 1 :]:
        cells = dict(zip(keys, row, strict=False))
        if not any(row) or (location and cells.get("location_id") != location[0]):
            continue
        try:
            texts = [cells[key] for key in ("latitude", "longitude", "utc_offset_seconds")]
            place = _Place(*(float(text.replace(",", ".")) for text in texts))
        except (KeyError, ValueError):
            break
        if abs(place.latitude_deg) <= 90 and abs(place.longitude_deg) <= 360 and abs(place.utc_offset_s) <= 14 * HOUR_S:
            return place
    raise ClimateError(
        Message(
            "open-meteo.no-place",
            "{file} has lost its latitude, longitude or UTC offset: download it again.",
            file=name,
        )
    )
