"""A scenario's climate, read once and ready to give member temperature in every form that is needed."""

import hashlib
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from climate_data import assumptions as stated
from climate_data.air_source import AirSource
from climate_data.arrays import DAYS, FloatArray
from climate_data.errors import ClimateError
from climate_data.hourly.air_temperature import DailyAir
from climate_data.hourly.warming import Trend, Warming
from climate_data.inputs import ClimateInput
from climate_data.records.record import TemperatureRecord
from climate_data.records.summary import summarise
from climate_data.records.whole_years import whole_years
from climate_data.results import ClimateSummary, MemberTemperatureResult, SourceFile
from climate_data.sites import built_in_site, is_built_in, parse_site, site_bytes
from climate_data.sites.generated_days import SyntheticDays
from climate_data.sites.model import Site
from climate_data.sites.monthly_means import site_from_monthly_means
from climate_data.sites.stations import Place, by_distance, station_findings, station_named
from climate_data.steel.description import describe
from climate_data.steel.design_extremes import Margins, short_weather_question
from climate_data.steel.heat_balance import HeatBalance
from climate_data.steel.member_hours import SAMPLE_SEED, SAMPLE_YEARS, MemberYears, member_years
from climate_data.steel.model_findings import member_findings
from climate_data.steel.models import AIR_TEMPERATURE, MeasuredSteel, MemberTemperature
from climate_data.steel.temperature_stream import TemperatureStream
from climate_data.sun import solar_noon_hour
from simulate.facts.findings import Findings
from simulate.facts.messages import Message, as_message

__all__ = ["AIR_TEMPERATURE", "Climate", "MemberYears", "from_record", "from_site", "load_climate"]

_HISTORY_YEARS = 5
_NEEDS_STEEL = Message(
    "climate.needs-steel-record",
    'model = "measured" needs a year or more of the steel\'s own temperature; give [climate] that file',
)


@dataclass(frozen=True, eq=False)
class Climate:
    """Holds only arrays and models, so it can be sent to a machine that has none of the files."""

    # replay, resample or synthetic; ranges for a table of ranges
    model: str
    summary: ClimateSummary | None = None
    sources: tuple[SourceFile, ...] = ()
    # Those that hold whatever the member's model is
    findings: Findings = field(default_factory=Findings)
    # Pairs of the air's range in C and its cycles a year
    ranges_c: tuple[tuple[float, float], ...] = ()
    # What trials are simulated on, and what the hand method and the design checks use
    simulated: AirSource | None = field(default=None, repr=False)
    observed: AirSource | None = field(default=None, repr=False)
    margins: Margins = field(default_factory=Margins)

    @property
    def has_weather(self) -> bool:
        """Whether it gives temperatures in time, as a table of ranges does not."""
        return self.simulated is not None

    @property
    def of_steel(self) -> bool:
        """Whether the record is of the steel's own temperature, and not of the air's."""
        return self.summary is not None and self.summary.of_steel

    def weather(self, member_temperature: MemberTemperature, warming: Warming | None) -> TemperatureStream:
        """Return the source of the member's endless hourly temperature. Raises ClimateError if it cannot be had."""
        simulated = _needed(self.simulated)
        if isinstance(member_temperature, HeatBalance):
            # Refused now, and not in the first trial
            simulated.sun_and_wind()
        if isinstance(member_temperature, MeasuredSteel) and not self.of_steel:
            raise ClimateError(_NEEDS_STEEL)
        trend = warming.trend() if warming else Trend()
        return TemperatureStream(simulated, _needed(self.observed), member_temperature, trend, self.margins)

    def member_years(self, member_temperature: MemberTemperature) -> MemberYears:
        """Return the member's temperature in the record's whole years, or in a sample of a site's, without warming."""
        return member_years(_needed(self.observed), member_temperature, Trend())

    def member_ranges(self, member_temperature: MemberTemperature) -> tuple[FloatArray, FloatArray]:
        """Return the member's ranges in C and their cycles a year, for a climate given as `ranges_c`."""
        if not self.ranges_c:
            raise ClimateError(
                Message("climate.no-ranges", "this climate has no ranges_c; count the cycles of its member years")
            )
        if isinstance(member_temperature, HeatBalance):
            raise ClimateError(
                Message(
                    "climate.heat-balance-needs-weather",
                    'model = "heat-balance" needs weather, and ranges_c has none; '
                    'give [climate] a file or site, or use model = "factor"',
                )
            )
        ranges_c, cycles = np.array(self.ranges_c, dtype=np.float64).T
        return member_temperature.factor * ranges_c, cycles.copy()

    def describe(
        self, member_temperature: MemberTemperature, warming: Warming | None, years: int, service_limit_c: float
    ) -> MemberTemperatureResult:
        """Return the member's design extremes, its ranges and its hours above `service_limit_c`.

        The extremes and the hours are the worse of the first and the last of `years` years.
        """
        steel = describe(_needed(self.observed), self.model, member_temperature, warming, years, service_limit_c)
        if not any(self.margins):
            return steel
        cold_c, hot_c = self.margins.widened(steel.cold_c, steel.hot_c)
        basis = Message(
            "climate.basis-with-margins",
            "{basis}, less {cold_c:g} °C in the cold and plus {hot_c:g} °C in the heat",
            basis=steel.extremes_basis,
            cold_c=self.margins.cold_c,
            hot_c=self.margins.hot_c,
        )
        return steel.model_copy(update={"cold_c": cold_c, "hot_c": hot_c, "extremes_basis": basis})

    def with_margins(self, given: ClimateInput) -> "Climate":
        """Return the climate with a scenario's margins on its design extremes. It is this one if they are the same."""
        margins = Margins(given.cold_margin_c or 0.0, given.hot_margin_c or 0.0)
        return self if margins == self.margins else replace(self, margins=margins)

    def findings_with(self, member_temperature: MemberTemperature, warming: Warming | None) -> Findings:
        """Return the climate's own findings, and those that depend on the member's model and the warming."""
        findings = Findings()
        findings.extend(self.findings)
        if self.observed is None:
            return findings
        findings.extend(member_findings(self.observed, member_temperature, self.model, of_steel=self.of_steel))
        question = short_weather_question(self.observed, self.margins)
        if question is not None:
            findings.ask(question)
        if warming:
            stated.add_warming(findings, warming)
        return findings


def _needed(source: AirSource | None) -> AirSource:
    """Return the source of weather. Raises ClimateError if there is none, as for a table of ranges."""
    if source is None:
        raise ClimateError(
            Message(
                "climate.no-weather",
                "ranges_c gives no weather to simulate or check against; give [climate] a file or site",
            )
        )
    return source


def load_climate(
    climate: ClimateInput, folder: Path, *, of_steel: bool = False, assumed_latitude_deg: float | None = None
) -> Climate:
    """Return the climate of a [climate] table, reading the files that it names relative to `folder`.

    `of_steel` says that its record is the steel's own. `assumed_latitude_deg` serves if the record states none.
    """
    if climate.has_record:
        # The readers and the fitting are slow to import, and a built-in site needs neither.
        from climate_data.given_record import given_record

        record = given_record(climate, folder, of_steel=of_steel)
        if record.latitude_deg is None and assumed_latitude_deg is not None:
            record = _at_assumed_latitude(record, assumed_latitude_deg)
        return from_record(record, climate.model)
    if of_steel:
        raise ClimateError(_NEEDS_STEEL)
    if climate.ranges_c is not None:
        return Climate("ranges", ranges_c=climate.ranges_c)
    if climate.site is None:
        assert climate.monthly_max_c is not None
        assert climate.monthly_min_c is not None
        site = site_from_monthly_means(climate.monthly_max_c, climate.monthly_min_c, climate.day_to_day_sd_c)
        return from_site(_at_given_place(site, climate))
    if is_built_in(climate.site, folder):
        return _from_station(climate.site, climate)
    return _from_site_file(climate.site, folder, climate)


def _at_assumed_latitude(record: TemperatureRecord, latitude_deg: float) -> TemperatureRecord:
    """Return the record with this latitude, and a warning that it is assumed."""
    warning = Message(
        "climate.latitude-assumed",
        "The weather file states no latitude, so the sun is that of {latitude_deg:g}° "
        "(assumed_latitude_deg). For any other place, give latitude_deg in [climate].",
        latitude_deg=latitude_deg,
    )
    return replace(record, latitude_deg=latitude_deg, warnings=(*record.warnings, warning))


def _at_given_place(site: Site, climate: ClimateInput) -> Site:
    """Return the site under the sun of the place that the [climate] table gives, as far as it gives one."""
    place = climate.model_dump(include={"latitude_deg", "longitude_deg"}, exclude_none=True)
    if climate.utc_offset_hours is not None:
        place["noon_hour"] = solar_noon_hour(climate.longitude_deg, climate.utc_offset_hours)
    return site.model_copy(update=place)


def _from_site_file(name: str, folder: Path, climate: ClimateInput) -> Climate:
    """Return the generated climate of a site that the user has fitted, from its file `name` in `folder`."""
    content = site_bytes(name, folder)
    source = SourceFile(
        name=Path(name).name,
        sha256=hashlib.sha256(content).hexdigest(),
        format=Message("site.format", "fitted site"),
    )
    site = parse_site(content, name)
    return from_site(_at_given_place(site, climate), (source,))


def _from_station(name: str, climate: ClimateInput) -> Climate:
    """Return the generated climate of the built-in station of this name, or of the nearest for "nearest"."""
    place = None
    if climate.latitude_deg is not None and climate.longitude_deg is not None:
        place = Place(climate.latitude_deg, climate.longitude_deg)
    station = station_named(name)
    if station is None:
        assert place is not None
        station = by_distance(*place)[0]
        site = built_in_site(station)
    else:
        site = _at_given_place(built_in_site(station), climate)
    generated = from_site(site, title=station.display_name)
    findings = station_findings(station, place)
    findings.extend(generated.findings)
    assert generated.summary is not None
    station_fields = {
        "latitude_deg": station.latitude_deg,
        "longitude_deg": station.longitude_deg,
        "elevation_m": float(station.elevation_m),
        "distance_km": None if place is None else station.distance_km(*place),
    }
    return replace(generated, summary=generated.summary.model_copy(update=station_fields), findings=findings)


def from_record(record: TemperatureRecord, model: str | None = None) -> Climate:
    """Return the climate of a record's whole years. `model` is replay, resample or synthetic, as in [climate]."""
    years = whole_years(record)
    summary = summarise(record)
    default_model = "resample" if len(years) > 1 else "replay"
    used_model = model or default_model
    noon_hour = solar_noon_hour(record.longitude_deg, record.utc_offset_hours)
    observed = AirSource.recorded(years, record.latitude_deg, noon_hour)
    simulated = observed.repeated(resample=used_model == "resample")

    findings = Findings()
    findings.warn(*map(as_message, summary.warnings))
    findings.assume(*map(as_message, record.assumptions))
    findings.extend(years.findings)
    stated.add_drift(findings, years)
    findings.assume(stated.record_use(used_model, len(years), is_default=model is None))
    if used_model == "synthetic":
        from climate_data.sites.fitting import fit_site

        site = fit_site(record)
        simulated = AirSource.generated(site)
        findings.extend(site.findings())
        findings.cite(stated.GENERATOR_REFERENCE)
    if isinstance(simulated.air, DailyAir):
        stated.add_daily_curve(findings)
    return Climate(used_model, summary, record.sources, findings, simulated=simulated, observed=observed)


def from_site(site: Site, sources: tuple[SourceFile, ...] = (), title: str | None = None) -> Climate:
    """Return the climate that a site generates. `sources` are its files, and `title` names it in place of its name."""
    weather = AirSource.generated(site)
    findings = Findings()
    findings.assume(_origin_of(site))
    findings.extend(site.findings())
    if site.credit:
        findings.cite(as_message(site.credit))
    findings.cite(stated.GENERATOR_REFERENCE)
    stated.add_daily_curve(findings)
    summary = _site_summary(site, title or site.name, weather.mean_c, sources)
    return Climate("synthetic", summary, sources, findings, simulated=weather, observed=weather)


def _origin_of(site: Site) -> Message:
    """Return the assumption that the weather is generated, which says what the site was fitted to."""
    if site.period:
        return Message(
            "climate.generated",
            "The weather is generated, from coefficients fitted to the site's record of {period}.",
            period=site.period,
        )
    return Message(
        "climate.generated-without-record",
        "The weather is generated, from coefficients fitted to {name}.",
        name=site.name,
    )


def _site_summary(site: Site, title: str, mean_c: float, sources: tuple[SourceFile, ...]) -> ClimateSummary:
    """Return the statistics of a fixed sample of the years that a site generates."""
    days = SyntheticDays.of(site).table(SAMPLE_YEARS, SAMPLE_SEED)
    # [year, day]
    tmin_c = days["tmin_c"].to_numpy().reshape(-1, DAYS)
    tmax_c = days["tmax_c"].to_numpy().reshape(-1, DAYS)
    return ClimateSummary(
        name=site.name,
        credit=site.credit,
        display_name=title,
        latitude_deg=site.latitude_deg,
        longitude_deg=site.longitude_deg,
        resolution="daily",
        days=len(days),
        max_c=tmax_c.max(),
        min_c=tmin_c.min(),
        mean_c=mean_c,
        mean_daily_range_c=site.range_c[0],
        mean_annual_range_c=np.mean(tmax_c.max(axis=1) - tmin_c.min(axis=1)),
        sources=list(sources),
        warnings=list(site.warnings),
        history=days.head(_HISTORY_YEARS * DAYS).copy(),
    )
