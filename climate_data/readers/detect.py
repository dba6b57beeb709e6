"""The one step that tells the formats apart, by content and never by a file's name."""

import re

from climate_data.errors import ClimateError
from climate_data.readers.formats import (
    dwd,
    ecad,
    epw,
    ghcn,
    jma,
    meteostat,
    noaa_hourly,
    nrel,
    open_meteo,
    pvgis,
    toa5,
)
from climate_data.readers.general import read_general
from climate_data.readers.options import ReadOptions
from climate_data.readers.readings import Readings
from climate_data.tables.cells import fold
from climate_data.tables.files import Content
from climate_data.tables.layout import head_lines, split_head
from climate_data.tables.table import read_table
from climate_data.tables.text import decode_text, encoding_warnings
from climate_data.tables.workbook import sheet_texts
from simulate.facts.messages import Message

_NETCDF_MARKS = (b"CDF\x01", b"CDF\x02", b"\x89HDF")
_QUOTED_LINE = re.compile(r'^"((?:[^"\n]|"")*+)"$', re.MULTILINE)


def read_content(content: Content, options: ReadOptions) -> list[Readings]:
    """Return the readings of one unpacked file, in whatever format. Only pasted JMA downloads give several."""
    if content.raw.startswith(_NETCDF_MARKS):
        # Only NetCDF files need xarray, which is slow to import.
        from climate_data.readers.formats.netcdf import read_netcdf

        return [read_netcdf(content, options)]
    _refuse_other_formats(content)
    if content.is_workbook:
        parts = _read_workbook(content, options)
        for part in parts:
            part.options_used.add("sheet")
        return parts
    parts = _read_text(decode_text(content.raw, content.name), content.name, options)
    parts[0].findings.warn(*encoding_warnings(content.raw, content.name))
    return parts


def _refuse_other_formats(content: Content) -> None:
    """Refuse a file whose first bytes show a format that is not read."""
    file = content.name
    if content.raw.startswith(b"CDF\x05"):
        raise ClimateError(
            Message("weather.cdf-5", "{file} is 64-bit NetCDF (CDF-5): convert it to NetCDF-4.", file=file)
        )
    if content.raw.startswith(b"GRIB"):
        raise ClimateError(Message("weather.grib", "{file} is GRIB: download it as NetCDF.", file=file))
    if content.raw.startswith(b"%PDF"):
        raise ClimateError(Message("weather.pdf", "{file} is a PDF: download the data as CSV.", file=file))


def _read_text(text: str, name: str, options: ReadOptions) -> list[Readings]:
    """Return the readings of a text, by the first publisher's reader that knows it, or else as a general table."""
    if text[:200].lstrip().startswith(("<!", "<?", "<html", "<HTML", "{", "[{")):
        raise ClimateError(
            Message(
                "weather.web-page",
                "{file} is a web page, XML or JSON, not a table: download the data as CSV.",
                file=name,
            )
        )
    text = _without_line_quotes(text)
    if ghcn.is_dly(text):
        return [ghcn.read_dly(text, name, options)]
    if pvgis.is_pvgis(text):
        return [pvgis.read_pvgis(text, name, options)]
    text = pvgis.with_iso_stamps(text)
    separator, rows = split_head(text)
    if jma.is_jma(rows):
        return jma.read_jma(text, name, options)
    if epw.is_epw(rows):
        return [epw.read_epw(text, name, separator, rows, options)]
    if open_meteo.is_open_meteo(rows):
        return [open_meteo.read_open_meteo(text, name, separator, rows, options)]
    if nrel.is_nrel(rows):
        return [nrel.read_nrel(text, name, separator, rows, options)]
    if toa5.is_toa5(rows):
        return [toa5.read_toa5(text, name, separator, rows, options)]
    table = read_table(text, name)
    if noaa_hourly.is_lcd(table):
        return [noaa_hourly.read_lcd(table, options)]
    if noaa_hourly.is_isd_lite(table):
        return [noaa_hourly.read_isd_lite(table, options)]
    if ghcn.is_long(table):
        return [ghcn.read_long(table, options)]
    if ghcn.is_wide(table):
        return [ghcn.read_wide(table, text, options)]
    if dwd.is_dwd(table):
        return [dwd.read_dwd(table, options)]
    if ecad.is_ecad(table):
        return [ecad.read_ecad(table, text, options)]
    if meteostat.is_meteostat(table, options):
        return [meteostat.read_meteostat(table, options)]
    return [read_general(table, options)]


def _without_line_quotes(text: str) -> str:
    """Return a text without the quotes around its whole lines, if it has them.

    A spreadsheet that did not know the separator saves each whole line as one quoted cell.
    """
    lines = [line for line in head_lines(text) if line][-20:-1]
    if not lines or not all(_QUOTED_LINE.fullmatch(line) for line in lines):
        return text
    return _QUOTED_LINE.sub(lambda line: line[1].replace('""', '"'), text)


def _read_workbook(content: Content, options: ReadOptions) -> list[Readings]:
    """Return the readings of the sheet that the user names, or else of the workbook's one sheet of data."""
    texts = sheet_texts(content)
    if options.sheet is not None:
        named = {title: text for title, text in texts.items() if fold(title) == fold(options.sheet)}
        if not named:
            raise ClimateError(
                Message(
                    "weather.no-such-sheet",
                    '{file} has no sheet "{sheet}": set sheet (--sheet) to one of {sheets}.',
                    file=content.name,
                    sheet=options.sheet,
                    sheets=list(texts),
                )
            )
        texts = named
    # Notes are short, and hold few numbers.
    digit_counts = {title: sum(map(text.count, "0123456789")) for title, text in texts.items()}
    fewest_digits = min(200, max(digit_counts.values()) / 2)
    data_sheets = [title for title, count in digit_counts.items() if count >= fewest_digits]
    if len(data_sheets) > 1:
        raise ClimateError(
            Message(
                "weather.several-sheets",
                "{file} has several sheets of data: set sheet (--sheet) to one of {sheets}.",
                file=content.name,
                sheets=data_sheets,
            )
        )
    sheet = data_sheets[0]
    name = content.name
    if len(texts) > 1:
        name = Message("weather.sheet", "{file}, sheet {sheet}", file=content.name, sheet=sheet)
    return _read_text(texts[sheet], name, options)
