"""What a checker must be told about each kind of load. A new kind registers one function here."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import singledispatch

import numpy as np

from simulate.assessment.response import Response
from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.sampling.distributions import DISTRIBUTION_NAMES, Distribution, as_distribution
from simulate.traffic.axles.axle_loads import AxleLoad
from simulate.traffic.axles.passages import GAP_M
from simulate.traffic.codes.findings import CAVEATS, code_findings
from simulate.traffic.codes.inputs import CodeLoad
from simulate.traffic.codes.source import CodeSource
from simulate.traffic.loads import is_crowded, takes_girder_modulus
from simulate.traffic.measured.histogram import Histogram
from simulate.traffic.measured.records import GaugeRecord
from simulate.traffic.pulses import Bins, Pulses, PulseSource
from simulate.traffic.questions import LOAD_FACTORS
from simulate.traffic.rail.rolling_stock import EN_REFERENCE, Train
from simulate.traffic.rail.trains import FORMULA_LIMIT_KM_H, Trains
from simulate.traffic.road.fleet import TruckSource
from simulate.traffic.road.trucks import Trucks
from simulate.traffic.road.vehicles import standard_fleets
from simulate.traffic.schedule import Load, Traffic

_MODULUS_TOLERANCE = 0.03
# A warning is given where more than this share of the drawn ranges is below zero.
_MOST_NEGATIVE_SHARE = 0.005
_WHOLE_TRUCK = Message("trucks.whole-load", "the member carries the whole of each truck, as girder_share is 1.")
_MEMBERS = {
    "bare": Message("load.bare-member", "the bare member"),
    "strengthened": Message("load.strengthened-member", "the strengthened member"),
}


@dataclass(kw_only=True)
class LoadNotes(Findings):
    """The findings on one load. Its assumptions and warnings are worded to follow the load's name and a colon."""

    description: Message
    # Assumptions about a standard's vehicles. Several loads may share them, so they take no load's name.
    caveats: list[Message] = field(default_factory=list)

    def about(self, subject: str) -> Findings:
        """All findings as the note gives them: the caveats, and then the load's own under its name."""
        findings = Findings(assumptions=list(self.caveats))
        findings.extend(super().about(subject))
        return findings


@singledispatch
def describe(load: Load, traffic: Traffic, response: Response, years: int) -> LoadNotes:
    """The description of one load on a detail, and what is assumed or in doubt over so many years."""
    raise TypeError(f"{type(load).__name__} has no description")


@describe.register
def _pulses(load: Pulses, traffic: Traffic, response: Response, years: int) -> LoadNotes:
    """Describe pulses, and warn if their distribution reaches far below zero."""
    size = load.stress_range_mpa
    member = _MEMBERS[load.stress_in]
    if isinstance(size, Distribution):
        description = Message(
            "load.varying-pulses",
            "Pulses of {distribution} size, given for {member}",
            distribution=DISTRIBUTION_NAMES[size.distribution],
            member=member,
        )
    else:
        description = Message(
            "load.equal-pulses", "Pulses of {range_mpa:g} MPa, given for {member}", range_mpa=size, member=member
        )
    notes = LoadNotes(description=description)
    negative_share = 1 - float(as_distribution(size).survival(np.array(0.0)))
    if negative_share > _MOST_NEGATIVE_SHARE:
        notes.warn(
            Message(
                "load.negative-ranges",
                "{percent:.2g} % of the drawn ranges are below zero and add no stress.",
                percent=100 * negative_share,
            )
        )
    return notes


@describe.register
def _histogram(load: Histogram, traffic: Traffic, response: Response, years: int) -> LoadNotes:
    """Describe a histogram, and state the time that it covers."""
    description = Message(
        "load.histogram", "Pulses from a histogram, given for {member}", member=_MEMBERS[load.stress_in]
    )
    notes = LoadNotes(description=description)
    assert isinstance(traffic.source, PulseSource)
    has_means = isinstance(traffic.source.sizes, Bins) and traffic.source.sizes.means_mpa is not None
    if has_means:
        assumption = Message(
            "load.histogram-with-means",
            "the histogram's counts cover {hours:.4g} hours, and each is one cycle about its own mean.",
            hours=24 * load.covered_days,
        )
    elif load.period_hours is not None:
        assumption = Message(
            "load.histogram-hours",
            "the histogram's counts cover {hours:g} hours, and each is one tensile pulse.",
            hours=load.period_hours,
        )
    elif load.period_days == 1:
        assumption = Message(
            "load.histogram-one-day", "the histogram's counts cover 1 day, and each is one tensile pulse."
        )
    else:
        assumption = Message(
            "load.histogram-days",
            "the histogram's counts cover {days:g} days, and each is one tensile pulse.",
            days=load.period_days,
        )
    notes.assume(assumption)
    return notes


@describe.register
def _gauge_record(load: GaugeRecord, traffic: Traffic, response: Response, years: int) -> LoadNotes:
    """Describe a measured history, and state how often it repeats and which reading means no load."""
    description = Message(
        "load.history", "A gauge record, repeated, given for {member}", member=_MEMBERS[load.stress_in]
    )
    if load.remove_drift_minutes:
        assumption = Message(
            "load.history-repeats", "the gauge record repeats {per_day:.4g} times a day.", per_day=traffic.per_day
        )
    elif load.unloaded_reading is None:
        assumption = Message(
            "load.history-unloaded-at-median",
            "the gauge record repeats {per_day:.4g} times a day. Its median is taken as the reading with no "
            "load, or its ends if it is a single passage. It is taken as traffic alone, so any thermal stress "
            "that the gauge recorded counts twice.",
            per_day=traffic.per_day,
        )
    else:
        assumption = Message(
            "load.history-unloaded-at-reading",
            "the gauge record repeats {per_day:.4g} times a day, and reads {reading:g} with no load. It is "
            "taken as traffic alone, so any thermal stress that the gauge recorded counts twice.",
            per_day=traffic.per_day,
            reading=load.unloaded_reading,
        )
    return LoadNotes(description=description, assumptions=[assumption])


def _add_section_modulus(notes: LoadNotes, load: AxleLoad, response: Response) -> None:
    """State which section modulus turns the load's moment into stress, and warn if it is not the girder's."""
    line = load.influence_line
    if line is None:
        return
    if line.section_modulus_mm3 and load.stress_in is None:
        notes.assume(Message("load.modulus-is-bare", "section_modulus_mm3 is taken as that of the bare member."))
    if response.span is None:
        return
    girder_mm3 = 1e6 / response.span.bare_stress_mpa_per_knm
    if load.stress_in == "strengthened":
        girder_mm3 /= response.live_stress_factor
    if takes_girder_modulus(load):
        notes.assume(
            Message(
                "load.modulus-of-girder",
                "the section modulus is the bare girder's, {girder_mm3:.3g} mm³.",
                girder_mm3=girder_mm3,
            )
        )
    elif line.section_modulus_mm3 is None:
        notes.warn(
            Message(
                "load.line-ignores-section",
                "its influence line gives stress, which does not follow the girder's section.",
            )
        )
    elif abs(line.section_modulus_mm3 / girder_mm3 - 1) > _MODULUS_TOLERANCE:
        notes.warn(
            Message(
                "load.modulus-differs",
                "section_modulus_mm3 is {given_mm3:.3g}, but the girder's is {girder_mm3:.3g}, so the stress does "
                "not follow the girder or its loss of section. Remove the key to use the girder's.",
                given_mm3=line.section_modulus_mm3,
                girder_mm3=girder_mm3,
            )
        )


@describe.register
def _trucks(load: Trucks, traffic: Traffic, response: Response, years: int) -> LoadNotes:
    """Describe trucks, state how they travel, and warn of a road that is full or crowded."""
    source = traffic.source
    assert isinstance(source, TruckSource)
    notes = LoadNotes(description=_truck_description(load, source))
    if isinstance(load.vehicles, str):
        standard = standard_fleets()[load.vehicles]
        notes.caveats.append(standard.caveat)
        notes.cite(standard.source)
        if standard.needs_factors and not load.factored:
            notes.ask(LOAD_FACTORS)
    notes.assume(
        Message(
            "trucks.arrive-at-random",
            "trucks arrive at random in each lane, at {speed_m_s:g} m/s and at least {gap_m:g} m apart. "
            "Those on the influence line together add up; queues are not modelled.",
            speed_m_s=load.speed_m_s,
            gap_m=GAP_M,
        )
    )
    if load.dynamic_factor is None:
        notes.assume(
            Message("trucks.dynamic-factor", "the dynamic factor is taken as {factor:g}.", factor=source.dynamic_factor)
        )
    if load.lanes is None and load.girder_share == 1:
        notes.assume(_WHOLE_TRUCK)
    last_year_per_day = traffic.per_day_in(np.array(years - 1))
    if traffic.growth > 0 and last_year_per_day >= traffic.capacity_per_day * (1 - 1e-9):
        notes.warn(
            Message(
                "trucks.road-full",
                "growth stops at {per_day:,.0f} trucks a day, when the road is full.",
                per_day=traffic.capacity_per_day,
            )
        )
    if is_crowded(traffic):
        notes.warn(
            Message(
                "trucks.crowded",
                "so many trucks are on the influence line at once that their rarest meetings are not known. "
                "The highest live stress, which the checks use, may be too low by a tenth or more.",
            )
        )
    _add_section_modulus(notes, load, response)
    return notes


def _truck_description(load: Trucks, source: TruckSource) -> Message:
    """The fleet, the number of lanes and the length of the influence line, in one phrase."""
    if isinstance(load.vehicles, str):
        return Message.counted(
            "trucks.standard-fleet",
            "{fleet} trucks in one lane, on an influence line {length_m:.4g} m long",
            "{fleet} trucks in {count} lanes, on an influence line {length_m:.4g} m long",
            count=len(source.lanes),
            fleet=load.vehicles,
            length_m=source.line.length_m,
        )
    return Message.counted(
        "trucks.own-fleet",
        "{kinds:,} kinds of trucks in one lane, on an influence line {length_m:.4g} m long",
        "{kinds:,} kinds of trucks in {count} lanes, on an influence line {length_m:.4g} m long",
        count=len(source.lanes),
        kinds=source.fleet.shares.size,
        length_m=source.line.length_m,
    )


@describe.register
def _code_load(load: CodeLoad, traffic: Traffic, response: Response, years: int) -> LoadNotes:
    """Describe a code's load, and state what its procedure takes for granted."""
    assert isinstance(traffic.source, CodeSource)
    description = Message.counted(
        "code.description",
        "The fatigue load of {code} in one lane, for {per_day:,.0f} heavy vehicles a day",
        "The fatigue load of {code} in {count} lanes, for {per_day:,.0f} heavy vehicles a day",
        count=len(load.all_lanes),
        code=load.code_name,
        per_day=load.per_day,
    )
    notes = LoadNotes(description=description, caveats=[CAVEATS[load.code]])
    notes.extend(code_findings(load, traffic.source.code_line))
    if load.lanes is None and load.girder_share == 1:
        notes.assume(_WHOLE_TRUCK)
    _add_section_modulus(notes, load, response)
    return notes


def _add_dynamic_factor(notes: LoadNotes, load: Trains, response: Response) -> None:
    """State the dynamic factor that the standard's formula gives, and warn of trains too fast for that formula."""
    spans_m = load.spans_at_detail_m(response.span.length_m if response.span else None)
    factors = load.dynamic_factors(spans_m)
    if round(min(factors), 3) == round(max(factors), 3):
        notes.assume(
            Message(
                "trains.dynamic-factor",
                "the dynamic factor is {factor:.3f}, by EN 1991-2, Annex D, for a span of {span_m:g} m.",
                factor=min(factors),
                span_m=min(spans_m),
            )
        )
    else:
        notes.assume(
            Message(
                "trains.dynamic-factors",
                "the dynamic factor is {least:.3f} to {most:.3f}, by EN 1991-2, Annex D, for a span of {span_m:g} m.",
                least=min(factors),
                most=max(factors),
                span_m=min(spans_m),
            )
        )
    too_fast = [
        _train_name(train, number)
        for number, train in enumerate(load.kinds, 1)
        if (train.running_speed_km_h or 0) > FORMULA_LIMIT_KM_H
    ]
    if too_fast:
        notes.warn(
            Message(
                "trains.too-fast",
                "the dynamic factor's formula holds up to {limit_km_h} km/h and is extrapolated for {trains:and}. "
                "Check for resonance, and give dynamic_factor if it is higher.",
                limit_km_h=FORMULA_LIMIT_KM_H,
                trains=too_fast,
            )
        )


def _train_name(train: Train, number: int) -> Message:
    """The name of a train: its type in EN 1991, or else its number in the user's list."""
    if train.en_type:
        return Message("trains.type", "type {number}", number=train.en_type)
    return Message("trains.numbered", "train {number}", number=number)


@describe.register
def _trains(load: Trains, traffic: Traffic, response: Response, years: int) -> LoadNotes:
    """Describe trains, and state how they travel and where their data and their dynamic factor come from."""
    if isinstance(load.trains, str):
        description = Message("trains.standard-mix", "{mix} trains on one track", mix=load.trains)
    else:
        description = Message.counted(
            "trains.own-mix",
            "{count} kind of train on one track",
            "{count} kinds of train on one track",
            count=len(load.kinds),
        )
    notes = LoadNotes(description=description)
    has_standard_trains = any(train.en_type for train in load.kinds)
    if has_standard_trains:
        notes.caveats.append(
            Message(
                "trains.not-checked",
                "The EN 1991 trains, with their speeds and mixes, are confirmed by a second source, but were not "
                "checked against the standard; give your own trains to override them.",
            )
        )
    if load.dynamic_factor is None or has_standard_trains:
        notes.cite(EN_REFERENCE)
    notes.assume(
        Message("trains.arrive-at-random", "trains arrive at random on one track, and never meet a train on another.")
    )
    if load.girder_share == 1:
        notes.assume(Message("trains.whole-load", "the member carries the whole of each axle, as girder_share is 1."))
    if load.dynamic_factor is None:
        _add_dynamic_factor(notes, load, response)
    _add_section_modulus(notes, load, response)
    return notes


def joint_warnings(traffic: Sequence[Traffic]) -> list[Message]:
    """The warning that separate loads never meet, if two or more of them run on influence lines."""
    loads_on_lines = [load for load in traffic if load.has_axles]
    if len(loads_on_lines) < 2:
        return []
    return [
        Message(
            "load.never-meet",
            "Separate loads never meet in the damage sum or the checks; only the test for unlimited life adds their "
            "extremes. Put trucks that can meet into one load, as lanes, and add meetings of trains as a load of "
            "their own.",
        )
    ]
