"""A code's procedure as ordinary events."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from simulate.assessment.response import Span
from simulate.traffic.axles import passages
from simulate.traffic.axles.influence import Line
from simulate.traffic.codes import aashto, eurocode, jra
from simulate.traffic.codes.inputs import CodeLoad
from simulate.traffic.codes.procedure import CodeLine, Passage, Procedure
from simulate.traffic.events.fixed_crossings import FixedCrossings
from simulate.traffic.events.shapes import Shapes, join_shapes
from simulate.traffic.road.fleet import Fleet

_PROCEDURES = {"JRA": jra.procedure, "AASHTO": aashto.procedure, "EN1991": eurocode.procedure}


@dataclass(frozen=True, eq=False)
class CodeSource(FixedCrossings):
    """The crossings of a code's factored vehicles, with one shape for each passage of its procedure."""

    code_line: CodeLine
    procedure: Procedure


def code_line_of(load: CodeLoad, line: Line, span: Span | None) -> CodeLine:
    """The load's line with its spans: those of the line or the member, unless the load gives `span_m`."""
    given = load.influence_line
    if given is not None and given.spans_m is not None:
        _, position_m, _ = given.place_m
        on_spans = CodeLine.on_spans(line, given.spans_m, position_m)
        if load.span_m is None:
            return on_spans
        return CodeLine(line, load.span_m, load.span_m, on_spans.from_inner_support)
    if load.span_m is not None:
        return CodeLine(line, load.span_m, load.span_m)
    assert span is not None
    return CodeLine(line, span.length_m, span.length_m)


def crossing_shape(line: Line, passage: Passage) -> Shapes:
    """The one shape of stress, in the line's unit, as a factored vehicle crosses alone in its lane."""
    road = passages.road_of(line, [(passage.lane.direction, passage.lane.girder_share * passage.factor)])
    return passages.each_alone(road, Fleet.of_classes([passage.vehicle]).axles)


def _as_one_cycle(shape: Shapes) -> Shapes:
    """A crossing reduced to its highest and its lowest stress."""
    extremes = np.concatenate([shape.highest, shape.lowest])
    if extremes.all():
        return Shapes(extremes, np.array([0, 2]))
    return Shapes(extremes.sum(keepdims=True), np.array([0, 1]))


@lru_cache(maxsize=32)
def _source(code_line: CodeLine, procedure: Procedure) -> CodeSource:
    """The source of a procedure's crossings. It is cached, as lives share what follows from the same source."""
    shapes = [crossing_shape(code_line.line, passage) for passage in procedure.passages]
    if procedure.counts_whole_range:
        shapes = [_as_one_cycle(shape) for shape in shapes]
    shares = np.array([passage.share for passage in procedure.passages])
    return CodeSource(join_shapes(shapes), shares, code_line, procedure)


def code_source(load: CodeLoad, code_line: CodeLine) -> CodeSource:
    """The events that the load's code gives on this line."""
    return _source(code_line, _PROCEDURES[load.code](load, code_line))
