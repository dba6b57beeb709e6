"""The design life of the steel at one detail, by the simulation's counting or else by the hand method."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from scenarios.assessment.loaded_detail import LoadedDetail
from scenarios.assessment.site_temperatures import SiteTemperatures
from simulate.engines.life_model import LifeModel
from simulate.fatigue.counting import Cycles
from simulate.fatigue.miner import MinerLaw
from simulate.life.design import DesignDamage
from simulate.life.hand_method import HandMethod
from simulate.results.life import SteelResult, SuperpositionResult


@lru_cache(maxsize=64)
def _design_damage(*parts_of_model: Any, has_climate: bool) -> DesignDamage:
    """The design damage of a `LifeModel`, kept by its parts' values: most cautious answers leave the steel alone."""
    model = LifeModel(*parts_of_model)
    return DesignDamage.of(model) if has_climate else DesignDamage.without_climate(model)


@dataclass(frozen=True, eq=False)
class SteelLife:
    """Works out each figure of one detail's life when it is first asked for."""

    loaded: LoadedDetail
    site: SiteTemperatures | None

    @cached_property
    def _counted(self) -> DesignDamage | None:
        """The damage from counted cycles, or None if the scenario counts none."""
        if not self.loaded.scenario.counts_cycles:
            return None
        model = self.loaded.life_model
        parts: tuple[Any, ...] = (model.response, model.law, model.traffic, model.weather, model.limit)
        return _design_damage(*parts, has_climate=self.loaded.climate is not None)

    @property
    def counted(self) -> DesignDamage | None:
        """The counted damage that trials are simulated beside, or None if the scenario has no [monte_carlo]."""
        return None if self.loaded.scenario.monte_carlo is None else self._counted

    @property
    def _has_hand_values(self) -> bool:
        """Whether [superposition] gives a base life or a peak, which counting does not see."""
        settings = self.loaded.scenario.superposition
        return settings is not None and bool(settings.base_life_years or settings.peak_stress_range_mpa)

    @cached_property
    def design(self) -> DesignDamage | None:
        """The counted damage, if the verdict rests on it. It does not where values given by hand are worse."""
        if self._counted is None or not self._has_hand_values or self.hand_method is None:
            return self._counted
        by_hand_years = self.hand_method.life_years
        if by_hand_years is None:
            return self._counted
        counted_years = self._counted.life("with_thermal").years
        if counted_years is None or by_hand_years < counted_years:
            return None
        return self._counted

    @property
    def rests_on_hand_values(self) -> bool:
        """Whether the life follows from a base life or a peak that was given by hand."""
        return self._has_hand_values and self.design is None

    @cached_property
    def _temperature_cycles(self) -> tuple[Cycles, str]:
        """A year's cycles of temperature for the hand method, and the name of the way they were counted."""
        settings = self.loaded.scenario.hand_settings
        if self.site is None or settings is None:
            return Cycles(np.empty(0), np.empty(0), np.empty(0)), "none"
        return self.site.yearly_cycles(settings.counting, self.loaded.response.bonding_temperature_c)

    @cached_property
    def hand(self) -> HandMethod | None:
        """The hand method for this detail, or None if the scenario does not use it."""
        loaded = self.loaded
        settings = loaded.scenario.hand_settings
        if settings is None:
            return None
        assert isinstance(loaded.law, MinerLaw)
        has_weather = self.site is not None and self.site.climate.has_weather
        extremes_c = loaded.weather.design_extremes_c if has_weather else None
        cycles, _ = self._temperature_cycles
        return HandMethod(settings, loaded.response, loaded.law, cycles, loaded.traffic, loaded.limit, extremes_c)

    @cached_property
    def _hand_results(self) -> tuple[SuperpositionResult | None, SteelResult | None]:
        """The hand method's own figures, and the design lives that follow. Both are None if it is not used."""
        if self.hand is None:
            return None, None
        _, counting_name = self._temperature_cycles
        return self.hand.solve(counting_name)

    @property
    def hand_method(self) -> SuperpositionResult | None:
        """The hand method's own figures, or None if the scenario does not use it."""
        superposition, _ = self._hand_results
        return superposition

    @cached_property
    def result(self) -> SteelResult | None:
        """The design lives that the verdict rests on, or None if no life is assessed."""
        if self.design is not None:
            return self.design.result()
        _, by_hand = self._hand_results
        return by_hand

    @property
    def damage(self) -> DesignDamage | None:
        """The damage against time that the verdict rests on, by either method. None if no life is assessed."""
        if self.design is None and self.hand is not None:
            return self.hand.damage
        return self.design

    @property
    def design_years(self) -> float | None:
        """The design life with temperature: infinite if unlimited, and None if no life is assessed."""
        if self.result is None:
            return None
        years = self.result.with_thermal.years
        return math.inf if years is None else years

    @property
    def median_years(self) -> float | None:
        """The median life with temperature. The hand method has no scatter, so it gives its design life."""
        if self.design is None:
            return self.design_years
        return self.design.median_years("with_thermal")

    def under_the_loads(self) -> "SteelLife":
        """The same life from the loads alone: a base life or peak that is given by hand holds for one detail only."""
        scenario = self.loaded.scenario
        if scenario.superposition is None or not self.rests_on_hand_values:
            return self
        settings = None
        if scenario.loads:
            no_hand_values = {"peak_stress_range_mpa": None, "base_life_years": None}
            settings = scenario.superposition.model_copy(update=no_hand_values)
        scenario = scenario.model_copy(update={"superposition": settings})
        return SteelLife(replace(self.loaded, scenario=scenario), self.site)
