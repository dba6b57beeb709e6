"""The years from the opening to the repair. The steel was bare, so they hold no thermal stress."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from simulate.assessment.response import Response
from simulate.facts.messages import Message
from simulate.fatigue.damage_limit import DamageLimit
from simulate.fatigue.miner import MinerLaw
from simulate.inputs import DAYS_PER_YEAR, FloatArray, InputError, InputModel
from simulate.life.design import sums_without_temperature
from simulate.traffic.extremes import whole_life_extremes
from simulate.traffic.schedule import Traffic
from simulate.traffic.spectrum import expected_sums, live_terms

_Year = Annotated[int, Field(ge=1800, le=2300)]
_Pairs = tuple[tuple[Annotated[float, Field(ge=1800, le=2300)], Annotated[float, Field(ge=0, le=10)]], ...]
# A spectrum is summed at every year's stress, or at fewer if that takes more cycles than this.
_MOST_CYCLES = 30_000
_FEWEST_STRESSES = 6
_FIRST_YEAR = np.zeros(1, np.int64)
_PAST_OVER_LIMIT = Message("unlimited.past-over-limit", "the past traffic exceeded the limit")


class History(InputModel):
    """The member's service so far."""

    opened: _Year = Field(description="Year in which traffic began")
    repaired: _Year = Field(description="Year from which the life is counted, and whose traffic the loads give")
    traffic: _Pairs = Field((), description="Pairs of year and number of vehicles, as a share of the loads'")
    stress: _Pairs = Field((), description="Pairs of year and live stress, as a share of the loads' in the bare steel")

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        if self.repaired < self.opened:
            raise InputError(
                Message(
                    "history.repaired-before-opened",
                    "repaired ({repaired}) is before opened ({opened}); correct one of them",
                    repaired=self.repaired,
                    opened=self.opened,
                )
            )
        for key in ("traffic", "stress"):
            years = [year for year, _ in getattr(self, key)]
            if (np.diff(years) <= 0).any():
                raise InputError(
                    Message(
                        "history.years-not-rising",
                        "the years of {key} must rise; write pairs like [[{opened}, 0.5], [{repaired}, 1]]",
                        key=key,
                        opened=self.opened,
                        repaired=self.repaired,
                    )
                )
        return self

    def share(self, key: str, years: FloatArray) -> FloatArray:
        """The share of today's `traffic` or `stress` in these calendar years.

        It is straight between the pairs, level beyond them, and 1 if there are none.
        """
        pairs = getattr(self, key)
        if not pairs:
            return np.ones(np.shape(years))
        given_years, given_shares = np.transpose(pairs)
        return np.interp(years, given_years, given_shares)

    @property
    def middles(self) -> FloatArray:
        """The middle of each calendar year of service."""
        return np.arange(self.opened + 0.5, self.repaired, dtype=np.float64)


def _damage_by_year(history: History, response: Response, law: MinerLaw, load: Traffic) -> FloatArray:
    """The damage that one load did to the bare steel in each past year, with each vehicle counted alone."""
    traffic_shares = history.share("traffic", history.middles)
    stress_shares = history.share("stress", history.middles)
    # Trucks meet as at the flow that an average vehicle of those years met.
    met_share = float(traffic_shares @ traffic_shares) / max(traffic_shares.sum(), 1e-9)
    cycles = replace(load, per_day=load.per_day * max(met_share, 1e-9)).cycles(0)

    knots = np.unique(np.maximum(stress_shares, 1e-3))
    most_knots = max(_MOST_CYCLES // cycles.counts.size, _FEWEST_STRESSES)
    if knots.size > most_knots:
        knots = np.linspace(knots[0], knots[-1], most_knots)
    sign, dead_mpa = live_terms(response, "bare")
    at_knots = []
    for scale in load.scale * knots:
        weights = law.cycle_weights(scale * cycles.ranges, sign * scale * cycles.means + dead_mpa)
        at_knots.append(cycles.counts @ weights)
    slope = law.curve.slope
    per_vehicle = np.interp(stress_shares, knots, at_knots / knots**slope) * stress_shares**slope
    return DAYS_PER_YEAR * load.per_day * traffic_shares * per_vehicle


def _pairing_factor(today: Sequence[Traffic], response: Response, law: MinerLaw) -> float:
    """Today's damage when one vehicle's peak pairs with another's trough, over that of the vehicles alone."""
    alone = expected_sums(today, response, law, "bare", _FIRST_YEAR).item()
    if not alone:
        return 1.0
    return sums_without_temperature(today, response, law, law, "bare", _FIRST_YEAR).item() / alone


def _at_their_worst(history: History, today: Sequence[Traffic]) -> list[Traffic]:
    """The loads with the most vehicles and the highest stress of any past year."""
    years = np.arange(history.opened, history.repaired + 0.5, 0.5)
    most_traffic = max(float(history.share("traffic", years).max()), 1e-9)
    most_stress = max(float(history.share("stress", years).max()), 1e-9)
    return [replace(load, per_day=most_traffic * load.per_day, scale=most_stress * load.scale) for load in today]


def with_past(
    limit: DamageLimit, history: History, response: Response, law: MinerLaw, traffic: Sequence[Traffic]
) -> DamageLimit:
    """The damage limit, with the damage of the past years added to its prior damage."""
    if history.opened == history.repaired:
        return limit
    today = tuple(load.held_at(0) for load in traffic)
    damage = np.sum([_damage_by_year(history, response, law, load) for load in today], axis=0)
    live = whole_life_extremes(_at_their_worst(history, today), history.repaired - history.opened)
    if live.lowest_mpa < 0 < live.highest_mpa:
        damage *= _pairing_factor(today, response, law)

    sign, dead_mpa = live_terms(response, "bare")
    lowest_mpa, highest_mpa = sorted([dead_mpa + sign * live.lowest_mpa, dead_mpa + sign * live.highest_mpa])
    reason = limit.not_unlimited_because
    if reason is None and not law.endures(lowest_mpa, highest_mpa):
        reason = _PAST_OVER_LIMIT
    return replace(
        limit,
        prior_damage=limit.prior_damage + float(damage.sum()),
        past_damage=tuple(np.cumsum(damage).tolist()),
        not_unlimited_because=reason,
    )
