"""A scenario's joint under its traffic and weather, as written and with its uncertain inputs drawn."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from climate_data.arrays import HOURS, MONTH_OF_DAY
from climate_data.climate import Climate
from climate_data.hourly.warming import Trend
from climate_data.inputs import MemberTemperature, Warming
from climate_data.steel.member_hours import member_years, sample_blocks
from scenarios.assessment.checked_loads import checked
from scenarios.assessment.loaded_detail import DRAWN_VALUES_CLASH, LoadedDetail
from scenarios.errors import located
from simulate.bond.mechanics.response import BondResponse
from simulate.bond.mechanics.strength import BondStrength
from simulate.bond.service.damage import debonding_by_year
from simulate.bond.service.hours import SteelHours
from simulate.bond.service.peaks import LoadedBond
from simulate.bond.service.uncertain_debonding import Debonding, mean_debonding
from simulate.facts.messages import Message
from simulate.inputs import FloatArray
from simulate.members.base import BondedMember, Member
from simulate.sampling.distributions import Distribution

# Each draw of the uncertain inputs is summed less finely, and on fewer generated years if it has its own weather.
_DRAWN_COARSENESS = 4
_DRAWN_YEARS = 20
_WEATHER_TABLES = ("member_temperature.", "climate.")
_NO_PLATE = Message("bond.no-plate", "there is no plate")


class BondedJoint(NamedTuple):
    """The stresses in a member's glue lines, and what they can carry."""

    response: BondResponse
    strength: BondStrength


def why_not_assessed(member: Member) -> Message | None:
    """The reason why a member's bond cannot be assessed, or None if it can."""
    if isinstance(member, BondedMember) and member.is_repaired:
        return member.why_bond_is_not_assessed
    return _NO_PLATE


def joint_of(loaded: LoadedDetail) -> BondedJoint | None:
    """The joint of a scenario's member, or None if it cannot be assessed."""
    member = loaded.member
    if why_not_assessed(member) is not None:
        return None
    assert isinstance(member, BondedMember)
    bond = loaded.scenario.bond
    response = member.bond_response()
    if bond.flaw_mm:
        bond.require_flaw_fits(member.length_on_steel_mm)
        response = response.with_flaw(bond.flaw_mm)
    return BondedJoint(response, BondStrength(bond, member.adhesive))


@lru_cache(maxsize=4)
def _steel_hours(climate: Climate, model: MemberTemperature, warming: Warming | None, years: int | None) -> SteelHours:
    """How often the steel is at each temperature, now and as the climate warms.

    Generated weather is sampled for so many `years`, or for the usual number if that is None.
    """
    source = climate.observed
    assert source is not None
    trend = warming.trend() if warming else Trend()

    def hourly_c(year: float) -> FloatArray:
        held_trend = trend.held_at(year)
        if years is None or source.recorded_years:
            return member_years(source, model, held_trend).hourly_c
        return next(sample_blocks(source, model, held_trend, years)).hourly().reshape(years, HOURS)

    first_c = hourly_c(0)
    last_year = trend.duration_years - trend.elapsed_years
    change = None
    if trend.changes and last_year > 0:
        change = (last_year, hourly_c(last_year))
    month_of_day = np.roll(MONTH_OF_DAY, -source.first_day)
    return SteelHours.of(first_c, month_of_day, change)


def loaded_bonds(
    loaded: LoadedDetail, hot_c: float, design_mpa: tuple[float, ...] = (), sample_years: int | None = None
) -> dict[str, LoadedBond]:
    """The joint under its traffic in the case "without_thermal", and in "with_thermal" if there is weather.

    Without temperature the joint stays at its bonding temperature, or at the hot extreme `hot_c` if it was cured
    hotter than that. `design_mpa` is the member's design load, and `sample_years` shortens generated weather.
    """
    joint = joint_of(loaded)
    assert joint is not None
    traffic = checked(loaded).traffic
    steady_hours = SteelHours.held_at(min(joint.response.bonding_temperature_c, hot_c))
    steady = LoadedBond(*joint, traffic, steady_hours, with_thermal=False, design_mpa=design_mpa)
    cases = {"without_thermal": steady}
    if loaded.climate is not None and loaded.climate.has_weather:
        hours = _steel_hours(loaded.climate, loaded.member_temperature, loaded.warming, sample_years)
        cases["with_thermal"] = replace(steady, hours=hours, with_thermal=True)
    return cases


def uncertain_debonding(
    loaded: LoadedDetail,
    uncertain: Mapping[str, Distribution],
    hot_c: float,
    years: int,
    design_mpa: tuple[float, ...] = (),
) -> Debonding:
    """Each case's chance of sudden debonding by the end of each year, averaged over the scenario's uncertain inputs."""
    weather_is_drawn = any(key.startswith(_WEATHER_TABLES) for key in uncertain)
    sample_years = _DRAWN_YEARS if weather_is_drawn else None

    def debonding_at(normal_scores: FloatArray) -> Debonding:
        values = {}
        for (key, distribution), score in zip(uncertain.items(), normal_scores, strict=True):
            chance_of_more = special.ndtr([-score])
            values[key] = float(distribution.exceeded(chance_of_more)[0])
        with located(DRAWN_VALUES_CLASH):
            cases = loaded_bonds(loaded.with_numbers(values), hot_c, design_mpa, sample_years)
        return {case: debonding_by_year(bond, years, _DRAWN_COARSENESS) for case, bond in cases.items()}

    return mean_debonding(debonding_at, len(uncertain))
