"""Plain steel that a restraint stresses as it warms and cools."""

import pytest

import reports
import scenarios
from scenarios.examples import example_text
from tests.facts import ids, refused

RESTRAINED = {
    "climate": {"site": "tokyo"},
    "member": {"type": "plain", "thermal_stress_mpa_per_c": -2.4},
    "detail": {"curve": "JSSC:G", "rule": "modified-miner"},
    "loads": [{"type": "pulses", "per_day": 20, "stress_range_mpa": 20}],
}


def restrained(changes=None):
    return scenarios.from_dict(RESTRAINED).with_values(changes or {})


def test_damage_matches_an_independent_count_on_tokyo_s_hours(data_dir):
    climate = {"file": str(data_dir / "jma" / "tokyo_hourly_2017.csv")}
    result = scenarios.run(restrained({"climate": climate, "monte_carlo": {"lives": 4, "years": 20}}))
    for lives in (result.steel, result.monte_carlo):
        assert lives.with_thermal.damage_per_year == pytest.approx(3.10e-4, rel=0.01)
        assert lives.without_thermal.damage_per_year == pytest.approx(2.34e-4, rel=0.01)


def test_the_checks_take_the_site_s_extremes_from_the_stress_free_temperature():
    keys = {"member.stress_free_temperature_c": 35, "member.dead_stress_mpa": 150, "member.steel.yield_mpa": 235}
    result = scenarios.preview(restrained(keys))
    site = result.member_temperature
    assert result.member.peak_stress_mpa == pytest.approx(150 + 20 - 2.4 * (site.cold_c - 35))
    assert result.member.least_stress_mpa == pytest.approx(150 - 2.4 * (site.hot_c - 35))
    assert result.verdict.status == "not-ok"
    assert "plain.stress-free-assumed" not in ids(result.warnings)


def test_restraint_takes_away_an_unlimited_life():
    result = scenarios.preview(restrained({"detail.rule": "code"}))
    assert result.steel.without_thermal.years is None
    assert result.steel.with_thermal.years is not None
    assert "plain.stress-free-assumed" in ids(result.warnings)


def test_more_restraint_never_gives_a_longer_life():
    results = [scenarios.preview(restrained({"member.thermal_stress_mpa_per_c": per_c})) for per_c in (0, -1, -2.4)]
    lives = [result.verdict.design_life_years for result in results]
    assert lives[0] > lives[1] > lives[2]


@pytest.mark.parametrize("method", [{}, {"superposition": {}}, {"monte_carlo": {"lives": 2, "years": 5}}])
def test_the_bare_steel_is_the_restrained_steel(method):
    result = scenarios.run(restrained(method))
    assert result.steel.bare == result.steel.with_thermal != result.steel.without_thermal
    if result.monte_carlo:
        assert result.monte_carlo.bare == result.monte_carlo.with_thermal


def test_the_past_has_the_thermal_cycles_too():
    result = scenarios.run(restrained({"history": {"opened": 1976, "repaired": 2026}}))
    assert result.history.damage == pytest.approx(50 * result.steel.with_thermal.damage_per_year, rel=0.02)
    assert result.history.damage > 1.2 * 50 * result.steel.without_thermal.damage_per_year


def test_past_traffic_and_temperature_together_can_exceed_the_limit():
    # The limit is 32 MPa. Temperature gives about 9, today's loads 20 and those of the past 28.
    keys = {"detail.rule": "code", "member.thermal_stress_mpa_per_c": -0.2}
    assert scenarios.preview(restrained(keys)).steel.with_thermal.years is None
    history = {"opened": 1976, "repaired": 2026, "stress": [[1976, 1.4], [2026, 1]]}
    assert scenarios.preview(restrained(keys | {"history": history})).steel.with_thermal.years is not None


def test_restraint_needs_a_climate_even_for_the_checks():
    with refused("scenario.no-climate"):
        scenarios.from_dict({"member": RESTRAINED["member"]})
    with refused("plain.stress-free-needs-restraint"):
        scenarios.from_dict({"member": {"type": "plain", "stress_free_temperature_c": 10}})
    with refused("scenario.restrained-past-needs-weather"):
        restrained({"climate": {"ranges_c": [[10, 365]]}, "history": {"opened": 1976, "repaired": 2026}})


def test_the_example_is_ok_and_its_note_speaks_of_no_repair(tmp_path):
    path = tmp_path / "example.toml"
    path.write_text(example_text("seized-bearing"), encoding="utf-8")
    result = scenarios.run(scenarios.load(path, {"monte_carlo.lives": 2, "monte_carlo.years": 5}))
    assert (result.verdict.status, list(result.verdict.open_questions)) == ("ok", [])
    assert result.bond is None
    assert "k_T" in [step.symbol for step in result.worked.steps]
    reports.write(result, tmp_path / "out")
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert "Repaired," not in page
    assert "bonding" not in page
