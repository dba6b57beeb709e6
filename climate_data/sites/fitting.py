"""Fitting the weather generator to a record.

It extends the scheme of Richardson (1981). A day is a level (the mean of its extremes) and a range. Each
has a seasonal mean and, month by month, a measured distribution about it. Their normal scores follow a
vector autoregression with a short and a long memory. The tails are then scaled to the annual extremes.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.ndimage import uniform_filter1d
from scipy.special import ndtr, ndtri

from climate_data.arrays import DAYS, MIDDLE_OF_MONTH, BoolArray, FloatArray, IntArray
from climate_data.errors import ClimateError
from climate_data.records.record import TemperatureRecord
from climate_data.records.whole_years import WholeYears, record_name, whole_years, years_text
from climate_data.sites.generated_days import SyntheticDays
from climate_data.sites.model import MEMORY_DAYS, SCORES, Month, Site, Tail, harmonic_basis, rounded
from climate_data.sun import solar_noon_hour
from simulate.facts.findings import Findings
from simulate.facts.messages import Message, as_message

ADVISED_YEARS = 20
# In fewer years, a trend cannot be told from chance.
TREND_YEARS = 10
_SMALLEST_RANGE_RATIO = 0.02
_FEWEST_YEARS_FOR_TAILS = 5
_TAIL_SAMPLE_YEARS = 1000
_TAIL_SEED = 1981
_TAIL_SHARE = 0.05
_LONGEST_SPELL_YEARS = 5
_OF_STEEL = Message(
    "site.fitted-to-steel",
    "The generator was fitted to the steel's own temperature, so no factor or heat balance may be added to it.",
)


@dataclass(frozen=True, eq=False)
class _Days:
    """The days of all whole years, one after the other."""

    # The mean of each day's extremes, and their difference
    level_c: FloatArray
    range_c: FloatArray


def fit_site(record: TemperatureRecord, name: str | None = None, credit: str | None = None) -> Site:
    """Fit the generator to the whole years of a record, with trends removed to their middle."""
    years = whole_years(record)
    findings = _findings_before_fit(record, years)
    is_long = len(years) >= TREND_YEARS
    day_of_year = np.tile((np.arange(DAYS) + years.first_day) % DAYS, len(years))
    days = _Days(level_c=((years.tmax_c + years.tmin_c) / 2).ravel(), range_c=(years.tmax_c - years.tmin_c).ravel())
    if is_long:
        days = _without_trends(days, years, findings)
    if record.of_steel:
        findings.assume(_OF_STEEL)

    basis = harmonic_basis(6 if is_long else 3)[day_of_year]
    level_terms, range_terms = np.linalg.lstsq(basis, np.column_stack([days.level_c, days.range_c]))[0].T
    anomaly_c = days.level_c - basis @ level_terms
    seasonal_range_c = basis @ range_terms
    least_deviation_c = min(anomaly_c.std(), (days.range_c - seasonal_range_c).std())
    if seasonal_range_c.min() < 0.2 or least_deviation_c < 0.05:
        cause = Message(
            "site.no-variation",
            "the level or the daily range hardly varies, so the generator cannot be "
            'fitted; give measured daily maxima and minima, or use model = "replay"',
        )
        raise ClimateError(cause, place=record_name(record))

    last_year = years.start_years[-1] if years.first_day == 0 else years.start_years[-1] + 1
    site = Site(
        name=name or record.station or record_name(record),
        credit=credit,
        period=f"{years.start_years[0]}-{last_year}",
        years=len(years),
        latitude_deg=record.latitude_deg,
        longitude_deg=record.longitude_deg,
        noon_hour=round(solar_noon_hour(record.longitude_deg, record.utc_offset_hours), 2),
        level_c=rounded(level_terms),
        range_c=rounded(range_terms),
        months=_fit_months(anomaly_c, days.range_c / seasonal_range_c, day_of_year),
        warnings=tuple(findings.warnings),
        assumptions=tuple(findings.assumptions),
    )
    # This also refuses coefficients that would not give stable weather.
    generator = SyntheticDays.of(site)
    if len(years) < _FEWEST_YEARS_FOR_TAILS:
        return site
    return site.model_copy(update=_fit_tails(generator, days, years.first_day))


def _findings_before_fit(record: TemperatureRecord, years: WholeYears) -> Findings:
    """Return what was found in reading the record and taking its whole years, with a warning if they are few."""
    findings = Findings()
    findings.warn(*map(as_message, record.warnings))
    findings.assume(*map(as_message, record.assumptions))
    findings.extend(years.findings)
    if len(years) < ADVISED_YEARS:
        findings.warn(
            Message(
                "site.few-years",
                "The generator was fitted to only {years}, so its extremes and "
                "its variation between years are uncertain. {advised_years} years or more are advised.",
                years=years_text(len(years)),
                advised_years=ADVISED_YEARS,
            )
        )
    return findings


def _without_trends(days: _Days, years: WholeYears, findings: Findings) -> _Days:
    """Return the days as they would be in the record's middle year, and record the trends that were removed."""
    middle_year = years.start_years.mean()
    centuries = np.repeat(years.start_years - middle_year, DAYS) / 100
    # Least-squares slopes, in C a century
    level_trend, range_trend = np.array([days.level_c, days.range_c]) @ centuries / (centuries @ centuries)
    # The range is scaled, not shifted, so that it stays positive.
    mean_range_c = days.range_c.mean()
    widening = np.maximum(1 + range_trend / max(mean_range_c, 1e-9) * centuries, 0.2)
    steady_range_c = days.range_c / widening
    steady_range_c *= mean_range_c / max(steady_range_c.mean(), 1e-9)
    findings.assume(
        Message(
            "site.trends-removed",
            "The record's trends ({level_trend_c:+.1f} °C a century in the mean, {range_trend_c:+.1f} °C in the daily "
            "range) were removed: the generated weather is that of about {year:.0f}.",
            # To the digits shown, so that a site file does not depend on the processor's rounding
            level_trend_c=round(float(level_trend), 1),
            range_trend_c=round(float(range_trend), 1),
            year=round(float(middle_year)),
        )
    )
    return _Days(days.level_c - level_trend * centuries, steady_range_c)


def _fit_months(anomaly_c: FloatArray, range_ratio: FloatArray, day_of_year: IntArray) -> tuple[Month, ...]:
    """Return each month's distributions and persistence.

    Each argument has a value for each day: its level less the seasonal mean, and its range over the seasonal mean.
    """
    years = len(day_of_year) // DAYS
    # [month, day]: the days from the middle of the month, the shorter way round the year
    distance_days = np.abs((day_of_year - MIDDLE_OF_MONTH[:, None] + DAYS / 2) % DAYS - DAYS / 2)
    # A short record borrows from neighbouring months.
    in_distribution = distance_days <= np.clip(100 / years, 15.5, 45)
    in_regression = distance_days <= np.clip(300 / years, 23, 120)
    nearest_month = distance_days.argmin(axis=0)
    level_scores = _normal_scores(anomaly_c, nearest_month, in_distribution)
    range_scores = _normal_scores(range_ratio, nearest_month, in_distribution)
    if years >= TREND_YEARS:
        # A change of site would read as a memory of decades, and generated centuries would wander.
        range_scores -= uniform_filter1d(range_scores, _LONGEST_SPELL_YEARS * DAYS)
    scores = np.column_stack([level_scores, range_scores])
    past = _past(scores)
    months = []
    for sampled, regressed in zip(in_distribution, in_regression, strict=True):
        persistence, noise = _autoregression(scores[regressed], past[regressed])
        months.append(
            Month(
                level_anomaly_c=rounded(_quantiles(anomaly_c[sampled])),
                range_ratio=rounded(np.maximum(_quantiles(range_ratio[sampled]), _SMALLEST_RANGE_RATIO)),
                persistence=(rounded(persistence[0]), rounded(persistence[1])),
                noise=noise,
            )
        )
    return tuple(months)


def _normal_scores(values: FloatArray, nearest_month: IntArray, in_sample: BoolArray) -> FloatArray:
    """Return the standard normal score of each day's rank in its month's sample. `in_sample` is [month, day]."""
    # Readings in tenths often tie, and rounding error, which differs between processors, must not break the ties.
    values = values.round(9)
    scores = np.empty_like(values)
    for month in range(12):
        sample = np.sort(values[in_sample[month]])
        is_of_month = nearest_month == month
        count_below = np.searchsorted(sample, values[is_of_month])
        count_not_above = np.searchsorted(sample, values[is_of_month], "right")
        rank = np.clip((count_below + count_not_above) / 2, 0.5, len(sample) - 0.5)
        scores[is_of_month] = ndtri(rank / len(sample))
    return scores


def _past(scores: FloatArray) -> FloatArray:
    """Return what each day's two scores are regressed on, as [day, term] in the order of `Month.persistence`."""
    after_two_zeros = pd.DataFrame(np.vstack([np.zeros((2, 2)), scores]))
    yesterday = after_two_zeros.to_numpy()[1:-1]
    day_before = after_two_zeros.to_numpy()[:-2]
    running_means = [after_two_zeros.ewm(alpha=1 / days, adjust=False).mean().to_numpy()[1:-1] for days in MEMORY_DAYS]
    return np.column_stack([yesterday, day_before, *running_means])


def _autoregression(scores: FloatArray, past: FloatArray) -> tuple[FloatArray, tuple[float, float, float]]:
    """Regress [day, level or range] scores on [day, term] values of the past.

    Returns the coefficients as [level or range, term], and the Cholesky factor of the residuals' covariance by rows.
    """
    # A slight ridge keeps the running means' terms tame in a record of a year or two.
    ridge = 2 * np.eye(past.shape[1])
    coefficients = np.linalg.solve(past.T @ past + ridge, past.T @ scores).astype(np.float64)
    residuals = scores - past @ coefficients
    covariance = residuals.T @ residuals / len(residuals) + 1e-6 * np.eye(2)
    lower_triangle = np.linalg.cholesky(covariance)[np.tril_indices(2)]
    level_noise, shared_noise, range_noise = rounded(lower_triangle.astype(np.float64))
    return coefficients.T, (level_noise, shared_noise, range_noise)


def _quantiles(values: FloatArray) -> FloatArray:
    """Return a sample's quantiles at `SCORES`. Beyond it, each tail goes on at the slope of its last unit of score."""
    # The normal score of the sample's last value
    reach = min(float(ndtri(1 - 1 / len(values))), 3.0)
    lowest, low, high, highest = np.quantile(values, ndtr([-reach, 1 - reach, reach - 1, reach]), method="hazen")
    tail_slope = np.where(SCORES < 0, low - lowest, highest - high)
    scores_within_reach = np.clip(SCORES, -reach, reach)
    within_reach = np.quantile(values, ndtr(scores_within_reach), method="hazen")
    return within_reach + tail_slope * (SCORES - scores_within_reach)


def _fit_tails(generator: SyntheticDays, days: _Days, first_day: int) -> dict[str, Tail]:
    """Return the site's fields that scale the generator's tails to the annual extremes of the recorded days."""
    draw = generator.start(np.random.default_rng(_TAIL_SEED))
    # The first year is passed over, and the rest start on the same day of the year as the record's.
    start = DAYS + first_day
    drawn_min_c, drawn_max_c = draw(_TAIL_SAMPLE_YEARS + 2)[:, start : start + _TAIL_SAMPLE_YEARS * DAYS]
    recorded_min_c = days.level_c - days.range_c / 2
    recorded_max_c = days.level_c + days.range_c / 2
    return {
        "cold_tail": _upper_tail(-recorded_min_c, -drawn_min_c).mirrored(),
        "hot_tail": _upper_tail(recorded_max_c, drawn_max_c),
    }


def _upper_tail(recorded_c: FloatArray, drawn_c: FloatArray) -> Tail:
    """Return the scaling of the drawn days' upper tail that gives the mean and deviation of the record's annual maxima.

    It is needed because a normal link pairs the hottest levels with the widest ranges too often.
    """
    recorded_maxima_c = recorded_c.reshape(-1, DAYS).max(axis=1)
    drawn_maxima_c = drawn_c.reshape(-1, DAYS).max(axis=1)
    start = np.quantile(drawn_c, 1 - _TAIL_SHARE)
    bend = max(np.quantile(drawn_maxima_c, 0.1), start + 0.1)
    # The outer slope sets the deviation, and the inner one then makes up the mean.
    outer = np.clip(recorded_maxima_c.std(ddof=1) / drawn_maxima_c.std(), 0.7, 1.4)
    mean_beyond_bend_c = np.maximum(drawn_maxima_c - bend, 0).mean()
    wanted_inner_rise_c = recorded_maxima_c.mean() - start - outer * mean_beyond_bend_c
    drawn_inner_rise_c = np.minimum(drawn_maxima_c, bend).mean() - start
    inner = np.clip(wanted_inner_rise_c / drawn_inner_rise_c, 0.2, 2)
    start_c, bend_c, inner_slope, outer_slope = rounded(np.array([start, bend, inner, outer]))
    return Tail(start_c=start_c, bend_c=bend_c, inner_slope=inner_slope, outer_slope=outer_slope)
