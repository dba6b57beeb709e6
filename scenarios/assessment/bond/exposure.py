"""A scenario's joint under its traffic and weather, as written and with its uncertain inputs drawn."""

from collections.abc import Mapping
from functools import lru_cache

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
from simulate.inputs import FloatArray
from simulate.members.base import BondedMember
from simulate.monte_carlo.sampling import sobol_points
from simulate.sampling.distributions import Distribution

# For each of the two rounds of draws. They are always the same, so no seed moves the probability.
_DRAWS, _SEED = 32, 0
# Each draw is summed less finely, and with a temperature model of its own on fewer generated years.
_DRAWN_COARSENESS, _DRAWN_YEARS = 4, 20
_FARTHEST_SHIFT = 4.0


def joint_of(loaded: LoadedDetail) -> tuple[BondResponse, BondStrength] | str:
    """Or why the bond cannot be assessed."""
    member = loaded.scenario.member
    if not (isinstance(member, BondedMember) and member.is_repaired):
        return "there is no plate"
    response = member.bond_response()
    return response if isinstance(response, str) else (response, BondStrength(loaded.scenario.bond, member.adhesive))


@lru_cache(maxsize=4)
def _steel_hours(climate: Climate, model: MemberTemperature, warming: Warming | None, years: int | None) -> SteelHours:
    source, trend = climate.observed, warming.trend() if warming else Trend()
    assert source is not None

    def hourly_c(year: float) -> FloatArray:
        if years is None or source.recorded_years:
            return member_years(source, model, trend.held_at(year)).hourly_c
        return next(sample_blocks(source, model, trend.held_at(year), years)).hourly().reshape(years, HOURS)

    first_c, last_year = hourly_c(0), trend.duration_years - trend.elapsed_years
    change = (last_year, hourly_c(last_year)) if trend.changes and last_year > 0 else None
    return SteelHours.of(first_c, np.roll(MONTH_OF_DAY, -source.first_day), change)


def loaded_bonds(loaded: LoadedDetail, hot_c: float, sample_years: int | None = None) -> dict[str, LoadedBond]:
    """By case; with temperature only where there is weather."""
    joint = joint_of(loaded)
    assert not isinstance(joint, str)
    traffic = checked(loaded).traffic
    held = SteelHours.held_at(min(joint[0].bonding_temperature_c, hot_c))
    cases = {"without_thermal": LoadedBond(*joint, traffic, held, with_thermal=False)}
    if loaded.climate is not None and loaded.climate.has_weather:
        hours = _steel_hours(loaded.climate, loaded.member_temperature, loaded.warming, sample_years)
        cases["with_thermal"] = LoadedBond(*joint, traffic, hours)
    return cases


def uncertain_debonding(
    loaded: LoadedDetail, uncertain: Mapping[str, Distribution], hot_c: float, years: int
) -> dict[str, FloatArray]:
    """`debonding_by_year` of each case, averaged over the inputs.

    A small probability comes from rare inputs. So a second round is drawn about the place to which the first one's
    slope points, and both are weighted against their mixture (multiple importance sampling).
    """
    own_weather = any(key.startswith(("member_temperature.", "climate.")) for key in uncertain)

    def by_year(scores: FloatArray) -> dict[str, FloatArray]:
        values = {
            key: float(each.exceeded(special.ndtr([-score]))[0])
            for (key, each), score in zip(uncertain.items(), scores, strict=True)
        }
        with located(DRAWN_VALUES_CLASH):
            cases = loaded_bonds(loaded.with_numbers(values), hot_c, _DRAWN_YEARS if own_weather else None)
        return {case: debonding_by_year(bond, years, _DRAWN_COARSENESS) for case, bond in cases.items()}

    rng, draws = np.random.default_rng(_SEED), _DRAWS * (1 + len(uncertain) // 8)
    plain, second = (special.ndtri(sobol_points(rng, draws, len(uncertain))) for _ in range(2))
    found = [by_year(scores) for scores in plain]
    # With the index linear in the scores, the likeliest failure is where the sum of their squares is least.
    indices = -special.ndtri(np.clip([each["with_thermal"][-1] for each in found], 1e-14, 1 - 1e-14))
    *slopes, index = np.linalg.lstsq(np.column_stack([plain, np.ones(draws)]), indices)[0]
    shift = -max(index, 0.0) * np.array(slopes) / (1 + np.dot(slopes, slopes))
    shift *= _FARTHEST_SHIFT / max(float(np.linalg.norm(shift)), _FARTHEST_SHIFT)
    found += [by_year(scores) for scores in second + shift]
    weights = 1 / (1 + np.exp(np.vstack([plain, second + shift]) @ shift - shift @ shift / 2))
    return {case: np.average([each[case] for each in found], axis=0, weights=weights).clip(0, 1) for case in found[0]}
