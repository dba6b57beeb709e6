"""The worked steps of a crack: a short table of length, stress intensity, rate and years."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from simulate.assessment.working import Working, column
from simulate.fatigue.crack_growth import CrackLaw
from simulate.inputs import FloatArray
from simulate.life.design import DesignDamage, yearly_sums
from simulate.life.fracture import Fracture, can_fracture
from simulate.worked.damage import FIRST_YEAR

_ROWS = 8
_INTENSITY = "MPa √m"


def _cycles_over_threshold(design: DesignDamage, law: CrackLaw, thresholds: FloatArray) -> FloatArray:
    """A year's, at each length of the path. `thresholds` is the sum of their thresholds to the law's exponent."""
    path = law.path
    at_base = thresholds / max(path.base_threshold, 1e-9) ** path.exponent
    if path.held_open and path.base_threshold:
        return at_base
    counting = CrackLaw(replace(path, exponent=0.0))
    counted = np.cumsum(yearly_sums(design.model, counting, FIRST_YEAR)[-1, 0, : thresholds.size])
    return np.where((counted > 0) & ((counted < at_base) | (at_base == 0)), counted, at_base)


def explain_growth(working: Working, design: DesignDamage) -> None:
    """The steps to `D_1`, the share of the crack's life that the first year uses."""
    model, law, sums = design.model, design.model.law, design.first_year[-1]
    assert isinstance(law, CrackLaw)
    path, critical_mm, label = law.path, np.inf, "Share of the crack's life that the first year uses"
    if can_fracture(model):
        critical_mm = Fracture.of(model, "with_thermal").critical_half_length_mm
        source = "The stress reaches the toughness once a year"
        working.given("a_c", "Half-length at which the life ends", critical_mm, "mm", source)
    years, lengths_mm = law.growth_curve(sums, critical_mm)
    if years.size < 2 or years[-1] <= 0:
        source = "The crack is critical already" if years.size else "No cycle of the first year passes the threshold"
        working.given("D_1", label, design.life("with_thermal").damage_per_year, "", source)
        return

    ends = np.unique(np.linspace(0, years.size - 1, _ROWS + 1).round().astype(np.int64))
    growth_mm, times_years = np.diff(lengths_mm[ends]), np.diff(years[ends])
    rates_mm = growth_mm / times_years
    # Each stretch is worked at the length where the crack grows at the stretch's mean rate.
    middles_mm, all_rates_mm = (lengths_mm[1:] + lengths_mm[:-1]) / 2, np.diff(lengths_mm) / np.diff(years)
    at_mm = np.interp(rates_mm, np.maximum.accumulate(all_rates_mm), middles_mm)
    at_mm = np.clip(at_mm, lengths_mm[ends[:-1]], lengths_mm[ends[1:]])
    thresholds = np.cumsum(sums[path.half_lengths_mm.size :])
    intensity, counts, thresholds = (
        np.interp(at_mm, path.half_lengths_mm, each)
        for each in (path.intensity_per_mpa, _cycles_over_threshold(design, law, thresholds), thresholds)
    )
    counts = np.maximum(counts, 1e-12)
    delta_k = ((rates_mm / 1000 / path.coefficient + np.maximum(thresholds, 0)) / counts) ** (1 / path.exponent)
    threshold_k = (np.maximum(thresholds, 0) / counts) ** (1 / path.exponent)
    columns = [
        column("Delta_a", "Growth", growth_mm, "mm"),
        column("a_i", "Worked at", at_mm, "mm"),
        column("Y_i", "K for 1 MPa", intensity, "√m"),
        column("n_i", "Cycles a year", counts),
        column("Delta_sigma_i", "Equivalent range", delta_k / intensity, "MPa"),
        column("Delta_K_i", "Range of K", delta_k, _INTENSITY, "Y_i * Delta_sigma_i"),
        column("Delta_K_th", "Threshold", threshold_k, _INTENSITY),
        column("v_i", "Rate", rates_mm, "mm a year", "1000 * C * n_i * (Delta_K_i ** n - Delta_K_th ** n)"),
        column("t_i", "Time", times_years, "years", "Delta_a / v_i"),
    ]
    names = [f"{lengths_mm[a]:.1f} to {lengths_mm[b]:.1f}" for a, b in pairwise(ends)]
    source = (
        "Rainflow cycles of the loads and temperature together that pass their threshold; the equivalent range gives "
        "the same growth. Each stretch is worked at the length where the crack has its mean rate, with Y found there "
        "as for the initial crack."
    )
    title = "Time to grow, at the first year's rate"
    working.total("t_grow", title, years[-1], ("Half-length (mm)", names), columns, source)
    working.step("D_1", label, "1 / t_grow", 1 / years[-1])
