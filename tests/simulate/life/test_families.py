"""Trials that share a stock of years, against trials that draw their own."""

from dataclasses import dataclass, replace

import numpy as np
import pytest

from simulate.assessment.response import Response
from simulate.engines.life_model import Weather
from simulate.life.damage_history import curve_years
from simulate.life.families import Family, may_share
from simulate.life.simulation import Simulation
from simulate.monte_carlo import sampling
from simulate.monte_carlo.many_lives import Problem, simulate_lives
from simulate.monte_carlo.reliability import ratio_estimate
from simulate.monte_carlo.settings import MonteCarlo
from simulate.monte_carlo.workers import Workers

PULSES = {"per_day": 300, "stress_range_mpa": {"distribution": "lognormal", "mean": 20, "cov": 0.3}}
GROWTH = {"growth_percent": 2, "growth_years": 30, "weekly_profile": [1, 1, 1, 1, 1, 0.5, 0.3]}
YEARS = 20
DATES = curve_years(YEARS, is_steady=False)


def trucks(*spans_m):
    line = {"spans_m": spans_m, "section_modulus_mm3": 4e7}
    return {"type": "trucks", "per_day": 300, "vehicles": "FLM4:long-distance", "influence_line": line}


def changed(model, scale, live_times, thermal_times):
    response = replace(
        model.response,
        live_stress_factor=live_times * model.response.live_stress_factor,
        thermal_stress_mpa_per_c=thermal_times * model.response.thermal_stress_mpa_per_c,
    )
    traffic = tuple(replace(load, scale=scale * load.scale) for load in model.traffic)
    return replace(model, response=response, traffic=traffic)


@pytest.mark.parametrize(
    ("loads", "keys"),
    [
        ([PULSES, {"per_day": 3, "stress_range_mpa": 60}], {}),
        ([PULSES | GROWTH], {"curve": "EN1993:71", "rule": "code", "response": Response(0.5, 1.5, 20)}),
        ([PULSES], {"mean_stress": "JSSC", "response": Response(-0.5, -0.8, 20, dead_stress_mpa=5)}),
        ([trucks(30)], {}),
        ([trucks(20, 20)], {}),
    ],
)
def test_a_scaled_trial_gets_what_its_own_model_gives_with_the_stock_s_random_numbers(life_model, loads, keys):
    model = life_model(*loads, scatter_log10=0.2, **keys)
    models = [changed(model, *factors) for factors in ((1.3, 1, 1), (0.8, 0.9, 3), (1.1, 1.2, 0.1))]
    trials = [Simulation(drawn, 1, number) for number, drawn in enumerate(models)]
    lives = Family(Simulation(model, 1, 0, of_family=True)).lives(trials, 100, curve_years(100, is_steady=False))
    for drawn, life in zip(models, lives, strict=True):
        alone = Simulation(drawn, 1, 0, of_family=True).life(100, curve_years(100, is_steady=False))
        assert life.history.damage == pytest.approx(alone.history.damage, rel=1e-8)
        assert life.largest_range_mpa == pytest.approx(alone.largest_range_mpa, rel=1e-8)


def test_a_trial_with_other_loads_or_the_opposite_thermal_stress_counts_its_own_traffic(life_model):
    model = life_model(PULSES, scatter_log10=0.2)
    busier = replace(model, traffic=(replace(model.traffic[0], per_day=900),))
    models = [busier, changed(model, 1, 1, -1), changed(model, 1, 1, 0)]
    trials = [Simulation(drawn, 1, number) for number, drawn in enumerate(models)]
    lives = Family(Simulation(model, 1, 0, of_family=True)).lives(trials, YEARS, DATES)
    for trial, life in zip(trials, lives, strict=True):
        assert life.history.damage[:, YEARS] == pytest.approx(trial.life(YEARS, DATES).history.damage[:, YEARS], 0.01)


def simulated(model, lives, seed, *, independent=False):
    """Each trial's damage in the three cases and its largest range with temperature, and the run's groups."""
    problem = Problem(MonteCarlo(lives=lives, years=YEARS, seed=seed), model, {})
    assert problem.in_families
    sample = sampling.main_sample(seed, lives, 0, in_families=not independent)
    with Workers(1) as workers:
        outcomes = simulate_lives(problem, np.arange(lives), sample.scores, workers, independent=independent).outcomes
    damage = np.array([life.history.damage[:, YEARS] for life, _ in outcomes])
    return damage, np.array([life.largest_range_mpa[2] for life, _ in outcomes]), sample.groups


def test_trials_as_written_differ_from_each_other_and_agree_with_independent_ones(life_model):
    model = life_model(PULSES, scatter_log10=0.2, prior_damage=10)
    damage, largest_mpa, _ = simulated(model, 128, 1)
    own_damage, own_largest_mpa, _ = simulated(model, 128, 1, independent=True)
    assert np.unique(damage[:, 0]).size == np.unique(largest_mpa).size == 128
    assert damage.mean(axis=0) == pytest.approx(own_damage.mean(axis=0), rel=1e-3)
    assert np.mean(damage[:, 2] - damage[:, 1]) == pytest.approx(np.mean(own_damage[:, 2] - own_damage[:, 1]), 0.01)
    assert largest_mpa.mean() == pytest.approx(own_largest_mpa.mean(), rel=0.025)


@dataclass(frozen=True)
class UnevenYears(Weather):
    """A daily swing whose size is drawn for each year, and a day of bitter cold in so many of the years."""

    spread: float
    snap_share: float = 0.0
    trends = False

    def design_extremes_c(self):
        return -60.0, 50.0

    def stream(self, rng, first_year=0, years_per_block=10):
        day = 5 * np.cos(2 * np.pi * np.arange(8760) / 24)
        while True:
            hours = np.outer(1 + self.spread * rng.standard_normal(years_per_block), day)
            hours[rng.random(years_per_block) < self.snap_share, 100:124] = -60
            yield hours.ravel()


def test_the_stated_error_includes_the_weather_that_trials_share(life_model):
    # Weather is the only chance here, so an error that took trials for independent would be half as large.
    model = life_model(response=Response(0.2, -2.0, 20), scatter_log10=0.2, prior_damage=10)
    model = replace(model, weather=UnevenYears(spread=0.008))
    # The mean of the cube of a normal variable
    true_damage = YEARS * 365 / 2e6 * (20 / 50) ** 3 * (1 + 3 * 0.008**2)
    scores = []
    for seed in range(30):
        damage, _, groups = simulated(model, 64, seed)
        mean, error = ratio_estimate(damage[:, 2:], np.ones(64), groups)
        scores.append((mean[0] - true_damage) / error[0])
    assert 0.7 < np.sqrt(np.mean(np.square(scores))) < 1.4


def test_nothing_is_shared_where_rare_cold_or_rare_vehicles_decide_or_nothing_else_scatters(life_model):
    assert may_share(life_model(PULSES, scatter_log10=0.2), 100)
    assert not may_share(life_model(PULSES), 100)
    assert not may_share(life_model(PULSES, scatter_log10=0.2), 10)
    assert not may_share(life_model(PULSES, {"per_day": 1e-5, "stress_range_mpa": 1900}, scatter_log10=0.2), 100)
    thermal = life_model(response=Response(0.2, -2.0, 20), scatter_log10=0.2)
    assert may_share(replace(thermal, weather=UnevenYears(0.01)), 100)
    assert not may_share(replace(thermal, weather=UnevenYears(0.01, snap_share=0.2)), 100)
    under_cut_off = life_model(response=Response(0.2, -2.0, 20), scatter_log10=0.2, curve="EN1993:71", rule="code")
    assert not may_share(replace(under_cut_off, weather=UnevenYears(0.01, snap_share=0.001)), 100)


@pytest.mark.parametrize("lives", [32, 100, 1100])
def test_no_family_spans_two_groups_even_among_tail_trials(lives):
    sample = sampling.with_tails(sampling.main_sample(1, lives, 2, in_families=True), [np.array([3.0, 1.0])], 1)
    families = sampling.families_of(np.arange(sample.groups.size))
    assert len(set(zip(families, sample.groups, strict=True))) == len(set(families))
