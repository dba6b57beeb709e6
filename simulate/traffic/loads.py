"""From a load as the user wrote it to traffic that the engines can draw."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Annotated

import numpy as np
from pydantic import Field

from simulate.assessment.response import Response, Span
from simulate.facts.messages import Message
from simulate.inputs import DAYS_PER_YEAR, FloatArray, InputError
from simulate.results.member import Chart
from simulate.sampling.distributions import as_distribution
from simulate.traffic.axles.axle_loads import AxleLoad
from simulate.traffic.axles.influence import Line, moment_line
from simulate.traffic.codes.inputs import CodeLoad
from simulate.traffic.codes.procedure import CodeLine
from simulate.traffic.codes.source import CodeSource, code_line_of, code_source
from simulate.traffic.events.source import EventSource
from simulate.traffic.measured.counted import HistogramSource
from simulate.traffic.measured.folding import FoldedRecord
from simulate.traffic.measured.histogram import Histogram
from simulate.traffic.measured.records import GaugeRecord, RecordLength
from simulate.traffic.measured.replay import GaugeRecordSource
from simulate.traffic.pulses import Bins, Pulses, PulseSource
from simulate.traffic.rail.trains import Trains, TrainSource
from simulate.traffic.road.fleet import Fleet, TruckSource
from simulate.traffic.road.truck_stock import CROWDED_OCCUPANCIES
from simulate.traffic.road.trucks import Lane, Trucks
from simulate.traffic.road.vehicles import StandardFleet, standard_fleets
from simulate.traffic.schedule import MAX_PER_DAY, Load, Traffic

AnyLoad = Annotated[Pulses | Histogram | GaugeRecord | Trucks | Trains | CodeLoad, Field(discriminator="type")]
# Keys that change when and how strongly a load acts, but not its source
SCHEDULE_KEYS = frozenset(Load.model_fields) - {"type"} | {
    "per_day",
    "period_days",
    "period_hours",
    "duration_hours",
    "girder_share",
}


@dataclass(frozen=True, eq=False)
class LoadFiles:
    """What a load's files hold, read by the caller."""

    bins: Bins | None = None
    # A gauge record's live stress in MPa: whole, or folded if it is long
    readings: FloatArray | None = None
    folded: FoldedRecord | None = None
    record_length: RecordLength | None = None
    fleet: Fleet | None = None
    line: Line | None = None
    # A record or a histogram as it was read
    chart: Chart | None = None


def follows_member(load: Load) -> bool:
    """Whether the load runs on the member's own span, and so needs no stress given for it."""
    return isinstance(load, AxleLoad) and load.influence_line is None


def takes_girder_modulus(load: Load) -> bool:
    """Whether the load has its own spans, but the stress of the girder's section."""
    if not isinstance(load, AxleLoad) or load.influence_line is None:
        return False
    line = load.influence_line
    return line.spans_m is not None and line.section_modulus_mm3 is None


def _standard(load: AnyLoad) -> StandardFleet | None:
    """The standard's fleet that the load names, or None if it names none."""
    if isinstance(load, Trucks) and isinstance(load.vehicles, str):
        return standard_fleets()[load.vehicles]
    return None


def _hides_extremes(load: AnyLoad, per_day: float) -> Message | None:
    """The reason why the load cannot prove an unlimited life, or None if it can."""
    if load.includes_heaviest is False:
        return Message("load.not-the-heaviest", "heavier vehicles than those given may cross")
    if standard := _standard(load):
        return standard.hides_extremes
    if isinstance(load, Trains) and any(train.en_type for train in load.kinds):
        return Message(
            "trains.hide-extremes", "the EN 1991 trains give the typical damage, but are not the heaviest trains"
        )
    if isinstance(load, GaugeRecord) and (load.per_day or per_day > 1 / DAYS_PER_YEAR):
        return Message(
            "load.short-gauge-record", "a gauge record not known to cover a year may miss the heaviest vehicles"
        )
    if isinstance(load, Histogram) and load.covered_days < DAYS_PER_YEAR:
        return Message("load.short-histogram", "a histogram not known to cover a year may miss the heaviest vehicles")
    if isinstance(load, Trucks) and load.file is not None and (load.period_days or 0) < DAYS_PER_YEAR:
        return Message(
            "trucks.short-weighing",
            "a file of weighed vehicles not known to cover a year may miss the heaviest vehicles",
        )
    return None


def influence_line(load: AxleLoad, files: LoadFiles, span: Span | None) -> Line:
    """The line that the load crosses: moment in kN m for 1 kN, or stress in MPa for 1 kN. Tension is positive."""
    given = load.influence_line
    if given is None:
        if span is None:
            raise InputError(
                Message("load.needs-influence-line", "this load needs an influence_line, unless the member is a girder")
            )
        return moment_line((span.length_m,), span.position_m)
    if given.spans_m is not None:
        _, position_m, _ = given.place_m
        line = moment_line(given.spans_m, position_m)
    elif files.line is not None:
        line = files.line
    else:
        positions_m, ordinates = given.typed_table.T
        line = Line.from_table(positions_m, ordinates, of_moment=not given.gives_stress)
    sagging_compresses = (given.section_modulus_mm3 or 0) < 0
    return Line(line.positions_m, -line.ordinates) if sagging_compresses else line


def _truck_source(load: Trucks, files: LoadFiles, span: Span | None) -> TruckSource:
    """The stream of trucks of a load: from a standard's fleet, the user's classes or a file of weighings."""
    standard = _standard(load)
    classes = standard.classes if standard else load.vehicles
    fleet = Fleet.of_classes(classes) if isinstance(classes, tuple) else files.fleet
    assert fleet is not None
    default_dynamic_factor = standard.dynamic_factor if standard else 1.0
    return TruckSource(
        fleet=fleet,
        line=influence_line(load, files, span),
        lanes=load.lanes or (Lane(),),
        speed_m_s=load.speed_m_s,
        dynamic_factor=load.dynamic_factor or default_dynamic_factor,
        overloaded=load.overloaded,
    )


@lru_cache(maxsize=4)
def _shared_truck_source(load: Trucks, span: Span | None) -> TruckSource:
    """A cached stream of trucks, so that the cases of a study with the same trucks build their stock once."""
    return _truck_source(load, LoadFiles(), span)


def _record_source(load: GaugeRecord, files: LoadFiles) -> GaugeRecordSource:
    """The events of a gauge record, from its files or else from its values."""
    if files.folded is not None:
        source = GaugeRecordSource.from_folded(files.folded, load.gate_mpa)
    else:
        live_mpa = load.values_mpa() if files.readings is None else files.readings
        source = GaugeRecordSource.from_stress(live_mpa, load.gate_mpa)
    return replace(source, length=files.record_length or RecordLength())


@lru_cache(maxsize=16)
def _shared_code_line(load: CodeLoad, span: Span | None) -> CodeLine:
    """A cached line of a code's load, so that judgements with the same load share what follows from it."""
    return code_line_of(load, influence_line(load, LoadFiles(), span), span)


def _code_line(load: CodeLoad, files: LoadFiles, span: Span | None) -> CodeLine:
    """The line that a code's vehicles cross, with the spans that its factors need."""
    if files.line is None:
        return _shared_code_line(load, span)
    return code_line_of(load, influence_line(load, files, span), span)


def make_source(load: AnyLoad, files: LoadFiles, span: Span | None) -> EventSource:
    """The source of a load's events. It is costly to make, and does not depend on the load's `SCHEDULE_KEYS`."""
    if isinstance(load, Pulses):
        return PulseSource(as_distribution(load.stress_range_mpa))
    if isinstance(load, Histogram):
        if files.bins is not None:
            return HistogramSource(files.bins)
        ranges_mpa, counts = np.array(load.ranges_mpa, dtype=np.float64).T.copy()
        return PulseSource(Bins(ranges_mpa, counts))
    if isinstance(load, GaugeRecord):
        return _record_source(load, files)
    if isinstance(load, Trains):
        spans_m = load.spans_at_detail_m(span.length_m if span else None)
        return TrainSource.of(load, influence_line(load, files, span), spans_m)
    if isinstance(load, CodeLoad):
        # `make_traffic` applies the factors that depend on the number of vehicles.
        quiet = load.model_copy(update={"per_day": 1.0, "growth_percent": 0.0, "growth_years": None})
        return code_source(quiet, _code_line(quiet, files, span))
    if files.fleet or files.line:
        return _truck_source(load, files, span)
    # What does not change the source is blanked, so that the cache finds it.
    blanks = dict.fromkeys(SCHEDULE_KEYS & Trucks.model_fields.keys())
    unscheduled = load.model_copy(update=blanks)
    if span is None or not follows_member(load):
        return _shared_truck_source(unscheduled, None)
    return _shared_truck_source(unscheduled, Span(span.length_m, span.position_m, 0))


def _per_day(load: AnyLoad, source: EventSource) -> float:
    """The load's arrivals a day in its first year: vehicles, counted cycles or repeats of a history."""
    if isinstance(load, Histogram):
        assert isinstance(source, PulseSource)
        assert isinstance(source.sizes, Bins)
        return source.sizes.per_day(load.covered_days)
    if isinstance(load, Trains):
        return load.trains_per_day
    if isinstance(load, CodeLoad):
        assert isinstance(source, CodeSource)
        return load.per_day * source.procedure.crossings_per_vehicle
    if isinstance(load, GaugeRecord):
        assert isinstance(source, GaugeRecordSource)
        return load.repeats_per_day(source.length)
    return load.per_day


def _bare_mpa_per_unit(load: AnyLoad, response: Response) -> float:
    """The stress in the bare member, in MPa, for one unit of the load's source (1 MPa or 1 kN m)."""
    scale = load.scale
    if isinstance(load, AxleLoad):
        scale *= load.girder_share
        line = load.influence_line
        if line is not None and line.section_modulus_mm3:
            scale *= 1e6 / abs(line.section_modulus_mm3)
        elif line is None or line.spans_m is not None:
            if response.span is None:
                raise InputError(
                    Message(
                        "load.needs-section-modulus",
                        "influence_line needs section_modulus_mm3, unless the member is a girder",
                    )
                )
            if load.stress_in == "strengthened":
                raise InputError(
                    Message(
                        "load.girder-modulus-is-bare",
                        "the girder gives the section modulus of its bare steel; remove stress_in",
                    )
                )
            scale *= response.span.bare_stress_mpa_per_knm
    if load.stress_in != "strengthened":
        return scale
    if abs(response.live_stress_factor) < 1e-3:
        raise InputError(
            Message(
                "load.no-live-stress",
                'the strengthened detail carries no live stress; give the load with stress_in = "bare"',
            )
        )
    return scale / abs(response.live_stress_factor)


def _measured_share(load: AnyLoad, source: EventSource) -> float | None:
    """The share of arrivals above which a measured load's peak was really met. None if it was not measured."""
    if isinstance(load, Trucks) and isinstance(source, TruckSource) and load.file is not None:
        return 0.5 * float(source.fleet.shares.min())
    return 0.0 if isinstance(load, Histogram | GaugeRecord) else None


def is_crowded(traffic: Traffic) -> bool:
    """Whether, within a century, so many trucks are on the line at once that the stock's far tail is too low."""
    return traffic.peak_occupancy(100) > CROWDED_OCCUPANCIES[0]


def _capacity_per_day(source: EventSource, week: FloatArray | None, per_day: float) -> float:
    """Return the most arrivals a day that can be simulated, or that flow freely. A `per_day` above it is refused.

    `week` is the relative traffic in each hour of the week, with a mean of 1, or None for steady traffic.
    """
    capacity_per_day = MAX_PER_DAY / source.events_per_arrival
    if isinstance(source, TruckSource):
        peak_hour_factor = 1 if week is None else week.max()
        capacity_per_day = min(capacity_per_day, 24 * source.capacity_per_hour / peak_hour_factor)
        if per_day > capacity_per_day:
            raise InputError(
                Message(
                    "trucks.too-many",
                    "{per_day:,.0f} trucks a day do not flow freely here, and {capacity_per_day:,.0f} would; "
                    "add lanes, raise speed_m_s or check per_day",
                    per_day=per_day,
                    capacity_per_day=capacity_per_day,
                )
            )
    elif per_day > capacity_per_day:
        raise InputError(
            Message(
                "load.too-many-excursions",
                "the gauge record gives {per_day:,.0f} swings of stress a day and the limit is {limit:,}; set "
                "gate_mpa to remove gauge noise",
                per_day=per_day * source.events_per_arrival,
                limit=MAX_PER_DAY,
            )
        )
    return capacity_per_day


def make_traffic(load: AnyLoad, source: EventSource, response: Response) -> Traffic:
    """A load ready to simulate: its source, its schedule, and the factor that gives bare stress at the detail."""
    if isinstance(load, CodeLoad):
        assert isinstance(source, CodeSource)
        # A code's factors can depend on the number of vehicles, which the source was made without.
        source = code_source(load, source.code_line)
    week = load.week()
    per_day = _per_day(load, source)
    capacity_per_day = _capacity_per_day(source, week, per_day)
    standard = _standard(load)
    grows = bool(load.growth_percent or load.weight_growth_percent)
    traffic = Traffic(
        source=source,
        per_day=per_day,
        scale=_bare_mpa_per_unit(load, response),
        week=week,
        growth=load.growth_percent / 100,
        weight_growth=load.weight_growth_percent / 100,
        growth_years=load.growth_years if grows and load.growth_years else np.inf,
        capacity_per_day=capacity_per_day,
        hides_extremes=_hides_extremes(load, per_day),
        design_vehicle_factor=standard.design_vehicle_factor if standard else None,
        measured_share=_measured_share(load, source),
        has_axles=isinstance(load, AxleLoad),
    )
    if isinstance(source, CodeSource):
        hides_extremes = traffic.hides_extremes or source.procedure.hides_extremes
        return replace(traffic, hides_extremes=hides_extremes, design_vehicle_factor=source.procedure.limit_factor)
    if traffic.hides_extremes is None and not traffic.design_vehicle_factor and is_crowded(traffic):
        reason = Message("trucks.meetings-unknown", "the rarest meetings of trucks on so busy a line are not known")
        return replace(traffic, hides_extremes=reason)
    return traffic
