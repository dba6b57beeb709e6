"""What the reader of a report should know about the model of the steel's temperature."""

import numpy as np

from climate_data.air_source import AirSource
from climate_data.hourly.sun_and_wind import DEFAULT_WIND_M_S, SunAndWind
from climate_data.hourly.warming import Trend
from climate_data.records.whole_years import years_text
from climate_data.steel.design_extremes import FEWEST_YEARS_TO_FIT, can_be_fitted, design_extremes_c
from climate_data.steel.heat_balance import HeatBalance
from climate_data.steel.models import AIR_TEMPERATURE, FactorModel, MemberTemperature
from simulate.facts.findings import Findings, sentences
from simulate.facts.messages import Message

# EN 1991-1-5 takes a steel deck 3 C below the coldest air.
_FAR_BELOW_AIR_C = 5.0

_MEASURED = Message("steel.measured", "The record is the steel's own temperature, and is taken for the whole member.")
_SUN_TWICE = Message(
    "steel.sun-counted-twice",
    "The record is headed as the steel's temperature but is used as the air's, which counts the sun twice. "
    'Set model = "measured" in [member_temperature].',
)
_SUN_ESTIMATED = Message(
    "steel.sun-estimated", "Sunshine and cloud are estimated from latitude and each day's range (Hargreaves-Samani)."
)
_RECORDED_SKY_UNUSED = Message(
    "steel.recorded-sky-unused",
    "Synthetic weather has no recorded sun or wind, so the simulation estimates them. "
    'Use model = "resample" to simulate with the file\'s.',
)
_LIMITS_OF_HEAT_BALANCE = Message(
    "steel.limits-of-heat-balance",
    "The heat-transfer constants are handbook values that were not checked against the original sources. The model "
    "has been compared with one day's measurements on a rail, and with daily medians under the deck of one bridge.",
)


def member_findings(source: AirSource, member: MemberTemperature, climate_model: str, *, of_steel: bool) -> Findings:
    """Return the warnings and assumptions of a model of the member's temperature in this weather.

    `climate_model` is replay, resample or synthetic, and `of_steel` says that the record is headed as the steel's.
    """
    findings = Findings()
    if not can_be_fitted(source):
        findings.warn(
            Message(
                "steel.too-few-years",
                "The record has {years}, too few to fit 50-year extremes ({needed} are needed). The design checks "
                "use its own lowest and highest temperatures, which are likely to be exceeded.",
                years=years_text(source.recorded_years or 0),
                needed=FEWEST_YEARS_TO_FIT,
            )
        )
    if isinstance(member, HeatBalance):
        _add_heat_balance(findings, member, source.sun_and_wind(), climate_model)
    elif isinstance(member, FactorModel):
        _add_factor(findings, member, source)
    else:
        findings.assume(_MEASURED)
    if of_steel and (isinstance(member, HeatBalance) or member.factor != 1):
        findings.warn(_SUN_TWICE)
    return findings


def _add_factor(findings: Findings, member: FactorModel, source: AirSource) -> None:
    """Record what the factor does, and warn if it puts the steel far below the coldest air."""
    if member.factor == 1:
        findings.assume(Message("steel.as-the-air", "The member is at the temperature of the air."))
        return
    scaled_swings = Message(
        "steel.scaled-swings",
        "The member follows the air without lag, and its swings about the long-term mean of "
        "{mean_c:.1f} °C are {factor:g} times the air's.",
        mean_c=source.mean_c,
        factor=member.factor,
    )
    if member.factor < 1:
        findings.assume(scaled_swings)
        return
    widens_cold = Message("steel.widens-cold", "That widens the cold extreme too, which sunshine does not do.")
    findings.assume(sentences(scaled_swings, widens_cold))
    coldest_steel_c, _ = design_extremes_c(source, member, Trend(), 0)
    coldest_air_c, _ = design_extremes_c(source, AIR_TEMPERATURE, Trend(), 0)
    if coldest_air_c - coldest_steel_c > _FAR_BELOW_AIR_C:
        findings.warn(
            Message(
                "steel.far-below-air",
                "The factor of {factor:g} puts the steel at {steel_c:.1f} °C, where the coldest air is {air_c:.1f} °C. "
                "EN 1991-1-5 takes steel only 3 °C below the air, so winter stresses are overstated. "
                'For design, use model = "heat-balance" in [member_temperature].',
                factor=member.factor,
                steel_c=coldest_steel_c,
                air_c=coldest_air_c,
            )
        )


def _add_heat_balance(findings: Findings, plate: HeatBalance, exposure: SunAndWind, climate_model: str) -> None:
    """Record where the sun and the wind come from, and what plate the member is taken to be."""
    if exposure.transmittance is not None:
        findings.assume(_recorded_sun(days_without=int(np.isnan(exposure.transmittance).sum())))
    else:
        findings.assume(_SUN_ESTIMATED)
    findings.assume(_wind(plate, is_recorded=exposure.wind_m_s is not None))
    findings.assume(sentences(_plate(plate), _LIMITS_OF_HEAT_BALANCE))
    has_recorded_sky = exposure.transmittance is not None or exposure.wind_m_s is not None
    if climate_model == "synthetic" and has_recorded_sky:
        findings.warn(_RECORDED_SKY_UNUSED)


def _recorded_sun(days_without: int) -> Message:
    """Return the assumption that the sun is the file's, but for so many days that have no radiation."""
    if not days_without:
        return Message("steel.sun-recorded", "Sunshine and cloud are taken from the file's radiation.")
    return Message(
        "steel.sun-partly-recorded",
        "Sunshine and cloud are taken from the file's radiation, and estimated on the days that have none ({days:,}).",
        days=days_without,
    )


def _wind(plate: HeatBalance, *, is_recorded: bool) -> Message:
    """Return which wind is used, and how much of it reaches the member. `is_recorded` says that the file has wind."""
    percent = 100 * plate.wind_exposure
    if plate.wind_m_s is None and is_recorded:
        return Message(
            "steel.wind-recorded",
            "The wind is the file's, which is usually measured 10 m above open ground; "
            "the member gets {percent:g} % of it.",
            percent=percent,
        )
    if plate.wind_m_s is None:
        return Message(
            "steel.wind-assumed",
            "With no wind data, the wind is taken as a steady {wind_m_s:g} m/s; the member gets {percent:g} % of it.",
            wind_m_s=DEFAULT_WIND_M_S,
            percent=percent,
        )
    if is_recorded:
        return Message(
            "steel.wind-replaced",
            "The wind is a steady {wind_m_s:g} m/s, in place of the file's wind; the member gets {percent:g} % of it.",
            wind_m_s=plate.wind_m_s,
            percent=percent,
        )
    return Message(
        "steel.wind-given",
        "The wind is a steady {wind_m_s:g} m/s; the member gets {percent:g} % of it.",
        wind_m_s=plate.wind_m_s,
        percent=percent,
    )


def _plate(plate: HeatBalance) -> Message:
    """Return the sentence that gives the plate's thickness, paint and shade."""
    if plate.shade:
        return Message(
            "steel.plate-in-shade",
            "The member is a level {thickness_mm:g} mm plate of absorptivity {absorptivity:g} in "
            "{shade_percent:g} % shade, with no deck or pavement to store heat.",
            thickness_mm=plate.thickness_mm,
            absorptivity=plate.absorptivity,
            shade_percent=100 * plate.shade,
        )
    return Message(
        "steel.plate-in-sun",
        "The member is a level {thickness_mm:g} mm plate of absorptivity {absorptivity:g} in "
        "full sun, with no deck or pavement to store heat.",
        thickness_mm=plate.thickness_mm,
        absorptivity=plate.absorptivity,
    )
