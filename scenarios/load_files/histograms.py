"""A histogram of stress ranges from a table."""

import re

import numpy as np

from climate_data.tables.numeric import NumericTable
from scenarios.errors import ScenarioError, located
from scenarios.load_files.classes import Classes, class_middles, heading_with_units, holds_classes, read_classes
from scenarios.load_files.headings import complete, quoted, refuse_mixed_gauges, sentences, unit_in
from scenarios.load_files.histogram_columns import histogram_columns
from scenarios.load_files.histogram_counts import read_counts
from simulate.facts.findings import Findings, about
from simulate.facts.messages import Message
from simulate.traffic.measured.histogram import Histogram
from simulate.traffic.measured.units import Unit, conversion_assumption, mpa_per_unit, plain
from simulate.traffic.pulses import Bins

_AMPLITUDE = re.compile(r"amplitude|\bampl?\b|振幅|half.range|\b[σs] ?a(lt)?\b|alternating|±|\+/-|(δ[σsε]|range) ?/ ?2")
_EXCEEDING = re.compile("exceed|超過|[>≥]|or more|above")


def read_histogram(table: NumericTable, name: str, load: Histogram, findings: Findings) -> Bins:
    """Return the ranges in MPa and their counts from the table of the file `name`, and record how they were read."""
    refuse_mixed_gauges(table, name)
    columns = histogram_columns(table, name, load, findings)
    headings = [table.labels[column] for column in columns.ranges]
    if holds_classes(table, columns.ranges[0]):
        headings[0] = heading_with_units(table, columns.ranges[0])

    classes = _classes(table, name, columns.ranges)
    if classes is None:
        ranges = complete(table, name, columns.ranges[0])
        counts = read_counts(table, name, columns.counts, ranges, load)
        source = Message("histogram.ranges-column", 'The ranges are the column "{heading}".', heading=headings[0])
        if _EXCEEDING.search(plain(table.labels[columns.counts])):
            warning = Message(
                "histogram.exceedances-understated",
                "cycles that exceed a range were given that range, which understates them; give classes.",
            )
            findings.warn(about(name, warning))
    else:
        counts = read_counts(table, name, columns.counts, classes.lower, load)
        ranges = class_middles(table, name, classes, counts.cycles)
        source = Message(
            "histogram.class-middles",
            "The ranges are the middles of the classes in {headings:and}.",
            headings=quoted(headings),
        )

    with located(name):
        _refuse_amplitudes(headings)
        unit = _shared_unit(table, headings, load.unit)
        bins = Bins(ranges * mpa_per_unit(unit, load.modulus_mpa), counts.cycles)
    conversion = conversion_assumption(unit, load.modulus_mpa)
    findings.assume(about(name, sentences(source, conversion, *counts.assumptions)))
    return bins


def _classes(table: NumericTable, name: str, columns: list[str]) -> Classes | None:
    """Return the classes in one column, or between two columns of bounds. None for one column of plain ranges."""
    if holds_classes(table, columns[0]):
        return read_classes(table, name, columns[0])
    if len(columns) == 1:
        return None
    lower = complete(table, name, columns[0])
    # An empty upper bound leaves the class open.
    upper = np.nan_to_num(table.numbers(columns[1]), nan=np.inf)
    return Classes(lower, upper)


def _refuse_amplitudes(headings: list[str]) -> None:
    """Refuse headings that speak of amplitudes. What follows "range of" is only the name of the gauge."""
    for heading in headings:
        before_gauge_name = plain(heading).partition("range of ")[0]
        if _AMPLITUDE.search(before_gauge_name):
            cause = Message(
                "histogram.amplitudes",
                '"{heading}" holds amplitudes; give ranges, which are twice as large',
                heading=heading,
            )
            raise ScenarioError(cause)


def _shared_unit(table: NumericTable, headings: list[str], given: Unit | None) -> Unit | None:
    """Return the one unit that these headings or the user state; None if there is none. Two units are refused."""
    units = {unit_in(table, heading, given) for heading in headings} - {None}
    if len(units) > 1:
        raise ScenarioError(Message("histogram.two-units", "the two bounds have different units; give both in one"))
    return next(iter(units), None)
