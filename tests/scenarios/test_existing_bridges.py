"""The past, survival and inspections, against values from separate calculations and a rejection sample."""

import numpy as np
import pytest

import reports
import scenarios
from reports.summary.first_screen import first_screen
from tests.facts import ids, refused
from tests.released import load_released

WHOLE = {
    "climate": {"site": "tokyo"},
    "member_temperature": {"model": "factor", "factor": 0},
    "member": {"type": "axial", "stiffness_ratio": 0.3},
    "detail": {"curve": "JSSC:G", "rule": "modified-miner", "scatter_log10": 0.2},
    "loads": [{"type": "pulses", "stress_in": "bare", "per_day": 200, "stress_range_mpa": 40}],
    "history": {
        "opened": 1976,
        "repaired": 2026,
        "traffic": [[1976, 0.3], [2026, 1]],
        "stress": [[1976, 0.8], [2026, 1]],
    },
    "monte_carlo": {"lives": 4, "years": 50},
}
PLAIN = {"member": {"type": "plain"}, "climate": None, "member_temperature": None}
LOOKED = {"inspections": [{"year": 2026, "detection": "magnetic"}]}
PLAN = {"detail.accessible": True, "inspection_plan": {"annual_probability": 1e-3, "detection": "magnetic"}}


def run(*changes):
    scenario = scenarios.from_dict(WHOLE)
    return scenarios.run(scenario.with_values({key: value for each in changes for key, value in each.items()}))


def test_the_past_shortens_the_design_life_in_both_methods():
    result = run({"superposition": {}})
    assert result.history.damage == pytest.approx(0.4748, abs=1e-4)
    assert (result.steel.bare.years, result.verdict.design_life_years) == pytest.approx((28.1, 61.7), abs=0.05)
    assert (result.superposition.bare_life_years, result.superposition.life_years) == pytest.approx(
        (28.1, 61.7), abs=0.05
    )
    assert "61.7 years (to 2087)" in str(result).splitlines()[0]
    assert run({"detail.prior_damage": 0.2}).steel.bare.years == pytest.approx((0.8 - 0.4748) / 0.018688, rel=1e-3)


def test_probabilities_with_and_without_an_inspection():
    found = [run(change).monte_carlo.with_thermal.failure_probability for change in ({}, LOOKED)]
    assert found == pytest.approx([0.01277, 0.00773], rel=0.01)


def test_the_plan_holds_its_target_with_a_saw_tooth():
    plan = run(LOOKED, PLAN, {"monte_carlo.years": 100}).inspection_plan
    assert (plan.years[0], plan.first_year_over_target) == (2095, None)
    annual = plan.by_year.set_index("year")
    assert annual["with_plan"].max() <= 1e-3 < annual["without_plan"][70]
    assert annual["with_plan"][70] < annual["with_plan"][69] / 5
    made = [{"year": year, "detection": "magnetic"} for year in (2026, 2095)]
    after = run({"inspections": made, "detail.accessible": True, "monte_carlo.years": 100}).monte_carlo.by_year
    after = after[after["case"] == "with_thermal"].set_index("year")
    assert after["failure_probability"][69] == 0
    assert after["annual_failure_probability"][72] == pytest.approx(annual["with_plan"][72], rel=0.01)


def test_a_target_that_no_plan_holds_is_said_to_be_missed():
    result = run(PLAN, {"inspection_plan.annual_probability": 1e-6, "loads.0.per_day": 600})
    assert result.inspection_plan.first_year_over_target is not None
    assert "summary.plan-fails" in ids(first_screen(result).findings)


@pytest.mark.parametrize(("damage", "expected"), [(1.51, (0.1346, 3.57e-3, 2.36e-4)), (2.0, (0.3104, 0.2060, 0.0779))])
def test_the_detail_has_survived_its_prior_damage(damage, expected):
    load = {"loads.0.per_day": (damage - 1.5) * 2e6 / 3650 / 0.8**3, "monte_carlo": {"lives": 16, "years": 10}}
    values = PLAIN | load | {"history": None, "detail.prior_damage": 1.5}
    survived, inspected = (run(values, more) for more in ({}, {"inspections": [{"year": 0, "detection": "magnetic"}]}))
    case = survived.monte_carlo.with_thermal
    found = case.unconditioned_failure_probability, case.failure_probability
    assert (*found, inspected.monte_carlo.with_thermal.failure_probability) == pytest.approx(expected, rel=0.01)
    assert "summary.no-crack-today" in ids(first_screen(survived).findings)
    assert survived.verdict.design_life_years == 0


def test_updating_with_uncertain_inputs_agrees_with_a_rejection_sample():
    rng, size = np.random.default_rng(1), 2_000_000

    def lognormal(mean, cov):
        return mean * np.exp(np.sqrt(np.log1p(cov**2)) * rng.standard_normal(size)) / np.sqrt(1 + cov**2)

    def found_nothing(damage):
        depth_mm = (first_mm**-0.5 - np.minimum(damage / limit, 1) * (first_mm**-0.5 - 0.2)) ** -2.0
        return (damage < limit) & (rng.random(size) < 1 / (1 + (depth_mm / 0.45) ** 0.9))

    cubed, first_mm, limit = (
        lognormal(1.3, 0.2) ** 3,
        lognormal(0.15, 0.66),
        10 ** (0.4 + 0.2 * rng.standard_normal(size)),
    )
    rate = 0.018688 * cubed
    kept = found_nothing(30 * rate) & found_nothing((50 + 10 / 1.3**3) * rate)
    expected = np.mean((limit < (50 + 50 / 1.3**3) * rate)[kept])
    median = np.median(((limit - 50 * rate) / (rate / 1.3**3))[kept])

    values = {
        "history": {"opened": 1976, "repaired": 2026},
        "detail.accessible": True,
        "inspections": [{"year": year, "detection": "magnetic"} for year in (2006, 2036)],
        "uncertainty": {"loads.0.scale": {"distribution": "lognormal", "mean": 1.3, "cov": 0.2}},
        "monte_carlo.lives": 96,
    }
    cases = [run(values, {"monte_carlo.seed": seed}).monte_carlo.with_thermal for seed in range(4)]
    for case in cases:
        low, high = case.failure_probability_interval
        assert low - (high - low) / 4 < expected < high + (high - low) / 4 < 1.35 * expected
        assert abs(case.life_years.p50 - median) < 3.5 * case.life_years_standard_error.p50 < 0.25 * median
    assert np.mean([case.failure_probability for case in cases]) == pytest.approx(expected, rel=0.04)


@pytest.mark.parametrize(("past_stress", "governed_by"), [(1, "unlimited"), (1.1, "steel")])
def test_a_past_over_the_limit_denies_an_unlimited_life(past_stress, governed_by):
    stress = [[1976, past_stress], [1977, 1]]
    result = run({"detail.rule": "code", "loads.0.stress_range_mpa": 30, "history.stress": stress})
    assert result.verdict.governed_by == governed_by
    assert result.monte_carlo.with_thermal.failure_probability > 0


def test_a_past_that_almost_no_detail_survives_earns_no_credit():
    result = run(LOOKED, PLAN, {"loads.0.stress_range_mpa": 140})
    assert "monte-carlo.too-few-survive" in ids(result.warnings)
    assert (result.monte_carlo.with_thermal.failure_probability > 0.99, result.inspection_plan) == (True, None)


def test_a_crack_is_looked_for_by_its_own_length():
    def probability(half_size_mm):
        detection = {"half_size_mm": half_size_mm, "exponent": 10}
        values = {"detail.scatter_log10": 0.3, "detail.accessible": True, "monte_carlo": {"lives": 2, "years": 60}}
        values["inspections"] = [{"year": 20, "detection": detection}]
        return scenarios.run(load_released("crack", values)).monte_carlo.with_thermal.failure_probability

    # A method that sees only cracks longer than the plate is wide tells nothing.
    assert probability(20) < 0.7 * probability(200)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"history.repaired": 1970}, "history.repaired-before-opened"),
        ({"history.traffic": [[2026, 1], [1976, 0.3]]}, "history.years-not-rising"),
        ({"history.traffic": [[1976, 30], [2026, 100]]}, "value.give-at-most"),
        ({"inspections": [{"year": 2030, "detection": "magnetic"}]}, "scenario.inspection-under-cfrp"),
        (PLAN | {"detail.accessible": False}, "scenario.plan-under-cfrp"),
        (PLAN | {"detail.scatter_log10": 0}, "scenario.plan-needs-scatter"),
        ({"inspections": [{"year": 10, "detection": "magnetic"}]}, "scenario.inspection-before-opening"),
        (LOOKED | {"history": None}, "scenario.inspection-too-late-without-history"),
        (LOOKED | {"inspections.0.detection": "magnetc"}, "remedy.did-you-mean"),
        (LOOKED | {"detail.curve": "JSSC:S"}, "scenario.inspections-need-slope-3"),
        (LOOKED | {"monte_carlo": None}, "scenario.inspections-need-simulation"),
        ({"inspections": LOOKED["inspections"] * 2}, "scenario.inspection-twice"),
    ],
)
def test_what_does_not_fit_together_is_refused(change, cause):
    with refused(cause, scenarios.ScenarioError):
        run(change)


def test_a_cracked_plate_takes_no_history():
    with refused("scenario.history-of-crack", scenarios.ScenarioError):
        load_released("crack", {"history": WHOLE["history"]})


@pytest.mark.parametrize("analysis", [{}, {"monte_carlo": None, "superposition": {}}])
def test_plain_steel_needs_no_climate_and_is_not_called_a_repair(tmp_path, analysis):
    load = {"type": "pulses", "per_day": 200, "stress_range_mpa": 40}
    result = run(PLAIN, analysis, {"history": None, "loads.0": load, "detail.prior_damage": 0.1})
    assert result.verdict.design_life_years == pytest.approx(0.9 / 0.018688)
    page = reports.write(result, tmp_path / "out").read_text(encoding="utf-8")
    assert not [word for word in ("repair", "cfrp", "bonding", "adhesive") if word in (page + str(result)).lower()]


def test_a_result_with_a_past_and_a_plan_is_stored_whole(tmp_path):
    result = run(LOOKED, PLAN, {"monte_carlo.years": 100})
    page = reports.write(result, tmp_path / "out").read_text(encoding="utf-8")
    stored = reports.load(tmp_path / "out")
    assert stored.history.by_year.equals(result.history.by_year)
    assert stored.inspection_plan.by_year.equals(result.inspection_plan.by_year)
    assert all(text in page for text in ("Calendar year", "2095", "Annual", "rivet heads"))
    assert scenarios.run(scenarios.load(tmp_path / "out" / "scenario.toml")).inspection_plan.years == [2095]


def test_past_loads_of_opposite_signs_pair_as_todays_do():
    load = {"type": "history", "stress_in": "bare", "unloaded_reading": 0, "per_day": 5}
    loads = [load | {"values": [0, 40, 0, 0]}, load | {"values": [0, 0, 0, -40]}]
    result = run({"loads": loads, "history": {"opened": 1976, "repaired": 2026}, "monte_carlo.lives": 1})
    assert result.history.damage == pytest.approx(50 * 365 * 5 / 2e6 * (80 / 50) ** 3, rel=0.02)
