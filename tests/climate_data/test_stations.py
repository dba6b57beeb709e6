import hashlib
import json
from pathlib import Path

import pytest
from pydantic import ValidationError

from benchmarks.fit_built_in_sites import observatories
from climate_data import ClimateError
from climate_data.climate import load_climate
from climate_data.inputs import ClimateInput, HeatBalance
from climate_data.sites import is_built_in, load_site
from climate_data.sites.stations import station_named, stations
from simulate.facts.messages import Message
from tests.facts import ids, refused, values_of


def load(folder=Path(), **keys):
    return load_climate(ClimateInput(**keys), folder)


def nearest(latitude_deg, longitude_deg):
    return load(site="nearest", latitude_deg=latitude_deg, longitude_deg=longitude_deg)


@pytest.mark.parametrize(
    ("name", "digest"),
    [
        ("tokyo", "da8655e49c28"),
        ("sapporo", "badca17e9cd5"),
        ("naha", "d83b84c0d5e3"),
        ("kumagaya", "b85d982e9269"),
        ("tokyo-kitanomaru", "034095250e09"),
    ],
)
def test_the_first_releases_sites_keep_their_coefficients(name, digest):
    stored = json.loads(load_site(name).to_json())
    del stored["longitude_deg"]
    del stored["facts"]
    assert hashlib.sha256(json.dumps(stored).encode()).hexdigest().startswith(digest)


def test_every_station_loads_by_either_name():
    assert len({each.name for each in stations()}) == len({each.name_ja for each in stations()}) == 155
    for each in stations():
        site = load_site(each.name_ja)
        assert (site.name, station_named(each.name)) == (each.name, each)
        assert each.distance_km(site.latitude_deg, site.longitude_deg) < 1


@pytest.mark.parametrize(
    ("given", "name"),
    [("東京", "tokyo-kitanomaru"), ("Tokyo", "tokyo"), (" Kōbe", "kobe"), ("ＮＡＲＡ", "nara"), ("つくば", "tsukuba")],
)
def test_spellings_of_a_name(given, name):
    assert load_site(given).name == name


@pytest.mark.parametrize("name", ["fujisan", "minamitorishima", "asahikawa", "hita"])
def test_the_default_heat_balance_brackets_a_stations_record(data_dir, name):
    recorded = observatories(data_dir)[name]
    steel = load(site=name).describe(HeatBalance(model="heat-balance"), None, 100, 45)
    assert recorded["min_c"] - 6 < steel.cold_c < recorded["min_c"] + 1
    assert recorded["max_c"] + 5 < steel.hot_c < recorded["max_c"] + 16


def test_distance_is_the_great_circles():
    # A quarter of a meridian, less the station's latitude
    assert station_named("sapporo").distance_km(90, 0) == pytest.approx(10_007.5 * (90 - 43.06) / 90, abs=0.1)
    assert station_named("tokyo").distance_km(34.69, 135.50) == pytest.approx(403, abs=2)


def test_the_nearest_station_is_stated_with_its_distance_and_elevation():
    climate = nearest(37.92, 139.05)
    summary = climate.summary
    assert (summary.name, summary.display_name, summary.elevation_m) == ("niigata", "Niigata", 4)
    assert summary.distance_km == pytest.approx(4.1, abs=0.2)
    values = values_of(climate.findings.assumptions, "site.station-at-a-distance")
    assert (values["distance_km"], values["elevation_m"]) == (pytest.approx(4.1, abs=0.05), 4)
    assert not climate.findings.warnings
    assert nearest(35.69, 139.76).summary.name == "tokyo-kitanomaru"


def test_a_far_or_high_station_is_warned_of():
    assert "site.station-far" in ids(nearest(51.5, -0.1).findings.warnings)
    assert "site.station-far" in ids(load(site="naha", latitude_deg=43, longitude_deg=141).findings.warnings)
    assert "site.station-high" in ids(nearest(36.75, 139.55).findings.warnings)


def test_the_summit_of_fuji_stands_only_for_itself():
    assert nearest(35.36, 138.73).summary.name == "fujisan"
    assert nearest(35.27, 138.66).summary.name != "fujisan"


def test_nearest_needs_a_place():
    with pytest.raises(ValidationError) as raised:
        ClimateInput(site="nearest", latitude_deg=35)
    assert raised.value.errors()[0]["ctx"]["error"].id == "climate.nearest-needs-place"


def test_a_users_file_is_not_hidden_by_a_later_station(tmp_path):
    (tmp_path / "niigata").write_text(load_site("naha").to_json(), encoding="utf-8")
    assert load(tmp_path, site="niigata").summary.name == "naha"
    assert (is_built_in("niigata"), is_built_in("niigata", tmp_path)) == (True, False)


@pytest.mark.parametrize(
    ("name", "id", "likeliest"),
    [
        ("tokio", "site.misspelt", '"tokyo"'),
        ("nigata", "site.misspelt", '"niigata"'),
        ("新潟市", "site.misspelt", '"新潟"'),
        ("xyz", "site.unknown", None),
        ("lost.json", "site.unreadable", None),
    ],
)
def test_unknown_sites_get_a_remedy(name, id, likeliest):
    with refused(id, ClimateError) as raised:
        load_site(name)
    assert raised.value.cause.values.get("similar", [None])[0] == likeliest


def test_what_every_built_in_site_says_of_its_fit_can_be_translated():
    for station in stations():
        site = load_site(station.name)
        assert all(isinstance(text, Message) for text in (site.credit, *site.warnings, *site.assumptions))
