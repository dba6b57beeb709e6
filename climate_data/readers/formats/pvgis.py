"""PVGIS's hourly series and typical years: the place, a table stamped as 20240501:0100 in UTC, and a legend."""

import re

from climate_data.readers.general import Conventions, number_within, read_columns
from climate_data.readers.options import ReadOptions
from climate_data.readers.readings import Readings
from climate_data.tables.table import read_table

_STAMP = re.compile(r"\b(\d{8}):(\d{4})\b")
_ROW = re.compile(r"\d{8}T\d{4}.*")
_HEADER = re.compile(r"^(?=.*\btime\b).*\bT2m\b(?=(.*\n){1,3}.*\d{8}T\d{4}\b)", re.MULTILINE | re.IGNORECASE)
_HEAD_CHARACTERS = 10_000


def with_iso_stamps(text: str) -> str:
    """PVGIS's stamps as 20240501T0100, which the reader of any table knows."""
    return _STAMP.sub(r"\1T\2", text) if _STAMP.search(text, 0, _HEAD_CHARACTERS) else text


def _header_start(text: str) -> int | None:
    found = _HEADER.search(text, 0, _HEAD_CHARACTERS)
    return found.start() if found else None


def is_pvgis(text: str) -> bool:
    return _STAMP.search(text, 0, _HEAD_CHARACTERS) is not None and _header_start(with_iso_stamps(text)) is not None


def read_pvgis(text: str, name: str, options: ReadOptions) -> Readings:
    text = with_iso_stamps(text)
    start = _header_start(text) or 0
    *_, last = _ROW.finditer(text)
    above, block = text[:start], text[start : last.end()]

    def stated(key: str, limit: float) -> float | None:
        found = re.search(rf"{key}[^:\n]*:\W*?(-?[\d.]+)", above, re.IGNORECASE)
        return number_within(found[1], limit) if found else None

    table = read_table(block, name, lines_before=above.count("\n"))
    # G(i) is on the panel's plane, which serves only if that is level.
    sun = ("g(h)", "g(i)") if stated("slope", 90) == 0 else ("g(h)",)
    readings = read_columns(
        table, options, Conventions("PVGIS", "C", {"reading": ("t2m",)}, {"ws10m": 1}, sun)
    ).readings
    if options.stamps_in_utc is not False:
        readings.stamps = readings.stamps.in_zone(0)
    readings.latitude_deg, readings.longitude_deg = stated("latitude", 90), stated("longitude", 180)
    readings.modelled = True
    readings.assumptions.append(f"{name} holds a weather model's values for a grid cell, not a station's.")
    return readings
