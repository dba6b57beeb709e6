import tomllib

import pytest
import tomli_w

import reports
import scenarios
from scenarios.assessment.judgement import judge
from scenarios.assessment.read_inputs import Preparer
from scenarios.examples import example_text, example_titles
from scenarios.format.scenario import single_run
from scenarios.format.study_tables import sweep_points
from tests.quick_examples import ONE_PLY

WITHOUT_REQUIRED_LIFE = ["paper", "paper-overload", "ends", "japan", "sites", "solve", "uncertainty", "warming"]
OWN_FIGURES = {
    "crack": "Crack length against time",
    "design-girder": "Moment and curvature",
    "design-tie": "The spectrum on its S-N curve",
    "ends": "Utilisation of the bond against",
    "old-girder": "Damage against time",
    "railway-tie": "Damage against time",
    "girder": "Moment and curvature",
    "inventory": "Design life, worst first",
    "japan": "under repeated load, by site",
    "jra-girder": "Damage against time",
    "laminate": "Shear along the glue lines",
    "paper": "Histogram of thermal cycles",
    "paper-overload": "Life by the hand method",
    "seized-bearing": "Gusset on a plate",
    "sites": "Design life",
    "solve": "The search",
    "strut": "Strut curve",
    "tokyo": "The spectrum on its S-N curve",
    "uncertainty": "Sobol indices",
    "warming": "Damage added by temperature",
}


@pytest.mark.parametrize("name", example_titles())
def test_each_example_gives_a_sound_report(command, assert_sound, tmp_path, name):
    command("new", name)
    if name in ONE_PLY:
        tables = tomllib.loads(example_text(name))
        tables["design"]["plies"] = ONE_PLY[name]["design.plies"]
        (tmp_path / f"{name}.toml").write_text(tomli_w.dumps(tables), encoding="utf-8")
    quick = ["--set=monte_carlo.lives=2", "--set=monte_carlo.years=3"] * (
        "monte_carlo" in tomllib.loads(example_text(name))
    )
    if name == "japan":
        quick += ['--set=sweep.climate.site=["naha", "asahikawa", "kumagaya"]']
    assert command("run", f"{name}.toml", *quick).status == 0
    report = tmp_path / "out" / name / "report.html"
    page = report.read_text(encoding="utf-8")
    assert any(OWN_FIGURES[name] in caption.partition("</figcaption>")[0] for caption in page.split("<figcaption")[1:])
    assert_sound(report, figures=page.count("<figcaption"))
    if name in ONE_PLY:
        # A design's search is too slow to make again for its verdict alone.
        assert reports.load(report.parent).verdict.status == "ok"


@pytest.mark.parametrize("name", [name for name in example_titles() if name not in [*WITHOUT_REQUIRED_LIFE, *ONE_PLY]])
def test_an_assessment_answers_its_questions_and_is_ok_unless_its_title_says_not(name):
    scenario = scenarios.load_example(name)
    assert scenario.required_life_years
    if name == "inventory":
        verdicts = [point.verdict for point in scenarios.run(scenario.with_values({"monte_carlo.lives": 1})).study]
    else:
        verdicts = [scenarios.preview(scenario).verdict]
    assert [verdict.open_questions for verdict in verdicts if verdict.open_questions] == []
    failing = {verdict.status for verdict in verdicts} - {"ok"}
    assert failing == ({"not-ok"} if "NOT OK" in example_titles()[name] else set())


@pytest.mark.parametrize("name", WITHOUT_REQUIRED_LIFE)
def test_a_study_has_no_required_life_and_fails_a_check_only_if_its_title_says_so(name):
    scenario, preparer = scenarios.load_example(name), Preparer()
    assert scenario.required_life_years is None
    if name == "japan":
        # The coldest, the hottest and the widest in range
        scenario = scenario.with_values({"sweep.climate.site": ["fujisan", "asahikawa", "kumagaya", "hita", "naha"]})
    if scenario.solve is not None:
        verdicts = [scenarios.run(scenario.with_values({"monte_carlo.lives": 1})).verdict]
    else:
        points = [{}, *(values for _, values in (sweep_points(scenario.sweep) if scenario.sweep else []))]
        runs = (preparer.prepare(single_run(scenario).with_values(values)) for values in points)
        verdicts = [judge(run).verdict for run in runs]
    assert any(verdict.passes is False for verdict in verdicts) == ("fail" in example_titles()[name])


@pytest.mark.parametrize("name", [name for name in example_titles() if not name.startswith("paper")])
def test_only_the_paper_s_examples_use_its_factor(name):
    assert tomllib.loads(example_text(name)).get("member_temperature", {}).get("model") != "factor"


def test_the_default_is_a_wet_repair_of_whole_plies_on_steel_with_a_past():
    tables = tomllib.loads(example_text("tokyo"))
    assert tables["bond"] == {"epoxy": "toughened", "exposure": "wet", "flaw_mm": 10}
    assert list(tables["member"]["adhesive"]) == ["glass_transition_c"]
    assert "history" in tables
    sheets = tables["member"]["cfrp"]
    assert sheets["thickness_mm"] == pytest.approx(sheets["steps"] * 0.167)
    assert sheets["step_mm"] >= 25


def test_the_default_passes_by_its_steps_with_strength_to_spare():
    assert scenarios.preview(scenarios.load_example("tokyo")).bond.strength_margin > 0.2
    square = scenarios.preview(scenarios.load_example("tokyo", {"member.cfrp.steps": 1}))
    assert square.verdict.governed_by == "not-established"


def test_the_default_tie_needs_its_repair():
    tables = tomllib.loads(example_text("tokyo"))
    tables["member"] = {"type": "plain", "dead_stress_mpa": tables["member"]["dead_stress_mpa"]}
    del tables["bond"], tables["superposition"]
    verdict = scenarios.preview(scenarios.from_dict(tables)).verdict
    assert 0 < verdict.design_life_years < tables["required_life_years"]
