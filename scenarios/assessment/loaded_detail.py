"""One detail of the member with its traffic, damage law and weather: all that a life needs."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any, TypeVar

import numpy as np
from pydantic import BaseModel

from climate_data.climate import AIR_TEMPERATURE, Climate
from climate_data.inputs import MemberTemperature, Warming
from scenarios.assessment.moved_loads import moved_load, moved_scale, relative_range, source_at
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
from simulate.inputs import FloatArray
from simulate.life.past import with_past
from simulate.members.base import Member
from simulate.members.places import Place
from simulate.traffic.axles.axle_loads import AxleLoad
from simulate.traffic.events.source import EventSource
from simulate.traffic.loads import AnyLoad, LoadFiles, make_traffic
from simulate.traffic.measured.counted import with_classes_cut
from simulate.traffic.rescaling import needs_new_source, with_size_in_scale
from simulate.traffic.schedule import Traffic

Value = TypeVar("Value")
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


def _require_nameable(member: Member, location: str) -> None:
    """Refuse to tie the loads to a place that is not listed, such as a step: advice tries repairs that lack it."""
    if all(place.is_listed for place in member.places if place.location == location):
        return
    cause = Message(
        "place.cannot-be-named",
        '"{location}" is always assessed, but cannot be named; remove the key, or use one of {choices}',
        location=location,
        choices=list(dict.fromkeys(place.location for place in member.places if place.is_listed)),
    )
    raise ScenarioError(cause, key="detail.location")


@dataclass(frozen=True, eq=False)
class LoadedDetail:
    """A scenario with its files read. It can be pickled, and needs no file again."""

    scenario: Scenario
    climate: Climate | None
    files: tuple[LoadFiles, ...]
    location: str
    # Whether the place is the location's mirror image, in the second half of a span
    is_far: bool = False
    # The member that the loads were given for, where this one has another repair
    loads_member: Member | None = None
    # Sources that are known not to differ from another detail's, by the number of their load
    reused: Mapping[int, EventSource] = field(default_factory=dict)
    # Whether its numbers were drawn for one of many trials, so that its past must be quick to work out
    is_trial: bool = False

    @property
    def member_temperature(self) -> MemberTemperature:
        return self.scenario.member_temperature or AIR_TEMPERATURE

    @property
    def warming(self) -> Warming | None:
        return self.scenario.climate.warming if self.scenario.climate else None

    @cached_property
    def member(self) -> Member:
        """The member as its checks and its bond take it, which depends on whether the loads list vehicles."""
        member = self.scenario.member
        return member.under_axles() if self._axle_loads else member

    @cached_property
    def place(self) -> Place:
        places = self.scenario.member.places
        return next(place for place in places if (place.location, place.is_far) == (self.location, self.is_far))

    @cached_property
    def response(self) -> Response:
        """The stress at the detail under load and temperature. The span is mirrored for a place in its far half."""
        response = self.scenario.member.response(self.location)
        if self.is_far and response.span is not None:
            return replace(response, span=response.span.mirrored())
        return response

    @cached_property
    def _given_at(self) -> Response:
        """The response at the place that the loads describe: the one that is named, or else the usual one."""
        member = self.loads_member or self.scenario.member
        location = self.scenario.detail.location or member.usual_location
        if self.scenario.detail.location is not None:
            _require_nameable(member, location)
        is_here = self.loads_member is None and location == self.location and not self.is_far
        response = self.response if is_here else member.response(location)
        if response.span and not response.span.position_m:
            raise ScenarioError(_END_ON_SUPPORT, key="detail.location")
        return response

    def _for_each_load(self, at_place: Callable[[AnyLoad, LoadFiles, Span, Span], Value]) -> Iterator[Value]:
        """What a function of `moved_loads` gives for each load, at this place on a span."""
        here = self.response.span
        given = self._given_at.span
        assert here is not None
        assert given is not None
        for index, (load, files) in enumerate(zip(self.scenario.loads, self.files, strict=True)):
            with at_key(f"loads.{index}"):
                value = at_place(load, files, given, here)
            yield value

    @cached_property
    def law(self) -> MinerLaw | CrackLaw:
        """The damage law: the growth of the member's crack, or else Miner's sum on the detail's curve."""
        path = self.scenario.member.crack_path()
        return MinerLaw(self.scenario.detail.design_curve()) if path is None else CrackLaw(path)

    @cached_property
    def loads(self) -> tuple[AnyLoad, ...]:
        """The scenario's loads, with vehicles on this place's own line."""
        if self.response.span is None:
            return self.scenario.loads
        return tuple(self._for_each_load(moved_load))

    @cached_property
    def relative_ranges(self) -> FloatArray:
        """A measure of each load's bare range of stress here, for comparing with another place of the member."""
        if self.response.span is None:
            return np.ones(len(self.files))
        return np.array(list(self._for_each_load(relative_range)))

    @cached_property
    def traffic(self) -> tuple[Traffic, ...]:
        """Each load, ready to simulate, as bare stress at this detail."""
        span = self.response.span
        scales = [1.0] * len(self.files) if span is None else list(self._for_each_load(moved_scale))
        at_detail = []
        for index, load in enumerate(self.scenario.loads):
            with at_key(f"loads.{index}"):
                source = self.reused.get(index) or source_at(self.loads[index], self.files[index], span)
                described = self._given_at if load.stress_in == "strengthened" else self.response
                traffic = make_traffic(load, source, described)
            scaled = replace(traffic, scale=traffic.scale * scales[index])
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
        weather = self.weather if self.scenario.member.is_restrained else None
        return with_past(
            limit,
            self.scenario.history,
            self.response,
            self.law,
            self.traffic,
            for_trial=self.is_trial,
            weather_of_restraint=weather,
        )

    @cached_property
    def life_model(self) -> LifeModel:
        return LifeModel(self.response, self.law, self.traffic, self.weather, self.limit)

    def _sources_but(self, rebuilt: set[int]) -> dict[int, EventSource]:
        """The sources of events by the number of their load, without those that must be built again."""
        return {index: load.source for index, load in enumerate(self.traffic) if index not in rebuilt}

    @cached_property
    def _axle_loads(self) -> set[int]:
        """The numbers of the loads of vehicles, whose events change with the detail's place on a span."""
        return {index for index, load in enumerate(self.scenario.loads) if isinstance(load, AxleLoad)}

    def elsewhere(self, location: str, member: BaseModel | None = None, *, is_far: bool = False) -> "LoadedDetail":
        """The same traffic at another place, or with `member` on another repair."""
        scenario = self.scenario
        loads_member = self.loads_member
        if member is not None:
            loads_member = loads_member or scenario.member
            scenario = scenario.model_copy(update={"member": member})
        reused = self._sources_but(set() if self.response.span is None else self._axle_loads)
        return LoadedDetail(scenario, self.climate, self.files, location, is_far, loads_member, reused)

    def at_every_place(self) -> list["LoadedDetail"]:
        """The same traffic at each of the member's places. This detail stands for its own place."""
        details = []
        for place in self.scenario.member.places:
            is_here = (place.location, place.is_far) == (self.location, self.is_far)
            details.append(self if is_here else self.elsewhere(place.location, is_far=place.is_far))
        return details

    @cached_property
    def _tables(self) -> dict[str, Any]:
        return self.scenario.model_dump(mode="json", exclude_none=True)

    def _changed(self, table: BaseModel, table_key: str, values: Mapping[str, float]) -> Any:
        """One table of the scenario, checked again with those of the dotted `values` that lie in it."""
        prefix = f"{table_key}."
        in_table = {key.removeprefix(prefix): value for key, value in values.items() if key.startswith(prefix)}
        if not in_table:
            return table
        as_written = dotted_keys.value_at(self._tables, table_key)
        # Only what the keys reach into is copied.
        touched_names = {key.partition(".")[0] for key in in_table}
        touched = {name: as_written[name] for name in touched_names if name in as_written}
        written = as_written | dotted_keys.with_values(touched, in_table)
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
        loads = []
        for index, load in enumerate(self.scenario.loads):
            loads.append(with_size_in_scale(load, self._changed(load, f"loads.{index}", values)))
        tables["loads"] = tuple(loads)
        drawn = replace(self, scenario=self.scenario.model_copy(update=tables), is_trial=True)
        return self._keeping_sources(drawn)

    def with_scenario(self, scenario: Scenario) -> "LoadedDetail":
        """The detail of a changed scenario, which has as many loads as this one and reads the same files."""
        climate = self.climate
        if climate is not None and scenario.climate is not None:
            climate = climate.with_margins(scenario.climate)
        location = scenario.detail.location or scenario.member.usual_location
        return self._keeping_sources(LoadedDetail(scenario, climate, self.files, location))

    def _keeping_sources(self, changed: "LoadedDetail") -> "LoadedDetail":
        """A changed detail with this one's sources of events, but for loads that have other events or have moved."""
        load_pairs = zip(self.scenario.loads, changed.scenario.loads, strict=True)
        rebuilt = {index for index, pair in enumerate(load_pairs) if needs_new_source(*pair)}
        reused: dict[int, EventSource] = {}
        changed = replace(changed, reused=reused)
        old = self.response.span
        new = changed.response.span
        if old and new and (old.length_m, old.position_m) != (new.length_m, new.position_m):
            rebuilt = rebuilt | self._axle_loads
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
