"""The note's section on the hand method."""

from collections.abc import Iterator

from reports import wording
from reports.figures.climate import thermal_cycles
from reports.key_words import choice_words, label
from reports.measures import KNOWN
from reports.note.blocks import Block, Facts, Figures, Grid
from reports.result import Result
from reports.summary.findings import scatter_log10
from reports.wording import MISSING, case_life, in_years, life_in_years, number, plain
from simulate.facts.messages import Message
from simulate.results.life import SuperpositionResult
from simulate.results.monte_carlo import MonteCarloResult

ADDED_DAMAGE = Message("note.added-damage", "Added damage")
LIFE_LOST = Message("note.life-lost", "Life lost (years)")
_COUNTINGS = {
    "calendar": Message("note.counting-calendar", "each day, month and year"),
    "table": Message("note.counting-table", "as given"),
}


def section(result: Result) -> Iterator[Block]:
    """The hand method's figures, beside the simulation's if there is one, and the cycles that it counts."""
    hand = result.superposition
    if hand is None or not result.feels_temperature:
        return
    yield Message(
        "note.hand-method-explained",
        "The superposition method adds every counted thermal range to the day's largest live range, as if "
        "their peaks always met. It uses the design curve and is usually conservative. Under steady traffic, the "
        "life is the base life divided by (1 + the added damage / the damage that may still be done).",
    )
    yield Facts(list(_figures(hand)))
    if result.monte_carlo:
        yield _side_by_side(hand, result.monte_carlo, has_scatter=bool(scatter_log10(result)))
    if (hand.cycles["cycles_per_year"] > 0).any():
        yield Figures(thermal_cycles(hand))


def years_lost(hand: SuperpositionResult) -> str:
    """The life lost to temperature, without the unit, or a dash if the base life is beyond the horizon."""
    return number(hand.life_reduction_years) if wording.is_quotable(hand.base_life_years) else MISSING


def _figures(hand: SuperpositionResult) -> Iterator[tuple[str, str]]:
    """The name and value of each figure, in the order of the calculation."""
    counting = _COUNTINGS.get(hand.counting) or choice_words("superposition.counting", hand.counting)
    counted = Message(
        "note.counted-cycles",
        "{counting}; {cycles} cycles a year",
        counting=counting,
        cycles=plain(hand.cycles_per_year),
    )
    yield Message("note.counting", "Counting of thermal cycles"), counted
    peak_mpa = plain(hand.peak_stress_range_mpa)
    if hand.peak_from_loads:
        peak = Message("note.peak-from-loads", "{peak} MPa, mean of the day's largest under the loads", peak=peak_mpa)
    else:
        peak = Message("note.peak-as-given", "{peak} MPa, as given", peak=peak_mpa)
    yield Message("note.peak-live-range", "Peak live range"), peak
    yield Message("note.base-life", "Base life, without temperature"), life_in_years(hand.base_life_years)
    if wording.is_quotable(hand.summed_over_years):
        damage = Message(
            "note.damage-over-period",
            "Damage of the day's largest cycles over {period}, with temperature",
            period=in_years(plain(hand.summed_over_years)),
        )
    else:
        damage = Message(
            "note.damage-over-base-life", "Damage of the day's largest cycles over the base life, with temperature"
        )
    yield damage, number(hand.damage_with_thermal, 4)
    yield Message("note.damage-without", "Their damage without temperature"), number(hand.damage_without_thermal, 4)
    if hand.damage_by_lost_credit:
        lost_credit = Message("note.lost-credit", "Damage added as thermal stress lessens the credit for compression")
        yield lost_credit, number(hand.damage_by_lost_credit, 4)
    yield ADDED_DAMAGE, number(hand.damage_increase)
    yield Message("note.hand-life", "Life, with temperature"), life_in_years(hand.life_years)
    if years_lost(hand) != MISSING:
        yield Message("note.hand-life-lost", "Life lost to temperature"), in_years(years_lost(hand))


def _side_by_side(hand: SuperpositionResult, run: MonteCarloResult, *, has_scatter: bool) -> Grid:
    """The table that compares the hand method with the simulation."""
    hand_increase = MISSING
    if hand.life_reduction_years is not None and hand.life_years:
        # Not `damage_increase` itself, which is a share of the loads' damage only when the limit is 1.
        hand_increase = f"{number(100 * hand.life_reduction_years / hand.life_years)} %"
    simulated_loss = MISSING
    if wording.is_quotable(run.without_thermal.life_years.p50, run.years):
        simulated_loss = number(run.life_reduction_years.p50, 2)
    note = ""
    if has_scatter:
        note = Message(
            "note.medians-are-longer",
            "The simulated lives are medians about the mean S-N curve, so they are longer than the hand "
            "method's, which are on the design curve. Compare the first row.",
        )
    rows = [
        [KNOWN["damage_increase_percent"].title, hand_increase, wording.percent(run.damage_increase_percent)],
        [
            Message("note.life-without", "Life without temperature (years)"),
            wording.life(hand.base_life_years),
            case_life(run.without_thermal, "p50", run.years),
        ],
        [
            Message("note.life-with", "Life with temperature (years)"),
            wording.life(hand.life_years),
            case_life(run.with_thermal, "p50", run.years),
        ],
        [LIFE_LOST, years_lost(hand), simulated_loss],
    ]
    return Grid(["", label("superposition"), label("monte_carlo")], rows, note=note)
