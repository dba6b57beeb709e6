from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import count

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from simulate.assessment.response import Response
from simulate.engines.life_model import Weather
from simulate.fatigue.damage_limit import DamageLimit, DamageLimits
from simulate.fatigue.detail import Detail
from simulate.life.damage_history import DamageHistory
from simulate.life.design import DesignDamage
from simulate.life.simulation import Life, Simulation
from simulate.monte_carlo.many_lives import Problem
from simulate.monte_carlo.run import run_monte_carlo
from simulate.monte_carlo.settings import MonteCarlo
from simulate.monte_carlo.workers import Workers
from simulate.sampling.distributions import Lognormal, Normal

LOAD = {"per_day": 110, "stress_range_mpa": 50}
RATE = 110 * 365 / 2e6
SCATTER = {"scatter_log10": 0.2, "miner_limit": {"distribution": "lognormal", "mean": 1, "cov": 0.3}}
# Of the logarithm of the damage at failure
LIMIT_SD, SCATTER_SD = np.log(1.09) ** 0.5, 0.2 * np.log(10)
CENTRE, SPREAD = 2 * SCATTER_SD - LIMIT_SD**2 / 2, np.hypot(LIMIT_SD, SCATTER_SD)
design_of = lru_cache(maxsize=1)(DesignDamage.of)


def run(model, scales=None, **settings):
    """With each of `scales` an uncertain factor on the stress."""

    def build(values):
        return replace(model, traffic=(replace(model.traffic[0], scale=np.prod(values) * model.traffic[0].scale),))

    with Workers(1) as workers:
        return run_monte_carlo(
            Problem(MonteCarlo(**settings), model, scales or {}, build),
            workers,
            design_of(model),
            illustrate=False,
        ).result


@pytest.fixture
def steady_lives(monkeypatch):
    """Replaces weather and traffic by a steady rate with 2 % of noise, so that hundreds of runs take seconds."""

    def life(self, years, dates_years, *_):
        rate = RATE * max(self.model.traffic[0].scale / 1.3, 0) ** 3 * np.exp(0.02 * self.rng(0).standard_normal())
        return Life(DamageHistory(np.tile(rate * dates_years, (3, 1)), np.full(3, rate), np.ones(3)), np.zeros(3))

    monkeypatch.setattr(Simulation, "life", life)
    monkeypatch.setattr(Simulation, "sample", lambda *_: np.zeros((3, 1)))


@pytest.mark.parametrize("years", [10, 100])
def test_lives_and_index_follow_the_lognormal_closed_form(life_model, years):
    result = run(life_model(LOAD, **SCATTER), lives=16, years=years, target_reliability_index=3)
    for case, rate in ((result.without_thermal, RATE), (result.bare, RATE * 1.3**3)):
        life = stats.lognorm(SPREAD, 0, np.exp(CENTRE) / rate)
        assert list(dict(case.life_years).values()) == pytest.approx(life.ppf([0.05, 0.5, 0.95]), rel=1e-3)
        assert case.reliability_index == pytest.approx((CENTRE - np.log(rate * years)) / SPREAD, abs=0.002)
        assert case.failure_probability == pytest.approx(life.cdf(years), rel=0.01)
        assert case.target_index_year == pytest.approx(life.ppf(stats.norm.cdf(-3)), rel=1e-3)
        assert case.failure_probability_resolved
    share = result.damage_increase_percent.mean / (100 + result.damage_increase_percent.mean)
    assert result.life_reduction_years.p50 == pytest.approx(share * np.exp(CENTRE) / RATE, rel=0.02)


def test_prior_damage_shortens_the_life(life_model):
    case = run(life_model(LOAD, prior_damage=0.4, miner_limit=0.9), lives=4, years=10).without_thermal
    assert case.life_years.p50 == pytest.approx(0.5 / RATE, rel=1e-3)
    assert case.lives_extrapolated == 4
    assert run(life_model(LOAD, prior_damage=1.2), lives=2, years=1).with_thermal.life_years.p95 == 0


@pytest.mark.parametrize("scatter_log10", [0, 0.2])
def test_any_miner_limit_is_integrated_over(scatter_log10):
    limit = {"distribution": "weibull", "shape": 4, "scale": 1.1}
    thresholds = DamageLimits([DamageLimit.of(Detail(scatter_log10=scatter_log10, miner_limit=limit))])
    sd = scatter_log10 * np.log(10)
    for damage in (0.05, 0.5, 1.5):
        expected = integrate.quad(
            lambda z, d=damage: stats.norm.pdf(z) * stats.weibull_min(4, 0, 1.1).cdf(d / np.exp(sd * (2 + z))), -10, 10
        )[0]
        assert thresholds.failure_probability(np.array([[damage]]))[0, 0] == pytest.approx(expected, rel=1e-3)
        assert thresholds.at_ranks(np.array([[expected]]))[0, 0] == pytest.approx(damage, rel=1e-3)


def test_a_probability_that_no_life_shows_is_flagged(life_model):
    case = run(life_model(LOAD), lives=30, years=5).with_thermal
    assert (case.failure_probability, case.reliability_index) == (0, None)
    assert not case.failure_probability_resolved
    assert not case.target_index_resolved
    assert case.failure_probability_interval == pytest.approx((0, 0.1))


def test_the_whole_life_limit_includes_temperature(life_model):
    result = run(life_model({"per_day": 500, "stress_range_mpa": 25}, rule="code"), lives=2, years=5)
    assert (result.without_thermal.failure_probability, result.without_thermal.life_years.p50) == (0, None)
    assert result.with_thermal.damage_per_year == pytest.approx(500 * 365 / 16e6, rel=0.01)
    assert result.life_reduction_years.p50 is None
    endless = run(life_model({"per_day": 500, "stress_range_mpa": 25}, curve="JSSC:E", rule="code"), lives=2, years=5)
    assert (endless.without_thermal.design_life_years, endless.without_thermal.life_years.p05) == (None, None)


@pytest.mark.parametrize("years", [2, 100])
def test_no_life_waits_for_its_first_range_over_the_limit(life_model, years):
    # 40 MPa comes once in 100 years, and the life on the curve is 22.
    loads = {"per_day": 2000, "stress_range_mpa": 25}, {"per_day": 1 / 36_500, "stress_range_mpa": 40}
    case = run(life_model(*loads, rule="code"), lives=8, years=years).without_thermal
    assert (case.life_years.p05, case.life_years.p95) == pytest.approx([16e6 / 2000 / 365] * 2, rel=1e-3)


def test_a_probability_is_not_resolved_if_a_load_that_no_life_met_would_decide_it(life_model):
    # One overload in 10,000 years does 0.03 of damage, where the traffic does 0.009 in these ten.
    loads = {"per_day": 5, "stress_range_mpa": 50}, {"per_day": 1 / 3_650_000, "stress_range_mpa": 1957}
    usual, overloaded = (
        run(life_model(*some, miner_limit=0.02, scatter_log10=0.2), lives=8, years=10).without_thermal
        for some in (loads[:1], loads)
    )
    assert usual.failure_probability_resolved
    assert not overloaded.failure_probability_resolved
    assert overloaded.failure_probability_interval[1] > 0.99e-3 * stats.norm.cdf(np.log10(0.039 / 0.02) / 0.2 - 2)


@dataclass(frozen=True)
class WideningDays(Weather):
    """A daily swing of 10 C that widens by a tenth of itself each century."""

    trends = True

    def design_extremes_c(self):
        return 0.0, 11.0

    def stream(self, rng, first_year=0, years_per_block=10):
        for start in count(first_year, years_per_block):
            hours = np.arange(8760 * start, 8760 * (start + years_per_block))
            yield 5 * (1 + hours / 8760 / 1000) * np.cos(2 * np.pi * hours / 24)


def test_a_life_beyond_the_simulated_years_follows_the_change_of_climate(life_model):
    model = replace(life_model(response=Response(0.2, -2.0, 20)), weather=WideningDays())
    rate = 365 / 2e6 * (20 / 50) ** 3
    limit = 250 * rate * (1.5**4 - 1)  # The integral of the rate over 500 years
    case = run(replace(model, limit=DamageLimit(0, 0, 0, np.log(limit), 0, None)), lives=1, years=10).with_thermal
    assert (case.life_years.p50, case.design_life_years) == pytest.approx((500, 500), rel=0.02)


def test_a_tail_that_traffic_drives_is_not_understated_by_weighted_lives(life_model):
    # One overload more or less decides; 10 years hold 36.5 of them, and about 1 life in 100 has over 51.
    loads = {"per_day": 0.01, "stress_range_mpa": 400}
    model = life_model(loads, miner_limit=51.5 * 8**3 / 2e6)
    scales = {"scale": Normal(distribution="normal", mean=1, cov=0.003)}
    for seed in range(8):
        case = run(model, scales, lives=32, years=10, seed=seed).without_thermal
        assert case.failure_probability_interval[1] > stats.poisson(36.5).sf(51)


@pytest.mark.parametrize("engine", ["condensed", "events"])
@pytest.mark.parametrize(
    ("growth", "detail"),
    [
        ({"growth_percent": 3}, {}),
        ({"growth_percent": -0.1}, {}),
        ({"growth_percent": 2, "weight_growth_percent": 1, "growth_years": 40}, {}),
        ({"weight_growth_percent": 1}, {"curve": "EN1993:71", "rule": "code"}),
    ],
)
def test_a_life_beyond_the_horizon_matches_a_longer_run(life_model, engine, growth, detail):
    load = {"per_day": 100, "stress_range_mpa": {"distribution": "lognormal", "mean": 30, "cov": 0.2}} | growth
    model = life_model(load, scatter_log10=0.1, **detail)
    short = run(model, lives=2, years=10, engine=engine).with_thermal
    long = run(model, lives=2, years=600).with_thermal
    assert short.lives_extrapolated == 2
    assert short.life_years.p05 == pytest.approx(long.life_years.p05, rel=0.01)
    assert short.life_years.p50 == pytest.approx(long.life_years.p50, rel=0.01)


def test_sobol_indices_of_a_product_of_lognormals(life_model, steady_lives):
    scales = {key: Lognormal(distribution="lognormal", mean=1, cov=cov) for key, cov in (("a", 0.2), ("b", 0.05))}
    found = run(life_model(LOAD, **SCATTER), scales, lives=1024, years=1, sensitivity=True).sensitivity
    variances = np.array([9 * np.log(1.04), 9 * np.log(1.0025), SCATTER_SD**2, LIMIT_SD**2, 0.02**2])
    assert [index.key for index in found] == ["a", "b", "S-N scatter", "Miner limit", "weather and traffic"]
    assert [index.first_order for index in found] == pytest.approx(variances / variances.sum(), abs=0.01)
    assert [index.total for index in found] == pytest.approx(variances / variances.sum(), abs=0.01)


@pytest.mark.parametrize("probability", [0.05, 1e-6])
def test_intervals_cover_the_truth_about_95_times_in_100(life_model, steady_lives, probability):
    scale, spread = stats.norm(1, 0.2), np.hypot(SPREAD, 0.02)
    grid = np.linspace(1e-6, 3, 6001)

    def failed_by(damage):
        return np.trapezoid(scale.pdf(grid) * stats.norm.cdf((np.log(damage * grid**3) - CENTRE) / spread), grid)

    damage, median_damage = (optimize.brentq(lambda d, p=p: failed_by(d) - p, 1e-3, 10) for p in (probability, 0.5))
    rate_factor = np.cbrt(damage / (2 * RATE))
    model = life_model(LOAD | {"scale": rate_factor}, **SCATTER)
    scales = {"scale": Normal(distribution="normal", mean=1, cov=0.2)}
    cases = [run(model, scales, lives=128, years=2, seed=seed).with_thermal for seed in range(150)]

    assert np.mean([case.failure_probability_resolved for case in cases]) > 0.95
    assert np.mean([case.failure_probability for case in cases]) == pytest.approx(probability, rel=0.02)
    covered = {
        "probability": [
            c.failure_probability_interval[0] < probability < c.failure_probability_interval[1] for c in cases
        ],
        "median": [
            abs(c.life_years.p50 - 2 * median_damage / damage) < 1.96 * c.life_years_standard_error.p50 for c in cases
        ],
    }
    # Three binomial deviations about 95 %, but never all of them
    assert all(0.896 < np.mean(hits) < 1 for hits in covered.values()), {
        key: np.mean(hits) for key, hits in covered.items()
    }


def test_the_standard_error_of_the_temperature_effect_is_its_spread_between_seeds(life_model):
    load = {"per_day": 2, "stress_range_mpa": {"distribution": "lognormal", "mean": 60, "cov": 0.3}}
    model = life_model(load, prior_damage=0.9999)  # So that no life goes on beyond its year
    found = [run(model, lives=16, years=1, seed=seed).damage_increase_percent for seed in range(40)]
    assert np.mean([each.standard_error for each in found]) == pytest.approx(
        np.std([each.mean for each in found]), rel=0.3
    )
