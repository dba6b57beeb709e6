"""A figure of a study on a map. The built-in stations outline Japan, so no coastline is needed."""

import math
from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from climate_data.sites.stations import stations
from reports import study, study_table, wording
from reports.figures.bars import at
from reports.figures.colour_scale import ColourScale
from reports.figures.drawing import GREY, THIN, VERMILION, Anchor, Drawing, Pen, text_width, wrapped
from reports.figures.graph import Axis, Floats, Graph
from reports.figures.study import ceiling, chosen_measures, has_values, short_text
from reports.language import say
from reports.measures import KNOWN, Measure
from reports.result import Result
from reports.study_data import StudyPoint
from simulate.facts.messages import Message

# The first of each that the study has is drawn, unless the user chose another.
_OF_STEEL = ("with_thermal_design_life_years", "superposition_life_years")
_OF_BOND = ("bond_fatigue_use", "bond_use")
_PLACE = ["longitude", "latitude"]
# A site this near to a station, in degrees, is taken to be in Japan.
_NEAR_DEG = 1.0
_JAPAN_DEG = np.array([[123.0, 24.0], [146.0, 45.5]])
# Of the drawing, so that its frame is square
_HEIGHT = 305
# Where the best and the worst are named: as shares of the frame, in the corners that Japan leaves empty
_CORNERS: tuple[tuple[float, float, Anchor], ...] = ((0.03, 0.07, "start"), (0.97, 0.7, "end"))
_STEPS_DEG = (0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200)
_ANGLES = np.linspace(0, 2 * np.pi, 12, endpoint=False)
_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])


def site_maps(result: Result) -> list[Drawing]:
    """Maps for the steel and for the bond. There are none unless the points stand in several places."""
    points = study.points_of(result)
    places = [(point.site.longitude_deg, point.site.latitude_deg) if point.site else (None, None) for point in points]
    if len({place for place in places if None not in place}) < 2:
        return []
    table = study_table.frame(result)
    table[_PLACE] = np.array(places, dtype=float)
    table["label"] = [say(_site_label(result, point)) for point in points]
    table["fails"] = table["failed_checks"] > 0
    chosen = chosen_measures(result, table)
    of_bond = [measure for measure in chosen if measure.column.startswith("bond_")]
    of_steel = [measure for measure in chosen if measure not in of_bond]
    measures = (of_steel or _default(table, _OF_STEEL)) + (of_bond or _default(table, _OF_BOND))
    placed = table.dropna(subset=_PLACE)
    return [_map(result, placed, measure, len(table)) for measure in measures if has_values(placed, measure.column)]


def _site_label(result: Result, point: StudyPoint) -> str:
    """A point's own name, or else its station's, or else the values that it sets."""
    if not point.name and point.site and point.site.name:
        return point.site.name
    return study.label(result, point)


def _default(table: pd.DataFrame, columns: tuple[str, ...]) -> list[Measure]:
    """A list of the first of these measures that the table has. It is empty if it has none."""
    return [KNOWN[column] for column in columns if has_values(table, column)][:1]


def _map(result: Result, table: pd.DataFrame, measure: Measure, point_count: int) -> Drawing:
    """The map of one measure. `table` has a row for each of the study's `point_count` points that has a place."""
    table = table.assign(fails=table.groupby(_PLACE)["fails"].transform("any"))
    # The worst is drawn last, on top.
    ordered = table.sort_values(measure.column, ascending=not measure.more_is_better, kind="stable")
    sites = ordered.drop_duplicates(_PLACE, keep="last")
    top = ceiling(result, measure)
    caption = wording.sentences(*_captions(sites, measure, top, len(table), point_count))
    graph, station_places = _graph(sites[_PLACE].to_numpy())
    title = Message("figure.by-site", "{measure}, by site", measure=measure.title)
    drawing = graph.drawing("study-map", title, caption, _HEIGHT)
    drawing.add(*(at(drawing, graph, *place) + 1.6 * _CIRCLE for place in station_places), fill="#cfcfcf", clipped=True)
    _add_sites(drawing, graph, sites, measure, top)
    return drawing


def _captions(
    sites: pd.DataFrame, measure: Measure, top: float, placed_count: int, point_count: int
) -> Iterator[Message]:
    """The sentences that say how to read a map, and what it leaves out."""
    if measure.column in KNOWN and "bonding" not in measure.column:
        yield Message("figure.darker-is-worse", "Darker is worse.")
    else:
        yield Message("figure.darker-is-more", "Darker is more.")
    if len(sites) < placed_count:
        yield Message("figure.shared-places", "Where cases share a place, the darkest is shown.")
    if (sites[measure.column] > top).any():
        yield Message("figure.map-horizon", "Lives of over {horizon:,.0f} years are drawn as that.", horizon=top)
    if placed_count < point_count:
        yield Message(
            "figure.no-coordinates",
            "{missing:,} of {total:,} are not shown, as they have no coordinates.",
            missing=point_count - placed_count,
            total=point_count,
        )
    if sites["fails"].any():
        yield Message("figure.red-ring", "A red ring marks a failed check.")
    if sites[measure.column].isna().any():
        yield Message("figure.grey-site", "A grey site has no such figure.")


def _longitude(degrees: float) -> Message:
    if degrees < 0:
        return Message("figure.west", "{degrees:g}°W", degrees=-degrees)
    return Message("figure.east", "{degrees:g}°E", degrees=abs(degrees))


def _latitude(degrees: float) -> Message:
    if degrees < 0:
        return Message("figure.south", "{degrees:g}°S", degrees=-degrees)
    return Message("figure.north", "{degrees:g}°N", degrees=abs(degrees))


def _axis(middle_deg: float, half_deg: float, tick_text: Callable[[float], str]) -> Axis:
    """An axis that reaches `half_deg` to each side of its middle, with ticks at round degrees."""
    low = middle_deg - half_deg
    high = middle_deg + half_deg
    step = next(step for step in _STEPS_DEG if step >= half_deg / 2.5)
    values = step * np.arange(math.ceil(low / step), high / step)
    return Axis("", low, high, ticks={value: tick_text(value) for value in values})


def _graph(places: Floats) -> tuple[Graph, Floats]:
    """A graph that holds all places, and the stations to draw behind them if they are in Japan.

    Places and stations are rows of longitude and latitude, in degrees.
    """
    station_places = np.array([(station.longitude_deg, station.latitude_deg) for station in stations()])
    low = places.min(axis=0)
    high = places.max(axis=0)
    nearest_station_deg = np.abs(places[:, None] - station_places).max(axis=2).min()
    if nearest_station_deg > _NEAR_DEG:
        station_places = station_places[:0]
    elif (high - low).max() > 3 * _NEAR_DEG:
        low = np.minimum(low, _JAPAN_DEG[0])
        high = np.maximum(high, _JAPAN_DEG[1])
    longitude, latitude = (low + high) / 2
    width_deg, height_deg = high - low
    # A degree of longitude is shorter than one of latitude.
    shortness = max(math.cos(math.radians(latitude)), 0.4)
    half_deg = 0.53 * max(width_deg * shortness, height_deg, 0.02)
    graph = Graph(_axis(longitude, half_deg / shortness, _longitude), _axis(latitude, half_deg, _latitude))
    return graph, station_places


def _add_sites(drawing: Drawing, graph: Graph, sites: pd.DataFrame, measure: Measure, top: float) -> None:
    """Add a coloured dot for each site, the names of the best and the worst, and the scale. The worst site is last."""
    known = sites[sites[measure.column].notna()]
    values = known[measure.column].clip(upper=top)
    scale = ColourScale(values.min(), values.max(), measure.more_is_better)
    radius = 2.9 if len(sites) > 40 else 4.2
    for _, site in sites.iterrows():
        value = site[measure.column]
        ring = Pen(VERMILION, 1.1) if site["fails"] else Pen("white", 0.3)
        fill = GREY if math.isnan(value) else scale.colour(min(value, top))
        drawing.add(at(drawing, graph, *site[_PLACE]) + radius * _CIRCLE, fill=fill, pen=ring)
    worst_and_best = [-1, 0] if values.nunique() > 1 else [-1]
    named = known.iloc[worst_and_best].sort_values("latitude", ascending=False)
    left, upper, right, lower = drawing.frame
    for (_, site), (across, down, anchor) in zip(named.iterrows(), _CORNERS, strict=False):
        figure = wording.with_unit(short_text(site[measure.column], top), measure.unit)
        text = f"{wrapped(site['label'], 20, 1)}\n{say(figure)}"
        x = left + across * (right - left)
        y = upper + down * (lower - upper)
        drawing.write(x, y, text, anchor)
        clearance = text_width(text) + 2
        leader_x = x + clearance if anchor == "start" else x - clearance
        drawing.add([(leader_x, y), at(drawing, graph, *site[_PLACE])], pen=THIN)
    scale.add_below(drawing, measure.label)
