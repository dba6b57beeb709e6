"""What the first screen says of the cost of temperature to the steel."""

from reports import wording
from reports.wording import in_years, is_quotable, life_in_years, number, plain
from simulate.facts.messages import Message
from simulate.results.life import SteelResult, SuperpositionResult
from simulate.results.monte_carlo import MonteCarloResult

# A larger increase reads better as a multiple.
_MOST_PERCENT = 200


def tripped(steel: SteelResult | None) -> Message | None:
    """Return the sentence that temperature takes away an otherwise unlimited life, or None if it does not."""
    if steel is None or steel.without_thermal.years is not None or steel.with_thermal.years is None:
        return None
    test = steel.with_thermal.test
    if test.outcome == "not-available":
        return Message(
            "summary.limit-not-proven",
            "The loads alone stay under the fatigue limit, but with temperature that cannot be proven.",
        )
    return Message(
        "summary.limit-tripped",
        "The loads alone stay under the fatigue limit, but temperature adds {thermal} MPa to their {live} "
        "MPa, which exceeds it. Their damage then counts from the first day.",
        thermal=plain(test.thermal_range_mpa, 3),
        live=plain(test.live_range_mpa, 3),
    )


def simulated_cost(run: MonteCarloResult) -> Message:
    """What temperature adds to the simulated damage, and what that does to the life."""
    mean = run.damage_increase_percent.mean
    error = run.damage_increase_percent.standard_error
    if run.with_thermal.damage_per_year == 0:
        return Message("summary.no-damage", "There is no damage, with temperature or without.")
    if mean is None:
        return Message(
            "summary.only-thermal-damage",
            "The loads' own cycles are too small to do damage: only those that temperature widens do.",
        )
    if mean == 0:
        return Message("summary.no-added-damage", "It adds no damage.")
    if mean > wording.NEARLY_ALL_PERCENT:
        return Message(
            "summary.nearly-all-thermal",
            "The loads' own cycles do almost no damage: nearly all of it is done by those that temperature widens.",
        )
    if error and abs(mean) < 2 * error:
        change = wording.percent(run.damage_increase_percent)
        return Message(
            "summary.within-error", "Its effect on damage is within the sampling error ({change}).", change=change
        )
    return _with_effect_on_life(_effect_on_damage(mean, error), run)


def _effect_on_damage(mean_percent: float, error_percent: float | None) -> Message:
    """The clause that says by how much temperature changes the damage."""
    if mean_percent > _MOST_PERCENT:
        error = None if error_percent is None else error_percent / 100
        multiple = number(1 + mean_percent / 100, 2, error)
        return Message("summary.damage-multiplied", "It makes the damage {multiple} times as large", multiple=multiple)
    percent = wording.with_error(abs(mean_percent), error_percent)
    if mean_percent > 0:
        return Message("summary.damage-added", "It adds {percent} % to the damage", percent=percent)
    return Message("summary.damage-lowered", "It lowers the damage by {percent} %", percent=percent)


def _with_effect_on_life(effect: Message, run: MonteCarloResult) -> Message:
    """The sentence that follows the clause on damage with the years lost, or else with the life without temperature."""
    lost_years = run.life_reduction_years.p50
    steady = run.without_thermal
    if lost_years is None or not is_quotable(steady.life_years.p50, run.years):
        life = life_in_years(steady.life_years.p50, steady.life_years_standard_error.p50, run.years)
        return Message(
            "summary.life-without-thermal", "{effect}; without it the median life is {life}.", effect=effect, life=life
        )
    years = in_years(number(abs(lost_years), 2))
    if lost_years >= 0:
        return Message(
            "summary.life-lost", "{effect} and takes {years} off the life (median).", effect=effect, years=years
        )
    return Message("summary.life-gained", "{effect} and adds {years} to the life (median).", effect=effect, years=years)


def hand_cost(hand: SuperpositionResult) -> Message:
    """What thermal cycles add to the damage sum by the hand method, and what that does to the life."""
    base = life_in_years(hand.base_life_years)
    if hand.life_reduction_years is not None and is_quotable(hand.base_life_years):
        return Message(
            "summary.hand-life-lost",
            "Thermal cycles add {damage} to the damage sum and take {years} off a base life of {base}.",
            damage=number(hand.damage_increase),
            years=in_years(number(hand.life_reduction_years)),
            base=base,
        )
    yearly = number(hand.damage_increase / hand.summed_over_years)
    return Message(
        "summary.hand-damage-a-year",
        "Thermal cycles add {damage} a year to the damage sum; without them the life is {base}.",
        damage=yearly,
        base=base,
    )
