import numpy as np
import pytest
import rainflow

from climate_data.hourly.daily_curve import DailyCurve, day_shapes
from simulate.assessment.response import Response
from simulate.engines.event_by_event import EventEngine
from simulate.engines.excerpts import Excerpt
from simulate.engines.temperature import Hours
from simulate.engines.three_cases import ThreeCaseCounter
from simulate.life.simulation import Simulation
from simulate.traffic.events.arrivals import merge_events

SIZES = {"distribution": "lognormal", "mean": 25, "cov": 0.5}
LINE = {"spans_m": [15, 15], "position_m": 12, "section_modulus_mm3": 1e7}
LOADS = [
    [{"per_day": 110, "stress_range_mpa": 50}],
    [{"per_day": 200, "stress_range_mpa": SIZES}, {"per_day": 0.5, "stress_range_mpa": 187.7}],
    [
        {"type": "trucks", "per_day": 50, "vehicles": "FLM4:local", "influence_line": LINE},
        {"per_day": 3, "stress_range_mpa": 9},
    ],
    [{"type": "trucks", "per_day": 300, "vehicles": "Auxerre", "influence_line": LINE | {"spans_m": [14]}}],
    [],
]


def written_out(thermal_mpa, events, live_factor, hours):
    """Every hour and every turning point of every vehicle, in plain Python."""
    points = [(hour, [thermal_mpa[hour]]) for hour in range(hours)]
    for time_h, shape, factor in zip(events.times_h, events.shape, events.factors, strict=True):
        if time_h < hours:
            under = np.interp(time_h, np.arange(thermal_mpa.size), thermal_mpa)
            own = events.shapes.points[events.shapes.bounds[shape] : events.shapes.bounds[shape + 1]]
            points.append((time_h, [under, *(under + live_factor * factor * own), under]))
    return [value for _, values in sorted(points, key=lambda point: point[0]) for value in values]


def reference_damage(history):
    """On EN1993:71, with 60 % of each cycle's compressive part."""
    total, knee = 0.0, 71 * 0.4 ** (1 / 3)
    for size, mean, count, *_ in rainflow.extract_cycles(history):
        size -= 0.4 * (min(mean + size / 2, 0) - min(mean - size / 2, 0))
        if size > knee * 0.05**0.2:
            total += count * ((size / 71) ** 3 / 2e6 if size > knee else (size / knee) ** 5 / 5e6)
    return total


@pytest.mark.parametrize("seed", range(15))
def test_the_kernel_equals_rainflow_on_the_history_written_out(life_model, seed):
    rng = np.random.default_rng(seed)
    response = Response(rng.choice([0.7, -0.9]), rng.uniform(-3, 1), 20, dead_stress_mpa=10, bare_dead_stress_mpa=-5)
    model = life_model(
        *LOADS[seed % len(LOADS)], response=response, curve="EN1993:71", rule="code", mean_stress="EN1993"
    )
    temperature_c = next(model.weather.stream(rng, 0, 1))[:500]
    clocks = [load.clock(np.zeros(1, np.int64))[:500] for load in model.traffic]
    events = merge_events(
        [clock.scaled(load.source.draw(rng, clock)) for load, clock in zip(model.traffic, clocks, strict=True)]
    )

    ends_h = np.array([100, 101, 500])
    tally = EventEngine(model, model.law, rng, 1, "compiled", lambda: None).count(temperature_c, events, ends_h)
    cases = [
        (np.full(500, -5.0), 1),
        (np.full(500, 10.0), response.live_stress_factor),
        (10 + response.thermal_stress_mpa_per_c * (temperature_c - 20), response.live_stress_factor),
    ]
    for sums, (thermal_mpa, factor) in zip(tally.sums, cases, strict=True):
        expected = [reference_damage(written_out(thermal_mpa, events, factor, hours)) for hours in ends_h]
        assert np.cumsum(sums) == pytest.approx(expected, rel=1e-9, abs=1e-20)


def rough_days(rng, years, latitude_deg):
    """With some days that share no temperature, so that the curve turns at midnight too."""
    level, spread = rng.normal(15, 6, 365 * years + 2), rng.uniform(1, 14, 365 * years + 2)
    return DailyCurve.through(level - spread / 2, level + spread / 2, day_shapes(latitude_deg))


@pytest.mark.parametrize(("seed", "latitude_deg"), list(enumerate([None, 36, 80, -50])))
def test_days_are_counted_as_their_hours_written_out(life_model, seed, latitude_deg):
    rng, response = np.random.default_rng(seed), Response(0.7, -3, 20)
    loads = {"per_day": 2, "stress_range_mpa": SIZES}, LOADS[2][0] | {"per_day": 1}
    model = life_model(*loads, response=response, curve="EN1993:71", rule="code", mean_stress="EN1993")
    days, clocks = rough_days(rng, 2, latitude_deg), [load.clock(np.arange(2)) for load in model.traffic]
    events = merge_events(
        [clock.scaled(load.source.draw(rng, clock)) for load, clock in zip(model.traffic, clocks, strict=True)]
    )
    found = ThreeCaseCounter(response, model.law).add(Excerpt(days, events, np.array([8760, 17520]))).sums[2, :, 0]
    thermal_mpa = -3 * (np.append(days.hourly(), days.knots_c[-1]) - 20)
    for total, hours in zip(np.cumsum(found), (8760, 17520), strict=True):
        history = [*written_out(thermal_mpa, events, 0.7, hours), thermal_mpa[hours]]
        assert total == pytest.approx(reference_damage(history), rel=1e-9)


def test_days_and_their_hours_have_the_same_extremes_and_years():
    days, chosen = rough_days(np.random.default_rng(1), 5, 36), np.array([0, 1, 4])
    hours = Hours(days.hourly())
    np.testing.assert_array_equal(days.extreme_hours(), hours.extreme_hours())
    # A year's last evening leads to whichever year follows it.
    ours, theirs = (each.in_years(chosen).hourly().reshape(3, 8760)[:, :-10] for each in (days, hours))
    np.testing.assert_array_equal(ours, theirs)


def test_the_reference_counter_gives_the_same_life(life_model):
    model = life_model({"per_day": 100, "stress_range_mpa": SIZES}, {"per_day": 20, "stress_range_mpa": 40})
    compiled, reference = (
        Simulation(model, 1, 0).tally(EventEngine, model.law, 0, 2, name) for name in ("compiled", "rainflow")
    )
    assert compiled.sums == pytest.approx(reference.sums, rel=1e-10)
    assert compiled.peaks == pytest.approx(reference.peaks)


def test_traffic_alone_gives_the_closed_form(life_model):
    model = life_model({"per_day": 2000, "stress_range_mpa": SIZES})
    bare, without, _ = Simulation(model, 1, 0).tally(EventEngine, model.law, 0, 3).sums.mean(axis=(1, 2))
    assert without == pytest.approx(2000 * 365 * 25**3 * 1.25**3 / 2.5e11, rel=0.006)
    assert bare == pytest.approx(1.3**3 * without)
