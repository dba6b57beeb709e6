"""The three conditions on live load, and the least CFRP (Schnerch and others, section 3.1)."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
import scipy  # which loads `optimize` on first use

from simulate.inputs import FloatArray
from simulate.members.array_formula import NOT_NEGATIVE, POSITIVE, array_formula
from simulate.members.girder.elastic import elastic_section
from simulate.members.girder.flexure import Capacity, FibreSection, StrainPlane, state_at_bonding
from simulate.members.girder.inputs import THICKEST_CFRP_MM, Girder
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

    name: str
    wording: str
    dead_knm: float
    resistance_knm: float
    # Of the resistance, in the worked steps
    symbol: str
    label: str
    share: float = 1.0
    dead_factor: float = 1.0
    live_factor: float = 1.0

    @property
    def capacity_knm(self) -> float:
        return self.share * self.resistance_knm

    @property
    def allowable_live_knm(self) -> float:
        return (self.capacity_knm - self.dead_factor * self.dead_knm) / self.live_factor

    def demand_knm(self, live_knm: float) -> float:
        return self.dead_factor * self.dead_knm + self.live_factor * live_knm


def conditions(girder: Girder, section: Capacity, bare: Capacity | None, dead_knm: float) -> list[Condition]:
    """Stay elastic in service, resist factored load, and, given the `bare` section, survive the loss of the plate."""
    ratio, phi = girder.service_yield_ratio, girder.resistance_factor
    service = f"Dead and live moment against {ratio:g} of the yield moment"
    factored = f"Factored moment against {phi:g} of the ultimate moment"
    factors = phi, girder.dead_load_factor, girder.live_load_factor
    found = [
        Condition("service", service, dead_knm, section.elastic_limit_knm, "M_y", "Yield moment", ratio),
        Condition("factored", factored, dead_knm, section.ultimate.moment_knm, "M_u", "Ultimate moment", *factors),
    ]
    if bare is not None:
        residual = "Dead and live moment against the bare ultimate moment, should the CFRP be lost"
        found.append(
            Condition("residual", residual, dead_knm, bare.ultimate.moment_knm, "M_u0", "Bare ultimate moment")
        )
    return found


@dataclass(frozen=True)
class Design:
    """The bare girder at mid-span, from which any plate can be tried."""

    girder: Girder
    bare: Capacity

    @classmethod
    def of(cls, girder: Girder) -> "Design":
        return cls(girder, FibreSection(girder).capacity())

    @cached_property
    def bonded_at(self) -> StrainPlane:
        return state_at_bonding(self.girder)

    def section(self, plate_mm: float, change_c: float = 0.0) -> FibreSection:
        return FibreSection(self.girder, plate_mm, self.bonded_at, self.girder.mismatch_strain(change_c))

    def conditions(self, section: Capacity) -> list[Condition]:
        girder = self.girder
        return conditions(girder, section, self.bare if girder.is_repaired else None, girder.dead_moment_knm)

    def allowable_knm(self, section: Capacity) -> float:
        """0 where the dead moment alone is too much."""
        girder = self.girder
        moments_knm = section.elastic_limit_knm, section.ultimate.moment_knm, self.bare.ultimate.moment_knm
        if min(moments_knm) <= 0:  # prestress and temperature leave no strength
            return 0.0
        factors = girder.dead_load_factor, girder.live_load_factor, girder.resistance_factor, girder.service_yield_ratio
        return finite(allowable_live_moment_knm(girder.dead_moment_knm, *moments_knm, *factors)) or 0.0

    def governing(self, section: Capacity) -> Condition:
        return min(self.conditions(section), key=lambda condition: condition.allowable_live_knm)

    def stiffness_increase_percent(self, plate_mm: float) -> float:
        bare, strengthened = (elastic_section(self.girder, mm).rigidity_nmm2 for mm in (0.0, plate_mm))
        return 100 * (strengthened / bare - 1)

    def least_plate_mm(self, live_knm: float | None, stiffness_percent: float | None) -> float | None:
        """The thinnest plate that gives both; None if no plate up to the thickest allowed does."""

        @cache
        def margin(plate_mm: float) -> float:
            margins = []
            if live_knm is not None:
                margins.append(self.governing(self.section(plate_mm).capacity()).allowable_live_knm - live_knm)
            if stiffness_percent is not None:
                margins.append(self.stiffness_increase_percent(plate_mm) - stiffness_percent)
            return min(margins)

        return _first_root(margin, [1e-3, *np.geomspace(1, THICKEST_CFRP_MM, 7).tolist()])


def _first_root(margin: Callable[[float], float], trials: list[float]) -> float | None:
    """Scans upward, since more CFRP is not always better: a thick prestressed plate can overload the top."""
    for index, trial in enumerate(trials):
        if margin(trial) >= 0:
            return scipy.optimize.brentq(margin, trials[index - 1], trial, rtol=1e-5) if index else trial
    return None
