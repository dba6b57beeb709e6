"""Air temperature at a place, with the sun and wind that go with it."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from climate_data.errors import ClimateError
from climate_data.hourly.air_temperature import DailyAir, HourlyAir, RecordedDays, YearOrder
from climate_data.hourly.daily_curve import day_shapes
from climate_data.hourly.sun_and_wind import SunAndWind
from climate_data.records.whole_years import WholeYears
from climate_data.sites.generated_days import SyntheticDays
from climate_data.sites.model import Site
from simulate.facts.messages import Message


@dataclass(frozen=True, eq=False)
class AirSource:
    """The weather of one place: recorded years, or a generator of them."""

    air: DailyAir | HourlyAir
    # The air's long-term mean
    mean_c: float
    # None where the latitude is not known
    exposure: SunAndWind | None
    # Day of the year, from 0, on which its years start
    first_day: int = 0
    # None for a generated site
    recorded_years: int | None = None

    @classmethod
    def generated(cls, site: Site) -> Self:
        """Return the endless weather that a site's coefficients generate."""
        air = DailyAir(SyntheticDays.of(site), day_shapes(site.latitude_deg, site.noon_hour))
        exposure = None if site.latitude_deg is None else SunAndWind.of(site.latitude_deg, site.noon_hour)
        return cls(air, site.level_c[0], exposure)

    @classmethod
    def recorded(cls, years: WholeYears, latitude_deg: float | None, noon_hour: float) -> Self:
        """Return a record's years in their own order, as they were recorded. `noon_hour` is the time of solar noon."""
        in_order = YearOrder(len(years), resample=False)
        air: DailyAir | HourlyAir
        if years.hourly_c is None:
            days = RecordedDays(np.array([years.tmin_c, years.tmax_c]), in_order)
            air = DailyAir(days, day_shapes(latitude_deg, noon_hour, years.first_day))
        else:
            air = HourlyAir.of(years, years.hourly_c, in_order)
        exposure = None if latitude_deg is None else SunAndWind.of(latitude_deg, noon_hour, years)
        return cls(air, years.mean_c, exposure, years.first_day, len(years))

    def repeated(self, *, resample: bool) -> Self:
        """Return a record made endless: its years are drawn at random with `resample`, and else replayed."""
        assert self.recorded_years is not None
        order = YearOrder(self.recorded_years, resample and self.recorded_years > 1)
        if isinstance(self.air, DailyAir):
            assert isinstance(self.air.days, RecordedDays)
            return replace(self, air=replace(self.air, days=replace(self.air.days, order=order)))
        # A replay stays as recorded, unless a join is a step that the weather itself never took.
        tolerated_c = 0.0 if order.resample else float(np.abs(np.diff(self.air.hourly_c)).max())
        return replace(self, air=replace(self.air, order=order, tolerated_step_c=tolerated_c))

    def sun_and_wind(self) -> SunAndWind:
        """Return the sun and wind at the place. Raises ClimateError if its latitude is not known."""
        if self.exposure is None:
            raise ClimateError(
                Message(
                    "climate.no-latitude",
                    'model = "heat-balance" needs the latitude, which this climate does not state; '
                    "add latitude_deg to [climate]",
                )
            )
        return self.exposure
