import pytest
from pydantic import TypeAdapter, ValidationError

from reports.language import say
from simulate.assessment.response import Response
from simulate.inputs import InputError
from simulate.traffic.descriptions import describe
from simulate.traffic.loads import AnyLoad
from simulate.traffic.road.vehicles import standard_fleets
from tests.facts import ids, marked_language, unmarked_english

STEEL = Response.unstrengthened(0.0)
LINE = {"influence_line": {"spans_m": [10], "section_modulus_mm3": 1e7}}
PULSES = {"type": "pulses", "stress_in": "bare", "per_day": 10}
HISTORY = {"type": "history", "stress_in": "strengthened", "values": [0, 9, 0], "per_day": 5}
TRUCKS = {"type": "trucks", "vehicles": "FLM3", "per_day": 100} | LINE
TRAINS = {"type": "trains", "trains": "EN1991:standard"} | LINE
OWN_TRAIN = {"vehicles": [{"axle_loads_kn": 200, "gaps_m": [2, 5, 2]}], "per_day": 3, "speed_km_h": 300}


def notes_of(keys, traffic):
    return describe(TypeAdapter(AnyLoad).validate_python(keys), traffic(keys, STEEL), STEEL, 1)


@pytest.mark.parametrize(
    ("keys", "id"),
    [
        (PULSES | {"stress_range_mpa": 20}, "load.equal-pulses"),
        (PULSES | {"stress_range_mpa": {"distribution": "normal", "mean": 9, "sd": 9}}, "load.negative-ranges"),
        ({"type": "histogram", "stress_in": "bare", "ranges_mpa": [[10, 5]], "period_days": 7}, "load.histogram-days"),
        (HISTORY, "load.history-unloaded-at-median"),
        (HISTORY | {"unloaded_reading": 0}, "load.history-unloaded-at-reading"),
        (TRUCKS, "fleet.flm3-caveat"),
        (TRUCKS | {"vehicles": [{"axle_loads_kn": [100]}], "lanes": [{}, {}]}, "trucks.own-fleet"),
        (TRAINS, "trains.dynamic-factors"),
        (TRAINS | {"trains": [OWN_TRAIN]}, "trains.numbered"),
    ],
)
def test_all_that_is_said_of_a_load_can_be_translated(traffic, keys, id):
    notes = notes_of(keys, traffic)
    findings = notes.about("A")
    messages = [notes.description, *findings.warnings, *findings.assumptions, *findings.references]
    assert id in ids(messages)
    with marked_language():
        assert unmarked_english(" ".join(map(say, messages)), allowed=["EN1991:standard"]) == []


def test_only_a_loads_own_findings_take_its_name(traffic):
    caveat, *others = notes_of(TRUCKS, traffic).about("A").assumptions
    assert caveat.id == "fleet.flm3-caveat"
    assert {assumption.values["subject"] for assumption in others} == {"A"}


def test_all_that_is_said_of_a_standard_fleet_can_be_translated():
    for fleet in standard_fleets().values():
        messages = filter(None, [fleet.source, fleet.caveat, fleet.hides_extremes])
        with marked_language():
            assert unmarked_english(" ".join(map(say, messages))) == []


@pytest.mark.parametrize(
    "keys",
    [
        PULSES | {"stress_range_mpa": 2e7},
        PULSES | {"stress_range_mpa": 20, "weekly_profile": [0] * 7},
        TRUCKS | {"vehicles": "FLM5"},
        TRUCKS | {"per_day": 900_000},
        TRUCKS | {"influence_line": {"spans_m": [10], "position_m": 11}},
        TRUCKS | {"influence_line": None},
        TRAINS | {"trains": "EN1991:5"},
    ],
)
def test_the_refusal_of_a_load_can_be_translated(traffic, keys):
    with pytest.raises((InputError, ValidationError)) as raised:
        traffic(keys, STEEL)
    refusal = raised.value
    if isinstance(refusal, ValidationError):
        refusal = refusal.errors()[0]["ctx"]["error"]
    with marked_language():
        assert unmarked_english(say(refusal.message)) == []
