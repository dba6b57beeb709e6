"""From a load as the user wrote it to traffic that the engines can draw."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Annotated

import numpy as np
from pydantic import Field

from simulate.assessment.response import Response, Span
from simulate.inputs import DAYS_PER_YEAR, FloatArray, InputError
from simulate.sampling.distributions import as_distribution
from simulate.traffic.axles.axle_loads import AxleLoad
from simulate.traffic.axles.influence import Line, moment_line
from simulate.traffic.events.source import EventSource
from simulate.traffic.measured.records import GaugeRecord, Histogram
from simulate.traffic.measured.replay import GaugeRecordSource
from simulate.traffic.pulses import Bins, Pulses, PulseSource
from simulate.traffic.rail.trains import Trains, TrainSource
from simulate.traffic.road.fleet import Fleet, TruckSource
from simulate.traffic.road.truck_stock import CROWDED_OCCUPANCIES
from simulate.traffic.road.trucks import Lane, Trucks
from simulate.traffic.road.vehicles import StandardFleet, standard_fleets
from simulate.traffic.schedule import MAX_PER_DAY, Load, Traffic

AnyLoad = Annotated[Pulses | Histogram | GaugeRecord | Trucks | Trains, Field(discriminator="type")]
# Keys that change when and how strongly a load acts, but not its source
SCHEDULE_KEYS = frozenset(Load.model_fields) - {"type"} | {"per_day", "period_days", "duration_hours", "girder_share"}


@dataclass(frozen=True, eq=False)
class LoadFiles:
    """What a load's files hold, read by the caller."""

    bins: Bins | None = None
    readings: FloatArray | None = None
    fleet: Fleet | None = None
    line: Line | None = None


def follows_member(load: Load) -> bool:
    """Whether the load runs on the member's own span, and so needs no stress given for it."""
    return isinstance(load, AxleLoad) and load.influence_line is None


def takes_girder_modulus(load: Load) -> bool:
    """Whether the load has its own spans, but the stress of the girder's section."""
    line = load.influence_line if isinstance(load, AxleLoad) else None
    return line is not None and line.spans_m is not None and line.section_modulus_mm3 is None


def _standard(load: AnyLoad) -> StandardFleet | None:
    return standard_fleets()[load.vehicles] if isinstance(load, Trucks) and isinstance(load.vehicles, str) else None


def _hides_extremes(load: AnyLoad) -> str | None:
    """Why the load cannot prove an unlimited life, if so."""
    if standard := _standard(load):
        return standard.hides_extremes
    if isinstance(load, Trains) and any(train.en_type for train in load.kinds):
        return "the EN 1991 trains stand for damage and not for the heaviest trains"
    if isinstance(load, GaugeRecord):
        subject, days = "gauge record", (load.duration_hours or 0) / 24
    elif isinstance(load, Histogram):
        subject, days = "histogram", load.period_days
    elif isinstance(load, Trucks) and load.file is not None:
        subject, days = "file of weighed vehicles", load.period_days or 0
    else:
        return None
    return None if days >= DAYS_PER_YEAR else f"a {subject} not known to cover a year may miss the heaviest vehicles"


def influence_line(load: AxleLoad, files: LoadFiles, span: Span | None) -> Line:
    given = load.influence_line
    if given is None:
        if span is None:
            raise InputError(f"{load.type} need an influence_line, unless the member is a girder")
        return moment_line((span.length_m,), span.position_m)
    if given.spans_m is not None:
        line = moment_line(given.spans_m, given.place_m[1])
        return Line(line.positions_m, -line.ordinates) if (given.section_modulus_mm3 or 0) < 0 else line
    return files.line or Line.from_table(*np.array(given.points, dtype=np.float64).T)


def _truck_source(load: Trucks, files: LoadFiles, span: Span | None) -> TruckSource:
    standard = _standard(load)
    classes = standard.classes if standard else load.vehicles
    return TruckSource(
        fleet=Fleet.of_classes(classes) if isinstance(classes, tuple) else files.fleet,  # type: ignore[arg-type]
        line=influence_line(load, files, span),
        lanes=load.lanes or (Lane(),),
        speed_m_s=load.speed_m_s,
        dynamic_factor=load.dynamic_factor or (standard.dynamic_factor if standard else 1.0),
        overloaded=load.overloaded,
    )


@lru_cache(maxsize=4)
def _shared_truck_source(load: Trucks, span: Span | None) -> TruckSource:
    """So that the cases of a study, which mostly have the same trucks, build their stock once."""
    return _truck_source(load, LoadFiles(), span)


def make_source(load: AnyLoad, files: LoadFiles, span: Span | None) -> EventSource:
    """The costly part of a load, which does not depend on its `SCHEDULE_KEYS`."""
    if isinstance(load, Pulses):
        return PulseSource(as_distribution(load.stress_range_mpa))
    if isinstance(load, Histogram):
        return PulseSource(files.bins or Bins(*np.array(load.ranges_mpa, dtype=np.float64).T.copy()))
    if isinstance(load, GaugeRecord):
        live_mpa = load.values_mpa() if files.readings is None else files.readings
        return GaugeRecordSource.from_stress(live_mpa, load.gate_mpa)
    if isinstance(load, Trains):
        return TrainSource.of(
            load, influence_line(load, files, span), load.spans_at_detail_m(span.length_m if span else None)
        )
    if files.fleet or files.line:
        return _truck_source(load, files, span)
    unscheduled = load.model_copy(update=dict.fromkeys(SCHEDULE_KEYS & Trucks.model_fields.keys()))
    return _shared_truck_source(
        unscheduled, Span(span.length_m, span.position_m, 0) if span and follows_member(load) else None
    )


def _per_day(load: AnyLoad, source: EventSource) -> float:
    if isinstance(load, Histogram):
        assert isinstance(source, PulseSource)
        assert isinstance(source.sizes, Bins)
        return source.sizes.per_day(load.period_days)
    if isinstance(load, Trains):
        return load.trains_per_day
    return load.repeats_per_day if isinstance(load, GaugeRecord) else load.per_day


def _bare_mpa_per_unit(load: AnyLoad, response: Response) -> float:
    scale = load.scale
    if isinstance(load, AxleLoad):
        scale *= load.girder_share
        line = load.influence_line
        if line is not None and line.section_modulus_mm3:
            scale *= 1e6 / abs(line.section_modulus_mm3)
        elif line is None or line.spans_m is not None:
            if response.span is None:
                raise InputError("influence_line needs section_modulus_mm3, unless the member is a girder")
            if load.stress_in == "strengthened":
                raise InputError("the girder gives the section modulus of its bare steel; remove stress_in")
            scale *= response.span.bare_stress_mpa_per_knm
    if load.stress_in != "strengthened":
        return scale
    if abs(response.live_stress_factor) < 1e-3:
        raise InputError('the strengthened detail carries no live stress; give the load with stress_in = "bare"')
    return scale / abs(response.live_stress_factor)


def _measured_share(load: AnyLoad, source: EventSource) -> float | None:
    if isinstance(load, Trucks) and isinstance(source, TruckSource) and load.file is not None:
        return 0.5 / source.fleet.shares.size
    return 0.0 if isinstance(load, Histogram | GaugeRecord) else None


def is_crowded(traffic: Traffic) -> bool:
    """Whether, within a century, so many trucks are on the line at once that the stock's far tail is too low."""
    return traffic.peak_occupancy(100) > CROWDED_OCCUPANCIES[0]


def make_traffic(load: AnyLoad, source: EventSource, response: Response) -> Traffic:
    week, per_day = load.week(), _per_day(load, source)
    capacity_per_day = MAX_PER_DAY / source.events_per_arrival
    if isinstance(source, TruckSource):
        capacity_per_day = min(capacity_per_day, 24 * source.capacity_per_hour / (1 if week is None else week.max()))
        if per_day > capacity_per_day:
            raise InputError(
                f"{per_day:,.0f} trucks a day do not flow freely here, and {capacity_per_day:,.0f} would; "
                "add lanes, raise speed_m_s or check per_day"
            )
    elif per_day > capacity_per_day:
        raise InputError(
            f"the history gives {per_day * source.events_per_arrival:,.0f} excursions a day and the limit is "
            f"{MAX_PER_DAY:,}; set gate_mpa to remove gauge noise"
        )
    traffic = Traffic(
        source=source,
        per_day=per_day,
        scale=_bare_mpa_per_unit(load, response),
        week=week,
        growth=load.growth_percent / 100,
        weight_growth=load.weight_growth_percent / 100,
        growth_years=(load.growth_years if load.growth_percent or load.weight_growth_percent else None) or np.inf,
        capacity_per_day=capacity_per_day,
        hides_extremes=_hides_extremes(load),
        design_vehicle_factor=standard.design_vehicle_factor if (standard := _standard(load)) else None,
        measured_share=_measured_share(load, source),
        has_axles=isinstance(load, AxleLoad),
    )
    if traffic.hides_extremes is None and not traffic.design_vehicle_factor and is_crowded(traffic):
        return replace(traffic, hides_extremes="the rarest meetings of trucks on so busy a line are not known")
    return traffic
