"""What holds for all members: worse input never passes, and the worked steps give the figures used."""

import re
import tomllib
from functools import reduce

import numpy as np
import pytest
from pydantic import TypeAdapter

from scenarios.examples import example_text
from scenarios.format.scenario import AnyMember
from simulate.assessment.response import Exposure, LiveExtremes
from simulate.assessment.states import states
from simulate.assessment.working import FUNCTIONS, Working
from simulate.members.plain import PlainMember

SITE = Exposure(-8, 44, 9, np.array([2.0, 9.0, 40.0]), np.array([5.0, 25.0, 17.0]), np.array([100.0, 264.0, 1.0]))
TABLES = {name: tomllib.loads(example_text(name))["member"] for name in ("crack", "girder", "laminate", "strut")}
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
    found = member.assess(*((SITE, LiveExtremes(-20, 70)) if site else (None, None)))
    workings = [found.working]
    for location in member.locations:
        workings.append(Working())
        member.explain(location, workings[-1])
        results, response = {step.symbol: step.result for step in workings[-1].steps}, member.response(location)
        used = response.live_stress_factor, response.thermal_stress_mpa_per_c, response.dead_stress_mpa
        assert (results["k_live"], results["k_T"], results["sigma_dead"]) == used
    member.explain(location, found.working)
    for working in workings:
        assert len({step.symbol for step in working.steps}) == len(working.steps)
        for step in working.steps:
            if step.formula:
                assert eval(step.formula, dict(FUNCTIONS), step.values) == pytest.approx(step.result, 1e-9, 1e-7), step
    results = [None, *(step.result for step in found.working.steps)]
    for check in found.checks:
        assert check.demand in results, check
        assert check.capacity in results, check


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
        found = build(name, quick | {key: value}).assess(site, LiveExtremes(-0.1 * highest_mpa, highest_mpa))
        failed, before = {check.name for check in found.checks if not check.passes}, failed
        assert before <= failed
    assert failed


@pytest.mark.parametrize(("name", "changes"), [("plain", {}), *(each for each in VARIANTS if "sizing" in each[1])])
def test_steel_as_it_stands_never_speaks_of_a_repair(name, changes):
    member = build(name, changes)
    found = member.assess(SITE, LiveExtremes(-20, 70))
    member.explain(member.first_location, found.working)
    words = [found.headline or "", *found.warnings, *found.assumptions, *found.checklist, *found.references]
    words += [*member.locations.values(), *(each.name for each in found.checks)]
    words += [each.label for each in found.quantities] + [each.label + each.source for each in found.working.steps]
    words += [each.caption + " ".join(each.data.series) for each in found.charts]
    assert not re.findall("repair|cfrp|glue|adhesive|bond|plate|strengthen|bare", " ".join(words).lower())
    assert (member.is_repaired, member.glass_transition_c, build("tie", {}).is_repaired) == (False, None, True)
