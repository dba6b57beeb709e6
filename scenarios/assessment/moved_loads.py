"""Carries a load from the place on a span for which it was given to another place."""

import math
from functools import lru_cache

from simulate.assessment.response import Span
from simulate.traffic.axles.axle_loads import AxleLoad
from simulate.traffic.events.source import EventSource
from simulate.traffic.loads import SCHEDULE_KEYS, AnyLoad, LoadFiles, influence_line, make_source


def _unscheduled(load: AnyLoad) -> AnyLoad:
    """The load without the keys that leave its source alone, so that a cache finds it."""
    return load.model_copy(update=dict.fromkeys(SCHEDULE_KEYS & type(load).model_fields.keys()))


def _geometry(span: Span) -> Span:
    return Span(span.length_m, span.position_m, 0.0)


@lru_cache(maxsize=12)
def _shared_source(load: AnyLoad, files: LoadFiles, span: Span) -> EventSource:
    return make_source(load, files, span)


def source_at(load: AnyLoad, files: LoadFiles, span: Span | None) -> EventSource:
    """The source of a load's events. Vehicles at the places of a span are kept, as each verdict asks for them again."""
    if span is None or not isinstance(load, AxleLoad):
        return make_source(load, files, span)
    return _shared_source(_unscheduled(load), files, _geometry(span))


@lru_cache(maxsize=512)
def _known_typical_range(load: AnyLoad, files: LoadFiles, span: Span) -> float:
    return make_source(load, files, span).typical_range


def _typical_range(load: AnyLoad, files: LoadFiles, span: Span) -> float:
    """The one range, in its line's unit, that does the damage of an average vehicle that crosses alone."""
    return _known_typical_range(_unscheduled(load), files, _geometry(span))


def _side_of_line(load: AnyLoad, files: LoadFiles, given: Span) -> Span:
    """The place for which a load was given, on the side of mid-span where its own line has its peak."""
    if not isinstance(load, AxleLoad) or load.influence_line is None:
        return given
    if load.influence_line.spans_m is None:
        line = influence_line(load, files, given)
        start_m = 0.0
        peak_m = float(line.positions_m[abs(line.ordinates).argmax()])
        end_m = line.length_m
    else:
        start_m, peak_m, end_m = load.influence_line.place_m
    return given.mirrored() if peak_m > (start_m + end_m) / 2 else given


def _on_own_line(load: AnyLoad) -> AnyLoad:
    """The vehicles of a load, on the line of moment of whichever place they are assessed at."""
    return load.model_copy(update={"influence_line": None, "stress_in": None})


def moved_load(load: AnyLoad, files: LoadFiles, given: Span, here: Span) -> AnyLoad:
    """The load as it acts at `here`: vehicles cross that place's own line. Any other load stays as it is."""
    if not isinstance(load, AxleLoad) or load.influence_line is None:
        return load
    if math.isclose(here.position_m, _side_of_line(load, files, given).position_m):
        return load
    line = load.influence_line
    if line.spans_m is None:
        return _on_own_line(load)
    start_m, _, end_m = line.place_m
    position_m = start_m + (end_m - start_m) * here.position_m / here.length_m
    return load.model_copy(update={"influence_line": line.model_copy(update={"position_m": position_m})})


def moved_scale(load: AnyLoad, files: LoadFiles, given: Span, here: Span) -> float:
    """The factor on the load's scale that goes with `moved_load`.

    A stress follows the moment along the span. Vehicles that leave a tabulated line for the span's own are scaled so
    that the two lines give them the same range at the place for which the table was given.
    """
    if not isinstance(load, AxleLoad):
        return here.live_moment_over(given)
    if load.influence_line is None or load.influence_line.spans_m is not None:
        return 1.0
    side = _side_of_line(load, files, given)
    if math.isclose(here.position_m, side.position_m):
        return 1.0
    return _typical_range(load, files, side) / _typical_range(_on_own_line(load), files, side)


def relative_range(load: AnyLoad, files: LoadFiles, given: Span, here: Span) -> float:
    """A measure of the load's bare range of stress at `here`, for comparing places. It needs no stock of events."""
    scale = moved_scale(load, files, given, here)
    if not isinstance(load, AxleLoad):
        return scale
    return scale * _typical_range(moved_load(load, files, given, here), files, here)
