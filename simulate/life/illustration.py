"""A closer look at one life with the inputs as written: its spectrum, a few days of stress, and its crack."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from simulate.engines.three_cases import thermal_stress_mpa
from simulate.facts.messages import Message
from simulate.fatigue.crack_growth import CrackLaw
from simulate.fatigue.law import DamageLaw, Tally
from simulate.fatigue.stream import PeriodCycles
from simulate.life.design import DesignDamage
from simulate.life.fracture import Fracture, can_fracture
from simulate.life.simulation import Simulation
from simulate.results.base import CASES, HORIZON_YEARS, Case, shown_cases
from simulate.results.member import Chart
from simulate.traffic.events.arrivals import merge_events

# Display bins, 24 to a decade from 0.1 MPa; smaller ranges go into the first.
_EDGES_MPA = np.logspace(-1, 4, 121)
_SPECTRUM_YEARS = 25
# Small ranges this much rarer than the commonest are what the two levels of the estimate failed to cancel.
_NOISE_SHARE = 1e-4
_SAMPLE_DAYS = 3
_SAMPLE_START_DAY = 105
_SAMPLE_STEPS_PER_HOUR = 6


@dataclass(frozen=True)
class _Binning:
    """Tallies cycles and their damage by display bin. Damage is that of the exact ranges."""

    law: DamageLaw

    def tally(self, periods: PeriodCycles, scale: float, offset_mpa: float) -> Tally:
        """Each period's terms are the cycles in every bin, and then the damage in every bin."""
        cycles = periods.cycles
        ranges_mpa = abs(scale) * cycles.ranges
        damage = cycles.counts * self.law.cycle_weights(ranges_mpa, scale * cycles.means + offset_mpa)

        bin_count = _EDGES_MPA.size - 1
        period_count = periods.ends.size
        period_of_cycle = np.repeat(np.arange(period_count), np.diff(periods.ends, prepend=0))
        cells = period_of_cycle * bin_count + np.searchsorted(_EDGES_MPA[1:-1], ranges_mpa)
        counts_by_bin = np.bincount(cells, cycles.counts, period_count * bin_count).reshape(-1, bin_count)
        damage_by_bin = np.bincount(cells, damage, period_count * bin_count).reshape(-1, bin_count)
        return Tally(np.hstack([counts_by_bin, damage_by_bin]).astype(np.float64), np.zeros(period_count))


def spectrum(simulation: Simulation, years: int, damage_per_year: dict[Case, float]) -> pd.DataFrame:
    """A table of each case's cycles a year by stress range, with each range's part of the run's mean damage."""
    sampled = simulation.sample(_Binning(simulation.model.law), 0, min(years, _SPECTRUM_YEARS))
    tables = []
    for case, sums in zip(CASES, sampled, strict=True):
        counts, damage = np.maximum(sums, 0.0).reshape(2, -1)
        to_mean_damage = damage_per_year[case] / damage.sum() if damage.any() else 0.0
        table = {
            "case": case,
            "range_mpa": np.sqrt(_EDGES_MPA[:-1] * _EDGES_MPA[1:]),
            "cycles_per_year": counts,
            "damage_per_year": damage * to_mean_damage,
        }
        is_below_commonest = np.arange(counts.size) < counts.argmax()
        is_noise = is_below_commonest & (counts < _NOISE_SHARE * counts.max())
        tables.append(pd.DataFrame(table)[(counts > 1e-9) & ~is_noise])
    return pd.concat(tables, ignore_index=True)


def stress_sample(simulation: Simulation) -> pd.DataFrame:
    """A table of three days of thermal and total stress. Each ten minutes keeps its highest and its lowest value."""
    model = simulation.model
    rng = simulation.rng(0)
    hours = slice(24 * _SAMPLE_START_DAY, 24 * (_SAMPLE_START_DAY + _SAMPLE_DAYS))
    year_c = next(model.weather.stream(rng, 0, 1))
    hourly_mpa = thermal_stress_mpa(model.response, year_c[hours])
    times_h = np.arange(hourly_mpa.size * _SAMPLE_STEPS_PER_HOUR) / _SAMPLE_STEPS_PER_HOUR
    thermal_mpa = np.interp(times_h, np.arange(hourly_mpa.size), hourly_mpa)

    events_by_load = []
    for load in model.traffic:
        clock = load.clock(np.zeros(1, np.int64))[hours]
        events_by_load.append(clock.scaled(load.source.draw(rng, clock)))
    events = merge_events(events_by_load)
    steps = (events.times_h * _SAMPLE_STEPS_PER_HOUR).astype(np.int64)
    # The line of each step goes from rest to its highest, to its lowest and back to rest.
    live_mpa = np.zeros((4, times_h.size))
    np.maximum.at(live_mpa[1], steps, events.factors * events.shapes.highest[events.shape])
    np.minimum.at(live_mpa[2], steps, events.factors * events.shapes.lowest[events.shape])
    total_mpa = thermal_mpa + model.response.live_stress_factor * live_mpa
    return pd.DataFrame(
        {
            "time_days": np.repeat(times_h / 24, 4),
            "thermal_mpa": np.repeat(thermal_mpa, 4),
            "total_mpa": total_mpa.T.ravel(),
        }
    )


def crack_growth_chart(design: DesignDamage, years: int) -> Chart:
    """A chart of the crack's size against time in each case, over at least `years`."""
    model = design.model
    law = model.law
    assert isinstance(law, CrackLaw)
    response = model.response
    labels = shown_cases(
        is_repaired=response.live_stress_factor != 1, feels_temperature=response.thermal_stress_mpa_per_c != 0
    )
    curves = {}
    for case in labels:
        sums = design.first_year[CASES.index(case)]
        critical_mm = Fracture.of(model, case).critical_half_length_mm if can_fracture(model) else np.inf
        curves[case] = law.growth_curve(sums, critical_mm)
    # A case that takes far longer than the others would flatten them.
    with_thermal_years, _ = curves["with_thermal"]
    wanted_years = max(years, 2 * with_thermal_years.max(initial=0.0))
    shown_years = min(wanted_years, max(HORIZON_YEARS, years))

    lines = []
    for case, (times_years, lengths_mm) in curves.items():
        if times_years.size == 0:
            times_years = np.array([0.0, years])
            lengths_mm = np.full(2, law.path.half_lengths_mm[0])
        x_years = np.unique(np.minimum(times_years, shown_years))
        y_mm = np.interp(x_years, times_years, lengths_mm)
        lines.append(pd.DataFrame({"series": str(labels[case]), "x": x_years, "y": y_mm}))
    size_label = Message("crack-chart.half-length", "Crack half-length (mm)")
    if law.path.from_edge:
        size_label = Message("crack-chart.length", "Crack length (mm)")
    return Chart(
        name="crack-growth",
        title=Message("crack-chart.title", "Crack length against time"),
        caption=Message(
            "crack-chart.caption", "With the inputs as written, at the first year's rate. A level line is arrest."
        ),
        x_label=Message("crack-chart.time", "Time (years)"),
        y_label=size_label,
        data=pd.concat(lines, ignore_index=True),
        series=list(labels.values()),
    )
