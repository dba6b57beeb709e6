"""Weighed trucks from a table."""

import re

import numpy as np

from climate_data.tables.numeric import NumericTable
from scenarios.errors import ScenarioError, located
from scenarios.load_files.headings import Remarks, is_time, names_row_numbers
from simulate.traffic.measured.units import KN_PER, METRES_PER, plain
from simulate.traffic.road.fleet import Fleet

_NOT_AN_AXLE = re.compile(r"lane|direction|speed|gross|gvw|total|class|type|length|axles|vehicle|year|month|day")


def _numbered(table: NumericTable, name: str, stem: str, units: dict[str, float]) -> dict[str, str]:
    """The columns stem_1_unit, stem_2_unit and so on in order, each with its unit."""
    found: dict[int, tuple[str, str]] = {}
    numbers = set()
    for column in table.columns:
        words = re.findall(r"[a-z]+|\d+", plain(table.labels[column]))
        if len(words) < 2 or words[0] != stem or not words[1].isdigit():
            continue
        numbers.add(number := int(words[1]))
        # A row of units under the heading may say the unit again.
        if len(set(words[2:])) == 1 and words[2] in units:
            if number in found:
                raise ScenarioError(f"{name} has two columns for {stem} {number}; remove one")
            found[number] = column, words[2]
    for number in range(1, max(len(numbers), 1) + 1):
        if number not in found and (numbers or stem == "axle"):
            raise ScenarioError(
                f"{name} has no column such as {stem}_{number}_{next(iter(units))} among {', '.join(table.columns)}; "
                "head its columns axle_1_kn, axle_2_kn, ... and spacing_1_m, ..., each with its unit"
            )
    return dict(found[number] for number in sorted(found))


def read_weighings(table: NumericTable, name: str, remarks: Remarks) -> Fleet:
    axles, spacings = _numbered(table, name, "axle", KN_PER), _numbered(table, name, "spacing", METRES_PER)
    if len(spacings) != len(axles) - 1:
        raise ScenarioError(
            f"{name} has {len(axles)} columns of axle loads and {len(spacings)} of spacings; "
            "give one fewer of spacing_1_m, spacing_2_m, ... than of axles"
        )
    used, factors = axles | spacings, KN_PER | METRES_PER
    values = np.column_stack([table.numbers(column) * factors[unit] for column, unit in used.items()])
    with located(name):
        fleet = Fleet.of_weighings(values[:, : len(axles)], values[:, len(axles) :], table.line_numbers)
    conversions = [
        f" 1 {unit} is {factors[unit]:g} {'kN' if unit in KN_PER else 'm'}."
        for unit in sorted(set(used.values()) - {"kn", "m"})
    ]
    unused = [column for column in table.columns if column not in used]
    if unknown := [
        column
        for column in unused
        if column in table.numeric_columns
        and not (_NOT_AN_AXLE.search(plain(column)) or is_time(column) or names_row_numbers(column))
    ]:
        remarks.warnings.append(
            f"{name}: check that the unused columns {', '.join(unknown)} hold no axle and no count of trucks."
        )
    remarks.assumptions.append(
        f"{name}: each of the {len(values):,} rows is one truck, from the columns {', '.join(used)}."
        + "".join(conversions)
        + (f" Not used: {', '.join(unused)}." if unused else "")
    )
    return fleet
