"""The observatories of the Japan Meteorological Agency that are built in: by name, or by place."""

import json
import math
import unicodedata
from difflib import get_close_matches
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from simulate.facts.findings import Findings
from simulate.facts.messages import Message

NEAREST = "nearest"
UTC_OFFSET_HOURS = 9
INDEX_FILE = "stations.json"
_EARTH_RADIUS_KM = 6371.0
_FAR_KM = 50
_HIGH_M = 500
# No road has the climate of Mount Fuji's summit, although many have it as their nearest station.
_SUMMIT_M = 3000
_SUMMIT_REACH_KM = 3
_TOKYO_NAMES = {
    "tokyo": Message("station.tokyo", "Tokyo (Otemachi)"),
    "tokyo-kitanomaru": Message("station.tokyo-kitanomaru", "Tokyo (Kitanomaru)"),
}
_TOKYO_TITLES = {
    "tokyo": Message("site.title-of-otemachi", "Tokyo (Otemachi, 大手町)"),
    "tokyo-kitanomaru": Message("site.title-of-kitanomaru", "Tokyo (Kitanomaru, 東京)"),
}


class Place(NamedTuple):
    """Where a structure stands. North and east are positive."""

    latitude_deg: float
    longitude_deg: float


class Station(NamedTuple):
    """An observatory whose fitted coefficients are built in."""

    # What `climate.site` takes
    name: str
    name_ja: str
    latitude_deg: float
    longitude_deg: float
    elevation_m: float

    @property
    def display_name(self) -> Message:
        """The station's proper name. Its id is "station." and its name, so that each can be translated."""
        if self.name in _TOKYO_NAMES:
            return _TOKYO_NAMES[self.name]
        return Message.of(f"station.{self.name}", self.name.capitalize(), None, {})

    @property
    def title(self) -> Message:
        """The station's proper name, followed by its name in Japanese."""
        if self.name in _TOKYO_TITLES:
            return _TOKYO_TITLES[self.name]
        return Message.of(f"station-title.{self.name}", f"{self.name.capitalize()} ({self.name_ja})", None, {})

    def distance_km(self, latitude_deg: float, longitude_deg: float) -> float:
        """Return the distance to a place on a great circle, by the haversine formula."""
        own_latitude = math.radians(self.latitude_deg)
        other_latitude = math.radians(latitude_deg)
        north_south = math.sin((other_latitude - own_latitude) / 2) ** 2
        east_west = math.sin(math.radians(longitude_deg - self.longitude_deg) / 2) ** 2
        haversine = north_south + math.cos(own_latitude) * math.cos(other_latitude) * east_west
        return 2 * _EARTH_RADIUS_KM * math.asin(min(math.sqrt(haversine), 1))


# Closed in 2014, so it is found by its name alone
FORMER_TOKYO = Station("tokyo", "大手町", 35.69, 139.76, 6)


@cache
def stations() -> tuple[Station, ...]:
    """Return today's 155 observatories, roughly from north to south."""
    index = json.loads((files(__package__) / INDEX_FILE).read_bytes())
    return tuple(Station(*row) for row in index["stations"])


def folded(name: str) -> str:
    """Return a name without case, width, outer spaces or the marks of long vowels, so that it can be compared."""
    decomposed = unicodedata.normalize("NFKD", name)
    without_marks = decomposed.replace("\u0304", "").replace("\u0302", "")
    return without_marks.casefold().strip()


@cache
def _by_name() -> dict[str, Station]:
    """Return every station under both its folded names, Latin and Japanese."""
    by_name = {}
    for station in (FORMER_TOKYO, *stations()):
        by_name[folded(station.name)] = station
        by_name[folded(station.name_ja)] = station
    return by_name


def station_named(name: str) -> Station | None:
    """Return the station with this Latin or Japanese name, or None."""
    return _by_name().get(folded(name))


def stations_like(text: str) -> list[Station]:
    """Return the stations whose name holds the text, or else up to three with a similar name."""
    by_name = _by_name()
    wanted = folded(text)
    names = [name for name in by_name if wanted in name]
    if not names:
        names = [folded(name) for name in similar_names(text)]
    return list(dict.fromkeys(by_name[name] for name in names))


def similar_names(text: str) -> list[str]:
    """Return up to three names of stations that are like the text and in its script, the most similar first."""
    least_likeness = 0.6 if text.isascii() else 0.5
    matches = get_close_matches(folded(text), _by_name(), cutoff=least_likeness)
    return [unicodedata.normalize("NFC", name) for name in matches]


def by_distance(latitude_deg: float, longitude_deg: float) -> list[Station]:
    """Return the stations, the nearest to a place first. A summit is left out, unless the place is on it."""
    distances_km = {}
    for station in stations():
        distance_km = station.distance_km(latitude_deg, longitude_deg)
        if station.elevation_m < _SUMMIT_M or distance_km <= _SUMMIT_REACH_KM:
            distances_km[station] = distance_km
    return sorted(distances_km, key=distances_km.__getitem__)


def station_findings(station: Station, place: Place | None) -> Findings:
    """Return which station gives the weather, with warnings if it is high or far from the structure's place."""
    findings = Findings()
    if place is None:
        findings.assume(
            Message(
                "site.station",
                "The weather station is {station}, {elevation_m:,g} m above sea level.",
                station=station.title,
                elevation_m=station.elevation_m,
            )
        )
        return findings
    distance_km = station.distance_km(*place)
    findings.assume(
        Message(
            "site.station-at-a-distance",
            "The weather station is {station}, {distance_km:,.1f} km from the structure and {elevation_m:,g} m above "
            "sea level. Nothing is corrected for a difference in height or in distance from the sea.",
            station=station.title,
            distance_km=distance_km,
            elevation_m=station.elevation_m,
        )
    )
    if distance_km > _FAR_KM:
        findings.warn(
            Message(
                "site.station-far",
                "The station {station} is far from the structure, {distance_km:,.0f} km, and its climate may be quite "
                "different. The built-in stations are all in Japan. Check latitude_deg and longitude_deg, or give a "
                "local weather record as file.",
                station=station.title,
                distance_km=distance_km,
            )
        )
    if station.elevation_m >= _HIGH_M:
        findings.warn(
            Message(
                "site.station-high",
                "The station {station} is {elevation_m:,g} m above sea level. A structure that stands lower is warmer, "
                "by about 0.6 °C for each 100 m: if so, name a station at its height as site.",
                station=station.title,
                elevation_m=station.elevation_m,
            )
        )
    return findings
