"""Loads and a curve give a design life, whichever tables the scenario has."""

import pytest

import reports
import scenarios
from tests.facts import ids
from tests.released import load_released

LOAD = {"type": "pulses", "stress_in": "bare", "per_day": 200, "stress_range_mpa": 50}
PLAIN = {"member": {"type": "plain"}, "detail": {"curve": "JSSC:G"}, "loads": [LOAD]}
REPAIR = PLAIN | {"member": {"type": "axial", "stiffness_ratio": 0.25}}
RANGES = {"climate": {"ranges_c": [[10, 365]]}}
TOKYO = {"climate": {"site": "tokyo"}}
BARE_YEARS = 2e6 / 200 / 365


def run(tables, folder):
    result = scenarios.run(scenarios.from_dict(tables))
    reports.write(result, folder)
    return result


def test_plain_steel_needs_no_table(tmp_path):
    result = run(PLAIN, tmp_path)
    assert result.verdict.design_life_years == pytest.approx(BARE_YEARS)
    assert (result.monte_carlo, result.superposition) == (None, None)


def test_weather_gives_the_life_that_a_simulation_would_report(tmp_path):
    simulated = scenarios.preview(scenarios.from_dict(REPAIR | TOKYO | {"monte_carlo": {}}))
    assert run(REPAIR | TOKYO, tmp_path).steel == simulated.steel


def test_a_table_keeps_its_method():
    assert scenarios.preview(scenarios.from_dict(REPAIR | TOKYO | {"superposition": {}})).steel.method == "hand"


def test_a_table_of_ranges_takes_the_hand_method(tmp_path):
    damage_a_year = 365 * (199 * 40**3 + 44.8**3) / (2e6 * 50**3)
    assert run(REPAIR | RANGES, tmp_path).steel.with_thermal.years == pytest.approx(1 / damage_a_year)


def test_a_repair_with_no_climate_has_the_loads_life_and_is_never_ok(tmp_path):
    result = run(REPAIR | {"required_life_years": 10}, tmp_path)
    assert result.steel.with_thermal.years == pytest.approx(BARE_YEARS * 1.25**3)
    assert "life.no-climate" in ids(result.warnings)
    assert result.verdict.status == "open"


def test_a_repair_with_no_climate_is_not_called_unlimited(tmp_path):
    steel = run(REPAIR | {"loads": [LOAD | {"stress_range_mpa": 25}]}, tmp_path).steel
    assert (steel.bare.years, steel.without_thermal.years) == (None, None)
    assert steel.with_thermal.test.outcome == "not-available"


@pytest.mark.parametrize("climate", ["as given", None, RANGES["climate"]])
def test_a_crack_with_loads_runs_with_any_climate(climate, tmp_path):
    example = load_released("crack")
    changes = {"monte_carlo": None}
    if climate != "as given":
        changes |= {"climate": climate, "member_temperature": None}
    result = scenarios.run(example.with_values(changes))
    reports.write(result, tmp_path)
    simulated = scenarios.preview(example).steel
    if climate == "as given":
        assert result.steel == simulated
    elif climate is None:
        assert result.steel.with_thermal.years == pytest.approx(simulated.without_thermal.years)
    else:
        assert result.verdict.governed_by == "not-assessed"


def test_a_search_and_a_sweep_need_no_table(tmp_path):
    solve = {"key": "loads.0.per_day", "low": 10, "high": 1000, "design_life_years": 100}
    assert run(PLAIN | {"solve": solve}, tmp_path / "solve").solve.value == pytest.approx(2e6 / 365 / 100, rel=0.02)
    sweep = run(PLAIN | {"sweep": {"loads.0.per_day": [100, 200]}}, tmp_path / "sweep")
    assert [point.verdict.design_life_years for point in sweep.study] == pytest.approx([2 * BARE_YEARS, BARE_YEARS])
