"""One detail of the member with its traffic, damage law and weather: all that a life needs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from pydantic import BaseModel

from climate_data.climate import AIR_TEMPERATURE, Climate
from climate_data.inputs import MemberTemperature, Warming
from scenarios.errors import ScenarioError, located
from scenarios.format import dotted_keys
from scenarios.format.scenario import Scenario
from scenarios.format.validation import validate
from simulate.assessment.response import Response, Span
from simulate.engines.life_model import LifeModel, NoWeather, Weather
from simulate.fatigue.crack_growth import CrackLaw
from simulate.fatigue.damage_limit import DamageLimit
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
from simulate.traffic.schedule import Traffic

DRAWN_VALUES_CLASH = "uncertainty: a life drew values that do not fit together, so narrow them with low and high"


def _moment_share(response: Response, reference: Response) -> float:
    """A point load's largest moment at one detail over that at another."""
    if response.span is None or reference.span is None:
        return 1.0
    here, there = (span.position_m * (span.length_m - span.position_m) for span in (response.span, reference.span))
    return here / there


def _follows_detail(load: AnyLoad) -> bool:
    """Whether its influence line can be worked out for any place on a span."""
    return isinstance(load, AxleLoad) and (load.influence_line is None or load.influence_line.spans_m is not None)


def _moved(load: AnyLoad, span: Span) -> AnyLoad:
    """With any line of moment at this place in its span, counted from the worse of the two supports."""
    if not isinstance(load, AxleLoad) or (line := load.influence_line) is None or (spans_m := line.spans_m) is None:
        return load
    start_m, _, end_m = line.place_m
    inward_m = (end_m - start_m) * span.position_m / span.length_m
    at_m = max(start_m + inward_m, end_m - inward_m, key=lambda m: np.ptp(moment_line(spans_m, m).ordinates).round(6))
    return load.model_copy(update={"influence_line": line.model_copy(update={"position_m": at_m})})


@dataclass(frozen=True, eq=False)
class LoadedDetail:
    """A scenario with its files read. It can be pickled, and needs no file again."""

    scenario: Scenario
    climate: Climate | None
    files: tuple[LoadFiles, ...]
    location: str
    # The detail that loads given as stress describe, where it is not this one
    loads_at: Response | None = None
    # Sources that are known not to differ from another detail's, by the load's place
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
        path = self.scenario.member.crack_path()
        return MinerLaw(self.scenario.detail.design_curve()) if path is None else CrackLaw(path)

    @cached_property
    def loads(self) -> tuple[AnyLoad, ...]:
        """The scenario's, with a line of moment that is given for another detail moved to this one."""
        span, given_at = self.response.span, (self.loads_at or self.response).span
        if span is None or given_at is None or span.position_m == given_at.position_m:
            return self.scenario.loads
        return tuple(_moved(load, span) for load in self.scenario.loads)

    @cached_property
    def traffic(self) -> tuple[Traffic, ...]:
        found, given_at = [], self.loads_at or self.response
        if given_at.span and not given_at.span.position_m:
            raise ScenarioError("detail.location: the plate ends at the support, which has no moment; remove the key")
        for index, (load, files) in enumerate(zip(self.loads, self.files, strict=True)):
            with located(f"loads.{index}"):
                source = self.reused.get(index) or make_source(load, files, self.response.span)
                is_own = follows_member(load) or takes_girder_modulus(load)
                traffic = make_traffic(load, source, self.response if is_own else given_at)
            share = 1.0 if _follows_detail(load) else _moment_share(self.response, given_at)
            found.append(replace(traffic, scale=traffic.scale * share))
        return tuple(found)

    @cached_property
    def weather(self) -> Weather:
        return NoWeather() if self.climate is None else self.climate.weather(self.member_temperature, self.warming)

    @cached_property
    def limit(self) -> DamageLimit:
        limit, history = DamageLimit.of(self.scenario.detail), self.scenario.history
        if history is None:
            return limit
        assert isinstance(self.law, MinerLaw)
        return with_past(limit, history, self.response, self.law, self.traffic)

    @cached_property
    def life_model(self) -> LifeModel:
        return LifeModel(self.response, self.law, self.traffic, self.weather, self.limit)

    def elsewhere(self, location: str, member: BaseModel | None = None) -> "LoadedDetail":
        """The same traffic at another detail, or on another repair."""
        scenario = self.scenario if member is None else self.scenario.model_copy(update={"member": member})
        loads = enumerate(zip(scenario.loads, self.traffic, strict=True))
        reused = {
            index: own.source for index, (load, own) in loads if not (self.response.span and _follows_detail(load))
        }
        return LoadedDetail(scenario, self.climate, self.files, location, self.loads_at or self.response, reused)

    @cached_property
    def _tables(self) -> dict[str, Any]:
        return self.scenario.model_dump(mode="json", exclude_none=True)

    def _changed(self, model: BaseModel, prefix: str, values: Mapping[str, float]) -> Any:
        own = {key.removeprefix(prefix): value for key, value in values.items() if key.startswith(prefix)}
        if not own:
            return model
        tables = dotted_keys.with_values(dotted_keys.value_at(self._tables, prefix[:-1]), own)
        with located(prefix[:-1]):
            return validate(type(model), tables)

    def with_numbers(self, values: Mapping[str, float]) -> "LoadedDetail":
        """With some numbers changed. Only the tables that they touch are checked again, as this runs for every life."""
        scenario = self.scenario
        update = {
            name: self._changed(table, f"{name}.", values)
            for name in ("member", "bond", "detail", "member_temperature", "climate", "history")
            if (table := getattr(scenario, name)) is not None
        }
        update["loads"] = tuple(self._changed(load, f"loads.{i}.", values) for i, load in enumerate(scenario.loads))
        changed = replace(self, scenario=scenario.model_copy(update=update), reused={})
        reshaped = {
            int(parts[1])
            for parts in (key.split(".") for key in values)
            if parts[0] == "loads" and parts[2] not in SCHEDULE_KEYS
        }
        old, new = self.response.span, changed.response.span
        if old and new and (old.length_m, old.position_m) != (new.length_m, new.position_m):
            reshaped |= {index for index, load in enumerate(scenario.loads) if _follows_detail(load)}
        assert isinstance(changed.reused, dict)
        changed.reused.update({i: load.source for i, load in enumerate(self.traffic) if i not in reshaped})
        return changed


@dataclass(frozen=True, eq=False)
class LifeBuilder:
    """Makes a life's model from its drawn inputs."""

    loaded: LoadedDetail
    keys: tuple[str, ...]

    def __call__(self, values: Sequence[float]) -> LifeModel:
        with located(DRAWN_VALUES_CLASH):
            return self.loaded.with_numbers(dict(zip(self.keys, values, strict=True))).life_model
