"""Sudden fracture against first passages worked out by direct integration."""

from dataclasses import dataclass, replace

import numpy as np
import pytest
from scipy import integrate, stats

from simulate.assessment.response import Response
from simulate.engines.life_model import Weather
from simulate.fatigue.crack_growth import CrackLaw, CrackPath
from simulate.life.design import DesignDamage
from simulate.monte_carlo.many_lives import Problem
from simulate.monte_carlo.run import run_monte_carlo
from simulate.monte_carlo.settings import MonteCarlo
from simulate.monte_carlo.workers import Workers

LENGTHS_MM = 20 * 3 ** np.linspace(0, 1, 48) ** 2
STILL = Response(1, 0, 20)
TRAFFIC = {"per_day": 3, "stress_range_mpa": 100}


def intensity(half_length_mm):
    return np.sqrt(np.pi * half_length_mm / 1000)


def crack(breaking_mpa, at_mm):
    toughness = breaking_mpa * intensity(at_mm)
    return CrackLaw(CrackPath(LENGTHS_MM, intensity(LENGTHS_MM), 2.7e-11, 2.75, 2.0, toughness, held_open=True))


def years_to(half_length_mm):
    def years_per_mm(mm):
        return 1 / (1000 * 2.7e-11 * 3 * 365 * ((100 * intensity(mm)) ** 2.75 - 2**2.75))

    return integrate.quad(years_per_mm, 20, half_length_mm)[0]


def simulated(model, years):
    with Workers(1) as workers:
        problem = Problem(MonteCarlo(lives=2, years=years), model, {})
        return run_monte_carlo(problem, workers, DesignDamage.of(model), illustrate=False).result


def test_daily_traffic_breaks_the_plate_at_its_critical_length(life_model):
    def life(law):
        return DesignDamage.of(life_model(TRAFFIC, response=STILL, law=law)).life("with_thermal").years

    assert 0.98 * years_to(35) < life(crack(100, 35)) <= years_to(35)
    assert life(crack(100, 19)) < 0.001


@pytest.mark.parametrize("scatter", [0, 0.2])
def test_an_overload_breaks_only_a_crack_that_is_long_enough_by_then(life_model, scatter):
    per_year, years = 0.02, 90 if scatter else 60
    overload = {"per_day": per_year / 365, "stress_range_mpa": 200}
    model = life_model(TRAFFIC, overload, response=STILL, law=crack(200, 30), scatter_log10=scatter)

    def failed(score):
        slower = 10 ** (scatter * (2 + score))
        exposed = max(years - slower * years_to(30), 0)
        return stats.norm.pdf(score) * (1 if years > slower * years_to(60) else -np.expm1(-per_year * exposed))

    found = simulated(model, years).with_thermal.failure_probability
    assert found == pytest.approx(integrate.quad(failed, -8, 8, limit=200)[0], rel=0.05)


@dataclass(frozen=True)
class ColdSnaps(Weather):
    """20 C, but for one cold day a year, whose temperature has a Gumbel distribution."""

    trends = False

    def design_extremes_c(self):
        return -20.0, 20.0

    def stream(self, rng, first_year=0, years_per_block=10):
        while True:
            hours = np.full((years_per_block, 8760), 20.0)
            ranks = rng.permutation(years_per_block) + 0.5
            hours[:, 100:124] = -stats.gumbel_r(0, 3).ppf(ranks / years_per_block)[:, None]
            yield hours.ravel()


@pytest.mark.parametrize("cold_c", [-6, -24])
def test_one_cold_spell_is_one_chance_however_many_vehicles_it_holds(life_model, cold_c):
    load = {"per_day": 2000, "stress_range_mpa": 1}
    law = CrackLaw(replace(crack(2 * (20 - cold_c) + 1, 20).path, coefficient=1e-20))
    model = replace(life_model(load, response=Response(1, -2, 20), law=law), weather=ColdSnaps())
    expected = stats.gumbel_r(0, 3).sf(-cold_c)
    assert 0.9 * expected < simulated(model, 1).with_thermal.failure_probability < 3.5 * expected


def test_a_crack_at_rest_is_not_unlimited_if_the_steady_stress_breaks_the_plate(life_model):
    def life(dead_mpa):
        response = replace(STILL, dead_stress_mpa=dead_mpa)
        model = life_model({"per_day": 3, "stress_range_mpa": 1}, response=response, law=crack(100, 20))
        return DesignDamage.of(model).life("with_thermal").years

    assert life(98) is None
    assert life(99.5) < 0.001
