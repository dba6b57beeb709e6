"""What the climate commands print about a record and about the built-in stations."""

from typing import TYPE_CHECKING

from reports.columns import to_left, to_right
from reports.language import phrase, say
from scenarios.cli import console

if TYPE_CHECKING:
    from climate_data.records.record import TemperatureRecord
    from climate_data.results import ClimateSummary, Gap
    from climate_data.sites.stations import Station

_GAPS_SHOWN = 3


def describe_record(summary: "ClimateSummary", record: "TemperatureRecord") -> None:
    """Print a record's period, and under it a row for each source, statistic, long gap and kind of dropped value."""
    from climate_data.readers.assemble import dropped_count

    console.out.print(_period_sentence(summary))
    for source in summary.sources:
        read_as = phrase("climate-command.read-as", "{file} as {format}", file=source.name, format=source.format)
        _print_row(phrase("climate-command.read", "Read"), read_as)
    if record.latitude_deg is not None and record.longitude_deg is not None:
        place = phrase(
            "climate-command.coordinates",
            "latitude {latitude_deg:g}, longitude {longitude_deg:g}",
            latitude_deg=record.latitude_deg,
            longitude_deg=record.longitude_deg,
        )
        _print_row(phrase("climate-command.place", "Place"), place)
    _print_row(phrase("climate-command.highest", "Highest"), _degrees(summary.max_c))
    _print_row(phrase("climate-command.lowest", "Lowest"), _degrees(summary.min_c))
    _print_row(phrase("climate-command.mean", "Mean"), _degrees(summary.mean_c))
    _print_row(phrase("climate-command.daily-range", "Mean daily range"), _degrees(summary.mean_daily_range_c))
    _print_row(phrase("climate-command.annual-range", "Mean annual range"), _degrees(summary.mean_annual_range_c))
    other_quantities = []
    if "radiation_mj_m2" in record.daily:
        other_quantities.append(phrase("climate-command.radiation", "radiation"))
    if "wind_m_s" in record.daily:
        other_quantities.append(phrase("climate-command.wind", "wind"))
    if other_quantities:
        listed = phrase("climate-command.quantities", "{names:and}", names=other_quantities)
        _print_row(phrase("climate-command.also-holds", "Also holds"), listed)
    for gap in summary.gaps[:_GAPS_SHOWN]:
        _print_row(phrase("climate-command.gap", "Gap"), _gap_text(gap))
    for reason, count in summary.dropped.items():
        _print_row(phrase("climate-command.dropped", "Dropped"), say(dropped_count(reason, count)))


def list_stations(stations: "list[Station]", distances_km: "dict[Station, float]") -> None:
    """Print a table of stations, with a column of distances unless `distances_km` is empty."""
    site = phrase("climate-command.site", "Site")
    latitude = phrase("climate-command.latitude", "Latitude")
    longitude = phrase("climate-command.longitude", "Longitude")
    elevation = phrase("climate-command.elevation", "Elevation")
    header = to_left(site, 17) + to_right(latitude, 9) + to_right(longitude, 11) + to_right(elevation, 11)
    if distances_km:
        header += to_right(phrase("climate-command.distance", "Distance"), 11)
    console.out.print(header)
    for station in stations:
        row = f"{station.name:<17}{station.latitude_deg:9.2f}{station.longitude_deg:11.2f}{station.elevation_m:9,.0f} m"
        if distances_km:
            row += f"{distances_km[station]:8,.0f} km"
        console.out.print(f"{row}  {station.name_ja}")


def _period_sentence(summary: "ClimateSummary") -> str:
    """Return the sentence that gives a record's name, resolution, period and number of days."""
    if summary.resolution == "hourly":
        return phrase(
            "climate-command.hourly-period",
            "{name}: hourly temperatures from {start} to {end}, with {days:,} usable days and {missing:,} missing.",
            name=summary.name,
            start=summary.start,
            end=summary.end,
            days=summary.days,
            missing=summary.missing_days,
        )
    return phrase(
        "climate-command.daily-period",
        "{name}: daily temperatures from {start} to {end}, with {days:,} usable days and {missing:,} missing.",
        name=summary.name,
        start=summary.start,
        end=summary.end,
        days=summary.days,
        missing=summary.missing_days,
    )


def _degrees(value_c: float | None) -> str:
    """Return a temperature to two decimals, with its unit."""
    if value_c is None:
        return phrase("climate-command.not-known", "not known")
    # "z" prints -0.00 as 0.00.
    return f"{value_c:z.2f} C"


def _gap_text(gap: "Gap") -> str:
    """Return the day of a gap, or its period and length."""
    if gap.days == 1:
        return str(gap.start)
    return phrase(
        "climate-command.gap-period", "{start} to {end} ({days:,} days)", start=gap.start, end=gap.end, days=gap.days
    )


def _print_row(label: str, text: str) -> None:
    console.out.print(f"  {to_left(label, 19)}{text}")
