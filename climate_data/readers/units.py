"""Temperatures in degrees C, whatever the file used, with its marks for missing and doubtful values."""

import re

import numpy as np

from climate_data.arrays import BoolArray, FloatArray
from climate_data.errors import ClimateError
from climate_data.readers.options import Unit, option
from climate_data.readers.readings import TEMPERATURES, Readings
from climate_data.tables.cells import kind_of
from climate_data.tables.table import Table

# For air, just beyond the records of the WMO's archive of extremes, -89.2 and 56.7 C. Dark steel in the sun
# runs some tens of degrees above the air.
LOWEST_C, HIGHEST_C = -90.0, {"air": 60.0, "steel": 100.0}
_IF_STEEL = (
    'If it is the steel\'s temperature, head the column "steel", or set [member_temperature] model = "measured".'
)

_SCALE_AND_ZERO: dict[Unit, tuple[float, float]] = {"C": (1, 0), "F": (1.8, 32), "K": (1, 273.15), "0.1C": (10, 0)}
_MISSING_CODES = (-9999.9, -9999, -9900, -999.9, -999, 999.9, 9999, 9999.9, 99999, -32768, 32767)
# JMA's page symbols: ")" and "*" leave a value usable; "]" and "#" do not.
_SYMBOLS = re.compile(r"(?<=\d) ?[)\]#*][ )\]#*]*$|^#$")
_TYPED_UNIT = re.compile(r"(?<=\d) ?°([cf]?)$")


def without_missing_codes(values: FloatArray) -> FloatArray:
    return np.where(np.isin(values, _MISSING_CODES), np.nan, values)


def read_values(table: Table, column: int) -> tuple[FloatArray, BoolArray]:
    """A column's numbers, and which of them carry a symbol for doubtful."""

    def bare(text: str) -> str:
        return "" if text == "m" or kind_of(text) == "missing" else _SYMBOLS.sub("", text)

    values = without_missing_codes(table.numbers(column, lambda text: _TYPED_UNIT.sub("", bare(text))))
    if table.is_plain(column):
        return values, np.zeros(len(values), dtype=bool)
    codes, cells = table.distinct(column)
    return values, np.array([bool(re.search(r"[\]#］＃]", cell)) for cell in cells])[codes]


def typed_unit(table: Table, column: int) -> Unit | None:
    """The unit of a column whose cells are like 12.5 °C."""
    first = "".join(row[column] for row in table.layout.body if column < len(row)).upper()
    return "F" if re.search("°F|℉", first) else "C" if re.search("°C|℃", first) else None


def add_column(readings: Readings, quantity: str, table: Table, column: int, scale: float = 1.0) -> None:
    values, doubtful = read_values(table, column)
    readings.values[quantity] = values * scale
    readings.drop(quantity, doubtful)


def convert_to_celsius(readings: Readings, stated: dict[str, Unit | None], given: Unit | None) -> None:
    """Convert the temperatures, from the unit that the file states for each or else the one given."""
    quantities = [quantity for quantity in TEMPERATURES if quantity in readings.values]
    if not quantities:
        return
    known = {unit for unit in stated.values() if unit}
    if given and (others := {unit for unit in known if unit != given and (unit, given) != ("0.1C", "C")}):
        raise ClimateError(
            f"{readings.name} has its temperatures in {others.pop()}, not {given}: leave out {option('unit')}."
        )
    fallback = given or (known.pop() if known else _likely_unit(readings, quantities))
    for quantity in quantities:
        unit, values = stated.get(quantity) or fallback, readings.values[quantity]
        if unit != "0.1C":
            values = np.where(np.isin(values, (-99, -99.9)), np.nan, values)
        scale, zero = _SCALE_AND_ZERO[unit]
        celsius = readings.values[quantity] = (values - zero) / scale
        highest_c = HIGHEST_C[readings.medium]
        # 99.9 is a code for missing.
        impossible = (celsius < LOWEST_C) | (celsius > highest_c) | (celsius == 99.9)
        like_steel = len(np.unique(celsius[(celsius > highest_c) & (celsius < 99)])) > 1
        if _too_many(values, impossible, share=0.05):
            raise ClimateError(
                f"{readings.name} has temperatures from {np.nanmin(values):g} to {np.nanmax(values):g}, "
                f"which cannot be {readings.medium} in {unit}: check the column, "
                f"and set {option('unit')} to C, F, K or 0.1C.{f' {_IF_STEEL}' * like_steel}"
            )
        if like_steel:
            readings.warnings.append(
                f"{readings.name} has readings up to {celsius[celsius < 99].max():.1f} C, too hot for air. {_IF_STEEL}"
            )
        readings.drop(quantity, impossible, f"outside {LOWEST_C:.0f} to {highest_c:.0f} °C")


def _too_many(values: FloatArray, odd: BoolArray, share: float) -> bool:
    """A wrong unit makes many different values odd; a code for missing makes one."""
    count = np.count_nonzero(~np.isnan(values))
    different = len(np.unique(values[odd]))
    return bool((different > 3 and odd.sum() > share * count) or (different and odd.sum() == count))


def _likely_unit(readings: Readings, quantities: list[str]) -> Unit:
    values = np.concatenate([readings.values[quantity] for quantity in quantities])
    values = values[np.isfinite(values) & ~np.isin(values, (-99, -99.9, 99.9))]
    if not len(values):
        return "C"
    low, middle, high = np.quantile(values, [0.02, 0.5, 0.98])
    unit: Unit = "K" if low > 180 and high < 335 else "C"
    if unit == "C" and (middle > 36 or _too_many(values, values > 48, share=0.01)):
        doubt = "could be in F" if readings.of_steel else "look too high for C"
        raise ClimateError(
            f"{readings.name} does not state its unit, and values up to {values.max():g} {doubt}: "
            f"set {option('unit')} to F, C or 0.1C (tenths)."
        )
    readings.assumptions.append(
        f"{readings.name} does not state its unit: {unit} was assumed, and {option('unit')} sets another."
    )
    return unit
