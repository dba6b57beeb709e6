"""A member's stress at one detail, and the extremes of temperature and load that it must bear."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from simulate.facts.messages import Message
from simulate.inputs import FloatArray

ONCE_A_YEAR = Message("state.once-a-year", "about once a year")


@dataclass(frozen=True)
class Span:
    """Where the detail lies on a simply supported member, so that trucks need no influence line."""

    length_m: float
    position_m: float
    bare_stress_mpa_per_knm: float
    # The most live moment that can arise here, over the largest at mid-span
    share_of_mid_span: float = 1.0

    def mirrored(self) -> "Span":
        """Return the same place, counted from the other support."""
        return replace(self, position_m=self.length_m - self.position_m)

    def live_moment_over(self, given: "Span") -> float:
        """Return the live moment here over that at the place for which a stress was given.

        From mid-span it is the most that the member's pattern of load can cause. From elsewhere it is that of a moving
        point load, which a uniform load gives too.
        """
        if math.isclose(given.position_m, given.length_m / 2):
            return self.share_of_mid_span
        moment_here = self.position_m * (self.length_m - self.position_m)
        moment_there = given.position_m * (given.length_m - given.position_m)
        return moment_here / moment_there


@dataclass(frozen=True)
class Response:
    """Stress at the fatigue detail, tension positive. The engines see nothing else of a member.

    stress = dead_stress_mpa + live_stress_factor * bare live stress
             + thermal_stress_mpa_per_c * (member temperature - bonding_temperature_c)
    """

    live_stress_factor: float
    thermal_stress_mpa_per_c: float
    bonding_temperature_c: float
    dead_stress_mpa: float = 0.0
    bare_dead_stress_mpa: float = 0.0
    span: Span | None = None
    # -1 where the loads' stress is given for the opposite face of a plate in bending
    bare_live_sign: float = 1.0

    @classmethod
    def unstrengthened(cls, dead_stress_mpa: float, span: Span | None = None) -> "Response":
        """Return the response of steel alone, whose stress is the same at any temperature."""
        return cls(1.0, 0.0, 20.0, dead_stress_mpa, dead_stress_mpa, span)


@dataclass(frozen=True)
class Exposure:
    """Temperatures of the member at the site."""

    cold_c: float
    hot_c: float
    mean_daily_range_c: float
    # Rainflow cycles of member temperature
    cycle_ranges_c: FloatArray = field(default_factory=lambda: np.empty(0))
    cycle_means_c: FloatArray = field(default_factory=lambda: np.empty(0))
    cycles_per_year: FloatArray = field(default_factory=lambda: np.empty(0))


@dataclass(frozen=True)
class LiveExtremes:
    """Live stress in the bare member, at the default location, that the loads reach."""

    lowest_mpa: float
    highest_mpa: float
    how_often: Message = ONCE_A_YEAR
