"""Reads a scenario's files and checks everything that can be checked before a run."""

import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, TypeVar

from climate_data.climate import Climate, load_climate
from climate_data.results import SourceFile
from scenarios.assembly import Assembly, LifeBuilder
from scenarios.errors import located
from scenarios.model import Scenario
from scenarios.sites import ASSUMED_GLASS_TRANSITION_C, GLASS_TRANSITION_MARGIN_C, Site
from scenarios.tables import read_load_files
from scenarios.uncertainty import checked_uncertainty
from simulate.distributions import Distribution
from simulate.monte_carlo.problem import Problem
from simulate.traffic.loads import SCHEDULE_KEYS

Found = TypeVar("Found")
# The period for warming, where no simulation sets one
_DEFAULT_YEARS = 100


@dataclass(frozen=True, eq=False)
class Prepared:
    """One run, ready to start."""

    assembly: Assembly
    make_site: Callable[[], Site] | None
    uncertain: dict[str, Distribution]
    sources: list[SourceFile]
    warnings: list[str]

    @property
    def scenario(self) -> Scenario:
        return self.assembly.scenario

    def problem(self, assembly: Assembly) -> Problem:
        assert assembly.scenario.monte_carlo is not None
        builder = LifeBuilder(assembly, tuple(self.uncertain))
        return Problem(assembly.scenario.monte_carlo, assembly.life_model(), self.uncertain, builder)


class Preparer:
    """Reads each file once, so that all points of a study see the same data."""

    def __init__(self) -> None:
        self._read: dict[Hashable, Any] = {}
        self._lock = threading.Lock()
        # A site holds centuries of hourly values, so only the latest are kept.
        self._site = lru_cache(maxsize=4)(Site)

    def _once(self, key: Hashable, read: Callable[[], Found]) -> Found:
        with self._lock:
            if key not in self._read:
                self._read[key] = read()
            return self._read[key]

    def _climate(self, scenario: Scenario) -> Climate | None:
        if scenario.climate is None:
            return None
        steady = scenario.climate.model_copy(update={"warming": None})
        with located("climate"):
            return self._once(steady, partial(load_climate, steady, scenario._folder))

    def prepare(self, scenario: Scenario) -> Prepared:
        climate = self._climate(scenario)
        files, sources, warnings = [], list(climate.sources) if climate else [], []
        for index, load in enumerate(scenario.loads):
            with located(f"loads.{index}"):
                key = load.model_dump_json(exclude=set(SCHEDULE_KEYS))
                own, its_sources, notes = self._once(key, partial(read_load_files, load, scenario._folder))
            files.append(own)
            sources += its_sources
            warnings += notes
        location = scenario.detail.location or scenario.member.first_location
        assembly = Assembly(scenario, climate, tuple(files), location)
        _ = assembly.traffic

        make_site = None
        if climate is not None:
            with located("member_temperature"):
                if climate.has_weather:
                    climate.weather(assembly.member_temperature, assembly.warming)
                else:
                    climate.member_ranges(assembly.member_temperature)
            years = scenario.monte_carlo.years if scenario.monte_carlo else _DEFAULT_YEARS
            glass_c = scenario.member.adhesive.glass_transition_c or ASSUMED_GLASS_TRANSITION_C
            limit_c = glass_c - GLASS_TRANSITION_MARGIN_C
            make_site = partial(self._site, climate, assembly.member_temperature, assembly.warming, years, limit_c)
        uncertain, cuts = checked_uncertainty(assembly)
        return Prepared(assembly, make_site, uncertain, sources, warnings + cuts)
