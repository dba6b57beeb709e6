"""PVGIS's hourly series and typical years: the place, a table stamped as 20240501:0100 in UTC, and a legend."""

import re

from climate_data.readers.general import Conventions, number_within, read_columns
from climate_data.readers.options import ReadOptions
from climate_data.readers.readings import Readings
from climate_data.tables.table import read_table
from simulate.facts.messages import Message

_STAMP = re.compile(r"\b(\d{8}):(\d{4})\b")
_ROW = re.compile(r"\d{8}T\d{4}.*")
_HEADER = re.compile(r"^(?=.*\btime\b).*\bT2m\b(?=(.*\n){1,3}.*\d{8}T\d{4}\b)", re.MULTILINE | re.IGNORECASE)
_HEAD_CHARACTERS = 10_000


def with_iso_stamps(text: str) -> str:
    """Return a text with any stamps of PVGIS written as 20240501T0100, which the reader of any table knows."""
    return _STAMP.sub(r"\1T\2", text) if _STAMP.search(text, 0, _HEAD_CHARACTERS) else text


def is_pvgis(text: str) -> bool:
    """Return whether a text starts with PVGIS's stamps under its header."""
    return _STAMP.search(text, 0, _HEAD_CHARACTERS) is not None and _header_start(with_iso_stamps(text)) is not None


def read_pvgis(text: str, name: str, options: ReadOptions) -> Readings:
    """Return the readings of a PVGIS file, whose times are in UTC, with the place from above its table."""
    text = with_iso_stamps(text)
    start = _header_start(text) or 0
    *_, last_row = _ROW.finditer(text)
    above = text[:start]
    table = read_table(text[start : last_row.end()], name, lines_before=above.count("\n"))
    # G(i) is on the panel's plane, which serves only if that is level.
    is_level = _stated_angle_deg(above, "slope", 90) == 0
    conventions = Conventions(
        Message("pvgis.format", "PVGIS"),
        "C",
        names={"reading": ("t2m",)},
        wind={"ws10m": 1},
        sun=("g(h)", "g(i)") if is_level else ("g(h)",),
    )
    readings = read_columns(table, options, conventions).readings
    if options.stamps_in_utc is not False:
        readings.stamps = readings.stamps.in_zone(0)
    readings.latitude_deg = _stated_angle_deg(above, "latitude", 90)
    readings.longitude_deg = _stated_angle_deg(above, "longitude", 180)
    readings.modelled = True
    readings.assume_grid_cell()
    return readings


def _header_start(text: str) -> int | None:
    """Return the position in the text at which the table's header starts, or None."""
    header = _HEADER.search(text, 0, _HEAD_CHARACTERS)
    return header.start() if header else None


def _stated_angle_deg(head: str, key: str, limit_deg: float) -> float | None:
    """Return the number in a line such as "Latitude (decimal degrees): 35.7", or None if there is no possible one."""
    match = re.search(rf"{key}[^:\n]*:\W*?(-?[\d.]+)", head, re.IGNORECASE)
    return number_within(match[1], limit_deg) if match else None
