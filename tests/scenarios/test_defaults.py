"""No input gets a default without an account of why that is safe, or of the question that it raises."""

import ast
import re
import tomllib
from collections import Counter
from pathlib import Path

import scenarios
from scenarios.format.models import models_under
from tests.facts import ids

ROOT = Path(__file__).parents[2]
GROUPS = tomllib.loads(Path(__file__).with_name("defaults.toml").read_text(encoding="utf-8"))["inputs"]


def keys_of(group):
    for part in group["keys"].split("; "):
        model, names = part.split(": ")
        yield from (f"{model}.{name}" for name in names.split())


def declared_by(model, name):
    """The most basic class that has the field with this default."""
    default = model.model_fields[name].default
    bases = [base for base in reversed(model.__mro__) if name in getattr(base, "model_fields", {})]
    return next(base for base in bases if base.model_fields[name].default == default)


def inputs_with_a_default():
    for model in models_under(scenarios.Scenario):
        for name, field in model.model_fields.items():
            if not field.is_required():
                yield declared_by(model, name), name


def first_arguments(function, keyword=None):
    """The literal ids that the source gives to a class, by position or by keyword."""
    for package in ("climate_data", "scenarios", "simulate"):
        for path in (ROOT / package).rglob("*.py"):
            text = path.read_text(encoding="utf-8")
            pattern = rf'\b{function}\(\s*(?:{keyword}=)?("[^"]+")'
            yield from map(ast.literal_eval, re.findall(pattern, text))


def test_every_input_that_has_a_default_is_accounted_for_once():
    listed = Counter(key for group in GROUPS for key in keys_of(group))
    assert set(listed) == {f"{model.__name__}.{name}" for model, name in inputs_with_a_default()}
    assert [key for key, times in listed.items() if times > 1] == []
    assert all(len(group.keys() & {"question", "listed", "safe"}) == 1 for group in GROUPS)


def test_the_questions_and_the_listed_defaults_exist_and_the_manual_has_every_question():
    questions = {group["question"] for group in GROUPS if "question" in group}
    assert questions == set(first_arguments("Question", "id"))
    manual = (ROOT / "docs" / "verdict.md").read_text(encoding="utf-8")
    assert questions == set(re.findall(r"^\| `([a-z-]+)` \|", manual, re.MULTILINE))
    assert {group["listed"] for group in GROUPS if "listed" in group} <= set(first_arguments("Message"))


def test_a_questions_default_value_is_kept_out_of_a_stored_scenario():
    asked = {key for group in GROUPS if "question" in group for key in keys_of(group)}
    asked |= {key for group in GROUPS if group.get("listed", "").endswith("-load") for key in keys_of(group)}
    # Giving these their default settles nothing.
    never_an_answer = {"Scenario.loads", "Scenario.detail", "Scenario.uncertainty", "Detail.prior_damage"}
    never_an_answer |= {"Laminate.axial_force_kn", "Laminate.moment_knm", "History.stress"}
    for model, name in inputs_with_a_default():
        key = f"{model.__name__}.{name}"
        if key in asked - never_an_answer and model.model_fields[name].default is not None:
            assert name in model.QUESTIONED_KEYS, key


def test_favourable_defaults_that_raise_no_question_stand_under_the_verdict():
    truck = {"type": "trucks", "vehicles": [{"axle_loads_kn": [100]}], "per_day": 10, "stress_in": "bare"}
    truck["influence_line"] = {"points": [[0, 0], [5, 0.2], [10, 0]]}
    tie = {"type": "axial", "stiffness_ratio": 0.3, "cfrp": {"thickness_mm": 1, "modulus_mpa": 300_000}}
    scenario = scenarios.from_dict({"climate": {"site": "naha"}, "member": tie, "loads": [truck]})
    answers = {
        "permanent-load": {"member.dead_stress_mpa": 0},
        "returning-load": {"member.added_dead_stress_mpa": 0},
        "plate-length": {"member.cfrp.length_mm": 2000},
        "sun": {"member_temperature": {"model": "factor", "factor": 1}},
        "warming": {"climate.warming.mean_rise_per_century_c": 0},
        "growth": {"loads.0.growth_percent": 1},
        "impact": {"loads.0.dynamic_factor": 1},
    }
    assert set(ids(scenarios.preview(scenario).verdict.not_assessed)) == {f"omitted.{name}" for name in answers}
    for values in answers.values():
        scenario = scenario.with_values(values)
    assert scenarios.preview(scenario).verdict.not_assessed == []
