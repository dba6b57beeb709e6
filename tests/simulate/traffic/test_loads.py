import numpy as np
import pytest
from scipy import stats

from simulate import InputError, count_cycles
from simulate.traffic.extremes import live_extremes
from tests.facts import refused

YEAR = np.zeros(1, np.int64)


def history_of(events):
    shapes = events.shapes
    return np.concatenate([[*shapes.points[shapes.bounds[i] : shapes.bounds[i + 1]], 0] for i in events.shape])


def test_arrivals_follow_the_profiles(traffic):
    hourly, weekly = np.arange(24.0), np.array([2, 2, 2, 2, 2, 1, 0.0])
    load = traffic(
        {"per_day": 500, "stress_range_mpa": 10, "hourly_profile": list(hourly), "weekly_profile": list(weekly)}
    )
    # The second year starts on a Tuesday.
    hours = load.source.draw(np.random.default_rng(1), load.clock(YEAR + 1)).times_h.astype(int) + 8760
    assert hours.size == pytest.approx(500 * 365, rel=0.01)
    assert np.bincount(hours % 24) / hours.size == pytest.approx(hourly / hourly.sum(), abs=0.002)
    assert np.bincount(hours // 24 % 7, minlength=7) / hours.size == pytest.approx(weekly / 11, abs=0.004)


def test_gaps_are_exponential(traffic):
    load = traffic({"per_day": 24, "stress_range_mpa": 10})
    gaps_h = np.diff(load.source.draw(np.random.default_rng(2), load.clock(YEAR)).times_h)
    assert stats.kstest(gaps_h, "expon").pvalue > 0.001


def test_growth_compounds_and_stops(traffic):
    keys = {"growth_percent": 2, "weight_growth_percent": 1, "growth_years": 10, "stress_in": "bare"}
    load = traffic({"per_day": 100, "stress_range_mpa": 10} | keys)
    assert load.per_day_in(np.array([0, 5, 50])) == pytest.approx([100, 100 * 1.02**5, 100 * 1.02**10])
    assert load.scale_in(np.array([0, 5, 50])) == pytest.approx([1, 1.01**5, 1.01**10])


def test_stress_in_the_strengthened_member_is_larger_when_bare(traffic):
    assert traffic({"per_day": 1, "stress_range_mpa": 10}).scale == pytest.approx(1.3)


def test_a_histogram_keeps_its_counts(traffic):
    load = traffic(
        {"type": "histogram", "stress_in": "bare", "ranges_mpa": [[10, 700], [5, 0], [40, 70]], "period_days": 7}
    )
    sizes, counts = np.unique(load.source.draw(np.random.default_rng(3), load.clock(YEAR)).factors, return_counts=True)
    assert sizes.tolist() == [10, 40]
    assert counts / 365 == pytest.approx([100, 10], rel=0.05)


@pytest.mark.parametrize("gate_mpa", [0, 3])
def test_a_repeated_history_keeps_its_cycles(traffic, gate_mpa):
    rng = np.random.default_rng(4)
    for _ in range(20):
        values = np.round(rng.normal(7, 4, rng.integers(8, 200)))
        load = traffic(
            {"type": "history", "stress_in": "bare", "values": list(values), "duration_hours": 5, "gate_mpa": gate_mpa}
        )
        events = load.source.draw(rng, load.clock(YEAR)[:50])
        played, once = count_cycles(history_of(events), "repeating"), count_cycles(values, "repeating", gate=gate_mpa)
        assert np.sort(played.ranges).tolist() == np.repeat(np.sort(once.ranges), 10).tolist()
        assert (np.diff(events.times_h) > 0).all()


def test_strain_becomes_stress_about_the_unloaded_reading(traffic):
    keys = {"values": [100, 100, 350, 50, 100], "unit": "microstrain", "modulus_mpa": 200_000, "per_day": 10}
    extremes = live_extremes([traffic({"type": "history", "stress_in": "bare"} | keys)])
    assert (extremes.lowest_mpa, extremes.highest_mpa) == pytest.approx((-10, 50))


def test_the_yearly_extreme_is_the_once_a_year_quantile(traffic):
    load = traffic(
        {"per_day": 100, "stress_in": "bare", "stress_range_mpa": {"distribution": "normal", "mean": 30, "sd": 5}}
    )
    assert live_extremes([load]).highest_mpa == pytest.approx(stats.norm(30, 5).isf(1 / 36_500), rel=1e-4)


@pytest.mark.parametrize(
    ("load", "id", "values"),
    [
        ({"type": "histogram", "ranges_mpa": [[10, 5], [20, -1]]}, "histogram.bad-bin", {"number": 2}),
        ({"type": "histogram", "ranges_mpa": [[10, 0]]}, "histogram.holds-no-cycles", {}),
        ({"type": "histogram", "ranges_mpa": [[10, 1e9]]}, "histogram.too-many-cycles", {"per_day": 1e9}),
        ({"type": "history", "values": [3, 3, 3], "per_day": 1}, "history.no-cycles", {}),
        ({"type": "history", "values": [0, 1e6], "per_day": 1}, "history.span-too-large", {"span_mpa": 1e6}),
        ({"type": "history", "values": [0, 1] * 50, "per_day": 1e5}, "load.too-many-excursions", {}),
    ],
)
def test_refusals(traffic, load, id, values):
    with refused(id, InputError, **values):
        traffic(load | {"stress_in": "bare"})
