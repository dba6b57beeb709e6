"""The years from the opening to the repair. The steel was bare, so only a restraint gave it thermal stress."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from simulate.assessment.response import Response
from simulate.engines.life_model import LifeModel, NoWeather, Weather
from simulate.facts.messages import Message
from simulate.fatigue.damage_limit import DamageLimit
from simulate.fatigue.detail import Detail
from simulate.fatigue.miner import MinerLaw
from simulate.inputs import FloatArray, InputError, InputModel
from simulate.life.stretches import STRETCH_YEARS, Stretch
from simulate.life.yearly_sums import QUICK, THOROUGH, Effort, yearly_sums
from simulate.results.base import CASES
from simulate.traffic.extremes import whole_life_extremes
from simulate.traffic.schedule import Traffic
from simulate.traffic.spectrum import live_terms

_Year = Annotated[int, Field(ge=1800, le=2300)]
_Pairs = tuple[tuple[Annotated[float, Field(ge=1800, le=2300)], Annotated[float, Field(ge=0, le=10)]], ...]
_PAST_OVER_LIMIT = Message("unlimited.past-over-limit", "the past traffic exceeded the limit")


class History(InputModel):
    """The member's service so far."""

    opened: _Year = Field(description="Year in which traffic began")
    repaired: _Year = Field(description="Year from which the life is counted, and whose traffic the loads give")
    traffic: _Pairs = Field((), description="Pairs of year and number of vehicles, as a share of the loads'")
    stress: _Pairs = Field((), description="Pairs of year and live stress, as a share of the loads' in the bare steel")

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        """Refuse a repair before the opening, and years of traffic or stress that do not rise."""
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


def _past_years(history: History, today: Sequence[Traffic]) -> Stretch:
    """The years of service, in which all of today's loads had the history's shares of their number and stress."""
    traffic_shares = history.share("traffic", history.middles)
    stress_shares = history.share("stress", history.middles)
    # Trucks meet as at the flow that an average vehicle of those years met.
    met_share = float(traffic_shares @ traffic_shares) / max(traffic_shares.sum(), 1e-9)
    return Stretch(
        years=np.arange(history.opened - history.repaired, 0),
        typical_loads=tuple(replace(load, per_day=load.per_day * max(met_share, 1e-9)) for load in today),
        per_day=np.outer([load.per_day for load in today], traffic_shares),
        scales=np.outer([load.scale for load in today], stress_shares),
    )


def _steel_alone(response: Response) -> Response:
    """The response before the repair, in which all three cases are the bare steel's."""
    sign, dead_mpa = live_terms(response, "bare")
    return Response(
        live_stress_factor=sign,
        thermal_stress_mpa_per_c=0.0,
        bonding_temperature_c=0.0,
        dead_stress_mpa=dead_mpa,
        bare_dead_stress_mpa=dead_mpa,
        bare_live_sign=sign,
    )


def _at_their_worst(history: History, today: Sequence[Traffic], years: FloatArray) -> tuple[Traffic, ...]:
    """The loads with the most vehicles and the highest stress of any of these calendar years."""
    most_traffic = max(float(history.share("traffic", years).max()), 1e-9)
    most_stress = max(float(history.share("stress", years).max()), 1e-9)
    return tuple(replace(load, per_day=most_traffic * load.per_day, scale=most_stress * load.scale) for load in today)


@lru_cache(maxsize=16)
def _damage_by_year(
    history: History, steel: Response, law: MinerLaw, today: tuple[Traffic, ...], effort: Effort
) -> FloatArray:
    """The damage to the steel alone in each past year. It is kept, because other repairs have the same past."""
    model = LifeModel(steel, law, today, NoWeather(), DamageLimit.of(Detail()))
    return yearly_sums(model, law, _past_years(history, today), effort)[CASES.index("bare"), :, 0]


def _thermal_damage_by_year(history: History, today: LifeModel) -> FloatArray:
    """The damage that temperature added to restrained steel in each past year.

    It is counted once for each stretch of years, under the most vehicles and the highest stress of that stretch.
    """
    n_stretches = math.ceil(history.middles.size / STRETCH_YEARS)
    added_by_year = []
    for years in np.array_split(history.middles, n_stretches):
        loads = _at_their_worst(history, today.traffic, years)
        model = replace(today, traffic=loads)
        one_year = Stretch.of(loads, np.zeros(1, np.int64))
        _, without_thermal, with_thermal = yearly_sums(model, today.law, one_year, QUICK)[:, 0, 0]
        added_by_year.append(np.full(years.size, max(with_thermal - without_thermal, 0.0)))
    return np.concatenate(added_by_year)


def with_past(
    limit: DamageLimit,
    history: History,
    response: Response,
    law: MinerLaw,
    traffic: Sequence[Traffic],
    *,
    for_trial: bool = False,
    weather_of_restraint: Weather | None = None,
) -> DamageLimit:
    """The damage limit, with the damage of the past years added to its prior damage.

    Give `weather_of_restraint` for steel whose thermal stress comes from a restraint, and so acted in the past too.
    """
    if history.opened == history.repaired:
        return limit
    today = tuple(load.held_at(0) for load in traffic)
    effort = QUICK if for_trial else THOROUGH
    damage = _damage_by_year(history, _steel_alone(response), law, today, effort)

    all_years = np.arange(history.opened, history.repaired + 0.5, 0.5)
    live = whole_life_extremes(_at_their_worst(history, today, all_years), history.repaired - history.opened)
    sign, dead_mpa = live_terms(response, "bare")
    lowest_mpa, highest_mpa = sorted([dead_mpa + sign * live.lowest_mpa, dead_mpa + sign * live.highest_mpa])
    if weather_of_restraint is not None:
        model = LifeModel(response, law, today, weather_of_restraint, DamageLimit.of(Detail()))
        damage = damage + _thermal_damage_by_year(history, model)
        changes_c = np.array(weather_of_restraint.design_extremes_c()) - response.bonding_temperature_c
        thermal_mpa = response.thermal_stress_mpa_per_c * changes_c
        lowest_mpa += thermal_mpa.min()
        highest_mpa += thermal_mpa.max()
    reason = limit.not_unlimited_because
    if reason is None and not law.endures(lowest_mpa, highest_mpa):
        reason = _PAST_OVER_LIMIT
    return replace(
        limit,
        prior_damage=limit.prior_damage + float(damage.sum()),
        past_damage=tuple(np.cumsum(damage).tolist()),
        not_unlimited_because=reason,
    )
