"""A table's sun and wind: read where the unit is known, and otherwise said to be left out."""

import numpy as np

from climate_data.readers import headers
from climate_data.readers.columns import named_column
from climate_data.readers.options import ReadOptions, option
from climate_data.readers.readings import DAY_S, MJ_M2_DAY_PER_W_M2, Readings
from climate_data.readers.units import add_column
from climate_data.tables.cells import fold
from climate_data.tables.table import Table


def add_sun_and_wind(
    readings: Readings, table: Table, options: ReadOptions, sun_names: tuple[str, ...], wind_scales: dict[str, float]
) -> None:
    """The names and scales are those of `Conventions`, for columns that state no unit."""
    labels = [table.label(column) for column in range(len(table.columns))]
    sun, wind = named_column(table, options, "radiation_column"), named_column(table, options, "wind_column")
    suns = (sun, table.find(*sun_names), *(c for c, label in enumerate(labels) if headers.is_radiation(label)))
    winds = (wind, table.find(*wind_scales), *(c for c, label in enumerate(labels) if headers.is_wind(label)))
    sun, wind = (next((column for column in found if column is not None), None) for found in (suns, winds))
    if sun is not None:
        add_radiation(readings, table, sun)
    if wind is not None:
        scale = headers.wind_scale(labels[wind]) or wind_scales.get(fold(table.columns[wind]), 1)
        add_column(readings, "wind_m_s", table, wind, scale)
    sun_unit = "MJ/m2" if readings.resolution == "daily" else "W/m2"
    for kind, used, key, meaning in (
        ("sun", sun, "radiation_column", f"global radiation on the horizontal (in {sun_unit}"),
        ("wind", wind, "wind_column", "the mean wind speed (in m/s"),
    ):
        unused = [c for c, label in enumerate(labels) if used is None and headers.sun_or_wind(label) == kind]
        if names := [table.columns[column] for column in unused if table.frame[column].notna().any()]:
            remedy = f"set {option(key)} to a column of {meaning}, unless its heading gives a unit)"
            readings.omit(kind, ", ".join(names[:3]), remedy)


def add_radiation(readings: Readings, table: Table, column: int) -> None:
    daily = readings.resolution == "daily"
    # A sum is over the step between readings.
    step_s = DAY_S if daily else float(np.median(np.diff(np.unique(readings.stamps.clock)).astype(np.int64)))
    w_m2 = headers.radiation_scale(table.label(column), step_s)
    if daily:
        add_column(readings, "radiation_mj_m2", table, column, w_m2 * MJ_M2_DAY_PER_W_M2 if w_m2 else 1)
    else:
        add_column(readings, "radiation_w_m2", table, column, w_m2 or 1)
