"""The condensed engine against the event engine, on the same weather."""

from dataclasses import replace

import numpy as np
import pytest

from simulate.assessment.response import Response
from simulate.engines.condensed import CondensedEngine
from simulate.engines.event_by_event import EventEngine
from simulate.fatigue.crack_growth import CrackLaw, CrackPath
from simulate.life.simulation import Simulation
from simulate.monte_carlo.many_lives import Problem
from simulate.monte_carlo.run import with_usable_engine
from simulate.monte_carlo.settings import MonteCarlo
from tests.facts import ids


def pulses(per_day, mean, cov=None, **keys):
    size = mean if cov is None else {"distribution": "lognormal", "mean": mean, "cov": cov}
    return {"per_day": per_day, "stress_range_mpa": size} | keys


def trucks(per_day, vehicles, spans_m=(30,), position_m=None, **keys):
    line = {"spans_m": spans_m, "position_m": position_m, "section_modulus_mm3": 4e7}
    return {"type": "trucks", "per_day": per_day, "vehicles": vehicles, "influence_line": line} | keys


TWO_LANES = [{}, {"girder_share": 0.7, "direction": "reverse"}]
TWO_SPANS = {"spans_m": [15, 15], "section_modulus_mm3": 6e7}
PROFILES = {
    "hourly_profile": [0] * 5 + [2, 5, 9, 9, 5] + [4] * 7 + [9, 5, 3, 2, 1, 0, 0],
    "weekly_profile": [1] * 5 + [0.3, 0],
}
GROWTH = {"growth_percent": 5, "weight_growth_percent": 2}
CUT_OFF = {"curve": "EN1993:71", "rule": "code"}
STIFF = {"response": Response(0.17, -2.0, 20, dead_stress_mpa=30)}
MEASURED = np.convolve(np.random.default_rng(0).laplace(0, 6, 1500), [0.5, 1, -0.3], "same").tolist()
LENGTHS_MM = np.linspace(20, 60, 5)
CRACK = CrackLaw(CrackPath(LENGTHS_MM, np.sqrt(np.pi * LENGTHS_MM / 1000), 2.7e-11, 2.75, 2.0, None))

# Name: loads, keys of the detail, years of each life
MATRIX = {
    "1 a day": ([pulses(1, 60, 0.2)], {}, 100),
    "10 a day, constant": ([pulses(10, 50)], {}, 25),
    "110 a day, constant": ([pulses(110, 50)], {}, 10),
    "5000 a day": ([pulses(5000, 18, 0.4)], {}, 2),
    "rare overloads": ([pulses(110, 40), pulses(0.05, 187.7, 0.1)], {}, 25),
    "heavy tail": ([pulses(500, 12, 0.8)], {}, 10),
    "cut-off": ([pulses(100, 16, 0.2)], CUT_OFF, 100),
    "haibach, profiles": ([pulses(300, 18, 0.4, **PROFILES)], {"rule": "haibach"}, 5),
    "growth": ([pulses(100, 18, 0.3, **GROWTH), pulses(2, 60)], CUT_OFF, 25),
    "histogram": (
        [{"type": "histogram", "stress_in": "bare", "ranges_mpa": [[10, 300], [25, 33], [70, 0.7]]}],
        {"rule": "code"},
        10,
    ),
    "temperature dominates": ([pulses(300, 8, 0.3)], STIFF, 5),
    "pulses in compression": ([pulses(100, 20, 0.3)], {"response": Response(-0.5, -0.8, 20)}, 5),
    "mean stress": ([pulses(200, 25, 0.3)], STIFF | {"mean_stress": "EN1993"}, 10),
    "crack": ([pulses(300, 12, 0.3)], STIFF | {"law": CRACK}, 10),
    "mean stress, growth": ([pulses(100, 25, 0.3, **GROWTH, **PROFILES)], STIFF | {"mean_stress": "JSSC"}, 12),
    "trains": ([{"type": "trains", "trains": "EN1991:standard", "influence_line": TWO_SPANS}], {}, 5),
    "5 trucks a day": ([trucks(5, "Auxerre")], {}, 50),
    "5000 trucks, two lanes": ([trucks(5000, "FLM4:long-distance", lanes=TWO_LANES)], {}, 1),
    "trucks, cut-off, profiles": (
        [trucks(1000, "Auxerre", lanes=TWO_LANES, **PROFILES)],
        {"curve": "EN1993:125", "rule": "code"},
        3,
    ),
    "reversal, equal trucks": ([trucks(200, "FLM3", (20, 20, 20), 30)], {}, 5),
    "reversal, two lanes": ([trucks(300, "FLM3", (20, 20), 32, lanes=TWO_LANES)], {}, 4),
    "trucks, growth, overloads": (
        [trucks(150, "Auxerre", (20, 20), 8, overloaded={"share": 1e-3, "factor": 2}, **GROWTH)],
        {},
        12,
    ),
    "measured history": ([{"type": "history", "stress_in": "bare", "values": MEASURED, "duration_hours": 37}], {}, 5),
    "short history with pulses": (
        [{"type": "history", "stress_in": "bare", "values": MEASURED[:12], "per_day": 100}, pulses(1, 70)],
        {},
        10,
    ),
}
EVENT_LIVES, CONDENSED_LIVES = 8, 32
# The largest of a heavy tail varies widely, so it takes more lives to resolve.
TIMES_THE_LIVES = {"heavy tail": 6}


def tallied(model, kind, lives, years):
    """Each life's damage in the three cases, and the largest range so far, as a mean over its years.

    A crack's damage is the sum of range^n over the cycles that can grow it.
    """
    tallies = [Simulation(model, 7, life).tally(kind, model.law, 0, years) for life in range(lives)]
    damage = np.array([tally.sums[:, :, : LENGTHS_MM.size].sum(axis=(1, 2)) for tally in tallies])
    return {
        "damage": damage,
        "added by temperature": damage[:, 2] - damage[:, 1],
        "largest range": np.array([np.maximum.accumulate(tally.peaks, axis=1).mean(axis=1) for tally in tallies]),
    }


def assert_agree(model, years, times_the_lives=1):
    events = tallied(model, EventEngine, times_the_lives * EVENT_LIVES, years)
    condensed = tallied(model, CondensedEngine, times_the_lives * CONDENSED_LIVES, years)
    for figure, tolerance in (("damage", 0.005), ("added by temperature", 0.03), ("largest range", 0.03)):
        exact, found = events[figure], condensed[figure]
        error = np.hypot(*(each.std(axis=0, ddof=1) / len(each) ** 0.5 for each in (exact, found))) / np.abs(
            exact.mean(axis=0)
        )
        # Otherwise the sampling error could hide a fault.
        assert (error < 2 * tolerance).all(), figure
        assert (np.abs(found.mean(axis=0) / exact.mean(axis=0) - 1) <= tolerance + 2 * error).all(), figure


@pytest.mark.parametrize("name", MATRIX)
def test_agrees_with_the_event_engine(life_model, name):
    loads, detail, years = MATRIX[name]
    assert_agree(life_model(*loads, **detail), years, TIMES_THE_LIVES.get(name, 1))


@pytest.mark.parametrize("load", [pulses(300, 16, 0.3), trucks(300, "Auxerre", scale=0.6)])
@pytest.mark.parametrize("scale", [0.9, 1.4])
def test_agrees_at_any_stress_scale_on_a_curve_with_a_knee(life_model, load, scale):
    model = life_model(load, **CUT_OFF)
    assert_agree(
        replace(model, traffic=(replace(model.traffic[0], scale=scale * model.traffic[0].scale),)),
        20 if scale < 1 else 4,
    )


def test_crowded_lines_fall_back_on_events_and_say_so(life_model):
    crowded = life_model(trucks(15_000, "FLM3", (150, 150, 150), lanes=TWO_LANES))
    problem, findings = with_usable_engine(Problem(MonteCarlo(), crowded, {}))
    assert problem.settings.engine == "events"
    assert ids(findings.warnings) == ["engine.too-crowded"]
    _, findings = with_usable_engine(Problem(MonteCarlo(), life_model(trucks(5000, "FLM3")), {}))
    assert findings.warnings == []


@pytest.mark.parametrize("load", [pulses(300, 8, 0.3), pulses(3, 30), trucks(300, "Auxerre", scale=0.2)])
def test_a_sample_rises_with_the_traffic(life_model, load):
    """Even where temperature decides, and a tenth more vehicles change less than the weather's chance would."""
    models = [life_model(load | {"per_day": load["per_day"] * 1.1**step}, **STIFF, **CUT_OFF) for step in range(10)]
    damage = [Simulation(model, 0, 0).sample(model.law, 0, 60)[2, 0] for model in models]
    assert (np.diff(damage) > 0).all()


def test_the_first_years_of_growing_traffic_get_their_share_of_the_temperature_effect(life_model):
    model = life_model(pulses(30, 30, 0.2, growth_percent=3, weight_growth_percent=0.5))
    exact, found = (
        np.mean(
            [
                Simulation(model, 7, life).tally(kind, model.law, 0, 50).sums[:, :15].sum(axis=(1, 2))
                for life in range(8)
            ],
            axis=0,
        )
        for kind in (EventEngine, CondensedEngine)
    )
    assert found[2] - found[1] == pytest.approx(exact[2] - exact[1], rel=0.03)
