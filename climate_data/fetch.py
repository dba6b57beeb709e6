"""The addresses of a GHCN-Daily station or an Open-Meteo location, and a cache of what was downloaded from them."""

import hashlib
import os
import re
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from platformdirs import user_cache_path

from climate_data.download import Address, OnWait, PassingError, Rows, check_whole, download
from climate_data.errors import ClimateError
from climate_data.readers import read_temperature
from climate_data.readers.formats.ghcn import STATION_ID
from climate_data.records.record import TemperatureRecord
from simulate.facts.messages import Message

TIMEOUT_S = 60.0
CACHE_DAYS = 30

GHCN_URL = "https://www.ncei.noaa.gov"
OPEN_METEO_URL = "https://archive-api.open-meteo.com"
OPEN_METEO_CUSTOMER_URL = "https://customer-archive-api.open-meteo.com"
OPEN_METEO_FIRST_DAY = date(1940, 1, 1)
GHCN_TERMS = Message(
    "fetch.ghcn-terms",
    "Data: GHCN-Daily, NOAA National Centers for Environmental Information. Credit NOAA; some countries "
    "restrict commercial use of their stations' data.",
)
OPEN_METEO_TERMS = Message(
    "fetch.open-meteo-terms",
    "Data: Open-Meteo.com, from reanalysis by the Copernicus Climate Change Service and others. Credit both "
    "(CC BY 4.0). The free service is for non-commercial use; commercial use needs an API key.",
)


@dataclass(frozen=True)
class Download:
    content: bytes
    record: TemperatureRecord
    from_cache: bool


def ghcn_source(station_id: str, base_url: str | None = None) -> Address:
    """Return the address of a GHCN-Daily station's whole record. `base_url` names a mirror."""
    station = station_id.strip().upper().removeprefix("GHCND:")
    if not re.fullmatch(STATION_ID, station):
        raise ClimateError(
            Message(
                "fetch.not-a-station",
                '"{station}" is not a GHCN station: give its 11 characters, such as JA000047662.',
                station=station_id,
            )
        )
    server = _server_address(base_url or GHCN_URL)
    return Address(f"{server}/pub/data/ghcn/daily/all/{station}.dly", f"{station}.dly", GHCN_TERMS)


def open_meteo_source(
    latitude_deg: float,
    longitude_deg: float,
    start: date,
    end: date,
    *,
    hourly: bool = False,
    api_key: str | None = None,
    base_url: str | None = None,
) -> Address:
    """Return the address of Open-Meteo's days or hours at a place, from `start` to `end` inclusive."""
    if not OPEN_METEO_FIRST_DAY <= start <= end <= date.today():
        raise ClimateError(
            Message(
                "fetch.period-not-held",
                "Open-Meteo has no record of {start} to {end}: keep --start and --end between {first_day} and today.",
                start=start,
                end=end,
                first_day=OPEN_METEO_FIRST_DAY,
            )
        )
    if longitude_deg > 180:
        longitude_deg -= 360
    row_count = (end - start).days + 1
    if hourly:
        variables = {"hourly": "temperature_2m,shortwave_radiation,wind_speed_10m"}
        row_count *= 24
    else:
        variables = {"daily": "temperature_2m_max,temperature_2m_min,shortwave_radiation_sum"}
    query = {
        "latitude": f"{latitude_deg:.4f}",
        "longitude": f"{longitude_deg:.4f}",
        "start_date": start,
        "end_date": end,
        **variables,
        # One reanalysis throughout. The default changes to a forecast model in 2017, which would pass for a trend.
        "models": "era5_seamless",
        # Or else the days would be GMT days.
        "timezone": "auto",
        "format": "csv",
    }
    publishers_url = OPEN_METEO_CUSTOMER_URL if api_key else OPEN_METEO_URL
    server = _server_address(base_url or publishers_url)
    url = f"{server}/v1/archive?{urlencode(query, safe=',')}"
    return Address(url, "open-meteo.csv", OPEN_METEO_TERMS, api_key, Rows(str(start), str(end), row_count))


def _server_address(base_url: str) -> str:
    """Return a web server's address without its closing slash, and refuse any other kind of address."""
    with suppress(ValueError):
        parts = urlsplit(base_url)
        is_plain = re.fullmatch(r"[!-~]+", base_url) and not (parts.query or parts.fragment or parts.username)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0 and is_plain:
            return base_url.rstrip("/")
    raise ClimateError(
        Message(
            "fetch.bad-base-url",
            "--base-url is not the address of a web server: write it as https://host or https://host/folder.",
        )
    )


def cache_folder() -> Path:
    """Return the folder in which downloads are kept."""
    return Path(os.environ.get("THERMOFATIGUE_CACHE") or user_cache_path("thermofatigue")) / "downloads"


def fetch(
    source: Address, *, refresh: bool = False, timeout_s: float = TIMEOUT_S, on_wait: OnWait | None = None
) -> Download:
    """Return the source's file, from the cache if it is fresh. Only a file that reads as a record is kept.

    `on_wait` is given a message before each wait between attempts.
    """
    if not 0 < timeout_s <= 3600:
        raise ClimateError(
            Message(
                "fetch.bad-timeout",
                "--timeout cannot be {timeout_s:g}: give seconds, above 0 and up to 3600.",
                timeout_s=timeout_s,
            )
        )
    cached = cache_folder() / hashlib.sha256(source.url.encode()).hexdigest()[:32]
    # A missing or damaged entry is simply downloaded again.
    with suppress(OSError, ClimateError, PassingError):
        age_s = time.time() - cached.stat().st_mtime
        if not refresh and age_s < CACHE_DAYS * 86400:
            content = cached.read_bytes()
            check_whole(content, source)
            return Download(content, _as_record(content, source), from_cache=True)
    content = download(source, timeout_s, on_wait)
    try:
        record = _as_record(content, source)
    except ClimateError as error:
        raise ClimateError(
            Message("fetch.unusable", "What {host} sent cannot be used. {cause}", host=source.host, cause=error.message)
        ) from None
    # A cache that cannot be written must not lose the download.
    with suppress(OSError):
        cached.parent.mkdir(parents=True, exist_ok=True)
        partial = cached.with_suffix(f".{os.getpid()}")
        partial.write_bytes(content)
        partial.replace(cached)
    return Download(content, record, from_cache=False)


def _as_record(content: bytes, source: Address) -> TemperatureRecord:
    """Return the record that a download gives when it is read like any weather file."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / source.file_name
        path.write_bytes(content)
        return read_temperature(path)
