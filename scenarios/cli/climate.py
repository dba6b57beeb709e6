"""`thermofatigue climate`: sites, show, fit, generate, calibrate and fetch. Heavy imports wait until a command runs."""

import errno
import math
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from climate_data.errors import ClimateError
from reports.language import phrase, say
from scenarios.cli import console
from scenarios.cli.climate_calibrate import calibrate
from scenarios.cli.climate_flags import Reading, flag_of, note, tell, with_reading_flags
from scenarios.cli.climate_text import describe_record, list_stations
from simulate.facts.messages import Message

if TYPE_CHECKING:
    from climate_data.records.record import TemperatureRecord

app = typer.Typer(
    help="List, read, fit, generate and download climates, and calibrate the steel's.", no_args_is_help=True
)

Files = Annotated[list[Path], typer.Argument(help="Weather files of one station.", show_default=False)]
# Open-Meteo's default period, which is that of a climate normal
_DEFAULT_YEARS = 30
_NEAREST_SHOWN = 5


def _read(files: list[Path], reading: Reading) -> "TemperatureRecord":
    """Return the record in weather files, read with the flags that were set."""
    from climate_data.readers import read_temperature

    return read_temperature(files, **reading)


def _check_target(target: Path, flag: str, inputs: Iterable[Path] = ()) -> None:
    """Refuse a file to write that is a folder or one of the inputs. `flag` is the one that named it."""
    if target.is_dir():
        raise ClimateError(
            Message(
                "climate-command.target-is-folder",
                "{file} is a folder: give {flag} the name of a file.",
                file=target,
                flag=flag,
            )
        )
    if target.exists() and any(path.exists() and path.samefile(target) for path in inputs):
        raise ClimateError(
            Message(
                "climate-command.target-is-input",
                "{file} is also an input, and would be overwritten: give {flag} another name.",
                file=target,
                flag=flag,
            )
        )


def _write(path: Path, content: bytes) -> None:
    """Write a file whole, or leave it as it was and raise ClimateError."""
    from reports.files import write_atomically

    try:
        write_atomically(path, content)
    except OSError as error:
        if error.errno == errno.ENOSPC:
            raise ClimateError(
                Message(
                    "climate-command.disk-full",
                    "The disk that holds {folder} is full: make room there, or choose another folder.",
                    folder=path.absolute().parent,
                )
            ) from None
        raise ClimateError(
            Message(
                "climate-command.cannot-write",
                "{file} cannot be written ({reason}): close it in other programs, or choose another.",
                file=path,
                reason=error.strerror,
            )
        ) from None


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

    shown = list(stations()) if search is None else stations_like(search)
    if not shown:
        raise ClimateError(
            Message(
                "climate-command.no-such-site",
                'No built-in station has a name like "{name}": leave it out to list them all.',
                name=search,
            )
        )
    distances_km = {}
    if latitude is not None or longitude is not None:
        if latitude is None or longitude is None or math.isnan(latitude + longitude):
            raise ClimateError(
                Message(
                    "climate-command.half-a-place",
                    "--latitude-deg and --longitude-deg go together: give a number for each.",
                )
            )
        if search is None:
            shown = by_distance(latitude, longitude)[:_NEAREST_SHOWN]
        distances_km = {station: round(station.distance_km(latitude, longitude), 1) for station in shown}
    if as_json:
        console.print_json([station._asdict() | {"distance_km": distances_km.get(station)} for station in shown])
        return
    list_stations(shown, distances_km)
    console.out.print(
        phrase(
            "climate-command.use-site",
            'In a scenario\'s [climate], use either name, as in: site = "{name}"',
            name=shown[0].name,
        )
    )
    if search is None and not distances_km:
        console.out.print(
            phrase(
                "climate-command.former-tokyo",
                '"{name}" is also built in: the station at Otemachi, which closed in 2014.',
                name=FORMER_TOKYO.name,
            )
        )
    console.out.print(
        phrase(
            "climate-command.sites-credit",
            "The sites are fitted to daily temperatures of the Japan Meteorological Agency.",
        )
    )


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
        describe_record(summary, record)
        if figure is not None:
            console.out.print(phrase("climate-command.wrote", "Wrote {file}", file=figure))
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
    console.out.print(
        phrase(
            "climate-command.fitted",
            "Fitted {name} to {years}, {period}.",
            name=site.name,
            years=years_text(site.years),
            period=site.period,
        )
    )
    console.out.print(
        phrase(
            "climate-command.wrote-site",
            'Wrote {file}. In a scenario\'s [climate], use: site = "{path}"',
            file=out,
            path=out.as_posix(),
        )
    )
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

    if (site is None and not files) or (site is not None and files):
        raise ClimateError(
            Message("climate-command.site-or-files", "Give either --site or weather files, such as --site tokyo.")
        )
    if site is not None and reading:
        raise ClimateError(
            Message(
                "climate-command.flag-needs-files",
                "{flag} applies to weather files, not --site: leave it out.",
                flag=flag_of(next(iter(reading))),
            )
        )
    _check_target(out, "--out", files or [Path(site or "")])
    if out.suffix.lower() in (".xlsx", ".nc", ".json"):
        raise ClimateError(
            Message("climate-command.not-csv", "{file} would hold CSV: give --out a name that ends in .csv.", file=out)
        )
    fitted = fit_site(_read(files or [], reading)) if site is None else load_site(site)
    days = generate_days(fitted, years, seed)
    days["date"] = days["date"].to_numpy().astype("datetime64[D]").astype(str)
    _write(out, days.to_csv(index=False, float_format="%.2f", lineterminator="\n").encode())
    console.out.print(
        phrase(
            "climate-command.wrote-days",
            "Wrote {days:,} synthetic days for {name} to {file}",
            days=len(days),
            name=fitted.name,
            file=out,
        )
    )
    if fitted.credit:
        console.out.print(say(fitted.credit))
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
            raise ClimateError(
                Message(
                    "climate-command.ghcn-is-whole",
                    "--ghcn downloads a station's whole daily record: leave out the Open-Meteo flags.",
                )
            )
        source = downloads.ghcn_source(ghcn, base_url)
    elif latitude is None or longitude is None:
        raise ClimateError(
            Message(
                "climate-command.nothing-to-fetch",
                "Give --ghcn with a station, or --latitude-deg and --longitude-deg for Open-Meteo.",
            )
        )
    else:
        asked = validated_options({"latitude_deg": latitude, "longitude_deg": longitude, "start": start, "end": end})
        last = asked.end or date(date.today().year - 1, 12, 31)
        default_first_year = max(last.year - _DEFAULT_YEARS + 1, downloads.OPEN_METEO_FIRST_DAY.year)
        first = asked.start or date(default_first_year, 1, 1)
        source = downloads.open_meteo_source(
            latitude, longitude, first, last, hourly=hourly, api_key=api_key, base_url=base_url
        )
    _check_target(out, "--out")
    download = downloads.fetch(source, refresh=refresh, timeout_s=timeout, on_wait=note)
    _write(out, download.content)
    summary = summarise(download.record)
    describe_record(summary, download.record)
    if download.from_cache:
        console.out.print(
            phrase(
                "climate-command.wrote-cached", "Wrote {file}, from the cache (--refresh downloads it again)", file=out
            )
        )
    else:
        console.out.print(phrase("climate-command.wrote", "Wrote {file}", file=out))
    console.out.print(say(source.terms))
    tell(summary.warnings, download.record.assumptions)
