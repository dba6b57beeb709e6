"""Reads a scenario's files and checks everything that can be checked before a run."""

import threading
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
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
from scenarios.errors import at_key
from scenarios.format.scenario import Scenario
from scenarios.load_files.reading import read_load_files
from simulate.facts.findings import Findings
from simulate.monte_carlo.many_lives import Problem
from simulate.sampling.distributions import Distribution
from simulate.traffic.loads import SCHEDULE_KEYS
from simulate.traffic.measured.histogram import Histogram

Content = TypeVar("Content")
# Climates and load files that stay in memory
_MOST_KEPT = 64


@lru_cache(maxsize=4)
def _site(*arguments: Any) -> SiteTemperatures:
    """The site with these arguments. A site holds centuries of hourly values, so only the latest are kept."""
    return SiteTemperatures(*arguments)


def _site_maker(loaded: LoadedDetail) -> Callable[[], SiteTemperatures] | None:
    """A function that gives the steel's temperatures at the site, or None without a climate.

    A model of the steel's temperature that does not suit the climate is refused now, before any work starts.
    """
    climate = loaded.climate
    if climate is None:
        return None
    with at_key("member_temperature"):
        if climate.has_weather:
            climate.weather(loaded.member_temperature, loaded.warming)
        else:
            climate.member_ranges(loaded.member_temperature)
    scenario = loaded.scenario
    glass_transition_c = scenario.member.glass_transition_c or ASSUMED_GLASS_TRANSITION_C
    limit_c = glass_transition_c - GLASS_TRANSITION_MARGIN_C
    return partial(_site, climate, loaded.member_temperature, loaded.warming, scenario.service_years, limit_c)


@dataclass(frozen=True, eq=False)
class Prepared:
    """One run, ready to start. It can be pickled."""

    loaded: LoadedDetail
    make_site: Callable[[], SiteTemperatures] | None
    uncertain: dict[str, Distribution]
    sources: list[SourceFile]
    # From reading the files and checking the uncertain inputs
    findings: Findings

    @property
    def scenario(self) -> Scenario:
        return self.loaded.scenario

    def with_values(self, values: Mapping[str, Any]) -> "Prepared":
        """The run with dotted keys changed, and checked as a file would be. They must not change how a file is read."""
        loaded = self.loaded.with_scenario(self.scenario.with_values(values))
        return replace(self, loaded=loaded, make_site=_site_maker(loaded))

    def problem(self, loaded: LoadedDetail) -> Problem:
        """What the Monte Carlo run needs in order to simulate this detail."""
        scenario = loaded.scenario
        assert scenario.monte_carlo is not None
        builder = LifeBuilder(loaded, tuple(self.uncertain))
        return Problem(scenario.monte_carlo, loaded.life_model, self.uncertain, builder, inspected(scenario))


class Preparer:
    """Keeps what it has read lately, which the points of a study mostly share."""

    def __init__(self) -> None:
        # In the order of their last use
        self._kept: dict[Hashable, Any] = {}
        self._lock = threading.Lock()

    def _once(self, key: Hashable, read: Callable[[], Content]) -> Content:
        """What `read` returns. It is called only if nothing is kept under `key`."""
        with self._lock:
            content = self._kept.pop(key) if key in self._kept else read()
            self._kept[key] = content
            if len(self._kept) > _MOST_KEPT:
                least_recent = next(iter(self._kept))
                del self._kept[least_recent]
            return content

    def _climate(self, scenario: Scenario) -> Climate | None:
        """The scenario's climate without its warming, or None if temperature does not stress the member."""
        if scenario.climate is None or not scenario.member.takes_climate:
            return None
        steady = scenario.climate.model_copy(update={"warming": None, "cold_margin_c": None, "hot_margin_c": None})
        model = scenario.member_temperature
        of_steel = isinstance(model, MeasuredSteel)
        latitude_deg = model.assumed_latitude_deg if isinstance(model, HeatBalance) else None
        read = partial(load_climate, steady, scenario._folder, of_steel=of_steel, assumed_latitude_deg=latitude_deg)
        with at_key("climate"):
            climate = self._once((steady, of_steel, latitude_deg), read)
        return climate.with_margins(scenario.climate)

    def prepare(self, scenario: Scenario) -> Prepared:
        """Read the scenario's files and check it. Any fault in the input is refused here."""
        climate = self._climate(scenario)
        sources = list(climate.sources) if climate else []
        findings = Findings()
        files = []
        for index, load in enumerate(scenario.loads):
            with at_key(f"loads.{index}"):
                without_schedule = load.model_dump_json(exclude=set(SCHEDULE_KEYS))
                # A histogram's file is checked against its period.
                period_days = load.covered_days if isinstance(load, Histogram) else None
                read = self._once(
                    (without_schedule, period_days, frozenset(load.model_fields_set)),
                    partial(read_load_files, load, scenario._folder),
                )
            files.append(read.files)
            sources += read.sources
            findings.extend(read.in_table(f"loads.{index}"))
        location = scenario.detail.location or scenario.member.usual_location
        loaded = LoadedDetail(scenario, climate, tuple(files), location)
        # Building the traffic refuses loads that do not suit the member.
        _ = loaded.traffic
        make_site = _site_maker(loaded)
        uncertain = checked_uncertainty(loaded, findings)
        return Prepared(loaded, make_site, uncertain, sources, findings)
