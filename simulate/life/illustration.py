"""A closer look at one life with the inputs as written: its spectrum, a few days of stress, and its crack."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from simulate.engines.three_cases import thermal_stress_mpa
from simulate.fatigue.crack_growth import CrackLaw
from simulate.fatigue.law import DamageLaw, Tally
from simulate.fatigue.stream import PeriodCycles
from simulate.life.design import DesignDamage
from simulate.life.fracture import Fracture, can_fracture
from simulate.life.simulation import Simulation
from simulate.results.base import CASE_LABELS, CASES, HORIZON_YEARS, Case
from simulate.results.member import Chart
from simulate.traffic.events.arrivals import merge_events

# Display bins, 24 to a decade from 0.1 MPa; smaller ranges go into the first.
_EDGES_MPA = np.logspace(-1, 4, 121)
_SPECTRUM_YEARS = 25
# Small ranges this much rarer than the commonest are what the two levels of the estimate failed to cancel.
_NOISE_SHARE = 1e-4
_SAMPLE_DAYS, _SAMPLE_START_DAY, _SAMPLE_STEPS_PER_HOUR = 3, 105, 6


@dataclass(frozen=True)
class _Binning:
    """Tallies cycles and their damage by display bin. Damage is that of the exact ranges."""

    law: DamageLaw

    def tally(self, periods: PeriodCycles, scale: float, offset_mpa: float) -> Tally:
        cycles, n_bins = periods.cycles, _EDGES_MPA.size - 1
        ranges_mpa = abs(scale) * cycles.ranges
        damage = cycles.counts * self.law.cycle_weights(ranges_mpa, scale * cycles.means + offset_mpa)
        period = np.repeat(np.arange(periods.ends.size), np.diff(periods.ends, prepend=0))
        cell = period * n_bins + np.searchsorted(_EDGES_MPA[1:-1], ranges_mpa)
        sums = [
            np.bincount(cell, terms, periods.ends.size * n_bins).reshape(-1, n_bins)
            for terms in (cycles.counts, damage)
        ]
        return Tally(np.hstack(sums).astype(np.float64), np.zeros(periods.ends.size))


def spectrum(simulation: Simulation, years: int, damage_per_year: dict[Case, float]) -> pd.DataFrame:
    """Cycles a year in the first years, and each bin's part of the run's mean damage."""
    sampled = simulation.sample(_Binning(simulation.model.law), 0, min(years, _SPECTRUM_YEARS))
    tables = []
    for case, sums in zip(CASES, sampled, strict=True):
        counts, damage = np.maximum(sums, 0.0).reshape(2, -1)
        table = {
            "case": case,
            "range_mpa": np.sqrt(_EDGES_MPA[:-1] * _EDGES_MPA[1:]),
            "cycles_per_year": counts,
            "damage_per_year": damage * (damage_per_year[case] / damage.sum() if damage.any() else 0.0),
        }
        noise = (np.arange(counts.size) < counts.argmax()) & (counts < _NOISE_SHARE * counts.max())
        tables.append(pd.DataFrame(table)[(counts > 1e-9) & ~noise])
    return pd.concat(tables, ignore_index=True)


def stress_sample(simulation: Simulation) -> pd.DataFrame:
    """Three days of total stress. Each ten minutes keeps its highest and its lowest value."""
    model, rng = simulation.model, simulation.rng(0)
    hours = slice(24 * _SAMPLE_START_DAY, 24 * (_SAMPLE_START_DAY + _SAMPLE_DAYS))
    thermal_mpa = thermal_stress_mpa(model.response, next(model.weather.stream(rng, 0, 1))[hours])
    clocks = [traffic.clock(np.zeros(1, np.int64))[hours] for traffic in model.traffic]
    events = merge_events(
        [clock.scaled(traffic.source.draw(rng, clock)) for traffic, clock in zip(model.traffic, clocks, strict=True)]
    )
    times_h = np.arange(thermal_mpa.size * _SAMPLE_STEPS_PER_HOUR) / _SAMPLE_STEPS_PER_HOUR
    under_mpa = np.interp(times_h, np.arange(thermal_mpa.size), thermal_mpa)
    steps = (events.times_h * _SAMPLE_STEPS_PER_HOUR).astype(np.int64)
    live_mpa = np.zeros((4, times_h.size))
    for row, extreme, points in ((1, np.maximum, events.shapes.highest), (2, np.minimum, events.shapes.lowest)):
        extreme.at(live_mpa[row], steps, events.factors * points[events.shape])
    return pd.DataFrame(
        {
            "time_days": np.repeat(times_h / 24, 4),
            "thermal_mpa": np.repeat(under_mpa, 4),
            "total_mpa": (under_mpa + model.response.live_stress_factor * live_mpa).T.ravel(),
        }
    )


def crack_growth_chart(design: DesignDamage, years: int) -> Chart:
    model, law = design.model, design.model.law
    assert isinstance(law, CrackLaw)
    curves = [
        law.growth_curve(sums, Fracture.of(model, case).critical_half_length_mm if can_fracture(model) else np.inf)
        for case, sums in zip(CASES, design.first_year, strict=True)
    ]
    # A case that takes far longer than the others would flatten them.
    shown_years = min(max(years, 2 * curves[-1][0].max(initial=0.0)), max(HORIZON_YEARS, years))
    lines = []
    for label, (times_years, lengths_mm) in zip(CASE_LABELS.values(), curves, strict=True):
        if times_years.size == 0:
            times_years, lengths_mm = np.array([0.0, years]), np.full(2, law.path.half_lengths_mm[0])
        x_years = np.unique(np.minimum(times_years, shown_years))
        lines.append(pd.DataFrame({"series": label, "x": x_years, "y": np.interp(x_years, times_years, lengths_mm)}))
    return Chart(
        name="crack-growth",
        title="Crack length against time",
        caption="With the inputs as written, at the first year's rate. A level line is arrest.",
        x_label="Time (years)",
        y_label="Crack half-length (mm)",
        data=pd.concat(lines, ignore_index=True),
    )
