"""The note's section on the climate: the record, and the steel's temperature that follows from it."""

from collections.abc import Iterator

from climate_data.results import ClimateSummary, Gap, MemberTemperatureResult
from reports import wording
from reports.figures import climate as figures
from reports.note.blocks import Block, Facts, Figures, Grid, Items
from reports.result import Result
from reports.wording import plain
from simulate.facts.findings import about
from simulate.facts.messages import Message

WARMING_EXPLAINED = Message(
    "note.warming-explained",
    "A steady rise in temperature adds almost no cycles: it is one slow half cycle in the whole life, and "
    "matters mainly for the hot extreme and any adhesive. A wider daily range enlarges a cycle on every day, "
    "and that is what adds fatigue damage.",
)
_WEATHER_MODELS = {
    "replay": Message("note.weather-replayed", "the record, repeated in its own order"),
    "resample": Message("note.weather-resampled", "whole years drawn from the record"),
    "synthetic": Message("note.weather-generated", "new years from a generator fitted to the site"),
}
# By the field of `ClimateSummary`
_OF_AIR = {
    "min_c": Message("note.air-lowest", "Lowest air temperature"),
    "max_c": Message("note.air-highest", "Highest air temperature"),
    "mean_c": Message("note.air-mean", "Mean air temperature"),
    "mean_daily_range_c": Message("note.air-daily-range", "Mean daily range of the air"),
    "mean_annual_range_c": Message("note.air-annual-range", "Mean annual range of the air"),
}
_OF_STEEL = {
    "min_c": Message("note.steel-lowest", "Lowest steel temperature"),
    "max_c": Message("note.steel-highest", "Highest steel temperature"),
    "mean_c": Message("note.steel-mean", "Mean steel temperature"),
    "mean_daily_range_c": Message("note.steel-daily-range", "Mean daily range of the steel"),
    "mean_annual_range_c": Message("note.steel-annual-range", "Mean annual range of the steel"),
}
_MOST_GAPS = 5


def section(result: Result) -> Iterator[Block]:
    """The record, the steel's temperature, and a figure of each."""
    air = result.climate
    steel = result.member_temperature
    plots = []
    if air:
        yield from _record(air)
        # A generated site's sample would only repeat the year beside it.
        if not air.history.empty and (air.start is not None or steel is None):
            plots.append(figures.history(air))
    if steel:
        yield from _steel(steel, has_adhesive=result.is_repaired)
        if not steel.sample_year.empty:
            plots.append(
                figures.member_year(steel, with_air=not (air and air.of_steel), has_adhesive=result.is_repaired)
            )
    if plots:
        yield Figures(*plots)


def _celsius(value: float | None) -> str | None:
    return None if value is None else f"{value:z.1f} °C"


def _site(air: ClimateSummary) -> Message:
    """The station's name, with its height and its distance where those are known."""
    facts = [air.display_name or air.name]
    if air.elevation_m is not None:
        facts.append(Message("note.site-elevation", "{elevation_m:,.0f} m above the sea", elevation_m=air.elevation_m))
    if air.distance_km is not None:
        facts.append(
            Message("note.site-distance", "{distance} km from the structure", distance=plain(air.distance_km, 2))
        )
    return wording.with_commas(facts)


def _extent(air: ClimateSummary) -> Message:
    """What the record covers, or how long the sample of a generated site is."""
    if air.start is None:
        period = wording.whole_years(round(air.days / 365))
        return Message("note.record-generated", "Generated; these figures are of {period}", period=period)
    if air.resolution == "hourly":
        return Message("note.record-hourly", "Hourly values, {start} to {end}", start=air.start, end=air.end)
    return Message("note.record-daily", "Daily values, {start} to {end}", start=air.start, end=air.end)


def _gap(gap: Gap) -> Message:
    """Return the first day, the last day and the length of a gap in the weather record, in words."""
    return Message.counted(
        "note.gap",
        "{start} to {end} ({count:,} day)",
        "{start} to {end} ({count:,} days)",
        count=gap.days,
        start=gap.start,
        end=gap.end,
    )


def _quality(air: ClimateSummary) -> Iterator[tuple[str, str]]:
    """Names and values that say how complete the record is."""
    if air.start:
        days = Message.counted(
            "note.usable-days",
            "{count:,} usable day; {missing:,} missing",
            "{count:,} usable days; {missing:,} missing",
            count=air.days,
            missing=air.missing_days,
        )
        yield Message("note.completeness", "Completeness"), days
    dropped = [about(reason, f"{count:,}") for reason, count in air.dropped.items() if count]
    if dropped or air.start:
        yield Message("note.values-dropped", "Values dropped"), wording.with_semicolons(dropped or [wording.NONE])
    if air.gaps:
        yield Message("note.longest-gaps", "Longest gaps"), wording.with_semicolons(map(_gap, air.gaps[:_MOST_GAPS]))


def _record(air: ClimateSummary) -> Iterator[Block]:
    """The source of the temperatures, its quality and its statistics."""
    names = _OF_STEEL if air.of_steel else _OF_AIR
    heading = Message("note.the-record", "The record") if air.of_steel else Message("note.the-air", "The air")
    pairs = [
        (Message("note.site", "Site"), _site(air)),
        (Message("note.source", "Source"), air.credit),
        (Message("note.record", "Record"), _extent(air)),
        *_quality(air),
        *((name, _celsius(getattr(air, field))) for field, name in names.items()),
    ]
    yield Facts(pairs, heading)
    if air.warnings:
        yield Items(air.warnings, Message("note.record-quality", "Quality of the record"))


def _service_limit(steel: MemberTemperatureResult) -> Message:
    """The adhesive's service limit, and for how long the steel is above it."""
    limit = _celsius(steel.service_limit_c)
    hours = steel.hours_above_limit_per_year
    if not hours:
        return Message("note.limit-kept", "{limit} (glass transition less 15 °C), never exceeded", limit=limit)
    return Message(
        "note.limit-exceeded",
        "{limit} (glass transition less 15 °C), exceeded for {hours} hours a year",
        limit=limit,
        hours=plain(hours, 2),
    )


def _steel(steel: MemberTemperatureResult, *, has_adhesive: bool) -> Iterator[Block]:
    """The steel's ranges and extremes of temperature, and any change of climate."""
    extremes = Message(
        "note.extremes",
        "{cold} and {hot} ({basis})",
        cold=_celsius(steel.cold_c),
        hot=_celsius(steel.hot_c),
        basis=steel.extremes_basis,
    )
    weather = _WEATHER_MODELS.get(steel.climate_model, steel.climate_model)
    pairs = [
        (Message("note.weather-of-trial", "Weather of each trial"), weather),
        (_OF_STEEL["mean_daily_range_c"], _celsius(steel.mean_daily_range_c)),
        (_OF_STEEL["mean_annual_range_c"], _celsius(steel.mean_annual_range_c)),
        (Message("note.design-extremes", "Extremes for the design checks"), extremes),
    ]
    if has_adhesive:
        pairs.append((Message("note.service-limit", "Adhesive's service limit"), _service_limit(steel)))
    yield Facts(pairs, Message("note.the-steel", "The steel"))
    if steel.extremes:
        header = [
            Message("note.return-period", "Return period (years)"),
            Message("note.coldest-steel", "Coldest steel (°C)"),
            Message("note.hottest-steel", "Hottest steel (°C)"),
        ]
        rows = [[str(row.return_period_years), f"{row.cold_c:z.1f}", f"{row.hot_c:z.1f}"] for row in steel.extremes]
        yield Grid(header, rows)
    if steel.warming_c or steel.daily_range_change_percent:
        change = Message(
            "note.climate-change",
            "By the end of the period assessed the mean temperature changes by {warming_c:+z.1f} °C "
            "and the daily range by {range_percent:+z.1f} %.",
            warming_c=steel.warming_c,
            range_percent=steel.daily_range_change_percent,
        )
        yield wording.sentences(change, WARMING_EXPLAINED)
