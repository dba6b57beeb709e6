"""A histogram of stress ranges from a table."""

import re

import numpy as np

from climate_data.tables.numeric import NumericTable
from scenarios.errors import ScenarioError, located
from scenarios.load_files.account import account_for
from scenarios.load_files.headings import refuse_mixed_gauges, sentences, unit_in
from scenarios.load_files.histogram_lists import read_list
from scenarios.load_files.histogram_matrix import is_matrix, read_matrix
from scenarios.load_files.histogram_period import confirm_period
from scenarios.load_files.histogram_rows import HistogramRows
from simulate.facts.findings import Findings, about
from simulate.facts.messages import Message
from simulate.facts.questions import Question
from simulate.traffic.measured.histogram import PERIOD, Histogram
from simulate.traffic.measured.units import UNIT, Unit, conversion_assumption, mpa_per_unit, plain, stated_in
from simulate.traffic.pulses import Bins

_AMPLITUDE = re.compile(r"amplitude|\bampl?\b|振幅|half.range|\b[σs] ?a(lt)?\b|alternating|±|\+/-|(δ[σsε]|range) ?/ ?2")
# These are ranges, though they have the word for an amplitude in them.
_WHOLE_AMPLITUDE = re.compile(r"[全両複]振幅|(double|full|total|peak.to.peak|p-p) amplitude|amplitude \(?p-p")
_AMPLITUDE_IN_TITLE = re.compile(r"(?<!variable.)(?<!constant.)amplitude|(?<![変定])(?<!変動)振幅|half.range")
_SAYS_RANGE = re.compile(r"range|範囲|δ[σsε]")
_CLASS_BOUNDS = Question(
    id="class-bounds",
    text=Message(
        "question.class-bounds",
        "Are the histogram's ranges the lower bounds of classes? They rise in equal steps from 0, which has cycles. "
        "Write the classes, such as 0-10, or remove the row of 0 if the ranges are as they stand.",
    ),
    assumed=Message("assumed.class-bounds", "ranges that are not the lower bounds of classes"),
    keys=("file", "upper_column"),
)


def read_histogram(table: NumericTable, name: str, load: Histogram, findings: Findings) -> Bins:
    """Return the ranges in MPa and their counts from the table of the file `name`, and record how they were read."""
    refuse_mixed_gauges(table, name)
    is_named = load.range_column is not None or load.count_column is not None
    if load.count_column is None and is_matrix(table):
        rows = read_matrix(table, name)
    else:
        rows = read_list(table, name, load, findings)
    with located(name):
        _refuse_amplitudes(rows.range_headings, table.title_lines)
        unit = _shared_unit(table, rows, load.unit)
        bins = _in_mpa(rows, mpa_per_unit(unit, load.modulus_mpa))
        file_gives_period = confirm_period(load, rows.count_heading, rows.summed_days, table.title_lines)

    findings.assume(about(name, sentences(*rows.remarks, conversion_assumption(unit, load.modulus_mpa))))
    account_for(
        table,
        name,
        findings,
        used=rows.used_columns,
        keys=["range_column", "count_column"],
        is_named=is_named,
        harmless=rows.harmless_columns,
    )
    if bins.means_mpa is not None:
        findings.extend(_findings_on_means(bins).about(name))
    if unit is None:
        findings.ask(UNIT)
    if not load.has_period and not file_gives_period:
        findings.ask(PERIOD)
    if _may_be_lower_bounds(bins):
        findings.ask(_CLASS_BOUNDS)
    return bins


def _may_be_lower_bounds(bins: Bins) -> bool:
    """Return whether single ranges rise by multiples of one step from a range of 0 that has cycles."""
    ranges_mpa = np.unique(bins.ranges_mpa)
    if bins.widths_mpa is not None or ranges_mpa.size < 2 or not bins.counts[bins.ranges_mpa == 0].any():
        return False
    steps = ranges_mpa / np.diff(ranges_mpa).min()
    return bool(np.allclose(steps, steps.round(), atol=0.05))


def _in_mpa(rows: HistogramRows, mpa_each: float) -> Bins:
    """Return a file's rows as stress, where 1 of the file's unit is `mpa_each`."""
    means_mpa = None if rows.means is None else rows.means * mpa_each
    widths_mpa = None
    if rows.class_widths is not None and rows.class_widths.any():
        widths_mpa = rows.class_widths * mpa_each
    return Bins(rows.ranges * mpa_each, rows.counts, means_mpa, widths_mpa)


def _findings_on_means(bins: Bins) -> Findings:
    """Return what the means were taken for, and a warning if no cycle comes near the unloaded state."""
    findings = Findings()
    assumption = Message(
        "histogram.means-are-live",
        "The means are taken as live stress, which is zero without traffic. "
        "Trials on the event engine do not use them.",
    )
    findings.assume(assumption)
    cycles = bins.cycles()
    lowest_mpa = float(np.min(cycles.means - cycles.ranges / 2))
    highest_mpa = float(np.max(cycles.means + cycles.ranges / 2))
    gap_mpa = max(lowest_mpa, -highest_mpa)
    if gap_mpa > 0.1 * (highest_mpa - lowest_mpa):
        warning = Message(
            "histogram.never-unloaded",
            "The cycles lie between {lowest_mpa:.4g} and {highest_mpa:.4g} MPa, and never come near zero. "
            "If the means include dead stress or the gauge's own zero, subtract that from them.",
            lowest_mpa=lowest_mpa,
            highest_mpa=highest_mpa,
        )
        findings.warn(warning)
    return findings


def _refuse_amplitudes(headings: list[str], title_lines: list[str]) -> None:
    """Refuse headings that speak of amplitudes, and a title that does so above headings that do not say "range"."""
    # What follows "range of" is only the name of the gauge.
    texts = [_WHOLE_AMPLITUDE.sub("range", plain(heading).partition("range of ")[0]) for heading in headings]
    amplitudes = [heading for heading, text in zip(headings, texts, strict=True) if _AMPLITUDE.search(text)]
    if not any(_SAYS_RANGE.search(text) for text in [*texts, *map(plain, headings)]):
        for line in title_lines:
            if _AMPLITUDE_IN_TITLE.search(_WHOLE_AMPLITUDE.sub("", plain(line))):
                amplitudes.append(line)
    if amplitudes:
        cause = Message(
            "histogram.amplitudes",
            '"{heading}" speaks of amplitudes; give ranges, which are twice as large, under the heading "range"',
            heading=amplitudes[0],
        )
        raise ScenarioError(cause)


def _shared_unit(table: NumericTable, rows: HistogramRows, given: Unit | None) -> Unit | None:
    """Return the one unit that the headings or the user state; None if there is none. Two units are refused."""
    headings = [*rows.range_headings, rows.mean_heading]
    # One heading may give the unit for those beside it.
    with_units = [heading for heading in headings if stated_in(heading).unit]
    other_quantities = [heading for heading in headings if stated_in(heading).quantity == "other"]
    units = {unit_in(table, heading, given) for heading in other_quantities + (with_units or rows.range_headings)}
    if len(units) > 1:
        cause = Message("histogram.two-units", "the columns of stress have different units; give them all in one")
        raise ScenarioError(cause)
    return units.pop()
