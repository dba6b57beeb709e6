"""Calendar time, past and future, cut into stretches of years that can each share one count of cycles."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from simulate.engines.life_model import LifeModel
from simulate.inputs import FloatArray, IntArray
from simulate.traffic.schedule import Traffic

# Under trends, a stretch may be this long, or this share of the age if that is more.
STRETCH_YEARS = 25
_STRETCH_SHARE = 0.5
# The change in the mix of loads within a stretch, times the stretch's share of the age, stays under this.
_MOST_DRIFT = 0.05


@dataclass(frozen=True, eq=False)
class Stretch:
    """Consecutive years and their traffic. Years count from the repair, so those of the past are negative."""

    years: IntArray
    # Each load without growth, as it is in a typical one of these years
    typical_loads: tuple[Traffic, ...]
    # Axes load and year: the arrivals a day, and the bare stress in MPa for one of the source's units
    per_day: FloatArray
    scales: FloatArray

    @classmethod
    def of(cls, traffic: tuple[Traffic, ...], years: IntArray) -> "Stretch":
        """These future years, in which each load grows as its schedule says."""
        middle_year = int(years[years.size // 2])
        shape = (len(traffic), years.size)
        return cls(
            years=years,
            typical_loads=tuple(load.held_at(middle_year) for load in traffic),
            per_day=np.reshape([load.per_day_in(years) for load in traffic], shape),
            scales=np.reshape([load.scale_in(years) for load in traffic], shape),
        )

    @property
    def middle_year(self) -> int:
        return int(self.years[self.years.size // 2])

    @cached_property
    def _damage_weights(self) -> FloatArray:
        """Roughly how much damage each typical load does, in any unit."""
        weights = [load.per_day * (load.scale * load.source.typical_range) ** 3 for load in self.typical_loads]
        return np.array(weights) + 1e-200

    def _mean_share(self, by_year: FloatArray, typical: list[float]) -> FloatArray:
        """Each year's value (axes load and year) over the typical one, as a mean of the loads by their damage."""
        shares = np.average(by_year / np.array(typical)[:, None], axis=0, weights=self._damage_weights)
        # Rounding keeps a share of 1 exactly 1.
        return np.round(shares, 12).astype(np.float64)

    @property
    def vehicle_shares(self) -> FloatArray:
        """Each year's number of vehicles, as a share of the typical year's."""
        return self._mean_share(self.per_day, [load.per_day for load in self.typical_loads])

    @property
    def stress_shares(self) -> FloatArray:
        """Each year's live stress, as a share of the typical year's."""
        return self._mean_share(self.scales, [load.scale for load in self.typical_loads])


def _falling_behind(growth: FloatArray) -> FloatArray:
    """The most by which any load has fallen behind since the first of some years, for each of those years.

    `growth` is since the repair, with the axes load and year. A load is behind if it falls, or another outgrows it.
    """
    shares_of_fastest = growth / np.maximum(growth.max(axis=0), 1.0)
    return np.abs(shares_of_fastest - shares_of_fastest[:, :1]).max(axis=0)


def _with_one_mix(traffic: tuple[Traffic, ...], years: IntArray) -> IntArray:
    """The first of these years, and as many more as keep the loads in nearly the same proportions."""
    if not traffic:
        return years
    number_growth = np.array([load.per_day_in(years) / load.per_day for load in traffic])
    stress_growth = np.array([load.scale_in(years) / load.scale for load in traffic])
    drift = _falling_behind(number_growth) + _falling_behind(stress_growth**3)
    share_of_age = (years - years[0] + 1) / (years + 1)
    is_alike = drift * share_of_age <= _MOST_DRIFT
    return years if is_alike.all() else years[: is_alike.argmin()]


def stretch_from(model: LifeModel, start: int) -> Stretch:
    """The stretch that begins so many years after the repair. If nothing changes any more, it is that one year."""
    if model.is_steady_from(start):
        return Stretch.of(model.traffic, np.array([start]))
    most_years = max(STRETCH_YEARS, round(_STRETCH_SHARE * start))
    years = _with_one_mix(model.traffic, model.steady_stretch(start, most_years))
    return Stretch.of(model.traffic, years)
