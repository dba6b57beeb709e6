"""Figures of air and member temperature."""

import math

import numpy as np
import pandas as pd

from climate_data.results import ClimateSummary, MemberTemperatureResult
from reports.figures.dates import date_axis
from reports.figures.drawing import BLUE, GREY, ORANGE, VERMILION, WIDTH, Drawing, Pen, wrapped
from reports.figures.graph import Axis, Graph
from reports.measures import labelled
from reports.wording import sentences
from simulate.facts.messages import Message
from simulate.results.life import SuperpositionResult

_MOST_COLUMNS = 500
_MOST_COLUMNS_ALONE = 2000


def history(climate: ClimateSummary, *, alone: bool = False) -> Drawing:
    """The daily extremes of a record, with its gaps. `alone` gives the wider figure that stands outside a report."""
    days = climate.history.set_index(pd.DatetimeIndex(climate.history["date"]))[["tmin_c", "tmax_c"]]
    name = climate.display_name or climate.name
    if climate.of_steel:
        title = Message("figure.steel-temperature", "Steel temperature")
    else:
        title = Message("figure.air-temperature", "Air temperature")
    if climate.start is None:  # A generated year has no 29 February, and that is no gap.
        x_axis = Axis(Message("figure.generated-time", "Generated time (years)"), 0, len(days) / 365)
        x_per_day = 1 / 365
        caption: str = Message("figure.generated-sample", "A generated sample for {site}.", site=name)
    else:
        days = days.resample("D").mean()  # Days without a row become gaps.
        x_axis = date_axis(pd.DatetimeIndex(days.index))
        x_per_day = 1
        caption = Message("figure.record", "The record of {site}.", site=name)
    graph = Graph(x_axis, Axis(labelled(title, "°C")))

    is_missing = days.isna().any(axis=1).to_numpy(dtype=int)
    gap_edges = x_per_day * np.flatnonzero(np.diff(is_missing, prepend=0, append=0))
    graph.boxes(gap_edges[::2], gap_edges[1::2], -np.inf, np.inf, ORANGE, Message("figure.no-data", "No data"))

    most_columns = _MOST_COLUMNS_ALONE if alone else _MOST_COLUMNS
    days_per_column = max(1, math.ceil(len(days) / most_columns))
    columns = days.groupby(np.arange(len(days)) // days_per_column)
    label = Message("figure.minimum-to-maximum", "Minimum to maximum")
    if alone:
        label = Message("figure.site-minimum-to-maximum", "{site}: minimum to maximum", site=wrapped(name, 30, 1))
    x = x_per_day * np.arange(0, len(days), days_per_column)
    graph.band(x, columns["tmin_c"].min(), columns["tmax_c"].max(), BLUE, label)

    if days_per_column > 1:
        caption = sentences(
            caption,
            Message("figure.band-of-days", "The band spans the extremes of each {days} days.", days=days_per_column),
        )
    if alone:
        return graph.drawing("temperature-history", title, caption, height=270, width=2 * WIDTH)
    return graph.drawing("temperature-history", title, caption)


def member_year(temperature: MemberTemperatureResult, *, with_air: bool, has_adhesive: bool) -> Drawing:
    """The steel's daily extremes in one year, with its design extremes and any service limit that it comes near."""
    year = temperature.sample_year
    graph = Graph(
        Axis(Message("figure.day-of-year", "Day of the year"), 0, 365),
        Axis(Message("figure.temperature", "Temperature (°C)")),
    )
    graph.band(year["day"], year["member_min_c"], year["member_max_c"], ORANGE, Message("figure.steel", "Steel"))
    title = Message("figure.steel-year", "Steel temperature in one year")
    if with_air:
        graph.band(year["day"], year["air_min_c"], year["air_max_c"], BLUE, Message("figure.air", "Air"), 0.8)
        title = Message("figure.steel-and-air", "Steel and air temperature")
    for extreme_c in (temperature.hot_c, temperature.cold_c):
        graph.level(extreme_c, Pen(GREY, 1, (4, 2)), Message("figure.design-extremes", "Design extremes"))
    if has_adhesive and temperature.service_limit_c < temperature.hot_c + 15:
        limit = Message("figure.adhesive-limit", "Adhesive's limit")
        graph.level(temperature.service_limit_c, Pen(VERMILION, dash=(1.5, 2)), limit)
    caption = Message("figure.year-caption", "Daily minimum to maximum in one year.")
    return graph.drawing("member-temperature", title, caption)


def thermal_cycles(hand: SuperpositionResult) -> Drawing:
    """A pair of bars for each range of temperature: its share of the cycles, and of the added damage."""
    cycles = hand.cycles[hand.cycles["cycles_per_year"] > 0]
    ranges_c = cycles["member_range_c"].to_numpy()
    steps_c = np.diff(np.unique(ranges_c))
    width_c = max(0.42 * steps_c.min(), ranges_c.max() / 150) if steps_c.size else 0.4
    graph = Graph(
        Axis(Message("figure.temperature-range", "Range of steel temperature (°C)"), 0),
        Axis(Message("figure.share-of-total", "Share of the total (%)")),
    )

    def add_bars(column: str, offset_c: float, colour: str, label: str) -> None:
        total = cycles[column].sum()
        if total:
            graph.boxes(ranges_c, ranges_c + offset_c, 0, 100 * cycles[column] / total, colour, label)

    add_bars("cycles_per_year", -width_c, BLUE, Message("figure.cycles", "Cycles"))
    add_bars("damage_increase", width_c, ORANGE, Message("figure.added-damage", "Added damage"))
    caption = Message(
        "figure.thermal-cycles-caption",
        "The cycles that the hand method counts, and how much of the added damage each size does.",
    )
    return graph.drawing("thermal-cycles", Message("figure.thermal-cycles", "Histogram of thermal cycles"), caption)
