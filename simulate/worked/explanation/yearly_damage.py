"""The worked steps from a short table of cycles to one year's damage."""

import math

from simulate.assessment.step_recorder import Working, column
from simulate.engines.life_model import LifeModel
from simulate.facts.messages import Message
from simulate.fatigue.curves import NO_CORRECTION, Curve
from simulate.fatigue.miner import MinerLaw
from simulate.life.hand_method import HandMethod
from simulate.results.base import Case
from simulate.worked.explanation.design_curve import endurance_formula
from simulate.worked.explanation.labels import CYCLES_A_YEAR, DAMAGE_A_YEAR, EQUIVALENT_RANGE
from simulate.worked.mechanics.damage_classes import Bins, counted_bins, endurance, peak_bins, round_classes

FIRST_YEAR_DAMAGE = Message("worked.first-year-damage", "Damage in the first year")
_DAMAGE_OF_LOADS = Message("worked.damage-of-loads", "Damage a year from the loads")


def _class_name(low: float, high: float) -> Message:
    """The name of a class from its limits, either of which may be infinite."""
    if math.isinf(low) and math.isinf(high):
        return Message("worked.class-all", "All")
    if math.isinf(low):
        return Message("worked.class-up-to", "up to {high:.4g}", high=high)
    if math.isinf(high):
        return Message("worked.class-over", "over {low:.4g}", low=low)
    return Message("worked.class-between", "{low:.4g} to {high:.4g}", low=low, high=high)


def _table_source(method: Message, curve: Curve) -> Message:
    """The text under a table of Miner's sum: its `method`, and how to read it."""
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
    return Message("worked.remarks", "{remarks:sentences}", remarks=remarks)


def _explain_sum(working: Working, symbol: str, label: Message, bins: Bins, method: Message) -> None:
    """Write a year's tallied cycles as a table of Miner's sum. Its result is the table's own sum."""
    classes = round_classes(bins)
    if not classes:
        source = Message("worked.no-damaging-cycle", "No cycle is large enough to do damage")
        working.step(symbol, label, "", 0.0, "", source)
        return
    ranges_mpa = [stress_class.range_mpa for stress_class in classes]
    counts = [stress_class.cycles for stress_class in classes]
    endurances = [endurance(bins.curve, range_mpa) for range_mpa in ranges_mpa]
    damages = [count / cycles for count, cycles in zip(counts, endurances, strict=True)]
    formula = endurance_formula(bins.curve, "Delta_sigma_i")
    columns = [
        column("Delta_sigma_i", EQUIVALENT_RANGE, ranges_mpa, "MPa"),
        column("n_i", CYCLES_A_YEAR, counts),
        column("N_i", Message("worked.endurance", "Endurance"), endurances, "", formula),
        column("D_i", DAMAGE_A_YEAR, damages, "", "n_i / N_i"),
    ]
    names = [_class_name(stress_class.low_mpa, stress_class.high_mpa) for stress_class in classes]
    rows = Message("worked.stress-class", "Class (MPa)"), names
    working.total(symbol, label, sum(damages), rows, columns, _table_source(method, bins.curve))


def explain_counted(working: Working, symbol: str, label: Message, model: LifeModel, case: Case) -> None:
    """Write one case's damage in the first year as a table of rainflow cycles."""
    assert isinstance(model.law, MinerLaw)
    if case != "bare" and model.response.thermal_stress_mpa_per_c:
        method = Message(
            "worked.sum-with-temperature", "Miner's sum over the rainflow cycles of the loads and temperature together."
        )
    else:
        method = Message("worked.sum-of-loads", "Miner's sum over the rainflow cycles of the loads.")
    _explain_sum(working, symbol, label, counted_bins(model, model.law.curve, case), method)


def _explain_loads_by_hand(working: Working, symbol: str, hand: HandMethod) -> None:
    """Write the damage a year of the loads' own cycles, or that which follows from a base life that is given."""
    base_years = hand.settings.base_life_years
    if base_years:
        working.given("t_base", Message("worked.base-life", "Life under the loads alone"), base_years, "years")
        damage = hand.damage.life("without_thermal").damage_per_year
        working.step(symbol, _DAMAGE_OF_LOADS, "max(D_left, 0) / t_base", damage)
        return
    model = hand.loads_at_worst_temperature
    if model is hand.loads_alone:
        method = Message("worked.sum-of-own-cycles", "Miner's sum over the loads' own cycles.")
    else:
        method = Message(
            "worked.sum-of-shifted-cycles",
            "Miner's sum over the loads' own cycles, with the year's highest thermal stress in their mean stress.",
        )
    _explain_sum(working, symbol, _DAMAGE_OF_LOADS, counted_bins(model, hand.law.curve, "with_thermal"), method)


def explain_by_hand(working: Working, hand: HandMethod) -> None:
    """Write the hand method's steps to the first year's damage, `D_1`.

    That is the loads' own damage, and what each cycle of temperature adds to the day's largest range.
    """
    with_thermal = peak_bins(hand, hand.response.thermal_stress_mpa_per_c)
    without_thermal = peak_bins(hand, 0.0)
    if not (with_thermal.counts.any() or without_thermal.counts.any()):
        _explain_loads_by_hand(working, "D_1", hand)
        return
    _explain_loads_by_hand(working, "D_loads", hand)

    label = Message("worked.damage-with-temperature", "Damage a year of the day's largest cycles, with temperature")
    method = Message(
        "worked.hand-method-ranges",
        "Suzuki and others, Eq. 15. "
        "Each range is the day's largest live range plus the temperature cycle's, as stress.",
    )
    _explain_sum(working, "D_with", label, with_thermal, method)
    label = Message("worked.damage-without-temperature", "Damage of the same cycles without temperature")
    method = Message("worked.peaks-alone", "The day's largest live range comes once for each cycle of temperature.")
    _explain_sum(working, "D_without", label, without_thermal, method)

    damage = max(working.value("D_loads") + working.value("D_with") - working.value("D_without"), 0.0)
    source = Message("worked.source-hand-method", "Suzuki and others, Eq. 15")
    working.step("D_1", FIRST_YEAR_DAMAGE, "max(D_loads + D_with - D_without, 0)", damage, "", source)
