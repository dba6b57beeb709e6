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
GLASS_TRANSITION_REFERENCE = (
    "American Concrete Institute, ACI 440.2R, guide to externally bonded FRP systems: the margin to the glass "
    "transition, which was not checked against the guide."
)
# The low end of what that guide calls typical
ASSUMED_GLASS_TRANSITION_C = 60.0


@dataclass(frozen=True, eq=False)
class SiteTemperatures:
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
        if not self.climate.has_weather:
            return None
        return self.climate.describe(self.member_temperature, self.warming, self.years, self.service_limit_c)

    @cached_property
    def exposure(self) -> Exposure | None:
        found = self.description
        if found is None:
            return None
        cycles = self._counted("rainflow")
        return Exposure(found.cold_c, found.hot_c, found.mean_daily_range_c, cycles.ranges, cycles.means, cycles.counts)

    def exposure_from(self, bonding_temperature_c: float) -> Exposure:
        """`exposure`, or for a table of ranges its largest, centred on the bonding temperature."""
        if self.exposure is not None:
            return self.exposure
        cycles, _ = self.yearly_cycles(None, bonding_temperature_c)
        cycles = cycles.where(cycles.counts > 0)
        cold_c, hot_c = bonding_temperature_c + np.array([-0.5, 0.5]) * cycles.ranges.max()
        mean_c = float(np.average(cycles.ranges, weights=cycles.counts))
        return Exposure(float(cold_c), float(hot_c), mean_c, cycles.ranges, cycles.means, cycles.counts)

    def _counted(self, counting: Counting) -> Cycles:
        years = self._member_years
        if counting == "calendar":
            return temperature_cycles.calendar_cycles(years.daily_min_c, years.daily_max_c, years.month)
        if years.from_hourly_readings:
            return temperature_cycles.counted_cycles(years.hourly_c, counting)
        history_c = temperature_cycles.daily_history_c(years.daily_min_c, years.daily_max_c)
        return temperature_cycles.counted_cycles(history_c, counting)

    def yearly_cycles(self, counting: Counting | None, bonding_temperature_c: float) -> tuple[Cycles, str]:
        """Cycles of member temperature, and how they were counted. A table's are centred on the bonding temperature."""
        if self.climate.has_weather:
            return self._counted(counting or "calendar"), counting or "calendar"
        ranges_c, counts = self.climate.member_ranges(self.member_temperature)
        return Cycles(ranges_c, np.full(ranges_c.size, float(bonding_temperature_c)), counts), "table"
