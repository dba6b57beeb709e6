"""A load's gauge record: from its files to live stress, in memory that does not grow with its length."""

from functools import partial
from pathlib import Path

import numpy as np

from scenarios.errors import ScenarioError, located
from scenarios.load_files.gauge_files import MissingRule
from scenarios.load_files.headings import sentences
from scenarios.load_files.record_chart import record_chart
from scenarios.load_files.spool import reading_spool
from scenarios.load_files.survey import Survey
from scenarios.load_files.survey_findings import add_suspects, add_times, fault_sentence, span_warnings
from simulate.facts.findings import Findings, about
from simulate.facts.messages import Message
from simulate.traffic.loads import LoadFiles
from simulate.traffic.measured.drift import drift_assumption
from simulate.traffic.measured.folding import FoldedRecord
from simulate.traffic.measured.records import GaugeRecord
from simulate.traffic.measured.units import UNIT, conversion_assumption, mpa_per_unit
from simulate.traffic.pulses import MAX_RANGE_MPA

# A record of up to this many readings is held whole.
MOST_READINGS_HELD = 500_000
_DROP = 'suspect = "drop"'


def read_gauge_record(names: list[str], folder: Path, load: GaugeRecord, findings: Findings) -> LoadFiles:
    """Return the live stress of a load's files, their length and their chart, and record how they were read."""
    subject = load.file if isinstance(load.file, str) else names[0]
    with reading_spool() as spool:
        survey = Survey(names, folder, load.column, spool)
        unit = survey.unit(load.unit)
        with located(subject):
            # This refuses a missing or idle modulus before the long reading starts.
            mpa_per_unit(unit, load.modulus_mpa)
        survey.read(MissingRule(refuses_empty=load.suspect is None, refuses_words=False, remedy=_DROP))
        rate_hz = survey.rate_hz(load.sample_rate_hz) if load.remove_drift_minutes else None
        left_out = survey.left_out(drops=load.suspect == "drop")
        kept_count = spool.size - left_out.reading_count
        if not kept_count:
            raise ScenarioError(Message("gauge.all-suspect", "no reading is sound; use another gauge"), place=subject)
        pieces = partial(survey.readings, left_out)
        readings = folded = None
        if kept_count <= MOST_READINGS_HELD:
            readings = load.traffic_mpa(pieces(), unit, rate_hz)
            span_mpa = float(np.ptp(readings))
        else:
            folded = load.folded_mpa(pieces, kept_count, unit, rate_hz)
            span_mpa = float(np.ptp(folded.points_mpa))
        if span_mpa > MAX_RANGE_MPA and load.suspect != "drop":
            _refuse_glitches(survey, span_mpa)
        chart = record_chart(survey, subject, unit)

        source = Message(
            "gauge.readings-column",
            'The {samples:,} readings are the column "{heading}".',
            samples=spool.size,
            heading=survey.heading,
        )
        findings.assume(about(subject, sentences(source, conversion_assumption(unit, load.modulus_mpa))))
        add_times(findings, survey, subject)
        findings.extend(survey.findings)
        add_suspects(findings, survey, load.suspect)
    if unit is None:
        findings.ask(UNIT)
    if load.remove_drift_minutes and rate_hz:
        findings.assume(about(subject, drift_assumption(load.remove_drift_minutes, rate_hz)))
    if folded:
        findings.assume(*(about(subject, assumption) for assumption in _folding_assumptions(folded)))
    findings.warn(*span_warnings(survey.heading, span_mpa))
    return LoadFiles(readings=readings, folded=folded, record_length=survey.length(subject, left_out), chart=chart)


def _refuse_glitches(survey: Survey, span_mpa: float) -> None:
    """Refuse a record whose error codes or spikes make a range that no steel could take, and name their lines."""
    for fault, runs in survey.suspects.items():
        if fault in ("code", "spike"):
            remedy = Message(
                "gauge.glitches-too-large",
                "With such readings the record spans {span_mpa:,.0f} MPa; mend them, or leave them out with {remedy}",
                span_mpa=span_mpa,
                remedy=_DROP,
            )
            raise ScenarioError(sentences(fault_sentence(survey, fault, runs), remedy))


def _folding_assumptions(record: FoldedRecord) -> list[Message]:
    """Return the assumption that the smaller cycles of a long record lost their order, if any did."""
    if record.folded is None:
        return []
    assumption = Message(
        "gauge.folded",
        "The record is long, so {count:,.0f} short cycles of up to {range_mpa:.3g} MPa are counted by their size, "
        "in classes 1 % wide. The others keep their order in time.",
        count=float(record.folded.counts.sum()),
        range_mpa=float(record.folded.ranges.max()),
    )
    return [assumption]
