"""Scenarios, inventories and weather files as they are written in Japan, and other layouts of weather."""

from pathlib import Path

import pytest

import scenarios
from climate_data import read_temperature
from climate_data.tables.eras import japanese_year
from climate_data.tables.text import decode_text, encoding_warnings
from scenarios import runner
from scenarios.assessment.read_inputs import Preparer
from scenarios.study.inventory.rows import plan_inventory
from tests.facts import ids, refused, values_of

FILES = Path(__file__).parent / "faults" / "files"
LOAD = {"type": "pulses", "stress_in": "bare", "per_day": 9}
LOAD["stress_range_mpa"] = {"distribution": "lognormal", "mean": 30, "cov": 0.2}
BASE = {"member": {"type": "plain"}, "detail": {"curve": "JSSC:F"}, "loads": [LOAD]}


def planned(path):
    _, sheet, plans = plan_inventory(scenarios.from_dict(BASE | {"sweep": {"file": str(path)}}), Preparer())
    return sheet, {plan.name: plan.values for plan in plans}


def test_short_cp932_in_a_scenario_is_read_and_warned_of():
    assert scenarios.load(FILES / "j1_title.toml").title == "B橋 G2桁"
    scenario = scenarios.load(FILES / "j2_site_tsu.toml")
    assert scenario.climate.site == "津"
    assert values_of(runner.check(scenario)[0], "file.encoding-guessed")["sample"] == "津"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *[(text, "cp932") for text in ("A橋", "津", "北", "G1桁 web", "ﾋｽﾞﾐ", "ｹﾀ 1", "ｹﾞｰｼﾞ1,ｹﾞｰｼﾞ2")],
        *[(text, "cp1252") for text in ("it’s", "März", "GRÖßE", "north–south", "Écluse")],
    ],
)
def test_a_short_text_is_read_rightly_but_called_a_guess(text, encoding):
    raw = f"name\n{text}\n".encode(encoding)
    assert decode_text(raw, "a.csv") == f"name\n{text}\n"
    assert ids(encoding_warnings(raw, "a.csv")) == ["file.encoding-guessed"]


@pytest.mark.parametrize(("text", "encoding"), [("応力範囲", "cp932"), ("±1 °C µm", "cp1252"), ("津", "utf-8")])
def test_a_sure_encoding_is_not_warned_of(text, encoding):
    assert encoding_warnings(text.encode(encoding), "a.csv") == []


def test_a_guessed_encoding_is_warned_of_in_loads_and_weather(tmp_path):
    (tmp_path / "h.csv").write_bytes("B橋\nrange (MPa),count\n40,100\n".encode("cp932"))
    load = {"type": "histogram", "stress_in": "bare", "file": str(tmp_path / "h.csv")}
    assert "file.encoding-guessed" in ids(scenarios.run(scenarios.from_dict(BASE | {"loads": [load]})).warnings)
    (tmp_path / "w.csv").write_bytes("津\n".encode("cp932") + (FILES / "l2_midas_12_hours.csv").read_bytes())
    assert "file.encoding-guessed" in ids(read_temperature(tmp_path / "w.csv").warnings)


@pytest.mark.parametrize(
    ("text", "year"),
    [
        ("昭和48年", 1973),
        ("Ｓ４８", 1973),
        ("昭48", 1973),
        ("H7.3", 1995),
        ("令和元年度", 2019),
        ("1973年", 1973),
        ("48", None),
    ],
)
def test_years_of_an_era(text, year):
    assert japanese_year(text) == year


def test_a_scenario_takes_full_width_letters_and_eras_but_keeps_its_own_words():
    written = {
        "title": "Ｂ１",
        "detail": {"curve": "ＪＳＳＣ：Ｅ"},
        "history": {"opened": "昭和48年", "repaired": "R7"},
    }
    scenario = scenarios.from_dict(BASE | written)
    assert (scenario.title, scenario.detail.curve) == ("Ｂ１", "JSSC:E")
    assert (scenario.history.opened, scenario.history.repaired) == (1973, 2025)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("k1_section_and_note_rows", {"loads.0.per_day": 700}),
        ("k2_unit_row", {"loads.0.per_day": 700, "loads.0.stress_range_mpa.mean": 24}),
        ("k3_full_width_curve", {"detail.curve": "JSSC:E"}),
        ("k4_wareki_years", {"history.opened": 1973, "history.repaired": 2025}),
    ],
)
def test_each_inventory_has_one_member(name, values):
    assert planned(FILES / f"{name}.csv")[1] == {"港大橋": values}


def test_rows_of_notes_are_listed():
    sheet, _ = planned(FILES / "k1_section_and_note_rows.csv")
    assert len(values_of(sheet.warnings, "inventory.notes-left-out")["notes"]) == 2


@pytest.mark.parametrize("units", ["単位,台/年,MPa", ",台/日,kgf/cm2"])
def test_a_row_of_other_units_is_refused(tmp_path, units):
    text = f"name,loads.0.per_day,loads.0.stress_range_mpa.mean\n{units}\nA,700,24\n"
    (tmp_path / "m.csv").write_text(text, encoding="utf-8")
    with refused("inventory.other-unit"):
        planned(tmp_path / "m.csv")


@pytest.mark.parametrize(
    ("name", "options", "highest_c"),
    [
        ("l1_long_layout", {"unit": "0.1C"}, 31.1),
        ("l2_midas_12_hours", {}, 31.1),
        ("l3_lcd_daily_rows", {"unit": "F"}, (88 - 32) / 1.8),
    ],
)
def test_other_layouts_of_weather(name, options, highest_c):
    daily = read_temperature(FILES / f"{name}.csv", **options).daily
    assert len(daily.dropna()) == 365
    assert daily["tmax_c"].max() == pytest.approx(highest_c)


def test_half_a_day_is_not_taken_for_a_whole_one(tmp_path):
    lines = (FILES / "l2_midas_12_hours.csv").read_text().splitlines()
    (tmp_path / "w.csv").write_text("\n".join(lines[:4] + lines[5:]))
    record = read_temperature(tmp_path / "w.csv")
    assert record.daily["tmax_c"].iloc[:3].tolist() == pytest.approx([7.2, float("nan"), 12.7], nan_ok=True)
    assert "weather.part-of-day" in ids(record.warnings)
