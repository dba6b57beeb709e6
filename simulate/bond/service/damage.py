"""From the peaks of use: the bond's damage, its design life, and the chance that it lets go at once."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from simulate.bond.service.peaks import LoadedBond
from simulate.fatigue.horizon import LEAST_DAMAGE_PER_YEAR
from simulate.inputs import FloatArray

_FOLLOWED_YEARS = 1000
# Levels of use under the weather, which smooths the sums, and at one temperature
_LEVELS, _STEADY_LEVELS = 200, 2000
# The strength is followed this many standard deviations below and above its median.
_WEAKEST, _STRONGEST = -7.5, 5.5


@dataclass(frozen=True)
class Band:
    """The first year's peaks between two uses that lie on one straight piece of the curve."""

    low: float
    high: float
    peaks: float
    damage: float


@dataclass(frozen=True)
class BondDamage:
    """Miner's sum over the peaks that pass the threshold."""

    bands: list[Band]
    # Infinite if no year has any damage
    life_years: float
    trends: bool

    @property
    def per_year(self) -> float:
        return sum(band.damage for band in self.bands)

    @property
    def counted_years(self) -> float:
        return min(self.life_years, 1 / LEAST_DAMAGE_PER_YEAR)


def _level_count(bond: LoadedBond) -> int:
    return _LEVELS if bond.with_thermal else _STEADY_LEVELS


def bond_damage(bond: LoadedBond) -> BondDamage:
    """The joint must have a curve."""
    strength, threshold = bond.strength, bond.strength.threshold
    tenths = np.arange(1, 11) / 10
    edges = np.union1d([threshold, *strength.curve[0]], tenths[tenths > threshold])
    uses = np.union1d(np.linspace(threshold, 1, _level_count(bond)), edges)
    years = np.arange(_FOLLOWED_YEARS if bond.trends else 1, dtype=np.float64)
    peaks = np.maximum(-np.diff(bond.peaks_over(uses, years), append=0.0), 0.0)
    damage = peaks / np.append(strength.cycles((uses[:-1] + uses[1:]) / 2), 1.0)
    starts = np.searchsorted(uses, edges)
    sums = (np.add.reduceat(each[0], starts).tolist() for each in (peaks, damage))
    bands = [Band(*row) for row in zip(edges.tolist(), [*edges[1:].tolist(), math.inf], *sums, strict=True)]
    return BondDamage([band for band in bands if band.peaks], _years_to_use_up(damage.sum(axis=1)), bond.trends)


def _years_to_use_up(yearly: FloatArray) -> float:
    """The last year's damage goes on for ever."""
    total = np.cumsum(yearly)
    year = min(int(np.searchsorted(total, 1.0)), yearly.size - 1)
    if not total[-1]:
        return math.inf
    return year + float(1 - (total[year - 1] if year else 0)) / max(float(yearly[year]), 1e-300)


def debonding_by_year(bond: LoadedBond, years: int, coarseness: int = 1) -> FloatArray:
    """The chance that the use has reached 1 by the end of each year, integrated over the strength.

    A joint keeps its strength for life, and peaks that pass it come at random (Poisson).
    """
    strength = bond.strength
    edges = np.linspace(_WEAKEST, _STRONGEST, _level_count(bond) // coarseness + 1 if strength.log_sd else 2)
    shares = np.diff(special.ndtr(np.r_[-np.inf, edges[1:-1], np.inf]))
    uses = np.exp(strength.log_sd * (edges[:-1] + edges[1:]) / 2) / strength.design_strength
    yearly = bond.peaks_over(uses, np.arange(years if bond.trends else 1, dtype=np.float64))
    failed = -np.expm1(-np.cumsum(np.broadcast_to(yearly, (years, uses.size)), axis=0))
    failed[:, uses < bond.unloaded_uses.min()] = 1.0
    return np.asarray(np.minimum(failed @ shares, 1.0))
