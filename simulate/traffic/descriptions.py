"""What a checker must be told about each kind of load. A new kind registers one function here."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import singledispatch

import numpy as np

from simulate.assessment.response import Response
from simulate.sampling.distributions import Distribution, as_distribution
from simulate.traffic.axles.axle_loads import AxleLoad
from simulate.traffic.axles.passages import GAP_M
from simulate.traffic.loads import is_crowded, takes_girder_modulus
from simulate.traffic.measured.records import GaugeRecord, Histogram
from simulate.traffic.pulses import Pulses
from simulate.traffic.rail.rolling_stock import EN_REFERENCE
from simulate.traffic.rail.trains import FORMULA_LIMIT_KM_H, Trains
from simulate.traffic.road.fleet import TruckSource
from simulate.traffic.road.trucks import Trucks
from simulate.traffic.road.vehicles import standard_fleets
from simulate.traffic.schedule import Load, Traffic

_MODULUS_TOLERANCE = 0.03


@dataclass
class LoadNotes:
    """Assumptions and warnings are worded to follow the load's name and a colon."""

    description: str
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    # Whole sentences about a standard's vehicles, which several loads may share
    caveats: list[str] = field(default_factory=list)
    references: list[str] = field(default_factory=list)


@singledispatch
def describe(load: Load, traffic: Traffic, response: Response, years: int) -> LoadNotes:
    """Of one load on a detail, over so many years."""
    raise TypeError(f"{type(load).__name__} has no description")


@describe.register
def _pulses(load: Pulses, traffic: Traffic, response: Response, years: int) -> LoadNotes:
    size = load.stress_range_mpa
    words = f"{size.distribution} size" if isinstance(size, Distribution) else f"{size:g} MPa"
    notes = LoadNotes(f"Pulses of {words}, given for the {load.stress_in} member")
    if (below := 1 - float(as_distribution(size).survival(np.array(0.0)))) > 0.005:
        notes.warnings.append(f"{100 * below:.2g} % of the drawn ranges are below zero and add no stress.")
    return notes


@describe.register
def _histogram(load: Histogram, traffic: Traffic, response: Response, years: int) -> LoadNotes:
    period = f"{load.period_days:g} day{'s' * (load.period_days != 1)}"
    return LoadNotes(
        f"Pulses from a histogram, given for the {load.stress_in} member",
        [f"the histogram's counts cover {period}, and each is one tensile pulse."],
    )


@describe.register
def _gauge_record(load: GaugeRecord, traffic: Traffic, response: Response, years: int) -> LoadNotes:
    level = "its median, or at its ends if it is a single passage"
    if load.unloaded_reading is not None:
        level = f"the reading {load.unloaded_reading:g}"
    unloaded = (
        f" and is unloaded at {level}. It is taken as traffic alone, so any thermal stress that the gauge "
        "recorded counts twice"
    ) * (not load.remove_drift_minutes)
    return LoadNotes(
        f"A measured history, repeated, given for the {load.stress_in} member",
        [f"the history repeats {traffic.per_day:.4g} times a day{unloaded}."],
    )


def _add_section_modulus(notes: LoadNotes, load: AxleLoad, response: Response) -> None:
    span, line = response.span, load.influence_line
    if line is not None and line.section_modulus_mm3 and load.stress_in is None:
        notes.assumptions.append("section_modulus_mm3 is taken as that of the bare member.")
    if span is None or line is None:
        return
    own_mm3 = 1e6 / span.bare_stress_mpa_per_knm
    if load.stress_in == "strengthened":
        own_mm3 /= response.live_stress_factor
    if takes_girder_modulus(load):
        notes.assumptions.append(f"the section modulus is the bare girder's, {own_mm3:.3g} mm³.")
    elif line.section_modulus_mm3 is None:
        notes.warnings.append("its influence line gives stress, which does not follow the girder's section.")
    elif abs(line.section_modulus_mm3 / own_mm3 - 1) > _MODULUS_TOLERANCE:
        notes.warnings.append(
            f"section_modulus_mm3 is {line.section_modulus_mm3:.3g}, but the girder's is {own_mm3:.3g}, so "
            "the stress does not follow the girder or its loss of section. Remove the key to use the girder's."
        )


@describe.register
def _trucks(load: Trucks, traffic: Traffic, response: Response, years: int) -> LoadNotes:
    source = traffic.source
    assert isinstance(source, TruckSource)
    fleet = load.vehicles if isinstance(load.vehicles, str) else f"{source.fleet.shares.size:,} kinds of"
    lanes = "one lane" if len(source.lanes) == 1 else f"{len(source.lanes)} lanes"
    notes = LoadNotes(f"{fleet} trucks in {lanes}, on an influence line {source.line.length_m:.4g} m long")
    if isinstance(load.vehicles, str):
        notes.caveats.append(standard_fleets()[load.vehicles].caveat)
        notes.references.append(standard_fleets()[load.vehicles].source + ".")
    notes.assumptions.append(
        f"trucks arrive at random in each lane, at {load.speed_m_s:g} m/s and at least {GAP_M:g} m apart. "
        "Those on the influence line together add up; queues are not modelled."
    )
    if load.dynamic_factor is None:
        notes.assumptions.append(f"the dynamic factor is taken as {source.dynamic_factor:g}.")
    if load.lanes is None and load.girder_share == 1:
        notes.assumptions.append("the member carries the whole of each truck, as girder_share is 1.")
    if traffic.growth > 0 and traffic.per_day_in(np.array(years - 1)) >= traffic.capacity_per_day * (1 - 1e-9):
        notes.warnings.append(f"growth stops at {traffic.capacity_per_day:,.0f} trucks a day, when the road is full.")
    if is_crowded(traffic):
        notes.warnings.append(
            "so many trucks are on the influence line at once that their rarest meetings are not known. The highest "
            "live stress, which the checks use, may be too low by a tenth or more."
        )
    _add_section_modulus(notes, load, response)
    return notes


def _add_dynamic_factor(notes: LoadNotes, load: Trains, response: Response) -> None:
    spans_m = load.spans_at_detail_m(response.span.length_m if response.span else None)
    factors = load.dynamic_factors(spans_m)
    values = " to ".join(dict.fromkeys(f"{factor:.3f}" for factor in (min(factors), max(factors))))
    notes.assumptions.append(
        f"the dynamic factor is {values}, by EN 1991-2, Annex D, for a span of {min(spans_m):g} m."
    )
    too_fast = [
        f"type {train.en_type}" if train.en_type else f"train {number}"
        for number, train in enumerate(load.kinds, 1)
        if (train.running_speed_km_h or 0) > FORMULA_LIMIT_KM_H
    ]
    if too_fast:
        notes.warnings.append(
            f"the dynamic factor's formula holds up to {FORMULA_LIMIT_KM_H} km/h and is extrapolated for "
            f"{' and '.join(too_fast)}. Check for resonance, and give dynamic_factor if it is higher."
        )


@describe.register
def _trains(load: Trains, traffic: Traffic, response: Response, years: int) -> LoadNotes:
    kinds = len(load.kinds)
    mix = f"{load.trains} trains" if isinstance(load.trains, str) else f"{kinds} kind{'s' * (kinds > 1)} of train"
    notes = LoadNotes(f"{mix} on one track")
    if any(train.en_type for train in load.kinds):
        notes.caveats.append(
            "The layouts of the EN 1991 trains are from a secondary source. The numbers in each mix and the speeds of "
            "types 5 and 7 are recalled. None was checked against the standard; give your own trains to override them."
        )
    if load.dynamic_factor is None or notes.caveats:
        notes.references.append(EN_REFERENCE + ".")
    notes.assumptions.append("trains arrive at random on one track, and never meet a train on another.")
    if load.girder_share == 1:
        notes.assumptions.append("the member carries the whole of each axle, as girder_share is 1.")
    if load.dynamic_factor is None:
        _add_dynamic_factor(notes, load, response)
    _add_section_modulus(notes, load, response)
    return notes


def joint_warnings(traffic: Sequence[Traffic]) -> list[str]:
    """About the loads taken together."""
    if sum(load.has_axles for load in traffic) < 2:
        return []
    return [
        "Separate loads never meet in the damage sum or the checks; only the test for unlimited life adds their "
        "extremes. Put trucks that can meet into one load, as lanes, and add meetings of trains as a load of their own."
    ]
