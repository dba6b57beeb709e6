"""The worked steps of a crack: a short table of length, stress intensity, rate and years."""

from itertools import pairwise

import numpy as np

from simulate.assessment.step_recorder import Working, column
from simulate.facts.messages import Message
from simulate.fatigue.crack_growth import CrackLaw
from simulate.life.design import DesignDamage
from simulate.life.fracture import Fracture, can_fracture
from simulate.worked.explanation.agreement import explain_agreement
from simulate.worked.explanation.design_life import ReferenceYear
from simulate.worked.explanation.labels import CYCLES_A_YEAR, EQUIVALENT_RANGE
from simulate.worked.mechanics.crack_stretches import Stretches, stretches_of

_INTENSITY = "MPa √m"
_SHARE_USED = Message("worked.crack-share-used", "Share of the crack's life that the first year uses")
_METHOD = Message(
    "worked.crack-method",
    "Rainflow cycles of the loads and any thermal stress that pass their threshold; the equivalent range gives "
    "the same growth. Each stretch is worked at the length where the crack has its mean rate, with Y found there "
    "as for the initial crack.",
)


def explain_growth(working: Working, design: DesignDamage) -> ReferenceYear:
    """Write the steps to `D_1`, the share of the crack's life that the first year uses, and return that year."""
    law = design.model.law
    assert isinstance(law, CrackLaw)
    critical_mm = np.inf
    if can_fracture(design.model):
        critical_mm = Fracture.of(design.model, "with_thermal").critical_half_length_mm
        label = Message("worked.critical-size", "Size of the crack at which the life ends")
        source = Message(
            "worked.toughness-once-a-year", "The size at which the highest stress of a year brings K to the toughness"
        )
        working.given("a_c", label, critical_mm, "mm", source)
    years, lengths_mm = law.growth_curve(design.first_year[-1], critical_mm)
    if years.size >= 2 and years[-1] > 0:
        _explain_stretches(working, stretches_of(design, law, years, lengths_mm))
        working.step("D_1", _SHARE_USED, "1 / t_grow", 1 / working.value("t_grow"))
        first_year = ReferenceYear("D_1", 1 / years[-1])
        explain_agreement(working, first_year)
        # A few stretches only approximate the growth curve, so the life goes on from the damage that was used.
        return ReferenceYear("D_used", first_year.damage)
    if years.size:
        source = Message("worked.crack-already-critical", "The crack is critical already")
    else:
        source = Message("worked.crack-rests", "No cycle of the first year passes the threshold")
    working.given("D_1", _SHARE_USED, design.life("with_thermal").damage_per_year, "", source)
    return ReferenceYear("D_1", working.value("D_1"))


def _explain_stretches(working: Working, stretches: Stretches) -> None:
    """Write the time that the crack takes to grow, `t_grow`, as a table with a row for each stretch."""
    ranges_mpa = stretches.delta_k / stretches.intensity_per_mpa
    rate_formula = "1000 * C * n_i * (Delta_K_i ** n - Delta_K_th ** n)"
    columns = [
        column("Delta_a", Message("worked.growth", "Growth"), np.diff(stretches.ends_mm), "mm"),
        column("a_i", Message("worked.worked-at", "Worked at"), stretches.worked_at_mm, "mm"),
        column("Y_i", Message("worked.k-for-1-mpa", "K for 1 MPa"), stretches.intensity_per_mpa, "√m"),
        column("n_i", CYCLES_A_YEAR, stretches.cycles_per_year),
        column("Delta_sigma_i", EQUIVALENT_RANGE, ranges_mpa, "MPa"),
        column(
            "Delta_K_i", Message("worked.k-range", "Range of K"), stretches.delta_k, _INTENSITY, "Y_i * Delta_sigma_i"
        ),
        column("Delta_K_th", Message("worked.k-threshold", "Threshold"), stretches.threshold_k, _INTENSITY),
        column("v_i", Message("worked.rate", "Rate"), stretches.rates_mm_per_year, "mm a year", rate_formula),
        column("t_i", Message("worked.time", "Time"), stretches.times_years, "years", "Delta_a / v_i"),
    ]
    names = [
        Message("worked.stretch", "{start_mm:.1f} to {end_mm:.1f}", start_mm=start_mm, end_mm=end_mm)
        for start_mm, end_mm in pairwise(stretches.ends_mm)
    ]
    rows = Message("worked.crack-size", "Size of the crack, a (mm)"), names
    label = Message("worked.time-to-grow", "Time to grow, at the first year's rate")
    working.total("t_grow", label, float(stretches.times_years.sum()), rows, columns, _METHOD)
