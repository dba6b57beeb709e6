"""Figures of air and member temperature."""

import numpy as np
import pandas as pd

from climate_data.results import ClimateSummary, MemberTemperatureResult
from reports.figures.drawing import BLUE, GREY, ORANGE, VERMILION, WIDTH, Drawing, Pen, wrapped
from reports.figures.graph import Axis, Graph
from simulate.results.life import SuperpositionResult

_MOST_COLUMNS, _MOST_DATES = 500, 6
_DATE_STEPS = (
    *((f"{days}D", "%d %b") for days in (1, 2, 7, 14)),
    *((step, "%b %Y") for step in ("MS", "QS", "2QS")),
    *((f"{years}YS", "%Y") for years in (1, 2, 5, 10, 20, 50, 100)),
)


def _date_axis(dates: pd.DatetimeIndex) -> Axis:
    """Over the days from the first."""
    for step, form in _DATE_STEPS:
        if len(marked := pd.date_range(dates[0], dates[-1], freq=step)) <= _MOST_DATES:
            ticks = {float((date - dates[0]).days): date.strftime(form) for date in marked}
            return Axis("Date" if "Y" in form else f"Date, from {dates[0]:%Y}", 0, len(dates), ticks=ticks)
    return Axis(f"Days from {dates[0]:%Y}")


def history(climate: ClimateSummary, *, alone: bool = False) -> Drawing:
    """`alone` gives the wider, titled figure that stands outside a report."""
    days = climate.history.set_index(pd.DatetimeIndex(climate.history["date"]))[["tmin_c", "tmax_c"]]
    name, subject = climate.display_name or climate.name, "Steel" if climate.of_steel else "Air"
    if is_generated := climate.start is None:  # A generated year has no 29 February, and that is no gap.
        x_axis, day = Axis("Generated time (years)", 0, len(days) / 365), 1 / 365
    else:
        days = days.resample("D").mean()  # Days without a row become gaps.
        x_axis, day = _date_axis(pd.DatetimeIndex(days.index)), 1
    graph = Graph(x_axis, Axis(f"{subject} temperature (°C)"))
    edges = np.flatnonzero(np.diff(days.isna().any(axis=1).to_numpy(dtype=int), prepend=0, append=0))
    graph.boxes(day * edges[::2], day * edges[1::2], -np.inf, np.inf, ORANGE, "No data")
    step = max(1, -(-len(days) // (_MOST_COLUMNS * (4 if alone else 1))))
    columns = days.groupby(np.arange(len(days)) // step)
    label = f"{wrapped(name, 30, 1)}: minimum to maximum" if alone else "Minimum to maximum"
    graph.band(day * np.arange(0, len(days), step), columns["tmin_c"].min(), columns["tmax_c"].max(), BLUE, label)

    caption = f"{'A generated sample for' if is_generated else 'The record of'} {name}."
    if step > 1:
        caption += f" The band spans the extremes of each {step} days."
    size = (270, 2 * WIDTH) if alone else ()
    return graph.drawing("temperature-history", f"{subject} temperature", caption, *size)


def member_year(temperature: MemberTemperatureResult, *, with_air: bool) -> Drawing:
    year = temperature.sample_year
    graph = Graph(Axis("Day of the year", 0, 365), Axis("Temperature (°C)"))
    graph.band(year["day"], year["member_min_c"], year["member_max_c"], ORANGE, "Steel")
    if with_air:
        graph.band(year["day"], year["air_min_c"], year["air_max_c"], BLUE, "Air", 0.8)
    for extreme_c in (temperature.hot_c, temperature.cold_c):
        graph.level(extreme_c, Pen(GREY, 1, (4, 2)), "Design extremes")
    if temperature.service_limit_c < temperature.hot_c + 15:
        graph.level(temperature.service_limit_c, Pen(VERMILION, dash=(1.5, 2)), "Adhesive's limit")
    title = "Steel and air temperature" if with_air else "Steel temperature in one year"
    return graph.drawing("member-temperature", title, "Daily minimum to maximum in one year.")


def thermal_cycles(hand: SuperpositionResult) -> Drawing:
    cycles = hand.cycles[hand.cycles["cycles_per_year"] > 0]
    ranges_c = cycles["member_range_c"].to_numpy()
    steps = np.diff(np.unique(ranges_c))
    width = max(0.42 * steps.min(), ranges_c.max() / 150) if steps.size else 0.4
    graph = Graph(Axis("Range of steel temperature (°C)", 0), Axis("Share of the total (%)"))
    for column, name, colour, side in (
        ("cycles_per_year", "Cycles", BLUE, -1),
        ("damage_increase", "Added damage", ORANGE, 1),
    ):
        if total := cycles[column].sum():
            graph.boxes(ranges_c, ranges_c + side * width, 0, 100 * cycles[column] / total, colour, name)
    caption = "The cycles that the hand method counts, and how much of the added damage each size does."
    return graph.drawing("thermal-cycles", "Histogram of thermal cycles", caption)
