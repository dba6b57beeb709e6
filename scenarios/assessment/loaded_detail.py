"""One detail of the member with its traffic, damage law and weather: all that a life needs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from pydantic import BaseModel

from climate_data.climate import AIR_TEMPERATURE, Climate
from climate_data.inputs import MemberTemperature, Warming
from scenarios.errors import ScenarioError, at_key, located
from scenarios.format import dotted_keys
from scenarios.format.scenario import Scenario
from scenarios.format.validation import validate
from simulate.assessment.response import Response, Span
from simulate.engines.life_model import LifeModel, NoWeather, Weather
from simulate.facts.messages import Message
from simulate.fatigue.crack_growth import CrackLaw
from simulate.fatigue.damage_limit import DamageLimit
from simulate.fatigue.horizon import TEST_YEARS
from simulate.fatigue.miner import MinerLaw
from simulate.life.past import with_past
from simulate.traffic.axles.axle_loads import AxleLoad
from simulate.traffic.axles.influence import moment_line
from simulate.traffic.events.source import EventSource
from simulate.traffic.loads import (
    SCHEDULE_KEYS,
    AnyLoad,
    LoadFiles,
    follows_member,
    make_source,
    make_traffic,
    takes_girder_modulus,
)
from simulate.traffic.measured.counted import with_classes_cut
from simulate.traffic.schedule import Traffic

DRAWN_VALUES_CLASH = Message(
    "uncertainty.clash", "uncertainty: a trial drew values that do not fit together, so narrow them with low and high"
)
_END_ON_SUPPORT = Message("place.end-on-support", "the plate ends at the support, which has no moment; remove the key")
_GROWS_AFTER_TEST = Message("unlimited.grows-after-test", "the loads grow heavier after the century that is tested")
_NO_WEATHER = NoWeather()
# The tables whose numbers can be drawn, besides the loads
_DRAWN_TABLES = ("member", "bond", "detail", "member_temperature", "climate", "history")


@lru_cache(maxsize=8)
def _weather(climate: Climate, model: MemberTemperature, warming: Warming | None) -> Weather:
    """The steel's weather. Details with the same weather get the same object, and so can share what follows from it."""
    return climate.weather(model, warming)


def _moment_share(response: Response, reference: Response) -> float:
    """A moving point load's largest moment at one detail, over that at the reference detail."""
    here = response.span
    there = reference.span
    if here is None or there is None:
        return 1.0
    moment_here = here.position_m * (here.length_m - here.position_m)
    moment_there = there.position_m * (there.length_m - there.position_m)
    return moment_here / moment_there


def _follows_detail(load: AnyLoad) -> bool:
    """Whether the load's influence line can be worked out for any place on a span."""
    return isinstance(load, AxleLoad) and (load.influence_line is None or load.influence_line.spans_m is not None)


def _moved(load: AnyLoad, span: Span) -> AnyLoad:
    """The load with its line of moment at this place in its span, counted from the worse of the two supports.

    A load without a line given by `spans_m` stays as it is.
    """
    if not isinstance(load, AxleLoad) or load.influence_line is None:
        return load
    line = load.influence_line
    spans_m = line.spans_m
    if spans_m is None:
        return load
    start_m, _, end_m = line.place_m
    inward_m = (end_m - start_m) * span.position_m / span.length_m
    either_side_m = [start_m + inward_m, end_m - inward_m]
    worse_m = max(either_side_m, key=lambda at_m: np.ptp(moment_line(spans_m, at_m).ordinates).round(6))
    return load.model_copy(update={"influence_line": line.model_copy(update={"position_m": worse_m})})


@dataclass(frozen=True, eq=False)
class LoadedDetail:
    """A scenario with its files read. It can be pickled, and needs no file again."""

    scenario: Scenario
    climate: Climate | None
    files: tuple[LoadFiles, ...]
    location: str
    # The detail that loads given as stress describe, where it is not this one
    loads_at: Response | None = None
    # Sources that are known not to differ from another detail's, by the number of their load
    reused: Mapping[int, EventSource] = field(default_factory=dict)

    @property
    def member_temperature(self) -> MemberTemperature:
        return self.scenario.member_temperature or AIR_TEMPERATURE

    @property
    def warming(self) -> Warming | None:
        return self.scenario.climate.warming if self.scenario.climate else None

    @cached_property
    def response(self) -> Response:
        return self.scenario.member.response(self.location)

    @cached_property
    def law(self) -> MinerLaw | CrackLaw:
        """The damage law: the growth of the member's crack, or else Miner's sum on the detail's curve."""
        path = self.scenario.member.crack_path()
        return MinerLaw(self.scenario.detail.design_curve()) if path is None else CrackLaw(path)

    @cached_property
    def loads(self) -> tuple[AnyLoad, ...]:
        """The scenario's loads, with a line of moment that is given for another detail moved to this one."""
        span = self.response.span
        given_at = (self.loads_at or self.response).span
        if span is None or given_at is None or span.position_m == given_at.position_m:
            return self.scenario.loads
        return tuple(_moved(load, span) for load in self.scenario.loads)

    @cached_property
    def traffic(self) -> tuple[Traffic, ...]:
        """Each load, ready to simulate, as bare stress at this detail."""
        given_at = self.loads_at or self.response
        if given_at.span and not given_at.span.position_m:
            raise ScenarioError(_END_ON_SUPPORT, key="detail.location")
        at_detail = []
        for index, (load, files) in enumerate(zip(self.loads, self.files, strict=True)):
            with at_key(f"loads.{index}"):
                source = self.reused.get(index) or make_source(load, files, self.response.span)
                is_worked_out_here = follows_member(load) or takes_girder_modulus(load)
                traffic = make_traffic(load, source, self.response if is_worked_out_here else given_at)
            share = 1.0 if _follows_detail(load) else _moment_share(self.response, given_at)
            scaled = replace(traffic, scale=traffic.scale * share)
            at_detail.append(with_classes_cut(scaled, self.scenario.detail, self.response))
        return tuple(at_detail)

    @cached_property
    def weather(self) -> Weather:
        return _NO_WEATHER if self.climate is None else _weather(self.climate, self.member_temperature, self.warming)

    @property
    def _grows_heavier_after_the_test(self) -> bool:
        """Whether a load still grows heavier in required years that the test for unlimited life does not cover."""
        if (self.scenario.required_life_years or 0) <= TEST_YEARS:
            return False
        return any(load.weight_growth > 0 and load.growth_years > TEST_YEARS for load in self.traffic)

    @cached_property
    def limit(self) -> DamageLimit:
        """The damage that ends the life, with what the detail's past has used of it."""
        limit = DamageLimit.of(self.scenario.detail)
        if self._grows_heavier_after_the_test:
            limit = replace(limit, not_unlimited_because=limit.not_unlimited_because or _GROWS_AFTER_TEST)
        if self.scenario.history is None:
            return limit
        assert isinstance(self.law, MinerLaw)
        return with_past(limit, self.scenario.history, self.response, self.law, self.traffic)

    @cached_property
    def life_model(self) -> LifeModel:
        return LifeModel(self.response, self.law, self.traffic, self.weather, self.limit)

    def _sources_but(self, rebuilt: set[int]) -> dict[int, EventSource]:
        """The sources of events by the number of their load, without those that must be built again."""
        return {index: load.source for index, load in enumerate(self.traffic) if index not in rebuilt}

    @cached_property
    def _loads_that_follow(self) -> set[int]:
        """The numbers of the loads whose events change with the detail's place on a span."""
        if self.response.span is None:
            return set()
        return {index for index, load in enumerate(self.scenario.loads) if _follows_detail(load)}

    def elsewhere(self, location: str, member: BaseModel | None = None) -> "LoadedDetail":
        """The same traffic at another detail, or with `member` on another repair."""
        scenario = self.scenario if member is None else self.scenario.model_copy(update={"member": member})
        reused = self._sources_but(self._loads_that_follow)
        return LoadedDetail(scenario, self.climate, self.files, location, self.loads_at or self.response, reused)

    @cached_property
    def _tables(self) -> dict[str, Any]:
        return self.scenario.model_dump(mode="json", exclude_none=True)

    def _changed(self, table: BaseModel, table_key: str, values: Mapping[str, float]) -> Any:
        """One table of the scenario, checked again with those of the dotted `values` that lie in it."""
        prefix = f"{table_key}."
        in_table = {key.removeprefix(prefix): value for key, value in values.items() if key.startswith(prefix)}
        if not in_table:
            return table
        written = dotted_keys.with_values(dotted_keys.value_at(self._tables, table_key), in_table)
        with at_key(table_key):
            return validate(type(table), written)

    def with_numbers(self, values: Mapping[str, float]) -> "LoadedDetail":
        """The detail with some numbers changed, by their dotted keys.

        This runs for every trial. So it checks only the tables that they touch, and keeps each source that it can.
        """
        tables = {}
        for name in _DRAWN_TABLES:
            table = getattr(self.scenario, name)
            if table is not None:
                tables[name] = self._changed(table, name, values)
        loads = enumerate(self.scenario.loads)
        tables["loads"] = tuple(self._changed(load, f"loads.{index}", values) for index, load in loads)
        rebuilt = set()
        for key in values:
            parts = key.split(".")
            if parts[0] == "loads" and parts[2] not in SCHEDULE_KEYS:
                rebuilt.add(int(parts[1]))
        return self._keeping_sources(replace(self, scenario=self.scenario.model_copy(update=tables)), rebuilt)

    def with_scenario(self, scenario: Scenario) -> "LoadedDetail":
        """The detail of a changed scenario, which has as many loads as this one and reads the same files."""
        climate = self.climate
        if climate is not None and scenario.climate is not None:
            climate = climate.with_margins(scenario.climate)
        location = scenario.detail.location or scenario.member.first_location
        rebuilt = set()
        for index, (load, changed_load) in enumerate(zip(self.scenario.loads, scenario.loads, strict=True)):
            if any(value != getattr(changed_load, key, None) for key, value in load if key not in SCHEDULE_KEYS):
                rebuilt.add(index)
        return self._keeping_sources(LoadedDetail(scenario, climate, self.files, location), rebuilt)

    def _keeping_sources(self, changed: "LoadedDetail", rebuilt: set[int]) -> "LoadedDetail":
        """A changed detail with this one's sources of events, but for the `rebuilt` loads and any that have moved."""
        reused: dict[int, EventSource] = {}
        changed = replace(changed, reused=reused)
        old = self.response.span
        new = changed.response.span
        if old and new and (old.length_m, old.position_m) != (new.length_m, new.position_m):
            rebuilt = rebuilt | self._loads_that_follow
        # Filled in last, because it depends on the changed detail's response.
        reused.update(self._sources_but(rebuilt))
        return changed


@dataclass(frozen=True, eq=False)
class LifeBuilder:
    """Makes a trial's model from the values that were drawn for `keys`."""

    loaded: LoadedDetail
    keys: tuple[str, ...]

    def __call__(self, values: Sequence[float]) -> LifeModel:
        with located(DRAWN_VALUES_CLASH):
            return self.loaded.with_numbers(dict(zip(self.keys, values, strict=True))).life_model
