"""Damage against time, in the three cases, from the tallies of a life's periods."""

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
_LATER_STEP = 1.05
_LATER_STEPS = 95


def curve_years(years: int, is_steady: bool) -> FloatArray:
    """The dates, in years, at which damage is kept: each year at first, and then ever further apart unless steady."""
    years = max(years, LEAST_YEARS)
    yearly = np.arange(years + 1.0)
    if is_steady:
        return yearly
    later = years * _LATER_STEP ** np.arange(1, _LATER_STEPS + 1)
    return np.concatenate([yearly, later])


def is_steady(model: LifeModel) -> bool:
    """Whether damage goes on in a straight line beyond the simulated years."""
    return not (model.trends or can_fracture(model))


@lru_cache(maxsize=4)
def proof_of(model: LifeModel) -> Proof:
    """The test for unlimited life of a model's detail."""
    return Proof.of(model.response, model.law, model.traffic, model.limit, model.weather.design_extremes_c)


def damage_at_ends(model: LifeModel, sums: FloatArray, ends_years: FloatArray) -> FloatArray:
    """The damage by the end of each period, with the axes case and period. `sums` has the axes case, period, term."""
    if not can_fracture(model):
        return np.array([model.law.accumulate(case_sums, ends_years) for case_sums in sums])
    damage = []
    for case, case_sums in zip(CASES, sums, strict=True):
        damage.append(Fracture.of(model, case).damage(case_sums, ends_years))
    return np.array(damage)


def _crack_lengths(model: LifeModel, sums: FloatArray, ends_years: FloatArray) -> FloatArray | None:
    """Two rows: shares of the damage at failure, and the crack's half-length in mm at each. None without a crack."""
    if not isinstance(model.law, CrackLaw):
        return None
    lengths_mm = model.law.path.half_lengths_mm
    shares = model.law.used_at_lengths(sums, ends_years)
    if can_fracture(model):
        critical_mm = Fracture.of(model, "with_thermal").critical_half_length_mm
        share_at_fracture = np.interp(critical_mm, lengths_mm, shares)
        shares = shares / max(share_at_fracture, 1e-12)
    return np.array([shares, lengths_mm])


def _fracture_hazard(
    model: LifeModel, sums: FloatArray, ends_years: FloatArray, dates_years: FloatArray, damage: FloatArray
) -> FloatArray | None:
    """The cumulative hazard of sudden fracture, with the axes case and date. None where nothing can fracture."""
    if not can_fracture(model):
        return None
    hazards = []
    for case, case_sums, case_damage in zip(CASES, sums, damage, strict=True):
        fracture = Fracture.of(model, case)
        hazards.append(fracture.hazard(case_sums, ends_years, dates_years, case_damage, model.limit))
    return np.array(hazards)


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
        """The history at `dates_years`, from the sums (axes case, period, term) of periods that end at `ends_years`.

        Beyond the last period, damage goes on at that period's rate, or at the mean rate if that period is one year.
        """
        knots_years = np.append(0.0, ends_years)
        knots = np.column_stack([np.zeros(len(CASES)), damage_at_ends(model, sums, ends_years)])
        last_period_years = knots_years[-1] - knots_years[-2]
        rate_from = -2 if last_period_years > 1 else 0
        rates = (knots[:, -1] - knots[:, rate_from]) / (knots_years[-1] - knots_years[rate_from])

        within_periods = np.array([np.interp(dates_years, knots_years, case_knots) for case_knots in knots])
        overrun_years = np.maximum(dates_years - knots_years[-1], 0.0)
        damage = within_periods + np.outer(rates, overrun_years)
        return cls(
            damage=damage,
            final_rates=np.maximum(rates, LEAST_DAMAGE_PER_YEAR),
            failing_shares=np.array([proof_of(model).failing_share(case, model.limit) for case in CASES]),
            hazard=_fracture_hazard(model, sums, ends_years, dates_years, damage),
            crack=_crack_lengths(model, sums[-1], ends_years),
        )


def years_for_each_to_reach(
    levels: FloatArray, dates_years: FloatArray, values: FloatArray, final_rates: FloatArray
) -> FloatArray:
    """The years until each trial's `values`, which never fall, first reach each of its `levels`. Each row is a trial.

    The values are straight between their dates, and rise by the trial's final rate a year after the last.
    """
    after = np.array([row.searchsorted(row_levels) for row, row_levels in zip(values, levels, strict=True)])
    after = after.clip(1, dates_years.size - 1)
    before = after - 1
    values_before = np.take_along_axis(values, before, axis=1)
    values_after = np.take_along_axis(values, after, axis=1)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        share = (levels - values_before) / (values_after - values_before)
        within_years = dates_years[before] + share * (dates_years[after] - dates_years[before])
        beyond_years = dates_years[-1] + (levels - values[:, -1:]) / final_rates[:, None]
    years = np.where(levels > values[:, -1:], beyond_years, within_years)
    return np.where(levels > values[:, :1], years, 0.0)


def years_to_reach(levels: FloatArray, dates_years: FloatArray, values: FloatArray, final_rate: float) -> FloatArray:
    """The years until one curve of `values` first reaches each level, as in `years_for_each_to_reach`."""
    years = years_for_each_to_reach(np.reshape(levels, (1, -1)), dates_years, values[None], np.array([final_rate]))
    return years.reshape(np.shape(levels))


def final_slope(dates_years: FloatArray, values: FloatArray) -> FloatArray:
    """The rise a year between the last two dates. The dates lie along the last axis of `values`."""
    return (values[..., -1] - values[..., -2]) / (dates_years[-1] - dates_years[-2])
