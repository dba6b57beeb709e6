"""A table's sun and wind: read where the unit is known, and otherwise said to be left out."""

from collections.abc import Callable

import numpy as np

from climate_data.readers import headers
from climate_data.readers.columns import named_column
from climate_data.readers.options import ReadOptions
from climate_data.readers.readings import DAY_S, MJ_M2_DAY_PER_W_M2, Readings
from climate_data.readers.units import add_column
from climate_data.tables.cells import fold
from climate_data.tables.table import Table
from simulate.facts.messages import Message

_MOST_NAMED = 3


def add_sun(readings: Readings, table: Table, options: ReadOptions, publishers_names: tuple[str, ...]) -> None:
    """Add a table's global radiation to the readings, or record which columns about the sun were not used."""
    column = named_column(table, options, "radiation_column")
    if column is None:
        column = _known_column(table, publishers_names, headers.is_radiation)
    if column is not None:
        add_radiation(readings, table, column)
        return
    unused = _columns_about(table, "sun")
    if unused:
        readings.assume(
            Message(
                "weather.sun-not-used",
                "the sun in {columns} was not used: set radiation_column (--radiation-column) to a column of "
                "global radiation on the horizontal (in {unit}, unless its heading gives a unit).",
                columns=unused,
                unit="MJ/m2" if readings.resolution == "daily" else "W/m2",
            )
        )


def add_wind(readings: Readings, table: Table, options: ReadOptions, publishers_scales: dict[str, float]) -> None:
    """Add a table's mean wind speed to the readings, or record which columns about the wind were not used.

    `publishers_scales` has the m/s per unit of columns that state no unit, by their names.
    """
    column = named_column(table, options, "wind_column")
    if column is None:
        column = _known_column(table, tuple(publishers_scales), headers.is_wind)
    if column is not None:
        unstated_scale = publishers_scales.get(fold(table.columns[column]), 1)
        add_column(readings, "wind_m_s", table, column, headers.wind_scale(table.label(column)) or unstated_scale)
        return
    unused = _columns_about(table, "wind")
    if unused:
        readings.assume(
            Message(
                "weather.wind-not-used",
                "the wind in {columns} was not used: set wind_column (--wind-column) to a column of "
                "the mean wind speed (in m/s, unless its heading gives a unit).",
                columns=unused,
            )
        )


def add_radiation(readings: Readings, table: Table, column: int) -> None:
    """Add a column of radiation as MJ/m² a day or as W/m². A column that states no unit is taken to be in that one."""
    label = table.label(column)
    if readings.resolution == "daily":
        w_m2_per_unit = headers.radiation_scale(label, DAY_S)
        mj_m2_per_unit = w_m2_per_unit * MJ_M2_DAY_PER_W_M2 if w_m2_per_unit else 1
        add_column(readings, "radiation_mj_m2", table, column, mj_m2_per_unit)
        return
    # A sum is over the step between readings.
    steps_s = np.diff(np.unique(readings.stamps.clock)).astype(np.int64)
    w_m2_per_unit = headers.radiation_scale(label, float(np.median(steps_s)))
    add_column(readings, "radiation_w_m2", table, column, w_m2_per_unit or 1)


def _known_column(table: Table, publishers_names: tuple[str, ...], suits: Callable[[str], bool]) -> int | None:
    """Return the column that the publisher names, or else the first whose label suits, or None."""
    column = table.find(*publishers_names)
    if column is not None:
        return column
    return next((column for column in range(len(table.columns)) if suits(table.label(column))), None)


def _columns_about(table: Table, subject: headers.SunOrWind) -> list[str]:
    """Return the names of the first few columns that have values and seem to be about the sun, or the wind."""
    names = [
        name
        for column, name in enumerate(table.columns)
        if headers.sun_or_wind(table.label(column)) == subject and table.frame[column].notna().any()
    ]
    return names[:_MOST_NAMED]
