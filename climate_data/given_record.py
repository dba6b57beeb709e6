"""The record that a [climate] table gives: its files, or the series that it holds."""

import hashlib
from dataclasses import replace
from pathlib import Path

from climate_data.errors import ClimateError
from climate_data.inputs import PLACE_KEYS, ClimateInput
from climate_data.readers import read_steel_temperature, read_temperature
from climate_data.readers.options import ReadOptions
from climate_data.records.record import TemperatureRecord
from climate_data.results import SourceFile
from climate_data.stored_series import unpacked
from simulate.facts.messages import Message


def given_record(climate: ClimateInput, folder: Path, *, of_steel: bool) -> TemperatureRecord:
    """Return the record of the air, or of the steel, from a [climate] table whose files are relative to `folder`."""
    read = read_steel_temperature if of_steel else read_temperature
    options = climate.model_dump(include=set(ReadOptions.model_fields), exclude_none=True)
    if climate.series is None:
        names = [climate.file] if isinstance(climate.file, str) else climate.file
        return read([folder / name for name in names or ()], **options)
    series = unpacked(climate.series)
    if not isinstance(series, TemperatureRecord):
        return read(series, **options)

    record = series
    reading_keys = sorted(options.keys() - PLACE_KEYS)
    if reading_keys:
        raise ClimateError(
            Message(
                "series.read-already",
                "{key} has no effect on a record that is read already; give it to read_temperature",
                key=reading_keys[0],
            )
        )
    if of_steel and record.sources and not record.of_steel:
        raise ClimateError(
            Message(
                "series.read-as-air", 'the record was read as air; for model = "measured", use read_steel_temperature'
            )
        )
    # The record may have been changed since its files were read.
    digest = hashlib.sha256(climate.series.encode()).hexdigest()
    sources = (*record.sources, SourceFile(name="series", sha256=digest, format="TemperatureRecord"))
    return replace(record, **options, sources=sources, of_steel=of_steel or record.of_steel)
