"""What the reader of a report should know about the climate."""

from climate_data.arrays import FloatArray
from climate_data.hourly.warming import PRESET_RISE_C, PRESET_YEARS, Warming
from climate_data.records.whole_years import WholeYears, years_text
from simulate.facts.findings import Findings
from simulate.facts.messages import Message

GENERATOR_REFERENCE = Message(
    "climate.richardson",
    "Richardson, C. W. (1981). Stochastic simulation of daily precipitation, temperature, and solar "
    "radiation. Water Resources Research 17, 182-190.",
)
_CURVE_REFERENCE = Message(
    "climate.parton-and-logan",
    "Parton, W. J. and Logan, J. A. (1981). A model for diurnal variation in soil and air temperature. "
    "Agricultural Meteorology 23, 205-216.",
)
_CURVE = Message(
    "climate.daily-curve",
    "Hours between each day's minimum (at sunrise) and maximum (in the early afternoon) follow a standard "
    "curve, with no swings within the day.",
)
_WARMING_EFFECT = Message(
    "climate.effect-of-warming",
    "A steady rise in the mean adds almost no stress cycles: it moves the mean stress and the hot "
    "extreme. A wider daily range enlarges every day's cycle, and so adds fatigue damage.",
)
# A record whose ends differ by more than this is not one climate.
_NOTABLE_RISE_C = 1.5
_NOTABLE_WIDENING_SHARE = 0.1
_DRIFT_YEARS = 20


def add_daily_curve(findings: Findings) -> None:
    """Record that hours are drawn on a standard curve through each day's extremes."""
    findings.assume(_CURVE)
    findings.cite(_CURVE_REFERENCE)


def record_use(model: str, whole_years: int, *, is_default: bool) -> Message:
    """Return how a record's years become simulated weather. `is_default` says that the user did not choose `model`."""
    years = years_text(whole_years)
    if model == "synthetic":
        return Message(
            "climate.generated-from-record",
            "Simulated weather comes from a generator fitted to the record's {years}.",
            years=years,
        )
    if whole_years == 1:
        return Message(
            "climate.one-year-repeated",
            "The record's one whole year is repeated, so every simulated year has the same weather.",
        )
    if model == "replay":
        return Message(
            "climate.replayed", "Every trial replays the record's {years} in order, over and over.", years=years
        )
    if is_default:
        return Message(
            "climate.resampled-by-default",
            "Each simulated year is drawn at random from the record's {years} "
            '(model = "resample", the default for a file).',
            years=years,
        )
    return Message(
        "climate.resampled", "Each simulated year is drawn at random from the record's {years}.", years=years
    )


def add_drift(findings: Findings, years: WholeYears) -> None:
    """Warn if a long record's last decades are notably warmer, or have a wider or narrower daily range."""
    if len(years) < 2 * _DRIFT_YEARS:
        return
    daily_range_c = years.tmax_c - years.tmin_c
    rise_c = _last_less_first((years.tmax_c + years.tmin_c) / 2)
    widening_c = _last_less_first(daily_range_c)
    if abs(rise_c) < _NOTABLE_RISE_C and abs(widening_c) < _NOTABLE_WIDENING_SHARE * daily_range_c.mean():
        return
    findings.warn(
        Message(
            "climate.record-drifts",
            "The record's last {years} years differ from its first by {rise_c:+.1f} °C in the mean and "
            "{widening_c:+.1f} °C in the daily range, and all years count alike. Set start to use recent decades.",
            years=_DRIFT_YEARS,
            rise_c=rise_c,
            widening_c=widening_c,
        )
    )


def _last_less_first(values: FloatArray) -> float:
    """Return the mean of the last decades of [year, day] values, less that of the first decades."""
    return float(values[-_DRIFT_YEARS:].mean() - values[:_DRIFT_YEARS].mean())


def add_warming(findings: Findings, warming: Warming) -> None:
    """Record how the climate is taken to change, and what that does to the member."""
    findings.assume(_trend_assumption(warming), _WARMING_EFFECT)
    if warming.preset:
        findings.assume(
            Message(
                "climate.warming-preset",
                "The preset {preset} spreads the Japan Meteorological Agency's projected +{rise_c} °C for Japan as "
                "a whole over {years} years. These figures were not checked against the agency's report.",
                preset=warming.preset,
                rise_c=PRESET_RISE_C[warming.preset],
                years=PRESET_YEARS,
            )
        )


def _trend_assumption(warming: Warming) -> Message:
    """Return the sentence that gives both trends, and when they start and end."""
    trend = warming.trend()
    rise_per_century_c = 100 * trend.rise_c_per_year
    widening_per_century_percent = 1e4 * trend.widening_per_year
    if warming.elapsed_years:
        return Message(
            "climate.trend-from-before-service",
            "The mean temperature changes by {rise_c:+.2f} °C and the daily range by {widening_percent:+.0f} % a "
            "century, from the record's climate at {elapsed_years:g} years before service, and both level off after "
            "{duration_years:g} years.",
            rise_c=rise_per_century_c,
            widening_percent=widening_per_century_percent,
            elapsed_years=warming.elapsed_years,
            duration_years=warming.duration_years,
        )
    return Message(
        "climate.trend",
        "The mean temperature changes by {rise_c:+.2f} °C and the daily range by {widening_percent:+.0f} % a "
        "century, from the record's climate at the start of service, and both level off after "
        "{duration_years:g} years.",
        rise_c=rise_per_century_c,
        widening_percent=widening_per_century_percent,
        duration_years=warming.duration_years,
    )
