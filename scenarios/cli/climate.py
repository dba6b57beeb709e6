"""`thermofatigue climate`: sites, show, fit, generate, calibrate and fetch. Heavy imports wait until a command runs."""

import math
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from climate_data.errors import ClimateError
from scenarios.cli import console
from scenarios.cli.climate_calibrate import calibrate
from scenarios.cli.climate_flags import Reading, flag_of, tell, with_reading_flags

if TYPE_CHECKING:
    from climate_data.records.record import TemperatureRecord
    from climate_data.results import ClimateSummary

app = typer.Typer(
    help="List, read, fit, generate and download climates, and calibrate the steel's.", no_args_is_help=True
)

Files = Annotated[list[Path], typer.Argument(help="Weather files of one station.", show_default=False)]
# Open-Meteo's default period, which is that of a climate normal
_DEFAULT_YEARS = 30
_GAPS_SHOWN = 3
_NEAREST_SHOWN = 5


def _read(files: list[Path], reading: Reading) -> "TemperatureRecord":
    from climate_data.readers import read_temperature

    return read_temperature(files, **reading)


def _check_target(target: Path, flag: str, inputs: Iterable[Path] = ()) -> None:
    if target.is_dir():
        raise ClimateError(f"{target} is a folder: give {flag} the name of a file.")
    if target.exists() and any(path.exists() and path.samefile(target) for path in inputs):
        raise ClimateError(f"{target} is also an input, and would be overwritten: give {flag} another name.")


def _write(path: Path, content: bytes) -> None:
    from reports.files import write_atomically

    try:
        write_atomically(path, content)
    except OSError as error:
        raise ClimateError(
            f"{path} cannot be written ({error.strerror}): close it in other programs, or choose another."
        ) from None


def _describe(summary: "ClimateSummary", record: "TemperatureRecord") -> None:
    def degrees(value: float | None) -> str:
        return "not known" if value is None else f"{round(value, 2) + 0:.2f} C"

    console.out.print(
        f"{summary.name}: {summary.resolution} temperatures from {summary.start} to {summary.end}, "
        f"with {summary.days:,} usable days and {summary.missing_days:,} missing."
    )
    extras = [word for word in ("radiation", "wind") if any(c.startswith(word) for c in record.daily.columns)]
    place = (record.latitude_deg, record.longitude_deg)
    rows = [
        *(("Read", f"{source.name} as {source.format}") for source in summary.sources),
        ("Place", "" if None in place else "latitude {:g}, longitude {:g}".format(*place)),
        ("Highest", degrees(summary.max_c)),
        ("Lowest", degrees(summary.min_c)),
        ("Mean", degrees(summary.mean_c)),
        ("Mean daily range", degrees(summary.mean_daily_range_c)),
        ("Mean annual range", degrees(summary.mean_annual_range_c)),
        ("Also holds", " and ".join(extras)),
        *(
            ("Gap", f"{gap.start} to {gap.end} ({gap.days:,} days)" if gap.days > 1 else str(gap.start))
            for gap in summary.gaps[:_GAPS_SHOWN]
        ),
        *(("Dropped", f"{count:,} {reason}") for reason, count in summary.dropped.items()),
    ]
    for label, text in rows:
        if text:
            console.out.print(f"  {label:<19}{text}")


@app.command()
def sites(
    search: Annotated[str | None, typer.Argument(help="Part of a name, in either script.", show_default=False)] = None,
    *,
    latitude: Annotated[float | None, typer.Option("--latitude-deg", min=-90, max=90, help="North positive.")] = None,
    longitude: Annotated[
        float | None,
        typer.Option("--longitude-deg", min=-180, max=360, help="With the latitude: the nearest stations."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the list as JSON.")] = False,
) -> None:
    """List the built-in stations, or find them by name or place."""
    from climate_data.sites.stations import FORMER_TOKYO, by_distance, stations, stations_like

    found = list(stations()) if search is None else stations_like(search)
    if not found:
        raise ClimateError(f'No built-in station has a name like "{search}": leave it out to list them all.')
    distances_km = {}
    if latitude is not None or longitude is not None:
        if latitude is None or longitude is None or math.isnan(latitude + longitude):
            raise ClimateError("--latitude-deg and --longitude-deg go together: give a number for each.")
        found = by_distance(latitude, longitude)[:_NEAREST_SHOWN] if search is None else found
        distances_km = {each: round(each.distance_km(latitude, longitude), 1) for each in found}
    if as_json:
        console.print_json([each._asdict() | {"distance_km": distances_km.get(each)} for each in found])
        return
    console.out.print(
        f"{'Site':<17}{'Latitude':>9}{'Longitude':>11}{'Elevation':>11}" + "   Distance" * bool(distances_km)
    )
    for each in found:
        place = f"{each.latitude_deg:9.2f}{each.longitude_deg:11.2f}{each.elevation_m:9,.0f} m"
        away = f"{distances_km[each]:8,.0f} km" if distances_km else ""
        console.out.print(f"{each.name:<17}{place}{away}  {each.name_ja}")
    console.out.print(f'In a scenario\'s [climate], use either name, as in: site = "{found[0].name}"')
    if search is None and not distances_km:
        console.out.print(f'"{FORMER_TOKYO.name}" is also built in: the station at Otemachi, which closed in 2014.')
    console.out.print("The sites are fitted to daily temperatures of the Japan Meteorological Agency.")


@app.command()
@with_reading_flags
def show(
    files: Files,
    *,
    reading: Reading,
    as_json: Annotated[bool, typer.Option("--json", help="Print the description as JSON.")] = False,
    figure: Annotated[Path | None, typer.Option(metavar="FILE", help="Also draw the record, as .png or .svg.")] = None,
) -> None:
    """Describe what was read: the period, gaps and statistics."""
    from climate_data.records.summary import summarise

    if figure is not None:
        _check_target(figure, "--figure", files)
    record = _read(files, reading)
    summary = summarise(record)
    if figure is not None:
        from reports import save_climate_figure

        save_climate_figure(summary, figure)
    if as_json:
        console.print_json(summary.model_dump(mode="json"))
    else:
        _describe(summary, record)
        if figure is not None:
            console.out.print(f"Wrote {figure}")
    tell(summary.warnings, record.assumptions)


@app.command()
@with_reading_flags
def fit(
    files: Files,
    *,
    reading: Reading,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The site file to write.")] = Path("site.json"),
    name: Annotated[str | None, typer.Option(help="The site's name in reports.")] = None,
) -> None:
    """Fit the weather generator to a record, for use as a scenario's site."""
    from climate_data.records.summary import credit_for
    from climate_data.records.whole_years import years_text
    from climate_data.sites.fitting import fit_site

    _check_target(out, "--out", files)
    record = _read(files, reading)
    site = fit_site(record, name=name, credit=credit_for(record))
    _write(out, site.to_json().encode())
    console.out.print(f"Fitted {site.name} to {years_text(site.years)}, {site.period}.")
    console.out.print(f'Wrote {out}. In a scenario\'s [climate], use: site = "{out.as_posix()}"')
    tell(site.warnings, site.assumptions)


@app.command()
@with_reading_flags
def generate(
    files: Annotated[list[Path] | None, typer.Argument(help="Weather files to fit first.")] = None,
    *,
    reading: Reading,
    out: Annotated[Path, typer.Option(metavar="CSV", help="The file to write: date,tmax_c,tmin_c.")],
    site: Annotated[str | None, typer.Option(help="A built-in site, or a fitted site's file.")] = None,
    years: Annotated[int, typer.Option(help="Years of 365 days, numbered from 2001.")] = 100,
    seed: Annotated[int, typer.Option(help="The same seed gives the same weather.")] = 1,
) -> None:
    """Write synthetic daily maxima and minima for a site or a record."""
    from climate_data.sites import load_site
    from climate_data.sites.fitting import fit_site
    from climate_data.sites.generated_days import generate_days

    if (site is None) == (not files):
        raise ClimateError("Give either --site or weather files, such as --site tokyo.")
    if site is not None and reading:
        raise ClimateError(f"{flag_of(next(iter(reading)))} applies to weather files, not --site: leave it out.")
    _check_target(out, "--out", files or [Path(site or "")])
    if out.suffix.lower() in (".xlsx", ".nc", ".json"):
        raise ClimateError(f"{out} would hold CSV: give --out a name that ends in .csv.")
    fitted = fit_site(_read(files or [], reading)) if site is None else load_site(site)
    days = generate_days(fitted, years, seed)
    days["date"] = days["date"].to_numpy().astype("datetime64[D]").astype(str)
    _write(out, days.to_csv(index=False, float_format="%.2f", lineterminator="\n").encode())
    console.out.print(f"Wrote {len(days):,} synthetic days for {fitted.name} to {out}")
    if fitted.credit:
        console.out.print(fitted.credit)
    tell(fitted.warnings, fitted.assumptions)


app.command()(calibrate)


@app.command()
def fetch(
    *,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The file to write, as the publisher sends it.")],
    ghcn: Annotated[str | None, typer.Option(metavar="ID", help="A GHCN-Daily station: JA000047662.")] = None,
    latitude: Annotated[float | None, typer.Option("--latitude-deg", help="Open-Meteo: north positive.")] = None,
    longitude: Annotated[float | None, typer.Option("--longitude-deg", help="Open-Meteo: east positive.")] = None,
    start: Annotated[
        str | None, typer.Option(metavar="DATE", help="Open-Meteo: first year or day; by default 30 years in all.")
    ] = None,
    end: Annotated[
        str | None, typer.Option(metavar="DATE", help="Open-Meteo: last year or day; by default last year.")
    ] = None,
    hourly: Annotated[bool, typer.Option("--hourly", help="Open-Meteo: hours, with sun and wind.")] = False,
    api_key: Annotated[str | None, typer.Option(help="Open-Meteo: the key for commercial use.")] = None,
    refresh: Annotated[bool, typer.Option("--refresh", help="Download again, even if cached.")] = False,
    timeout: Annotated[float, typer.Option(help="Seconds to wait for the server to answer.")] = 60.0,
    base_url: Annotated[str | None, typer.Option(metavar="URL", help="A mirror of the service.")] = None,
) -> None:
    """Download a NOAA GHCN-Daily station or an Open-Meteo location. JMA's files are downloaded by hand."""
    from climate_data import fetch as downloads
    from climate_data.readers.weather import validated_options
    from climate_data.records.summary import summarise

    if ghcn is not None:
        if hourly or any(value is not None for value in (latitude, longitude, start, end, api_key)):
            raise ClimateError("--ghcn downloads a station's whole daily record: leave out the Open-Meteo flags.")
        source = downloads.ghcn_source(ghcn, base_url)
    elif latitude is None or longitude is None:
        raise ClimateError("Give --ghcn with a station, or --latitude-deg and --longitude-deg for Open-Meteo.")
    else:
        asked = validated_options({"latitude_deg": latitude, "longitude_deg": longitude, "start": start, "end": end})
        last = asked.end or date(date.today().year - 1, 12, 31)
        first = asked.start or date(max(last.year - _DEFAULT_YEARS + 1, downloads.OPEN_METEO_FIRST_DAY.year), 1, 1)
        source = downloads.open_meteo_source(
            latitude, longitude, first, last, hourly=hourly, api_key=api_key, base_url=base_url
        )
    _check_target(out, "--out")
    download = downloads.fetch(source, refresh=refresh, timeout_s=timeout, on_wait=lambda wait: tell([], [wait]))
    _write(out, download.content)
    summary = summarise(download.record)
    _describe(summary, download.record)
    console.out.print(f"Wrote {out}" + (", from the cache (--refresh downloads it again)" * download.from_cache))
    console.out.print(source.terms)
    tell(summary.warnings, download.record.assumptions)
