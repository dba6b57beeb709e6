"""The design life of the steel at one detail, by the simulation's counting or else by the hand method."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from scenarios.assessment.loaded_detail import LoadedDetail
from scenarios.assessment.site_temperatures import SiteTemperatures
from simulate.fatigue.counting import Cycles
from simulate.fatigue.miner import MinerLaw
from simulate.life.design import DesignDamage
from simulate.life.hand_method import HandMethod
from simulate.results.life import SteelResult, SuperpositionResult


@dataclass(frozen=True, eq=False)
class SteelLife:
    loaded: LoadedDetail
    site: SiteTemperatures | None

    @cached_property
    def counted(self) -> DesignDamage | None:
        return DesignDamage.of(self.loaded.life_model) if self.loaded.scenario.monte_carlo else None

    @property
    def _is_given_by_hand(self) -> bool:
        hand = self.loaded.scenario.superposition
        return hand is not None and bool(hand.base_life_years or hand.peak_stress_range_mpa)

    @cached_property
    def design(self) -> DesignDamage | None:
        """`counted`, unless a base life or peak given by hand, which it does not see, makes for a shorter life."""
        if self.counted is None or not self._is_given_by_hand or self.hand_method is None:
            return self.counted
        years, by_hand_years = self.counted.life("with_thermal").years, self.hand_method.life_years
        return None if by_hand_years is not None and (years is None or by_hand_years < years) else self.counted

    @cached_property
    def _temperature(self) -> tuple[Cycles, str]:
        """A year's cycles for the hand method, and how they were counted."""
        settings = self.loaded.scenario.superposition
        if self.site is None or settings is None:
            return Cycles(*np.empty((3, 0))), "none"
        return self.site.yearly_cycles(settings.counting, self.loaded.response.bonding_temperature_c)

    @cached_property
    def hand(self) -> HandMethod | None:
        loaded, site, settings = self.loaded, self.site, self.loaded.scenario.superposition
        if settings is None:
            return None
        assert isinstance(loaded.law, MinerLaw)
        extremes_c = loaded.weather.design_extremes_c if site and site.climate.has_weather else None
        cycles = self._temperature[0]
        return HandMethod(settings, loaded.response, loaded.law, cycles, loaded.traffic, loaded.limit, extremes_c)

    @cached_property
    def _by_hand(self) -> tuple[SuperpositionResult, SteelResult] | None:
        return self.hand.solve(self._temperature[1]) if self.hand else None

    @property
    def hand_method(self) -> SuperpositionResult | None:
        return self._by_hand[0] if self._by_hand else None

    @cached_property
    def result(self) -> SteelResult | None:
        if self.design is None:
            return self._by_hand[1] if self._by_hand else None
        return self.design.result()

    @property
    def design_years(self) -> float | None:
        """With temperature; infinite if unlimited, and None if no life is assessed."""
        if self.result is None:
            return None
        return math.inf if self.result.with_thermal.years is None else self.result.with_thermal.years

    @property
    def median_years(self) -> float | None:
        return self.design.median_years("with_thermal") if self.design else self.design_years

    def under_the_loads(self) -> "SteelLife":
        """Without a base life or peak given by hand, which holds for one detail only."""
        scenario = self.loaded.scenario
        hand = scenario.superposition
        if hand is None or not self._is_given_by_hand or self.design is not None:
            return self
        hand = hand.model_copy(update={"peak_stress_range_mpa": None, "base_life_years": None})
        scenario = scenario.model_copy(update={"superposition": hand if scenario.loads else None})
        return SteelLife(replace(self.loaded, scenario=scenario), self.site)
