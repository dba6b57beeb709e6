"""Reads a scenario's files and checks everything that can be checked before a run."""

import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, TypeVar

from climate_data.climate import Climate, load_climate
from climate_data.inputs import MeasuredSteel
from climate_data.results import SourceFile
from climate_data.steel.heat_balance import HeatBalance
from scenarios.assessment.loaded_detail import LifeBuilder, LoadedDetail
from scenarios.assessment.service_record import inspected
from scenarios.assessment.site_temperatures import (
    ASSUMED_GLASS_TRANSITION_C,
    GLASS_TRANSITION_MARGIN_C,
    SiteTemperatures,
)
from scenarios.assessment.uncertain_inputs import checked_uncertainty
from scenarios.errors import located
from scenarios.format.scenario import Scenario
from scenarios.load_files.reading import read_load_files
from simulate.monte_carlo.many_lives import Problem
from simulate.sampling.distributions import Distribution
from simulate.traffic.loads import SCHEDULE_KEYS

Found = TypeVar("Found")
# Climates and load files that stay in memory
_MOST_KEPT = 64


@lru_cache(maxsize=4)
def _site(*arguments: Any) -> SiteTemperatures:
    """A site holds centuries of hourly values, so only the latest are kept."""
    return SiteTemperatures(*arguments)


@dataclass(frozen=True, eq=False)
class Prepared:
    """One run, ready to start. It can be pickled."""

    loaded: LoadedDetail
    make_site: Callable[[], SiteTemperatures] | None
    uncertain: dict[str, Distribution]
    sources: list[SourceFile]
    warnings: list[str]
    assumptions: list[str]

    @property
    def scenario(self) -> Scenario:
        return self.loaded.scenario

    def problem(self, loaded: LoadedDetail) -> Problem:
        assert loaded.scenario.monte_carlo is not None
        builder = LifeBuilder(loaded, tuple(self.uncertain))
        return Problem(
            loaded.scenario.monte_carlo, loaded.life_model, self.uncertain, builder, inspected(loaded.scenario)
        )


class Preparer:
    """Keeps what it has read lately, which the points of a study mostly share."""

    def __init__(self) -> None:
        self._read: dict[Hashable, Any] = {}
        self._lock = threading.Lock()

    def _once(self, key: Hashable, read: Callable[[], Found]) -> Found:
        with self._lock:
            self._read[key] = self._read.pop(key) if key in self._read else read()
            if len(self._read) > _MOST_KEPT:
                del self._read[next(iter(self._read))]
            return self._read[key]

    def _climate(self, scenario: Scenario) -> Climate | None:
        # Steel alone is free to expand, so its climate changes nothing.
        if scenario.climate is None or not scenario.member.is_repaired:
            return None
        steady = scenario.climate.model_copy(update={"warming": None})
        of_steel = isinstance(model := scenario.member_temperature, MeasuredSteel)
        latitude_deg = model.assumed_latitude_deg if isinstance(model, HeatBalance) else None
        read = partial(load_climate, steady, scenario._folder, of_steel=of_steel, assumed_latitude_deg=latitude_deg)
        with located("climate"):
            return self._once((steady, of_steel, latitude_deg), read)

    def prepare(self, scenario: Scenario) -> Prepared:
        climate = self._climate(scenario)
        files, sources, warnings = [], list(climate.sources) if climate else [], []
        assumptions = []
        for index, load in enumerate(scenario.loads):
            with located(f"loads.{index}"):
                key = load.model_dump_json(exclude=set(SCHEDULE_KEYS))
                read = self._once(key, partial(read_load_files, load, scenario._folder))
            files.append(read.files)
            sources += read.sources
            warnings += read.warnings
            assumptions += read.assumptions
        location = scenario.detail.location or scenario.member.first_location
        loaded = LoadedDetail(scenario, climate, tuple(files), location)
        _ = loaded.traffic

        make_site = None
        if climate is not None:
            with located("member_temperature"):
                if climate.has_weather:
                    climate.weather(loaded.member_temperature, loaded.warming)
                else:
                    climate.member_ranges(loaded.member_temperature)
            years = scenario.service_years
            glass_c = scenario.member.glass_transition_c or ASSUMED_GLASS_TRANSITION_C
            limit_c = glass_c - GLASS_TRANSITION_MARGIN_C
            make_site = partial(_site, climate, loaded.member_temperature, loaded.warming, years, limit_c)
        uncertain, cuts = checked_uncertainty(loaded)
        return Prepared(loaded, make_site, uncertain, sources, warnings + cuts, assumptions)
