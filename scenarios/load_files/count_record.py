"""Cycles and damage of one measured history."""

import csv
import io
import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from scenarios.errors import ScenarioError, located
from scenarios.load_files.gauge_files import MissingRule
from scenarios.load_files.headings import sentences
from scenarios.load_files.patterns import file_names
from scenarios.load_files.spool import Spool, reading_spool
from scenarios.load_files.survey import Survey
from scenarios.load_files.survey_findings import add_suspects, add_times, span_warnings
from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.fatigue.counting import Counter, CycleCounter, Cycles, Method, count_cycles
from simulate.fatigue.detail import CurveName, Detail, Rule
from simulate.fatigue.miner import MinerLaw
from simulate.inputs import HOURS_PER_YEAR, FloatArray, InputError, InputModel
from simulate.traffic.measured.drift import DriftMinutes, SampleRate, drift_assumption, without_drift
from simulate.traffic.measured.records import Suspect
from simulate.traffic.measured.units import (
    Unit,
    conversion_assumption,
    mpa_per_unit,
    stated_in,
    unit_name,
)
from simulate.traffic.pulses import MAX_RANGE_MPA

_SLOPE_WITHOUT_CURVE = 3.0


class CountOptions(InputModel):
    """The flags of `thermofatigue count`."""

    column: str | None = None
    method: Method = "rainflow"
    curve: CurveName | None = None
    rule: Rule | None = None
    unit: Unit | None = None
    modulus_mpa: float | None = Field(None, ge=5000, le=1_000_000)
    gate: float = Field(0, ge=0)
    drop_invalid: bool = False
    suspect: Suspect | None = None
    counter: Counter = "compiled"
    duration_hours: float | None = Field(None, gt=0)
    remove_drift_minutes: DriftMinutes = None
    sample_rate_hz: SampleRate = None

    @model_validator(mode="after")
    def _nothing_idle(self) -> Self:
        """Refuse a flag that does nothing without another."""
        if self.rule and not self.curve:
            raise _needs("--rule", "--curve")
        if self.duration_hours and not self.curve:
            raise _needs("--duration-hours", "--curve")
        if self.sample_rate_hz and not self.remove_drift_minutes:
            raise _needs("--sample-rate-hz", "--remove-drift-minutes")
        return self


def _needs(flag: str, needed: str) -> InputError:
    return InputError(Message("count.flag-needs-another", "{flag} needs {needed}", flag=flag, needed=needed))


@dataclass(frozen=True)
class CountSummary:
    """The figures of a counted record. Ranges are in `unit`. The fields are the keys of the command's JSON."""

    column: str
    heading: str
    samples: int
    method: Method
    # As it is written, such as "MPa"; None where the file states none
    unit: str | None
    cycles: float
    max_range: float
    # The constant range that does the same damage in as many cycles, on a straight curve of this slope
    equivalent_range: float
    slope: float
    curve: str | None
    rule: Rule | None
    # Miner's sum for one pass of the record; None without a curve
    damage: float | None
    warnings: list[Message]
    assumptions: list[Message]
    # Of the counted readings, by the file's times or the flag; None if neither gives it
    duration_hours: float | None = None


class _Scale(NamedTuple):
    """What multiplies the readings, the unit that they then have, and the sentence that says so."""

    factor: float
    unit: Unit | None
    assumption: Message


@dataclass
class _Tally:
    """Sums over the pieces of a record, in the unit of its scaled readings."""

    # None without a curve
    law: MinerLaw | None
    lowest: float = np.inf
    highest: float = -np.inf
    cycles: float = 0.0
    # Of each count times its range to the power of the slope
    sum_of_powers: float = 0.0
    max_range: float = 0.0
    damage: float = 0.0

    @property
    def slope(self) -> float:
        return self.law.curve.slope if self.law else _SLOPE_WITHOUT_CURVE

    @property
    def equivalent_range(self) -> float:
        if not self.cycles:
            return 0.0
        return float((self.sum_of_powers / self.cycles) ** (1 / self.slope))

    def scaled(self, pieces: Iterable[FloatArray], factor: float) -> Iterator[FloatArray]:
        """Yield each piece of readings multiplied in place by `factor`, and note the lowest and highest of all."""
        for piece in pieces:
            piece *= factor
            self.lowest = piece.min(initial=self.lowest)
            self.highest = piece.max(initial=self.highest)
            yield piece

    def add(self, cycles: Cycles) -> None:
        """Add a batch of counted cycles to the sums."""
        self.cycles += float(cycles.counts.sum())
        self.sum_of_powers += float(cycles.counts @ cycles.ranges**self.slope)
        self.max_range = float(cycles.ranges.max(initial=self.max_range))
        if self.law:
            self.damage += self.law.damage(cycles)


def count_file(
    files: Path | list[Path], options: CountOptions, kept: Spool, progress: Callable[[float], None]
) -> CountSummary:
    """Count the cycles of one gauge in a file, or in several that make one record, and return their summary.

    Each cycle goes to `kept`, and `progress` is told the share of the files read.
    """
    paths = files if isinstance(files, list) else [files]
    names = file_names(tuple(map(str, paths)), Path())
    with reading_spool() as spool:
        return _count(Survey(names, Path(), options.column, spool), options, kept, progress)


def _count(gauge: Survey, options: CountOptions, kept: Spool, progress: Callable[[float], None]) -> CountSummary:
    """Read a record that has been opened, count its cycles into `kept`, and return their summary."""
    findings = Findings()
    name = gauge.names[0]
    scale = _scale(gauge, options)
    source = Message("count.readings-column", 'The readings are the column "{heading}".', heading=gauge.heading)
    findings.assume(sentences(source, scale.assumption))
    is_strict = not (options.drop_invalid or options.suspect)
    gauge.read(MissingRule(refuses_empty=is_strict, refuses_words=is_strict, remedy="--drop-invalid"), progress)
    left_out = gauge.left_out(drops=options.suspect == "drop")
    samples = gauge.spool.size - left_out.reading_count
    length = gauge.length(name, left_out)
    duration_hours = length.counted_hours(options.duration_hours) if options.duration_hours or length.hours else None
    add_times(findings, gauge, name)
    pieces = _without_drift(gauge.readings(left_out), gauge, options, findings)

    detail = Detail(curve=options.curve, rule=options.rule or "code") if options.curve else None
    law = MinerLaw(detail.design_curve()) if detail else None
    tally = _Tally(law)
    for counted in _cycles(tally.scaled(pieces, scale.factor), options):
        cycles = counted.where(counted.ranges >= options.gate) if options.gate else counted
        kept.add(cycles)
        tally.add(cycles)

    findings.extend(gauge.findings)
    add_suspects(findings, gauge, options.suspect)
    if options.suspect is None and gauge.suspects.keys() & {"code", "spike", "dead"}:
        findings.warn(Message("count.suspects", "To leave out the suspect readings, give --suspect drop."))
    if scale.unit == "mpa":
        _refuse_impossible_range(name, gauge.first.column, tally.max_range)
        findings.warn(*span_warnings(gauge.heading, tally.highest - tally.lowest))
    damage = None
    if detail and law:
        if caveat := detail.code_curve.standard.caveat:
            findings.warn(caveat)
        damage = _damage_that_counts(law, tally, duration_hours, findings)
    return CountSummary(
        column=gauge.first.column,
        heading=gauge.heading,
        samples=samples,
        method=options.method,
        unit=unit_name(scale.unit) if scale.unit else None,
        cycles=tally.cycles,
        max_range=tally.max_range,
        equivalent_range=tally.equivalent_range,
        slope=tally.slope,
        curve=options.curve,
        rule=detail.rule if detail else None,
        damage=damage,
        warnings=findings.warnings,
        assumptions=findings.assumptions,
        duration_hours=duration_hours,
    )


def _scale(gauge: Survey, options: CountOptions) -> _Scale:
    """Return the scale to MPa where a curve or a modulus is given. Otherwise readings keep their own unit."""
    if options.curve or options.modulus_mpa:
        unit = gauge.unit(options.unit)
        with located(gauge.names[0]):
            factor = mpa_per_unit(unit, options.modulus_mpa)
        return _Scale(factor, "mpa", conversion_assumption(unit, options.modulus_mpa))
    unit = gauge.unit(options.unit) if options.unit else stated_in(gauge.heading).unit
    if unit is None:
        return _Scale(1.0, None, Message("count.as-they-stand", "The values are counted as they stand."))
    return _Scale(1.0, unit, Message("count.in-own-unit", "The values are in {unit}.", unit=unit_name(unit)))


def _without_drift(
    pieces: Iterator[FloatArray], gauge: Survey, options: CountOptions, findings: Findings
) -> Iterator[FloatArray]:
    """Return the pieces of a gauge's readings, without their drift if the options say so."""
    if not options.remove_drift_minutes:
        return pieces
    rate_hz = gauge.rate_hz(options.sample_rate_hz)
    findings.assume(drift_assumption(options.remove_drift_minutes, rate_hz))
    return without_drift(pieces, options.remove_drift_minutes, rate_hz)


def _cycles(pieces: Iterable[FloatArray], options: CountOptions) -> Iterator[Cycles]:
    """Yield a history's cycles in batches. Only the compiled counter can work without holding the whole history."""
    if options.counter != "compiled":
        yield count_cycles(np.concatenate(list(pieces)), options.method, counter=options.counter)
        return
    counter = CycleCounter(options.method)
    yield from map(counter.add, pieces)
    yield counter.finish()


def _refuse_impossible_range(name: str, column: str, max_range_mpa: float) -> None:
    """Refuse a stress range that no steel could take."""
    if max_range_mpa > MAX_RANGE_MPA:
        cause = Message(
            "count.range-too-large",
            '"{column}" spans {range_mpa:,.0f} MPa; check its unit and the column, '
            "or leave out a logger's error codes with --suspect drop",
            column=column,
            range_mpa=max_range_mpa,
        )
        raise ScenarioError(cause, place=name)


def _damage_that_counts(law: MinerLaw, tally: _Tally, duration_hours: float | None, findings: Findings) -> float:
    """Return the record's damage, or 0 if it stays under the constant-amplitude limit for a year or more."""
    limit_mpa = law.curve.whole_life_limit_mpa
    if not limit_mpa or not law.endures(tally.lowest, tally.highest):
        return tally.damage
    if duration_hours and duration_hours >= HOURS_PER_YEAR:
        warning = Message(
            "count.under-limit-for-a-year",
            "No range exceeds the constant-amplitude limit of {limit_mpa:.3g} MPa in a year or more, so the standard "
            "counts no damage. That leaves out growth of traffic, and any thermal stress that is not in the record; "
            "a scenario includes both.",
            limit_mpa=limit_mpa,
        )
        findings.warn(warning)
        return 0.0
    warning = Message(
        "count.under-limit-but-short",
        "No range exceeds the constant-amplitude limit of {limit_mpa:.3g} MPa, but a record not known to cover a year "
        "may miss the heaviest loads, so its damage counts on the variable-amplitude curve. If it covers {hours} "
        "hours or more, give --duration-hours.",
        limit_mpa=limit_mpa,
        hours=HOURS_PER_YEAR,
    )
    findings.warn(warning)
    return tally.damage


def cycles_csv(summary: CountSummary, kept: Spool) -> Iterator[bytes]:
    """Yield a CSV file of every cycle, in pieces. Its headings are those that a histogram's reader knows."""
    # The gauge's own heading may be all that tells the unit.
    suffix = f"_{summary.unit.lower()}" if summary.unit else f" of {summary.heading}"
    header = io.StringIO()
    csv.writer(header, lineterminator="\n").writerow([f"range{suffix}", f"mean{suffix}", "count"])
    yield header.getvalue().encode()
    for cycles in kept:
        rows = zip(cycles.ranges.tolist(), cycles.means.tolist(), cycles.counts.tolist(), strict=True)
        yield "".join([f"{size},{mean},{count}\n" for size, mean, count in rows]).encode()


def cycles_json(summary: CountSummary, kept: Spool) -> Iterator[str]:
    """Yield one JSON object in pieces: the summary, and then the lists "ranges", "means" and "counts"."""
    opening = json.dumps({"format": 1, **vars(summary)}, indent=2, allow_nan=False)
    yield opening.removesuffix("\n}")
    for key in ("ranges", "means", "counts"):
        yield f',\n  "{key}": ['
        separator = ""
        for cycles in kept:
            numbers = json.dumps(getattr(cycles, key).tolist())
            yield separator + numbers.strip("[]")
            separator = ", "
        yield "]"
    yield "\n}\n"
