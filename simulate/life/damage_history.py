"""One life's damage against time, in its three cases, from the tallies of its periods."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from simulate.engines.life_model import LifeModel
from simulate.fatigue.crack_growth import CrackLaw
from simulate.fatigue.horizon import LEAST_DAMAGE_PER_YEAR
from simulate.inputs import FloatArray
from simulate.life.fracture import Fracture, can_fracture
from simulate.life.unlimited import Proof
from simulate.results.base import CASES

# Damage is kept for each of at least this many years.
LEAST_YEARS = 100
# Where its rate changes, it is followed for up to 1.05^95, about 100, times those years.
_LATER_STEP, _LATER_STEPS = 1.05, 95


def curve_years(years: int, is_steady: bool) -> FloatArray:
    """The dates at which a life's damage is kept."""
    years = max(years, LEAST_YEARS)
    later = years * _LATER_STEP ** np.arange(1, 1 if is_steady else _LATER_STEPS + 1)
    return np.concatenate([np.arange(years + 1.0), later])


def is_steady(model: LifeModel) -> bool:
    """Whether a straight line serves beyond the simulated years."""
    return not (model.trends or can_fracture(model))


@lru_cache(maxsize=4)
def proof_of(model: LifeModel) -> Proof:
    return Proof.of(model.response, model.law, model.traffic, model.limit, model.weather.design_extremes_c)


def damage_at_ends(model: LifeModel, sums: FloatArray, ends_years: FloatArray) -> FloatArray:
    """For tallied sums with the axes case and period."""
    if can_fracture(model):
        return np.array(
            [Fracture.of(model, case).damage(own, ends_years) for case, own in zip(CASES, sums, strict=True)]
        )
    return np.array([model.law.accumulate(own, ends_years) for own in sums])


def _crack(model: LifeModel, sums: FloatArray, ends_years: FloatArray) -> FloatArray | None:
    if not isinstance(model.law, CrackLaw):
        return None
    used, lengths_mm = model.law.used_at_lengths(sums, ends_years), model.law.path.half_lengths_mm
    if can_fracture(model):
        used = used / max(
            np.interp(Fracture.of(model, "with_thermal").critical_half_length_mm, lengths_mm, used), 1e-12
        )
    return np.array([used, lengths_mm])


@dataclass(frozen=True, eq=False)
class DamageHistory:
    """Each array has the cases along its first axis. Damage counts here even where the life is unlimited."""

    # At `curve_years`
    damage: FloatArray
    # Damage a year after the last of those dates
    final_rates: FloatArray
    # The share of details that damage can end: under 1 only where the test for unlimited life passes
    failing_shares: FloatArray
    # Cumulative hazard of sudden fracture at the same dates; None where nothing can fracture
    hazard: FloatArray | None = None
    # With temperature: shares of the damage at failure, and the crack's half-length in mm at each
    crack: FloatArray | None = None

    @classmethod
    def of(cls, model: LifeModel, sums: FloatArray, ends_years: FloatArray, dates_years: FloatArray) -> "DamageHistory":
        """Beyond the last period, damage goes on at that period's rate, or at the mean rate if that is a year."""
        knots_years = np.append(0.0, ends_years)
        knots = np.column_stack([np.zeros(len(CASES)), damage_at_ends(model, sums, ends_years)])
        since = -2 if knots_years[-1] - knots_years[-2] > 1 else 0
        rates = (knots[:, -1] - knots[:, since]) / (knots_years[-1] - knots_years[since])
        overrun_years = np.maximum(dates_years - knots_years[-1], 0.0)
        damage = np.array([np.interp(dates_years, knots_years, row) for row in knots]) + np.outer(rates, overrun_years)
        hazard = None
        if can_fracture(model):
            hazard = np.array(
                [
                    Fracture.of(model, case).hazard(own, ends_years, dates_years, row, model.limit)
                    for case, own, row in zip(CASES, sums, damage, strict=True)
                ]
            )
        shares = np.array([proof_of(model).failing_share(case, model.limit) for case in CASES])
        return cls(
            damage, np.maximum(rates, LEAST_DAMAGE_PER_YEAR), shares, hazard, _crack(model, sums[-1], ends_years)
        )


def years_to_reach(levels: FloatArray, dates_years: FloatArray, values: FloatArray, final_rate: float) -> FloatArray:
    """When values that never fall first reach each level, going on at `final_rate` after the last date."""
    after = np.clip(np.searchsorted(values, levels), 1, values.size - 1)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        share = (levels - values[after - 1]) / (values[after] - values[after - 1])
        within = dates_years[after - 1] + share * (dates_years[after] - dates_years[after - 1])
        years = np.where(levels > values[-1], dates_years[-1] + (levels - values[-1]) / final_rate, within)
    return np.where(levels > values[0], years, 0.0)


def final_slope(dates_years: FloatArray, values: FloatArray) -> FloatArray:
    return (values[..., -1] - values[..., -2]) / (dates_years[-1] - dates_years[-2])
