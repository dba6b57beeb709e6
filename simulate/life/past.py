"""The years from the opening to the repair. The steel was bare, so they hold no thermal stress."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from simulate.assessment.response import Response
from simulate.fatigue.damage_limit import DamageLimit
from simulate.fatigue.miner import MinerLaw
from simulate.inputs import DAYS_PER_YEAR, FloatArray, InputModel
from simulate.life.design import sums_without_temperature
from simulate.traffic.extremes import whole_life_extremes
from simulate.traffic.schedule import Traffic
from simulate.traffic.spectrum import expected_sums, live_terms

_Year = Annotated[int, Field(ge=1800, le=2300)]
_Pairs = tuple[tuple[Annotated[float, Field(ge=1800, le=2300)], Annotated[float, Field(ge=0, le=10)]], ...]
# A spectrum is summed at every year's stress, or at fewer if that takes more cycles than this.
_MOST_CYCLES, _FEWEST_STRESSES = 30_000, 6
_FIRST_YEAR = np.zeros(1, np.int64)


class History(InputModel):
    """The member's service so far."""

    opened: _Year = Field(description="Year in which traffic began")
    repaired: _Year = Field(description="Year from which the life is counted, and whose traffic the loads give")
    traffic: _Pairs = Field((), description="Pairs of year and number of vehicles, as a share of the loads'")
    stress: _Pairs = Field((), description="Pairs of year and live stress, as a share of the loads' in the bare steel")

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        if self.repaired < self.opened:
            raise ValueError(f"repaired ({self.repaired}) is before opened ({self.opened}); correct one of them")
        for key in ("traffic", "stress"):
            if (np.diff([year for year, _ in getattr(self, key)]) <= 0).any():
                raise ValueError(
                    f"the years of {key} must rise; write pairs like [[{self.opened}, 0.5], [{self.repaired}, 1]]"
                )
        return self

    def share(self, key: str, years: FloatArray) -> FloatArray:
        """Of `traffic` or `stress`: straight between the pairs, level beyond them, and 1 without any."""
        pairs = getattr(self, key)
        return np.interp(years, *np.transpose(pairs)) if pairs else np.ones(np.shape(years))

    @property
    def middles(self) -> FloatArray:
        return np.arange(self.opened + 0.5, self.repaired, dtype=np.float64)


def _damage_by_year(history: History, response: Response, law: MinerLaw, load: Traffic) -> FloatArray:
    numbers, stresses = (history.share(key, history.middles) for key in ("traffic", "stress"))
    # At the flow that an average vehicle of those years met
    cycles = replace(
        load, per_day=load.per_day * max(float(numbers @ numbers) / max(numbers.sum(), 1e-9), 1e-9)
    ).cycles(0)
    sign, dead_mpa = live_terms(response, "bare")
    knots = np.unique(np.maximum(stresses, 1e-3))
    if knots.size > (most := max(_MOST_CYCLES // cycles.counts.size, _FEWEST_STRESSES)):
        knots = np.linspace(knots[0], knots[-1], most)
    each = [
        cycles.counts @ law.cycle_weights(scale * cycles.ranges, sign * scale * cycles.means + dead_mpa)
        for scale in load.scale * knots
    ]
    per_vehicle = np.interp(stresses, knots, each / knots**law.curve.slope) * stresses**law.curve.slope
    return DAYS_PER_YEAR * load.per_day * numbers * per_vehicle


def with_past(
    limit: DamageLimit, history: History, response: Response, law: MinerLaw, traffic: Sequence[Traffic]
) -> DamageLimit:
    """With the past's damage added to the prior damage."""
    if history.opened == history.repaired:
        return limit
    today = tuple(load.held_at(0) for load in traffic)
    damage = np.sum([_damage_by_year(history, response, law, load) for load in today], axis=0)
    years = np.arange(history.opened, history.repaired + 0.5, 0.5)
    number, stress = (max(float(history.share(key, years).max()), 1e-9) for key in ("traffic", "stress"))
    worst = [replace(load, per_day=number * load.per_day, scale=stress * load.scale) for load in today]
    live = whole_life_extremes(worst, history.repaired - history.opened)
    if live.lowest_mpa < 0 < live.highest_mpa:
        # One vehicle's peak pairs with another's trough, which adds the same share as it does today.
        alone = expected_sums(today, response, law, "bare", _FIRST_YEAR).item()
        damage *= (
            sums_without_temperature(today, response, law, law, "bare", _FIRST_YEAR).item() / alone if alone else 1.0
        )
    sign, dead_mpa = live_terms(response, "bare")
    within = law.endures(*sorted([dead_mpa + sign * live.lowest_mpa, dead_mpa + sign * live.highest_mpa]))
    return replace(
        limit,
        prior_damage=limit.prior_damage + float(damage.sum()),
        past_damage=tuple(np.cumsum(damage).tolist()),
        not_unlimited_because=limit.not_unlimited_because
        or (None if within else "the past traffic exceeded the limit"),
    )
