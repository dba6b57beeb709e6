"""A series or a record as one line of text, so that a scenario which holds one is plain data like any other.

It can then be hashed, changed by dotted keys, sent to a worker and saved with its results.
"""

import base64
import json
import zlib
from dataclasses import fields
from datetime import timedelta, timezone
from typing import Any

import numpy as np
import pandas as pd

from climate_data.errors import ClimateError
from climate_data.readers.series import series_table
from climate_data.records.record import TemperatureRecord
from climate_data.results import ClimateResult, SourceFile
from simulate.facts.messages import Message
from simulate.facts.stored import Text, facts_of, restoring

# Followed by JSON, compressed with zlib and written in base 64
_PREFIX = "series-1:"
# How version 0.2 started the name of each format whose publisher is credited
_RELEASED_FORMATS = {
    "JMA": "jma.format",
    "GHCN-Daily": "ghcn.format",
    "Open-Meteo": "open-meteo.format",
    "DWD": "dwd.format",
    "ECA&D": "ecad.format",
    "Meteostat": "meteostat.format",
}
_LARGEST_BYTES = 500_000_000
_RECORD_COLUMNS = {"daily": ["tmax_c", "tmin_c"], "hourly": ["temperature_c"]}
_LOWEST_C = -90
_HIGHEST_C = 100


class _Remarks(ClimateResult):
    """The fields of a record that hold messages."""

    warnings: tuple[Text, ...]
    assumptions: tuple[Text, ...]
    dropped: dict[Text, int]
    sources: tuple[SourceFile, ...]


def packed(data: Any) -> str:
    """Return a pandas or xarray series or table as it was given, or a `TemperatureRecord`, as one line of text."""
    stored: dict[str, Any]
    if isinstance(data, TemperatureRecord):
        stored = {"record": _stored_record(data)}
        remarks: dict[str, Any] = {name: getattr(data, name) for name in _Remarks.model_fields}
        facts = facts_of(_Remarks.model_construct(**remarks))
        if facts:
            stored["facts"] = facts
    else:
        table, units = series_table(data)
        stored = {"table": _stored_table(table), "units": units}
    text = json.dumps(stored, default=_json_value)
    return _PREFIX + base64.b64encode(zlib.compress(text.encode())).decode()


def unpacked(text: str) -> pd.DataFrame | TemperatureRecord:
    """Return the table or the record that `packed` made this text from."""
    try:
        compressed = base64.b64decode(text.removeprefix(_PREFIX), validate=True)
        stored = json.loads(zlib.decompressobj().decompress(compressed, _LARGEST_BYTES))
        if "record" in stored:
            if "facts" not in stored:
                stored["facts"] = _facts_of_released_formats(stored["record"]["sources"])
            with restoring(stored.get("facts", {})):
                return _restored_record(stored["record"])
        table = _restored_table(stored["table"])
        table.attrs["units"] = stored["units"]
    except (ValueError, LookupError, TypeError, AttributeError, zlib.error):
        raise ClimateError(
            Message(
                "series.not-stored",
                "series is not a stored series; give a pandas or xarray series from Python, "
                "or name a weather file as file",
            )
        ) from None
    return table


def _facts_of_released_formats(sources: list[dict[str, str]]) -> dict[str, Any]:
    """Return facts for the formats of a record that version 0.2 stored without any, so that its credit is kept."""
    facts = {}
    for source in sources:
        for start, format_id in _RELEASED_FORMATS.items():
            if source["format"].startswith(start):
                facts[source["format"]] = {"id": format_id, "template": "{name}", "values": {"name": source["format"]}}
    return facts


def _json_value(value: object) -> object:
    """Return one of numpy's numbers as Python's, and anything else that JSON lacks as its text."""
    return value.item() if isinstance(value, np.generic) else str(value)


def _stored_table(table: pd.DataFrame) -> dict[str, Any]:
    """Return a table with times as plain data: the seconds between its rows, its zone and its columns."""
    time_columns = table.select_dtypes(["datetime", "datetimetz"]).columns
    if not isinstance(table.index, pd.DatetimeIndex) and len(time_columns) == 1:
        table = table.set_index(time_columns[0])
    index = table.index
    if not isinstance(index, pd.DatetimeIndex) or index.hasnans or index.empty or table.columns.has_duplicates:
        raise ClimateError(
            Message(
                "series.needs-times-and-names",
                "the series needs a date and time for every value, and a name of its own for each column; give it a "
                "DatetimeIndex, with pandas.to_datetime or xarray's convert_calendar",
            )
        )
    stamps = index if index.tz is None else index.tz_convert(None)
    seconds = stamps.round("s").to_numpy().astype("datetime64[s]").astype(np.int64)
    return {
        "steps_s": np.diff(seconds, prepend=0).tolist(),
        "zone": _stored_zone(index),
        "columns": {str(name): values.astype(object).where(values.notna()).tolist() for name, values in table.items()},
    }


def _stored_zone(index: pd.DatetimeIndex) -> float | str | None:
    """Return an index's seconds ahead of UTC, or the name of its zone if that has summer time, or None for no zone."""
    if index.tz is None:
        return None
    offsets = (index.tz_localize(None) - index.tz_convert(None)).unique()
    if len(offsets) == 1:
        return float(offsets[0].total_seconds())
    name = getattr(index.tz, "key", None) or getattr(index.tz, "zone", None)
    if not name:
        raise ClimateError(
            Message(
                "series.unnamed-zone",
                'the series has a time zone with no name; set one, as with tz_convert("Europe/Paris")',
            )
        )
    return str(name)


def _restored_table(stored: dict[str, Any]) -> pd.DataFrame:
    """Return the table that `_stored_table` made this data from."""
    index = pd.DatetimeIndex(np.cumsum(stored["steps_s"]).astype("datetime64[s]"))
    zone = stored["zone"]
    if zone is not None:
        time_zone = zone if isinstance(zone, str) else timezone(timedelta(seconds=zone))
        index = index.tz_localize("UTC").tz_convert(time_zone)
    return pd.DataFrame(stored["columns"], index=index)


def _stored_record(record: TemperatureRecord) -> dict[str, Any]:
    """Return a record's fields as plain data, once its tables have been checked."""
    stored = {field.name: getattr(record, field.name) for field in fields(record)}
    for name, columns in _RECORD_COLUMNS.items():
        if name == "hourly" and record.hourly is None:
            continue
        if not _is_sound(stored[name], columns):
            raise ClimateError(_unsound_table(name))
        stored[name] = _stored_table(stored[name])
    stored["sources"] = [source.model_dump() for source in record.sources]
    return stored


def _is_sound(table: Any, columns: list[str]) -> bool:
    """Return whether a table has these temperatures in °C, none above the first, at local times in order.

    A record that was made by hand has passed none of the readers' checks.
    """
    if not isinstance(table, pd.DataFrame) or not set(columns) <= set(table.select_dtypes("number")):
        return False
    index = table.index
    if not isinstance(index, pd.DatetimeIndex) or index.tz is not None:
        return False
    if not (index.is_monotonic_increasing and index.is_unique):
        return False
    values_c = table[columns].to_numpy(np.float64, na_value=np.nan)
    is_impossible = (values_c < _LOWEST_C) | (values_c > _HIGHEST_C)
    is_above_first = values_c > values_c[:, :1]
    return not np.any(is_impossible | is_above_first)


def _unsound_table(name: str) -> Message:
    """Return the cause for refusing a record's "daily" or "hourly" table."""
    if name == "daily":
        return Message(
            "series.unsound-days",
            "the record's daily table needs tmax_c over tmin_c in C, at local times in order; "
            "make the record with climate_data.read_temperature, or give the table itself",
        )
    return Message(
        "series.unsound-hours",
        "the record's hourly table needs temperature_c in C, at local times in order; "
        "make the record with climate_data.read_temperature, or give the table itself",
    )


def _restored_record(stored: dict[str, Any]) -> TemperatureRecord:
    """Return the record that `_stored_record` made this data from."""
    values: dict[str, Any] = {
        name: tuple(value) if isinstance(value, list) else value for name, value in stored.items()
    }
    for name in _RECORD_COLUMNS:
        if stored[name] is not None:
            values[name] = _restored_table(stored[name])
    values["breaks"] = tuple(map(pd.Timestamp, stored["breaks"]))
    remarks = _Remarks(**{name: stored[name] for name in _Remarks.model_fields})
    values.update(remarks)
    return TemperatureRecord(**values)
