"""A site from monthly mean maxima and minima, for places without a daily record."""

from collections.abc import Sequence

import numpy as np

from climate_data.arrays import MONTH_OF_DAY
from climate_data.errors import ClimateError
from climate_data.sites import load_site
from climate_data.sites.model import SCORES, Month, Site, harmonic_basis, rounded, seasonal
from simulate.facts.messages import Message

# The sites whose day-to-day variation is borrowed
_PATTERN_SITES = ("tokyo", "sapporo", "naha", "kumagaya")
_ROUGH_EXTREMES = Message(
    "site.only-monthly-means",
    "The climate rests on monthly means alone. Its day-to-day variation is borrowed from four "
    "Japanese stations, so its extremes and largest ranges are rough: design on a daily record.",
)


def typical_day_to_day_sd_c(seasonal_swing_c: float) -> float:
    """Return the usual standard deviation of the daily mean about its seasonal value.

    It is a straight line through the built-in sites, in the warmest less the coldest monthly mean.
    """
    return 0.75 + 0.07 * seasonal_swing_c


def site_from_monthly_means(
    max_c: Sequence[float], min_c: Sequence[float], day_to_day_sd_c: float | None = None
) -> Site:
    """Return a site that keeps twelve mean daily maxima and minima, from January, and borrows its daily variation."""
    monthly_max_c = np.array(max_c)
    monthly_min_c = np.array(min_c)
    basis = harmonic_basis(6)
    monthly_basis = np.array([basis[month == MONTH_OF_DAY].mean(axis=0) for month in range(1, 13)])
    level_and_range_c = np.column_stack([(monthly_max_c + monthly_min_c) / 2, monthly_max_c - monthly_min_c])
    level_terms, range_terms = np.linalg.lstsq(monthly_basis, level_and_range_c)[0].T
    if seasonal(rounded(range_terms)).min() < 0.1:
        raise ClimateError(
            Message(
                "site.monthly-range-jumps",
                "monthly_max_c less monthly_min_c jumps too much from month to month; check the values' order",
            )
        )
    seasonal_swing_c = float(np.ptp(monthly_max_c + monthly_min_c)) / 2
    deviation_c = day_to_day_sd_c or typical_day_to_day_sd_c(seasonal_swing_c)
    assumption = Message(
        "site.daily-deviation",
        "Daily means vary about the seasonal mean with a standard deviation of {deviation_c:.1f} °C.",
        deviation_c=deviation_c,
    )
    return Site(
        name=Message("site.monthly-means", "monthly means"),
        years=0,
        level_c=rounded(level_terms),
        range_c=rounded(range_terms),
        months=(_typical_month(deviation_c),) * 12,
        warnings=(_ROUGH_EXTREMES,),
        assumptions=(assumption,),
    )


def _typical_month(deviation_c: float) -> Month:
    """Return the average of all months of the pattern sites, with a normal level of this standard deviation."""
    months = [month for name in _PATTERN_SITES for month in load_site(name).months]
    level_persistence, range_persistence = np.mean([month.persistence for month in months], axis=0)
    level_noise, shared_noise, range_noise = rounded(np.mean([month.noise for month in months], axis=0))
    return Month(
        level_anomaly_c=rounded(deviation_c * SCORES),
        range_ratio=rounded(np.mean([month.range_ratio for month in months], axis=0)),
        persistence=(rounded(level_persistence), rounded(range_persistence)),
        noise=(level_noise, shared_noise, range_noise),
    )
