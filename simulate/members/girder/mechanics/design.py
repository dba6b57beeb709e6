"""The three conditions on live load, and the least CFRP (Schnerch and others, section 3.1)."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from typing import Literal

import numpy as np
import scipy  # which loads `optimize` on first use

from simulate.inputs import FloatArray
from simulate.members.array_formula import NOT_NEGATIVE, POSITIVE, array_formula
from simulate.members.girder.inputs import THICKEST_CFRP_MM, Girder
from simulate.members.girder.mechanics.capacities import bare_capacity, bonding_state, plated_capacity
from simulate.members.girder.mechanics.elastic import elastic_section
from simulate.members.girder.mechanics.flexure import Capacity, FibreSection, StrainPlane
from simulate.results.base import finite


@array_formula(
    dead_moment_knm=NOT_NEGATIVE,
    yield_moment_knm=POSITIVE,
    ultimate_moment_knm=POSITIVE,
    bare_ultimate_moment_knm=POSITIVE,
    dead_load_factor=POSITIVE,
    live_load_factor=POSITIVE,
    resistance_factor=POSITIVE,
    service_yield_ratio=POSITIVE,
)
def allowable_live_moment_knm(
    dead_moment_knm: FloatArray,
    yield_moment_knm: FloatArray,
    ultimate_moment_knm: FloatArray,
    bare_ultimate_moment_knm: FloatArray,
    dead_load_factor: FloatArray | float = 1.25,
    live_load_factor: FloatArray | float = 1.75,
    resistance_factor: FloatArray | float = 0.75,
    service_yield_ratio: FloatArray | float = 0.6,
) -> FloatArray:
    """The largest live moment that meets the three conditions (Schnerch and others, section 3.1).

    The girder stays elastic in service, resists factored load, and survives the loss of its plate.
    NaN where the dead moment alone breaks one.
    """
    service_knm = service_yield_ratio * yield_moment_knm - dead_moment_knm
    factored_knm = (resistance_factor * ultimate_moment_knm - dead_load_factor * dead_moment_knm) / live_load_factor
    least_knm = np.minimum(np.minimum(service_knm, factored_knm), bare_ultimate_moment_knm - dead_moment_knm)
    return np.where(least_knm >= 0, least_knm, np.nan)


@dataclass(frozen=True)
class Condition:
    """dead_factor * dead_knm + live_factor * live moment <= share * resistance_knm."""

    key: Literal["service", "factored", "residual"]
    dead_knm: float
    resistance_knm: float
    share: float = 1.0
    dead_factor: float = 1.0
    live_factor: float = 1.0

    @property
    def capacity_knm(self) -> float:
        return self.share * self.resistance_knm

    @property
    def allowable_live_knm(self) -> float:
        """The live moment that just meets the condition. It is negative if the dead moment alone breaks it."""
        return (self.capacity_knm - self.dead_factor * self.dead_knm) / self.live_factor

    def demand_knm(self, live_knm: float) -> float:
        return self.dead_factor * self.dead_knm + self.live_factor * live_knm


def conditions(girder: Girder, section: Capacity, bare: Capacity | None, dead_knm: float) -> list[Condition]:
    """Return the conditions on a section: it stays elastic in service, and it resists factored load.

    Given the `bare` section there is a third: the girder survives the loss of its plate.
    """
    service = Condition("service", dead_knm, section.elastic_limit_knm, share=girder.service_yield_ratio)
    factored = Condition(
        "factored",
        dead_knm,
        section.ultimate.moment_knm,
        share=girder.resistance_factor,
        dead_factor=girder.dead_load_factor,
        live_factor=girder.live_load_factor,
    )
    if bare is None:
        return [service, factored]
    return [service, factored, Condition("residual", dead_knm, bare.ultimate.moment_knm)]


@dataclass(frozen=True)
class Design:
    """The bare girder at mid-span, from which any plate can be tried."""

    girder: Girder
    bare: Capacity

    @classmethod
    def of(cls, girder: Girder) -> "Design":
        return cls(girder, bare_capacity(girder))

    @cached_property
    def bonded_at(self) -> StrainPlane:
        return bonding_state(self.girder)

    def section(self, plate_mm: float, change_c: float = 0.0) -> FibreSection:
        """Return the section with a plate `plate_mm` thick, after warming by `change_c` since it was bonded."""
        return FibreSection(self.girder, plate_mm, self.bonded_at, self.girder.mismatch_strain(change_c))

    def conditions(self, section: Capacity) -> list[Condition]:
        """Return the conditions on a section at mid-span: three for a repaired girder, and two for a bare one."""
        bare = self.bare if self.girder.is_repaired else None
        return conditions(self.girder, section, bare, self.girder.dead_moment_knm)

    def allowable_knm(self, section: Capacity) -> float:
        """Return the largest live moment that meets every condition. It is 0 if the dead moment alone is too much."""
        girder = self.girder
        resistances_knm = section.elastic_limit_knm, section.ultimate.moment_knm, self.bare.ultimate.moment_knm
        if min(resistances_knm) <= 0:  # prestress and temperature leave no strength
            return 0.0
        live_knm = allowable_live_moment_knm(
            girder.dead_moment_knm,
            *resistances_knm,
            dead_load_factor=girder.dead_load_factor,
            live_load_factor=girder.live_load_factor,
            resistance_factor=girder.resistance_factor,
            service_yield_ratio=girder.service_yield_ratio,
        )
        return finite(live_knm) or 0.0

    def governing(self, section: Capacity) -> Condition:
        """Return the condition that allows the least live moment on a section."""
        return min(self.conditions(section), key=lambda condition: condition.allowable_live_knm)

    def stiffness_increase_percent(self, plate_mm: float) -> float:
        """Return how much a plate `plate_mm` thick raises the girder's elastic rigidity."""
        bare_nmm2 = elastic_section(self.girder, 0.0).rigidity_nmm2
        strengthened_nmm2 = elastic_section(self.girder, plate_mm).rigidity_nmm2
        return 100 * (strengthened_nmm2 / bare_nmm2 - 1)

    def least_plate_mm(self, live_knm: float | None, stiffness_percent: float | None) -> float | None:
        """Return the thickness of the thinnest plate that allows this live moment and gives this gain in rigidity.

        An aim of None is left out. The result is None if no plate up to the thickest allowed meets the aims.
        """

        @cache
        def least_margin(plate_mm: float) -> float:
            margins = []
            if live_knm is not None:
                governing = self.governing(plated_capacity(self.girder, plate_mm))
                margins.append(governing.allowable_live_knm - live_knm)
            if stiffness_percent is not None:
                margins.append(self.stiffness_increase_percent(plate_mm) - stiffness_percent)
            return min(margins)

        thicknesses_mm = [1e-3, *np.geomspace(1, THICKEST_CFRP_MM, 7).tolist()]
        return _first_root(least_margin, thicknesses_mm)


def _first_root(margin: Callable[[float], float], thicknesses_mm: list[float]) -> float | None:
    """Return the least thickness whose margin is not negative, or None if none of those to try has one.

    It scans upward, since more CFRP is not always better: a thick prestressed plate can overload the top.
    """
    if margin(thicknesses_mm[0]) >= 0:
        return thicknesses_mm[0]
    for thinner_mm, thicker_mm in pairwise(thicknesses_mm):
        if margin(thicker_mm) >= 0:
            return scipy.optimize.brentq(margin, thinner_mm, thicker_mm, rtol=1e-5)
    return None
