"""Weighed trucks from a table."""

import re

import numpy as np

from climate_data.tables.numeric import NumericTable
from scenarios.errors import ScenarioError, located
from scenarios.load_files.headings import is_time, names_row_numbers, sentences
from simulate.facts.findings import Findings, about
from simulate.facts.messages import Message
from simulate.traffic.measured.units import KN_PER, METRES_PER, plain
from simulate.traffic.road.fleet import Fleet

_NOT_AN_AXLE = re.compile(r"lane|direction|speed|gross|gvw|total|class|type|length|axles|vehicle|year|month|day")


def read_weighings(table: NumericTable, name: str, findings: Findings) -> Fleet:
    """Return a fleet with one truck for each row of the table of the file `name`, and record how it was read."""
    axle_units = _numbered_columns(table, name, "axle", KN_PER, at_least=1)
    spacing_units = _numbered_columns(table, name, "spacing", METRES_PER, at_least=0)
    if len(spacing_units) != len(axle_units) - 1:
        cause = Message(
            "weighings.spacings-do-not-fit",
            "{name} has {axles} columns of axle loads and {spacings} of spacings; "
            "give one fewer of spacing_1_m, spacing_2_m, ... than of axles",
            name=name,
            axles=len(axle_units),
            spacings=len(spacing_units),
        )
        raise ScenarioError(cause)
    units = axle_units | spacing_units
    factors = KN_PER | METRES_PER
    values = np.column_stack([table.numbers(column) * factors[unit] for column, unit in units.items()])
    axle_loads_kn = values[:, : len(axle_units)]
    spacings_m = values[:, len(axle_units) :]
    with located(name):
        fleet = Fleet.of_weighings(axle_loads_kn, spacings_m, table.line_numbers)

    unused = [column for column in table.columns if column not in units]
    doubtful = [column for column in unused if _may_be_an_axle(table, column)]
    if doubtful:
        warning = Message(
            "weighings.check-unused",
            "check that the unused columns {columns} hold no axle and no count of trucks.",
            columns=doubtful,
        )
        findings.warn(about(name, warning))
    findings.assume(about(name, _what_was_read(len(values), units, unused)))
    return fleet


def _numbered_columns(
    table: NumericTable, name: str, stem: str, known_units: dict[str, float], *, at_least: int
) -> dict[str, str]:
    """Return the unit of each of the columns stem_1_unit, stem_2_unit and so on, in that order. A gap is refused."""
    by_number: dict[int, tuple[str, str]] = {}
    # Those without a known unit too
    numbers = set()
    for column in table.columns:
        words = re.findall(r"[a-z]+|\d+", plain(table.labels[column]))
        if len(words) < 2 or words[0] != stem or not words[1].isdigit():
            continue
        number = int(words[1])
        numbers.add(number)
        # A row of units under the heading may say the unit again.
        has_known_unit = len(set(words[2:])) == 1 and words[2] in known_units
        if not has_known_unit:
            continue
        if number in by_number:
            cause = Message(
                "weighings.two-columns",
                "{name} has two columns for {heading}; remove one",
                name=name,
                heading=f"{stem}_{number}",
            )
            raise ScenarioError(cause)
        by_number[number] = column, words[2]
    for number in range(1, max(len(numbers), at_least) + 1):
        if number not in by_number:
            usual_unit = next(iter(known_units))
            cause = Message(
                "weighings.column-missing",
                "{name} has no column such as {heading} among {columns}; "
                "head its columns axle_1_kn, axle_2_kn, ... and spacing_1_m, ..., each with its unit",
                name=name,
                heading=f"{stem}_{number}_{usual_unit}",
                columns=table.columns,
            )
            raise ScenarioError(cause)
    return dict(by_number[number] for number in sorted(by_number))


def _may_be_an_axle(table: NumericTable, column: str) -> bool:
    """Return whether a column holds numbers, under a heading that does not say what else they are."""
    is_something_else = _NOT_AN_AXLE.search(plain(column)) or is_time(column) or names_row_numbers(column)
    return column in table.numeric_columns and not is_something_else


def _what_was_read(row_count: int, units: dict[str, str], unused: list[str]) -> Message:
    """Return the assumption that names the columns used, given with their `units`, and the columns left out."""
    source = Message(
        "weighings.columns",
        "Each of the {rows:,} rows is one truck, from the columns {columns}.",
        rows=row_count,
        columns=list(units),
    )
    remarks = [source]
    for unit in sorted(set(units.values()) - {"kn", "m"}):
        if unit in KN_PER:
            remarks.append(Message("weighings.unit-in-kn", "1 {unit} is {kn:g} kN.", unit=unit, kn=KN_PER[unit]))
        else:
            remarks.append(Message("weighings.unit-in-m", "1 {unit} is {m:g} m.", unit=unit, m=METRES_PER[unit]))
    if unused:
        remarks.append(Message("weighings.not-used", "Not used: {columns}.", columns=unused))
    return sentences(*remarks)
