"""Fitting the member-temperature models to steel and air that were measured together."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from climate_data import sun
from climate_data.arrays import DAYS, FloatArray
from climate_data.errors import ClimateError
from climate_data.hourly.sun_and_wind import DEFAULT_WIND_M_S
from climate_data.records.record import TemperatureRecord
from climate_data.steel.heat_balance import HeatBalance, plate_temperature
from climate_data.steel.models import LARGEST_FACTOR, FactorModel
from simulate.facts.findings import Findings, sentences
from simulate.facts.messages import Message

_FEWEST_READINGS = 12
_ADVISED_DAYS = 14
_DEFAULT_PLATE = HeatBalance(model="heat-balance")
# What is fitted, with its least and greatest value
_FITTED = {"thickness_mm": (1, 300), "absorptivity": (0, 1), "sky_view": (0, 1), "wind_exposure": (0, 3)}
# Less wind looks much like more sun and a thicker plate. This pull toward the wind as given breaks the tie.
_WIND_PULL_C = 0.3
_POOR_FIT_C = 3.0
_LEAST_RANGE_SHARE = 0.9

_NEEDS_SUN = Message("calibration.latitude-or-radiation", "the latitude (--latitude-deg) or a column of radiation")
_NEEDS_HOURS = Message("calibration.hourly-readings", "hourly readings of both")
_MEANING_OF_FACTOR = Message(
    "calibration.meaning-of-factor",
    "The factor is the ratio of the swings about each record's own mean. A scenario applies it about the "
    "air's long-term mean, to the seasons too, so its temperatures will differ from those shown here.",
)
_MEANING_OF_PLATE = Message(
    "calibration.meaning-of-plate",
    "The values describe the member as a whole: absorptivity includes its shade, and thickness its deck.",
)
_SUN_ESTIMATED = Message(
    "calibration.sun-estimated",
    "Sunshine is estimated from latitude and each day's range, as it is for a built-in site.",
)
_NOON_ASSUMED = Message(
    "calibration.noon-assumed", "Solar noon is taken as 12:00; --longitude-deg and --utc-offset-hours set it."
)


@dataclass(frozen=True, eq=False)
class Fit:
    """A fitted model, and the steel temperatures that it gives."""

    model: FactorModel | HeatBalance
    # On the stamps of the measurements
    steel_c: "pd.Series[float]"
    rms_error_c: float


@dataclass(frozen=True, eq=False)
class Calibration:
    """Measurements where both are known, by the hour or as each day's extremes, and the fits to them."""

    air_c: "pd.Series[float]"
    steel_c: "pd.Series[float]"
    is_hourly: bool
    fits: list[Fit]
    chosen: Fit
    findings: Findings


@dataclass(frozen=True, eq=False)
class _HourlySky:
    """The sun, wind and cloud in each hour."""

    radiation_w_m2: FloatArray
    wind_m_s: FloatArray
    clear_fraction: FloatArray


def mean_daily_range_c(temperature_c: "pd.Series[float]") -> float:
    """Return the mean of each day's highest less its lowest, over the days with nearly as many readings as any."""
    days = temperature_c.groupby(pd.DatetimeIndex(temperature_c.index).normalize())
    daily_range_c = days.max() - days.min()
    is_nearly_full = days.size() >= 0.8 * days.size().max()
    return float(daily_range_c[is_nearly_full].mean())


def calibrate(steel: TemperatureRecord, air: TemperatureRecord, model: str | None = None) -> Calibration:
    """Fit each model that the records allow, and choose the one named or else the closer."""
    is_hourly = steel.hourly is not None and air.hourly is not None
    readings = {"air": _readings(air, is_hourly), "steel": _readings(steel, is_hourly)}
    paired = pd.concat(readings, axis=1, join="inner").dropna()
    air_c = paired["air"]
    steel_c = paired["steel"]
    _refuse_unrelated(steel_c, air_c)

    findings = Findings()
    fits = [_factor_fit(steel_c, air_c)]
    if is_hourly and (air.latitude_deg is not None or _has_hourly_sun(air)):
        fits.append(_heat_balance_fit(steel_c, air))
    else:
        needs = _NEEDS_SUN if is_hourly else _NEEDS_HOURS
        if model == "heat-balance":
            raise ClimateError(
                Message(
                    "calibration.cannot-fit",
                    "The heat balance needs {needs}: give that, or fit the factor.",
                    needs=needs,
                )
            )
        findings.assume(
            Message("calibration.not-fitted", "The heat balance was not fitted, as it needs {needs}.", needs=needs)
        )
    candidates = [fit for fit in fits if model in (None, fit.model.model)]
    chosen = min(candidates, key=lambda fit: fit.rms_error_c)
    _add_doubts(findings, chosen, steel_c)
    _add_assumptions(findings, chosen.model, air)
    return Calibration(air_c, steel_c, is_hourly, fits, chosen, findings)


def _has_hourly_sun(air: TemperatureRecord) -> bool:
    return air.hourly is not None and "radiation_w_m2" in air.hourly


def _readings(record: TemperatureRecord, is_hourly: bool) -> "pd.Series[float]":
    """Return a record's hourly temperatures, or else its daily minima at midnight and its maxima at noon."""
    if is_hourly and record.hourly is not None:
        return record.hourly["temperature_c"]
    maxima_at_noon_c = record.daily["tmax_c"].shift(12, freq="h")
    return pd.concat([record.daily["tmin_c"], maxima_at_noon_c]).sort_index()


def _refuse_unrelated(steel_c: "pd.Series[float]", air_c: "pd.Series[float]") -> None:
    """Raise ClimateError unless paired readings are enough, differ, vary, and rise and fall together."""
    if len(steel_c) < _FEWEST_READINGS:
        raise ClimateError(
            Message(
                "calibration.few-readings",
                "The steel and the air have only {readings} readings at the same times: give some weeks of both.",
                readings=len(steel_c),
            )
        )
    if air_c.equals(steel_c) or min(air_c.std(), steel_c.std()) < 0.1:
        raise ClimateError(
            Message(
                "calibration.same-or-steady",
                "The steel and the air are the same, or one hardly varies: check which columns are read.",
            )
        )
    if air_c.corr(steel_c) < 0.3:
        raise ClimateError(
            Message(
                "calibration.unrelated",
                "The steel does not follow this air: check the columns, and that both clocks are local.",
            )
        )


def _fit(model: FactorModel | HeatBalance, fitted_c: FloatArray, steel_c: "pd.Series[float]") -> Fit:
    """Return a model with the temperatures `fitted_c` that it gives, and their error against the measured steel."""
    error_c = fitted_c - steel_c.to_numpy()
    rms_error_c = float(np.sqrt(np.mean(error_c**2)))
    return Fit(model, pd.Series(fitted_c, steel_c.index), rms_error_c)


def _factor_fit(steel_c: "pd.Series[float]", air_c: "pd.Series[float]") -> Fit:
    """Fit the factor as the ratio of the deviations. A regression would take the steel's lag for smaller swings."""
    factor = round(float(steel_c.std() / air_c.std()), 2)
    if factor > LARGEST_FACTOR:
        raise ClimateError(
            Message(
                "calibration.factor-too-large",
                "The steel swings {factor:.0f} times as much as the air: check the columns and units.",
                factor=factor,
            )
        )
    fitted_c = steel_c.mean() + factor * (air_c.to_numpy() - air_c.mean())
    return _fit(FactorModel(model="factor", factor=factor), fitted_c, steel_c)


def _heat_balance_fit(steel_c: "pd.Series[float]", air: TemperatureRecord) -> Fit:
    """Fit the plate's thickness, absorptivity, sky view and wind exposure to the steel's hours, by least squares."""
    assert air.hourly is not None
    hours = air.hourly.loc[steel_c.index[0] : steel_c.index[-1]]
    air_c = hours["temperature_c"].interpolate().to_numpy()
    sky = _hourly_sky(hours, air)
    measured_hours = hours.index.get_indexer(steel_c.index)
    before_c = (air_c[0], steel_c.iloc[0])

    def plate_of(parameters: FloatArray) -> HeatBalance:
        return _DEFAULT_PLATE.model_copy(update=dict(zip(_FITTED, parameters.tolist(), strict=True)))

    def modelled_c(plate: HeatBalance) -> FloatArray:
        hourly_c = plate_temperature(
            plate, air_c, sky.radiation_w_m2, sky.wind_m_s, sky.clear_fraction, before_c=before_c
        )
        return hourly_c[measured_hours]

    def residuals_c(parameters: FloatArray) -> FloatArray:
        plate = plate_of(parameters)
        error_c = (modelled_c(plate) - steel_c.to_numpy()) / np.sqrt(len(measured_hours))
        return np.append(error_c, _WIND_PULL_C * (plate.wind_exposure - 1))

    first_guess = np.array([30, 0.5, 0.5, 1.0])
    least, greatest = np.transpose(list(_FITTED.values()))
    solution = least_squares(residuals_c, first_guess, bounds=(least, greatest), x_scale=first_guess)
    parameters = solution.x.round(2)
    # The thickness, to a tenth of a millimetre
    parameters[0] = round(parameters[0], 1)
    best_plate = plate_of(parameters)
    return _fit(best_plate, modelled_c(best_plate), steel_c)


def _hourly_sky(hours: pd.DataFrame, air: TemperatureRecord) -> _HourlySky:
    """Return the sky over some of a record's hours as a scenario takes it: as recorded, and otherwise estimated."""
    stamps = pd.DatetimeIndex(hours.index)
    days = stamps.normalize()
    hours_by_day_c = hours["temperature_c"].groupby(days)
    recorded_range_c = (air.daily["tmax_c"] - air.daily["tmin_c"]).reindex(days)
    daily_range_c = recorded_range_c.fillna(hours_by_day_c.max() - hours_by_day_c.min()).fillna(0)
    transmittance = sun.hargreaves_transmittance(daily_range_c.to_numpy(), _DEFAULT_PLATE.sun_coefficient)
    recorded = hours.reindex(columns=["radiation_w_m2", "wind_m_s"])
    radiation_w_m2 = recorded["radiation_w_m2"]
    if air.latitude_deg is None:
        usual_for_hour_w_m2 = radiation_w_m2.groupby(stamps.hour).transform("mean")
        radiation_w_m2 = radiation_w_m2.interpolate(limit=2).fillna(usual_for_hour_w_m2).fillna(0)
    else:
        noon_hour = sun.solar_noon_hour(air.longitude_deg, air.utc_offset_hours)
        day_of_year = np.minimum(stamps.day_of_year, DAYS) - 1
        whole_year_w_m2 = sun.extraterrestrial_w_m2(air.latitude_deg, noon_hour)
        extraterrestrial_w_m2 = pd.Series(whole_year_w_m2[day_of_year, stamps.hour], stamps)
        radiation_w_m2 = radiation_w_m2.fillna(extraterrestrial_w_m2 * transmittance)
        arrived_that_day = radiation_w_m2.groupby(days).transform("sum").to_numpy()
        possible_that_day = extraterrestrial_w_m2.groupby(days).transform("sum").to_numpy()
        np.divide(arrived_that_day, possible_that_day, out=transmittance, where=possible_that_day > 0)
    wind_m_s = recorded["wind_m_s"]
    steady_wind_m_s = wind_m_s.mean() if wind_m_s.notna().any() else DEFAULT_WIND_M_S
    filled_wind_m_s = wind_m_s.fillna(steady_wind_m_s)
    return _HourlySky(radiation_w_m2.to_numpy(), filled_wind_m_s.to_numpy(), sun.clear_fraction(transmittance))


def _add_doubts(findings: Findings, fit: Fit, steel_c: "pd.Series[float]") -> None:
    """Warn of a fit that rests on few days, is poor, or understates the measured steel's peak or daily range."""
    days = pd.DatetimeIndex(steel_c.index).normalize().nunique()
    if days < _ADVISED_DAYS:
        few_days = Message.counted(
            "calibration.few-days",
            "The fit rests on {count} day, and may not hold in other weather.",
            "The fit rests on {count} days, and may not hold in other weather.",
            count=days,
        )
        remedy = Message(
            "calibration.measure-longer",
            "Measure for {days} days or more, with clear summer days among them.",
            days=_ADVISED_DAYS,
        )
        findings.warn(sentences(few_days, remedy))
    if fit.rms_error_c > _POOR_FIT_C:
        findings.warn(
            Message(
                "calibration.poor-fit",
                "The fit is poor, with an error of {error_c:.1f} °C. Check that both clocks are in local "
                'standard time. A year of the steel\'s own record can be used as it is, with model = "measured".',
                error_c=fit.rms_error_c,
            )
        )
    peak_shortfall_c = steel_c.max() - fit.steel_c.max()
    if peak_shortfall_c > _POOR_FIT_C:
        findings.warn(
            Message(
                "calibration.peak-too-low",
                "The model's highest temperature is {shortfall_c:.1f} °C too low, which is unsafe for the bond.",
                shortfall_c=peak_shortfall_c,
            )
        )
    range_share = mean_daily_range_c(fit.steel_c) / mean_daily_range_c(steel_c)
    if range_share < _LEAST_RANGE_SHARE:
        findings.warn(
            Message(
                "calibration.range-too-small",
                "The model's daily range is {percent:.0f} % too small, which understates fatigue.",
                percent=100 * (1 - range_share),
            )
        )


def _add_assumptions(findings: Findings, model: FactorModel | HeatBalance, air: TemperatureRecord) -> None:
    """Record what the fitted values mean, and which sun and wind the fit took."""
    if isinstance(model, FactorModel):
        findings.assume(_MEANING_OF_FACTOR)
        return
    findings.assume(_MEANING_OF_PLATE)
    if not _has_hourly_sun(air):
        findings.assume(_SUN_ESTIMATED)
        if air.longitude_deg is None or air.utc_offset_hours is None:
            findings.assume(_NOON_ASSUMED)
    if air.hourly is not None and "wind_m_s" in air.hourly:
        findings.assume(
            Message(
                "calibration.recorded-wind",
                "The fit used the file's wind, of {mean_m_s:.1f} m/s on average. A climate with no "
                "wind takes {default_m_s:g} m/s: there, add wind_m_s for the wind where it was measured.",
                mean_m_s=air.hourly["wind_m_s"].mean(),
                default_m_s=DEFAULT_WIND_M_S,
            )
        )
