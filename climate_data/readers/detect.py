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
from climate_data.readers.options import ReadOptions, option
from climate_data.readers.readings import Readings
from climate_data.tables.cells import fold
from climate_data.tables.files import Content
from climate_data.tables.layout import head_lines, split_head
from climate_data.tables.table import read_table
from climate_data.tables.text import decode_text
from climate_data.tables.workbook import sheet_texts

_NETCDF_MARKS = (b"CDF\x01", b"CDF\x02", b"\x89HDF")
_QUOTED_LINE = re.compile(r'^"((?:[^"\n]|"")*+)"$', re.MULTILINE)
_OTHER_FORMATS = {
    b"CDF\x05": "is 64-bit NetCDF (CDF-5): convert it to NetCDF-4.",
    b"GRIB": "is GRIB: download it as NetCDF.",
    b"%PDF": "is a PDF: download the data as CSV.",
}


def read_content(content: Content, options: ReadOptions) -> list[Readings]:
    if content.raw.startswith(_NETCDF_MARKS):
        # Only NetCDF files need xarray, which is slow to import.
        from climate_data.readers.formats.netcdf import read_netcdf

        return [read_netcdf(content, options)]
    if problem := _OTHER_FORMATS.get(content.raw[:4]):
        raise ClimateError(f"{content.name} {problem}")
    if content.is_workbook:
        parts = _read_workbook(content, options)
        for part in parts:
            part.options_used.add("sheet")
        return parts
    return _read_text(decode_text(content.raw, content.name), content.name, options)


def _read_text(text: str, name: str, options: ReadOptions) -> list[Readings]:
    if text[:200].lstrip().startswith(("<!", "<?", "<html", "<HTML", "{", "[{")):
        raise ClimateError(f"{name} is a web page, XML or JSON, not a table: download the data as CSV.")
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
    """A spreadsheet that did not know the separator saves each whole line as one quoted cell."""
    lines = [line for line in head_lines(text) if line][-20:-1]
    if not lines or not all(_QUOTED_LINE.fullmatch(line) for line in lines):
        return text
    return _QUOTED_LINE.sub(lambda line: line[1].replace('""', '"'), text)


def _read_workbook(content: Content, options: ReadOptions) -> list[Readings]:
    texts = sheet_texts(content)
    if options.sheet is not None:
        chosen = {title: text for title, text in texts.items() if fold(title) == fold(options.sheet)}
        if not chosen:
            raise ClimateError(
                f'{content.name} has no sheet "{options.sheet}": set {option("sheet")} to one of {", ".join(texts)}.'
            )
        texts = chosen
    # Notes are short, and hold few numbers.
    digits = {title: sum(map(text.count, "0123456789")) for title, text in texts.items()}
    tables = [title for title in texts if digits[title] >= min(200, max(digits.values()) / 2)]
    if len(tables) > 1:
        raise ClimateError(
            f"{content.name} has several sheets of data: set {option('sheet')} to one of {', '.join(tables)}."
        )
    name = content.name if len(texts) == 1 else f"{content.name}, sheet {tables[0]}"
    return _read_text(texts[tables[0]], name, options)
