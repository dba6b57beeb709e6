"""Temperatures in degrees C, whatever the file used, with its marks for missing and doubtful values."""

import re

import numpy as np

from climate_data.arrays import BoolArray, FloatArray
from climate_data.errors import ClimateError
from climate_data.readers.options import Unit
from climate_data.readers.readings import TEMPERATURES, Readings
from climate_data.tables.cells import kind_of
from climate_data.tables.table import Table
from simulate.facts.messages import Message

# For air, just beyond the records of the WMO's archive of extremes, -89.2 and 56.7 C. Dark steel in the sun
# runs some tens of degrees above the air.
LOWEST_C = -90.0
HIGHEST_C = {"air": 60.0, "steel": 100.0}
_IF_STEEL = Message(
    "weather.if-steel",
    'If it is the steel\'s temperature, head the column "steel", or set [member_temperature] model = "measured".',
)

_SCALE_AND_ZERO: dict[Unit, tuple[float, float]] = {"C": (1, 0), "F": (1.8, 32), "K": (1, 273.15), "0.1C": (10, 0)}
_MISSING_CODES = (-9999.9, -9999, -9900, -999.9, -999, 999.9, 9999, 9999.9, 99999, -32768, 32767)
# JMA's page symbols: ")" and "*" leave a value usable; "]" and "#" do not.
_SYMBOLS = re.compile(r"(?<=\d) ?[)\]#*][ )\]#*]*$|^#$")
_DOUBTFUL = re.compile(r"[\]#］＃]")
_TYPED_UNIT = re.compile(r"(?<=\d) ?°([cf]?)$")


def without_missing_codes(values: FloatArray) -> FloatArray:
    """Return the values with NaN in place of codes such as -999."""
    return np.where(np.isin(values, _MISSING_CODES), np.nan, values)


def has_decimals(values: FloatArray) -> bool:
    """Return whether any finite value is not a whole number."""
    return bool((values[np.isfinite(values)] % 1).any())


def read_values(table: Table, column: int) -> tuple[FloatArray, BoolArray]:
    """Return a column's numbers, NaN where missing, and which of them carry a symbol for doubtful."""
    values = without_missing_codes(table.numbers(column, _bare_number))
    if table.is_plain(column):
        return values, np.zeros(len(values), dtype=bool)
    cell_of_row, cells = table.distinct(column)
    is_doubtful = np.array([_DOUBTFUL.search(cell) is not None for cell in cells])
    return values, is_doubtful[cell_of_row]


def _bare_number(cell: str) -> str:
    """Return a folded cell without the symbols or the unit after its number. A mark for missing gives no text."""
    if cell == "m" or kind_of(cell) == "missing":
        return ""
    return _TYPED_UNIT.sub("", _SYMBOLS.sub("", cell))


def typed_unit(table: Table, column: int) -> Unit | None:
    """Return the unit of a column whose cells are like 12.5 °C, or None."""
    first_cells = "".join(row[column] for row in table.layout.body if column < len(row)).upper()
    if re.search("°F|℉", first_cells):
        return "F"
    if re.search("°C|℃", first_cells):
        return "C"
    return None


def add_column(readings: Readings, quantity: str, table: Table, column: int, scale: float = 1.0) -> None:
    """Add a column's numbers, times `scale`, to the readings. Those marked as doubtful are dropped."""
    values, is_doubtful = read_values(table, column)
    readings.values[quantity] = values * scale
    readings.drop(quantity, is_doubtful)


def convert_to_celsius(readings: Readings, stated: dict[str, Unit | None], given: Unit | None) -> None:
    """Convert the readings' temperatures to °C, and drop those that are impossible.

    A quantity's unit is the one that the file `stated`, or else the one `given` by the user, or else a likely one.
    """
    quantities = [quantity for quantity in TEMPERATURES if quantity in readings.values]
    if not quantities:
        return
    stated_units = [unit for unit in stated.values() if unit]
    if given:
        _check_given_unit(readings.name, stated_units, given)
        unstated_unit = given
    elif stated_units:
        unstated_unit = stated_units[0]
    else:
        unstated_unit = _likely_unit(readings, quantities)
    for quantity in quantities:
        _convert(readings, quantity, stated.get(quantity) or unstated_unit)


def _check_given_unit(file: str, stated_units: list[Unit], given: Unit) -> None:
    """Refuse a unit from the user that contradicts the file. Tenths of a degree C agree with C."""
    for unit in stated_units:
        if unit != given and (unit, given) != ("0.1C", "C"):
            raise ClimateError(
                Message(
                    "weather.other-unit",
                    "{file} has its temperatures in {stated}, not {given}: leave out unit (--unit).",
                    file=file,
                    stated=unit,
                    given=given,
                )
            )


def _convert(readings: Readings, quantity: str, unit: Unit) -> None:
    """Convert one quantity to °C. A few impossible values are dropped, and many are refused as a wrong unit."""
    values = readings.values[quantity]
    if unit != "0.1C":
        values = np.where(np.isin(values, (-99, -99.9)), np.nan, values)
    scale, zero = _SCALE_AND_ZERO[unit]
    celsius = (values - zero) / scale
    readings.values[quantity] = celsius
    highest_c = HIGHEST_C[readings.medium]
    # 99.9 is a code for missing.
    is_impossible = (celsius < LOWEST_C) | (celsius > highest_c) | (celsius == 99.9)
    hot_values_c = np.unique(celsius[(celsius > highest_c) & (celsius < 99)])
    looks_like_steel = len(hot_values_c) > 1
    if _too_many(values, is_impossible, share=0.05):
        raise ClimateError(_wrong_unit(readings, values, unit, looks_like_steel))
    if looks_like_steel:
        readings.findings.warn(
            Message(
                "weather.too-hot-for-air",
                "{file} has readings up to {highest_c:.1f} C, too hot for air. {remedy}",
                file=readings.name,
                highest_c=hot_values_c.max(),
                remedy=_IF_STEEL,
            )
        )
    reason = Message(
        "weather.out-of-range", "outside {lowest_c:.0f} to {highest_c:.0f} °C", lowest_c=LOWEST_C, highest_c=highest_c
    )
    readings.drop(quantity, is_impossible, reason)


def _wrong_unit(readings: Readings, values: FloatArray, unit: Unit, looks_like_steel: bool) -> Message:
    """Return the cause for refusing values that cannot be temperatures in this unit."""
    if readings.of_steel:
        return Message(
            "weather.impossible-for-steel",
            "{file} has temperatures from {lowest:g} to {highest:g}, which cannot be steel in {unit}: "
            "check the column, and set unit (--unit) to C, F, K or 0.1C.",
            file=readings.name,
            lowest=np.nanmin(values),
            highest=np.nanmax(values),
            unit=unit,
        )
    cause = Message(
        "weather.impossible-for-air",
        "{file} has temperatures from {lowest:g} to {highest:g}, which cannot be air in {unit}: "
        "check the column, and set unit (--unit) to C, F, K or 0.1C.",
        file=readings.name,
        lowest=np.nanmin(values),
        highest=np.nanmax(values),
        unit=unit,
    )
    if looks_like_steel:
        return Message("weather.impossible-unless-steel", "{remarks:sentences}", remarks=[cause, _IF_STEEL])
    return cause


def _too_many(values: FloatArray, is_odd: BoolArray, share: float) -> bool:
    """Return whether the odd values suggest a wrong unit: they are all there is, or are varied and exceed `share`.

    A wrong unit makes many different values odd; a code for missing makes one.
    """
    known_count = np.count_nonzero(~np.isnan(values))
    odd_count = int(is_odd.sum())
    are_varied = len(np.unique(values[is_odd])) > 3
    are_all_odd = 0 < odd_count == known_count
    return bool(are_all_odd or (are_varied and odd_count > share * known_count))


def _likely_unit(readings: Readings, quantities: list[str]) -> Unit:
    """Return C or K for temperatures that state no unit, and record that. Values that could be in F are refused."""
    values = np.concatenate([readings.values[quantity] for quantity in quantities])
    values = values[np.isfinite(values) & ~np.isin(values, (-99, -99.9, 99.9))]
    if not len(values):
        return "C"
    low, median, high = np.quantile(values, [0.02, 0.5, 0.98])
    unit: Unit = "K" if low > 180 and high < 335 else "C"
    if unit == "C" and (median > 36 or _too_many(values, values > 48, share=0.01)):
        raise ClimateError(_doubtful_unit(readings, float(values.max())))
    readings.findings.assume(
        Message(
            "weather.unit-assumed",
            "{file} does not state its unit: {unit} was assumed, and unit (--unit) sets another.",
            file=readings.name,
            unit=unit,
        )
    )
    return unit


def _doubtful_unit(readings: Readings, highest: float) -> Message:
    """Return the cause for refusing high values that state no unit."""
    if readings.of_steel:
        return Message(
            "weather.could-be-fahrenheit",
            "{file} does not state its unit, and values up to {highest:g} could be in F: "
            "set unit (--unit) to F, C or 0.1C (tenths).",
            file=readings.name,
            highest=highest,
        )
    return Message(
        "weather.too-high-for-celsius",
        "{file} does not state its unit, and values up to {highest:g} look too high for C: "
        "set unit (--unit) to F, C or 0.1C (tenths).",
        file=readings.name,
        highest=highest,
    )
