"""The three conditions on live load, and the least CFRP (Schnerch and others, section 3.1)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from simulate.members.girder.elastic import elastic_section
from simulate.members.girder.flexure import Capacity, FibreSection, State, state_at_bonding
from simulate.members.girder.inputs import THICKEST_CFRP_MM, Girder


@dataclass(frozen=True)
class Condition:
    """dead_knm + live_factor * live moment <= capacity_knm."""

    name: str
    wording: str
    dead_knm: float
    live_factor: float
    capacity_knm: float

    @property
    def allowable_live_knm(self) -> float:
        return (self.capacity_knm - self.dead_knm) / self.live_factor

    def demand_knm(self, live_knm: float) -> float:
        return self.dead_knm + self.live_factor * live_knm


def conditions(girder: Girder, section: Capacity, bare: Capacity, dead_knm: float) -> list[Condition]:
    """Stay elastic in service, resist factored load, and survive the loss of the plate."""
    return [
        Condition(
            "service",
            f"Dead and live moment against {girder.service_yield_ratio:g} of the yield moment",
            dead_knm,
            1.0,
            girder.service_yield_ratio * section.elastic_limit_knm,
        ),
        Condition(
            "factored",
            f"Factored moment against {girder.resistance_factor:g} of the ultimate moment",
            girder.dead_load_factor * dead_knm,
            girder.live_load_factor,
            girder.resistance_factor * section.ultimate.moment_knm,
        ),
        Condition(
            "residual",
            "Dead and live moment against the bare ultimate moment, should the CFRP be lost",
            dead_knm,
            1.0,
            bare.ultimate.moment_knm,
        ),
    ]


@dataclass(frozen=True)
class Design:
    """The bare girder at mid-span, from which any plate can be tried."""

    girder: Girder
    bare: Capacity
    bonded_at: State

    @classmethod
    def of(cls, girder: Girder) -> "Design":
        return cls(girder, FibreSection(girder).capacity(), state_at_bonding(girder))

    def section(self, plate_mm: float, temperature_c: float | None = None) -> FibreSection:
        return FibreSection(self.girder, plate_mm, self.bonded_at, self.girder.mismatch_strain(temperature_c))

    def conditions(self, section: Capacity) -> list[Condition]:
        return conditions(self.girder, section, self.bare, self.girder.dead_moment_knm)

    def governing(self, section: Capacity) -> Condition:
        return min(self.conditions(section), key=lambda condition: condition.allowable_live_knm)

    def stiffness_increase_percent(self, plate_mm: float) -> float:
        bare, strengthened = (elastic_section(self.girder, mm).rigidity_nmm2 for mm in (0.0, plate_mm))
        return 100 * (strengthened / bare - 1)

    def least_plate_mm(self, live_knm: float | None, stiffness_percent: float | None) -> float | None:
        """The thinnest plate that gives both; None if no plate up to the thickest allowed does."""

        def margin(plate_mm: float) -> float:
            margins = []
            if live_knm is not None:
                margins.append(self.governing(self.section(plate_mm).capacity()).allowable_live_knm - live_knm)
            if stiffness_percent is not None:
                margins.append(self.stiffness_increase_percent(plate_mm) - stiffness_percent)
            return min(margins)

        return _first_root(margin, np.geomspace(1e-3, THICKEST_CFRP_MM, 16).tolist())


def _first_root(margin: Callable[[float], float], trials: list[float]) -> float | None:
    """Scans upward, since more CFRP is not always better: a thick prestressed plate can overload the top."""
    for index, trial in enumerate(trials):
        if margin(trial) >= 0:
            return brentq(margin, trials[index - 1], trial, rtol=1e-6) if index else trial
    return None
