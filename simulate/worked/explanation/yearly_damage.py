"""The worked steps from a short table of cycles to one year's damage."""

import math

from simulate.assessment.step_recorder import Working, column
from simulate.engines.life_model import LifeModel
from simulate.facts.messages import Message
from simulate.fatigue.curves import NO_CORRECTION, Curve
from simulate.fatigue.miner import MinerLaw
from simulate.inputs import FloatArray
from simulate.life.hand_method import HandMethod
from simulate.results.base import Case
from simulate.results.life import SteelResult
from simulate.results.worked import StepColumn
from simulate.worked.explanation.design_curve import endurance_formula
from simulate.worked.explanation.labels import CYCLES_A_YEAR, DAMAGE_A_YEAR, EQUIVALENT_RANGE
from simulate.worked.mechanics.damage_classes import (
    Bins,
    counted_bins,
    load_bins,
    range_with_endurance_mpa,
    round_classes,
    temperature_bins,
)

FIRST_YEAR_DAMAGE = Message("worked.first-year-damage", "Damage in the first year")
_DAMAGE_OF_LOADS = Message("worked.damage-of-loads", "Damage a year from the loads")
# A sample that differs from the life's damage by more than this share is said to have been scaled.
_NOTICEABLE_SCALING = 0.005


def _class_name(low: float, high: float) -> Message:
    """The name of a class from its limits, either of which may be infinite."""
    if math.isinf(low) and math.isinf(high):
        return Message("worked.class-all", "All")
    if math.isinf(low):
        return Message("worked.class-up-to", "up to {high:g}", high=high)
    if math.isinf(high):
        return Message("worked.class-over", "over {low:g}", low=low)
    return Message("worked.class-between", "{low:g} to {high:g}", low=low, high=high)


def _miner_columns(curve: Curve, counts: FloatArray, damage: FloatArray) -> list[StepColumn]:
    """The columns of Miner's sum for classes with these cycles and this damage a year."""
    endurance = counts / damage
    formula = endurance_formula(curve, "Delta_sigma_i")
    return [
        column("Delta_sigma_i", EQUIVALENT_RANGE, range_with_endurance_mpa(curve, endurance), "MPa"),
        column("n_i", CYCLES_A_YEAR, counts),
        column("N_i", Message("worked.endurance", "Endurance"), endurance, "", formula),
        column("D_i", DAMAGE_A_YEAR, damage, "", "n_i / N_i"),
    ]


def _table_source(method: Message, curve: Curve, scale: float) -> Message:
    """The text under a table of Miner's sum: its `method`, how to read it, and any `scale` on its counts."""
    remarks = [method]
    if curve.mean_stress == NO_CORRECTION:
        remarks.append(
            Message("worked.equivalent-range-means", "A class's equivalent range does the same damage as its cycles.")
        )
    else:
        remarks.append(
            Message(
                "worked.corrected-equivalent-range-means",
                "A class's equivalent range does the same damage as its cycles, after the credit for compression.",
            )
        )
    if curve.cut_off_mpa:
        remarks.append(Message("worked.small-cycles-left-out", "Cycles under the cut-off are left out."))
    if abs(scale - 1) > _NOTICEABLE_SCALING:
        remarks.append(
            Message(
                "worked.counts-scaled",
                "The counts are of a second sample, times {scale:.3f} to match the one that gave the life.",
                scale=scale,
            )
        )
    return Message("worked.remarks", "{remarks:sentences}", remarks=remarks)


def _explain_sum(
    working: Working, symbol: str, label: Message, curve: Curve, sample: Bins, damage: float, method: Message
) -> None:
    """Write a year's `damage` as a table of Miner's sum.

    The table comes from a second `sample` of the year, whose counts are scaled to give exactly that damage.
    """
    if not damage:
        source = Message("worked.no-damaging-cycle", "No cycle is large enough to do damage")
        working.given(symbol, label, damage, "", source)
        return
    if not (damage > 0 and sample.damage.sum() > 0):
        working.given(symbol, label, damage, "", method)
        return
    classes = round_classes(sample)
    scale = damage / classes.damage.sum()
    columns = _miner_columns(curve, scale * classes.counts, scale * classes.damage)
    rows = Message("worked.stress-class", "Class (MPa)"), [_class_name(low, high) for low, high in classes.limits]
    working.total(symbol, label, damage, rows, columns, _table_source(method, curve, scale))


def explain_counted(working: Working, symbol: str, label: Message, model: LifeModel, case: Case, damage: float) -> None:
    """Write one case's `damage` in the first year as a table of rainflow cycles."""
    assert isinstance(model.law, MinerLaw)
    if case != "bare" and model.response.thermal_stress_mpa_per_c:
        method = Message(
            "worked.sum-with-temperature", "Miner's sum over the rainflow cycles of the loads and temperature together."
        )
    else:
        method = Message("worked.sum-of-loads", "Miner's sum over the rainflow cycles of the loads.")
    _explain_sum(working, symbol, label, model.law.curve, counted_bins(model, case), damage, method)


def explain_loads_alone(
    working: Working, symbol: str, label: Message, hand: HandMethod, case: Case, damage: float
) -> None:
    """Write one case's `damage` in the first year as a table of the loads' cycles, as the hand method sums them."""
    method = Message("worked.sum-of-own-cycles", "Miner's sum over the loads' own cycles.")
    _explain_sum(working, symbol, label, hand.law.curve, load_bins(hand, case), damage, method)


def explain_by_hand(working: Working, hand: HandMethod, steel: SteelResult) -> None:
    """Write the hand method's steps to the first year's damage, `D_1`.

    That is the loads' own damage, and what each cycle of temperature adds to the day's largest range.
    """
    with_thermal, without_thermal = hand.thermal_damage
    loads_symbol = "D_loads" if with_thermal.any() else "D_1"
    loads_damage = steel.without_thermal.damage_per_year
    base_years = hand.settings.base_life_years
    if base_years:
        working.given("t_base", Message("worked.base-life", "Life under the loads alone"), base_years, "years")
        working.step(loads_symbol, _DAMAGE_OF_LOADS, "max(D_left, 0) / t_base", loads_damage)
    else:
        explain_loads_alone(working, loads_symbol, _DAMAGE_OF_LOADS, hand, "without_thermal", loads_damage)
    if not with_thermal.any():
        return
    _explain_peaks_with_temperature(working, hand, with_thermal)
    formula = "D_loads + D_with"
    if without_thermal.any():
        _explain_peaks_alone(working, hand, without_thermal)
        formula = "max(D_loads + D_with - D_without, 0)"
    source = Message("worked.source-hand-method", "Suzuki and others, Eq. 15")
    working.step("D_1", FIRST_YEAR_DAMAGE, formula, steel.with_thermal.damage_per_year, "", source)


def _explain_peaks_with_temperature(working: Working, hand: HandMethod, damage: FloatArray) -> None:
    """Write `D_with` as a table by range of temperature. `damage` is each temperature cycle's, with the day's peak."""
    classes = round_classes(temperature_bins(hand.temperature, damage))
    columns = _miner_columns(hand.law.curve, classes.counts, classes.damage)
    names = [_class_name(low, high) for low, high in classes.limits]
    rows = Message("worked.temperature-class", "Steel's ΔT (°C)"), names
    label = Message("worked.damage-with-temperature", "Damage a year of the day's largest cycles, with temperature")
    source = Message(
        "worked.hand-method-ranges",
        "Suzuki and others, Eq. 15. "
        "Each range is the day's largest live range plus the temperature cycle's, as stress.",
    )
    working.total("D_with", label, damage.sum(), rows, columns, source)


def _explain_peaks_alone(working: Working, hand: HandMethod, damage: FloatArray) -> None:
    """Write `D_without`, the sum of the `damage` that the day's peak does by itself once for each temperature cycle."""
    curve = hand.law.curve
    cycles_per_year = hand.temperature.counts.sum()
    endurance = cycles_per_year / damage.sum()
    working.given("n_T", Message("worked.temperature-cycles", "Temperature cycles a year"), cycles_per_year)
    label = Message("worked.equivalent-peak", "Equivalent of the day's largest live range")
    working.given("Delta_sigma_peak", label, float(range_with_endurance_mpa(curve, endurance)), "MPa")
    label = Message("worked.peak-endurance", "Its endurance")
    working.step("N_peak", label, endurance_formula(curve, "Delta_sigma_peak"), endurance)
    label = Message("worked.damage-without-temperature", "Damage of the same cycles without temperature")
    working.step("D_without", label, "n_T / N_peak", damage.sum())
