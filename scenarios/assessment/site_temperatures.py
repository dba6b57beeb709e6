"""What a run needs to know of its site, worked out once however many points of a study share it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from climate_data.climate import Climate, MemberYears
from climate_data.inputs import MemberTemperature, Warming
from climate_data.results import MemberTemperatureResult
from simulate.assessment.response import Exposure
from simulate.fatigue import temperature_cycles
from simulate.fatigue.counting import Cycles
from simulate.fatigue.temperature_cycles import Counting

# The adhesive should stay this far below its glass transition (ACI 440.2R).
GLASS_TRANSITION_MARGIN_C = 15.0
# The low end of what that guide calls typical
ASSUMED_GLASS_TRANSITION_C = 60.0


@dataclass(frozen=True, eq=False)
class SiteTemperatures:
    """The steel's temperatures at one site, over `years` of service."""

    climate: Climate
    member_temperature: MemberTemperature
    warming: Warming | None
    years: int
    service_limit_c: float

    @cached_property
    def _member_years(self) -> MemberYears:
        return self.climate.member_years(self.member_temperature)

    @cached_property
    def description(self) -> MemberTemperatureResult | None:
        """The steel's extremes and ranges for the note, or None if the climate is only a table of ranges."""
        if not self.climate.has_weather:
            return None
        return self.climate.describe(self.member_temperature, self.warming, self.years, self.service_limit_c)

    @cached_property
    def exposure(self) -> Exposure | None:
        """The temperatures that a member's checks take, or None if the climate is only a table of ranges."""
        steel = self.description
        if steel is None:
            return None
        cycles = self._counted("rainflow")
        return Exposure(steel.cold_c, steel.hot_c, steel.mean_daily_range_c, cycles.ranges, cycles.means, cycles.counts)

    def exposure_from(self, bonding_temperature_c: float) -> Exposure:
        """The temperatures that a member's checks take, for any climate.

        A table of ranges has no extremes, so its largest range is centred on the bonding temperature.
        """
        if self.exposure is not None:
            return self.exposure
        cycles, _ = self.yearly_cycles(None, bonding_temperature_c)
        cycles = cycles.where(cycles.counts > 0)
        half_range_c = float(cycles.ranges.max()) / 2
        cold_c = bonding_temperature_c - half_range_c
        hot_c = bonding_temperature_c + half_range_c
        mean_range_c = float(np.average(cycles.ranges, weights=cycles.counts))
        return Exposure(cold_c, hot_c, mean_range_c, cycles.ranges, cycles.means, cycles.counts)

    def _counted(self, counting: Counting) -> Cycles:
        """The cycles a year of the steel's temperature in °C, counted in the given way."""
        years = self._member_years
        if counting == "calendar":
            return temperature_cycles.calendar_cycles(years.daily_min_c, years.daily_max_c, years.month)
        if years.from_hourly_readings:
            return temperature_cycles.counted_cycles(years.hourly_c, counting)
        history_c = temperature_cycles.daily_history_c(years.daily_min_c, years.daily_max_c)
        return temperature_cycles.counted_cycles(history_c, counting)

    def yearly_cycles(self, counting: Counting | None, bonding_temperature_c: float) -> tuple[Cycles, str]:
        """The cycles a year of the steel's temperature in °C, and the name of the way they were counted.

        The cycles of a table of ranges are centred on the bonding temperature.
        """
        if self.climate.has_weather:
            counting = counting or "calendar"
            return self._counted(counting), counting
        ranges_c, counts = self.climate.member_ranges(self.member_temperature)
        means_c = np.full(ranges_c.size, float(bonding_temperature_c))
        return Cycles(ranges_c, means_c, counts), "table"
