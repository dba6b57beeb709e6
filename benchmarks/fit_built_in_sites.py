"""Fit the built-in sites again, from JMA's daily records in THERMOFATIGUE_DATA, and write their files."""

import json
import os
import tempfile
import zipfile
from pathlib import Path
from typing import Any

import pandas as pd

import climate_data.sites
from climate_data import TemperatureRecord, read_temperature
from climate_data.readers.breaks import KEEP_TO_ONE_SIDE
from climate_data.readers.refusals import with_replaced
from climate_data.sites import ARCHIVE_FILE, BUILT_IN_BREAK_REMEDY, BUILT_IN_CREDIT
from climate_data.sites.fitting import fit_site
from climate_data.sites.model import Site
from climate_data.sites.stations import INDEX_FILE, UTC_OFFSET_HOURS, Station

# The sites with periods of their own. Name: file, first year, last year, latitude, longitude
SITES = {
    "tokyo": ("tokyo_1875_2023_daily.csv", 1984, 2013, 35.69, 139.76),
    "sapporo": ("sapporo_1877_2023_daily.csv", 1984, 2013, 43.06, 141.33),
    "naha": ("naha_1890_2023_daily.csv", 1984, 2013, 26.21, 127.69),
    "kumagaya": ("kumagaya_1896_2023_daily.csv", 1984, 2013, 36.15, 139.38),
    "tokyo-kitanomaru": ("tokyo_1875_2023_daily.csv", 2015, 2023, 35.69, 139.75),
}


def observatories(data: Path) -> dict[str, dict[str, Any]]:
    """Each one's row of the list of stations, by its name as a site."""
    table = pd.read_csv(data / "japan" / "stations.csv").replace({"name": {"tokyo": "tokyo-kitanomaru"}})
    return {row["name"]: {str(key): value for key, value in row.items()} for row in table.to_dict("records")}


def site_record(name: str, data: Path) -> TemperatureRecord:
    if name in SITES:
        file, start, end, latitude, longitude = SITES[name]
        place = {"latitude_deg": latitude, "longitude_deg": longitude, "utc_offset_hours": UTC_OFFSET_HOURS}
        return read_temperature(data / "jma" / file, start=start, end=end, **place)
    row = observatories(data)[name]
    place = {key: row[key] for key in ("latitude_deg", "longitude_deg")}
    with zipfile.ZipFile(data / "japan" / "daily_1991_2020.zip") as records, tempfile.TemporaryDirectory() as folder:
        path = records.extract(f"{row['wmo']}.csv", folder)
        return read_temperature(path, utc_offset_hours=UTC_OFFSET_HOURS, **place)


def fresh_fit(name: str, data: Path) -> Site:
    site = fit_site(site_record(name, data), name, BUILT_IN_CREDIT)
    # The reader's remedy for a station break is of no use to someone who has only the fit.
    warnings = [with_replaced(warning, KEEP_TO_ONE_SIDE, BUILT_IN_BREAK_REMEDY) for warning in site.findings().warnings]
    return site.model_copy(update={"warnings": tuple(warnings)})


def write_sites(data: Path, folder: Path) -> None:
    rows = observatories(data)
    places = ",\n".join(json.dumps([row[key] for key in Station._fields], ensure_ascii=False) for row in rows.values())
    heading = f'"credit": "Japan Meteorological Agency", "columns": {json.dumps(Station._fields)}'
    (folder / INDEX_FILE).write_bytes(f'{{{heading}, "stations": [\n{places}\n]}}\n'.encode())
    with zipfile.ZipFile(folder / ARCHIVE_FILE, "w") as archive:
        for name in dict.fromkeys([*SITES, *rows]):
            # With no date, so that the same fits give the same bytes
            entry = zipfile.ZipInfo(f"{name}.json")
            archive.writestr(entry, fresh_fit(name, data).to_json(), zipfile.ZIP_DEFLATED, 9)


if __name__ == "__main__":
    write_sites(Path(os.environ["THERMOFATIGUE_DATA"]), Path(climate_data.sites.__file__).parent)
