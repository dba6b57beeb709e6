"""Which of a file's stations the user means."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from climate_data.arrays import FloatArray
from climate_data.errors import ClimateError
from climate_data.tables.cells import fold
from simulate.facts.messages import Message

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
    """Return a station's name without case, accents or punctuation, or its number without leading zeros."""
    text = fold(name).removeprefix("ghcnd:")
    text = _IN_ROMAN_LETTERS.get(text, text)
    without_accents = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))
    words = re.sub(r"[\W_]+", " ", unicodedata.normalize("NFC", without_accents))
    return words.strip().lstrip("0")


def choose_station(stations: Sequence[tuple[str, ...]], wanted: str | None, file: str) -> int:
    """Return the index of the one station that is meant. Each station is its name, then its other names or numbers."""
    if wanted is None:
        matches = list(range(len(stations)))
    else:
        matches = _matching(stations, wanted)
        if not matches:
            raise NoSuchStationError(
                Message(
                    "weather.no-such-station",
                    '{file} has no station "{wanted}": set station (--station) to one of {stations}.',
                    file=file,
                    wanted=wanted,
                    stations=_listed(stations),
                )
            )
    if len(matches) > 1:
        raise ClimateError(
            Message(
                "weather.several-stations",
                "{file} holds several stations: set station (--station) to one of {stations}.",
                file=file,
                stations=_listed([stations[index] for index in matches]),
            )
        )
    return matches[0]


def distance_km(
    latitude_deg: FloatArray | float, longitude_deg: FloatArray | float, to_latitude_deg: float, to_longitude_deg: float
) -> FloatArray:
    """Return the distance in km from each point to one place, along a great circle, by the haversine formula."""
    north = np.radians(latitude_deg - to_latitude_deg)
    east = np.radians(longitude_deg - to_longitude_deg)
    cosines = np.cos(np.radians(latitude_deg)) * np.cos(np.radians(to_latitude_deg))
    haversine = np.sin(north / 2) ** 2 + cosines * np.sin(east / 2) ** 2
    return np.asarray(2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(haversine, 0, 1))))


def _matching(stations: Sequence[tuple[str, ...]], wanted: str) -> list[int]:
    """Return the indices of the stations with this name, or else of those that have it as whole words in a name."""
    wanted_key = station_key(wanted)
    keys_by_station = [[station_key(name) for name in (*names, _label(names))] for names in stations]
    exact = [index for index, keys in enumerate(keys_by_station) if wanted_key in keys]
    if exact:
        return exact
    return [index for index, keys in enumerate(keys_by_station) if any(f" {wanted_key} " in f" {key} " for key in keys)]


def _label(names: tuple[str, ...]) -> str:
    """Return a station as an error lists it, and as the user may type it: its name, and its number in brackets."""
    return f"{names[0]} ({names[1]})" if len(names) > 1 else "".join(names)


def _listed(stations: Sequence[tuple[str, ...]]) -> Message:
    """Return a list of the first stations, with the number of any others."""
    labels = [_label(names) for names in stations[:_MOST_LISTED]]
    others = len(stations) - _MOST_LISTED
    if others > 0:
        return Message("weather.first-stations", "{names:semicolons} and {others} more", names=labels, others=others)
    return Message("weather.all-stations", "{names:semicolons}", names=labels)
