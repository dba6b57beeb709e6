"""Open-Meteo's CSV: the place, then an hourly or a daily block, or both."""

import re

import numpy as np

from climate_data.errors import ClimateError
from climate_data.readers.general import Conventions, read_columns
from climate_data.readers.headers import Role
from climate_data.readers.options import ReadOptions, option
from climate_data.readers.readings import HOUR_S, WHAT_TO_DOWNLOAD, Readings
from climate_data.tables.cells import fold
from climate_data.tables.layout import Layout, head_lines, split_line
from climate_data.tables.table import Table, read_table

_BLOCK_HEADER = re.compile(r'^(?=[^\d\n])(.*[\t;, "])?time([\t;, "].*)?$', re.MULTILINE | re.IGNORECASE)
_SUFFIXES: dict[Role, str] = {"max": "_max", "min": "_min", "mean": "_mean", "reading": "(?!_m(ax|in|ean))"}


def _place_row(rows: list[list[str]]) -> int | None:
    return next((i for i, row in enumerate(rows[:20]) if "utc_offset_seconds" in map(fold, row)), None)


def is_open_meteo(rows: list[list[str]]) -> bool:
    return _place_row(rows) is not None


def read_open_meteo(text: str, name: str, separator: str, rows: list[list[str]], options: ReadOptions) -> Readings:
    table = _temperature_block(text, name, separator)
    names = {role: _columns(table, suffix) for role, suffix in _SUFFIXES.items()}
    named = options.max_column or options.min_column or options.temperature_column
    if not named and any(len(found) > 1 for found in names.values()):
        raise ClimateError(
            f"{name} holds several weather models: download one, or set {option('max_column')} and "
            f"{option('min_column')}, or {option('temperature_column')}."
        )
    readings = read_columns(table, options, Conventions("Open-Meteo", names=names)).readings
    latitude, longitude, offset_s = _place(rows, readings.station, name)
    readings.station, readings.modelled = (), True
    readings.latitude_deg, readings.longitude_deg = latitude, longitude
    readings.stamps = readings.stamps.in_zone(round(offset_s))
    if offset_s:
        readings.utc_offset_hours = offset_s / HOUR_S
    elif readings.resolution == "daily" and abs(longitude) > 45:
        readings.warnings.append(
            f"{name} has days that run from midnight GMT, which splits the local day and changes its range. "
            "Download it again with the site's time zone."
        )
    if readings.values.keys() >= {"tmax_c", "tmin_c"}:
        last = readings.stamps.clock == readings.stamps.clock.max()
        unfinished = last & np.isclose(readings.values["tmax_c"], readings.values["tmin_c"])
        for quantity in ("tmax_c", "tmin_c"):
            readings.drop(quantity, unfinished, "of an unfinished last day")
    readings.assumptions.append(f"{name} holds a weather model's values for a grid cell, not a station's.")
    return readings


def _columns(table: Table, suffix: str) -> tuple[str, ...]:
    return tuple(name for name in table.columns if re.match(f"temperature_2m{suffix}", fold(name).replace(" ", "_")))


def _temperature_block(text: str, name: str, separator: str) -> Table:
    """The longest block with air temperature, which is the hourly one if there are two."""
    headers = list(_BLOCK_HEADER.finditer(text))
    ends = [header.start() for header in headers[1:]] + [len(text)]
    blocks = [
        (text.count("\n", header.start(), end), header.start(), end)
        for header, end in zip(headers, ends, strict=False)
        if re.search(r"(?<![a-z_])temperature[_ ]2m", header[0].lower())
    ]
    if not blocks:
        raise ClimateError(f"{name} has no temperature_2m: {WHAT_TO_DOWNLOAD}")
    _, start, end = max(blocks)
    block = text[start:end]
    rows = [split_line(line, separator) for line in head_lines(block)]
    first = next((i for i, row in enumerate(rows) if i and re.search(r"\d{4}", "".join(row))), len(rows))
    return read_table(block, name, Layout(separator, rows, first, 0), lines_before=text.count("\n", 0, start))


def _place(rows: list[list[str]], location: tuple[str, ...], name: str) -> tuple[float, float, float]:
    first = _place_row(rows) or 0
    for row in rows[first + 1 :]:
        place = dict(zip(map(fold, rows[first]), row, strict=False))
        if any(row) and (not location or place.get("location_id") == location[0]):
            try:
                latitude, longitude, offset_s = (
                    float(place[key].replace(",", ".")) for key in ("latitude", "longitude", "utc_offset_seconds")
                )
            except (KeyError, ValueError):
                break
            if abs(latitude) <= 90 and abs(longitude) <= 360 and abs(offset_s) <= 14 * HOUR_S:
                return latitude, longitude, offset_s
    raise ClimateError(f"{name} has lost its latitude, longitude or UTC offset: download it again.")
