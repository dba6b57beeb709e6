"""Which of a file's stations the user means."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from climate_data.arrays import FloatArray
from climate_data.errors import ClimateError
from climate_data.readers.options import option
from climate_data.tables.cells import fold

# JMA names its stations in Japanese alone, which not every keyboard can type.
_IN_ROMAN_LETTERS = {
    "札幌": "sapporo",
    "仙台": "sendai",
    "新潟": "niigata",
    "熊谷": "kumagaya",
    "東京": "tokyo",
    "横浜": "yokohama",
    "名古屋": "nagoya",
    "京都": "kyoto",
    "大阪": "osaka",
    "神戸": "kobe",
    "広島": "hiroshima",
    "高松": "takamatsu",
    "福岡": "fukuoka",
    "鹿児島": "kagoshima",
    "那覇": "naha",
}
_MOST_LISTED = 15
_EARTH_RADIUS_KM = 6371.0


class NoSuchStationError(ClimateError):
    """The file does not hold the station that was asked for."""


def station_key(name: str) -> str:
    """A name without case, accents or punctuation, and a number without leading zeros."""
    text = fold(name).removeprefix("ghcnd:")
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", _IN_ROMAN_LETTERS.get(text, text)))
    return re.sub(r"[\W_]+", " ", unicodedata.normalize("NFC", text)).strip().lstrip("0")


def choose_station(stations: Sequence[tuple[str, ...]], wanted: str | None, file_name: str) -> int:
    """The index of the one meant. Each station is its name, then its other names or numbers."""
    matches = list(range(len(stations)))
    if wanted is not None:
        key = station_key(wanted)
        keys = [[station_key(name) for name in (*names, _describe(names))] for names in stations]
        matches = [index for index in matches if key in keys[index]] or [
            index for index in matches if any(f" {key} " in f" {name} " for name in keys[index])
        ]
        if not matches:
            raise NoSuchStationError(
                f'{file_name} has no station "{wanted}": set {option("station")} to one of {_list(stations)}.'
            )
    if len(matches) > 1:
        raise ClimateError(
            f"{file_name} holds several stations: set {option('station')} to one of "
            f"{_list([stations[index] for index in matches])}."
        )
    return matches[0]


def distance_km(
    latitude_deg: FloatArray | float, longitude_deg: FloatArray | float, to_latitude: float, to_longitude: float
) -> FloatArray:
    """Along a great circle, by the haversine formula."""
    north, east = np.radians(latitude_deg - to_latitude), np.radians(longitude_deg - to_longitude)
    cosines = np.cos(np.radians(latitude_deg)) * np.cos(np.radians(to_latitude))
    haversine = np.sin(north / 2) ** 2 + cosines * np.sin(east / 2) ** 2
    return np.asarray(2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(haversine, 0, 1))))


def _describe(names: tuple[str, ...]) -> str:
    return f"{names[0]} ({names[1]})" if len(names) > 1 else "".join(names)


def _list(stations: Sequence[tuple[str, ...]]) -> str:
    rest = len(stations) - _MOST_LISTED
    return "; ".join(map(_describe, stations[:_MOST_LISTED])) + (f" and {rest} more" if rest > 0 else "")
