from dataclasses import dataclass

import numpy as np
import pytest
from pydantic import TypeAdapter
from scipy import signal

from simulate.assessment.response import Response
from simulate.engines.life_model import LifeModel, Weather
from simulate.fatigue.damage_limit import DamageLimit
from simulate.fatigue.detail import Detail
from simulate.fatigue.miner import MinerLaw
from simulate.traffic.loads import AnyLoad, LoadFiles, make_source, make_traffic

LOAD = TypeAdapter(AnyLoad)
# A stiffness ratio of 0.3
TIE = Response(live_stress_factor=1 / 1.3, thermal_stress_mpa_per_c=-0.55385, bonding_temperature_c=20)


@dataclass(frozen=True)
class RoughWeather(Weather):
    """Seasons, days and hourly noise, independent of the climate package."""

    trends = False

    def design_extremes_c(self):
        return -18.0, 50.0

    def stream(self, rng, first_year=0, years_per_block=10):
        hours = np.arange(8760)
        regular = 16 - 18 * np.cos(2 * np.pi * hours / 8760) - 6 * np.cos(2 * np.pi * (hours - 4) / 24)
        while True:
            noise = signal.lfilter([0.5], [1, -0.98], rng.standard_normal(8760 * years_per_block))
            yield np.tile(regular, years_per_block) + noise


def _traffic(load, response=TIE):
    if "type" not in load:
        load = {"type": "pulses", "stress_in": "strengthened"} | load
    load = LOAD.validate_python(load)
    return make_traffic(load, make_source(load, LoadFiles(), response.span), response)


def _model(*loads, response=TIE, law=None, **detail):
    detail = Detail(**{"curve": "JSSC:G", "rule": "modified-miner"} | detail)
    traffic = tuple(_traffic(load, response) for load in loads)
    return LifeModel(response, law or MinerLaw(detail.design_curve()), traffic, RoughWeather(), DamageLimit.of(detail))


@pytest.fixture(scope="session")
def traffic():
    """Makes traffic from a load's table, by default of pulses in the strengthened member."""
    return _traffic


@pytest.fixture(scope="session")
def life_model():
    """Makes the model of a life from load tables and keys of the detail."""
    return _model
