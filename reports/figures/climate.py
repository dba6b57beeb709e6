"""Figures of air and member temperature."""

import numpy as np
import pandas as pd
from matplotlib import dates
from matplotlib.axes import Axes

from climate_data.results import ClimateSummary, MemberTemperatureResult
from reports.figures.canvas import BLUE, GREY, ORANGE, VERMILION, Plot, bars, label_axes, legend, wrapped
from simulate.results import SuperpositionResult

_MOST_COLUMNS = 500


def history(climate: ClimateSummary, *, alone: bool = False) -> Plot:
    """`alone` gives the wider, titled figure that stands outside a report."""
    days = climate.history.set_index(pd.DatetimeIndex(climate.history["date"]))[["tmin_c", "tmax_c"]]
    is_generated = climate.start is None
    if not is_generated:  # A generated year has no 29 February, and that is no gap.
        days = days.resample("D").mean()  # Days without a row become gaps.
    step = max(1, -(-len(days) // (_MOST_COLUMNS * (4 if alone else 1))))
    x = np.arange(len(days)) / 365 if is_generated else dates.date2num(days.index.to_numpy())
    day = 1 / 365 if is_generated else 1

    def draw(axes: Axes) -> None:
        columns = days.groupby(np.arange(len(days)) // step)
        low, high = columns["tmin_c"].min(), columns["tmax_c"].max()
        axes.fill_between(x[::step], low, high, color=BLUE, linewidth=0.3, label="Minimum to maximum")
        edges = np.flatnonzero(np.diff(days.isna().any(axis=1).to_numpy(dtype=int), prepend=0, append=0))
        if edges.size:
            gaps = [(x[start], (end - start) * day) for start, end in edges.reshape(-1, 2)]
            # The outline keeps a gap of one day visible in a century.
            across = axes.get_xaxis_transform()
            axes.broken_barh(gaps, (0, 1), transform=across, color=ORANGE, linewidth=0.6, label="No data", zorder=0.9)
        if not is_generated:
            locator = dates.AutoDateLocator(minticks=2, maxticks=7)
            axes.xaxis.set_major_locator(locator)
            axes.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator))
        axes.margins(x=0.01)
        label_axes(axes, "Generated time (years)" if is_generated else "Date", "Air temperature (°C)")
        if alone:
            axes.set_title(wrapped(climate.name, 90))
        legend(axes)

    caption = f"{'A generated sample for' if is_generated else 'The record of'} {climate.name}."
    if step > 1:
        caption += f" The band spans the extremes of each {step} days."
    size = (3.8, 9.0) if alone else ()
    return Plot("temperature-history", "Air temperature", caption, draw, *size)


def member_year(temperature: MemberTemperatureResult) -> Plot:
    year = temperature.sample_year

    def draw(axes: Axes) -> None:
        day = year["day"]
        for prefix, name, colour in (("member", "Steel", ORANGE), ("air", "Air", BLUE)):
            low, high = year[f"{prefix}_min_c"], year[f"{prefix}_max_c"]
            axes.fill_between(day, low, high, color=colour, alpha=0.8, linewidth=0.2, label=name)
        axes.axhline(temperature.hot_c, color=GREY, linestyle="--", linewidth=1, label="Design extremes")
        axes.axhline(temperature.cold_c, color=GREY, linestyle="--", linewidth=1)
        if temperature.service_limit_c < temperature.hot_c + 15:
            axes.axhline(temperature.service_limit_c, color=VERMILION, linestyle=":", label="Adhesive limit")
        axes.margins(x=0)
        label_axes(axes, "Time (days)", "Temperature (°C)")
        legend(axes)

    return Plot("member-temperature", "Steel and air temperature", "Daily minimum to maximum in one year.", draw)


def thermal_cycles(hand: SuperpositionResult) -> Plot:
    cycles = hand.cycles[hand.cycles["cycles_per_year"] > 0].sort_values("member_range_c")

    def draw(axes: Axes) -> None:
        ranges_c = cycles["member_range_c"].to_numpy()
        steps = np.diff(np.unique(ranges_c))
        width = max(0.42 * steps.min(), ranges_c.max() / 150) if steps.size else 0.4
        for column, name, colour, side in (
            ("cycles_per_year", "Cycles", BLUE, -1),
            ("damage_increase", "Added damage", ORANGE, 1),
        ):
            if total := cycles[column].sum():
                shares = 100 * cycles[column] / total
                bars(axes, ranges_c, ranges_c + side * width, shares, colour, name)
        axes.set_xlim(left=0)
        label_axes(axes, "Range of steel temperature (°C)", "Share of the total (%)")
        legend(axes)

    caption = "The cycles that the hand method counts, and how much of the added damage each size does."
    return Plot("thermal-cycles", "Histogram of thermal cycles", caption, draw)
