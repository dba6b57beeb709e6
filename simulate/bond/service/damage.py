"""From the peaks of utilisation: the bond's damage, its design life, and the chance that it lets go at once."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from simulate.bond.service.peaks import LoadedBond
from simulate.fatigue.horizon import LEAST_DAMAGE_PER_YEAR
from simulate.inputs import FloatArray

_FOLLOWED_YEARS = 1000
# Levels of utilisation under the weather, which smooths the sums
_LEVELS = 200
# Levels of utilisation at one temperature
_STEADY_LEVELS = 2000
# The strength is followed this many standard deviations below and above its median.
_WEAKEST = -7.5
_STRONGEST = 5.5


@dataclass(frozen=True)
class Band:
    """The first year's peaks between two utilisations that lie on one straight piece of the curve."""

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
        """The damage in the first year."""
        return sum(band.damage for band in self.bands)

    @property
    def counted_years(self) -> float:
        """The life, capped at a billion years for a bond that is not proven to last for ever."""
        return min(self.life_years, 1 / LEAST_DAMAGE_PER_YEAR)


def _level_count(bond: LoadedBond) -> int:
    """How many levels of utilisation the sums need."""
    return _LEVELS if bond.with_thermal else _STEADY_LEVELS


def _years_to_sum(bond: LoadedBond, n_years: int) -> FloatArray:
    """The years 0, 1, 2 and so on; or only the first, if every year is alike."""
    return np.arange(n_years if bond.trends else 1, dtype=np.float64)


def bond_damage(bond: LoadedBond) -> BondDamage:
    """Miner's sum and the design life of a joint that has a fatigue curve."""
    strength = bond.strength
    threshold = strength.threshold
    tenths = np.arange(1, 11) / 10
    band_edges = np.union1d([threshold, *strength.curve.utilisations], tenths[tenths > threshold])
    levels = np.union1d(np.linspace(threshold, 1, _level_count(bond)), band_edges)

    # Axes: year, and the interval from each level to the next. The last interval is open, and its endurance is 1.
    peaks_over = bond.peaks_over(levels, _years_to_sum(bond, _FOLLOWED_YEARS))
    peaks = np.maximum(-np.diff(peaks_over, append=0.0), 0.0)
    endurances = np.append(strength.cycles((levels[:-1] + levels[1:]) / 2), 1.0)
    damage = peaks / endurances

    band_starts = np.searchsorted(levels, band_edges)
    lows = band_edges.tolist()
    highs = [*lows[1:], math.inf]
    peaks_by_band = np.add.reduceat(peaks[0], band_starts).tolist()
    damage_by_band = np.add.reduceat(damage[0], band_starts).tolist()
    bands = map(Band, lows, highs, peaks_by_band, damage_by_band)
    life_years = _years_to_use_up(damage.sum(axis=1))
    return BondDamage([band for band in bands if band.peaks], life_years, bond.trends)


def _years_to_use_up(damage_by_year: FloatArray) -> float:
    """The years until the damage adds up to 1. The last year's damage goes on for ever."""
    damage_so_far = np.cumsum(damage_by_year)
    if not damage_so_far[-1]:
        return math.inf
    whole_years = min(int(np.searchsorted(damage_so_far, 1.0)), damage_by_year.size - 1)
    done = float(damage_so_far[whole_years - 1]) if whole_years else 0.0
    final_rate = max(float(damage_by_year[whole_years]), 1e-300)
    return whole_years + (1 - done) / final_rate


def debonding_by_year(bond: LoadedBond, years: int, coarseness: int = 1) -> FloatArray:
    """The chance that the joint has debonded suddenly by the end of each year, over the scatter of its strength.

    A joint keeps its strength for life, and peaks that pass it come at random (Poisson). The strength is divided
    into slices, of which there are `coarseness` times fewer than usual.
    """
    strength = bond.strength
    n_slices = _level_count(bond) // coarseness if strength.log_sd else 1
    edge_scores = np.linspace(_WEAKEST, _STRONGEST, n_slices + 1)
    slice_chances = np.diff(special.ndtr(np.r_[-np.inf, edge_scores[1:-1], np.inf]))
    slice_strengths = np.exp(strength.log_sd * (edge_scores[:-1] + edge_scores[1:]) / 2)
    breaking_utilisations = slice_strengths / strength.design_strength

    peaks_per_year = bond.peaks_over(breaking_utilisations, _years_to_sum(bond, years))
    peaks_so_far = np.cumsum(np.broadcast_to(peaks_per_year, (years, n_slices)), axis=0)
    failure_chances = -np.expm1(-peaks_so_far)
    failure_chances[:, breaking_utilisations < bond.certain_utilisation] = 1.0
    return np.asarray(np.minimum(failure_chances @ slice_chances, 1.0))
