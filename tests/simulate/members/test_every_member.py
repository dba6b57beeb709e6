"""What holds for all members: worse input never passes, and the worked steps give the figures used."""

import re
import tomllib
from functools import reduce

import numpy as np
import pytest
from pydantic import TypeAdapter, ValidationError

from reports.language import say
from scenarios.format.scenario import AnyMember
from simulate.assessment.response import Exposure, LiveExtremes
from simulate.assessment.states import states
from simulate.assessment.step_recorder import FUNCTIONS, Working
from simulate.facts.messages import Message
from simulate.members.plain import PlainMember
from tests.facts import marked_language, unmarked_english
from tests.released import released_text

SITE = Exposure(-8, 44, 9, np.array([2.0, 9.0, 40.0]), np.array([5.0, 25.0, 17.0]), np.array([100.0, 264.0, 1.0]))
TABLES = {name: tomllib.loads(released_text(name))["member"] for name in ("crack", "girder", "laminate", "strut")}
TABLES |= {
    "tie": {
        "type": "axial",
        "dead_stress_mpa": 40,
        "steel": {"area_mm2": 6000, "yield_mpa": 235},
        "cfrp": {"area_mm2": 4000, "modulus_mpa": 300_000},
        "corrosion": {"section_loss": 0.1, "original_stress_mpa": 140},
    },
    "plain": {"type": "plain", "dead_stress_mpa": 100, "steel": {"yield_mpa": 235}},
}
UNPLATED = {"cfrp": None, "sizing": None}
SANDWICH = [{"material": "cfrp", "thickness_mm": 1, "width_mm": 100}, {"material": "aluminium", "thickness_mm": 2}]
VARIANTS = [
    *((name, {}) for name in TABLES),
    ("tie", {"steel.area_beyond_plate_mm2": 7000, "corrosion.temperature_fall_c": 5}),
    ("tie", {"stiffness_ratio": 0.3, "cfrp.area_mm2": None, "cfrp.expansion_per_c": 20e-6}),
    ("tie", {"cfrp.thickness_mm": 4, "cfrp.length_mm": 200, "adhesive": {"design_strength_mpa": 20}}),
    ("girder", {"cfrp.steps": 1, "cfrp.end_distance_mm": 0}),
    ("strut", {"effective_length_mm": 900, "load_duration": "long-term", "load_kn": None}),
    ("girder", {"steel_alone_moment_knm": 0, "cfrp.prestress_mpa": 100, "cfrp.end_distance_mm": 4000}),
    ("girder", {"deck": None, "steel_alone_moment_knm": 0, "live_pattern": "uniform", "live_moment_knm": None}),
    ("girder", {"four_point": {"load_kn": 100, "distance_mm": 5000}, "live_moment_knm": None, "deck.width_mm": 9000}),
    ("girder", UNPLATED),
    ("girder", UNPLATED | {"deck": None, "steel_alone_moment_knm": 0, "steel.web_loss": 0.5}),
    ("laminate", {"both_faces": False, "layers": SANDWICH, "axial_force_kn": 20, "aluminium.yield_mpa": 100}),
    ("laminate", {"both_faces": False, "live_stress": "bending", "moment_knm": 0.1, "adhesive.thickness_mm": 3}),
    ("crack", {"welded": False, "growth.toughness": 60, "crack_half_length_mm": 45, "growth.coefficient": 1e-13}),
]


def build(name, changes):
    table = {key: dict(each) if isinstance(each, dict) else each for key, each in TABLES[name].items()}
    for dotted, value in changes.items():
        *path, key = dotted.split(".")
        reduce(dict.__getitem__, path, table)[key] = value
    return TypeAdapter(PlainMember if name == "plain" else AnyMember).validate_python(table)


def test_the_states():
    met = states(20, SITE, LiveExtremes(-5, 30))
    assert {(each.change_c, each.live_mpa) for each in met} == {(t, s) for t in (0, -28, 24) for s in (0, -5, 30)}
    assert [each.change_c for each in states(20, None, None, -25)] == [0, -25]


@pytest.mark.parametrize("site", [True, False])
@pytest.mark.parametrize(("name", "changes"), VARIANTS)
def test_the_worked_steps_give_the_response_and_every_check(name, changes, site):
    member = build(name, changes)
    assessment = member.assess(*((SITE, LiveExtremes(-20, 70)) if site else (None, None)))
    workings = [assessment.working]
    for location in member.locations:
        workings.append(Working())
        member.explain(location, workings[-1])
        results, response = {step.symbol: step.result for step in workings[-1].steps}, member.response(location)
        used = response.live_stress_factor, response.thermal_stress_mpa_per_c, response.dead_stress_mpa
        assert (results["k_live"], results["k_T"], results["sigma_dead"]) == used
    member.explain(location, assessment.working)
    for working in workings:
        assert len({step.symbol for step in working.steps}) == len(working.steps)
        for step in working.steps:
            if step.formula:
                assert eval(step.formula, dict(FUNCTIONS), step.values) == pytest.approx(step.result, 1e-9, 1e-7), step
    results = [None, *(step.result for step in assessment.working.steps)]
    for check in assessment.checks:
        assert check.demand in results, check
        assert check.capacity in results, check


def texts_of(member, assessment):
    """Every text of an assessment that a user can see."""
    texts = [assessment.headline, *assessment.warnings, *assessment.assumptions, *assessment.references]
    texts += [*assessment.checklist, *member.locations.values(), *(check.name for check in assessment.checks)]
    for quantity in assessment.quantities:
        texts += [quantity.label, quantity.value]
    for step in assessment.working.steps:
        texts += [step.heading, step.label, step.source]
    for chart in assessment.charts:
        assert list(chart.data.series.unique()) == chart.series
        texts += [chart.title, chart.caption, chart.x_label, chart.y_label, *chart.series, *chart.markers]
    return [text for text in texts if isinstance(text, str) and text]


@pytest.mark.parametrize(("name", "changes"), VARIANTS)
def test_every_text_can_be_translated_and_every_check_has_its_own_key(name, changes):
    member = build(name, changes)
    assessment = member.assess(SITE, LiveExtremes(-20, 70))
    for location in member.locations:
        member.explain(location, assessment.working)
    keys = [check.key for check in assessment.checks]
    assert all(re.fullmatch(r"[a-z]+(\.[a-z-]+)+", key) for key in keys)
    assert len(set(keys)) == len(keys)
    texts = texts_of(member, assessment)
    assert [text for text in texts if not isinstance(text, Message)] == []
    with marked_language():
        assert unmarked_english(" ".join(map(say, texts))) == []


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("strut", {"load_duration": "long-term", "dead_load_kn": 0}),
        ("girder", {"service_yield_ratio": 0.7, "resistance_factor": 0.9}),
        ("crack", {"nominal_stress_range_mpa": 40}),
        ("tie", {"corrosion.section_loss": 0.3}),
        ("laminate", {"dead_stress_mpa": 50}),
        ("plain", {"dead_stress_mpa": 250}),
    ],
)
def test_the_keys_of_checks_do_not_change_with_the_values(name, changes):
    def keys(member):
        return [check.key for check in member.assess(None, None).checks if not check.bounds_method]

    before = {"load_duration": "short-term", "dead_load_kn": 0} if name == "strut" else {}
    assert keys(build(name, changes)) == keys(build(name, before)) != []


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("tie", {"cfrp.thickness_mm": 0.05}),
        ("girder", {"cfrp.width_mm": 2900}),
        ("laminate", {"axial_force_kn": 90_000}),
        ("strut", {"steel.toe_radius_mm": 50}),
        ("crack", {"crack_half_length_mm": 4000}),
    ],
)
def test_a_refusal_can_be_translated(name, changes):
    with pytest.raises(ValidationError) as caught:
        build(name, changes)
    (fault,) = caught.value.errors()
    with marked_language():
        assert unmarked_english(say(fault["ctx"]["error"].message)) == []


WORSENINGS = [
    ("tie", "dead_stress_mpa", 0, 260),
    ("tie", "corrosion.section_loss", 0.01, 0.6),
    ("tie", "steel.area_mm2", 9000, 2000),
    ("plain", "dead_stress_mpa", 0, 300),
    ("strut", "load_kn", 10, 250),
    ("strut", "dead_load_kn", 0, 80),
    ("strut", "steel.thickness_mm", 8, 4),
    ("girder", "live_moment_knm", 500, 4000),
    ("girder", "dead_moment_knm", 800, 3000),
    ("girder", "steel_alone_moment_knm", 0, 800),
    ("girder", "steel.flange_loss", 0, 0.7),
    ("girder", "steel.web_loss", 0, 0.9),
    ("laminate", "dead_stress_mpa", 0, 260),
    ("laminate", "axial_force_kn", 0, 500),
    ("crack", "crack_half_length_mm", 0.2, 64),
    ("crack", "nominal_stress_range_mpa", 5, 200),
    ("crack", "dead_stress_mpa", 0, 300),
]


@pytest.mark.parametrize("site", [SITE, None])
@pytest.mark.parametrize(("name", "key", "best", "worst"), WORSENINGS)
def test_worse_input_never_turns_a_failed_check_into_a_pass(name, key, best, worst, site):
    rng, failed = np.random.default_rng([len(key), site is None]), set()
    quick = {"girder": {"sizing": None}, "crack": {"cfrp.layers": 10, "growth.toughness": 40}}.get(name, {})
    values, live_mpa = best + (worst - best) * np.sort(rng.random(4)), rng.uniform(5, 120)
    # The input worsens under one traffic, and then the traffic does.
    for value, highest_mpa in [*((value, live_mpa) for value in values), (worst, 1.5 * live_mpa), (worst, 400)]:
        assessment = build(name, quick | {key: value}).assess(site, LiveExtremes(-0.1 * highest_mpa, highest_mpa))
        failed, before = {check.key for check in assessment.checks if not check.passes}, failed
        assert before <= failed
    assert failed


@pytest.mark.parametrize(("name", "changes"), [("plain", {}), *(each for each in VARIANTS if "sizing" in each[1])])
def test_steel_as_it_stands_never_speaks_of_a_repair(name, changes):
    member = build(name, changes)
    assessment = member.assess(SITE, LiveExtremes(-20, 70))
    member.explain(member.first_location, assessment.working)
    words = [
        assessment.headline or "",
        *assessment.warnings,
        *assessment.assumptions,
        *assessment.checklist,
        *assessment.references,
    ]
    words += [*member.locations.values(), *(each.name for each in assessment.checks)]
    words += [each.label for each in assessment.quantities] + [
        each.label + each.source for each in assessment.working.steps
    ]
    words += [each.caption + " ".join(each.data.series) for each in assessment.charts]
    assert not re.findall("repair|cfrp|glue|adhesive|bond|plate|strengthen|bare", " ".join(words).lower())
    assert (member.is_repaired, member.glass_transition_c, build("tie", {}).is_repaired) == (False, None, True)
