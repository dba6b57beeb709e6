"""The bond, from a scenario to its verdict. Expected values come from separate calculations."""

import math
import tomllib
from pathlib import Path

import numpy as np
import pytest
from scipy import special

import scenarios
from reports.language import say
from scenarios.assessment.analysis import analyse
from scenarios.assessment.bond.exposure import loaded_bonds, uncertain_debonding
from scenarios.assessment.read_inputs import Preparer
from scenarios.errors import ScenarioError
from scenarios.format.scenario import Scenario
from simulate.assessment.step_recorder import FUNCTIONS
from simulate.bond.service.damage import debonding_by_year
from simulate.facts.stored import messages_in
from tests.facts import ids, marked_language, refused, unmarked_english
from tests.released import released_text

CURVE = [[1, 1], [0.3, 1e7]]
LORRIES = {
    "type": "pulses",
    "stress_in": "bare",
    "per_day": 1500,
    "stress_range_mpa": {"distribution": "lognormal", "mean": 40, "cov": 0.3},
}
TIE = {
    "climate": {"site": "tokyo"},
    "member_temperature": {"model": "factor", "factor": 1.7},
    "member": {
        "type": "axial",
        "stiffness_ratio": 0.3,
        "cfrp": {"modulus_mpa": 300_000, "thickness_mm": 2},
        "adhesive": {"glass_transition_c": 75},
    },
    "detail": {"curve": "JSSC:G"},
    "loads": [LORRIES],
}
PREPARER = Preparer()


def scenario(changes=None, tables=TIE):
    tables = tomllib.loads(released_text(tables)) if isinstance(tables, str) else tables
    return Scenario.from_tables(tables, "test", Path()).with_values(changes or {})


def assess(changes=None, tables=TIE):
    return analyse(PREPARER.prepare(scenario(changes, tables)), None, illustrate=False)


def without(*keys, tables=TIE):
    return {key: table for key, table in tables.items() if key not in keys}


@pytest.mark.parametrize(
    ("thickness_mm", "glass_c", "expected"),
    [
        (2, 75, [4299, 9.86e-4, 1.02e-4, 128, 2.94e-5, 1.31e-5]),
        (4, 50, [65_220, 0.118, 3.03e-2, 5693, 2.64e-3, 3.00e-3]),
    ],
)
def test_a_tie_in_tokyo_s_year_2017(data_dir, thickness_mm, glass_c, expected):
    changes = {
        "climate": {"file": str(data_dir / "jma" / "tokyo_hourly_2017.csv"), "model": "replay"},
        "member.cfrp.thickness_mm": thickness_mm,
        "member.adhesive.glass_transition_c": glass_c,
        "bond.curve": CURVE,
        "monte_carlo.years": 50,
    }
    found = assess(changes)
    figures = [
        figure
        for case in (found.bond.with_thermal, found.bond.without_thermal)
        for figure in (case.peaks_over_threshold_per_year, case.damage_per_year, case.failure_probability)
    ]
    assert figures == pytest.approx(expected, rel=0.05)
    assert found.bond.design_life_years == pytest.approx(1 / expected[1], rel=0.05)
    # The thicker plate would come off in the hottest hour, so its fatigue life does not count.
    assert (found.bond.use > 1) == (thickness_mm == 4)
    assert found.verdict.governed_by == ("not-established" if thickness_mm == 4 else "steel")


def test_the_verdict_follows_the_bond():
    run = {"monte_carlo.years": 10}
    square = assess(run)
    assert (square.verdict.governed_by, square.verdict.passes) == ("not-established", False)
    needed = square.bond.steps_needed
    assert not assess(run | {"member.cfrp.steps": needed - 1}).verdict.passes
    stepped = assess(run | {"member.cfrp.steps": needed}).verdict
    assert (stepped.governed_by, stepped.passes) == ("steel", True)
    tested = assess(run | {"bond.curve": [[1, 1], [0.3, 1e4]]})
    assert (tested.verdict.governed_by, tested.verdict.passes) == ("bond", True)
    assert tested.verdict.design_life_years == pytest.approx(1 / tested.bond.with_thermal.damage_per_year)


def test_a_tie_of_unknown_thickness_is_not_passed_in_silence(command):
    path = str(Path(__file__).parents[1] / "simulate" / "members" / "faults" / "tie_bond.toml")
    said = command("run", path).out
    assert "bond was not assessed" in said
    assert "member.cfrp.thickness_mm" in said
    results = command("run", path, "--json", "--set=member.cfrp.thickness_mm=2").json
    assert (results["verdict"]["governed_by"], results["verdict"]["passes"]) == ("not-established", False)


def test_the_best_bonding_temperature_is_the_best():
    light = {"loads.0.stress_range_mpa": 20}
    bond = assess(light).bond
    uses = [
        assess(light | {"member.bonding_temperature_c": bond.best_bonding_temperature_c + off_c}).bond.fatigue_use
        for off_c in (-1, 0, 1)
    ]
    assert min(uses) == uses[1] == pytest.approx(bond.best_bonding_use)


def test_no_sampling_setting_moves_the_checks_or_the_life():
    trends = {"bond.curve": CURVE, "climate.warming.preset": "jma-4c", "loads.0.weight_growth_percent": 0.3}
    short, long = (
        assess(trends | {"monte_carlo": settings}).bond
        for settings in ({"years": 5, "lives": 2}, {"years": 300, "seed": 7, "engine": "events"})
    )
    assert (short.use, short.design_life_years) == pytest.approx((long.use, long.design_life_years))
    assert short.with_thermal.failure_probability < long.with_thermal.failure_probability
    assert short.design_life_years < 0.5 / short.with_thermal.damage_per_year


def test_warming_shifts_every_hour():
    """After 100 years at 5 °C a century, the joint is as one that was bonded 5 °C colder."""
    stiff = {"bond.retention": [[0, 1], [100, 1]]}
    warmed, colder = (
        loaded_bonds(PREPARER.prepare(scenario(stiff | changes)).loaded, 60)["with_thermal"]
        for changes in ({"climate.warming.mean_rise_per_century_c": 5}, {"member.bonding_temperature_c": 15})
    )
    uses, years = np.array([0.35, 0.5]), np.array([100.0])
    assert warmed.peaks_over(uses, years) == pytest.approx(colder.peaks_over(uses, years), rel=0.02)


def test_an_uncertain_fracture_energy_is_a_wider_strength():
    """Both are lognormal, so their effects add in closed form."""
    energy_sd, strength_sd = (math.sqrt(math.log1p(cov**2)) for cov in (0.4, 0.22))
    drawn = {"distribution": "lognormal", "mean": 1.5 * math.exp(energy_sd**2 / 2), "cov": 0.4}
    base = {"member.cfrp.thickness_mm": 1, "monte_carlo.years": 50}
    prepared = PREPARER.prepare(scenario(base | {"uncertainty": {"bond.fracture_energy_n_per_mm": drawn}}))
    found = uncertain_debonding(prepared.loaded, prepared.uncertain, 60, 50)["with_thermal"][-1]
    wider = math.sqrt(math.expm1(strength_sd**2 + energy_sd**2 / 4))
    narrow, wide = (assess(base | {"bond.strength_cov": cov}).bond.with_thermal for cov in (0.22, wider))
    assert found == pytest.approx(wide.failure_probability, rel=0.15)
    assert found > 30 * narrow.failure_probability


@pytest.mark.parametrize(
    "key", ["member.cfrp.thickness_mm", "member.bonding_temperature_c", "member_temperature.factor"]
)
def test_a_run_draws_inputs_for_the_bond(key):
    mean = {"thickness_mm": 2, "bonding_temperature_c": 20, "factor": 1.7}[key.rpartition(".")[2]]
    run = {"monte_carlo": {"lives": 2, "years": 5}, "loads.0.per_day": 20}
    drawn = {"uncertainty": {key: {"distribution": "lognormal", "mean": mean, "cov": 0.25}}}
    bond, fixed = scenarios.run(scenario(run | drawn), workers=1).bond, assess(run).bond
    assert (bond.includes_uncertainty, bond.use) == (True, fixed.use)
    assert bond.with_thermal.failure_probability > 1.2 * fixed.with_thermal.failure_probability


def test_one_constant_load_by_hand():
    found = assess({"loads.0.stress_range_mpa": 150, "bond.curve": CURVE, "bond.retention": [[0, 1], [99, 1]]})
    relative = math.sqrt(300_000 * 2 * (150 / 200_000) ** 2 / 2.6 / 1.5)
    cycles, steady = 10 ** (10 * (1 - relative / 0.6993)), found.bond.without_thermal
    assert steady.peaks_over_threshold_per_year == pytest.approx(1500 * 365)
    assert steady.damage_per_year == pytest.approx(1500 * 365 / cycles, rel=0.005)
    assert steady.failure_probability == pytest.approx(special.ndtr(math.log(relative) / 0.2174), rel=0.03)


def test_a_joint_that_prestress_alone_breaks_fails_for_certain():
    broken = {"member.cfrp.prestress_mpa": 400, "bond.fracture_energy_n_per_mm": 0.02, "loads": []}
    loaded = PREPARER.prepare(scenario(broken, "girder")).loaded
    assert debonding_by_year(loaded_bonds(loaded, 40)["without_thermal"], 1) == pytest.approx([1], abs=1e-3)


def test_without_weather_no_life_is_claimed():
    indoors = assess({"bond.curve": CURVE, "member.cfrp.steps": 6}, without("climate", "member_temperature"))
    assert (indoors.bond.outcome, indoors.bond.with_thermal) == ("not-assessed", None)
    table = assess({"climate": {"ranges_c": [[10, 365], [35, 1]]}, "bond.curve": CURVE})
    assert (table.bond.outcome, table.bond.worst_temperature_c) == ("not-established", 20 + 1.7 * 35 / 2)
    assert "bond.curve-unused" in ids(table.notes.warnings)


@pytest.mark.parametrize(
    ("tables", "changes"),
    [
        (TIE, {"bond.curve": [[0.8, 100], [0.5, 1e5], [0.35, 2e6]]}),
        (TIE, {"bond.curve": CURVE, "loads.0.growth_percent": 2, "member.bonding_temperature_c": 120}),
        ("tokyo", {"member.cfrp.steps": 1, "member.steel.area_beyond_plate_mm2": 7000}),
        ("tokyo", {"member.adhesive.design_strength_mpa": 20, "bond.retention": [[20, 1], [60, 0.6]]}),
        ("girder", {"loads": [LORRIES], "member.sizing": None, "member.cfrp.prestress_mpa": 50}),
        ("laminate", {"bond.curve": CURVE}),
        ("strut", {}),
        ("crack", {"member.cfrp.layers": 10}),
    ],
)
def test_the_worked_steps_give_the_bond_s_checks_and_life(tables, changes):
    found = analyse(
        PREPARER.prepare(scenario(changes, tables).model_copy(update={"monte_carlo": None})), None, illustrate=True
    )
    steps = found.assessment.working.steps
    assert len({step.symbol for step in steps}) == len(steps)
    for step in steps:
        if step.formula:
            assert eval(step.formula, dict(FUNCTIONS), step.values) == pytest.approx(step.result, 1e-8), step
    results = [None, *(step.result for step in steps)]
    checks = [
        check for check in found.assessment.checks if check.key in ("bond.sudden-debonding", "bond.fatigue-threshold")
    ]
    assert len(checks) == 2 - ("bond.curve" in changes)
    assert all(check.demand in results and check.capacity in results for check in checks)
    assert found.bond.design_life_years in results
    findings = [*found.assessment.warnings, *found.assessment.assumptions]
    texts = [*messages_in([found.bond, steps, checks]), *findings]
    of_bond = [text for text in texts if ids(text)[:1] and text.id.startswith("bond.")]
    assert len(of_bond) > 15
    with marked_language():
        assert unmarked_english(" ".join(map(say, of_bond))) == []


WORSENINGS = {
    "loads.0.scale": (0.3, 2),
    "loads.0.per_day": (10, 5000),
    "loads.0.growth_percent": (-1, 3),
    "loads.0.weight_growth_percent": (-0.5, 1),
    "member.cfrp.thickness_mm": (0.6, 6),
    "member.adhesive.glass_transition_c": (90, 35),
    "member.adhesive.fatigue_threshold_ratio": (0.35, 0.05),
    "bond.fracture_energy_n_per_mm": (8, 0.3),
    "member_temperature.factor": (1, 2),
}


@pytest.mark.parametrize("key", WORSENINGS)
@pytest.mark.parametrize("curve", [None, CURVE])
def test_worse_input_never_gives_the_bond_a_better_verdict(key, curve):
    rng = np.random.default_rng([len(key), curve is None])
    # A joint bonded hot is governed by the cold, which traffic relieves.
    base = {
        "member.bonding_temperature_c": 45 if curve else rng.uniform(10, 25),
        "member.cfrp.steps": int(rng.integers(1, 4)),
    }
    best, worst = WORSENINGS[key]
    badness = []
    for value in best + (worst - best) * np.sort(rng.random(3)):
        bond = assess(base | {"bond.curve": curve, key: value}).bond
        case, life = bond.with_thermal, {"unlimited": math.inf, "not-established": 0}.get(bond.outcome)
        shortness = 1 / (1e-9 + (bond.design_life_years if life is None else life))
        figures = case.peaks_over_threshold_per_year, case.failure_probability, bond.steps_needed or 99
        badness.append([bond.use, bond.fatigue_use / bond.threshold, shortness, *figures])
    badness = np.array(badness)
    assert (badness[1:] >= badness[:-1] * (1 - 1e-6)).all()
    assert (badness[-1] > badness[0]).any()


@pytest.mark.parametrize(
    ("tables", "changes", "id"),
    [
        (TIE, {"member.cfrp": {"steps": 3}}, "bond.steps-need-thickness"),
        (TIE, {"member.cfrp": {"thickness_mm": 2}}, "bond.thickness-needs-modulus"),
        ("tokyo", {"member.cfrp.thickness_mm": 40}, "tie.unlikely-width"),
        ("strut", {"member.cfrp.step_mm": 700}, "strut.steps-too-long"),
        (TIE, {"member.cfrp.steps": 25}, "bond.steps-too-thin"),
        ("tokyo", {"member.cfrp.step_mm": 500}, "bond.steps-too-long"),
        ("girder", {"member.cfrp.steps": 7, "member.cfrp.step_mm": 2000}, "bond.steps-too-long"),
        (TIE, {"bond.curve": [[0.3, 10], [0.8, 1e6]]}, "bond.curve-rises"),
        (TIE, {"bond.curve": [[1e7, 0.3], [1, 1]]}, "bond.curve-pair-reversed"),
        (TIE, {"bond.retention": [[20, 1], [20, 0.5]]}, "bond.retention-twice"),
    ],
)
def test_bad_input_gets_a_cause_and_a_remedy(tables, changes, id):
    with refused(id, ScenarioError) as refusal:
        scenario(changes, tables)
    assert "\n" not in str(refusal.value)
    with marked_language():
        assert unmarked_english(say(refusal.value.cause)) == []


@pytest.mark.parametrize("thickness_mm", [0.002, 200])
def test_an_impossible_thickness_is_refused_at_its_key(thickness_mm):
    with pytest.raises(ScenarioError) as refusal:
        scenario({"member.cfrp.thickness_mm": thickness_mm})
    assert refusal.value.key == "member.cfrp.thickness_mm"
